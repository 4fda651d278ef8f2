package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
	"minicc/mid/interp"
)

// With Options.Watch the IL also says what C requires and IL does not, by actions that only the interpreter knows.

func (f *function) tell(action string, args ...il.Value) {
	f.Let(il.Extern, il.Void, il.None, append([]il.Value{f.Addr(f.imported(action, 0), 0)}, args...)...)
}

// within gives the position of e to the lets that follow, and returns the position that they had.
func (f *function) within(e tree.Expr) (outer il.Pos) {
	outer = f.Line
	f.at(e.Position())
	return outer
}

func (f *function) leaveFor(outer il.Pos) { f.Line = outer }

// watchOperator is for an integer operator on x and y, where IL's operation is defined for more operands than C's.
func (f *function) watchOperator(op il.Op, t *ctype.Type, x, y value, countType *ctype.Type) {
	switch {
	case op == il.Shl || op == il.ShrS || op == il.ShrU:
		if !isInt128(countType) {
			y = f.widen(f.Resize(extension(countType), il.I64, y.first), countType.IsSigned())
		}
		f.tell(interp.CheckShift, y.first, y.second, f.Int(il.I64, int64(t.Bits())))
	case isInt128(t) && (op.Info().Is(il.Partial) || t.IsSigned() && !f.wraps):
		f.tell(interp.CheckWide, f.Int(il.I64, int64(op)), x.first, x.second, y.first, y.second)
	}
}

// isInnerElement reports whether e indexes an array that is part of a larger object, whose bounds would
// not tell a wrong subscript. An array that ends its structure may be longer than it says.
func isInnerElement(e *tree.PointerAdd) bool {
	start, ok := e.Pointer.(*tree.Address)
	if !ok || indexedArray(start) == nil || !pointsToWholeOrElement(start) || e.Scale != start.Of.Type().Elem.Size() {
		return false
	}
	switch array := start.Of.(type) {
	case *tree.Member:
		whole := array.Of.Type()
		return whole.Kind == ctype.Struct && array.Field.Offset < whole.Record.Fields[len(whole.Record.Fields)-1].Offset
	case *tree.Deref:
		_, isRow := array.Pointer.(*tree.PointerAdd)
		return isRow
	}
	return false
}

// watchedElement returns the address of such an element, which is about to be accessed.
func (f *function) watchedElement(e *tree.PointerAdd) il.Value {
	pointer, index := f.scalar(e.Pointer), f.scalar(e.Index)
	f.tell(interp.CheckIndex, index, f.Int(il.I64, indexedArray(e).Type().Len))
	return f.Binary(il.Add, pointer, f.BinaryInt(il.Mul, index, e.Scale))
}

// decidesNothing reports whether both arms of e are one number, so that its condition need not have been written.
func decidesNothing(e *tree.Conditional) bool {
	x, ok := e.Then.(*tree.IntConst)
	y, also := e.Else.(*tree.IntConst)
	return ok && also && x.Lo == y.Lo && x.Hi == y.Hi
}

// watchedBlock makes the variables of an inner block unwritten when it is entered, and dead when it is left.
func (f *function) watchedBlock(b *tree.Block) {
	outer := len(f.inScope)
	for _, v := range b.Vars {
		h := f.homeOf(v)
		if h.address != il.None {
			f.inScope = append(f.inScope, h.address)
		}
		for _, part := range []il.Value{h.variables.first, h.variables.second} {
			if part != il.None {
				f.Assign(part, f.Undef(f.TypeOf(part)))
			}
		}
	}
	if len(f.inScope) > outer {
		f.announceScope()
	}
	f.statements(b)
	if len(f.inScope) > outer {
		f.inScope = f.inScope[:outer]
		f.announceScope()
	}
}

// announceScope stands wherever control may have come from another block.
func (f *function) announceScope() {
	if f.options.Watch {
		f.tell(interp.EnterScope, f.inScope...)
	}
}
