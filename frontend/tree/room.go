package tree

import "minicc/frontend/ctype"

// Room is the number of bytes from a pointer to the end of its object, and to the end of
// the innermost member that it was made from. Either is negative beyond that end.
type Room struct{ Whole, Member int64 }

// ConstantRoom returns the room at a pointer that is a constant offset into a named object.
func ConstantRoom(pointer Expr) (room Room, known bool) {
	switch e := pointer.(type) {
	case *Convert:
		if e.X.Type().Kind != ctype.Pointer {
			break
		}
		if room, known = ConstantRoom(e.X); e.LeavesMember() {
			room.Member = room.Whole
		}
	case *PointerAdd:
		if index, ok := e.Index.(*IntConst); ok {
			room, known = ConstantRoom(e.Pointer)
			offset := int64(index.Lo) * e.Scale
			room = Room{room.Whole - offset, room.Member - offset}
		}
	case *Address:
		return roomAt(e.Of)
	}
	return room, known
}

func roomAt(object Lvalue) (room Room, known bool) {
	switch e := object.(type) {
	case *VarRef:
		if known = e.Var.At == nil && e.Var.Type.IsComplete(); known {
			room.Whole = e.Var.Type.Size()
		}
	case *SymbolRef:
		room.Whole, known = e.Symbol.KnownSize()
	case *Deref:
		return ConstantRoom(e.Pointer)
	case *Member:
		room, known = roomAt(e.Of)
		if room.Whole -= e.Field.Offset; e.HasOwnEnd() {
			return Room{room.Whole, min(room.Whole, e.T.Size())}, known
		}
	}
	return Room{room.Whole, room.Whole}, known
}

// KnownSize returns the size of an object, unless its definition may have more than this unit sees.
func (s *Symbol) KnownSize() (size int64, known bool) {
	switch t := s.Type; {
	case s.Data != nil:
		return s.Data.Size, true
	case t.Kind == ctype.Func || !t.IsComplete() || t.Size() == 0 || isFlexible(tailOf(t)):
		return 0, false
	}
	return s.Type.Size(), true
}

// LeavesMember reports whether the conversion may go from a member to the struct around it, as container_of does.
func (e *Convert) LeavesMember() bool { return e.T.Kind == ctype.Pointer && e.T.Elem.IsRecord() }

// HasOwnEnd reports whether a pointer to m is good for no more than the size of its type. Programs take an
// array at the end of a struct to have any length, unless they can see what lies behind it.
func (m *Member) HasOwnEnd() bool {
	tail := tailOf(m.T)
	if !m.Of.Type().IsRecord() || m.T.IsVLA() || isFlexible(tail) {
		return false
	}
	if tail.Kind != ctype.Array {
		return true
	}
	inStruct := false
	for {
		fields := m.Of.Type().Record.Fields
		if m.Of.Type().Kind == ctype.Struct {
			if inStruct = true; m.Field != &fields[len(fields)-1] && m.Field.Offset != fields[len(fields)-1].Offset {
				return true
			}
		} else if inStruct { // the union is there to make room
			return false
		}
		switch outer := m.Of.(type) {
		case *Member:
			m = outer
		case *Deref:
			return isElement(outer.Pointer)
		default:
			return true
		}
	}
}

// tailOf returns the type of what comes last in an object of type t.
func tailOf(t *ctype.Type) *ctype.Type {
	for t.Kind == ctype.Struct && len(t.Record.Fields) > 0 {
		t = t.Record.Fields[len(t.Record.Fields)-1].Type
	}
	return t
}

func isFlexible(t *ctype.Type) bool {
	return t.Kind == ctype.Array && (t.Len == ctype.Unknown || t.Len == 0)
}

// isElement reports whether a pointer is plainly to an element of an array that has several.
func isElement(pointer Expr) bool {
	if sum, ok := pointer.(*PointerAdd); ok {
		pointer = sum.Pointer
	}
	array, ok := pointer.(*Address)
	return ok && array.Of.Type().Kind == ctype.Array && array.Of.Type().Len > 1 && ctype.SameRecord(array.Of.Type().Elem, array.T.Elem)
}
