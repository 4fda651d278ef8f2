package driver

import (
	"minicc/backend"
	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/regalloc"
)

// The passes of the back end, with the checkers of register allocation.

// backendState is what these passes hand on to each other.
type backendState struct {
	selected   *il.Proc // as it was before spilling
	assignment []il.Location
}

func (u *unit) startGenerator() bool {
	u.generator = backend.NewGenerator(u.Target, u.module, u.Backend)
	return false
}

func (u *unit) lowerABI() bool {
	// The optimiser has had its say, and need speak again only if the back end changes something.
	for id := range u.ranAt {
		u.ranAt[id] = u.version
	}
	return u.generator.LowerABI(u.p)
}

func (u *unit) legalize() bool {
	u.env.Legalized = true
	return u.generator.Legalize(u.p)
}

func (u *unit) selectInstructions() bool {
	earlier := u.graph.Node(u.p.Sym).Earlier()
	u.generator.Select(u.p, func(callee *il.Proc) bool { return earlier[callee.Sym] != nil })
	return true
}

func (u *unit) spill() bool {
	u.selected = record(u, (*il.Proc).Clone)
	regalloc.Spill(u.p)
	return true
}

func (u *unit) assign() bool {
	u.assignment = regalloc.Assign(u.p)
	u.verify(func() error { return check.Assignment(u.p, u.assignment) })
	if u.Assigned != nil {
		u.Assigned(u.p, u.assignment)
	}
	return false
}

func (u *unit) rename() bool {
	regalloc.Rename(u.p, u.assignment)
	u.renamedApart = false
	return true
}

func (u *unit) destructSSA() bool {
	regalloc.Destruct(u.p)
	u.verify(func() error { return check.Allocation(u.selected, u.p) })
	return true
}

func (u *unit) encode() bool {
	u.generator.Encode(u.p)
	return false
}
