package memory

import "minicc/mid/il"

// This file makes one value of some of the bytes of another, where one of the two is a vector.

// hasBytes reports whether every byte of a t is a part of its value.
func hasBytes(t il.Type) bool { return t.Elem().HasConstants() }

// isPartOf reports whether the t at an offset in a whole is a lane of it, or an aligned run of lanes, once the whole is cast to suit.
func isPartOf(whole, t il.Type, offset int64) bool {
	if !hasBytes(whole) || !hasBytes(t) || offset < 0 || offset%t.Size() != 0 || offset+t.Size() > whole.Size() {
		return false
	}
	return whole.IsVector() || t.IsVector() && t.Size() == whole.Size()
}

// extract returns such a part of v.
func extract(b *il.Builder, v il.Value, t il.Type, offset int64) il.Value {
	size, first := b.TypeOf(v).Size(), int(offset/t.Elem().Size())
	if v = b.Bitcast(t.Resized(size), v); t.Size() == size {
		return v
	} else if !t.IsVector() {
		return b.Lane(v, first)
	}
	return b.Shuffle(v, v, t.Lanes(), func(i int) int { return first + i })
}

// insert returns v with such a part replaced.
func insert(b *il.Builder, v, part il.Value, offset int64) il.Value {
	whole, t := b.TypeOf(v), b.TypeOf(part)
	if t.Size() == whole.Size() {
		return b.Bitcast(whole, part)
	}
	v = b.Bitcast(t.Resized(whole.Size()), v)
	first, lanes := int(offset/t.Elem().Size()), b.TypeOf(v).Lanes()
	if !t.IsVector() {
		return b.Bitcast(whole, b.SetLane(v, first, part))
	}
	padded := b.Shuffle(part, part, lanes, func(i int) int {
		if i < t.Lanes() {
			return i
		}
		return il.AnyLane
	})
	return b.Bitcast(whole, b.Shuffle(v, padded, lanes, func(i int) int {
		if first <= i && i < first+t.Lanes() {
			return lanes + i - first
		}
		return i
	}))
}

// join returns the vector that has the lanes of low and then those of high, which may be scalars.
func join(b *il.Builder, low, high il.Value) il.Value {
	t := b.TypeOf(low)
	if !t.IsVector() {
		return b.SetLane(b.SetLane(b.FromBits(il.Vector(t, 2), 0), 0, low), 1, high)
	}
	return b.Shuffle(low, high, 2*t.Lanes(), func(i int) int { return i })
}
