package cgen

import (
	"fmt"
	"strings"
)

// A bank is some variables of one type, whose addresses are taken only where a pointer is chosen.
type bank struct {
	elem   scalar
	places []place
}

// fixedAddress is free in a process on both targets, with or without gcc's sanitizers.
const fixedAddress = "0x70000000"

// newBank declares members of a static struct, elements of a static array, or separate statics.
func (g *generator) newBank(elem scalar) *bank {
	b, name, count := &bank{elem: elem}, g.fresh("bank"), g.between(4, 6)
	format := pick(g, "%s.m%d", "%s.m%d", "%s[%d]", "%s_%d")
	var members []string
	for i := range count {
		p := newPlace(fmt.Sprintf(format, name, i), elem)
		p.addressable = false
		b.places, members = append(b.places, p), append(members, strings.TrimPrefix(p.target, name+"."))
	}
	switch linkage := pick(g, "static ", "static ", "static ", ""); format {
	case "%s.m%d":
		g.declare("%sstruct { %v %s; } %s;", linkage, elem, strings.Join(members, ", "), name)
	case "%s[%d]":
		g.declare("%s%v %s[%d];", linkage, elem, name, count)
	default:
		g.declare("%s%v %s;", linkage, elem, strings.Join(members, ", "))
	}
	return b
}

// A carrier hides a pointer to t on its way: it writes statements, and returns the same pointer.
type carrier func(f *function, t scalar, address string) string

// word declares somewhere for an integer of the given type to stay, and stores it there.
func (f *function) word(t scalar, value string) string {
	name := f.fresh("word")
	f.choose(
		option{2, func() { f.local("%s%v %s;", pick(f.generator, "", "", "volatile "), t, name) }},
		option{2, func() { f.declare("%s%v %s;", pick(f.generator, "static ", "static volatile ", ""), t, name) }},
		option{1, func() {
			f.local("%v %s;", t, name)
			value = "same_word(" + value + ")"
		}},
	)
	f.line("%s = %s;", name, value)
	return name
}

// encode turns a pointer into integers, and returns the integer that is its address again.
// An address has at most 48 bits.
func (f *function) encode(t scalar, address string) (bits string) {
	plain := "(u64)" + address
	f.choose(
		option{1, func() { bits = f.word(u64, plain) }},
		option{when(t.bits >= 16, 2), func() { bits = "(" + f.word(u64, plain+" | 1") + pick(f.generator, " & ~1ul)", " - 1)", " ^ 1)") }},
		option{2, func() {
			shift := f.between(1, 15)
			word := f.word(pick(f.generator, u64, i64, i64), fmt.Sprintf("%s << %d | %d", plain, shift, f.IntN(1<<shift)))
			bits = fmt.Sprintf("(%s >> %d)", word, shift)
		}},
		option{1, func() {
			scale := pick(f.generator, 2, 3, 8)
			bits = fmt.Sprintf("(%s / %d)", f.word(pick(f.generator, u64, i64), fmt.Sprintf("%s * %d + 1", plain, scale)), scale)
		}},
		option{2, func() {
			key := f.constant(u64)
			bits = fmt.Sprintf("(%s ^ %v)", f.word(u64, fmt.Sprintf("%s ^ %v", plain, pick(f.generator, key, opaque(key)))), key)
		}},
		option{2, func() {
			f.keepGCCPlain() // it takes the sum to point into the base's object
			base := "(u64)" + f.addressOf(t, true)
			bits = fmt.Sprintf("(%s + %s)", base, f.word(u64, plain+" - "+base))
		}},
		option{1, func() { bits = fmt.Sprintf("((u64)%s << 32 | %s)", f.word(u32, plain+" >> 32"), f.word(u32, plain)) }},
	)
	return bits
}

func throughInteger(f *function, t scalar, address string) string {
	return fmt.Sprintf("(%v *)%s", t, f.encode(t, address))
}

func throughUnion(f *function, t scalar, address string) string {
	name := f.fresh("pun")
	f.local("%sunion { u64 bits; %v *to; void *any; } %s;", pick(f.generator, "", "", "", "static "), t, name)
	if f.chance(70) {
		f.line("%s.bits = %s;", name, f.encode(t, address))
		return name + ".to"
	}
	f.line("%s.to = %s;", name, address)
	return fmt.Sprintf("(%v *)%s.%s", t, name, pick(f.generator, "bits", "any"))
}

func throughBytes(f *function, t scalar, address string) string {
	from, bytes, to := f.fresh("from"), f.fresh("bytes"), f.fresh("to")
	f.local("%v *%s, *%s;", t, from, to)
	f.local("%su8 %s[12];", pick(f.generator, "", "static "), bytes)
	f.line("%s = %s;", from, address)
	stage := fmt.Sprintf("(%s + %d)", bytes, pick(f.generator, 0, 0, 1, 4))
	for _, ends := range [][2]string{{stage, "((u8 *)&" + from + ")"}, {"((u8 *)&" + to + ")", stage}} {
		if f.chance(70) {
			f.line("memcpy(%s, %s, %s);", ends[0], ends[1], pick(f.generator, "8", "8", "8 + zero"))
		} else {
			f.line("for (int k = 0; k < 8; k++) %s[k] = %s[k];", ends[0], ends[1])
		}
	}
	return to
}

