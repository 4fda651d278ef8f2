package check

import (
	"slices"

	"minicc/mid/il"
)

// AlphaEquivalent reports whether two terms differ only in the names of bound
// variables and functions, and in the order of the functions of a group. The
// inputs of bare terms are free, so they match by name; so do symbols.
func AlphaEquivalent(p, q *il.Proc) bool {
	a, err := newAlpha(p, q)
	if err != nil || len(p.Blocks) != len(q.Blocks) || p.Bare != q.Bare || !sameMachine(p.Machine, q.Machine) ||
		!p.Bare && !sameSignature(p.Sig, q.Sig) || len(p.Slots) != len(q.Slots) {
		return false
	}
	for i, slot := range p.Slots {
		if slot.Size != q.Slots[i].Size || slot.Align != q.Slots[i].Align {
			return false
		}
	}
	a.inputsByName = p.Bare
	// Applications say which functions correspond. Those that nothing applies correspond in their order.
	a.pair(p.Entry(), q.Entry())
	for next, scanned := 0, 0; next < len(a.paired); next++ {
		b := a.paired[next]
		for i := range min(len(b.Succs), len(a.partner[b.ID].Succs)) {
			a.pair(b.Succs[i].To, a.partner[b.ID].Succs[i].To)
		}
		for ; next+1 == len(a.paired) && scanned < len(a.paired); scanned++ {
			if a.pairUnapplied(a.paired[scanned]) {
				break
			}
		}
	}
	for _, b := range p.Blocks {
		if a.partner[b.ID] == nil || !a.sameBlock(b) {
			return false
		}
	}
	return true
}

// A nameless term has, in place of each variable that it reads, the binding that it refers to.
type nameless struct {
	nesting
	reads [][]reference // by block, in the order of Block.Operands
}

// A reference is the binding with the given number in a block, counting from 1; or 0 for a free variable.
type reference struct{ block, number int32 }

func newNameless(p *il.Proc) (nameless, error) {
	n, err := verifyNesting(p)
	if err != nil {
		return nameless{}, err
	}
	type hidden struct {
		variable il.Value
		was      reference
	}
	var trail []hidden
	var pool []reference
	t, scope := nameless{n, make([][]reference, len(p.Blocks))}, make([]reference, len(p.Values))
	enter := func(b *il.Block) error {
		start, next := len(pool), reference{block: int32(b.ID)}
		bind := func(variables []il.Value) {
			for _, v := range variables {
				next.number++
				trail, scope[v] = append(trail, hidden{v, scope[v]}), next
			}
		}
		bind(b.Params)
		i := 0
		for operands := range b.Operands() {
			for _, v := range operands {
				pool = append(pool, scope[v])
			}
			if i < len(b.Lets) {
				bind(b.Lets[i].Outs)
			}
			i++
		}
		t.reads[b.ID] = pool[start:]
		return nil
	}
	return t, n.walk(enter, func(b *il.Block) {
		for len(trail) > 0 && scope[trail[len(trail)-1].variable].block == int32(b.ID) {
			last := trail[len(trail)-1]
			scope[last.variable], trail = last.was, trail[:len(trail)-1]
		}
	})
}

// alpha compares two nameless terms.
type alpha struct {
	left, right  nameless
	partner      []*il.Block // by the ID of a block on the left
	taken        []bool      // by the ID of a block on the right
	paired       []*il.Block
	inputsByName bool
}

func newAlpha(p, q *il.Proc) (a *alpha, err error) {
	a = &alpha{partner: make([]*il.Block, len(p.Blocks)), taken: make([]bool, len(q.Blocks))}
	if a.left, err = newNameless(p); err == nil {
		a.right, err = newNameless(q)
	}
	return a, err
}

func (a *alpha) pair(b, other *il.Block) {
	if a.partner[b.ID] == nil && !a.taken[other.ID] {
		a.partner[b.ID], a.taken[other.ID], a.paired = other, true, append(a.paired, b)
	}
}

// pairUnapplied pairs the first function of b's group that has no partner, and reports whether there is one.
func (a *alpha) pairUnapplied(b *il.Block) bool {
	f, g := &a.left.nodes[b.ID].firstChild, &a.right.nodes[a.partner[b.ID].ID].firstChild
	for *f != nil && a.partner[(*f).ID] != nil {
		*f = a.left.nodes[(*f).ID].nextSibling
	}
	for *g != nil && a.taken[(*g).ID] {
		*g = a.right.nodes[(*g).ID].nextSibling
	}
	if *f == nil || *g == nil {
		return false
	}
	a.pair(*f, *g)
	return true
}

