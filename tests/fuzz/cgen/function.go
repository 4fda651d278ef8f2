package cgen

import (
	"fmt"
	"slices"
	"strings"
)

// A world is what the functions of one scene share.
type world struct {
	*generator
	records []*record
	globals scope
	// callees are the functions written so far.
	callees []*signature
	weights weights
	// special returns the kinds of statement that only this scene has. It may be nil.
	special func(*function) []option
	// handlers is nil unless the scene calls setjmp.
	handlers *handlers
}

// A scope is the variables that statements can use.
type scope struct {
	places   []place
	objects  []object
	pointers []parameter
	tables   []table
}

// A table is an array of scalars or records whose length is a power of two.
type table struct {
	name   string
	elem   ctype
	length int
}

// A parameter is a named variable of any type. For a scalar, place says what it may hold.
type parameter struct {
	name  string
	typ   ctype
	place place
	// lasting is set if a longjmp leaves the value as it is, since it is volatile or not automatic.
	lasting bool
}

func (s *scope) add(v parameter) {
	switch t := v.typ.(type) {
	case scalar:
		s.places = append(s.places, v.place)
	case *record:
		places, objects := object{v.name, t, true}.parts()
		s.places, s.objects = append(s.places, places...), append(s.objects, objects...)
	case pointer:
		s.pointers = append(s.pointers, v)
		s.add(unbounded("(*"+v.name+")", t.to))
	}
}

// unbounded returns a variable that may hold any value of its type.
func unbounded(name string, t ctype) parameter {
	if s, ok := t.(scalar); ok {
		return parameter{name: name, typ: t, place: newPlace(name, s)}
	}
	return parameter{name: name, typ: t}
}

// scopeOf returns a scope with one variable.
func scopeOf(name string, t ctype) *scope {
	s := &scope{}
	s.add(unbounded(name, t))
	return s
}

func (g *generator) newParameter(prefix string, t ctype) parameter {
	if s, ok := t.(scalar); ok {
		p := g.variable(prefix, s)
		return parameter{name: p.target, typ: t, place: p}
	}
	return parameter{name: g.fresh(prefix), typ: t}
}

// valueType returns a scalar or a record.
func (w *world) valueType() ctype {
	if len(w.records) > 0 && w.chance(50) {
		return pick(w.generator, w.records...)
	}
	return w.scalarType()
}

func (w *world) addGlobals(count int) {
	for range count {
		v := w.newParameter("g", w.valueType())
		qualifier := ""
		if _, ok := v.typ.(scalar); ok && w.chance(10) {
			qualifier, v.place.addressable = "volatile ", false
		}
		w.declare("%s%s%v %s = %s;", pick(w.generator, "static ", "static ", "static ", "", "", "static _Thread_local "), qualifier, v.typ, v.name, w.constantOf(v, w.initial))
		w.globals.add(v)
	}
}

func (g *generator) constantOf(v parameter, value func(place) expr) string {
	if r, ok := v.typ.(*record); ok {
		return g.initialiser(r, value)
	}
	return value(v.place).text
}

// A function is one of scalar statements, as opposed to a kernel.
type function struct {
	body
	*signature
	world *world
	scope
	// variables are the function's own, and ownPlaces is where they start in places.
	variables []parameter
	ownPlaces int
	// readOnly are operands that no statement may change for now.
	readOnly []expr
	// allocated names the pointers to free at the end. Only a function that is sure to get there has a heap.
	hasHeap   bool
	allocated []string
	// catches allows setjmp, and protected is set where a longjmp would find a handler.
	catches, protected bool
	// counters are those of the open loops, and repeats bounds how often the next statement runs in one call.
	counters []expr
	repeats  int
	// nesting counts the open statements, and inLoop allows break and continue.
	nesting int
	inLoop  bool
	labels  *labels
}

func (w *world) newFunction(s *signature) *function {
	f := &function{signature: s, world: w, repeats: 1, ownPlaces: len(w.globals.places), protected: s.throws}
	f.expressions = expressions{generator: w.generator, operand: f.operand}
	f.addBorrowed()
	f.setVariables(s.parameters)
	return f
}

