package arm64

import "minicc/mid/il"

// bitField is a value that is made of width bits of x, from bit lsb: they are
// extended and then shifted left. Shifts by constants, masks and extensions all
// make such values, and so do most short chains of them.
//
//	let a = shru x, 4 in      =>     let b = ubfm x, 4, 8, 0 in
//	let b = and a, 255 in
type bitField struct {
	x                 il.Value
	lsb, width, shift int64
	signed            bool
}

// fitsInstruction reports whether f starts at bit 0, in x or in the result.
func (f bitField) fitsInstruction() bool { return f.lsb == 0 || f.shift == 0 }

func (f bitField) end() int64 { return f.shift + f.width }

// maxFieldChain bounds the lets that are absorbed into one field.
const maxFieldChain = 3

// fieldOf describes v by the longest chain of at most depth lets that end in it and have no other use.
func (s *selector) fieldOf(v il.Value, depth int) bitField {
	if l := s.Def(v); l != nil && depth > 0 && s.DiesHere(v) && s.Proc.DefBy(v, opLoadSigned.op()) == nil {
		if f, ok := s.fieldThrough(l, depth-1); ok {
			return f
		}
	}
	return bitField{x: v, width: s.TypeOf(v).Bits()}
}

// fieldThrough describes the result of l, if that is a field of its first operand.
func (s *selector) fieldThrough(l *il.Let, depth int) (f bitField, ok bool) {
	var n int64
	switch l.Op {
	case il.Shl, il.ShrU, il.ShrS, il.And:
		if n, ok = s.IntValue(l.Args[1]); !ok {
			return f, false
		}
	case il.SExt, il.ZExt, il.Trunc:
	default:
		return f, false
	}
	f, size := s.fieldOf(l.Args[0], depth), l.Type.Bits()
	switch l.Op {
	case il.Shl:
		f.shift += n & (size - 1)
	case il.And:
		return f.masked(l.Type.Unsigned(n))
	case il.SExt, il.ZExt:
		return f.extended(s.TypeOf(l.Args[0]).Bits(), l.Op == il.SExt)
	case il.ShrS, il.ShrU:
		f, ok = f.extended(size, l.Op == il.ShrS)
		n &= size - 1
		lost := max(0, n-f.shift)
		f.lsb, f.width, f.shift = f.lsb+lost, f.width-lost, f.shift-n+lost
		return f, ok && f.width > 0
	}
	f.width = min(f.width, size-f.shift)
	return f, f.width > 0
}

// extended gives f, a value of size bits, more bits above those.
func (f bitField) extended(size int64, signed bool) (bitField, bool) {
	if f.end() == size {
		f.signed = signed
	}
	return f, signed || !f.signed
}

func (f bitField) masked(mask uint64) (bitField, bool) {
	lsb, width, ok := runOf(mask)
	if !ok || f.signed && lsb+width > f.end() {
		return f, false
	}
	low, end := max(lsb, f.shift), min(lsb+width, f.end())
	return bitField{x: f.x, lsb: f.lsb + low - f.shift, width: end - low, shift: low}, low < end
}

func (s *selector) fieldOperands(f bitField) []il.Value {
	return []il.Value{s.Reg(f.x), s.number(f.lsb), s.number(f.width), s.number(f.shift)}
}

// field selects l as one bit-field instruction, if it can be.
func (s *selector) field(l *il.Let) bool {
	for depth := maxFieldChain - 1; depth >= 0; depth-- {
		f, ok := s.fieldThrough(l, depth)
		if f.end() == computed(l.Type).Bits() && f.shift > 0 {
			f.signed = false
		}
		// A 32-bit result must not have its sign above it.
		if !ok || !f.fitsInstruction() || f.signed && l.Type != il.I64 && f.lsb+f.width > 32 {
			continue
		}
		switch {
		case l.Op == il.And && f.x == l.Args[0]:
			return false // an immediate says it more plainly
		case f.signed:
			s.emit(opFieldS, l, s.fieldOperands(f)...)
		default:
			s.emit(opFieldU, l, s.fieldOperands(f)...)
		}
		return true
	}
	return false
}

// merge selects x | y as one instruction if y is a field and x has a hole or room for it.
func (s *selector) merge(l *il.Let, x, y il.Value) bool {
	f := s.fieldOf(y, maxFieldChain)
	if f.x == y || f.signed || !f.fitsInstruction() || l.Type != il.I64 && f.lsb+f.width > 32 {
		return false
	}
	if hole := s.Single(x, il.And); hole != nil && s.IsInt(hole.Args[1], l.Type.Wrap(int64(^(ones(f.width)<<f.shift)))) {
		s.emit(opInsert, l, append([]il.Value{s.Reg(hole.Args[0])}, s.fieldOperands(f)...)...)
		return true
	}
	size := l.Type.Bits()
	if high, n := s.constantShift(x, il.Shl); high != nil && size >= 32 && f.shift == 0 && f.width == n && f.lsb+n == size {
		s.emit(opExtract, l, s.Reg(high.Args[0]), s.Reg(f.x), s.number(f.lsb))
		return true
	}
	return false
}
