package check

import (
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/interp"
)

// Constants checks that the result of SCCP is a post-fixpoint: if what it claims
// holds before a step of the program, it holds afterwards. The interpreter, not
// the optimiser's folding, says what an operation gives.
func Constants(p *il.Proc, constants annot.Constants) error {
	if len(constants.Executable) != len(p.Blocks) || !constants.Executable[0] {
		return Site{Proc: p}.Violates("post-fixpoint", "the entry is not marked executable")
	}
	if _, err := renamedApart(p); err != nil {
		return err
	}
	c := propagation{p, constants}
	for v, known := range constants.Known {
		if v := il.Value(v); known != il.None && (!p.IsVar(v) || !p.IsConst(known) || p.TypeOf(v) != p.TypeOf(known)) {
			return Site{Proc: p}.Violates("post-fixpoint", "%v cannot stand for %v", known, v)
		}
	}
	for _, v := range p.Entry().Params {
		if c.Known[v] != il.None {
			return Site{p, p.Entry(), nil}.Violates("post-fixpoint", "the input %v is taken for a constant", v)
		}
	}
	for _, b := range p.Blocks {
		if !c.Executable[b.ID] {
			continue
		}
		for _, l := range b.Lets {
			for _, v := range l.Outs {
				if c.Known[v] != il.None && !c.gives(l, c.Known[v]) {
					return Site{p, b, l}.Violates("post-fixpoint", "%v is taken for %v, which %v does not always give", v, c.Known[v], l.Op)
				}
			}
		}
		if err := forEachPossibleEdge(p, b, c.valueOf, func(e *il.Edge) error { return c.edge(b, e) }); err != nil {
			return err
		}
	}
	return nil
}

type propagation struct {
	p *il.Proc
	annot.Constants
}

// valueOf returns the constant that v is known to be, or else v.
func (c *propagation) valueOf(v il.Value) il.Value {
	if int(v) < len(c.Known) && c.Known[v] != il.None {
		return c.Known[v]
	}
	return v
}

// mayBe reports whether it is right to take v for the constant. Undef may be taken for any.
func (c *propagation) mayBe(v, constant il.Value) bool {
	v = c.valueOf(v)
	return v == constant || c.p.Values[v].Kind == il.Undef
}

// gives reports whether l always gives the constant.
func (c *propagation) gives(l *il.Let, constant il.Value) bool {
	if !c.p.IsPure(l) {
		return false
	}
	switch l.Op {
	case il.Copy:
		return c.mayBe(l.Args[0], constant)
	case il.Select:
		n, known := c.p.IntValue(c.valueOf(l.Args[0]))
		return known && (n != 0 && c.mayBe(l.Args[1], constant) || n == 0 && c.mayBe(l.Args[2], constant))
	}
	args := make([]interp.Value, 0, 3)
	for _, v := range l.Args {
		info := &c.p.Values[c.valueOf(v)]
		if info.Kind != il.Number {
			return false
		}
		args = append(args, interp.FromBits(info.Type, info.Bits))
	}
	result, err := interp.Eval(l.Op, l.Type, l.Cond, args...)
	want := &c.p.Values[constant]
	return err == nil && want.Kind == il.Number && result == interp.FromBits(want.Type, want.Bits)
}

func (c *propagation) edge(b *il.Block, e *il.Edge) error {
	s := Site{c.p, b, b.Term}
	if !c.Executable[e.To.ID] {
		return s.Violates("post-fixpoint", "%v may be applied, but is not marked executable", e.To)
	}
	for i, v := range e.To.Params {
		if c.Known[v] != il.None && !c.mayBe(e.Args[i], c.Known[v]) {
			return s.Violates("post-fixpoint", "%v is taken for %v, but gets %v", v, c.Known[v], e.Args[i])
		}
	}
	return nil
}