// setVariables leaves the globals, the tables and the given variables in scope, or a new one if none is given.
func (f *function) setVariables(variables []parameter) {
	f.places, f.objects = slices.Clone(f.world.globals.places), slices.Clone(f.world.globals.objects)
	f.variables, f.pointers = nil, nil
	for _, v := range variables {
		f.addVariable(v)
	}
	if len(f.places) == f.ownPlaces {
		f.addLocals(1)
	}
}

func (f *function) addVariable(v parameter) {
	f.variables = append(f.variables, v)
	f.add(v)
}

// without takes some variables out of scope while write runs.
func (f *function) without(hidden []parameter, write func()) {
	f.setVariables(filter(f.variables, func(v parameter) bool {
		return !slices.ContainsFunc(hidden, func(h parameter) bool { return h.name == v.name })
	}))
	write()
	f.setVariables(slices.Concat(hidden, f.variables))
}

// newLocal declares a variable, whose first value the optimiser mostly cannot know.
func (f *function) newLocal(t ctype) parameter {
	v := f.newParameter("v", t)
	if p, ok := t.(pointer); ok {
		f.local("%v%s = %s;", t, v.name, f.addressOf(p.to, true))
	} else {
		f.local("%v %s = %s;", t, v.name, f.constantOf(v, func(p place) expr {
			if f.chance(30) {
				return f.initial(p)
			}
			return opaque(f.initial(p))
		}))
	}
	f.addVariable(v)
	return v
}

func (f *function) addLocals(count int) {
	for range count {
		f.newLocal(f.world.valueType())
	}
}

// addTable declares a local array: of fixed or variable length, and perhaps over-aligned.
func (f *function) addTable() {
	t := table{f.fresh("t"), f.world.valueType(), pick(f.generator, 2, 4, 8)}
	if f.chance(25) {
		if _, ok := t.elem.(scalar); ok && f.chance(50) {
			f.local("%v *%s = __builtin_alloca((%d + zero) * sizeof *%[2]s);", t.elem, t.name, t.length)
		} else {
			f.local("%v %s[%d + zero];", t.elem, t.name, t.length)
		}
		f.local("memset(%s, 0, %d * sizeof *%[1]s);", t.name, t.length)
	} else {
		first := f.constantOf(unbounded("", t.elem), f.initial)
		f.local("%s%v %s[%d] = {%s, %[5]s};", pick(f.generator, "", "", "", "_Alignas(64) "), t.elem, t.name, t.length, first)
	}
	f.tables = append(f.tables, t)
}

// entry returns a scope that holds one element of a table.
func (t table) entry(index expr) *scope { return scopeOf(fmt.Sprintf("%s[%v]", t.name, index), t.elem) }

// somewhere returns the function's scope, or one element of a table.
func (f *function) somewhere() *scope {
	if len(f.tables) == 0 || f.chance(75) {
		return &f.scope
	}
	t := pick(f.generator, f.tables...)
	index := pickPlace(f.generator, f.places, func(p place) bool { return !p.typ.real }).expr
	if len(f.counters) > 0 && f.chance(60) {
		index = pick(f.generator, f.counters...)
	}
	return t.entry(f.squeeze(pick(f.generator, index, index, number(f.IntN(8))), spanOf(0, t.length-1)))
}

func (f *function) operand(real bool) expr {
	if !real && len(f.counters) > 0 && f.chance(15) {
		return pick(f.generator, f.counters...)
	}
	if suited := filter(f.readOnly, func(e expr) bool { return e.typ.real == real }); len(suited) > 0 && f.chance(35) {
		return pick(f.generator, suited...)
	}
	return pickPlace(f.generator, f.somewhere().places, func(p place) bool { return p.typ.real == real }).expr
}

func (f *function) destination() place { return pick(f.generator, f.somewhere().places...) }

