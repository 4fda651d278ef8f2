package sema

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// applyAlias obeys the attributes that define a name by another symbol: alias, ifunc and weakref.
func (c *checker) applyAlias(g *global, d *declared) {
	switch a := &d.attrs; {
	case a.weakRef && a.alias == "":
		c.log.Warnf(d.pos, "attributes", "attribute 'weakref' has no effect on '%s' without a target", d.name)
	case a.weakRef && g.Linkage != tree.Internal:
		c.log.Errorf(d.pos, "'%s' is a weakref, and so must be static", d.name)
	case a.weakRef:
		if g.weakTarget != a.alias && c.define(g, d) {
			g.weakTarget, g.Weak = a.alias, true // so that no comparison of its address is folded
		}
	case a.indirect && d.typ.Kind != ctype.Func:
		c.log.Errorf(d.pos, "attribute 'ifunc' needs a function, and '%s' is not one", d.name)
	case a.indirect && g.Weak:
		c.log.Errorf(d.pos, "'%s' cannot be both weak and an ifunc", d.name)
	case a.alias != "" && c.define(g, d):
		g.alias, g.Indirect = a.alias, a.indirect
	}
}

// declareWeakTargets makes sure that the target of each weakref has a symbol.
func (c *checker) declareWeakTargets() {
	for _, g := range c.globals.all {
		if g.weakTarget == "" {
			continue
		}
		if declared := c.globals.linked[g.weakTarget]; declared == nil || declared.Name != g.weakTarget {
			c.globals.add(g.weakTarget, g.Pos, g.Type).ThreadLocal = g.ThreadLocal
		}
	}
}

// weakTargetOf follows a chain of weakrefs to its end.
func (m *marker) weakTargetOf(g *global) *global {
	target := g
	for steps := 0; target != nil && target.weakTarget != "" && steps <= len(m.reached); steps++ {
		target = m.byName[target.weakTarget]
	}
	if target == nil || target.weakTarget != "" {
		m.c.log.Errorf(g.definedAt, "the weakref '%s' has no target", g.identifier)
		g.weakTarget, g.Linkage, m.byName[g.Name] = "", tree.External, g
		return g
	}
	return target
}
