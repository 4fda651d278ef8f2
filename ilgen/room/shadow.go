package room

import (
	"slices"

	"minicc/mid/il"
)

// A shadow holds the room of a pointer by each measure in use. It is negative beyond the end.
type shadow [measures]il.Value

// A shadower adds the shadows to one procedure.
type shadower struct {
	*tracing
	il.Builder
	shadows map[il.Value]*shadow
	// declarations go first in the entry.
	declarations []*il.Let
}

// answer rewrites p, and gives it the parameters that d speaks of.
func (a *answerer) answer(p *il.Proc, d *demand) {
	a.answered[p] = true
	s := &shadower{tracing: a.trace(p, d.gives), Builder: il.Builder{Proc: p}, shadows: map[il.Value]*shadow{}}
	s.spread(s.origins)
	for _, i := range d.params {
		param, received := p.Entry().Params[i], &shadow{}
		for _, m := range a.measures {
			received[m] = s.addParameter("room")
		}
		s.shadows[param] = received
		s.spread([]il.Value{param})
	}
	resultRoom := il.None
	if d.gives {
		resultRoom = s.addParameter("result_room")
	}
	for _, b := range p.Blocks {
		lets := b.Lets
		s.Block, b.Lets = b, nil
		for _, l := range lets {
			s.Line = l.Pos
			s.let(l)
		}
		if s.Line = b.Term.Pos; d.gives && b.Term.Op == il.Return {
			result := s.shadowOf(b.Term.Args[0])
			for i, m := range a.measures {
				s.Store(s.Offset(resultRoom, 8*int64(i)), result[m], il.Access{})
			}
		}
	}
	p.Entry().Lets = append(s.declarations, p.Entry().Lets...)
}

func (s *shadower) addParameter(name string) il.Value {
	v := s.NewVar(il.I64, name)
	s.Sig, s.Entry().Params = withWords(s.Sig, 1), append(s.Entry().Params, v)
	return v
}

func withWords(sig *il.Signature, count int) *il.Signature {
	longer := *sig
	longer.Params = slices.Concat(sig.Params, slices.Repeat([]il.Param{{Type: il.I64}}, count))
	return &longer
}

func (s *shadower) each(room func(Measure) il.Value) (result shadow) {
	for _, m := range s.measures {
		result[m] = room(m)
	}
	return result
}

func (s *shadower) unknown(m Measure) il.Value { return s.Int(il.I64, m.unknown()) }

// shadowOf returns the shadow of a value, whose variables it makes on first use.
func (s *shadower) shadowOf(v il.Value) shadow {
	if room, known := s.constantRoom(v); known {
		return s.each(func(Measure) il.Value { return s.Int(il.I64, room) })
	}
	if !s.isKnown[v] {
		return s.each(s.unknown)
	}
	if s.shadows[v] == nil {
		s.shadows[v] = new(s.each(func(m Measure) il.Value {
			room := s.NewVar(il.I64, "room")
			declaration := s.NewLet(il.Copy, il.I64, room, s.unknown(m))
			declaration.Pos = s.Proc.Pos
			s.declarations = append(s.declarations, declaration)
			return room
		}))
	}
	return *s.shadows[v]
}

// let appends l, and what keeps the shadow of its result true.
func (s *shadower) let(l *il.Let) {
	var room shadow
	switch {
	case l.Op == il.Call:
		room = s.call(l)
	case s.notes[l].kind == asks:
		l.Args[0], room = s.reply(l.Args[0], s.notes[l].measure), s.each(s.unknown)
		delete(s.notes, l)
		s.Append(l)
	case s.isKnown[l.Dst()]:
		room = s.each(func(m Measure) il.Value { return s.Op(il.Copy, il.I64, s.roomAfter(l, m)) })
		fallthrough
	default:
		s.Append(l)
	}
	for _, v := range l.Outs {
		if !s.isKnown[v] {
			continue
		} else if v != l.Dst() {
			room = s.each(s.unknown)
		}
		for _, m := range s.measures {
			s.Assign(s.shadowOf(v)[m], room[m])
		}
	}
}

// roomAfter computes the room of the result of l, which has yet to run.
func (s *shadower) roomAfter(l *il.Let, m Measure) il.Value {
	operand := func(i int, m Measure) il.Value { return s.shadowOf(l.Args[i])[m] }
	switch note := s.notes[l]; {
	case note.kind == startsObject:
		return s.plausible(note.size, m)
	case l.Op == il.Alloca:
		return l.Args[0]
	case note.kind == startsMember && m&OfMember != 0:
		return s.Binary(il.MinS, note.size, operand(0, m&Dynamic))
	case note.kind == leavesMember:
		return operand(0, m&^OfMember)
	case pointersIn(l) == nil:
		return s.unknown(m)
	case l.Op == il.Select:
		return s.Select(l.Args[0], operand(1, m), operand(2, m))
	case l.Op == il.Add:
		rest := s.Binary(il.Sub, operand(0, m), l.Args[1])
		s.Def(rest).NoWrap = m&Dynamic == 0 && s.IsConst(l.Args[1]) // by which a loop can be seen to only use room up
		return rest
	}
	return operand(0, m)
}

// plausible returns the size of an allocation, unless it is one that no object has.
func (s *shadower) plausible(size il.Value, m Measure) il.Value {
	if n, isConstant := s.IntValue(size); isConstant && uint64(n) >= vast {
		return s.unknown(m)
	} else if m&(Dynamic|AtLeast) == Dynamic {
		return s.Binary(il.MinU, size, s.unknown(m))
	}
	return size
}

// reply returns what the builtin gives: in doubt, the largest size or else zero.
func (s *shadower) reply(pointer il.Value, m Measure) il.Value {
	room := s.shadowOf(pointer)[m]
	switch {
	case m&Dynamic != 0 || s.IsConst(room):
	case m&AtLeast != 0:
		room = s.Op(il.Underestimate, il.I64, room)
	default:
		room = s.Op(il.Overestimate, il.I64, room)
	}
	size := s.BinaryInt(il.MaxS, room, 0)
	if m&AtLeast != 0 {
		return size
	}
	return s.Select(s.Cmp(il.GtS, room, s.Int(il.I64, vast/2)), s.Int(il.I64, -1), size)
}

// call appends a call, of the callee's copy if that can know more, and returns the shadow of its result.
func (s *shadower) call(l *il.Let) shadow {
	d := s.calls[l]
	if d == nil || !d.origin && !slices.ContainsFunc(d.params, func(i int) bool { return s.isKnown[l.Args[1+i]] }) {
		s.Append(l)
		return s.each(s.unknown)
	}
	if d.copy == nil {
		d.copy = s.Copiers[s.Callee(l)]()
		s.answer(d.copy.Proc, d)
	}
	var added []il.Value
	for _, i := range d.params {
		argument := s.shadowOf(l.Args[1+i])
		for _, m := range s.measures {
			added = append(added, argument[m])
		}
	}
	resultRoom := il.None
	if d.gives {
		resultRoom = s.SlotAddr(s.NewSlot("room", 8*int64(len(s.measures)), 8), 0)
		added = append(added, resultRoom)
	}
	l.Args, l.Sig = slices.Concat([]il.Value{s.Addr(d.copy, 0)}, l.Args[1:], added), withWords(l.Sig, len(added))
	if s.Append(l); !d.gives {
		return s.each(s.unknown)
	}
	return s.each(func(m Measure) il.Value {
		return s.Load(il.I64, s.Offset(resultRoom, 8*int64(slices.Index(s.measures, m))), il.Access{})
	})
}
