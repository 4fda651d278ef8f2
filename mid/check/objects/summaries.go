package objects

import (
	"maps"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/il"
)

// Summaries are claims that [Verify] has accepted. A nil *Summaries claims nothing.
//
// They are true of the module that was verified. A caller that is optimised by them
// is right with the callees as they were then, and so with whatever refines those.
// They are void once a procedure has other parameters.
type Summaries struct {
	procs   map[*il.Symbol]*summary
	globals map[*il.Symbol]annot.Global
}

type summary struct {
	annot.Summary
	sig  *il.Signature
	rank int
}

func (s *Summaries) global(sym *il.Symbol) annot.Global {
	if s == nil {
		return annot.Global{}
	}
	return s.globals[sym]
}

// IsNeverWritten reports whether sym keeps its first contents.
func (s *Summaries) IsNeverWritten(sym *il.Symbol) bool {
	return s.global(sym).Private && !s.global(sym).Written
}

const (
	allParams = ^uint32(0)
	allBits   = ^uint64(0)
)

func paramBit(i int) uint32 { return 1 << min(i, 31) }

func classBits(tags il.Access) uint64 {
	if tags.Class == 0 {
		return allBits
	}
	return 1 << (tags.Class % 64)
}

func hasGlobal(fp *annot.Footprint, g annot.Global) bool {
	return fp.Globals[g.Bit/64]&(1<<(g.Bit%64)) != 0
}

// What the traits of a symbol promise. These are never changed.
var (
	escaped   = annot.Footprint{Anywhere: true, Params: allParams, Classes: allBits}
	allMemory = annot.Footprint{Anywhere: true, Params: allParams, Classes: allBits, Exposed: true, Globals: [4]uint64{allBits, allBits, allBits, allBits}}

	anyCode    = summary{Summary: annot.Summary{Captures: allParams, Reads: allMemory, Writes: allMemory, Jumps: true}}
	leaf       = summary{Summary: annot.Summary{Captures: allParams, Reads: escaped, Writes: escaped}}
	reader     = summary{Summary: annot.Summary{Captures: allParams, Reads: allMemory, Returns: true}}
	leafReader = summary{Summary: annot.Summary{Captures: allParams, Reads: escaped, Returns: true}}
	function   = summary{Summary: annot.Summary{Captures: allParams, Returns: true}}
)

func (f *Facts) callee(call *il.Let) *summary {
	sym := f.p.Callee(call)
	if sym == nil || sym.Is(il.ReturnsTwice) {
		return &anyCode
	}
	if f.summaries != nil {
		if known := f.summaries.procs[sym]; known != nil && call.Sig.Reaches(known.sig) {
			return known
		} else if known != nil {
			return &anyCode
		}
	}
	switch {
	case call.Sig.ResultAgg != nil: // no trait allows for the store of the result
	case sym.Is(il.NoMemory):
		return &function
	case sym.Is(il.NoWrites) && sym.Is(il.Leaf):
		return &leafReader
	case sym.Is(il.NoWrites):
		return &reader
	case sym.Is(il.Leaf) && !sym.Is(il.NoReturn) && sym.Proc == nil:
		return &leaf
	}
	return &anyCode
}

