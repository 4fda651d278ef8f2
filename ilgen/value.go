package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/mid/il"
)

// A value is the result of an expression. How to read it depends on the shape
// of the expression's type.
type value struct{ first, second il.Value }

func scalar(v il.Value) value { return value{first: v} }

func (v value) has(part il.Value) bool { return v.first == part || v.second == part }

// A shape is the way in which the values of a C type are held.
type shape uint8

const (
	voidShape   shape = iota // in nothing
	scalarShape              // in first
	pairShape                // the low half or real part in first, the rest in second
	memoryShape              // in memory, at the address in first
)

func shapeOf(t *ctype.Type) shape {
	switch t.Kind {
	case ctype.Void, ctype.Func:
		return voidShape
	case ctype.Int128, ctype.UInt128, ctype.Complex:
		return pairShape
	case ctype.Array, ctype.Struct, ctype.Union:
		return memoryShape
	case ctype.Vector:
		if !t.IsShortVector() {
			return memoryShape
		}
	case ctype.BitInt, ctype.UBitInt:
		if t.IsWide() {
			return memoryShape
		} else if isInt128(t) {
			return pairShape
		}
	}
	return scalarShape
}

func isInt128(t *ctype.Type) bool { return t.IsInteger() && t.Size() == 16 }

// isWord reports whether t is an integer or pointer that fits in one IL integer.
func isWord(t *ctype.Type) bool { return t.Kind == ctype.Pointer || t.IsInteger() && t.Size() <= 8 }

// scalarType returns the IL type of a C type of scalar shape.
func scalarType(t *ctype.Type) il.Type {
	switch t.Kind {
	case ctype.Float:
		return il.F32
	case ctype.Double:
		return il.F64
	case ctype.Float80:
		return il.F80
	case ctype.Float128:
		return il.F128
	case ctype.Vector:
		return il.Vector(scalarType(t.Elem), int(t.Len))
	}
	return il.IntOfSize(t.Size())
}

// partType returns the IL type of each half of a pair.
func partType(t *ctype.Type) il.Type {
	if t.Kind == ctype.Complex {
		return scalarType(t.Elem)
	}
	return il.I64
}

// extension returns the operation that widens an integer or pointer of type t.
func extension(t *ctype.Type) il.Op {
	if t.IsSigned() {
		return il.SExt
	}
	return il.ZExt
}

// snapshot returns v in a form that later assignments do not change.
func (f *function) snapshot(v value) value {
	for _, part := range [...]*il.Value{&v.first, &v.second} {
		if f.IsVar(*part) && !f.isTemporary(*part) {
			*part = f.Op(il.Copy, f.TypeOf(*part), *part)
		}
	}
	return v
}

func (f *function) isTemporary(v il.Value) bool { return f.IsVar(v) && f.Values[v].Name == "" }

// assignVariable adds dst := src, and uses src up. If src has only just been
// computed, then its let binds dst instead, unless an update may read src again.
func (f *function) assignVariable(dst, src il.Value) {
	lets := f.Block.Lets
	isShared := f.oldValue.has(src) || f.operandValue.has(src)
	if !f.isTemporary(src) || isShared || len(lets) == 0 || lets[len(lets)-1] != f.Def(src) {
		f.Assign(dst, src)
		return
	}
	f.Def(src).Outs[0] = dst
	f.Values[src].Def = nil
}
