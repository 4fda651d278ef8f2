package analysis

import (
	"minicc/mid/annot"
	"minicc/mid/il"
)

// Summaries holds what the procedures of a module may read and write, and which
// of its globals are reached by name alone. It does not change once it is made.
// It stays true while passes refine each procedure, keep its parameters, and let
// no global escape from it: see [Summaries.HasEscaped].
// A nil *Summaries knows only the traits of symbols.
type Summaries struct {
	procs      map[*il.Symbol]*effects
	order      []*il.Symbol                 // of procs: callees first
	signatures map[*il.Symbol]*il.Signature // by which the effects number the parameters
	globals    map[*il.Symbol]globalFacts
}

type globalFacts struct {
	bit     globalBit
	private bool // its address escapes nowhere
	written bool // some procedure stores to it by name
	read    bool // some procedure loads from it by name
}

// A globalSet has a fixed size, so globals share its bits in a large module.
type (
	globalSet [4]uint64
	globalBit uint8
)

func (s *globalSet) has(bit globalBit) bool { return s[bit/64]>>(bit%64)&1 != 0 }
func (s *globalSet) add(bit globalBit)      { s[bit/64] |= 1 << (bit % 64) }

func (s *globalSet) meets(other *globalSet) bool {
	return s[0]&other[0]|s[1]&other[1]|s[2]&other[2]|s[3]&other[3] != 0
}

// A paramSet's last bit stands for all the later parameters too.
type paramSet uint32

const allParams = ^paramSet(0)

func paramBit(i int) paramSet     { return 1 << min(i, 31) }
func (s paramSet) has(i int) bool { return s&paramBit(i) != 0 }

const all = ^uint64(0)

func classBit(class uint8) uint64 {
	if class == 0 {
		return all
	}
	return 1 << (class % 64)
}

// footprint is the memory that a procedure reads, or that it writes.
type footprint struct {
	anywhere bool // anything that escapes
	exposed  bool // some of the globals escape
	params   paramSet
	globals  globalSet
	classes  uint64 // the type classes of all these accesses
}

func (f *footprint) isEmpty() bool { return f.classes == 0 }

// include adds the part of other that does not depend on its parameters.
func (f *footprint) include(other *footprint) {
	if !other.anywhere && other.globals == (globalSet{}) {
		return
	}
	f.anywhere, f.exposed = f.anywhere || other.anywhere, f.exposed || other.exposed
	f.classes |= other.classes
	for i, word := range other.globals {
		f.globals[i] |= word
	}
}

// effects is all that a caller knows of a call.
type effects struct {
	reads, writes footprint
	// captures holds the parameters that may still be reachable after the call.
	captures paramSet
	// returns is set if the call surely comes back.
	returns bool
	// jumps is set if the call may leave its caller, by longjmp or by ending the program.
	jumps bool
}

// These describe callees by their traits. They are never changed.
var (
	everything  = footprint{anywhere: true, exposed: true, params: allParams, globals: globalSet{all, all, all, all}, classes: all}
	whatEscapes = footprint{anywhere: true, params: allParams, classes: all}

	unknownEffects   = effects{reads: everything, writes: everything, captures: allParams, jumps: true}
	leafEffects      = effects{reads: whatEscapes, writes: whatEscapes, captures: allParams}
	noWritesEffects  = effects{reads: everything, captures: allParams, returns: true}
	leafReadsEffects = effects{reads: whatEscapes, captures: allParams, returns: true}
	noMemoryEffects  = effects{captures: allParams, returns: true}
)

func (s *Summaries) effectsOf(p *il.Proc, call *il.Let) *effects {
	callee := p.Callee(call)
	switch {
	case callee == nil || callee.Is(il.ReturnsTwice):
		return &unknownEffects
	case s != nil && s.procs[callee] != nil && !call.Sig.Reaches(s.signatures[callee]):
		return &unknownEffects
	case s != nil && s.procs[callee] != nil:
		return s.procs[callee]
	case call.Sig.ResultAgg != nil:
		return &unknownEffects
	case callee.Is(il.NoMemory):
		return &noMemoryEffects
	case callee.Is(il.NoWrites) && callee.Is(il.Leaf):
		return &leafReadsEffects
	case callee.Is(il.NoWrites):
		return &noWritesEffects
	case callee.Is(il.Leaf) && callee.Proc == nil && !callee.Is(il.NoReturn):
		return &leafEffects
	}
	return &unknownEffects
}

func (s *Summaries) global(sym *il.Symbol) globalFacts {
	if s == nil {
		return globalFacts{}
	}
	return s.globals[sym]
}

// IsRemovable reports whether a call whose results are unused may be dropped.
func (s *Summaries) IsRemovable(p *il.Proc, call *il.Let) bool {
	e := s.effectsOf(p, call)
	return e.returns && e.writes.isEmpty()
}

// IsFunction reports whether the results of a call depend on its operands
// alone, and it has no effect. It may still fail to return.
func (s *Summaries) IsFunction(p *il.Proc, call *il.Let) bool {
	for i := range call.Sig.Params {
		if isCopiedArgument(call.Sig, i) {
			return false
		}
	}
	e := s.effectsOf(p, call)
	return e.reads.isEmpty() && e.writes.isEmpty()
}

// Returns reports whether a call surely comes back, and does not exit, jump away or run for ever.
func (s *Summaries) Returns(p *il.Proc, call *il.Let) bool { return s.effectsOf(p, call).returns }

// HasEscaped reports whether untraced addresses may reach sym. Only then may a
// pass put its address in data, or hand it to another procedure.
func (s *Summaries) HasEscaped(sym *il.Symbol) bool { return !s.global(sym).private }

// IsNeverWritten reports whether the global sym keeps its initial contents.
func (s *Summaries) IsNeverWritten(sym *il.Symbol) bool {
	facts := s.global(sym)
	return facts.private && !facts.written
}

// IsNeverRead reports whether nothing depends on the contents of the global sym.
func (s *Summaries) IsNeverRead(sym *il.Symbol) bool {
	facts := s.global(sym)
	return facts.private && !facts.read
}

// Claims returns s in the form that its checker reads.
func (s *Summaries) Claims() annot.Summaries {
	claims := annot.Summaries{Globals: make(map[*il.Symbol]annot.Global, len(s.globals))}
	for sym, g := range s.globals {
		claims.Globals[sym] = annot.Global{Bit: uint8(g.bit), Private: g.private, Read: g.read, Written: g.written}
	}
	claim := func(f *footprint) annot.Footprint {
		return annot.Footprint{Anywhere: f.anywhere, Exposed: f.exposed, Params: uint32(f.params), Globals: f.globals, Classes: f.classes}
	}
	for _, sym := range s.order {
		e := s.procs[sym]
		claims.Procs = append(claims.Procs, annot.Summary{
			Sym: sym, Reads: claim(&e.reads), Writes: claim(&e.writes), Captures: uint32(e.captures), Returns: e.returns, Jumps: e.jumps,
		})
	}
	return claims
}
