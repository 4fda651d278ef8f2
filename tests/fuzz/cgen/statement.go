package cgen

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// weights say how often a scene has each kind of statement. An assignment has the weight 10.
type weights struct {
	branches, loops, switches, jumps, swaps, calls, copies, pointers int
	// depth is that of the expressions.
	depth int
}

// maxRepeats bounds how often a statement runs in one call, and maxCost the statements of one call.
const (
	maxRepeats = 150
	maxCost    = 4000
)

// deepest is the nesting at which a statement is sure to be a simple one.
const deepest = 4

func (f *function) statements(count int) {
	for range count {
		f.statement()
	}
}

// few writes the inside of a compound statement.
func (f *function) few() {
	f.nesting++
	f.statements(f.between(1, 4-min(f.nesting, 2)))
	f.nesting--
}

func (f *function) statement() {
	w, compound := f.world.weights, f.nesting < 2 || f.nesting < deepest && f.chance(30)
	f.cost += f.repeats
	f.maybeLabel()
	callees := f.affordableCallees()
	var special []option
	if f.world.special != nil {
		special = f.world.special(f)
	}
	f.choose(append(special,
		option{10, func() { f.assign(f.destination(), f.between(1, w.depth)) }},
		option{1, func() { f.observe(f.operand(f.chance(30))) }},
		option{1, f.specialAssignment},
		option{when(compound, w.branches), f.ifStatement},
		option{when(compound && f.repeats*4 <= maxRepeats, w.loops), func() { f.loop(f.few) }},
		option{when(compound, w.switches), f.switchStatement},
		option{when(f.inLoop, 1), func() { f.line("if %v %s;", f.condition(1), pick(f.generator, "break", "continue")) }},
		option{when(f.labels != nil, w.jumps), f.jump},
		option{w.swaps, f.swap},
		option{when(len(callees) > 0, w.calls), func() { f.callStatement(pick(f.generator, callees...)) }},
		option{when(len(f.objects) > 0, w.copies), f.copyRecord},
		option{when(len(f.tables) > 0, 1), f.moveBytes},
		option{when(len(f.pointers) > 0, w.pointers), func() {
			p := pick(f.generator, f.pointers...)
			f.line("%s = %s;", p.name, f.valueOf(p))
		}},
	)...)
}

// affordableCallees returns the functions that the next statement may call.
func (f *function) affordableCallees() []*signature {
	return filter(f.world.callees, func(s *signature) bool { return s.cost*f.repeats < maxCost && (f.protected || !s.throws) })
}

// burst writes a few plain stores and loads of the given places, so that they meet without much in between.
func (f *function) burst(places ...place) {
	for range f.between(2, 5) {
		p := pick(f.generator, places...)
		f.choose(
			option{3, func() { f.store(p, f.of(p.typ, f.IntN(2))) }},
			option{1, func() { f.store(p, f.initial(p)) }},
			option{2, func() { f.update(p, "+", pick(f.generator, places...).expr) }},
			option{3, func() { f.observe(p.expr) }},
		)
	}
}

// specialAssignment writes an increment, or arithmetic that tells whether it overflowed.
func (f *function) specialAssignment() {
	p := f.destination()
	switch {
	case p.bounded || p.text != p.target || p.typ.real || p.typ == boolean || p.typ.bits > 64:
		f.assign(p, 1)
	case f.chance(50) && (!p.typ.signed || p.span.apply("+", spanOf(-1, 1)).within(p.typ.promoted().span())):
		f.line("mix(%s);", fmt.Sprintf(pick(f.generator, "%s++", "%s--", "++%s", "--%s"), p.target))
	default:
		result := f.fresh("o")
		f.local("%v %s;", p.typ, result)
		a, b := f.cast(pick(f.generator, i32, u32, i64, u64, i8), f.integer(1)), f.cast(p.typ, f.integer(0))
		f.line("mix(__builtin_%s_overflow(%v, %v, &%s));", pick(f.generator, "add", "sub", "mul"), a, b, result)
		f.line("%s = %s;", p.target, result)
	}
}

