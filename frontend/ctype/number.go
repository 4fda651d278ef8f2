package ctype

import "math/bits"

// A Family is a way to name a floating type (C23 H.2). Types of one format but of
// different families behave alike, and are not compatible.
type Family uint8

// The families.
const (
	Standard    Family = iota // float, double and long double
	Interchange               // _FloatN
	Extended                  // _FloatNx
	Storage                   // arm64's __fp16, which becomes a float wherever it is used
)

// FloatOf returns the floating type of a format and a family.
func FloatOf(k Kind, family Family) *Type {
	if t := Basic(k); t.Family == family {
		return t
	}
	return &Type{Kind: k, Family: family}
}

// commonFloat returns the type in which a floating type a combines with a real type of no higher kind (C23 H.4.3).
func commonFloat(a, b *Type) *Type {
	if a.Kind == b.Kind && (a.Family == Extended || b.Family == Interchange) {
		return b.Plain()
	}
	return a.Plain()
}

// MaxBitIntWidth is BITINT_MAXWIDTH.
const MaxBitIntWidth = 65535

// BitIntOf returns a bit-precise integer type. Up to 64 bits it is laid out as the smallest
// standard type that holds it, and beyond as an array of chunks of the target's size.
func BitIntOf(width int, signed bool, chunk uint8) *Type {
	t := &Type{Kind: UBitInt, Precision: uint32(width), chunk: chunk}
	if signed {
		t.Kind = BitInt
	}
	return t
}

func (t *Type) bitIntSize() int64 {
	bytes := (int64(t.Precision) + 7) / 8
	if bytes <= 8 {
		return 1 << bits.Len64(uint64(bytes-1))
	}
	return roundUp(bytes, int64(t.chunk))
}

// IsBitInt reports whether t is a bit-precise integer type.
func (t *Type) IsBitInt() bool { return t.Kind == BitInt || t.Kind == UBitInt }

// IsWide reports whether t is an integer type of more than 128 bits.
func (t *Type) IsWide() bool { return t.Precision > 128 }

// Plain returns a real type without its qualifiers and attributes, and an enumeration's representation.
func (t *Type) Plain() *Type {
	switch {
	case t.IsBitInt():
		return BitIntOf(t.Bits(), t.IsSigned(), t.chunk)
	case t.IsFloat():
		return FloatOf(t.Kind, t.Family)
	}
	return Basic(t.Kind)
}

// commonWithBitInt returns the type in which two promoted integer types combine, if b's kind is no
// higher than the bit-precise a's. Of one width, the bit-precise type has the lower rank (C23 6.3.1.1).
func commonWithBitInt(a, b *Type) *Type {
	switch {
	case a.width() > b.width():
		return a
	case a.width() == b.width() && !a.IsSigned() && b.IsSigned():
		return b.Unsigned()
	}
	return b
}
