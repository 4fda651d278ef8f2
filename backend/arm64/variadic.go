package arm64

import (
	"minicc/backend/lower"
	"minicc/mid/il"
)

// stackField is the member of a va_list that points at the next argument on the stack.
const stackField = 0

// saveArea describes the saved argument registers of one kind. A va_list holds
// the address of the area's top, and the next register's negative offset from there.
type saveArea struct{ topField, offsetField, stride int64 }

var (
	intArea   = saveArea{topField: 8, offsetField: 24, stride: 8}
	floatArea = saveArea{topField: 16, offsetField: 28, stride: 16}
)

// vaList reads and writes the members of a va_list.
type vaList struct {
	*lower.Expander
	address il.Value
}

func (list vaList) get(field int64, t il.Type) il.Value {
	return list.Load(t, list.Offset(list.address, field), il.Access{})
}

func (list vaList) set(field int64, v il.Value) {
	list.Store(list.Offset(list.address, field), v, il.Access{})
}

func (list vaList) start() {
	top := list.Unnamed.Saved
	open := func(area saveArea, named int) {
		top = list.Offset(top, argumentRegisters*area.stride)
		list.set(area.topField, top)
		list.set(area.offsetField, list.Int(il.I32, int64(named-argumentRegisters)*area.stride))
	}
	list.set(stackField, list.Unnamed.Stack)
	open(intArea, list.Unnamed.Ints)
	open(floatArea, list.Unnamed.Floats)
}

// next returns the address of the next argument, without a branch.
func (list vaList) next(param il.Param) il.Value {
	size, align := param.Type.Size(), param.Type.Size()
	parts := []lower.Piece{{Size: size, Type: param.Type}}
	if agg := param.Agg; agg != nil {
		if size, align, parts = agg.Size, agg.Align, pieces(agg, x0, v0); parts == nil {
			return list.Load(il.I64, list.next(il.Param{Type: il.I64}), il.Access{})
		}
	}
	area := floatArea
	if parts[0].Type.IsInt() {
		area = intArea
	}
	need, zero := int64(len(parts))*area.stride, list.Int(il.I32, 0)
	offset := list.get(area.offsetField, il.I32)
	if param.Agg != nil && startsEven(param.Agg) {
		offset = list.AlignUp(offset, 16)
	}
	after := list.BinaryInt(il.Add, offset, need)
	fits := list.Cmp(il.LeS, after, zero)
	after = list.Select(fits, after, zero)
	list.set(area.offsetField, after)
	// Even if the argument is not there, this address is within the area.
	saved := list.Offset(list.Binary(il.Add, list.get(area.topField, il.I64), list.Resize(il.SExt, il.I64, after)), -need)
	if len(parts) > 1 && parts[0].Size < area.stride {
		saved = list.gather(parts, saved, size)
	}

	stack := list.get(stackField, il.I64)
	onStack := stack
	if align > 8 {
		onStack = list.AlignUp(stack, 16)
	}
	list.set(stackField, list.Select(fits, stack, list.Offset(onStack, il.AlignUp(size, 8))))
	return list.Select(fits, saved, onStack)
}

// gather puts together the members of a homogeneous aggregate, each of which was saved with a whole register.
func (list vaList) gather(parts []lower.Piece, saved il.Value, size int64) il.Value {
	whole := list.SlotAddr(list.NewSlot("argument", size, 16), 0)
	for i, part := range parts {
		if part.Size < part.Type.Size() {
			part.Type = il.IntOfSize(part.Size)
		}
		member := list.Load(part.Type, list.Offset(saved, int64(i)*floatArea.stride), il.Access{})
		list.Store(list.Offset(whole, part.Offset), member, il.Access{})
	}
	return whole
}