// likely returns a condition that is true more often than not, though no compiler can tell.
func (f *function) likely() expr {
	test := f.condition(f.IntN(2))
	return pick(f.generator, test, test, truth("(%v || !zero)", test), truth("(zero == 0)"))
}

func (f *function) ifStatement() {
	test := f.condition(f.IntN(3))
	switch {
	case f.chance(10):
		test = truth("(__builtin_expect(%v, %d))", test, f.IntN(2))
	case f.chance(10):
		f.line("if (%v && zero) %s();", test, pick(f.generator, "abort", "__builtin_trap", "__builtin_unreachable"))
	}
	f.block("if "+test.text, f.few, "")
	if f.chance(40) {
		f.block("else", f.few, "")
	}
	if f.chance(20) { // the same test again, which may or may not have the same answer
		f.block("if "+test.text, f.few, "")
	}
}

// loop writes a counted loop. Each jump into it can take the counter one step further past its end.
func (f *function) loop(inside func()) {
	trips := f.between(2, max(2, min(12, maxRepeats/f.repeats)))
	counter := expr{f.fresh("j"), pick(f.generator, i32, i32, i32, u32, i64, u8, i16), spanOf(0, trips+fuel)}
	f.local("%v %v = 0;", counter.typ, counter)
	end := number(trips)
	if f.chance(60) {
		end = pick(f.generator, opaque(end), f.squeeze(f.integer(0), spanOf(0, trips)))
	}
	head, tail := fmt.Sprintf("for (%v = 0; %[1]v < %v; %[1]v++)", counter, end), ""
	if f.chance(25) {
		f.line("%v = 0;", counter)
		head, tail = "do", fmt.Sprintf(" while (++%v < %v);", counter, end)
	}
	f.counters = append(f.counters, counter)
	f.repeated(trips, func() { f.block(head, inside, tail) })
	f.counters = f.counters[:len(f.counters)-1]
}

func (f *function) repeated(times int, write func()) {
	repeats, inLoop := f.repeats, f.inLoop
	f.repeats, f.inLoop = repeats*times, true
	write()
	f.repeats, f.inLoop = repeats, inLoop
}

// switchStatement has dense or sparse cases, anywhere in the selector's type. So that they are taken,
// the selector is mostly a small number that is scaled and moved as the cases are.
func (f *function) switchStatement() {
	t, count := pick(f.generator, i32, i32, u32, i64, u64, u8, i16), f.between(2, 9)
	scale, base := pick(f.generator, 1, 1, 1, 2, 3, 11), f.value(t.span())
	if t.bits >= 32 && f.chance(20) {
		scale = 100003
	}
	if top := new(big.Int).Sub(t.span().hi, big.NewInt(int64(16*scale))); base.Cmp(top) > 0 {
		base = top
	}
	selector := f.integer(1)
	if f.chance(85) {
		selector = f.binary("+", f.binary("*", f.cast(t.promoted(), f.binary("&", selector, number(15))), number(scale)), literal(t, base))
	}
	cases := f.Perm(16)[:count]
	if f.chance(50) {
		cases = f.Perm(count + 2)[:count]
	}
	var targets []place // of a switch that only chooses constants
	for range pick(f.generator, 0, 0, 0, 0, 1, 2) {
		targets = append(targets, f.destination())
	}
	defaultAt := f.IntN(count + 2)
	f.block(fmt.Sprintf("switch (%v)", f.cast(t, selector)), func() {
		for i, n := range cases {
			if i == defaultAt {
				f.line("default:")
			}
			first := new(big.Int).Add(base, big.NewInt(int64(n*scale)))
			if scale > 1 && f.chance(15) {
				f.line("case %v ... %v:", literal(t, first), literal(t, new(big.Int).Add(first, big.NewInt(int64(scale-1)))))
			} else {
				f.line("case %v:", literal(t, first))
			}
			f.switchArm(targets, i == count-1)
		}
	}, "")
}

func (f *function) switchArm(targets []place, last bool) {
	if !last && f.chance(25) {
		return
	}
	f.indent++
	f.nesting += 2
	for _, target := range targets {
		f.store(target, f.initial(target))
	}
	if targets == nil {
		f.statement()
	}
	if f.chance(75) {
		f.line("break;")
	}
	f.nesting -= 2
	f.indent--
}

