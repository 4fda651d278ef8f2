package abi

import (
	"fmt"
	"slices"
	"strings"
)

// The conventions hardly speak of GNU C's records. This file makes those, and keeps them small,
// since it is near the size of two registers that a detail decides how one is passed.

// hasOddRecords reports whether the signature with a number takes its aggregates from this file.
func hasOddRecords(number int) bool { return number%3 == 0 }

func (g *generator) smallScalar() ctype {
	switch {
	case g.wantsVector():
		return g.vector(g.vectorSize())
	case g.chance(10):
		return pick(g, unusualTypes())
	case g.chance(g.floatShare):
		return floatingTypes()[g.IntN(4)/3]
	}
	return integerTypes()[g.IntN(1+g.IntN(8))]
}

// oddRecord defines a struct or a union. Only one that is not nested may end in a flexible array.
func (g *generator) oddRecord(depth int, nested bool) ctype {
	keyword := "struct"
	if g.chance(20) {
		keyword = "union"
	}
	var t ctype
	var members strings.Builder
	for i := range 1 + g.IntN(3) {
		declaration, leaves := g.oddMember(fmt.Sprint("m", i), depth)
		fmt.Fprintf(&members, " %s;", declaration)
		t.leaves = g.withMember(keyword, t.leaves, leaves)
	}
	if keyword == "struct" && !nested && len(t.leaves) > 0 && g.feature("flexible array", 10) {
		fmt.Fprintf(&members, " %s rest[];", g.smallScalar().name)
	}
	var attributes, before, after string
	switch {
	case g.chance(35):
		attributes = " __attribute__((packed))"
	case g.feature("pragma pack", 8):
		before, after = fmt.Sprintf("#pragma pack(%d)\n", 1<<g.IntN(4)), "#pragma pack()\n"
	}
	if g.chance(6) {
		attributes += fmt.Sprintf(" __attribute__((aligned(%d)))", 2<<g.IntN(4))
	}
	t.name = fmt.Sprintf("%s t%d_%d", keyword, g.id, len(g.definitions))
	g.definitions = append(g.definitions, fmt.Sprintf("%s%s {%s }%s;\n%s", before, t.name, &members, attributes, after))
	return t
}

func (g *generator) oddMember(name string, depth int) (declaration string, leaves []leaf) {
	if g.chance(18) {
		return g.oddBitField(name)
	}
	t := g.smallScalar()
	switch {
	case depth > 0 && g.chance(30):
		t = g.oddRecord(depth-1, true)
	case g.feature("empty member", 4):
		t = ctype{name: "struct {}"}
	}
	var lengths []int
	if g.feature("array of no elements", 15) {
		lengths = append(lengths, 0)
	}
	if g.chance(25) {
		lengths = append(lengths, 1+g.IntN(3))
	}
	if len(lengths) > 0 && g.feature("array of arrays", 20) {
		lengths = slices.Insert(lengths, 0, 1+g.IntN(2))
	}
	declaration, leaves = arrayOf(t, name, lengths...)
	switch {
	case g.feature("packed member", 6):
		declaration += " __attribute__((packed))"
	case g.chance(4):
		declaration += fmt.Sprintf(" __attribute__((aligned(%d)))", 2<<g.IntN(4))
	}
	return declaration, leaves
}

func (g *generator) oddBitField(name string) (declaration string, leaves []leaf) {
	t := pick(g, integerTypes()[:8])
	if g.feature("wide bit-field", 20) {
		t = scalarType("unsigned __int128", unsignedInteger, 128)
	}
	l := t.leaves[0]
	if l.path = "." + name; g.chance(40) {
		l.bits = min(l.bits, 8<<g.IntN(5))
	} else {
		l.bits = 1 + g.IntN(l.bits)
	}
	if g.chance(25) {
		return fmt.Sprintf("%s : %d", t.name, l.bits*g.IntN(2)), nil
	}
	return fmt.Sprintf("%s %s : %d", t.name, name, l.bits), []leaf{l}
}
