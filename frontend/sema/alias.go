package sema

import (
	"cmp"
	"slices"
	"strings"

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

// defineVersion obeys symver("name@VERSION"). To a linker that is one more name of the symbol.
func (c *checker) defineVersion(g *global, d *declared, name string) {
	if stem, version, _ := strings.Cut(name, "@"); stem == "" || version == "" || strings.Count(version, "@") > 1 {
		c.log.Errorf(d.pos, "attribute 'symver' needs \"name@version\" or \"name@@version\"")
	} else if g.Linkage != tree.External {
		c.log.Errorf(d.pos, "'%s' has a version, and so cannot be static", d.name)
	} else if c.globals.linked[name] == nil {
		version := c.globals.addLinked(name, d.pos, g.Type)
		version.alias, version.definedAt, version.ThreadLocal, version.Visibility = g.Name, d.pos, g.ThreadLocal, tree.VisibilityDefault
		version.Used = true // under its plain name, which only the linker matches
	}
}

// copyAttributes obeys copy(e). As in gcc, it leaves out those about linkage, visibility and inlining.
func (c *checker) copyAttributes(a *attributes, e tree.Expr) {
	if address, ok := e.(*tree.Address); ok {
		e = address.Of
	}
	t := e.Type()
	if ref, ok := e.(*tree.SymbolRef); ok {
		g := c.globals.of(ref.Symbol)
		a.aligned, a.section, a.used = max(a.aligned, g.Align), cmp.Or(a.section, g.Section), a.used || g.Used
		a.noReturn, a.returnsTwice, a.mustUseResult = a.noReturn || g.NoReturn, a.returnsTwice || g.ReturnsTwice, a.mustUseResult || g.mustUseResult
		a.format, a.formatArg, a.dialect = cmp.Or(a.format, g.format), cmp.Or(a.formatArg, g.formatArg), a.dialect|g.dialect
		a.constructor, a.destructor = cmp.Or(a.constructor, g.constructor), cmp.Or(a.destructor, g.destructor)
		a.callError, a.callWarning = cmp.Or(a.callError, g.CallError), cmp.Or(a.callWarning, g.CallWarning)
	} else if ref, ok := e.(*tree.VarRef); ok && ref.Var.Align > t.Align() {
		a.aligned = max(a.aligned, ref.Var.Align)
	} else if t.Kind == ctype.Pointer {
		t = t.Elem
	}
	if t.Align() != t.NaturalAlign() || t.IsRecord() && t.Record.Align > t.Record.MemberAlign {
		a.aligned, a.lastAligned = max(a.aligned, t.Align()), t.Align()
	}
	a.packed, a.mayAlias = a.packed || t.IsRecord() && isPacked(t.Record), a.mayAlias || t.IsAliasing()
}

// isPacked reports whether the members of r have lost all their alignment, and some had one to lose.
func isPacked(r *ctype.Record) bool {
	return r.MemberAlign == 1 && slices.ContainsFunc(r.Fields, func(f ctype.Field) bool { return f.Type.Align() > 1 })
}
