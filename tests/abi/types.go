package abi

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A class groups scalar types whose values are written alike.
type class uint8

const (
	signedInteger class = iota
	unsignedInteger
	boolean
	pointer
	floating
	complexFloating
)

// A ctype is a C type and the scalars in it that carry a value.
type ctype struct {
	name   string
	leaves []leaf
	scalar bool
}

// A leaf is a scalar, reached from a variable by a path such as ".m1[2]".
type leaf struct {
	path  string
	class class
	bits  int // of an integer, or of the significand that a value fills
}

func scalarType(name string, c class, bits int) ctype {
	return ctype{name: name, leaves: []leaf{{class: c, bits: bits}}, scalar: true}
}

func integerTypes() []ctype {
	return []ctype{
		scalarType("signed char", signedInteger, 8), scalarType("unsigned char", unsignedInteger, 8),
		scalarType("short", signedInteger, 16), scalarType("unsigned short", unsignedInteger, 16),
		scalarType("int", signedInteger, 32), scalarType("unsigned", unsignedInteger, 32),
		scalarType("long", signedInteger, 64), scalarType("unsigned long", unsignedInteger, 64),
		scalarType("_Bool", boolean, 1),
	}
}

func floatingTypes() []ctype {
	return []ctype{scalarType("float", floating, 24), scalarType("double", floating, 53), scalarType("long double", floating, 64)}
}

func unusualTypes() []ctype {
	return []ctype{
		scalarType("void *", pointer, 64), scalarType("long double", floating, 64),
		scalarType("__int128", signedInteger, 128), scalarType("unsigned __int128", unsignedInteger, 128),
		scalarType("float _Complex", complexFloating, 24), scalarType("double _Complex", complexFloating, 53),
		scalarType("long double _Complex", complexFloating, 64),
	}
}

// A generator makes the types and values of one signature.
type generator struct {
	*rand.Rand
	id          int
	definitions []string
	floatShare  int // the percentage of ordinary scalars that are floating
	features    map[string]bool
}

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

// feature is like chance, and records that the signature has the feature if it does.
func (g *generator) feature(name string, percent int) bool {
	has := g.chance(percent)
	if has {
		g.features[name] = true
	}
	return has
}

func pick[T any](g *generator, choices []T) T { return choices[g.IntN(len(choices))] }

func (g *generator) scalar() ctype {
	switch {
	case g.wantsVector():
		return g.vector(g.vectorSize())
	case g.chance(14):
		t := pick(g, unusualTypes())
		g.features[t.name] = true
		return t
	case g.chance(g.floatShare):
		return pick(g, floatingTypes()[:2])
	}
	return pick(g, integerTypes())
}

// anyType returns the type of a parameter or a result.
func (g *generator) anyType() ctype {
	const depth = 2
	switch {
	case hasOddRecords(g.id) && g.chance(55):
		return g.oddRecord(depth, false)
	case hasOddRecords(g.id) || g.chance(55):
		return g.scalar()
	case g.wantsVector() && g.feature("aggregate of vectors", 90):
		size := g.vectorSize()
		return g.aggregate(depth, func() ctype { return g.vector(size) })
	case g.feature("homogeneous aggregate", 25):
		element := pick(g, floatingTypes())
		return g.aggregate(depth, func() ctype { return element })
	}
	return g.aggregate(depth, g.scalar)
}

// aggregate defines a struct or a union whose scalars come from element.
func (g *generator) aggregate(depth int, element func() ctype) ctype {
	keyword, count := "struct", 1+g.IntN(1+g.IntN(5))
	if g.feature("union", 15) {
		keyword = "union"
	}
	if g.feature("empty", 4) {
		count = 0
	}
	var t ctype
	var members strings.Builder
	for i := range count {
		declaration, leaves := g.member(fmt.Sprint("m", i), depth, element)
		fmt.Fprintf(&members, " %s;", declaration)
		t.leaves = g.withMember(keyword, t.leaves, leaves)
	}
	var attributes string
	if g.feature("packed", 10) {
		attributes = " __attribute__((packed))"
	}
	if g.feature("over-aligned", 7) {
		attributes += g.alignment()
	}
	t.name = fmt.Sprintf("%s t%d_%d", keyword, g.id, len(g.definitions))
	g.definitions = append(g.definitions, fmt.Sprintf("%s {%s }%s;\n", t.name, &members, attributes))
	return t
}

// withMember returns the leaves of a record once it has another member. One member of a union holds the value.
func (g *generator) withMember(keyword string, leaves, member []leaf) []leaf {
	switch {
	case keyword == "struct":
		return append(leaves, member...)
	case len(member) > 0 && (len(leaves) == 0 || g.chance(50)):
		return member
	}
	return leaves
}

func (g *generator) alignment() string {
	return fmt.Sprintf(" __attribute__((aligned(%d)))", pick(g, []int{8, 16, 16, 32, 64}))
}

func (g *generator) member(name string, depth int, element func() ctype) (declaration string, leaves []leaf) {
	t := element()
	if l := t.leaves[0]; t.scalar && l.class <= boolean && g.feature("bit-field", 20) {
		l.path, l.bits = "."+name, 1+g.IntN(min(l.bits, 64))
		return fmt.Sprintf("%s %s : %d", t.name, name, l.bits), []leaf{l}
	}
	if g.feature("unnamed bit-field", 3) {
		return fmt.Sprintf("%s : %d", pick(g, integerTypes()[:8]).name, 5*g.IntN(2)), nil
	}
	if depth > 0 && g.feature("nested", 15) {
		t = g.aggregate(depth-1, element)
	}
	var lengths []int
	if g.feature("array", 20) {
		lengths = []int{1 + g.IntN(4)}
	}
	if declaration, leaves = arrayOf(t, name, lengths...); g.feature("over-aligned member", 3) {
		declaration += g.alignment()
	}
	return declaration, leaves
}

// arrayOf declares a member that is a t, or an array of them with the given lengths.
func arrayOf(t ctype, name string, lengths ...int) (declaration string, leaves []leaf) {
	declaration, paths := t.name+" "+name, []string{"." + name}
	for _, length := range lengths {
		var longer []string
		for _, path := range paths {
			for i := range length {
				longer = append(longer, fmt.Sprintf("%s[%d]", path, i))
			}
		}
		declaration, paths = declaration+fmt.Sprintf("[%d]", length), longer
	}
	for _, path := range paths {
		for _, l := range t.leaves {
			l.path = path + l.path
			leaves = append(leaves, l)
		}
	}
	return declaration, leaves
}

// literal returns a random value that the leaf holds exactly.
func (g *generator) literal(l leaf) string {
	bits := g.Uint64()
	switch {
	case l.bits > 64:
		text := fmt.Sprintf("((unsigned __int128)%#xUL << 64 | %#xUL)", bits>>(128-l.bits), g.Uint64())
		if l.class == signedInteger {
			text = "(__int128)" + text
		}
		return text
	case l.class == signedInteger:
		return fmt.Sprintf("%dL", int64(bits)>>(64-l.bits))
	case l.class == pointer:
		return fmt.Sprintf("(void *)%#xUL", bits)
	case l.class == floating:
		return fmt.Sprintf("%s%#xp-%dL", pick(g, []string{"", "-"}), bits>>(64-l.bits), g.IntN(l.bits))
	case l.class == complexFloating:
		l.class = floating
		return fmt.Sprintf("CMPLXL(%s, %s)", g.literal(l), g.literal(l))
	}
	return fmt.Sprintf("%#xUL", bits>>(64-l.bits))
}
