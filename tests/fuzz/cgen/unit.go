package cgen

import (
	"fmt"
	"slices"
	"strings"
)

// A libraryName is a function of the C library that a program defines for itself, with another type.
// No other scene calls these, and no compiler makes calls of them.
type libraryName struct {
	name       string
	parameters int
	// real is set if the first parameter is floating point.
	real bool
}

func libraryNames() []libraryName {
	return []libraryName{
		{"log", 1, true}, {"logf", 1, true}, {"exp", 1, true}, {"round", 1, true}, {"sin", 1, true}, {"cos", 1, true},
		{"cbrt", 1, true}, {"y0", 1, true}, {"pow", 2, true}, {"fmod", 2, true}, {"fmin", 2, true}, {"ldexp", 2, true},
		{"abs", 1, false}, {"labs", 1, false}, {"toupper", 1, false}, {"isdigit", 1, false}, {"atoi", 1, false}, {"index", 2, false},
	}
}

func (n libraryName) differsFrom(s *signature) bool {
	if len(s.parameters) != n.parameters {
		return true
	}
	t, ok := s.parameters[0].typ.(scalar)
	return ok && t.real != n.real
}

// inUnit writes what belongs to one unit alone.
func (g *generator) inUnit(unit int, write func()) {
	g.declare("#if UNIT == %d", unit)
	write()
	g.declare("#endif")
}

// someUnit returns the number of a unit.
func (g *generator) someUnit() int { return g.IntN(1 + g.plan.MoreUnits) }

// addShared declares a global for all the units, and defines it in one or tentatively in all.
// Another may have a weak definition, which must yield.
func (w *world) addShared(common bool) {
	v := w.newParameter("g", w.valueType())
	storage := pick(w.generator, "", "", "", "", "_Thread_local ")
	define := func(unit int, attribute string) {
		w.inUnit(unit, func() { w.declare("%s%s%v %s = %s;", attribute, storage, v.typ, v.name, w.constantOf(v, w.initial)) })
	}
	isTentative := common && storage == "" && w.chance(70)
	if isTentative {
		w.declare("%v %s;", v.typ, v.name)
	} else {
		w.declare("extern %s%v %s;", storage, v.typ, v.name)
	}
	home := w.someUnit()
	if !isTentative || w.chance(50) {
		define(home, "")
	}
	if !isTentative && w.chance(25) {
		define((home+1)%(1+w.plan.MoreUnits), "__attribute__((__weak__)) ")
	}
	w.globals.add(v)
}

// addSharedConstant declares a constant whose value only one unit knows. The others may have a
// tentative definition, which must yield.
func (w *world) addSharedConstant(common bool) expr {
	p, home := newPlace(w.fresh("c"), w.plainType()), w.someUnit()
	if common && w.chance(50) {
		w.declare("const %v %s;", p.typ, p.target)
	} else {
		w.declare("extern const %v %s;", p.typ, p.target)
	}
	w.inUnit(home, func() { w.declare("const %v %s = %v;", p.typ, p.target, w.initial(p)) })
	return p.expr
}

// commonArray defines an array tentatively in each unit, with different lengths. The linker gives it the
// greatest. It returns the table that each unit sees.
func (w *world) commonArray() []table {
	name, elem := w.fresh("common"), w.plainType()
	tables := make([]table, 1+w.plan.MoreUnits)
	for unit := range tables {
		tables[unit] = table{name, elem, pick(w.generator, 2, 4, 16)}
		w.inUnit(unit, func() { w.declare("%v %s[%d];", elem, name, tables[unit].length) })
	}
	return tables
}

// exports returns the signatures of functions for other units to call, some with the given names.
func (w *world) exports(names []libraryName) []*signature {
	signatures := make([]*signature, len(names))
	for i := range signatures {
		s := w.newSignature(w.between(1, 4))
		if s.linkage = ""; w.chance(30) && names[i].differsFrom(s) {
			s.name = names[i].name
		}
		w.declare("%s;", s.head())
		signatures[i] = s
	}
	return signatures
}

// unitScene has two or three units that share globals and call each other. Each has statics, of the
// same names as the others'. The scene leaves unit 0 open, for the rest of the program.
func (g *generator) unitScene() string {
	g.plan.MoreUnits = g.between(1, 2)
	common := g.chance(50)
	w := &world{generator: g, weights: weights{branches: 2, loops: 1, calls: 6, copies: 2, pointers: pick(g, 0, 4), depth: 1}}
	if g.chance(40) {
		w.records = append(w.records, g.newRecord(nil))
	}
	var tables []table
	if common {
		g.plan.Flags = []string{"-fcommon"}
		if g.chance(50) {
			tables = w.commonArray()
		}
	}
	for range g.between(1, 3) {
		w.addShared(common)
	}
	names := libraryNames()
	g.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	constant, exports := w.addSharedConstant(common), w.exports(names[1:2+g.plan.MoreUnits])
	shared, firstName, lastName := w.globals, g.names, g.names
	var reports []string
	for unit, s := range slices.Backward(exports) {
		g.declare("#if UNIT == %d", unit)
		g.names, w.globals = firstName, scope{places: slices.Clone(shared.places), objects: slices.Clone(shared.objects)}
		w.callees = slices.Clone(exports[unit+1:])
		w.addStatics(names[0])
		f := w.newFunction(s)
		if f.readOnly = []expr{constant}; tables != nil {
			f.tables = []table{tables[unit]}
			f.burst(tables[unit].elements()...)
		}
		f.statements(g.between(1, 3))
		for _, callee := range exports[unit+1:] {
			f.callStatement(callee)
		}
		f.statements(g.between(1, 3))
		f.observe(constant)
		f.observeAll(100)
		f.end()
		if lastName = max(lastName, g.names); unit > 0 {
			reports = append(reports, w.unitReport(unit))
			g.declare("#endif")
		}
	}
	g.names = lastName
	inner, entry := w.entry(1), g.fresh("scene")
	g.declare("static void %s(void) {\n\tvoid %s(void);\n\t%s();\n\t%s();\n}", entry, strings.Join(reports, "(void), "), inner, strings.Join(reports, "();\n\t"))
	return entry
}

// addStatics adds two variables and a function that are private to the unit. The function may take the given name.
func (w *world) addStatics(name libraryName) {
	s := &signature{linkage: pick(w.generator, "static ", noinline+" static "), name: w.fresh("own"), cost: 1}
	for range 2 {
		v := w.newParameter("g", w.valueType())
		w.declare("static %v %s = %s;", v.typ, v.name, w.constantOf(v, w.initial))
		w.globals.add(v)
	}
	s.parameters = []parameter{w.newParameter("p", w.valueType())}
	if w.chance(25) && name.differsFrom(s) {
		s.name = name.name
	}
	f := w.newFunction(s)
	f.nesting = 2
	f.statements(w.between(1, 3))
	f.end()
}

// unitReport writes a function that shows a unit's view of the globals, and its own checksum.
func (w *world) unitReport(unit int) string {
	b, name := &body{expressions: expressions{generator: w.generator}}, fmt.Sprint("show_unit", unit)
	for _, p := range w.globals.places {
		b.observe(p.expr)
	}
	b.line(`report("units:%s");`, name)
	b.finish("void " + name + "(void)")
	return name
}
