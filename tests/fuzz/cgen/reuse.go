package cgen

import (
	"fmt"
	"slices"
	"strings"
)

// A reuser is a function whose pointers, of several types, overlap in one allocated block. Each store
// gives its bytes a new effective type (C11 6.5p6). The generator follows those types through every
// call, and keeps a load only if it finds the type that was stored there last.
type reuser struct {
	body
	pointers []overlay
	calls    []reuseCall
	// touches are those of the statements being written, and counter is their loop's, or empty.
	touches []touch
	counter expr
	// loadChance is the percentage of operands that are loads.
	loadChance int
}

type overlay struct {
	name string
	elem scalar
}

// A reuseCall is the arguments of one call, and the state of the block in it so far.
type reuseCall struct {
	// starts holds each pointer's distance from the block's start, in elements.
	starts []int
	trips  int
	cells  []cell
}

// A cell says of which object a byte is a part.
type cell struct {
	elem  scalar
	start int
}

// A touch is a load or a store of element stride*i+offset of a pointer.
type touch struct {
	pointer, stride, offset int
	stores                  bool
}

// reuseTrips is the most trips of a loop, and reuseSize the size of the block, which holds all that they can touch.
const (
	reuseTrips = 35
	reuseSize  = 8 * (2*reuseTrips + 24)
)

// storedSpan holds every floating-point value in the block, so that none is a NaN, whose bytes differ between the targets.
var storedSpan = i16.span()

// kind returns the same for types that may alias each other.
func kind(t scalar) scalar {
	if t.real {
		return t
	}
	return t.unsigned()
}

// run applies the touches to the cells of a call. It reports whether each load finds its type.
func (r *reuser) run(c reuseCall, trips int) bool {
	for i := range trips {
		for _, t := range r.touches {
			elem := kind(r.pointers[t.pointer].elem)
			size := elem.bits / 8
			start := (c.starts[t.pointer] + t.stride*i + t.offset) * size
			for at := start; at < start+size; at++ {
				if t.stores {
					c.cells[at] = cell{elem, start}
				} else if size > 1 && c.cells[at] != (cell{elem, start}) {
					return false
				}
			}
		}
	}
	return true
}

// commit moves every call on by the touches, if all their loads are allowed.
func (r *reuser) commit() bool {
	calls := slices.Clone(r.calls)
	for i := range calls {
		c := &calls[i]
		c.cells = slices.Clone(c.cells)
		trips := 1
		if r.counter.text != "" {
			trips = c.trips
		}
		if !r.run(*c, trips) {
			return false
		}
	}
	r.calls = calls
	return true
}

func (r *reuser) element(t touch) place {
	r.touches = append(r.touches, t)
	p, index := r.pointers[t.pointer], fmt.Sprint(t.offset)
	if t.stride != 0 {
		index = fmt.Sprintf("%d * %v + %d", t.stride, r.counter, t.offset)
	}
	element := newPlace(fmt.Sprintf("%s[%s]", p.name, index), p.elem)
	if p.elem.real {
		element.span = storedSpan
	}
	return element
}

func (r *reuser) newTouch(stores bool) touch {
	t := touch{pointer: r.IntN(len(r.pointers)), offset: pick(r.generator, 0, 0, 1, 1, 2, 3), stores: stores}
	if r.counter.text != "" {
		t.stride = pick(r.generator, 1, 1, 1, 1, 1, 0, 0, 2)
	}
	return t
}

func (r *reuser) operand(bool) expr {
	if r.chance(r.loadChance) {
		t := r.newTouch(false)
		if len(r.touches) > 0 && r.chance(60) {
			t = pick(r.generator, r.touches...)
			t.stores = false
		}
		return r.toInteger(r.element(t).expr)
	}
	if r.counter.text != "" && r.chance(70) {
		return r.counter
	}
	return expr{"x", i32, spanOf(-100, 100)}
}

func (r *reuser) statement() {
	if r.loadChance > 0 && r.chance(20) {
		r.line("sum += %v;", r.operand(false))
		return
	}
	value, t := r.orConstant(func() expr { return r.integer(r.IntN(2)) }), r.newTouch(true)
	if elem := r.pointers[t.pointer].elem; elem.real {
		value = r.cast(elem, r.squeeze(value, storedSpan))
	}
	r.store(r.element(t), value)
}

