package cgen

import (
	"fmt"
	"slices"
	"strings"
)

// A kernel is a function with loop nests over arrays.
type kernel struct {
	body
	views    []*view
	storages []*storage
	// extents are the parameters that bound the loops, and longest is the most that one can be.
	extents         []expr
	longest         int
	strideParameter expr
	// invariants are the other scalar parameters.
	invariants []expr
	// scalars are the variables that the loops assign.
	scalars []place
	// loops are those that are open, from the outermost.
	loops []*loop
	// extras are what a scene adds to the kernel's parameters.
	extras []extra
	// hazards is nil unless the scene has operations that are safe only under a guard.
	hazards *hazards

	// A kernel's style, as percentages.
	pointerChance, constantChance, neighbourChance, transposeChance int
}

func (g *generator) loopScene() string {
	depth := pick(g, 1, 1, 1, 2, 2, 2, 3)
	k := g.newKernel(depth)
	for range pick(g, 1, 1, 2) {
		k.nest(depth)
	}
	return k.finishScene()
}

func (g *generator) newKernel(depth int) *kernel {
	k := &kernel{
		longest:       []int{pick(g, 40, 70, 135), 20, 9}[depth-1],
		pointerChance: pick(g, 0, 60, 100), constantChance: pick(g, 0, 0, 30, 100),
		neighbourChance: pick(g, 0, 15, 50), transposeChance: pick(g, 0, 10, 40, 80),
	}
	k.expressions = expressions{generator: g, operand: k.operand, plain: g.chance(60)}
	if k.plain && g.chance(60) {
		g.integers = g.integers[:1]
	}
	if len(g.reals) > 0 && g.chance(50) {
		g.realChance = 100
	}
	for range 2 {
		t := pick(g, i32, i32, i32, i64, u32, u64)
		k.extents = append(k.extents, expr{g.fresh("n"), t, spanOf(-when(t.signed && g.chance(30), 2), k.longest)})
	}
	k.strideParameter = expr{g.fresh("n"), pick(g, i32, i32, i64, u32), spanOf(0, min(k.longest, 24))}
	for range 2 {
		k.invariants = append(k.invariants, g.variable("x", g.scalarType()).expr)
	}
	for range g.between(1, 2) {
		k.scalars = append(k.scalars, k.newScalar(g.variable("s", g.scalarType())))
	}
	gridChance := when(depth > 1, pick(g, 0, 60, 100))
	for i := range g.between(2, 4) {
		k.newView(g.chance(gridChance), i > 0 && g.chance(30))
	}
	return k
}

// newScalar declares p as a local or, for the optimiser to take out of memory, as a global.
func (k *kernel) newScalar(p place) place {
	if k.chance(25) {
		k.declare("static %v %s = %v;", p.typ, p.target, k.initial(p))
	} else {
		k.local("%v %s = %v;", p.typ, p.target, k.initial(p))
	}
	return p
}

func (k *kernel) operand(real bool) (e expr) {
	views := filter(k.views, func(v *view) bool { return v.elem.real == real })
	if len(views) == 0 {
		views = k.views
	}
	hazardous := k.hazards.operands(real)
	k.choose(
		option{when(len(hazardous) > 0, 9), func() { e = pick(k.generator, hazardous...) }},
		option{14, func() { e = k.access(views).expr }},
		option{2, func() { e = pick(k.generator, k.invariants...) }},
		option{when(len(k.loops) > 0, 1), func() { e = pick(k.generator, k.loops...).variable }},
		option{when(!k.plain, 3), func() { e = pick(k.generator, k.scalars...).expr }},
	)
	return e
}

// access returns an element of one of the views, by subscript or through a cursor.
func (k *kernel) access(views []*view) place {
	v := pick(k.generator, views...)
	for _, l := range k.loops {
		for _, c := range l.cursors {
			if c.view == v && k.chance(70) {
				return v.at(fmt.Sprintf("%s[%d]", c.name, k.IntN(5)/4))
			}
		}
	}
	return k.element(v)
}

func (k *kernel) destination() place {
	return k.access(filter(k.views, func(v *view) bool { return !v.storage.readOnly() }))
}

// nest writes a loop with depth-1 more inside it.
func (k *kernel) nest(depth int) {
	var total *reduction
	if depth == 1 && k.chance(35) {
		total = k.newReduction()
	}
	l := k.newLoop()
	k.loops = append(k.loops, l)
	k.block(l.head, func() {
		if depth > 1 {
			k.outerBody(depth)
			return
		}
		for range pick(k.generator, 1, 1, 2, 3) - when(total != nil, 1) - when(k.hazards != nil, 1) {
			k.statement()
		}
		if k.hazards != nil {
			k.courtHazards()
		}
		if total != nil {
			k.reduce(total)
		}
	}, l.tail)
	k.loops = k.loops[:len(k.loops)-1]
	if total != nil && len(k.loops) > 0 && k.chance(70) {
		k.update(k.destination(), "+", total.expr)
	} else if total != nil {
		k.observe(total.expr)
	}
	if name := l.variable.text; !strings.HasPrefix(name, "(") && k.chance(10) {
		k.line("mix(%s);", name)
	}
}

func (k *kernel) outerBody(depth int) {
	imperfect := k.chance(35)
	if imperfect && k.chance(50) {
		k.statement()
	}
	k.nest(depth - 1)
	if imperfect && k.chance(50) {
		k.statement()
	} else if imperfect {
		k.nest(1)
	}
}

