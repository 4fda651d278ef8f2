package series

import (
	"slices"

	"minicc/mid/il"
)

// KeepsPointer reports whether the I64 now, which equals old, may reach the object that old
// belongs to. A counter of one of the loops belongs to what it starts from.
//
// A sum belongs to the object of one of its addends, or to none. So it is enough that now has
// all the addends of old. If not, it must have no others, and be computed from those that it lacks, which thereby escape.
// An addend of which the value holds some other multiple is taken to be an offset.
func (a *Analysis) KeepsPointer(old, now il.Value, loops ...*Loop) bool {
	was, is := a.sources(old, loops, false), a.sources(now, loops, false)
	if includes(is, was) {
		return true
	}
	value := a.Of(old, Wrapping)
	for _, l := range loops {
		if s, ok := a.SeriesOf(l, value, il.I64); ok {
			value = s.Start
		}
	}
	isScaled := func(v il.Value) bool {
		times, _ := value.Divide(a.Of(v, Wrapping))
		return times.Const != 0 && times.Const != 1
	}
	was, is = slices.DeleteFunc(was, isScaled), slices.DeleteFunc(is, isScaled)
	return includes(is, was) || includes(was, is) && includes(a.sources(now, loops, true), was)
}

func includes(all, some []il.Value) bool {
	return !slices.ContainsFunc(some, func(v il.Value) bool { return !slices.Contains(all, v) })
}

// sources returns the addends of v that may belong to objects. With escaped, it looks into the other arithmetic too.
func (a *Analysis) sources(v il.Value, loops []*Loop, escaped bool) (found []il.Value) {
	seen := append(make([]il.Value, 0, 16), v)
	add := func(values ...il.Value) {
		for _, v := range values {
			if a.s.TypeOf(v) == il.I64 && !slices.Contains(seen, v) {
				seen = append(seen, v)
			}
		}
	}
	for i := 0; i < len(seen); i++ {
		v := seen[i]
		def, in := a.s.Def(v), slices.IndexFunc(loops, func(l *Loop) bool { return l.Header == a.s.Home(v) && l.Entry.From != nil })
		switch kind := a.s.Values[v].Kind; {
		case kind == il.SymAddr || kind == il.SlotAddr:
			found = append(found, a.Of(v, Wrapping).terms[0].factors[0].value())
		case kind != il.Variable:
		case def == nil && in >= 0:
			add(loops[in].Entry.Edge().Through(v))
		case def == nil:
			found = append(found, v)
		case def.Op == il.Add || def.Op == il.Copy || def.Op == il.Freeze:
			add(def.Args...)
		case !def.Op.Is(il.Computes) || def.Op == il.Select:
			found = append(found, v)
		case escaped:
			add(def.Args...)
		}
	}
	return found
}