// stretch writes a loop or some straight code. It tries fewer and fewer loads until all are allowed.
func (r *reuser) stretch(isLoop bool) {
	head := ""
	if r.counter = (expr{}); isLoop {
		r.counter = expr{r.fresh("j"), pick(r.generator, i32, i32, i64), spanOf(0, reuseTrips)}
		head = fmt.Sprintf("for (%v %v = 0; %[2]v < n; %[2]v++)", r.counter.typ, r.counter)
	}
	count := r.between(2, 3+when(!isLoop, 4))
	for r.loadChance = 60; ; r.loadChance -= 5 {
		r.touches = nil
		lines := r.apart(func() {
			for range count {
				r.statement()
			}
		})
		if r.commit() {
			r.block(head, func() { r.code.WriteString(lines) }, "")
			return
		}
	}
}

// newCall chooses where the pointers start: within a few bytes of each other. The block holds the first one's type.
func (r *reuser) newCall() reuseCall {
	c := reuseCall{trips: r.tripCount(reuseTrips), cells: make([]cell, reuseSize)}
	spread := pick(r.generator, 4, 8, 8, 16, 64)
	for _, p := range r.pointers {
		c.starts = append(c.starts, r.IntN(spread+1)*8/p.elem.bits)
	}
	first := kind(r.pointers[0].elem)
	for at := range c.cells {
		c.cells[at] = cell{first, at - at%(first.bits/8)}
	}
	return c
}

// reuseScene has allocated memory that changes its type, in straight code and in loops.
func (g *generator) reuseScene() string {
	r := &reuser{}
	g.reals = nil
	r.expressions = expressions{generator: g, operand: r.operand, plain: true, noIdioms: true}
	types := pick(g, []scalar{i32, f32}, []scalar{f32, u32, i16}, []scalar{f64, i64}, []scalar{i16, i32, u64}, []scalar{f32, f64}, some(g, 3, u8, i16, u32, i64, f32, f64))
	parameters := []string{"int n", "int x"}
	for _, t := range types {
		r.pointers = append(r.pointers, overlay{g.fresh("a"), t})
		parameters = append(parameters, fmt.Sprintf("%v *%s", t, r.pointers[len(r.pointers)-1].name))
	}
	t := &trials{make([][]string, pick(g, 1, 6, 6, 6))}
	for range t.rows {
		r.calls = append(r.calls, r.newCall())
	}
	r.local("u64 sum = 0;")
	for range g.between(1, 3) {
		r.stretch(g.chance(55))
	}
	r.line("mix(sum);")
	name := g.fresh("reuse")
	r.finish(fmt.Sprintf("%svoid %s(%s)", g.linkage(), name, strings.Join(parameters, ", ")))
	return r.writeCaller(name, t)
}

func (r *reuser) writeCaller(name string, t *trials) string {
	column := func(value func(reuseCall) int) string {
		var values []int
		for _, c := range r.calls {
			values = append(values, value(c))
		}
		return t.columnOf(values)
	}
	arguments := []string{column(func(c reuseCall) int { return c.trips }), t.column(func() int { return r.between(-100, 100) })}
	for i, p := range r.pointers {
		arguments = append(arguments, fmt.Sprintf("(%v *)block + %s", p.elem, column(func(c reuseCall) int { return c.starts[i] })))
	}
	caller, entry, first := &body{expressions: r.expressions}, r.fresh("scene"), r.pointers[0].elem
	if len(t.rows) > 1 {
		caller.local("%s", t.definition())
	}
	caller.local("void *%sblock = malloc(%d);", pick(r.generator, "", "volatile "), reuseSize)
	caller.block(fmt.Sprintf("for (int t = 0; t < %d; t++)", len(t.rows)), func() {
		caller.line("fill_%v(block, %d, t, 0, 100);", first, reuseSize*8/first.bits)
		caller.line("%s(%s);", name, strings.Join(arguments, ", "))
		caller.line("mix_all_u8(block, %d);", reuseSize)
	}, "")
	caller.line("free(block);")
	caller.finish("static void " + entry + "(void)")
	return entry
}
