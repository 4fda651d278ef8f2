package control

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/opt"
)

// ConvertIfs runs both arms of a short If and selects between their results. A
// mispredicted branch costs as much as dozens of instructions, and a loop
// without branches can be vectorised.
//
//	if a < b then                          let c = a < b in
//	  let d = b - a in join (d)     =>     let d = b - a in
//	else join (0)                          join (select (c, d, 0))
//
// If both arms store to one address, or end in a load at some offset from one
// base, a single access follows the selection. What pays is decided in ifconvert_cost.go.
func ConvertIfs(p *il.Proc, env *opt.Env) bool {
	c := &ifConverter{p: p, env: env, entries: make([]int32, len(p.Blocks))}
	for _, b := range p.Blocks {
		c.entries[b.ID] = int32(len(b.Preds))
	}
	if p.HasCycle() {
		c.incoming = findIncoming(p)
	}
	changed := false
	// Backwards, so that an inner If is an ordinary arm by the time of the outer one.
	for _, b := range slices.Backward(p.Blocks) {
		changed = b.Term.Op == il.If && c.convert(b) || changed
	}
	if changed {
		p.Nest()
	}
	return opt.Moved(p, changed, &c.merged)
}

type ifConverter struct {
	p        *il.Proc
	env      *opt.Env
	entries  []int32      // by block: the number of edges into it
	merged   il.Subst     // the loads that the other arm's now does
	home     []*il.Block  // by variable, once needed
	incoming [][]il.Value // by parameter, as of the start; nil if there is no loop
}

// arm is the blocks that only one edge of an If leads to, up to the next join.
type arm struct {
	edges  []*il.Edge // into each of the blocks, and last into the join
	cost   int
	access *il.Let // a store, or a last let that is a load, which cannot run early
}

func (a *arm) exit() *il.Edge { return a.edges[len(a.edges)-1] }

func (c *ifConverter) follow(e *il.Edge) (a arm, ok bool) {
	for {
		a.edges = append(a.edges, e)
		if e.Unlikely || len(a.edges) > erraticBudget {
			return a, false
		}
		b := e.To
		if c.entries[b.ID] > 1 {
			return a, true
		}
		if b.Term.Op != il.Jump {
			return a, false
		}
		for _, l := range b.Lets {
			cost, early := c.costOf(l)
			switch {
			case a.cost > erraticBudget || a.access != nil && (a.access.Op == il.Load || l.Op == il.Load || !early):
				return a, false
			case early:
				a.cost += cost
			case l.Op != il.Load && l.Op != il.Store || l.Mem.Volatile:
				return a, false
			default:
				a.access = l
			}
		}
		e = &b.Succs[0]
	}
}

func (c *ifConverter) convert(b *il.Block) bool {
	then, ok := c.follow(&b.Succs[0])
	if !ok {
		return false
	}
	otherwise, ok := c.follow(&b.Succs[1])
	if !ok || then.exit().To != otherwise.exit().To || !c.accessesMatch(&then, &otherwise) || !c.pays(b, &then, &otherwise) {
		return false
	}
	build := c.p.At(b)
	choose := func(x, y il.Value) il.Value {
		if x == y {
			return x
		}
		return build.Select(b.Term.Args[0], x, y)
	}
	then.hoist(build)
	otherwise.hoist(build)
	if x, y := then.access, otherwise.access; x != nil {
		mem := x.Mem.Common(y.Mem)
		if x.Op == il.Store {
			build.Store(x.Args[0], choose(x.Args[1], y.Args[1]), mem)
		} else {
			base, xOffset := c.p.SplitOffset(x.Args[0])
			_, yOffset := c.p.SplitOffset(y.Args[0])
			x.Args[0], x.Mem = build.Binary(il.Add, base, choose(c.p.Int(il.I64, xOffset), c.p.Int(il.I64, yOffset))), mem
			build.Append(x)
			c.merged.Set(y.Dst(), x.Dst())
			otherwise.exit().Args = replaced(otherwise.exit().Args, y.Dst(), x.Dst())
		}
	}
	exit := il.Edge{To: then.exit().To}
	for i, x := range then.exit().Args {
		exit.Args = append(exit.Args, choose(x, otherwise.exit().Args[i]))
	}
	c.entries[exit.To.ID]--
	b.JumpTo(exit)
	return true
}

func replaced(list []il.Value, from, to il.Value) []il.Value {
	for i, v := range list {
		if v == from {
			list[i] = to
		}
	}
	return list
}

func (c *ifConverter) accessesMatch(then, otherwise *arm) bool {
	x, y := then.access, otherwise.access
	switch {
	case x == nil || y == nil:
		return x == y
	case x.Op != y.Op || x.Type != y.Type:
		return false
	case x.Op == il.Store:
		return x.Args[0] == y.Args[0]
	}
	// The load must go straight to the join, since a later block of its arm would run before it.
	xBase, _ := c.p.SplitOffset(x.Args[0])
	yBase, _ := c.p.SplitOffset(y.Args[0])
	return xBase == yBase && len(then.edges) == 2 && len(otherwise.edges) == 2
}

// hoist moves the lets of the arm, but for its access, to the builder's block.
func (a *arm) hoist(b *il.Builder) {
	for _, e := range a.edges[:len(a.edges)-1] {
		for i, param := range e.To.Params {
			b.Assign(param, e.Args[i])
		}
		for _, l := range e.To.Lets {
			if l != a.access {
				b.Append(l)
			}
		}
	}
}
