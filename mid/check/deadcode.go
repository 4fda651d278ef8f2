package check

import (
	"minicc/mid/annot"
	"minicc/mid/il"
)

// decidedEdge returns the only edge that b may take, if it tests a number. Its terminator's operand has the value that valueOf gives.
func decidedEdge(p *il.Proc, b *il.Block, valueOf func(il.Value) il.Value) (taken int, known bool) {
	if b.Term.Op != il.If && b.Term.Op != il.Switch {
		return 0, false
	}
	n, known := p.IntValue(valueOf(b.Term.Args[0]))
	if b.Term.Op == il.If && n == 0 {
		taken = 1
	}
	for _, c := range b.Term.Cases {
		if c.Lo <= n && n <= c.Hi {
			taken = c.Succ
		}
	}
	return taken, known
}

// forEachPossibleEdge visits the edges that b may take.
func forEachPossibleEdge(p *il.Proc, b *il.Block, valueOf func(il.Value) il.Value, visit func(*il.Edge) error) error {
	if taken, known := decidedEdge(p, b, valueOf); known {
		return visit(&b.Succs[taken])
	}
	for i := range b.Succs {
		if err := visit(&b.Succs[i]); err != nil {
			return err
		}
	}
	return nil
}

// Reachability checks the judgment reach, on which UCE relies.
func Reachability(p *il.Proc, reachable annot.Reachability) error {
	if len(reachable) != len(p.Blocks) || !reachable[0] {
		return Site{Proc: p}.Violates("Reach-Fun", "the entry is not marked reachable")
	}
	for _, b := range p.Blocks {
		if !reachable[b.ID] {
			continue
		}
		err := forEachPossibleEdge(p, b, func(v il.Value) il.Value { return v }, func(e *il.Edge) error {
			if !reachable[e.To.ID] {
				return Site{p, b, b.Term}.Violates("Reach-App", "%v is applied, but is marked unreachable", e.To)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// TrueLiveness checks the judgment tlive, on which DVE relies.
func TrueLiveness(p *il.Proc, liveness annot.TrueLiveness) error {
	return WithoutDead(p, liveness, nil)
}

// WithoutDead is [TrueLiveness], and leaves in rest, unless that is nil, what DVE must make of p.
func WithoutDead(p *il.Proc, liveness annot.TrueLiveness, rest *Digest) error {
	if len(liveness.Everywhere) != len(p.Values) || liveness.Entry != nil && len(liveness.Entry) != len(p.Blocks) {
		return Site{Proc: p}.Violates("TLive-Fun", "the annotation is for another procedure")
	}
	t := trueLiveness{p: p, TrueLiveness: liveness, rest: rest}
	if liveness.Entry != nil {
		t.live, t.scratch = newValueSet(p), newValueSet(p)
		var definitions []entry[int32]
		for _, f := range p.Blocks {
			if f.Parent != nil {
				definitions = append(definitions, entry[int32]{int32(f.Parent.ID), int32(f.ID)})
			}
		}
		t.defined = newTable(len(p.Blocks), definitions)
	}
	for _, b := range p.Blocks {
		if err := t.block(b); err != nil {
			return err
		}
	}
	return nil
}

// A valueSet is a set of values that is emptied in constant time. The zero valueSet stays empty.
type valueSet struct {
	stamps  []int32 // by value: now, if it is a member
	now     int32
	entered []il.Value // the members, and those that have been removed
}

func newValueSet(p *il.Proc) valueSet { return valueSet{stamps: make([]int32, len(p.Values)), now: 1} }

func (s *valueSet) has(v il.Value) bool { return s.stamps != nil && s.stamps[v] == s.now }

func (s *valueSet) add(v il.Value) {
	if s.stamps[v] != s.now {
		s.stamps[v], s.entered = s.now, append(s.entered, v)
	}
}

func (s *valueSet) remove(v il.Value) {
	if s.stamps != nil {
		s.stamps[v] = 0
	}
}

func (s *valueSet) reset(members []il.Value) {
	s.now, s.entered = s.now+1, s.entered[:0]
	for _, v := range members {
		s.stamps[v] = s.now
	}
}

type trueLiveness struct {
	annot.TrueLiveness
	p             *il.Proc
	defined       table[int32] // by block: the functions of its group
	live, scratch valueSet     // beyond those that are live everywhere
	rest          *Digest
}

// entrySet leaves in scratch the variables that are live in the body of f.
func (t *trueLiveness) entrySet(f *il.Block) {
	if t.Entry != nil {
		t.scratch.reset(t.Entry[f.ID])
	}
}

// addGlobals makes live what f needs apart from its parameters.
func (t *trueLiveness) addGlobals(f *il.Block) {
	if t.Entry == nil {
		return
	}
	t.scratch.reset(f.Params)
	for _, v := range t.Entry[f.ID] {
		if !t.scratch.has(v) {
			t.live.add(v)
		}
	}
}

// read makes operands live. Without entry sets, they must be live everywhere.
func (t *trueLiveness) read(s Site, rule string, operands ...il.Value) error {
	for _, v := range operands {
		switch {
		case t.Everywhere[v] || !t.p.IsVar(v):
		case t.Entry == nil:
			return s.Violates(rule, "%v is needed, but is marked dead", v)
		default:
			t.live.add(v)
		}
	}
	return nil
}

// block walks b backwards.
func (t *trueLiveness) block(b *il.Block) error {
	t.live.reset(nil)
	if t.Entry != nil {
		for _, f := range t.defined.of(b.ID) { // TLive-Fun
			t.addGlobals(t.p.Blocks[f])
		}
	}
	for _, e := range b.Succs {
		t.addGlobals(e.To)
		t.entrySet(e.To)
		t.noteParameters(e.To, e.Args, true)
		for i, param := range e.To.Params {
			if !t.Everywhere[param] && !t.scratch.has(param) {
				continue
			}
			if err := t.read(Site{t.p, b, b.Term}, "TLive-App", e.Args[i]); err != nil {
				return err
			}
		}
	}
	for i := len(b.Lets); i >= 0; i-- {
		l := letAt(b, i)
		needed := l == b.Term || t.p.IsAction(l) // TLive-Cond, TLive-Exp and TLive-Call
		for _, v := range l.Outs {
			needed = needed || t.Everywhere[v] || t.live.has(v)
			t.live.remove(v)
		}
		if !needed {
			continue
		}
		if t.rest != nil {
			t.rest.let(l)
		}
		if err := t.read(Site{t.p, b, l}, "TLive-Op", l.Args...); err != nil {
			return err
		}
	}
	t.entrySet(b)
	t.noteParameters(b, b.Params, false)
	for _, v := range t.live.entered {
		if t.live.has(v) && !t.scratch.has(v) && !t.Everywhere[v] {
			return Site{t.p, b, nil}.Violates("TLive-Fun", "%v is needed, but is marked dead", v)
		}
	}
	return nil
}

// noteParameters adds to the digest those of f's parameters, or of their arguments, that are live in the entry set at hand.
func (t *trueLiveness) noteParameters(f *il.Block, list []il.Value, areArguments bool) {
	if t.rest == nil {
		return
	}
	if areArguments {
		t.rest.Add(uint64(f.ID))
	}
	t.rest.values(list, func(i int) bool { return f.ID == 0 || t.Everywhere[f.Params[i]] || t.scratch.has(f.Params[i]) })
	if !areArguments && f.Parent != nil {
		t.rest.Add(uint64(f.Parent.ID))
	}
}
