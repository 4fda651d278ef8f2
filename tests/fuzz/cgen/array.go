package cgen

import (
	"fmt"
	"strings"
)

// A storage is an array in memory. Its size grows to hold every subscript that is written.
type storage struct {
	name     string
	elem     scalar
	contents span // of a read-only array, whose small values make signed arithmetic safe
	size     int
	views    []*view
}

func (s *storage) readOnly() bool { return s.contents.known() }

// A view is how a kernel reaches a storage: by its name, or through a pointer parameter.
type view struct {
	name    string
	elem    scalar
	storage *storage
	pointer bool
	// width is empty for one dimension. Otherwise it is the name of a variable-length row's size, or fixedWidth.
	width string
	// rows and columns hold all the subscripts so far. Only a pointer's columns can be negative.
	rows, columns span
}

const fixedWidth = "fixed"

// newView adds an array to the kernel. A pointer often shares the storage of an earlier view.
func (k *kernel) newView(grid, readOnly bool) {
	t := k.scalarType()
	v := &view{name: k.fresh("a"), elem: t, pointer: k.chance(k.pointerChance), rows: spanOf(0, 0), columns: spanOf(0, 0)}
	if grid {
		if v.width = fixedWidth; v.pointer && k.chance(50) {
			v.width = k.fresh("w")
		}
	}
	shareable := filter(k.storages, func(s *storage) bool { return !s.readOnly() && (s.views[0].pointer || s.views[0].width == "") })
	if v.pointer && !readOnly && len(shareable) > 0 && k.chance(60) {
		v.storage = pick(k.generator, shareable...)
		if v.elem = v.storage.elem; !v.elem.real && k.chance(15) {
			v.elem = pick(k.generator, u8, v.elem.unsigned()) // the types that may alias it
		}
	} else {
		v.storage = &storage{name: v.name, elem: t}
		if readOnly {
			v.storage.contents = bitSpan(k.between(3, min(t.bits, 12)), t.signed || t.real)
		}
		k.storages = append(k.storages, v.storage)
	}
	v.storage.views = append(v.storage.views, v)
	k.views = append(k.views, v)
}

// at returns the element that the given C expression names.
func (v *view) at(text string) place {
	p := newPlace(text, v.elem)
	if v.storage.readOnly() {
		p.span = v.storage.contents
	}
	return p
}

// element returns a random element of v.
func (k *kernel) element(v *view) place {
	if v.width == "" {
		index := k.subscript()
		if !v.pointer {
			index = k.nonNegative(index)
		}
		v.columns = v.columns.union(index.span)
		return v.at(fmt.Sprintf("%s[%v]", v.name, index))
	}
	row, column := k.nonNegative(k.near(k.counter(1))), k.nonNegative(k.near(k.counter(0)))
	if k.chance(k.transposeChance) {
		row, column = column, row
	}
	v.rows, v.columns = v.rows.union(row.span), v.columns.union(column.span)
	return v.at(fmt.Sprintf("%s[%v][%v]", v.name, row, column))
}

// counter mostly returns the counter of the loop that is the given number of levels out.
func (k *kernel) counter(levelsOut int) expr {
	switch {
	case len(k.loops) == 0:
		return number(k.IntN(4))
	case levelsOut >= len(k.loops) || k.chance(k.transposeChance):
		return pick(k.generator, k.loops...).counter
	}
	return k.loops[len(k.loops)-1-levelsOut].counter
}

// near returns e, or a neighbour of it.
func (k *kernel) near(e expr) expr {
	if k.chance(k.neighbourChance) {
		return k.exact(pick(k.generator, "+", "-"), e, number(pick(k.generator, 1, 1, 1, 2, 3, 4, 8, 16)))
	}
	return e
}

// exact does arithmetic on small numbers, in a signed type if an unsigned one would wrap.
func (k *kernel) exact(op string, a, b expr) expr {
	if e := k.binary(op, a, b); e.span.within(bitSpan(24, true)) {
		return e
	}
	t := pick(k.generator, i32, i64)
	return k.binary(op, k.cast(t, a), k.cast(t, b))
}

func (k *kernel) nonNegative(e expr) expr {
	if lo, _ := e.span.ints(); lo < 0 {
		return k.exact("+", e, number(-lo))
	}
	return e
}

