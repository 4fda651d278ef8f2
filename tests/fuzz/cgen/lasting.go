package cgen

import "fmt"

// The variables and tables of this file keep their values when a longjmp returns to their function.

// addLasting declares a variable that is volatile, static or allocated.
func (f *function) addLasting() {
	v := f.newParameter("v", f.world.valueType())
	t, isScalar := v.typ.(scalar)
	first := f.constantOf(v, f.initial)
	f.choose(
		option{when(isScalar, 3), func() {
			f.local("volatile %v %s = %s;", v.typ, v.name, first)
			v.place.addressable = false
		}},
		option{1, func() { f.local("static %v %s = %s;", v.typ, v.name, first) }},
		option{when(f.hasHeap && isScalar, 3), func() {
			f.allocate(v.name, t, 1)
			v = unbounded("(*"+v.name+")", v.typ)
		}},
	)
	v.lasting = true
	f.addVariable(v)
}

// addLastingTable declares an array that is static or allocated, and that no other function can name.
func (f *function) addLastingTable(elem scalar, length int) table {
	t := table{f.fresh("t"), elem, length}
	if f.hasHeap && f.chance(70) {
		f.allocate(t.name, elem, length)
	} else {
		p := newPlace("", elem)
		f.local("static %v %s[%d] = {%v, %v};", elem, t.name, length, f.initial(p), f.initial(p))
	}
	f.tables = append(f.tables, t)
	return t
}

// allocate declares a pointer to new memory, which holds scalars.
func (f *function) allocate(name string, elem scalar, length int) {
	count := pick(f.generator, number(length), opaque(number(length)))
	first := f.initial(newPlace("", elem))
	f.allocated = append(f.allocated, name)
	if f.chance(30) {
		f.local("%v *%s = calloc(%v, sizeof *%[2]s);", elem, name, count)
		return
	}
	f.local("%v *%s = malloc(%v * sizeof *%[2]s);", elem, name, count)
	f.local("%s", pick(f.generator,
		fmt.Sprintf("for (int k = 0; k < %d; k++) %s[k] = %v;", length, name, first),
		fmt.Sprintf("for (%v *k = %s; k < %[2]s + %v; k++) *k = %v;", elem, name, count, first)))
}

// freeHeap ends the life of the function's allocated memory.
func (f *function) freeHeap() {
	if len(f.allocated) == 0 {
		return
	}
	// A call of free makes a block escape, so half are left to the end of the process. The sanitizer would call that a leak.
	keeps := f.chance(50)
	if keeps {
		f.code.WriteString("#ifdef __SANITIZE_ADDRESS__\n")
	}
	for _, name := range f.allocated {
		f.line("free(%s);", name)
	}
	if keeps {
		f.code.WriteString("#endif\n")
	}
	f.allocated, f.tables, f.hasHeap = nil, nil, false
	f.setVariables(filter(f.variables, func(v parameter) bool { return !v.lasting && !isPointer(v) }))
}

func isPointer(v parameter) bool {
	_, ok := v.typ.(pointer)
	return ok
}

// elements returns the places of a table of scalars.
func (t table) elements() (places []place) {
	for i := range t.length {
		places = append(places, t.entry(number(i)).places...)
	}
	return places
}

// lastingPlaces returns the globals, and the function's lasting variables and tables.
func (f *function) lastingPlaces() []place {
	s := scope{places: f.places[:f.ownPlaces:f.ownPlaces]}
	for _, v := range f.variables {
		if v.lasting {
			s.add(v)
		}
	}
	for _, t := range f.tables {
		s.places = append(s.places, t.elements()[:2]...)
	}
	return s.places
}

// plainType returns one of the scene's types that fill_T and mix_all_T know.
func (g *generator) plainType() scalar {
	if t := g.scalarType(); t != boolean && t.bits <= 64 {
		return t
	}
	return i32
}