// A choice is the places that one pointer may reach, gathered while its arms are written.
type choice struct {
	*function
	bank *bank
	// others are more places of the bank's type, and plain keeps to the bare addresses of the bank.
	others  []place
	plain   bool
	reached []place
}

// target returns a pointer, perhaps after statements that carry it.
func (c *choice) target() (address string) {
	t := c.bank.elem
	reach := func(p place) { c.reached, address = append(c.reached, p), "&"+p.target }
	c.choose(
		option{4, func() { reach(pick(c.generator, c.bank.places...)) }},
		option{when(!c.plain && len(c.others) > 0, 3), func() { reach(pick(c.generator, c.others...)) }},
		option{when(!c.plain, 1), func() { address = c.addressOf(t, false) }},
	)
	for percent := 65; !c.plain && c.chance(percent); percent = 25 {
		address = pick[carrier](c.generator, throughInteger, throughUnion, throughUnion, throughBytes)(c.function, t, address)
	}
	return address
}

// fallback returns the address of a local that nothing reads by name, or another target.
func (c *choice) fallback() string {
	if c.plain || c.chance(40) {
		return c.target()
	}
	name := c.fresh("spare")
	c.local("%v %s = 0;", c.bank.elem, name)
	return "&" + name
}

// switchOver writes a switch that is sure to run one arm. If its cases cover the selector, the default does not go on.
func (f *function) switchOver(count int, arm func()) {
	last := pick(f.generator, 3, 7, count-1, count-1)
	selector := f.binary("%", f.cast(u32, f.integer(1)), number(last+1))
	f.block(fmt.Sprintf("switch (%v + zero)", selector), func() {
		for n := range count {
			f.block(fmt.Sprintf("case %d:", n), arm, " break;")
		}
		if last >= count {
			f.block("default:", arm, "")
		} else {
			f.line("default: %s();", pick(f.generator, "abort", "abort", "__builtin_unreachable"))
		}
	}, "")
}

// choosePointer aims a pointer by a switch, an if or ?:, and then uses it beside the places that it may reach.
func (f *function) choosePointer(b *bank, others []place) {
	c, name := &choice{function: f, bank: b, others: others, plain: f.chance(40)}, f.fresh("q")
	f.local("%v *%s;", b.elem, name)
	aim := func() { f.line("%s = %s;", name, c.target()) }
	f.choose(
		option{1 + when(c.plain, 8), func() { f.switchOver(f.between(3, 6), aim) }},
		option{2, func() {
			yes, no := c.target(), c.fallback()
			f.line("%s = %v ? %s : %s;", name, f.likely(), yes, no)
		}},
		option{2, func() {
			f.line("%s = %s;", name, c.fallback())
			f.block("if "+f.likely().text, aim, "")
		}},
	)
	through := newPlace("(*"+name+")", b.elem)
	for _, p := range c.reached {
		if f.chance(50) {
			f.store(p, f.of(p.typ, 0))
		}
	}
	f.store(through, f.of(b.elem, 1))
	if f.chance(50) {
		f.burst(append(c.reached, through, through)...)
	}
	for _, p := range c.reached {
		f.observe(p.expr)
	}
}

// pointerScene has pointers that are chosen among statics, locals, allocated memory and a fixed
// address, and that travel in unions, integers and bytes.
func (g *generator) pointerScene() string {
	w := g.newWorld(weights{branches: 2, loops: 2, calls: 1, pointers: pick(g, 0, 2), depth: 1}, 0)
	w.helper(g.between(0, 2))
	f := w.newFunction(w.newSignature(g.between(1, 3)))
	f.hasHeap = true
	elem := g.plainType()
	f.addLocals(g.between(1, 3))
	var others []place
	if g.chance(50) {
		others = f.addLastingTable(elem, 2).elements()
	}
	if g.chance(35) {
		f.line("map_pages((void *)%s);", fixedAddress)
		others = append(others, table{fmt.Sprintf("((%v *)%s)", elem, fixedAddress), elem, 2}.elements()...)
	}
	b := g.newBank(elem)
	choose := func() {
		if g.chance(50) { // no address of a new bank has escaped yet
			b = g.newBank(elem)
		}
		f.choosePointer(b, others)
	}
	f.loop(func() {
		f.nesting++
		for range g.between(1, 3) {
			f.statements(g.IntN(2))
			choose()
		}
		f.nesting--
	})
	if g.chance(50) {
		choose()
	}
	f.observeAll(100)
	f.end()
	return w.entry(1)
}
