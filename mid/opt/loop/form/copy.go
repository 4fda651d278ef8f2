package form

import (
	"slices"

	"minicc/mid/il"
)

// Copy is a second set of blocks for a loop. They bind the same variables, and
// leave to the same places.
type Copy struct {
	loop   *Loop
	blocks []*il.Block // as in loop.Blocks
}

// Duplicate adds a copy of the loop that nothing applies yet.
func Duplicate(l *Loop) Copy {
	c := Copy{l, make([]*il.Block, len(l.Blocks))}
	for i, b := range l.Blocks {
		c.blocks[i] = l.Proc.CloneBlock(b)
	}
	for _, b := range c.blocks {
		for i := range b.Succs {
			if e := &b.Succs[i]; l.Contains(e.To) {
				e.To = c.Of(e.To)
			}
		}
	}
	return c
}

// Of returns the copy of b, a block of the loop.
func (c Copy) Of(b *il.Block) *il.Block { return c.blocks[c.loop.Index(b)] }

// Back returns the copy of the loop's back edge.
func (c Copy) Back() *il.Edge { return &c.Of(c.loop.Latch).Succs[c.loop.BackIndex] }

// Version makes the loop run only if the integer c is not zero, and returns the
// copy that runs otherwise. The loop gets a new, empty preheader.
func Version(l *Loop, c il.Value) Copy {
	other, test := Duplicate(l), l.Proc.At(l.Preheader)
	otherEntry := il.Edge{To: other.Of(l.Header), Args: slices.Clone(l.Entry().Args)}
	l.Preheader = l.Proc.SplitEdge(l.Entry())
	test.End(il.If, []il.Value{c}, il.Edge{To: l.Preheader}, otherEntry)
	return other
}

// Assume is Version for a condition that is expected to hold. The copy is only
// a fallback, which later passes spend no code on.
func Assume(l *Loop, c il.Value) {
	test := l.Preheader
	other := Version(l, c)
	test.Succs[1].Unlikely = true
	other.Of(l.Header).Remainder = true
}

// OnFirstTrip adds to b, which comes before the loop, the lets that compute the
// value that v has on the first trip. Within the loop, v must depend on pure
// lets and the header's parameters alone.
func OnFirstTrip(l *Loop, b *il.Builder, v il.Value) il.Value {
	known := map[il.Value]il.Value{}
	for i, param := range l.Header.Params {
		known[param] = l.Entry().Args[i]
	}
	var compute func(v il.Value) il.Value
	compute = func(v il.Value) il.Value {
		if l.Invariant(v) {
			return v
		}
		if _, ok := known[v]; !ok {
			known[v] = Repeat(b, l.Proc.Def(v), compute)
		}
		return known[v]
	}
	return compute(v)
}

// Repeat adds a let like old, with each operand replaced as operand says. It
// binds a new variable, if old binds any, and returns it.
func Repeat(b *il.Builder, old *il.Let, operand func(il.Value) il.Value) il.Value {
	let := b.CloneLet(old)
	for i, v := range let.Args {
		let.Args[i] = operand(v)
	}
	let.Outs = let.Outs[:0]
	for _, v := range old.Outs {
		b.Bind(let, b.NewVarLike(v))
	}
	b.Append(let)
	return let.Dst()
}

// Rebind adds v := src, for a variable that keeps its first binding and its Def.
func Rebind(b *il.Builder, v, src il.Value) {
	let := b.Let(il.Copy, b.TypeOf(v), il.None, src)
	let.Outs = append(let.Outs, v)
}
