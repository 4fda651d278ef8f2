package iltool

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/interp"
)

// This file bridges the papers' terms, which are trees with nested expressions,
// and the flat form that the passes work on. Each function keeps both readings.

// evaluateClosedConditions replaces a condition without variables, such as 1 < 2,
// by its value. The papers' UCE and DVE decide those, but the parser has made lets of them.
func evaluateClosedConditions(p *il.Proc) {
	for _, b := range p.Blocks {
		if len(b.Succs) < 2 {
			continue
		}
		// The parts of the condition are the last lets of the block, in postorder, and have no names.
		first := len(b.Lets)
		var evaluate func(v il.Value) (interp.Value, bool)
		evaluate = func(v il.Value) (interp.Value, bool) {
			info := &p.Values[v]
			if info.Kind == il.Number {
				return interp.FromBits(info.Type, info.Bits), true
			}
			if first--; first < 0 || info.Name != "" || b.Lets[first].Dst() != v || !b.Lets[first].Op.Is(il.Computes) {
				return interp.Value{}, false
			}
			l := b.Lets[first]
			args := make([]interp.Value, len(l.Args))
			for i, arg := range slices.Backward(l.Args) {
				var closed bool
				if args[i], closed = evaluate(arg); !closed {
					return interp.Value{}, false
				}
			}
			result, err := interp.Eval(l.Op, l.Type, l.Cond, args...)
			return result, err == nil
		}
		if result, closed := evaluate(b.Term.Args[0]); closed {
			b.Lets, b.Term.Args[0] = b.Lets[:first], p.Int(result.Type, result.Bits())
		}
	}
}

// removeUnapplied drops the functions that no chain of applications reaches.
func removeUnapplied(p *il.Proc) {
	applied := make([]bool, len(p.Blocks))
	applied[0] = true
	for work := []*il.Block{p.Entry()}; len(work) > 0; work = work[1:] {
		for _, e := range work[0].Succs {
			if !applied[e.To.ID] {
				applied[e.To.ID], work = true, append(work, e.To)
			}
		}
	}
	p.Blocks = slices.DeleteFunc(p.Blocks, func(b *il.Block) bool { return !applied[b.ID] })
	p.FindPreds()
}

// joinAnonymous merges an anonymous block into the block that jumps to it, unless that
// would move a binding across a definition. It would print as a function of its own.
func joinAnonymous(p *il.Proc) {
	p.FindPreds()
	children := make([][]*il.Block, len(p.Blocks))
	for _, b := range p.Blocks[1:] {
		children[b.Parent.ID] = append(children[b.Parent.ID], b)
	}
	isNamed := func(b *il.Block) bool { return b.Name != "" }
	joined := make([]bool, len(p.Blocks))
	for _, b := range p.Blocks {
		for !joined[b.ID] && b.Term.Op == il.Jump {
			next := b.Succs[0].To
			binds := len(next.Lets) > 0 || slices.ContainsFunc(children[next.ID], isNamed)
			if isNamed(next) || len(next.Params) > 0 || len(next.Preds) > 1 || next.Parent != b || binds && len(children[b.ID]) > 1 {
				break
			}
			b.Lets, b.Term, b.Succs = append(b.Lets, next.Lets...), next.Term, next.Succs
			for _, child := range children[next.ID] {
				child.Parent = b
			}
			joined[next.ID] = true
			children[b.ID] = append(slices.DeleteFunc(children[b.ID], func(c *il.Block) bool { return c == next }), children[next.ID]...)
		}
	}
	p.Blocks = slices.DeleteFunc(p.Blocks, func(b *il.Block) bool { return joined[b.ID] })
	p.FindPreds()
}
