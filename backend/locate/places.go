package locate

import (
	"bytes"
	"iter"
	"slices"

	"minicc/backend/obj"
	"minicc/mid/il"
	"minicc/mid/track"
)

// A view is what is to be shown of the variables at some address, beside their homes.
type view struct {
	bindings      []il.Binding
	withoutMemory bool
	withinCall    bool
}

func (v view) hides(b il.Binding) bool {
	return v.withoutMemory && b.InMemory || v.withinCall && b.IsLent
}

func (v view) is(other view) bool {
	return len(v.bindings) == len(other.bindings) && v.withoutMemory == other.withoutMemory && v.withinCall == other.withinCall &&
		(len(v.bindings) == 0 || &v.bindings[0] == &other.bindings[0])
}

// places builds a list of locations for each variable.
type places struct {
	d         *il.Debug
	writer    expressionWriter
	first     []int // by scope: the number of its first variable
	variables []variable
	// A home is fixed if it depends on no register.
	fixed, moving []il.Binding

	shown        view
	isStale      bool // the holdings have changed since
	round        int32
	open, closed []*variable // those that have a location now, and scratch
}

type variable struct {
	list         []location
	round        int32 // the last in which it was located
	hasFixedHome bool
}

type location struct {
	obj.Range
	expression
}

// stillOpen is the End of a location that holds for now.
const stillOpen = -1

func newPlaces(p *il.Proc, frame Frame) *places {
	pl := &places{d: p.Debug, writer: expressionWriter{p: p, frame: frame}}
	count := 0
	for _, scope := range pl.d.Scopes {
		pl.first, count = append(pl.first, count), count+len(scope.Decl.Variables)
	}
	pl.variables = make([]variable, count)
	for _, home := range pl.d.Homes {
		if track.HasVariable(home.Term) {
			pl.moving = append(pl.moving, home)
		} else {
			pl.fixed = append(pl.fixed, home)
		}
	}
	for variable := range pl.byVariable(pl.fixed) {
		variable.hasFixedHome = true
	}
	return pl
}

func (pl *places) invalidate(changed bool) { pl.isStale = pl.isStale || changed }

// byVariable yields the bindings of each variable in a list.
func (pl *places) byVariable(list []il.Binding) iter.Seq2[*variable, []il.Binding] {
	return func(yield func(*variable, []il.Binding) bool) {
		for len(list) > 0 {
			n := 1
			for n < len(list) && list[n].Scope == list[0].Scope && list[n].Index == list[0].Index {
				n++
			}
			if !yield(&pl.variables[pl.first[list[0].Scope]+int(list[0].Index)], list[:n]) {
				return
			}
			list = list[n:]
		}
	}
}

func (pl *places) write(parts []il.Binding) bool {
	return pl.writer.variable(parts, pl.d.Scopes[parts[0].Scope].Decl.Variables[parts[0].Index].Type.Size())
}

// show says what holds from offset on.
func (pl *places) show(offset int32, v view, held track.Holdings) {
	if !pl.isStale && v.is(pl.shown) {
		return
	}
	pl.round++
	pl.shown, pl.isStale, pl.writer.held = v, false, held
	pl.open, pl.closed = pl.closed[:0], pl.open
	for _, list := range [...][]il.Binding{v.bindings, pl.moving} {
		for variable, parts := range pl.byVariable(list) {
			if variable.round == pl.round || v.hides(parts[0]) {
				continue
			}
			var e expression
			if pl.write(parts) {
				e = pl.writer.expression
			} else if !variable.hasFixedHome { // else it is a parameter on its way there, which must stay hidden
				continue
			}
			variable.round, pl.open = pl.round, append(pl.open, variable)
			variable.moveTo(offset, e)
		}
	}
	for _, variable := range pl.closed {
		if variable.round != pl.round {
			variable.end(offset)
		}
	}
}

func (v *variable) moveTo(offset int32, e expression) {
	if last := len(v.list) - 1; last >= 0 && v.list[last].End == stillOpen && v.list[last].is(e) {
		return
	}
	v.end(offset)
	v.list = append(v.list, location{obj.Range{Start: offset, End: stillOpen}, e.clone()})
}

func (v *variable) end(offset int32) {
	if last := len(v.list) - 1; last >= 0 && v.list[last].End == stillOpen {
		v.list[last].End = offset
	}
}

// fill puts the variable at home wherever it has no other location.
func (v *variable) fill(home expression, size int32) {
	old, done := v.list, int32(0)
	v.list = nil
	for _, l := range old {
		if l.is(home) {
			continue
		}
		if done < l.Start {
			v.list = append(v.list, location{obj.Range{Start: done, End: l.Start}, home})
		}
		v.list, done = append(v.list, l), l.End
	}
	if done < size {
		v.list = append(v.list, location{obj.Range{Start: done, End: size}, home})
	}
}

// finish returns the locations by scope and variable.
func (pl *places) finish(size int32) (byScope [][][]obj.Location, addresses []Address) {
	for _, variable := range pl.open {
		variable.end(size)
	}
	for variable, parts := range pl.byVariable(pl.fixed) {
		if pl.write(parts) {
			variable.fill(pl.writer.clone(), size)
		}
	}
	lists := make([][]obj.Location, len(pl.variables))
	for i, variable := range pl.variables {
		for _, l := range variable.list {
			if len(l.bytes) == 0 {
				continue
			}
			relocs := make([]obj.Reloc, len(l.symbols))
			for j, use := range l.symbols {
				relocs[j] = obj.Reloc{Offset: use.offset, Addend: use.addend}
				addresses = append(addresses, Address{&relocs[j], use.sym})
			}
			lists[i] = append(lists[i], obj.Location{Range: l.Range, Expression: l.bytes, Relocs: relocs})
		}
	}
	for i, scope := range pl.d.Scopes {
		byScope = append(byScope, lists[pl.first[i]:][:len(scope.Decl.Variables)])
	}
	return byScope, addresses
}

// An expression is a DWARF location description, or empty for no location.
type expression struct {
	bytes   []byte
	symbols []symbolUse
}

type symbolUse struct {
	offset, addend int64
	sym            *il.Symbol
}

func (e expression) is(other expression) bool {
	return bytes.Equal(e.bytes, other.bytes) && slices.Equal(e.symbols, other.symbols)
}

func (e expression) clone() expression {
	return expression{slices.Clone(e.bytes), slices.Clone(e.symbols)}
}
