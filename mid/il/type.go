package il

import (
	"math/bits"
	"strconv"
)

// Type is the type of a value: a scalar, or a vector of scalars. Integers have
// no sign; operations do. An address is an I64.
type Type uint8

// The scalar types. F80 (x87) and F128 (IEEE binary128) both occupy 16 bytes.
//
// Types are ordered, and that is part of their meaning: the integers by width,
// then the floats by width, and all vectors after those.
const (
	Void Type = iota
	I8
	I16
	I32
	I64
	F32
	F64
	F80
	F128

	// F16 (IEEE binary16) is the type of no value. It only describes a field of an Aggregate.
	F16
)

// A vector type keeps the logarithm of its lane count above the scalar type.
const laneShift = 4

// Vector returns the type of vectors of elem. The lane count is a power of two.
func Vector(elem Type, lanes int) Type {
	return elem | Type(bits.TrailingZeros(uint(lanes)))<<laneShift
}

// IntOfSize returns the integer type of 1, 2, 4 or 8 bytes.
func IntOfSize(size int64) Type { return I8 + Type(bits.TrailingZeros64(uint64(size))) }

// Elem returns the type of a vector's lanes, or a scalar type itself.
func (t Type) Elem() Type { return t & (1<<laneShift - 1) }

// Lanes returns the number of lanes, which is 1 for a scalar.
func (t Type) Lanes() int { return 1 << (t >> laneShift) }

// IsVector reports whether t has several lanes.
func (t Type) IsVector() bool { return t>>laneShift != 0 }

// IsInt reports whether t is a scalar integer type.
func (t Type) IsInt() bool { return I8 <= t && t <= I64 }

// IsFloat reports whether t is a scalar floating-point type.
func (t Type) IsFloat() bool { return F32 <= t && t <= F128 }

var scalarSizes = [1 << laneShift]int64{I8: 1, I16: 2, I32: 4, I64: 8, F32: 4, F64: 8, F80: 16, F128: 16, F16: 2}

// Size returns the number of bytes that a value occupies in memory.
func (t Type) Size() int64 { return scalarSizes[t.Elem()] << (t >> laneShift) }

// StoredSize returns the number of bytes that a load or a store touches, which leaves out the padding of an F80.
func (t Type) StoredSize() int64 {
	if t == F80 {
		return 10
	}
	return t.Size()
}

// Bits returns the width of a scalar, or of one lane.
func (t Type) Bits() int64 { return 8 * scalarSizes[t.Elem()] }

// Wrap cuts n to the width of t and extends its sign. Integer constants are
// kept in this form.
func (t Type) Wrap(n int64) int64 {
	spare := max(0, 64-t.Bits())
	return n << spare >> spare
}

// Unsigned cuts n to the width of t and reads it without a sign.
func (t Type) Unsigned(n int64) uint64 {
	spare := max(0, 64-t.Bits())
	return uint64(n) << spare >> spare
}

// HasConstants reports whether there are numbers of type t.
func (t Type) HasConstants() bool { return t.IsInt() || t == F32 || t == F64 }

// Min returns the least signed number of the integer type t.
func (t Type) Min() int64 { return -1 << (t.Bits() - 1) }

// Max returns the greatest.
func (t Type) Max() int64 { return ^t.Min() }

// AllOnes returns the bits that a value of type t has.
func (t Type) AllOnes() uint64 { return t.Unsigned(-1) }

// Log2 returns k if n, read without a sign, is 2 to the k.
func (t Type) Log2(n int64) (k int64, ok bool) {
	u := t.Unsigned(n)
	return int64(bits.TrailingZeros64(u)), bits.OnesCount64(u) == 1
}

// SumFits reports whether x + y does not overflow t.
func (t Type) SumFits(x, y int64) bool { return (x < 0) != (y < 0) || (t.Wrap(x+y) < 0) == (x < 0) }

var scalarNames = [1 << laneShift]string{"void", "i8", "i16", "i32", "i64", "f32", "f64", "f80", "f128", "f16"}

// String returns a name such as i32 or f64x2.
func (t Type) String() string {
	if t.IsVector() {
		return scalarNames[t.Elem()] + "x" + strconv.Itoa(t.Lanes())
	}
	return scalarNames[t]
}

// AlignUp rounds n up to a multiple of align, which is 0 or a power of two.
func AlignUp(n, align int64) int64 { return n + -n&max(align-1, 0) }
