package check

import "minicc/mid/il"

// A nesting is the tree that the blocks' Parent fields describe, once it is
// known to be one, and to put every application within its function's scope.
// Then a block dominates all that is nested in it.
type nesting struct {
	p     *il.Proc
	nodes []node // by block ID
}

type node struct {
	firstChild, nextSibling *il.Block
	// first and last bound the preorder numbers of the block and all that is nested in it.
	first, last int32
}

func verifyNesting(p *il.Proc) (nesting, error) {
	n := nesting{p, make([]node, len(p.Blocks))}
	for i := len(p.Blocks) - 1; i > 0; i-- {
		b := p.Blocks[i]
		if b.Parent == nil || uint(b.Parent.ID) >= uint(len(p.Blocks)) || p.Blocks[b.Parent.ID] != b.Parent {
			return n, Site{p, b, nil}.Violates("well-scoped", "no block of the procedure defines %v", b)
		}
		n.nodes[i].nextSibling, n.nodes[b.Parent.ID].firstChild = n.nodes[b.Parent.ID].firstChild, b
	}
	count := int32(0)
	_ = n.walk(
		func(b *il.Block) error { n.nodes[b.ID].first, count = count, count+1; return nil },
		func(b *il.Block) { n.nodes[b.ID].last = count - 1 })
	if int(count) != len(p.Blocks) {
		return n, Site{Proc: p}.Violates("well-scoped", "some blocks are nested in each other")
	}
	for _, b := range p.Blocks {
		for i := range b.Succs {
			if f := b.Succs[i].To; f.ID == 0 || !n.encloses(f.Parent, b) {
				return n, Site{p, b, b.Term}.Violates("well-scoped", "%v is applied outside its scope", f)
			}
		}
	}
	return n, nil
}

// encloses reports whether inner is outer or is nested in it.
func (n nesting) encloses(outer, inner *il.Block) bool {
	o, i := &n.nodes[outer.ID], n.nodes[inner.ID].first
	return o.first <= i && i <= o.last
}

// walk follows the structure of the term, until enter returns an error.
func (n nesting) walk(enter func(*il.Block) error, leave func(*il.Block)) error {
	for b := n.p.Entry(); ; {
		if err := enter(b); err != nil {
			return err
		}
		next := n.nodes[b.ID].firstChild
		for ; next == nil; b = b.Parent {
			if leave(b); b.ID == 0 {
				return nil
			}
			next = n.nodes[b.ID].nextSibling
		}
		b = next
	}
}

// A binding is a place where a variable is bound.
type binding struct {
	block int32
	// index is 0 for no binding, 1 for a parameter, and 2+i for let i.
	index int32
}

const (
	asParameter = 1
	asFirstLet  = 2
)

// forEachBinding visits the bindings of b in order.
func forEachBinding(b *il.Block, visit func(il.Value, binding)) {
	for _, v := range b.Params {
		visit(v, binding{int32(b.ID), asParameter})
	}
	for i, l := range b.Lets {
		for _, v := range l.Outs {
			visit(v, binding{int32(b.ID), asFirstLet + int32(i)})
		}
	}
}

// let returns the let that binds, or nil for a parameter.
func (at binding) let(p *il.Proc) *il.Let {
	if at.index < asFirstLet {
		return nil
	}
	return p.Blocks[at.block].Lets[at.index-asFirstLet]
}

// firstBindings returns the first binding of each variable, or none if several
// blocks bind it. It also returns a variable that is bound more than once, or None.
func firstBindings(p *il.Proc) (bindings []binding, rebound il.Value) {
	const several = -1
	bindings = make([]binding, len(p.Values))
	for _, b := range p.Blocks {
		forEachBinding(b, func(v il.Value, at binding) {
			switch first := &bindings[v]; {
			case *first == binding{}:
				*first = at
			case first.block == at.block:
				rebound = v
			default:
				*first, rebound = binding{block: several}, v
			}
		})
	}
	return bindings, rebound
}

// renamedApart returns the one binding of each variable.
func renamedApart(p *il.Proc) ([]binding, error) {
	bindings, rebound := firstBindings(p)
	if rebound != il.None {
		return nil, Site{Proc: p}.Violates("renamed apart", "%v is bound more than once", rebound)
	}
	return bindings, nil
}

// covers reports whether the binding at is in scope just before the binding that here would be.
func (n nesting) covers(at, here binding) bool {
	if at.index == 0 || at.block == here.block {
		return at.index != 0 && at.index < here.index
	}
	o, i := &n.nodes[at.block], n.nodes[here.block].first
	return o.first <= i && i <= o.last
}

// forEachUncovered visits each read of a variable that the given binding does not cover.
func (n nesting) forEachUncovered(bindings []binding, visit func(Site, il.Value)) {
	for _, b := range n.p.Blocks {
		read := func(operands []il.Value, i int) {
			for _, v := range operands {
				if !n.covers(bindings[v], binding{int32(b.ID), asFirstLet + int32(i)}) && n.p.IsVar(v) {
					visit(Site{n.p, b, letAt(b, i)}, v)
				}
			}
		}
		for i, l := range b.Lets {
			read(l.Args, i)
		}
		read(b.Term.Args, len(b.Lets))
		for i := range b.Succs {
			read(b.Succs[i].Args, len(b.Lets))
		}
	}
}

// WellFormed checks that p is IL/F as the optimiser keeps it: well-typed,
// renamed apart and well-scoped. Such a term is in SSA form, and the scope check
// is the check that definitions dominate their uses.
func WellFormed(p *il.Proc) error {
	if err := WellTyped(p); err != nil {
		return err
	}
	_, _, err := wellScoped(p)
	return err
}

// wellScoped checks that p is renamed apart and well-scoped.
func wellScoped(p *il.Proc) (n nesting, bindings []binding, err error) {
	if n, err = verifyNesting(p); err != nil {
		return n, nil, err
	}
	if bindings, err = renamedApart(p); err != nil {
		return n, nil, err
	}
	n.forEachUncovered(bindings, func(s Site, v il.Value) {
		if err == nil {
			err = s.Violates("well-scoped", "%v is read outside the scope of its binding", v)
		}
	})
	return n, bindings, err
}
