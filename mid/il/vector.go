package il

import (
	"encoding/binary"
	"strings"
)

// MaxVectorSize is the size in bytes of the widest vector.
const MaxVectorSize = 32

// AnyLane, as an index of a Shuffle, stands for an arbitrary lane.
const AnyLane = -1

// MaskType returns the vector of integers that has the shape of t.
func MaskType(t Type) Type { return Vector(IntOfSize(t.Elem().Size()), t.Lanes()) }

// Resized returns the vector of the given size in bytes that has the lanes' type of t.
func (t Type) Resized(size int64) Type { return Vector(t.Elem(), int(size/t.Elem().Size())) }

// FromBytes returns the constant integer, F32, F64 or vector that has the given bytes in memory.
// It is a Number if all its lanes are alike, so that equal constants have equal handles.
func (p *Proc) FromBytes(t Type, bytes string) Value {
	first := bytes[:t.Elem().Size()]
	if bytes != strings.Repeat(first, t.Lanes()) {
		return p.Constant(ValueInfo{Kind: Packed, Type: t, Name: bytes})
	}
	return p.FromBits(t, LaneOf(t, bytes, 0))
}

// FromLanes returns the constant of the type t whose lane i has the bits lane(i).
func (p *Proc) FromLanes(t Type, lane func(i int) int64) Value {
	bytes := make([]byte, 0, MaxVectorSize+8)
	for i := range t.Lanes() {
		bytes = binary.LittleEndian.AppendUint64(bytes, uint64(lane(i)))[:int64(i+1)*t.Elem().Size()]
	}
	return p.FromBytes(t, string(bytes))
}

// LaneOf returns lane i, with its sign extended, of the t that has the given bytes.
func LaneOf(t Type, bytes string, i int) int64 {
	var word [8]byte
	size := int(t.Elem().Size())
	copy(word[:], bytes[i*size:][:size])
	return t.Wrap(int64(binary.LittleEndian.Uint64(word[:])))
}

// HasBytes reports whether c is a constant whose bytes are known.
func (c *ValueInfo) HasBytes() bool { return c.Kind == Number || c.Kind == Packed }

// Bytes returns those that such a constant has in memory.
func (c *ValueInfo) Bytes() string {
	if c.Kind == Packed {
		return c.Name
	}
	lane := binary.LittleEndian.AppendUint64(nil, uint64(c.Bits))[:c.Type.Elem().Size()]
	return strings.Repeat(string(lane), c.Type.Lanes())
}

// Lane returns the bits of lane i of such a constant, with the sign extended.
func (c *ValueInfo) Lane(i int) int64 {
	if c.Kind == Packed {
		return LaneOf(c.Type, c.Name, i)
	}
	return c.Bits
}

// SameLanes reports whether c, if it is Packed, has the bytes of other. Bits tells all other numbers apart.
func (c *ValueInfo) SameLanes(other *ValueInfo) bool { return c.Kind != Packed || c.Name == other.Name }

// Indices returns those of the Shuffle l.
func (p *Proc) Indices(l *Let) []int {
	indices := make([]int, l.Type.Lanes())
	for i := range indices {
		indices[i] = int(p.Values[l.Args[2]].Lane(i))
	}
	return indices
}

// Shuffle returns a vector of n lanes. Lane i is lane index(i) of x and then y, or arbitrary for AnyLane.
func (b *Builder) Shuffle(x, y Value, n int, index func(i int) int) Value {
	indices := b.FromLanes(Vector(I8, n), func(i int) int64 { return int64(index(i)) })
	return b.Op(Shuffle, Vector(b.TypeOf(x).Elem(), n), x, y, indices)
}

// Lane returns lane i of the vector x.
func (b *Builder) Lane(x Value, i int) Value {
	return b.Op(Lane, b.TypeOf(x).Elem(), x, b.Int(I32, int64(i)))
}

// SetLane returns the vector x with z in lane i.
func (b *Builder) SetLane(x Value, i int, z Value) Value {
	return b.Op(SetLane, b.TypeOf(x), x, b.Int(I32, int64(i)), z)
}

// Bitcast returns the bits of x as a t, which may be its type already.
func (b *Builder) Bitcast(t Type, x Value) Value {
	switch info := &b.Values[x]; {
	case info.Type == t:
		return x
	case info.HasBytes() && t.Elem().HasConstants():
		return b.FromBytes(t, info.Bytes())
	}
	return b.Op(Bitcast, t, x)
}
