package interp

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"

	"minicc/mid/il"
)

// maxValueSize is the size in bytes of the widest vector.
const maxValueSize = 32

// Value is a value of any IL type. Values are comparable, bit for bit. The zero
// Value stands for no value at all.
type Value struct {
	// words holds the bytes that the value has in memory, little-endian, and then zeros.
	words [maxValueSize / 8]uint64
	Type  il.Type
}

// FromBits returns the scalar of at most eight bytes with the given bits, or the
// vector that has it in every lane.
func FromBits(t il.Type, bits int64) Value {
	v := Value{Type: t}
	if !t.IsVector() && t.Size() <= 8 {
		v.words[0] = t.Unsigned(bits)
		return v
	}
	for i := range t.Lanes() {
		v.setLane(i, bits)
	}
	return v
}

// Int returns the I64 n.
func Int(n int64) Value { return FromBits(il.I64, n) }

// Float returns x, rounded to the floating-point type t.
func Float(t il.Type, x float64) Value {
	switch t {
	case il.F32:
		return FromBits(t, int64(math.Float32bits(float32(x))))
	case il.F64:
		return FromBits(t, int64(math.Float64bits(x)))
	}
	return toExact(Float(il.F64, x)).round(t)
}

// Bits returns a scalar of at most eight bytes in the form that constants have: with its sign extended.
func (v Value) Bits() int64 { return v.Type.Wrap(int64(v.words[0])) }

func (v Value) unsigned() uint64 { return v.words[0] }

// Float returns a floating-point scalar, rounded to float64.
func (v Value) Float() float64 {
	switch v.Type {
	case il.F32:
		return float64(math.Float32frombits(uint32(v.words[0])))
	case il.F64:
		return math.Float64frombits(v.words[0])
	}
	return toExact(v).round(il.F64).Float()
}

// Lane returns lane i of a vector.
func (v Value) Lane(i int) Value {
	at := i * int(v.Type.Bits())
	return FromBits(v.Type.Elem(), int64(v.words[at/64]>>(at%64)))
}

func (v *Value) setLane(i int, bits int64) {
	at := i * int(v.Type.Bits())
	word := &v.words[at/64]
	*word = *word&^(v.Type.Unsigned(-1)<<(at%64)) | v.Type.Unsigned(bits)<<(at%64)
}

func fromBytes(t il.Type, b []byte) Value {
	var padded [maxValueSize]byte
	copy(padded[:], b)
	v := Value{Type: t}
	for i := 0; 8*i < len(b); i++ {
		v.words[i] = binary.LittleEndian.Uint64(padded[8*i:])
	}
	return v
}

// putBytes fills b with the first bytes of v.
func (v Value) putBytes(b []byte) {
	var padded [maxValueSize]byte
	for i := 0; 8*i < len(b); i++ {
		binary.LittleEndian.PutUint64(padded[8*i:], v.words[i])
	}
	copy(b, padded[:])
}

// as returns the bits of v, read as the type t.
func (v Value) as(t il.Type) Value {
	if v.Type == t {
		return v
	}
	var b [maxValueSize]byte
	v.putBytes(b[:])
	return fromBytes(t, b[:t.StoredSize()])
}

// String returns a number in decimal, and a vector as its lanes in angle brackets.
func (v Value) String() string {
	switch {
	case v.Type == il.Void:
		return "nothing"
	case v.Type.IsInt():
		return strconv.FormatInt(v.Bits(), 10)
	case v.Type == il.F32 || v.Type == il.F64:
		return strconv.FormatFloat(v.Float(), 'g', -1, int(v.Type.Bits()))
	case v.Type.IsFloat():
		return toExact(v).String()
	}
	lanes := make([]Value, v.Type.Lanes())
	for i := range lanes {
		lanes[i] = v.Lane(i)
	}
	return "<" + join(lanes) + ">"
}

func join(values []Value) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.String()
	}
	return strings.Join(texts, ", ")
}
