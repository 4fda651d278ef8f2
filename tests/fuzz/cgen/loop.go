package cgen

import (
	"fmt"
	"math/big"
	"strings"
)

// A loop is the control of one loop of a kernel.
type loop struct {
	// head and tail go round the body. In head, %s stands for more steps, each after a comma.
	head, tail string
	// counter is a small number that tells the iteration, and variable is what the loop really steps.
	counter, variable expr
	// trips is the most iterations there can be.
	trips int
	// cursors are pointers that step with the loop.
	cursors []cursor
}

type cursor struct {
	view *view
	name string
}

// newLoop writes what must come before a loop, and returns its control.
func (k *kernel) newLoop() (l *loop) {
	odd := when(!k.plain || k.chance(30), 1)
	pointers := filter(k.views, func(v *view) bool { return v.width == "" })
	k.choose(
		option{14, func() { l = k.upwardLoop() }},
		option{1 + 3*odd, func() { l = k.downwardLoop() }},
		option{2 * odd, func() { l = k.edgeLoop() }},
		option{odd, func() { l = k.wrappingLoop() }},
		option{when(len(pointers) > 0, 1), func() { l = k.pointerLoop(pick(k.generator, pointers...)) }},
	)
	var steps string
	for len(pointers) > 0 && strings.Contains(l.head, "%s") && k.chance(15) {
		v, step := pick(k.generator, pointers...), pick(k.generator, 1, 1, 1, 2, 3, -1)
		start := k.IntN(3) + max(0, -step*l.trips)
		c := k.newCursor(v, number(start), spanOf(0, start+max(0, step*l.trips)+1))
		l.cursors = append(l.cursors, c)
		steps += fmt.Sprintf(", %s += %d", c.name, step)
	}
	l.head = strings.Replace(l.head, "%s", steps, 1)
	return l
}

func (k *kernel) newCursor(v *view, start expr, reach span) cursor {
	c := cursor{v, k.fresh("c")}
	v.columns = v.columns.union(reach)
	k.local("%v *%s;", v.elem, c.name)
	k.line("%s = (%v *)%s + %v;", c.name, v.elem, v.name, start)
	return c
}

// extent returns a size: a parameter or a constant.
func (k *kernel) extent() expr {
	if k.chance(k.constantChance) {
		return number(k.tripCount(k.longest))
	}
	return pick(k.generator, k.extents...)
}

// tripCount returns a number up to most, often next to a multiple of a vector's length.
func (g *generator) tripCount(most int) int {
	return min(most, pick(g, g.IntN(5), g.between(2, 9), 1<<g.between(2, 7)+g.between(-1, 1), g.between(most/2, most)))
}

// bounds returns the ends of a loop, which may depend on an outer one, and may be the wrong way round.
func (k *kernel) bounds() (lo, hi expr) {
	lo, hi = number(pick(k.generator, 0, 0, 0, 0, 1, 1, 2, k.between(-3, 5))), k.extent()
	k.choose(
		option{12, func() {}},
		option{3, func() { hi = k.exact("-", hi, number(k.between(1, 2))) }},
		option{1, func() { lo = k.exact("/", k.extent(), number(k.between(2, 4))) }},
		option{when(len(k.loops) > 0, 2), func() { lo = k.near(k.counter(0)) }},
		option{when(len(k.loops) > 0, 2), func() { hi = k.near(k.counter(0)) }},
	)
	return lo, hi
}

// newCounter declares a variable of a type that holds all of s. If that is signed and s has negative
// values, the bounds are converted so that they compare as signed.
func (k *kernel) newCounter(s span, bounds ...*expr) (string, scalar) {
	t := pick(k.generator, i32, i32, i32, i32, i64, u32, u64, pick(k.generator, i8, u8, i16, u16))
	if !s.within(t.span()) {
		t = i32
	}
	for _, bound := range bounds {
		if !s.nonNegative() && !bound.typ.promoted().signed {
			*bound = k.cast(t, *bound)
		}
	}
	name := k.fresh("j")
	k.local("%v %s = 0;", t, name)
	return name, t
}

func (k *kernel) step() int {
	if k.plain && k.chance(90) {
		return 1
	}
	return pick(k.generator, 1, 1, 1, 2, 3, 4, 7)
}

func countedLoop(head, name string, t scalar, first, last int) *loop {
	counter := expr{name, t, spanOf(first, max(first, last))}
	return &loop{head: head, counter: counter, variable: counter, trips: max(1, last-first+1)}
}

