package check

import "minicc/mid/il"

// Assignment checks a register assignment, which gives each variable of p a
// location. It must be locally injective: no two variables of one live set
// share a location, where a result is live where it is bound, and so is an
// operand that is read late. It must put each variable in storage of its kind.
// And the renamed term must be coherent, so that it can be read as IL/I.
func Assignment(p *il.Proc, assignment []il.Location) error {
	n, bindings, err := wellScoped(p)
	if err != nil {
		return err
	}
	names := 0
	for v, at := range bindings {
		if at.index == 0 {
			continue
		}
		if v >= len(assignment) || !suits(p, il.Value(v), assignment[v]) {
			return Site{p, p.Blocks[at.block], at.let(p)}.Violates("register class", "%v has no location of its kind", il.Value(v))
		}
		names = max(names, int(assignment[v])+1)
	}
	j := injectivity{Site: Site{Proc: p}, assignment: assignment, globals: findGlobals(p), holders: make([]holder, names)}
	for _, b := range p.Blocks {
		if j.walk(b); j.err != nil {
			return j.err
		}
	}
	return n.coherent(j.globals, assignment, names)
}

func suits(p *il.Proc, v il.Value, loc il.Location) bool {
	switch {
	case p.Machine == nil:
		return loc >= 0
	case p.Values[v].Spilled:
		return loc >= il.FirstSpillSlot
	}
	return p.Machine.RegistersFor(p.TypeOf(v)).Has(loc)
}

// injectivity is the judgment inj. It keeps the live set as the inverse of the
// assignment, which exists exactly if the assignment is injective on that set.
type injectivity struct {
	Site
	assignment []il.Location
	globals    table[il.Value]
	holders    []holder // by location
	err        error
}

// A holder is the live variable in a location, if block is the block being walked.
type holder struct {
	variable il.Value
	block    int32 // one more than the ID
}

func (j *injectivity) add(rule string, values ...il.Value) {
	here := int32(j.Block.ID + 1)
	for _, v := range values {
		if !j.Proc.IsVar(v) {
			continue
		}
		h := &j.holders[j.assignment[v]]
		if h.block == here && h.variable != v && j.err == nil {
			j.err = j.Violates(rule, "%v and %v are live together, but share %v", v, h.variable, j.assignment[v])
		}
		*h = holder{v, here}
	}
}

// walk goes through b backwards.
func (j *injectivity) walk(b *il.Block) {
	j.Block, j.Let = b, b.Term
	for i := range b.Succs {
		j.add("Inj-App", j.globals.of(b.Succs[i].To.ID)...)
		j.add("Inj-App", b.Succs[i].Args...)
	}
	for i := len(b.Lets); i >= 0; i-- {
		l := letAt(b, i)
		j.Let = l
		j.add("Inj-Op", l.Outs...)
		for k, v := range l.Args {
			if len(l.Outs) > 0 && j.Proc.ReadsLate(l, k) {
				j.add("Inj-Op", v)
			}
		}
		for _, v := range l.Outs {
			j.holders[j.assignment[v]] = holder{}
		}
		j.add("Inj-Op", l.Args...)
	}
	j.Let = nil
	j.add("Inj-Fun", b.Params...)
}