// Verify decides whether the claims are inductive on m, whose procedures are renamed apart.
func Verify(m *il.Module, claims annot.Summaries) (*Summaries, error) {
	s := &Summaries{procs: make(map[*il.Symbol]*summary, len(claims.Procs)), globals: maps.Clone(claims.Globals)}
	listed, exposed := make(map[*il.Symbol]bool, len(m.Symbols)), Exposed(m)
	for _, sym := range m.Symbols {
		listed[sym] = true
	}
	for sym, g := range s.globals {
		if g.Private && (!listed[sym] || sym.Data == nil || isReadOnly(sym) || exposed[sym]) {
			return nil, check.Site{}.Violates("summary", "@%s is not private", sym.Name)
		}
	}
	for i, claim := range claims.Procs {
		if sym := claim.Sym; !listed[sym] || sym.Proc == nil || !sym.IsFinal() || sym.Is(il.InlineOnly) {
			return nil, check.Site{}.Violates("summary", "a call of @%s may run another body", sym.Name)
		}
		s.procs[claim.Sym] = &summary{claim, claim.Sym.Proc.Sig, 1 + i}
	}
	var v verifier
	for _, p := range m.Procs() {
		v.reset(p, len(p.Values), s)
		if v.claim = s.procs[p.Sym]; v.claim == nil {
			v.claim = &anyCode
		}
		if err := v.verify(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Exposed returns the symbols that are reached other than through the operands of m's procedures.
func Exposed(m *il.Module) map[*il.Symbol]bool {
	exposed := map[*il.Symbol]bool{}
	for _, sym := range m.Symbols {
		if IsRoot(sym) {
			exposed[sym] = true
		}
		exposed[sym.AliasOf] = true
		if sym.Data != nil {
			for _, r := range sym.Data.Relocs {
				exposed[r.Sym] = true
			}
		}
	}
	for _, hooks := range [][]il.Hook{m.Constructors, m.Destructors} {
		for _, hook := range hooks {
			exposed[hook.Sym] = true
		}
	}
	return exposed
}

// IsRoot reports whether code or tools outside the module may use sym.
func IsRoot(sym *il.Symbol) bool {
	return sym.Section != "" || sym.Is(il.Used) || sym.Linkage != il.Local
}

// verifier compares one procedure with the claim about it.
type verifier struct {
	Facts
	claim *summary
}

func (v *verifier) verify() error {
	p, claim := v.p, v.claim
	fault := func(b *il.Block, l *il.Let, what string) error {
		return check.Site{Proc: p, Block: b, Let: l}.Violates("summary", "against the summaries, @%s %s", p.Sym.Name, what)
	}
	for id, b := range p.Blocks {
		if b.ID != id {
			return fault(b, nil, "has its blocks out of order")
		}
		for _, l := range b.Lets {
			if !v.allows(l) {
				return fault(b, l, "has the effect of a "+p.Info(l.Op).Name)
			}
		}
		for i := range b.Succs {
			if claim.Returns && b.Succs[i].To.ID <= id {
				return fault(b, b.Term, "may loop")
			}
		}
		if b.Term.Op == il.Trap && (claim.Returns || !claim.Jumps) {
			return fault(b, b.Term, "may trap")
		}
	}
	if v.object(Unknown); v.leaksGlobal {
		return fault(nil, nil, "lets a global escape")
	}
	captured := allParams << min(len(p.Sig.Params), 31) // further arguments are not traced
	for i := range v.objects {
		if o := &v.objects[i]; o.escapes && (o.origin == pointee || o.origin == restricted) {
			captured |= paramBit(o.param)
		}
	}
	if captured&^claim.Captures != 0 {
		return fault(nil, nil, "lets a parameter escape")
	}
	return nil
}

func (v *verifier) allows(l *il.Let) bool {
	claim := v.claim
	if l.Mem.Volatile && !(includes(&claim.Reads, &allMemory) && includes(&claim.Writes, &allMemory)) {
		return false
	}
	switch l.Op {
	case il.Load:
		return v.allowsAccess(&claim.Reads, l.Args[0], classBits(l.Mem)) && (!l.Mem.Volatile || v.allowsAccess(&claim.Writes, l.Args[0], allBits))
	case il.Store, il.MemSet:
		return v.allowsAccess(&claim.Writes, l.Args[0], classBits(l.Mem)) && (!l.Mem.Volatile || v.allowsAccess(&claim.Reads, l.Args[0], allBits))
	case il.MemCopy:
		return v.allowsAccess(&claim.Writes, l.Args[0], allBits) && v.allowsAccess(&claim.Reads, l.Args[1], allBits)
	case il.Call:
		return v.allowsCall(l, v.callee(l))
	case il.Alloca, il.StackSave, il.StackRestore, il.ThreadAddr, il.Prefetch, il.PureAsm, il.TotalAsm, il.Overestimate, il.Underestimate:
		return true
	}
	return l.Op.Is(il.Computes) || v.allowsEffects(&anyCode) && claim.Reads.Params&claim.Writes.Params == allParams
}

func (v *verifier) allowsEffects(callee *summary) bool {
	claim := v.claim
	return includes(&claim.Reads, &callee.Reads) && includes(&claim.Writes, &callee.Writes) &&
		(claim.Jumps || !callee.Jumps) && (!claim.Returns || callee.Returns && callee.rank < claim.rank)
}

func (v *verifier) allowsCall(l *il.Let, callee *summary) bool {
	for i, arg := range l.Args[1:] {
		if isCopied(l.Sig, i) && !v.allowsAccess(&v.claim.Reads, arg, allBits) ||
			v.passes(l, i, &callee.Reads) && !v.allowsAccess(&v.claim.Reads, arg, callee.Reads.Classes) ||
			v.passes(l, i, &callee.Writes) && !v.allowsAccess(&v.claim.Writes, arg, callee.Writes.Classes) {
			return false
		}
	}
	return v.allowsEffects(callee)
}

// includes reports whether x has all of y that is not reached through parameters.
func includes(x, y *annot.Footprint) bool {
	var some, missing uint64
	for i, word := range y.Globals {
		some, missing = some|word, missing|word&^x.Globals[i]
	}
	return some == 0 && !y.Anywhere || missing == 0 && y.Classes&^x.Classes == 0 && (x.Anywhere || !y.Anywhere && (x.Exposed || !y.Exposed))
}

// allowsAccess reports whether an access is within fp, which is the Reads or the Writes of the claim.
func (v *verifier) allowsAccess(fp *annot.Footprint, address il.Value, classes uint64) bool {
	id := v.Of(address)
	if v.InFrame(id) || v.IsReadOnly(id) {
		return true
	}
	within := fp.Anywhere
	switch o := &v.objects[id]; {
	case o.origin == pointee || o.origin == restricted:
		within = fp.Params&paramBit(o.param) != 0 || fp.Anywhere && v.claim.Captures&paramBit(o.param) != 0
	case o.global.Private:
		within = hasGlobal(fp, o.global) && (fp == &v.claim.Reads && o.global.Read || fp == &v.claim.Writes && o.global.Written)
	case o.origin == symbol:
		within = fp.Anywhere || fp.Exposed && hasGlobal(fp, o.global)
	}
	return within && classes&^fp.Classes == 0
}
