package calls

import (
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt"
	"slices"
)

// PairSines has the library compute the sine and the cosine of one angle in one
// call, if a block needs both. Much of the work is common to the two.
//
//	let s = @sin (x) in                @sincos (x, &a, &b);
//	let c = @cos (x) in        =>      let s = load (&a) in
//	                                   let c = load (&b) in
//
// The later call moves up to the earlier, so if it has an effect, no action may
// stand between them. The pass declares the function that it calls, so m must be
// the whole program; namedOutside tells the names that other objects have.
func PairSines(m *il.Module, namedOutside func(name string) bool, edit opt.Edit) {
	for _, t := range []il.Type{il.F64, il.F32} {
		f := map[il.Type]string{il.F32: "f"}[t]
		s := sinePairer{module: m, t: t, sin: m.Lookup("sin" + f), cos: m.Lookup("cos" + f), name: "sincos" + f}
		if s.both = m.Lookup(s.name); !isFromLibrary(s.sin) || !isFromLibrary(s.cos) || s.both != nil && !isFromLibrary(s.both) || namedOutside(s.name) {
			continue
		}
		for _, p := range m.Procs() {
			if slices.ContainsFunc(p.Values, func(info il.ValueInfo) bool { return info.Sym == s.sin }) {
				edit(p, s.procedure)
			}
		}
	}
}

type sinePairer struct {
	module         *il.Module
	t              il.Type
	sin, cos, both *il.Symbol
	name           string
}

func (s *sinePairer) procedure(p *il.Proc) {
	slot := int32(-1)
	for _, b := range p.Blocks {
		s.block(p, b, &slot)
	}
	if slot >= 0 {
		p.Justify(annot.Sines{})
	}
}

// block pairs the calls in b. They share one slot, which is made when first needed.
func (s *sinePairer) block(p *il.Proc, b *il.Block, slot *int32) {
	var unpaired map[il.Value]*il.Let // by angle
	var before map[*il.Let][]*il.Let
	for _, l := range b.Lets {
		if l.Op != il.Call || l.Type != s.t || len(l.Args) != 2 || p.TypeOf(l.Args[1]) != s.t || p.Callee(l) != s.sin && p.Callee(l) != s.cos {
			if p.IsAction(l) && (!s.sin.Is(il.NoMemory) || !s.cos.Is(il.NoMemory)) && !(l.Op == il.Store && !l.Mem.Volatile && l.Type.IsFloat()) {
				clear(unpaired) // errno is no float
			}
			continue
		}
		if unpaired == nil {
			unpaired, before = map[il.Value]*il.Let{}, map[*il.Let][]*il.Let{}
		}
		angle := l.Args[1]
		first := unpaired[angle]
		if first == nil || p.Callee(first) == p.Callee(l) {
			unpaired[angle] = l
			continue
		}
		if *slot < 0 {
			*slot = p.NewSlot(s.name, 2*s.t.Size(), s.t.Size())
		}
		delete(unpaired, angle)
		before[first] = s.pair(p, first, l, *slot)
	}
	b.InsertBefore(before)
}

// pair makes copies of the two calls, and returns the lets that are to go before the first.
func (s *sinePairer) pair(p *il.Proc, first, second *il.Let, slot int32) []*il.Let {
	if s.both == nil {
		s.both = s.module.NewSymbol(s.name, il.Global)
		s.both.Traits = il.Library
	}
	b := &il.Builder{Proc: p, Block: &il.Block{}, Line: first.Pos}
	results := map[*il.Symbol]il.Value{s.sin: p.SlotAddr(slot, 0), s.cos: p.SlotAddr(slot, s.t.Size())}
	sig := &il.Signature{Params: []il.Param{{Type: s.t}, {Type: il.I64}, {Type: il.I64}}}
	b.Call(sig, p.Addr(s.both, 0), first.Args[1], results[s.sin], results[s.cos])
	for _, l := range []*il.Let{first, second} {
		l.Become(il.Copy, b.Load(s.t, results[p.Callee(l)], il.Access{}))
	}
	return b.Block.Lets
}
