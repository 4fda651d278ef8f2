package check

import (
	"slices"

	"minicc/mid/il"
)

// Incoherence is the violation of Coh-App: a function is applied although one
// of its globals has been bound again since the function was defined.
type Incoherence struct {
	Violation
	Application il.Pred
	Global      il.Value
	// Binder is the let that binds the global again, in the block Rebinder. It is
	// nil if the global is a parameter of that block.
	Binder   *il.Let
	Rebinder *il.Block
}

// Unwrap returns the Violation.
func (e *Incoherence) Unwrap() error { return &e.Violation }

// Coherent checks that p applies only available functions, so that IL/F and
// IL/I agree on it. Annotations that p has must satisfy the liveness judgment.
// An application of a function that is not available gives an *[Incoherence].
func Coherent(p *il.Proc) error {
	n, err := verifyNesting(p)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(p.Blocks, func(b *il.Block) bool { return b.Globals != nil }) {
		globals := findGlobals(p)
		if err := annotationsHold(p, globals); err != nil {
			return err
		}
		return n.coherent(globals, nil, len(p.Values))
	}
	// A variable never makes a function unavailable if only one block binds it,
	// and its first binding covers all its reads: a block's definitions follow all its lets.
	bindings, _ := firstBindings(p)
	var contested []bool
	n.forEachUncovered(bindings, func(_ Site, v il.Value) {
		if contested == nil {
			contested = make([]bool, len(p.Values))
		}
		contested[v] = true
	})
	if contested == nil {
		return nil
	}
	// The judgment is about each variable alone, so a batch at a time bounds the memory.
	batch := 1<<16 + 8*len(p.Values) + 8*len(p.Blocks)
	for finder := newGlobalsFinder(p, contested); finder.next < finder.end && err == nil; {
		err = n.coherent(finder.more(batch), nil, len(p.Values))
	}
	return err
}

// annotationsHold checks the premises of Live-Fun for each written annotation.
func annotationsHold(p *il.Proc, globals table[il.Value]) error {
	writtenAt := make([]*il.Block, len(p.Values))
	for _, f := range p.Blocks {
		if f.Globals == nil {
			continue
		}
		for _, v := range f.Globals {
			writtenAt[v] = f
		}
		for _, v := range f.Params {
			if writtenAt[v] == f {
				return Site{p, f, nil}.Violates("Live-Fun", "the annotation of %v lists its parameter %v", f, v)
			}
		}
		for _, v := range globals.of(f.ID) {
			if writtenAt[v] != f {
				return Site{p, f, nil}.Violates("Live-Fun", "the annotation of %v lacks its global %v", f, v)
			}
		}
	}
	return nil
}

// coherent is the judgment coh for the term in which each variable v is renamed
// to renaming[v], or to itself if renaming is nil. There are at most names names.
//
// The paper removes a function from the context when one of its globals is
// bound. Here the context is the innermost binding of each name, and a function
// is available if those of its globals all stand before its definition.
func (n nesting) coherent(globals table[il.Value], renaming []il.Location, names int) error {
	type hidden struct {
		name int32
		was  binding
	}
	innermost := make([]binding, names)
	nameOf := func(v il.Value) int32 {
		if renaming == nil {
			return int32(v)
		}
		return int32(renaming[v])
	}
	var trail []hidden
	enter := func(b *il.Block) error {
		forEachBinding(b, func(v il.Value, at binding) { // Coh-Op and Coh-Fun
			name := nameOf(v)
			if innermost[name].block != at.block {
				trail = append(trail, hidden{name, innermost[name]})
			}
			innermost[name] = at
		})
		for i := range b.Succs { // Coh-App
			f := b.Succs[i].To
			if f.Parent == b {
				continue
			}
			for _, v := range globals.of(f.ID) {
				if at := innermost[nameOf(v)]; n.nodes[at.block].first > n.nodes[f.Parent.ID].first {
					violation := Site{n.p, b, b.Term}.Violates("Coh-App", "%v is applied after its global %v was bound again", f, v)
					return &Incoherence{*violation.(*Violation), il.Pred{From: b, Index: i}, v, at.let(n.p), n.p.Blocks[at.block]}
				}
			}
		}
		return nil
	}
	return n.walk(enter, func(b *il.Block) {
		for len(trail) > 0 && innermost[trail[len(trail)-1].name].block == int32(b.ID) {
			last := trail[len(trail)-1]
			innermost[last.name], trail = last.was, trail[:len(trail)-1]
		}
	})
}