// objectOf returns a record of the given type, declaring one if there is none.
func (f *function) objectOf(r *record) object {
	found := filter(f.somewhere().objects, func(o object) bool { return o.typ == r })
	if len(found) == 0 {
		return object{f.newLocal(r).name, r, true}
	}
	return pick(f.generator, found...)
}

// addressOf returns the address of a variable of type t, which outlives any use of it: pointers are
// only ever held in locals and parameters. For a declaration it must not depend on a loop counter.
func (f *function) addressOf(t ctype, forDeclaration bool) string {
	s := &f.scope
	if !forDeclaration {
		s = f.somewhere()
	}
	var found []string
	for _, p := range s.places {
		if p.addressable && p.typ == t {
			found = append(found, p.target)
		}
	}
	for _, o := range s.objects {
		if o.addressable && o.typ == t {
			found = append(found, o.text)
		}
	}
	if len(found) == 0 {
		f.newLocal(t)
		return f.addressOf(t, true)
	}
	return "&" + pick(f.generator, found...)
}

// valueOf returns an expression that may be stored in v.
func (f *function) valueOf(v parameter) string {
	switch t := v.typ.(type) {
	case pointer:
		return f.addressOf(t.to, false)
	case *record:
		if f.chance(20) {
			return fmt.Sprintf("(%v)%s", t, f.initialiser(t, func(p place) expr { return f.fit(p, f.of(p.typ, 0)) }))
		}
		if f.chance(10) {
			return fmt.Sprintf("(%v ? %s : %s)", f.condition(0), f.objectOf(t).text, f.objectOf(t).text)
		}
		return f.objectOf(t).text
	}
	return f.fit(v.place, f.of(v.place.typ, f.IntN(3)/2)).text
}

// observeAll adds the function's own variables to the checksum, or the given share of them.
func (f *function) observeAll(percent int) {
	for _, p := range f.places[f.ownPlaces:] {
		if f.chance(percent) {
			f.observe(p.expr)
		}
	}
	for _, t := range f.tables {
		f.block(fmt.Sprintf("for (int k = 0; k < %d; k++)", t.length), func() {
			for _, p := range t.entry(expr{text: "k"}).places {
				f.observe(p.expr)
			}
		}, "")
		f.cost += t.length
	}
}

func (f *function) returnStatement() {
	if f.result.typ == nil {
		f.line("return;")
	} else {
		f.line("return %s;", f.valueOf(f.result))
	}
}

// end writes the function's return, and lets later functions call it.
func (f *function) end() {
	f.freeHeap()
	f.returnStatement()
	f.finish(f.head())
	f.world.callees = append(f.world.callees, f.signature)
}

// A signature is what callers know of a function.
type signature struct {
	linkage, name string
	parameters    []parameter
	// result has a nil type for void.
	result parameter
	// optional are the types that a variadic function accepts.
	optional []ctype
	// loan describes the restrict pointers that follow the parameters, or is nil.
	loan *loan
	// throws is set if the function may call longjmp to a handler of its caller's.
	throws bool
	// cost bounds the statements that one call runs.
	cost int
}

func (w *world) newSignature(parameterCount int) *signature {
	s := &signature{linkage: w.linkage(), name: w.fresh("fn"), cost: 1}
	for range parameterCount {
		t := w.valueType()
		if t != longDouble && w.chance(w.weights.pointers*4) {
			t = pointer{t}
		}
		s.parameters = append(s.parameters, w.newParameter("p", t))
	}
	if w.chance(85) {
		s.result = w.newParameter("", w.valueType())
	}
	return s
}

func (s *signature) head() string {
	var list []string
	for _, p := range s.parameters {
		list = append(list, fmt.Sprint(p.typ, " ", p.name))
	}
	if s.loan != nil {
		list = append(list, s.loan.parameters()...)
	}
	if s.optional != nil {
		list = append(list, "const char *kinds", "...")
	}
	if list == nil {
		list = []string{"void"}
	}
	result := "void"
	if s.result.typ != nil {
		result = s.result.typ.String()
	}
	return fmt.Sprintf("%s%s %s(%s)", s.linkage, result, s.name, strings.Join(list, ", "))
}
