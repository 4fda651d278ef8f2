package abi

import "fmt"

// FirstWithVectors is the number from which on signatures have GNU C's vectors among their scalars.
const FirstWithVectors = 1 << 30

// wantsVector reports whether the next scalar is to be a vector.
func (g *generator) wantsVector() bool { return g.id >= FirstWithVectors && g.chance(45) }

// vectorSize favours the sizes that registers have.
func (g *generator) vectorSize() int {
	return pick(g, []int{1, 2, 4, 4, 8, 8, 8, 8, 16, 16, 16, 16, 16, 32, 32, 32, 64})
}

// vector returns a vector of the given size, with any elements that fit.
func (g *generator) vector(size int) ctype {
	elements := []struct {
		ctype
		size int
	}{
		{integerTypes()[1], 1}, {integerTypes()[2], 2}, {integerTypes()[4], 4}, {floatingTypes()[0], 4}, {floatingTypes()[0], 4},
		{integerTypes()[7], 8}, {floatingTypes()[1], 8}, {unusualTypes()[3], 16},
	}
	element := pick(g, elements)
	for element.size > size || element.size == 16 && size == 16 { // within a record, gcc loses half of a vector of one __int128
		element = pick(g, elements)
	}
	g.features[fmt.Sprintf("vector of %d bytes", size)] = true
	t := ctype{name: fmt.Sprintf("__typeof__(%s __attribute__((vector_size(%d))))", element.name, size)}
	for i := range size / element.size {
		l := element.leaves[0]
		l.path = fmt.Sprintf("[%d]", i)
		t.leaves = append(t.leaves, l)
	}
	return t
}