func (a *alpha) sameBlock(b *il.Block) bool {
	other := a.partner[b.ID]
	if len(b.Lets) != len(other.Lets) || len(b.Succs) != len(other.Succs) ||
		(b.ID == 0) != (other.ID == 0) || b.ID != 0 && a.partner[b.Parent.ID] != other.Parent {
		return false
	}
	same, read := b.ID == 0 && a.inputsByName || a.sameTypes(b.Params, other.Params), 0
	compare := func(xs, ys []il.Value) {
		same = same && len(xs) == len(ys)
		for i := 0; same && i < len(xs); i, read = i+1, read+1 {
			same = a.sameOperand(xs[i], ys[i], a.left.reads[b.ID][read], a.right.reads[other.ID][read])
		}
	}
	for i := range len(b.Lets) + 1 {
		x, y := letAt(b, i), letAt(other, i)
		same = same && sameOperation(x, y) && a.sameTypes(x.Outs, y.Outs)
		compare(x.Args, y.Args)
	}
	for i, e := range b.Succs {
		same = same && a.partner[e.To.ID] == other.Succs[i].To
		compare(e.Args, other.Succs[i].Args)
	}
	return same
}

// sameTypes compares two lists of binders. On a machine, a variable's storage is part of its type.
func (a *alpha) sameTypes(vs, ws []il.Value) bool {
	return slices.EqualFunc(vs, ws, func(v, w il.Value) bool {
		x, y := &a.left.p.Values[v], &a.right.p.Values[w]
		return x.Type == y.Type && x.Loc == y.Loc && (x.Spilled == y.Spilled || x.Loc != il.Nowhere)
	})
}

// sameOperation compares two lets, which may be of different modules, but for their variables.
func sameOperation(x, y *il.Let) bool {
	a, b := operationOf(x), operationOf(y)
	a.sig, a.regs = b.sig, b.regs
	return a == b && slices.Equal(x.Cases, y.Cases) && sameSignature(x.Sig, y.Sig) && sameConstraint(x.Regs, y.Regs)
}

func sameMachine(x, y *il.Machine) bool { return x == y || x != nil && y != nil && x.Name == y.Name }

func sameConstraint(x, y *il.Constraint) bool {
	return x == y || x != nil && y != nil && x.Clobbers == y.Clobbers && x.ClobbersWide == y.ClobbersWide &&
		slices.Equal(x.Args, y.Args) && slices.Equal(x.Outs, y.Outs)
}

func sameSignature(x, y *il.Signature) bool {
	if x == y || x == nil || y == nil {
		return x == y
	}
	sameAggregate := func(x, y *il.Aggregate) bool {
		return x == y || x != nil && y != nil && x.Size == y.Size && x.Align == y.Align && x.Complex == y.Complex &&
			x.Hollow == y.Hollow && x.InMemory == y.InMemory && slices.Equal(x.Fields, y.Fields)
	}
	return x.Variadic == y.Variadic && slices.Equal(x.Results, y.Results) && sameAggregate(x.ResultAgg, y.ResultAgg) &&
		slices.EqualFunc(x.Params, y.Params, func(x, y il.Param) bool {
			return x.Type == y.Type && x.Restrict == y.Restrict && sameAggregate(x.Agg, y.Agg)
		})
}

// sameOperand compares two operands, which if they are variables refer to the given bindings.
func (a *alpha) sameOperand(v, w il.Value, r, s reference) bool {
	x, y := &a.left.p.Values[v], &a.right.p.Values[w]
	if a.inputsByName {
		r, s = a.left.withoutInputs(r), a.right.withoutInputs(s)
	}
	switch {
	case x.Type != y.Type || x.Kind != y.Kind:
		return false
	case x.Kind == il.Code:
		return x.Sym.Asm.Equal(y.Sym.Asm)
	case x.Kind != il.Variable:
		return x.Bits == y.Bits && x.SameLanes(y) && x.Slot == y.Slot && (x.Sym == y.Sym || x.Sym.Name == y.Sym.Name)
	case r.number == 0:
		return s.number == 0 && (x.Name == y.Name || !a.inputsByName)
	}
	return r.number == s.number && a.partner[r.block] == a.right.p.Blocks[s.block]
}

// withoutInputs renumbers a reference as if the entry had no parameters.
func (t nameless) withoutInputs(r reference) reference {
	if r.block == 0 {
		r.number = max(r.number-int32(len(t.p.Entry().Params)), 0)
	}
	return r
}