func (k *kernel) statement() {
	odd := when(!k.plain, 1)
	scalar := pick(k.generator, k.scalars...)
	k.choose(
		option{16, func() { k.assign(k.destination(), k.between(1, 2)) }},
		option{2, func() { k.store(k.destination(), k.operand(k.chance(50))) }},
		option{1, func() { p := k.destination(); k.store(p, k.constant(p.typ)) }},
		option{1 + 4*odd, func() { k.assign(scalar, k.between(0, 2)) }},
		option{1 + 3*odd, func() { k.branch(k.condition(k.IntN(2))) }},
		option{1 + odd, func() { k.branch(k.compare(pick(k.generator, k.invariants...), k.extent())) }},
		option{odd, func() { k.branch(k.compare(k.counter(0), k.extent())) }},
		option{2 * odd, func() { k.line("if %v %s;", k.condition(1), pick(k.generator, "break", "continue")) }},
		option{odd, func() { k.observe(k.operand(false)) }},
		option{odd, func() { // a value that is carried to the next iteration
			k.update(k.destination(), "+", scalar.expr)
			k.store(scalar, k.operand(scalar.typ.real))
		}},
		option{odd, func() { // a second induction variable
			k.update(scalar, "+", pick(k.generator, number(k.between(-3, 9)), k.invariants[0], k.counter(0)))
			k.store(k.destination(), scalar.expr)
		}},
		option{odd, k.mergeBytes},
		option{2, k.stencil},
	)
}

func (k *kernel) branch(test expr) {
	if k.chance(40) { // both arms give one place a value
		p := k.destination()
		k.block("if "+test.text, func() { k.assign(p, 1) }, "")
		if k.chance(40) {
			k.block("else if "+k.condition(0).text, func() { k.assign(p, 1) }, "")
		}
		k.block("else", func() { k.assign(p, 0) }, "")
		return
	}
	k.block("if "+test.text, k.statement, "")
	if k.chance(40) {
		k.block("else", k.statement, "")
	}
}

// stencil computes an element from its neighbours, of which some were loaded or stored an iteration ago.
func (k *kernel) stencil() {
	neighbourChance, v := k.neighbourChance, pick(k.generator, k.views...)
	k.neighbourChance = 70
	sum := k.element(v).expr
	for range k.between(1, 3) {
		sum = k.binary(pick(k.generator, "+", "+", "-"), sum, k.element(v).expr)
	}
	k.neighbourChance = 0
	if v.storage.readOnly() || k.chance(50) {
		k.store(k.destination(), sum)
	} else {
		k.store(k.element(v), sum)
	}
	k.neighbourChance = neighbourChance
}

// mergeBytes puts a word together from neighbouring elements, nearly always in one of the two byte orders.
func (k *kernel) mergeBytes() {
	narrow := filter(k.views, func(v *view) bool { return v.elem.bits <= 16 && v.width == "" })
	if len(narrow) == 0 {
		k.assign(k.destination(), 3)
		return
	}
	v, first, t := pick(k.generator, narrow...), k.nonNegative(k.subscript()), pick(k.generator, u32, u64)
	shifts := make([]int, min(pick(k.generator, 2, 4, 8), t.bits/v.elem.bits))
	for i := range shifts {
		shifts[i] = i * v.elem.bits
	}
	if k.chance(50) {
		slices.Reverse(shifts)
	}
	if k.chance(15) {
		shifts[k.IntN(len(shifts))] = 8
	}
	parts := make([]string, len(shifts))
	for i, shift := range shifts {
		parts[i] = fmt.Sprintf("(%v)(%v)%s[%v + %d] << %d", t, pick(k.generator, v.elem, v.elem.unsigned(), v.elem.unsigned()), v.name, first, i, shift)
	}
	v.columns = v.columns.union(first.span.apply("+", spanOf(0, len(shifts))))
	k.update(k.destination(), "+", newExpr(t, t.span(), "(%s)", strings.Join(parts, " | ")))
}

// A reduction is a variable that one statement of one loop adds to.
type reduction struct {
	place
	start expr
}

func (k *kernel) newReduction() *reduction {
	t := pick(k.generator, k.scalarType(), k.scalarType(), i32, i64, u32)
	r := &reduction{newPlace(k.fresh("r"), t), number(k.between(0, 3))}
	k.local("%v %s;", t, r.target)
	k.line("%s = %v;", r.target, r.start)
	return r
}

func (k *kernel) reduce(r *reduction) {
	term := k.of(r.typ, k.IntN(3))
	trips := k.loops[len(k.loops)-1].trips
	k.choose(
		option{6, func() {
			if r.typ.signed && r.start.span.apply("+", term.span.apply("*", spanOf(-trips, trips))).within(r.typ.span()) {
				k.line("%s %s= %v;", r.target, pick(k.generator, "+", "+", "-"), term)
			} else {
				k.update(r.place, pick(k.generator, "+", "+", "-"), term)
			}
		}},
		option{when(!r.typ.real, 2), func() { k.update(r.place, pick(k.generator, "^", "|", "&", "*"), term) }},
		option{2, func() { k.store(r.place, k.extreme(k.cast(r.typ, k.operand(r.typ.real)), r.expr)) }},
		option{1, func() {
			term = k.cast(r.typ, term)
			k.line("if (%v %s %v) %[3]v = %[1]v;", term, pick(k.generator, "<", ">"), r.expr)
		}},
		option{1, func() {
			k.block("if "+k.condition(0).text, func() { k.update(r.place, "+", pick(k.generator, term, number(1))) }, "")
		}},
		option{when(!k.plain, 1), func() { k.store(r.place, k.binary("+", k.binary("*", r.expr, k.constant(r.typ)), term)) }},
	)
}
