package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// assign orders its operands as gcc does, since programs come to depend on
// that: the value before the target, but a call itself last of all.
func (f *function) assign(e *tree.Assign) value {
	if call, ok := e.Value.(*tree.Call); ok {
		prepared := f.prepare(call)
		target := f.place(e.Target)
		return f.store(target, f.call(prepared, il.None))
	}
	v := f.expr(e.Value)
	target := f.place(e.Target)
	if stored := f.store(target, v); shapeOf(e.T) != memoryShape || target.bits.Width != 0 || target.atomic || target.access.Volatile {
		return stored
	}
	return scalar(target.address)
}

// update performs a compound assignment, and returns the old value or the new.
func (f *function) update(e *tree.Update, yieldOld bool) value {
	var operand value
	if e.Operand != nil {
		operand = f.expr(e.Operand)
	}
	target := f.place(e.Target)
	defer func(old, operand value) { f.oldValue, f.operandValue = old, operand }(f.oldValue, f.operandValue)
	f.operandValue = operand
	if target.atomic {
		return f.atomicUpdate(target, e.New, yieldOld)
	}
	old := f.load(target)
	if yieldOld && shapeOf(e.T) == memoryShape {
		kept := f.scratch(e.T)
		f.store(kept, old)
		old = f.load(kept)
	} else if yieldOld {
		old = f.snapshot(old)
	}
	f.oldValue = old
	if stored := f.store(target, f.expr(e.New)); !yieldOld {
		return stored
	}
	return old
}

// buildIn stores the value of e in a place that evaluating e cannot reach, so
// a call may write its result straight there.
func (f *function) buildIn(p place, e tree.Expr) {
	if call, ok := e.(*tree.Call); ok && shapeOf(p.t) == memoryShape && p.bits.Width == 0 {
		f.call(f.prepare(call), p.address)
		return
	}
	f.store(p, f.expr(e))
}

func (f *function) initialise(s *tree.Init) {
	whole := f.variablePlace(s.Var)
	if size := s.Var.Type.Size(); s.Zero && size != 0 {
		f.Let(il.MemSet, il.Void, il.None, whole.address, f.Int(il.I8, 0), f.Int(il.I64, size)).Mem = whole.access
	}
	for _, step := range s.Stores {
		part := placeAt(f.Offset(whole.address, step.Offset), step.Value.Type())
		part.bits, part.access = step.Bits, whole.access
		if step.Reversed {
			part.t = part.t.Qualified(ctype.Reversed)
		}
		if len(s.Stores) == 1 && step.Offset == 0 && !s.Var.AddressTaken && !whole.access.Volatile {
			f.buildIn(part, step.Value)
		} else {
			f.store(part, f.expr(step.Value))
		}
	}
}