// swap moves values round a cycle or along a chain of variables, which leaves parallel moves on the edges.
func (f *function) swap() {
	first := pick(f.generator, f.places[f.ownPlaces:]...)
	ring := filter(f.places[f.ownPlaces:], func(p place) bool { return p.typ == first.typ })
	f.Shuffle(len(ring), func(i, j int) { ring[i], ring[j] = ring[j], ring[i] })
	ring = ring[:min(len(ring), pick(f.generator, 2, 2, 3, 4, 7, 20))]
	saved := ring[0].expr
	saved.text = f.fresh("o")
	f.local("%v %v;", saved.typ, saved)
	f.line("%v = %v;", saved, ring[0].expr)
	for i, next := range ring[1:] {
		f.store(ring[i], next.expr)
	}
	if f.chance(30) {
		saved = f.binary("+", saved, f.operand(saved.typ.real))
	}
	f.store(ring[len(ring)-1], saved)
}

func (f *function) copyRecord() {
	r := pick(f.generator, f.objects...).typ
	to := f.objectOf(r)
	if from := f.objectOf(r); to.addressable && from.addressable && f.chance(15) {
		f.line("memmove(&%s, &%s, sizeof(%v));", to.text, from.text, r)
		return
	}
	f.line("%s = %s;", to.text, f.valueOf(parameter{typ: r}))
}

// moveBytes works on part of a table with the functions that compilers expand inline.
func (f *function) moveBytes() {
	t := pick(f.generator, f.tables...)
	s, ok := t.elem.(scalar)
	if !ok || s.real || s == boolean {
		f.line("memmove(%s + 1, %[1]s, %d * sizeof *%[1]s);", t.name, f.IntN(t.length))
		return
	}
	size := t.length * s.bits / 8
	count := f.between(1, size)
	to, from := f.IntN(size-count+1), f.IntN(size-count+1)
	switch {
	case f.chance(30):
		f.line("memset((u8 *)%s + %d, %v, %d);", t.name, to, f.orConstant(func() expr { return f.integer(0) }), count)
	case to+count <= from || from+count <= to:
		f.line("memcpy((u8 *)%s + %d, (u8 *)%[1]s + %[3]d, %d);", t.name, to, from, count)
	default:
		f.line("memmove((u8 *)%s + %d, (u8 *)%[1]s + %[3]d, %d);", t.name, to, from, count)
	}
}

// call returns the text of a call, directly or through a pointer.
func (f *function) call(s *signature, first ...string) string {
	arguments := slices.Clone(first)
	for _, p := range s.parameters[len(first):] {
		arguments = append(arguments, f.valueOf(p))
	}
	if s.loan != nil {
		arguments = append(arguments, f.lend(s.loan)...)
	}
	if s.optional != nil {
		arguments = append(arguments, f.optionalArguments(s.optional)...)
	}
	name := s.name
	if f.chance(10+when(s.throws, 25)) && !strings.Contains(s.linkage, "always") {
		name = f.fresh("fp")
		f.local("__typeof__(%s) *%s%s = %[1]s;", s.name, pick(f.generator, "", "volatile "), name)
	}
	f.cost += s.cost * f.repeats
	return fmt.Sprintf("%s(%s)", name, strings.Join(arguments, ", "))
}

// callStatement stores the result where the callee cannot move the destination: not in a table.
func (f *function) callStatement(s *signature) {
	switch t := s.result.typ.(type) {
	case nil:
		f.line("%s;", f.call(s))
	case *record:
		found := filter(f.objects, func(o object) bool { return o.typ == t })
		if len(found) == 0 {
			found = append(found, object{text: f.newLocal(t).name})
		}
		f.line("%s = %s;", pick(f.generator, found...).text, f.call(s))
	default:
		result := f.keep(s, f.call(s))
		f.update(f.destination(), "+", result)
	}
}

// keep puts the scalar result of a call in a variable of its own.
func (f *function) keep(s *signature, call string) expr {
	result := s.result.place.expr
	result.text = f.fresh("o")
	f.local("%v %v;", result.typ, result)
	f.line("%v = %s;", result, call)
	return result
}