// subscript returns an index into an array of one dimension.
func (k *kernel) subscript() (e expr) {
	i := k.counter(0)
	odd := when(!k.plain || k.chance(15), 2)
	k.choose(
		option{16, func() { e = i }},
		option{when(len(k.loops) > 1, 8), func() { e = k.exact("+", k.exact("*", k.counter(1), k.stride()), i) }},
		option{when(len(k.loops) > 1, 3), func() { e = k.counter(1) }},
		option{1, func() { e = number(k.IntN(6)) }},
		option{1, func() { e = k.exact(pick(k.generator, "+", "-"), i, k.extent()) }},
		option{odd, func() { e = k.exact("-", k.extent(), i) }},
		option{odd, func() { e = k.exact("*", i, number(pick(k.generator, 2, 2, 3, 4, 5, -1, -2))) }},
		option{odd, func() { e = k.exact("+", k.exact("*", i, k.stride()), k.counter(1)) }},
		option{odd, func() { e = k.exact(pick(k.generator, "+", "-"), i, k.counter(1)) }},
		option{odd / 2, func() { e = k.exact(pick(k.generator, "/", "%", "&", ">>", "^"), i, number(k.between(1, 5))) }},
		option{odd / 2, func() { e = k.wrappingSubscript(i) }},
		option{odd / 2, func() { e = k.squeeze(pick(k.generator, k.scalars...).expr, spanOf(0, 15)) }},
	)
	return k.near(e)
}

// wrappingSubscript is linear in i only until its type wraps, or only because it does.
func (k *kernel) wrappingSubscript(i expr) expr {
	if lo, hi := i.span.ints(); lo >= 0 && k.chance(50) {
		return newExpr(u32, spanOf(lo, hi), "((u32)%v + 0xfffffffdu + (u32)(zero + 3))", i)
	}
	return k.cast(pick(k.generator, u8, i8), k.exact("+", i, number(pick(k.generator, 120, 250))))
}

// stride returns the distance between the rows of a flattened matrix. They may overlap.
func (k *kernel) stride() expr {
	if k.longest <= 24 && k.chance(50) {
		return k.extents[0]
	}
	return pick(k.generator, k.strideParameter, number(pick(k.generator, 1, 2, 5, 8, 16, 21)))
}

// rowLength returns the number of elements in a row, once all subscripts are known.
func (v *view) rowLength() int {
	_, last := v.columns.ints()
	return last + 1
}

// reach returns the first and the last element that v can touch, in units of its storage.
func (v *view) reach() (first, last int) {
	first, last = v.columns.ints()
	if v.width != "" {
		_, lastRow := v.rows.ints()
		last = (lastRow+1)*v.rowLength() - 1
	}
	return first, last
}

// parameters declares a pointer view.
func (k *kernel) parameters(v *view) []string {
	var qualifier, restrict string
	if v.storage.readOnly() && k.chance(50) {
		qualifier = "const "
	}
	if len(v.storage.views) == 1 && k.chance(40) {
		restrict = "restrict "
	}
	switch v.width {
	case "":
		return []string{fmt.Sprintf("%s%v *%s%s", qualifier, v.elem, restrict, v.name)}
	case fixedWidth:
		return []string{fmt.Sprintf("%v (*%s%s)[%d]", v.elem, restrict, v.name, v.rowLength())}
	}
	return []string{"int " + v.width, fmt.Sprintf("%v %s[%s][%s]", v.elem, v.name, strings.TrimSpace(restrict), v.width)}
}

// origin returns an element from which all views of s can reach backwards, with room to be moved.
func (s *storage) origin() int {
	origin := 0
	for _, v := range s.views {
		first, _ := v.reach()
		origin = max(origin, -first)
	}
	return origin
}

// offset chooses where a pointer starts in one call: on top of the storage's other views, a few
// elements from them, about a vector's length away, or clear of them.
func (g *generator) offset(v *view) int {
	s := v.storage
	offset := s.origin() + pick(g, 0, 0, 0, 1, 1, 2, 3, 4, g.IntN(10), pick(g, 7, 8, 15, 16, 17, 31, 32, 33))
	if len(s.views) > 1 && g.chance(35) {
		for _, earlier := range s.views {
			if earlier == v {
				break
			}
			_, last := earlier.reach()
			offset += s.origin() + last + 1
		}
	}
	_, last := v.reach()
	s.size = max(s.size, offset+last+1)
	return offset
}

// definition declares s, once the offsets of its views are chosen.
func (s *storage) definition() string {
	if v := s.views[0]; !v.pointer {
		_, last := v.reach()
		if s.size = max(s.size, last+1); v.width != "" {
			return fmt.Sprintf("%v %s[%d][%d];", s.elem, s.name, s.size/v.rowLength(), v.rowLength())
		}
	}
	s.size += 2 // so that a store past the end changes the checksum
	return fmt.Sprintf("%v %s[%d];", s.elem, s.name, s.size)
}
