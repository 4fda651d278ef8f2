package cgen

import (
	"fmt"
	"strings"
)

// A ctype is a scalar, a *record or a pointer. String spells it.
type ctype interface{ String() string }

type pointer struct{ to ctype }

func (p pointer) String() string { return p.to.String() + " *" }

// A record is a struct or a union.
type record struct {
	name          string
	fields        []field
	union, packed bool
}

func (r *record) String() string { return r.name }

type field struct {
	name   string
	typ    ctype
	length int // of an array, or 0
	width  int // of a bit-field, or 0
}

// An object is a variable of a record type, or a part of one.
type object struct {
	text        string
	typ         *record
	addressable bool
}

// newRecord declares a struct, which may hold earlier ones. Most are small enough for registers.
func (g *generator) newRecord(earlier []*record) *record {
	if g.chance(12) {
		return g.newUnion()
	}
	r := &record{name: g.fresh("struct S"), packed: g.chance(12)}
	bitFieldChance, uniform := pick(g, 0, 0, 30, 90), g.chance(25)
	small := filter(earlier, func(r *record) bool { places, _ := object{typ: r}.parts(); return len(places) <= 4 })
	var text strings.Builder
	for i := range g.between(1, 5) {
		f := field{name: fmt.Sprint("f", i), typ: g.scalarType()}
		switch {
		case uniform && i > 0:
			f.typ, f.width = r.fields[0].typ, r.fields[0].width
		case g.chance(bitFieldChance):
			t := pick(g, i32, i32, u32, u32, u8, i16, i64, u64, boolean)
			f.typ, f.width = t, g.between(1, t.bits)
			if g.chance(10) {
				fmt.Fprintf(&text, " u32 : %d;", pick(g, 0, 3))
			}
		case len(small) > 0 && g.chance(20):
			f.typ = pick(g, small...)
		case g.chance(15):
			f.length = g.between(1, 3)
		}
		r.fields = append(r.fields, f)
		text.WriteString(f.declaration())
	}
	attribute := ""
	if r.packed {
		attribute = " __attribute__((__packed__))"
	} else if g.chance(6) {
		attribute = fmt.Sprintf(" __attribute__((__aligned__(%d)))", pick(g, 16, 32))
	}
	g.declare("%v {%s }%s;", r, &text, attribute)
	return r
}

// newUnion declares a union of integer arrays that each fill it, so that any may be read after any is written.
func (g *generator) newUnion() *record {
	r := &record{name: g.fresh("union U"), union: true}
	bits := pick(g, 32, 64)
	var text strings.Builder
	for i, t := range some(g, 2, i16, u16, i32, u32, pick(g, u8, i8), scalar{bits: bits}.unsigned()) {
		r.fields = append(r.fields, field{name: fmt.Sprint("f", i), typ: t, length: bits / t.bits})
		text.WriteString(r.fields[i].declaration())
	}
	g.declare("%v {%s f32 unused; };", r, &text)
	return r
}

func (f field) declaration() string {
	switch {
	case f.length > 0:
		return fmt.Sprintf(" %v %s[%d];", f.typ, f.name, f.length)
	case f.width > 0:
		return fmt.Sprintf(" %v %s : %d;", f.typ, f.name, f.width)
	}
	return fmt.Sprintf(" %v %s;", f.typ, f.name)
}

// parts returns the scalars in o, and the records, o among them.
func (o object) parts() (places []place, objects []object) {
	objects = []object{o}
	addressable := o.addressable && !o.typ.packed && !o.typ.union
	for _, f := range o.typ.fields {
		name := o.text + "." + f.name
		switch t := f.typ.(type) {
		case *record:
			innerPlaces, innerObjects := object{name, t, addressable}.parts()
			places, objects = append(places, innerPlaces...), append(objects, innerObjects...)
		case scalar:
			for _, p := range f.places(name, t) {
				p.addressable = p.addressable && addressable
				places = append(places, p)
			}
		}
	}
	return places, objects
}

func (f field) places(name string, t scalar) (places []place) {
	switch {
	case f.width > 0 && t.bits == 64: // C leaves the type of its value open
		return []place{{expr: newExpr(t, bitSpan(f.width, t.signed), "(%v)%s", t, name), target: name}}
	case f.width > 0 && f.width < 32:
		return []place{{expr: expr{name, i32, bitSpan(f.width, t.signed)}, target: name}}
	case f.width > 0:
		return []place{{expr: expr{name, t, t.span()}, target: name}}
	case f.length == 0:
		return []place{newPlace(name, t)}
	}
	for i := range f.length {
		places = append(places, newPlace(fmt.Sprintf("%s[%d]", name, i), t))
	}
	return places
}

// initialiser returns the braced value of a record. Now and then it leaves the last members zero.
func (g *generator) initialiser(r *record, value func(place) expr) string {
	var items []string
	for _, f := range r.fields {
		if inner, ok := f.typ.(*record); ok {
			items = append(items, g.initialiser(inner, value))
			continue
		}
		var values []string
		for _, p := range f.places("", f.typ.(scalar)) {
			values = append(values, value(p).text)
		}
		if f.length > 0 {
			items = append(items, "{"+strings.Join(values, ", ")+"}")
		} else {
			items = append(items, values[0])
		}
		if r.union || g.chance(8) {
			break
		}
	}
	return "{" + strings.Join(items, ", ") + "}"
}
