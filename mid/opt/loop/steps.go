package loop

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/il"
)

// SinkSteps moves each step of a variable down to just before its first use. The
// old value is then usually dead, so that the two can share a register.
//
//	let j = i + 1 in              store (a + i), x;
//	store (a + i), x;      =>     let j = i + 1 in
//	loop (j)                      loop (j)
//
// A step is a sum that is passed along an edge, and that adds a constant or becomes
// its own first operand. It is pure, and stays in a block that dominates all its uses.
func SinkSteps(p *il.Proc) (changed bool) {
	isStep := make([]bool, len(p.Values))
	latches := map[*il.Let]*il.Block{}
	for _, b := range p.Blocks {
		for _, e := range b.Succs {
			for i, v := range e.Args {
				sum := p.DefBy(v, il.Add)
				if sum == nil || !sum.Type.IsInt() {
					continue
				}
				if sum.Args[0] == e.To.Params[i] {
					latches[sum] = b
				}
				isStep[v] = latches[sum] != nil || p.IsConst(sum.Args[1])
			}
		}
	}
	if !slices.Contains(isStep, true) {
		return false
	}
	changed = sinkToLatches(p, latches)
	for _, b := range p.Blocks {
		changed = compareAfterStep(p, b, isStep) || changed
	}
	if changed = sinkWithinBlocks(p, isStep) || changed; changed {
		p.Justify(annot.Counters{})
	}
	return changed
}

// sinkToLatches moves each step to the block that passes it back, if that dominates all its uses.
func sinkToLatches(p *il.Proc, latches map[*il.Let]*il.Block) (changed bool) {
	for _, b := range p.Blocks {
		for operands := range b.Operands() {
			for _, v := range operands {
				if sum := p.DefBy(v, il.Add); sum != nil && latches[sum] != nil && !latches[sum].Dominates(b) {
					delete(latches, sum)
				}
			}
		}
	}
	for _, b := range p.Blocks {
		b.RemoveLets(func(l *il.Let) bool {
			latch := latches[l]
			if latch == nil || latch == b {
				return false
			}
			latch.Lets, changed = slices.Insert(latch.Lets, 0, l), true
			return true
		})
	}
	return changed
}

// sinkWithinBlocks also sinks the test that ends a block, so that it does not hold up the steps that it reads.
func sinkWithinBlocks(p *il.Proc, isStep []bool) (changed bool) {
	waiting := make([]*il.Let, len(p.Values))
	var sunk, lets []*il.Let
	var place func(l *il.Let)
	place = func(l *il.Let) {
		for _, v := range l.Args {
			if waiting[v] != nil {
				place(waiting[v])
			}
		}
		waiting[l.Dst()], lets = nil, append(lets, l)
	}
	for _, b := range p.Blocks {
		sunk, lets = sunk[:0], lets[:0]
		for _, l := range b.Lets {
			isTest := l.Op == il.Cmp && b.Term.Op == il.If && b.Term.Args[0] == l.Dst()
			if l.Op == il.Add && isStep[l.Dst()] || isTest && p.IsPure(l) && (waiting[l.Args[0]] != nil || waiting[l.Args[1]] != nil) {
				waiting[l.Dst()], sunk = l, append(sunk, l)
			} else {
				place(l)
			}
		}
		for _, l := range sunk {
			if waiting[l.Dst()] != nil {
				place(l)
			}
		}
		changed = changed || !slices.Equal(b.Lets, lets)
		copy(b.Lets, lets)
	}
	return changed
}

// compareAfterStep makes the test for equality that ends b read a counter's new value in place of its old one.
// That value then decides a branch, so it must not be poison where the counter wraps.
func compareAfterStep(p *il.Proc, b *il.Block, isStep []bool) bool {
	if b.Term.Op != il.If {
		return false
	}
	cmp := p.DefBy(b.Term.Args[0], il.Cmp)
	if cmp == nil || !cmp.Cond.IsEquality() {
		return false
	}
	limit, isConstant := p.IntValue(cmp.Args[1])
	for _, l := range b.Lets {
		if !isConstant || l.Op != il.Add || l.Args[0] != cmp.Args[0] || !isStep[l.Dst()] {
			continue
		}
		if step, ok := p.IntValue(l.Args[1]); ok {
			at := il.Builder{Proc: p, Block: b, Line: cmp.Pos}
			b.Term.Args[0], l.NoWrap = at.Cmp(cmp.Cond, l.Dst(), p.Int(l.Type, limit+step)), false
			return true
		}
	}
	return false
}
