package ilgen

import (
	"iter"
	"math/bits"

	"minicc/frontend/ctype"
	"minicc/mid/il"
)

// A piece is the part of a bit-field that one load or store reaches. Nearly
// every field is one piece; a packed one may straddle several.
type piece struct {
	offset       int64 // of the word, in bytes from the start of the storage unit
	word         il.Type
	shift, width int64 // of the piece within the word
	position     int64 // of the piece within the field's value
}

// pieces cuts a storage unit into words, and yields what each holds of the
// width bits from start on.
func pieces(unit uint16, start, width int64) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		for offset := int64(0); offset < int64(unit); {
			size := min(8, int64(1)<<(bits.Len64(uint64(int64(unit)-offset))-1))
			low, high := max(start, 8*offset), min(start+width, 8*(offset+size))
			if low < high && !yield(piece{offset, il.IntOfSize(size), low - 8*offset, high - low, low - start}) {
				return
			}
			offset += size
		}
	}
}

func lowBits(width int64) int64 { return int64(1)<<width - 1 }

func (f *function) loadBitField(p place) value {
	start, width := int64(p.bits.Shift), int64(p.bits.Width)
	signed := p.t.IsSigned()
	switch {
	case p.t.IsWide():
		return f.loadWideBitField(p)
	case !isInt128(p.t):
		return scalar(f.loadBits(p, scalarType(p.t), start, width, signed))
	case width <= 64:
		return f.widen(f.loadBits(p, il.I64, start, width, signed), signed)
	}
	return value{f.loadBits(p, il.I64, start, 64, false), f.loadBits(p, il.I64, start+64, width-64, signed)}
}

// loadBits returns some bits of a storage unit, extended to the type t.
func (f *function) loadBits(p place, t il.Type, start, width int64, signed bool) il.Value {
	result := il.None
	for part := range pieces(p.bits.Unit, start, width) {
		extend := il.ZExt
		if signed && part.position+part.width == width {
			extend = il.SExt
		}
		word := f.Load(part.word, f.Offset(p.address, part.offset), p.access)
		word = f.Resize(il.ZExt, max(part.word, il.I32), word)
		field := f.Resize(extend, t, f.extract(word, part.shift, part.width, extend == il.SExt))
		if field = f.shift(il.Shl, field, part.position); result == il.None {
			result = field
		} else {
			result = f.Binary(il.Or, result, field)
		}
	}
	return result
}

// extract returns the width bits of x from start on, extended to the type of x.
func (f *function) extract(x il.Value, start, width int64, signed bool) il.Value {
	above := f.TypeOf(x).Bits() - start - width
	if signed {
		return f.shift(il.ShrS, f.shift(il.Shl, x, above), above+start)
	}
	if x = f.shift(il.ShrU, x, start); above == 0 {
		return x
	}
	return f.BinaryInt(il.And, x, lowBits(width))
}

// cut returns the value that v has once it is stored in a field of type t and the given width.
func (f *function) cut(v value, t *ctype.Type, width int64) value {
	signed := t.IsSigned()
	switch {
	case t.IsWide():
		return f.resizeWide(f.scratch(t).address, t, v.first, width, t)
	case !isInt128(t):
		return scalar(f.extract(v.first, 0, width, signed))
	case width <= 64:
		return f.widen(f.extract(v.first, 0, width, signed), signed)
	}
	return value{v.first, f.extract(v.second, 0, width-64, signed)}
}

func (f *function) storeBitField(p place, v value) {
	if p.t.IsWide() {
		f.storeWideBitField(p, v.first)
		return
	}
	start, width := int64(p.bits.Shift), int64(p.bits.Width)
	f.storeBits(p, v.first, start, min(width, 64))
	if width > 64 {
		f.storeBits(p, v.second, start+64, width-64)
	}
}

// storeBits replaces some bits of a storage unit by the low bits of x.
func (f *function) storeBits(p place, x il.Value, start, width int64) {
	for part := range pieces(p.bits.Unit, start, width) {
		address := f.Offset(p.address, part.offset)
		word := f.Resize(il.ZExt, part.word, f.shift(il.ShrU, x, part.position))
		if part.width < part.word.Bits() {
			field := f.shift(il.Shl, f.BinaryInt(il.And, word, lowBits(part.width)), part.shift)
			others := f.BinaryInt(il.And, f.Load(part.word, address, p.access), ^(lowBits(part.width) << part.shift))
			word = f.Binary(il.Or, others, field)
		}
		f.Store(address, word, p.access)
	}
}
