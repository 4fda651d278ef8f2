package series

import (
	"slices"

	"minicc/mid/il"
)

// maxAddends bounds the values that are looked at to find where an address comes from.
const maxAddends = 1024

// KeepsPointer reports whether the I64 now, which equals old, may reach the object that old
// belongs to. A counter of one of the loops belongs to what it starts from.
//
// A sum belongs to the object of one of its addends, or to none. So it is enough that now has all the addends
// of old. If not, it must have no others, and be computed from those that it lacks, which thereby escape.
// An addend of which the value holds some other multiple is taken to be an offset.
func (a *Analysis) KeepsPointer(old, now il.Value, loops ...*Loop) bool {
	value := a.Of(old, Wrapping)
	lost, gained, ok := a.differingAddends(old, now, loops)
	if !ok || len(lost) == 0 {
		return ok
	}
	for _, l := range loops {
		if s, ok := a.SeriesOf(l, value, il.I64); ok {
			value = s.Start
		}
	}
	matters := func(v il.Value) bool {
		times, _ := value.Divide(a.Of(v, Wrapping))
		return times.Const == 0 || times.Const == 1
	}
	return !slices.ContainsFunc(lost, func(v il.Value) bool {
		return matters(v) && (slices.ContainsFunc(gained, matters) || !a.isComputedFrom(now, v, loops))
	})
}

// operands returns what the I64 v is made from, and whether it belongs to an object that one of those does.
// There are none if v itself is where an object may come from.
func (a *Analysis) operands(v il.Value, loops []*Loop) (operands []il.Value, inherits bool) {
	if def := a.s.Def(v); def != nil && def.Op.Is(il.Computes) && def.Op != il.Select {
		return def.Args, def.Op == il.Add || def.Op == il.Copy || def.Op == il.Freeze
	}
	for _, l := range loops {
		if l.Entry.From != nil && slices.Contains(l.Header.Params, v) {
			return []il.Value{l.Entry.Edge().Through(v)}, true
		}
	}
	return nil, false
}

// name returns v, or one constant for all the addresses in its object, or None if v is no address.
func (a *Analysis) name(v il.Value) il.Value {
	switch c := &a.s.Values[v]; {
	case c.Kind == il.SymAddr || c.Kind == il.SlotAddr:
		return a.object(v)
	case c.Kind != il.Variable || c.Type != il.I64:
		return il.None
	}
	return v
}

// differingAddends returns the addends that may belong to objects, and that only old has, or only now.
// It takes the latest value apart first, and so stops at the sums that both have.
func (a *Analysis) differingAddends(old, now il.Value, loops []*Loop) (lost, gained []il.Value, ok bool) {
	type addend struct {
		v            il.Value
		inOld, inNow bool
	}
	var open []addend
	add := func(v il.Value, inOld, inNow bool) {
		v = a.name(v)
		if i := slices.IndexFunc(open, func(x addend) bool { return x.v == v }); i >= 0 {
			open[i] = addend{v, open[i].inOld || inOld, open[i].inNow || inNow}
		} else if v != il.None {
			open = append(open, addend{v, inOld, inNow})
		}
	}
	add(old, true, false)
	add(now, false, true)
	for n := 0; len(open) > 0 && n < maxAddends; n++ {
		x := slices.MaxFunc(open, func(x, y addend) int { return a.age(x.v) - a.age(y.v) })
		open = slices.DeleteFunc(open, func(y addend) bool { return y == x })
		switch operands, inherits := a.operands(x.v, loops); {
		case x.inOld && x.inNow:
		case inherits:
			for _, v := range operands {
				add(v, x.inOld, x.inNow)
			}
		case operands == nil && x.inOld:
			lost = append(lost, x.v)
		case operands == nil:
			gained = append(gained, x.v)
		}
	}
	return lost, gained, len(open) == 0
}

// isComputedFrom reports whether arithmetic leads from source to v.
func (a *Analysis) isComputedFrom(v, source il.Value, loops []*Loop) bool {
	seen := []il.Value{a.name(v)}
	for i := 0; i < len(seen) && i < maxAddends && seen[i] != source; i++ {
		operands, _ := a.operands(seen[i], loops)
		for _, operand := range operands {
			if operand = a.name(operand); operand != il.None && !slices.Contains(seen, operand) {
				seen = append(seen, operand)
			}
		}
	}
	return slices.Contains(seen, source)
}
