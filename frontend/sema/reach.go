package sema

import (
	"slices"
	"strconv"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// A marker finds the symbols that the unit needs.
type marker struct {
	c *checker
	// byName holds the one symbol for each linker name. Asm labels can give
	// several declarations the same name.
	byName     map[string]*global
	reached    []bool
	work       []*global
	inAssembly tree.AssemblyNames
	texts      map[string]bool // the assembly that has been searched for names, and whether it defines any
}

// reachable builds the unit from the definitions that others can see, and from
// all that those mention.
func (c *checker) reachable() *tree.Unit {
	c.declareWeakTargets()
	all := c.globals.all
	m := marker{c: c, byName: make(map[string]*global, len(all)), reached: make([]bool, len(all))}
	for _, g := range all {
		m.claimName(g)
	}
	for _, g := range all {
		if g.alias != "" {
			m.resolveAlias(g)
		}
		if isRoot(g) {
			m.mark(&g.Symbol)
		}
	}
	m.privatiseLabels()
	for _, a := range c.assembly {
		m.markNamedIn(a.Text)
	}
	for len(m.work) > 0 {
		g := m.work[len(m.work)-1]
		m.work = m.work[:len(m.work)-1]
		m.scan(g)
	}

	m.checkForwarders()

	unit, order := &tree.Unit{Target: c.Target, Assembly: c.assembly, AssemblyNames: m.inAssembly}, []int{}
	for i, g := range all {
		if m.reached[i] {
			m.add(unit, g)
			order = append(order, g.order)
		}
	}
	// Constructors run, and the objects of a section lie, in the order of their definitions.
	slices.SortFunc(unit.Functions, func(a, b *tree.Function) int { return order[a.Symbol.Index] - order[b.Symbol.Index] })
	slices.SortFunc(unit.Data, func(a, b *tree.Data) int { return order[a.Symbol.Index] - order[b.Symbol.Index] })
	return unit
}

func isDefined(g *global) bool {
	return g.Data != nil || g.alias != "" || g.Function != nil && !g.Function.InlineOnly
}

func isRoot(g *global) bool {
	return isDefined(g) && (g.Linkage == tree.External || g.Used || g.constructor != 0 || g.destructor != 0 || g.Function != nil && g.Function.OnDemand)
}

func (m *marker) claimName(g *global) {
	if g.private && !g.hasLabel {
		return
	}
	other := m.byName[g.Name]
	if other == nil || m.c.log.Failed() {
		m.byName[g.Name] = g
		return
	}
	// An inline-only body may reach the external definition by its second name. Only a wrapper is kept then.
	if !isDefined(g) && !isDefined(other) && isWrapper(g) != isWrapper(other) {
		if isWrapper(g) {
			m.byName[g.Name] = g
		}
		return
	}
	for _, each := range [...]*global{g, other} {
		if !isDefined(each) {
			each.Function, each.refusals = nil, nil
		}
	}
	if isDefined(g) && isDefined(other) {
		m.c.log.Errorf(g.Pos, "the symbol '%s' is defined twice", g.Name)
		m.c.notePrevious(other.Pos)
	} else if isDefined(g) {
		m.byName[g.Name] = g
	}
}

func (m *marker) resolveAlias(g *global) {
	target, isIndirect := g, false
	for steps := 0; target != nil && target.alias != "" && steps <= len(m.reached); steps++ {
		isIndirect = isIndirect || target.Indirect
		target = m.byName[target.alias]
	}
	switch {
	case target == nil || target.alias != "" || !isDefined(target):
		m.c.log.Errorf(g.definedAt, "'%s' is an alias of '%s', which is not defined here", g.identifier, g.alias)
	case (target.Type.Sig == nil) != (g.Type.Sig == nil):
		m.c.log.Errorf(g.definedAt, "'%s' is an alias between a function and an object", g.identifier)
	case g.Indirect && target.Type.Elem.Kind != ctype.Pointer:
		m.c.log.Errorf(target.Pos, "the resolver of '%s' must return a pointer", g.identifier)
	default:
		g.AliasOf, g.Indirect = &target.Symbol, isIndirect
		if target.Data != nil && g.Type.Quals != target.Type.Quals {
			target.Data.ReadOnly = false
		}
	}
}

// mark notes that a symbol is needed, and returns the one that stands for its name.
func (m *marker) mark(symbol *tree.Symbol) *tree.Symbol {
	g := m.c.globals.of(symbol)
	if g.weakTarget != "" {
		g = m.weakTargetOf(g)
		g.isWeaklyReached = true
	} else if !g.private {
		g = m.byName[g.Name]
		g.isReachedByName = true
	}
	if !m.reached[g.Index] {
		m.reached[g.Index] = true
		m.work = append(m.work, g)
	}
	return &g.Symbol
}

func (m *marker) scan(g *global) {
	switch {
	case g.AliasOf != nil:
		m.mark(g.AliasOf)
	case g.Data != nil:
		for i := range g.Data.Relocs {
			g.Data.Relocs[i].Symbol = m.mark(g.Data.Relocs[i].Symbol)
		}
	case g.Function != nil:
		if g.Function.InlineOnly && (len(g.refusals) > 0 && !g.AlwaysInline || (g.gnuInline || m.c.GNU89Inline) && !isWrapper(g) && mentionsItself(g)) {
			g.Function, g.refusals = nil, nil // the external definition will do
			return
		}
		tree.Walk(g.Function.Body, func(e tree.Element) {
			if ref, ok := e.(*tree.SymbolRef); ok {
				ref.Symbol = m.mark(ref.Symbol)
			} else if statement, ok := e.(*tree.Asm); ok && !g.Function.Intrinsic {
				m.markAsmOf(g, statement.Template)
			}
			if m.c.variableLayouts != nil {
				checkHeldRecord(g, e)
			}
			if value, ok := e.(tree.Expr); ok {
				m.checkAvailable(g, value.Position(), value.Type())
			}
		})
		m.checkAvailable(g, g.Function.Pos, g.Type.Elem)
		for _, param := range g.Function.Params {
			m.checkAvailable(g, param.Pos, param.Type)
		}
	}
}

// checkAvailable refuses a function that computes with a type that only the usual conversions can make.
func (m *marker) checkAvailable(g *global, pos diag.Pos, t *ctype.Type) {
	if len(g.refusals) == 0 && isComplexInteger(t) && t.Elem.Size() == 16 {
		g.refusals = append(g.refusals, refusal{pos, "a complex number of 128-bit integers is not supported"})
	}
}

func mentionsItself(g *global) (found bool) {
	tree.Walk(g.Function.Body, func(e tree.Element) {
		ref, ok := e.(*tree.SymbolRef)
		found = found || ok && ref.Symbol == &g.Symbol
	})
	return found
}

func (m *marker) add(unit *tree.Unit, g *global) {
	for _, r := range g.refusals {
		m.c.log.Errorf(r.pos, "%s", r.message)
	}
	m.c.reportUnusedResults(g)
	g.isNeeded = true
	g.Index, g.HasLibraryType = len(unit.Symbols), m.c.hasLibraryType(g)
	unit.Symbols, unit.AsksSizes = append(unit.Symbols, &g.Symbol), unit.AsksSizes || g.asksSizes
	g.Weak = g.Weak || g.isWeaklyReached && !g.isReachedByName && !isDefined(g) && g.Function == nil && g.Linkage == tree.External
	switch {
	case isForwarder(g) || isWrapper(g):
		g.Forwarder, g.Function = g.Function, nil
	case g.Function != nil:
		unit.Functions = append(unit.Functions, g.Function)
	case g.Data != nil:
		unit.Data = append(unit.Data, g.Data)
	case g.AliasOf == nil && g.Linkage == tree.Internal:
		m.c.log.Violationf(g.Pos, "undefined-internal", "'%s' is used but never defined", g.identifier)
		g.Linkage = tree.External
	}
	if g.private && !g.hasLabel {
		g.Name += "." + strconv.Itoa(g.Index)
	}
}
