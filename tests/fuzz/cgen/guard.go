package cgen

import (
	"fmt"
	"math/big"
)

// hazards are parameters of a kernel that, in every other call, have values with which much would be
// undefined: the end of a signed type, a divisor of 0, a shift by too much, a null pointer, or memory
// that is write-protected. Under a guard that is false in those calls, a parameter has its narrow span,
// so that expressions use it bare. Elsewhere it has its type's.
type hazards struct {
	values []*hazard
	// gate names an array of flags that are all 0 in the bad calls, and live a parameter that is 0 then.
	gate, live string
	// isBad is true in the bad calls.
	isBad string
	// locked is an array that is write-protected in the bad calls, or nil.
	locked *view
	// optional is what a pointer that is null in the bad calls points to, and shut is set where it may be null.
	optional expr
	shut     bool
}

type hazard struct {
	expr
	safe span
	// bad is its value in the bad calls.
	bad *big.Int
}

// lockedLength is the part of the locked array that is used. All of it is 64 KB, the largest size of a page.
const lockedLength = 160

// operands returns the hazards that may be read here.
func (h *hazards) operands(real bool) (list []expr) {
	if h == nil {
		return nil
	}
	for _, v := range h.values {
		list = append(list, v.expr, v.expr)
	}
	if !h.shut {
		list = append(list, h.optional)
	}
	return filter(list, func(e expr) bool { return e.typ.real == real })
}

// guardScene has loops with operations that would be undefined if they ran, but that do not.
func (g *generator) guardScene() string {
	depth := pick(g, 1, 1, 1, 2)
	k := g.newKernel(depth)
	k.operators = append(k.operators, "/", "%", "<<", "*")
	h := &hazards{gate: g.fresh("gate"), live: g.fresh("live"), isBad: pick(g, "t % 2 == 0", "t % 2 == 0", "t % 2"), shut: true}
	k.hazards = h
	for range g.between(1, 2) {
		k.addHazard()
	}
	k.addGates()
	if g.chance(30) {
		k.addLocked()
	}
	k.nest(depth)
	return k.finishScene()
}

func (k *kernel) addHazard() {
	t := pick(k.generator, i32, i32, i32, i64)
	lo, hi := t.span().lo, t.span().hi
	v := &hazard{expr: newPlace(k.fresh("x"), t).expr}
	var bad []*big.Int
	k.choose(
		option{4, func() { v.safe, bad = spanOf(-1000, 1000), []*big.Int{lo, lo, hi} }},
		option{1, func() { v.safe, bad = spanOf(1, 100), []*big.Int{big.NewInt(0), lo} }},
		option{1, func() { v.safe, bad = spanOf(0, 15), []*big.Int{big.NewInt(-1), big.NewInt(32), big.NewInt(64), hi} }},
	)
	v.bad = pick(k.generator, bad...)
	argument := fmt.Sprintf("%s ? %v : %v", k.hazards.isBad, opaque(literal(t, v.bad)), literal(t, k.value(v.safe)))
	k.hazards.values = append(k.hazards.values, v)
	k.extras = append(k.extras, func(*trials, *body) supply {
		return supply{parameters: []string{fmt.Sprint(t, " ", v.text)}, arguments: []string{argument}}
	})
}

func (k *kernel) addGates() {
	h, name, t := k.hazards, k.fresh("optional"), k.plainType()
	h.optional = newPlace("(*"+name+")", t).expr
	k.declare("static u8 %s[256];", h.gate)
	k.extras = append(k.extras, func(_ *trials, caller *body) supply {
		caller.local("%v %s = %v;", t, name, k.initial(place{expr: h.optional}))
		return supply{
			parameters: []string{"int " + h.live, fmt.Sprintf("const %v *%s", t, name)},
			arguments:  []string{fmt.Sprintf("%s ? zero : 1", h.isBad), fmt.Sprintf("%s ? 0 : &%s", h.isBad, name)},
			before:     []string{fmt.Sprintf("fill_u8(%s, 256, t, 0, %s ? 1 + zero : 2);", h.gate, h.isBad)},
		}
	})
}

// addLocked adds a global array or a mapping. Its elements are below 100 in the bad calls.
func (k *kernel) addLocked() {
	h, t := k.hazards, k.plainType()
	v := &view{name: k.fresh("locked"), elem: t, storage: &storage{}, pointer: k.chance(30)}
	h.locked = v
	if !v.pointer {
		k.declare("%s_Alignas(65536) %v %s[%d];", pick(k.generator, "static ", ""), t, v.name, 65536*8/t.bits)
	}
	k.extras = append(k.extras, func(_ *trials, caller *body) (s supply) {
		if v.pointer {
			caller.local("%v *%s = map_pages(0);", t, v.name)
			s.parameters, s.arguments = []string{fmt.Sprintf("%v *%s%s", t, pick(k.generator, "", "restrict "), v.name)}, []string{v.name}
			s.last = []string{fmt.Sprintf("munmap(%s, 65536);", v.name)}
		}
		s.before = []string{
			fmt.Sprintf("fill_%v(%s, %d, t, 0, %s ? 100 : 127);", t, v.name, lockedLength, h.isBad),
			fmt.Sprintf("if (%s) mprotect(%s, 65536, PROT_READ);", h.isBad, v.name),
		}
		s.after = []string{
			fmt.Sprintf("mprotect(%s, 65536, PROT_READ | PROT_WRITE);", v.name),
			fmt.Sprintf("mix_all_%v(%s, %d);", t, v.name, lockedLength),
		}
		return s
	})
}

