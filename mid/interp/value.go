package interp

import (
	"math"
	"strconv"
	"strings"

	"minicc/mid/il"
)

// maxValueSize is the size in bytes of the widest value.
const maxValueSize = il.MaxVectorSize

// words holds the bytes that a value has in memory, little-endian, and then zeros.
type words [maxValueSize / 8]uint64

// allBits returns the bits that a value of type t has.
func allBits(t il.Type) (all words) {
	for i, size := 0, t.StoredSize(); size > 0; i, size = i+1, size-8 {
		all[i] = math.MaxUint64 >> (64 - 8*min(size, 8))
	}
	return all
}

func (w words) and(other words) words {
	return words{w[0] & other[0], w[1] & other[1], w[2] & other[2], w[3] & other[3]}
}

func (w words) or(other words) words {
	return words{w[0] | other[0], w[1] | other[1], w[2] | other[2], w[3] | other[3]}
}

func (w words) xor(other words) words {
	return words{w[0] ^ other[0], w[1] ^ other[1], w[2] ^ other[2], w[3] ^ other[3]}
}

func (w words) without(other words) words { return w.xor(w.and(other)) }

func (w words) isZero() bool { return w[0]|w[1]|w[2]|w[3] == 0 }

func (w *words) byteAt(i int64) uint8 { return uint8(w[i>>3] >> (i & 7 << 3)) }

// addByte fills in a byte that is zero.
func (w *words) addByte(i int64, b uint8) { w[i>>3] |= uint64(b) << (i & 7 << 3) }

// Value is a value of any IL type. Values are comparable, bit for bit. The zero
// Value stands for no value at all.
type Value struct {
	words words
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

// FromBytes returns the value of type t that has the given bytes in memory.
func FromBytes(t il.Type, bytes string) Value {
	v := Value{Type: t}
	for i := range t.StoredSize() {
		v.words.addByte(i, bytes[i])
	}
	return v
}

// Constant returns the value of a number, or of a constant vector.
func Constant(c *il.ValueInfo) Value {
	if c.Kind == il.Packed {
		return FromBytes(c.Type, c.Bytes())
	}
	return FromBits(c.Type, c.Bits)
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

// as returns the bits of v, read as the type t.
func (v Value) as(t il.Type) Value {
	if v.Type == t {
		return v
	}
	return Value{v.words.and(allBits(t)), t}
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
