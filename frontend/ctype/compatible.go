package ctype

import "slices"

// Compatible reports whether two types are compatible (C11 6.2.7). An invalid
// type is compatible with everything, so that one mistake is reported once.
func Compatible(a, b *Type) bool {
	return a.Kind == Invalid || b.Kind == Invalid || a.Quals == b.Quals && CompatibleUnqualified(a, b)
}

// CompatibleUnqualified is [Compatible], ignoring the outermost qualifiers.
func CompatibleUnqualified(a, b *Type) bool {
	if a == b || a.Kind == Invalid || b.Kind == Invalid {
		return true
	}
	if a.Kind != b.Kind {
		return false
	}
	switch a.Kind {
	case Pointer, Complex:
		return a.IsNullptr == b.IsNullptr && Compatible(a.Elem, b.Elem)
	case Array, Vector:
		return (a.Len < 0 || b.Len < 0 || a.Len == b.Len) && CompatibleUnqualified(a.Elem, b.Elem)
	case Struct, Union:
		return SameRecord(a, b)
	case Func:
		return CompatibleUnqualified(a.Elem, b.Elem) && compatibleSignatures(a.Sig, b.Sig)
	}
	return a.Precision == b.Precision && a.Family == b.Family && (a.Enum == nil || b.Enum == nil || a.Enum.first() == b.Enum.first())
}

// compatibleSignatures applies C11 6.7.6.3p15.
func compatibleSignatures(a, b *Signature) bool {
	if a.NoPrototype {
		a, b = b, a
	}
	if a.NoPrototype {
		return true
	}
	if b.NoPrototype && b.Params == nil {
		return !a.Variadic && !slices.ContainsFunc(a.Params, func(p *Type) bool { return p.DefaultPromoted().Kind != p.Kind })
	}
	return a.Variadic == b.Variadic && slices.EqualFunc(a.Params, b.Params, func(p, q *Type) bool {
		return compatibleParameters(p, q) || compatibleParameters(q, p)
	})
}

func compatibleParameters(a, b *Type) bool {
	if a.Transparent && slices.ContainsFunc(a.Record.Fields, func(f Field) bool { return CompatibleUnqualified(f.Type, b) }) {
		return true
	}
	return (a.Quals^b.Quals)&Atomic == 0 && CompatibleUnqualified(a, b)
}

// Composite returns the type that has all that two compatible types say (C11 6.2.7p3).
func Composite(a, b *Type) *Type {
	if a == b || a.Kind != b.Kind || a.Kind != Pointer && a.Kind != Array && a.Kind != Func {
		return a
	}
	if a.Kind == Array && (a.Len == Unknown || a.Len == Variable && b.Len >= 0 && !b.Elem.IsVLA()) {
		a, b = b, a
	}
	t := *a
	if t.Kind != Array || t.Len == Variable || !t.Elem.IsVLA() {
		t.Elem = Composite(a.Elem, b.Elem)
	}
	if a.Kind == Func {
		t.Sig = compositeSignature(a.Sig, b.Sig)
	}
	return &t
}

func compositeSignature(a, b *Signature) *Signature {
	switch {
	case a.NoPrototype && (!b.NoPrototype || a.Params == nil):
		return b
	case b.NoPrototype || len(a.Params) != len(b.Params):
		return a
	}
	sig := &Signature{Params: make([]*Type, len(a.Params)), Variadic: a.Variadic, NoReturn: a.NoReturn || b.NoReturn}
	for i, p := range a.Params {
		sig.Params[i] = Composite(p, b.Params[i])
	}
	return sig
}

// Promoted returns the unqualified type after the integer promotions (C11 6.3.1.1).
func (t *Type) Promoted() *Type {
	switch {
	case t.Family == Storage:
		return Basic(Float)
	case !t.IsInteger() || t.Precision != 0:
		return t.Unqualified()
	case t.Kind < Int:
		return Basic(Int)
	}
	return Basic(t.Kind)
}

// DefaultPromoted returns the type in which an argument with no parameter is passed.
func (t *Type) DefaultPromoted() *Type {
	switch {
	case t.Kind == Float && t.Family == Standard, t.Family == Storage:
		return Basic(Double)
	case t.Precision != 0:
		return t.Plain()
	}
	return t.Promoted()
}

// Unsigned returns the unsigned type that corresponds to an integer type.
func (t *Type) Unsigned() *Type {
	switch {
	case t.IsCharacter():
		return Basic(UChar)
	case t.IsBitInt():
		return BitIntOf(t.Bits(), false, t.chunk)
	case t.IsSigned():
		return Basic(t.Kind + 1)
	}
	return Basic(t.Kind)
}

// Part returns the type of the parts of a complex type, and any other type itself.
func (t *Type) Part() *Type {
	if t.Kind == Complex {
		return t.Elem
	}
	return t
}

// IntegerOfSize returns the integer type of 1, 2, 4, 8 or 16 bytes, or nil.
func IntegerOfSize(size int64, signed bool) *Type {
	for _, k := range [...]Kind{SChar, Short, Int, Long, Int128} {
		if t := Basic(k); t.Size() == size {
			if signed {
				return t
			}
			return t.Unsigned()
		}
	}
	return nil
}

// CommonReal returns the type in which two promoted real operands are combined:
// the usual arithmetic conversions of C11 6.3.1.8.
func CommonReal(a, b *Type) *Type {
	if a.Kind < b.Kind {
		a, b = b, a
	}
	switch {
	case a.IsFloat():
		return commonFloat(a, b)
	case a.IsBitInt():
		return commonWithBitInt(a, b)
	case a.Precision != 0 || b.Precision != 0:
		if a.width() < b.width() || a.width() == b.width() && a.IsSigned() {
			return b
		}
	case a.IsSigned() && !b.IsSigned() && a.Size() == b.Size():
		return a.Unsigned()
	}
	return a
}

func (t *Type) width() int {
	if t.Precision != 0 {
		return int(t.Precision)
	}
	return t.Bits()
}