// courtHazards adds guarded statements to an innermost loop, and perhaps one that needs no guard.
func (k *kernel) courtHazards() {
	if k.hazards.locked != nil {
		k.lockedStore()
		return
	}
	v := pick(k.generator, k.hazards.values...)
	k.choose(
		option{5, func() { k.guarded(k.gateTest(), true, k.hazards.values, func() { k.useBare(v) }) }},
		option{2, func() {
			test := fmt.Sprintf("(%v >= %v && %[1]v <= %[3]v)", v.expr, v.safe.lo, v.safe.hi)
			k.guarded(test, false, []*hazard{v}, func() { k.useBare(v) })
		}},
		option{2, k.guardedElement},
	)
	if k.chance(85) {
		k.witness(v.expr)
	}
}

// gateTest returns a condition that is false in the bad calls, and that varies or does not.
func (k *kernel) gateTest() string {
	flag := fmt.Sprintf("%s[%v]", k.hazards.gate, k.squeeze(k.nonNegative(k.counter(0)), spanOf(0, 255)))
	return "(" + pick(k.generator, flag, flag, flag, flag, k.hazards.live, k.condition(0).text+" && "+k.hazards.live) + ")"
}

// guarded writes an if under which the given hazards are safe, and all of them if it is a gate.
func (k *kernel) guarded(test string, isGate bool, safe []*hazard, inside func()) {
	k.hazards.shut = !isGate
	for _, v := range safe {
		v.span = v.safe
	}
	k.block("if "+test, inside, "")
	for _, v := range safe {
		v.span = v.typ.span()
	}
	k.hazards.shut = true
	if k.chance(20) {
		k.block("else", k.statement, "")
	}
}

// useBare does with a hazard what only its narrow span allows.
func (k *kernel) useBare(v *hazard) {
	small := number(k.between(1, 9))
	outwards, order := "+", "<" // so that a sum that has wrapped would pass the test
	if v.bad.Sign() < 0 {
		outwards, order = "-", ">"
	}
	risky := k.binary(outwards, v.expr, small)
	risky = pick(k.generator, risky, risky, risky, k.binary("*", v.expr, small), k.negate(v.expr))
	if v.safe.nonNegative() {
		risky = k.binary(pick(k.generator, "<<", "/", "%"), pick(k.generator, small, k.integer(0), k.extent()), v.expr)
	}
	if k.chance(70) {
		name := k.fresh("o")
		k.line("%v %s = %v;", risky.typ, name, risky)
		risky.text = name
	}
	if k.chance(30) {
		k.update(k.destination(), "+", risky)
		k.statement()
		return
	}
	k.block(fmt.Sprintf("if (%v %s %d)", risky, pick(k.generator, order, order, order, "==", "<=", ">="), k.between(-2, 9)), func() { k.store(k.destination(), risky) }, "")
	if k.chance(60) {
		k.block("else", func() { k.observe(k.integer(0)) }, "")
	}
}

// witness uses x in a way that is always defined, but is wrong if the compiler believes what a guarded operation implies.
func (k *kernel) witness(x expr) {
	divisor := k.binary("+", k.binary("&", k.toInteger(pick(k.generator, k.counter(0), k.access(k.views).expr)), number(7)), number(2))
	divided := k.binary(pick(k.generator, "/", "%"), x, k.cast(i32, divisor))
	shifted := k.binary(">>", k.cast(i64, x), k.binary("+", divisor, number(24)))
	k.update(k.destination(), "+", pick(k.generator, divided, divided, divided, divided, shifted, k.compare(x, k.counter(0))))
}

// guardedElement tests an element before it does with it what could be undefined.
func (k *kernel) guardedElement() {
	t := pick(k.generator, i32, i64)
	a, b := k.cast(t, k.integer(0)), k.cast(t, k.integer(0))
	most := literal(t, t.span().hi)
	text := pick(k.generator,
		fmt.Sprintf("(%v > 0 ? %v %s %[1]v : 1)", b, a, pick(k.generator, "/", "%")),
		fmt.Sprintf("(%v != 0 && %[1]v != -1 ? %v / %[1]v : %[2]v)", b, a),
		fmt.Sprintf("((u64)%v < %d ? %v >> %[1]v : 0)", b, t.bits, a),
		fmt.Sprintf("(%v >= 0 && %v <= %v - %[1]v ? %[2]v + %[1]v : %[3]v)", b, a, most),
		fmt.Sprintf("(%v < -%v ? %[2]v : %[1]v < 0 ? -%[1]v : %[1]v)", a, most))
	k.update(k.destination(), pick(k.generator, "+", "-"), newExpr(t, t.span(), "%s", text))
}

// lockedStore writes a store to the locked array that does not happen in the bad calls.
func (k *kernel) lockedStore() {
	v := k.hazards.locked
	index := pick(k.generator, k.counter(0), k.counter(0), k.counter(0), k.subscript(), number(k.IntN(4)))
	p := v.at(fmt.Sprintf("%s[%v]", v.name, k.squeeze(k.nonNegative(index), spanOf(0, lockedLength-1))))
	test := pick(k.generator, k.gateTest(), fmt.Sprintf("(%v > 99)", p.expr))
	k.guarded(test, true, k.hazards.values, func() {
		if k.chance(50) {
			k.store(p, k.constant(p.typ))
		} else {
			k.assign(p, k.IntN(2))
		}
	})
}
