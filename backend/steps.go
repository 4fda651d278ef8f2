package backend

import "minicc/mid/il"

// sinkIncrements moves the addition of a constant down its block, to just
// before its first use. The old value is then usually dead, so that the two
// share a register.
//
//	let j = i + 1 in              store (a + i), x;
//	store (a + i), x;      =>     let j = i + 1 in
//	loop (j)                      loop (j)
func sinkIncrements(p *il.Proc) {
	isStep := make([]bool, len(p.Values))
	for _, b := range p.Blocks {
		for _, e := range b.Succs {
			for _, v := range e.Args {
				isStep[v] = true
			}
		}
	}
	for _, b := range p.Blocks {
		compareAfterStep(p, b, isStep)
	}
	waiting := make([]*il.Let, len(p.Values))
	var sunk, lets []*il.Let
	place := func(v il.Value) {
		if l := waiting[v]; l != nil {
			waiting[v] = nil
			lets = append(lets, l)
		}
	}
	for _, b := range p.Blocks {
		sunk, lets = sunk[:0], b.Lets[:0]
		for _, l := range b.Lets {
			for _, v := range l.Args {
				place(v)
			}
			if l.Op == il.Add && l.Type.IsInt() && p.IsConst(l.Args[1]) && isStep[l.Dst()] {
				waiting[l.Dst()], sunk = l, append(sunk, l)
			} else {
				lets = append(lets, l)
			}
		}
		for _, l := range sunk {
			place(l.Dst())
		}
		b.Lets = lets
	}
}

// compareAfterStep makes the test for equality that ends b read a counter's new value in place of its old one.
func compareAfterStep(p *il.Proc, b *il.Block, isStep []bool) {
	if b.Term.Op != il.If {
		return
	}
	cmp := p.DefBy(b.Term.Args[0], il.Cmp)
	if cmp == nil || cmp.Cond != il.Eq && cmp.Cond != il.Ne {
		return
	}
	limit, isConstant := p.IntValue(cmp.Args[1])
	for _, l := range b.Lets {
		if !isConstant || l.Op != il.Add || l.Args[0] != cmp.Args[0] || !isStep[l.Dst()] {
			continue
		}
		if step, ok := p.IntValue(l.Args[1]); ok {
			at := il.Builder{Proc: p, Block: b, Line: cmp.Pos}
			b.Term.Args[0] = at.Cmp(cmp.Cond, l.Dst(), p.Int(l.Type, limit+step))
			return
		}
	}
}