func (k *kernel) upwardLoop() *loop {
	lo, hi := k.bounds()
	step := k.step()
	name, t := k.newCounter(lo.span.union(hi.span).apply("+", spanOf(0, step)), &lo, &hi)
	first, latestStart := lo.span.ints()
	earliestEnd, end := hi.span.ints()
	test, last := "<", end-1
	switch {
	case k.chance(8):
		k.line("%s = %v;", name, lo)
		l := countedLoop("do", name, t, first, max(latestStart, last))
		l.tail = fmt.Sprintf(" while ((%s += %d) < %v);", name, step, hi)
		return l
	case k.chance(15):
		test, last = "<=", end
	case step == 1 && latestStart <= earliestEnd && k.chance(20):
		test = "!="
	}
	return countedLoop(fmt.Sprintf("for (%s = %v; %[1]s %[3]s %v; %[1]s += %[5]d%%s)", name, lo, test, hi, step), name, t, first, last)
}

func (k *kernel) downwardLoop() *loop {
	lo, hi := k.bounds()
	first, _ := lo.span.ints()
	_, last := hi.span.ints()
	if lo.span.union(hi.span).nonNegative() && k.chance(40) {
		name, t := k.newCounter(lo.span.union(hi.span))
		return countedLoop(fmt.Sprintf("for (%s = %v; %[1]s-- > %[3]v;)", name, hi, lo), name, t, first, last-1)
	}
	step, test := k.step(), pick(k.generator, ">", ">=")
	name, t := k.newCounter(lo.span.union(hi.span).apply("-", spanOf(0, step)), &lo, &hi)
	return countedLoop(fmt.Sprintf("for (%s = %v; %[1]s %[3]s %v; %[1]s -= %[5]d%%s)", name, hi, test, lo, step), name, t, first, last)
}

// length returns a trip count that is not negative, and its greatest value.
func (k *kernel) length() (expr, int) {
	n := k.extent()
	_, most := n.span.ints()
	if !n.span.nonNegative() {
		n = newExpr(n.typ, spanOf(0, most), "(%v < 0 ? 0 : %[1]v)", n)
	}
	return n, most
}

// edgeLoop counts up to the end of its type, from the start of it, or across the end of a narrower one.
func (k *kernel) edgeLoop() *loop {
	n, most := k.length()
	t := pick(k.generator, i32, i32, u32, i64, u64)
	base := pick(k.generator, t.span().lo, new(big.Int).Sub(t.span().hi, big.NewInt(int64(most))))
	if across := pick(k.generator, 1<<31, 1<<32, 1<<15) - k.between(1, 9); spanOf(across, across+most).within(t.span()) && k.chance(40) {
		base = big.NewInt(int64(across))
	}
	name, start := k.fresh("j"), literal(t, base)
	k.local("%v %s = 0;", t, name)
	return &loop{
		head:     fmt.Sprintf("for (%s = %v; %[1]s < %[2]v + (%v)%v; %[1]s++%%s)", name, start, t, n),
		counter:  newExpr(t, spanOf(0, most), "(%s - %v)", name, start),
		variable: expr{name, t, start.span.apply("+", spanOf(0, most))},
		trips:    most + 1,
	}
}

// wrappingLoop has a variable that goes past the end of its type on the way.
func (k *kernel) wrappingLoop() *loop {
	n, most := k.length()
	t := pick(k.generator, u8, i8, u16, i16, u32, u64)
	name, start := k.fresh("j"), literal(t, new(big.Int).Sub(t.span().hi, big.NewInt(int64(k.IntN(20)))))
	k.local("%v %s = 0;", t, name)
	return &loop{
		head:     fmt.Sprintf("for (%s = %v; %[1]s != (%[3]v)(%[2]v + %[4]v); %[1]s++%%s)", name, start, t, n),
		counter:  newExpr(t.unsigned(), spanOf(0, most), "(%v)(%s - %v)", t.unsigned(), name, start),
		variable: newPlace(name, t).expr,
		trips:    most + 1,
	}
}

func (k *kernel) pointerLoop(v *view) *loop {
	n, most := k.length()
	c := k.newCursor(v, number(0), spanOf(0, most+1))
	counter := newExpr(i64, spanOf(0, most), "(%s - %s)", c.name, v.name)
	return &loop{
		head:    fmt.Sprintf("for (; %s %s %s + %v; %[1]s++%%s)", c.name, pick(k.generator, "<", "!="), v.name, n),
		counter: counter, variable: counter, trips: most + 1, cursors: []cursor{c},
	}
}
