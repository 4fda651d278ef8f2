package ctype

// MaxShortVector is the size in bytes of the widest vector that is computed with as a whole.
const MaxShortVector = 32

// VectorOf returns GNU C's vector of a number of integers or floats. It is aligned to its size, up to maxAlign.
func VectorOf(elem *Type, lanes, maxAlign int64) *Type {
	if elem = elem.Unqualified(); elem.align != 0 {
		elem = elem.Aligned(0)
	}
	return &Type{Kind: Vector, Elem: elem, Len: lanes, vectorAlign: int32(min(lanes*elem.Size(), maxAlign))}
}

// IsShortVector reports whether t is a vector that is computed with as a whole. The others
// are too long for that, or have lanes of an unusual type, and are kept in memory.
func (t *Type) IsShortVector() bool {
	return t.Kind == Vector && t.Size() <= MaxShortVector && t.Elem.IsLane()
}

// IsLane reports whether processors have vectors of t.
func (t *Type) IsLane() bool {
	return t.IsInteger() && t.Size() <= 8 || t.Kind == Float || t.Kind == Double
}
