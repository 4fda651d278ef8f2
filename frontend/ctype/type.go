// Package ctype describes C's types and lays them out in memory.
//
// Both targets are LP64 and little-endian. What differs between them (the sign
// of plain char, the format of long double, va_list, one rule for bit-fields)
// is settled by a [Target] when a type is made, so a [Type] answers every
// question about itself. A type never changes, except that a struct, union or
// enumeration is completed once.
package ctype

// Kind is the outermost constructor of a type. An enumeration has the kind of
// the integer type that represents it.
type Kind uint8

// The kinds. The integers up to UInt128 are in order of rank, and so are the floating formats.
const (
	Invalid Kind = iota // the type of something already reported as wrong
	Void
	Bool
	CharS // plain char, where it is signed
	CharU // plain char, where it is unsigned
	SChar
	UChar
	Short
	UShort
	Int
	UInt
	Long
	ULong
	LongLong
	ULongLong
	Int128
	UInt128
	BitInt // _BitInt(Precision)
	UBitInt
	Float16
	Float
	Double
	Float80  // long double on amd64: x87 extended precision, in 16 bytes
	Float128 // long double on arm64: IEEE binary128
	Complex  // two values of Elem, the real part first
	Pointer
	Vector // Len values of Elem, in GNU C
	Array
	Struct
	Union
	Func
)

// Qualifiers is a set of type qualifiers.
type Qualifiers uint8

// The qualifiers of C11 6.7.3.
const (
	Const Qualifiers = 1 << iota
	Volatile
	Restrict
	Atomic
	// Reversed is no qualifier of C. It marks a member whose most significant byte, or bit of a bit-field, comes first.
	Reversed
)

// Type is a C type. Use [Compatible] to compare types, not ==.
type Type struct {
	Kind Kind
	// Quals of an array are those of its elements.
	Quals Qualifiers
	// MayAlias exempts accesses through this type from the aliasing rules.
	MayAlias bool
	// Transparent marks a union that is passed as its first member.
	Transparent bool
	// Opaque marks the type of a comparison of vectors, which converts to any vector of its size.
	Opaque bool
	// Precision, if not zero, is the width to which arithmetic in this type
	// wraps: that of a bit-precise integer, or of a bit-field wider than int.
	Precision uint32

	// Elem is what a pointer points to, the element of an array or vector, the part of a
	// complex number or the result of a function.
	Elem *Type
	// Len is the number of elements of an array or vector, or Unknown, or Variable.
	Len int64
	// SizeVar identifies, for the checker, the variable that holds the size of
	// an array that is known only at run time.
	SizeVar int32
	// Family tells apart the floating types that have one format.
	Family Family
	// IsNullptr marks nullptr_t, which is otherwise a pointer to void.
	IsNullptr bool
	// chunk is the number of bytes in each part of a bit-precise integer of more than 64 bits.
	chunk uint8
	// vectorAlign is the natural alignment of a vector, which depends on the target.
	vectorAlign int32
	// Typedef numbers, for a debugger alone, the name by which this type or one that it is a copy of was written.
	Typedef int32

	Record *Record    // of a struct or union
	Enum   *Enum      // of an enumeration
	Sig    *Signature // of a function

	align int64 // if not zero, replaces the natural alignment
}

// Lengths of arrays that are not a number.
const (
	Unknown  = -1 // T[]
	Variable = -2 // T[n], and an array of such arrays
)

// Signature holds the parameters of a function type.
type Signature struct {
	Params   []*Type // adjusted: no arrays, no functions
	Variadic bool
	// NoPrototype marks T f(), whose parameters are unspecified. Params is then
	// set only by an old-style definition.
	NoPrototype bool
	// MustUseResult is the attribute warn_unused_result.
	MustUseResult bool
	// NoReturn is that attribute on a typedef or a pointer. Only warnings rely on it.
	NoReturn bool
}

// Enum is the identity of an enumerated type.
type Enum struct {
	Tag      string
	Complete bool
	// IsFixed says that the program has named the underlying type (C23 6.7.3.3).
	IsFixed bool
	// Repeats is the first enumeration with the same tag and enumerators, if this is a later one (C23 6.2.7).
	Repeats  *Enum
	variants []*Type // types made while the representation was unknown
}

var basic = [...]Type{
	{Kind: Invalid}, {Kind: Void}, {Kind: Bool}, {Kind: CharS}, {Kind: CharU},
	{Kind: SChar}, {Kind: UChar}, {Kind: Short}, {Kind: UShort}, {Kind: Int}, {Kind: UInt},
	{Kind: Long}, {Kind: ULong}, {Kind: LongLong}, {Kind: ULongLong}, {Kind: Int128}, {Kind: UInt128},
	Float16: {Kind: Float16, Family: Interchange}, {Kind: Float}, {Kind: Double}, {Kind: Float80}, {Kind: Float128},
}

// Basic returns the usual unqualified type of a kind up to Float128, other than the bit-precise ones.
func Basic(k Kind) *Type { return &basic[k] }

// PointerTo returns the type of pointers to elem.
func PointerTo(elem *Type) *Type { return &Type{Kind: Pointer, Elem: elem} }

// ComplexOf returns the complex type whose parts have the given type.
func ComplexOf(part *Type) *Type { return &Type{Kind: Complex, Elem: part.Plain()} }

// ArrayOf returns the type of arrays of n elements; n may be Unknown.
func ArrayOf(elem *Type, n int64) *Type {
	return &Type{Kind: Array, Quals: elem.Quals, Elem: elem, Len: n}
}

// VariableArrayOf returns an array type whose size is held in a variable.
func VariableArrayOf(elem *Type, sizeVar int32) *Type {
	return &Type{Kind: Array, Quals: elem.Quals, Elem: elem, Len: Variable, SizeVar: sizeVar}
}

// FuncOf returns a function type.
func FuncOf(result *Type, sig *Signature) *Type { return &Type{Kind: Func, Elem: result, Sig: sig} }

// NewEnum returns a new, incomplete enumerated type.
func NewEnum(tag string) *Type {
	t := &Type{Kind: UInt, Enum: &Enum{Tag: tag}}
	t.Enum.variants = []*Type{t}
	return t
}

// Define completes the enumeration, represented as the integer kind k.
func (e *Enum) Define(k Kind) {
	for _, t := range e.variants {
		t.Kind = k
	}
	e.Complete, e.variants = true, nil
}

// Variant returns a copy of t, for the caller to mark before using it.
func (t *Type) Variant() *Type {
	v := *t
	if t.Enum != nil && !t.Enum.Complete {
		t.Enum.variants = append(t.Enum.variants, &v)
	}
	return &v
}

// Qualified returns t with the qualifiers q added.
func (t *Type) Qualified(q Qualifiers) *Type { return t.WithQualifiers(t.Quals | q) }

// Unqualified returns t without qualifiers, _Atomic included.
func (t *Type) Unqualified() *Type { return t.WithQualifiers(0) }

// WithQualifiers returns t with exactly the qualifiers q.
func (t *Type) WithQualifiers(q Qualifiers) *Type {
	if t.Quals == q || t.Kind == Invalid {
		return t
	}
	if t.Kind <= Float128 && *t == (Type{Kind: t.Kind, Quals: t.Quals}) && q == 0 {
		return Basic(t.Kind)
	}
	v := t.Variant()
	v.Quals = q
	if t.Kind == Array {
		v.Elem = t.Elem.WithQualifiers(q)
	}
	return v
}

// Aligned returns t with another alignment, as an attribute on a typedef asks.
func (t *Type) Aligned(align int64) *Type {
	v := t.Variant()
	v.align = align
	return v
}

// Aliasing returns t, exempt from the aliasing rules.
func (t *Type) Aliasing() *Type {
	v := t.Variant()
	v.MayAlias = true
	if t.Kind == Array {
		v.Elem = t.Elem.Aliasing()
	}
	return v
}

// IsAliasing reports whether accesses through t are exempt from the aliasing rules.
func (t *Type) IsAliasing() bool { return t.MayAlias || t.IsRecord() && t.Record.MayAlias }

// Size returns the size in bytes. It is 0 for a type that is incomplete or of
// variable size, and 1 for void and functions, as in GNU C.
func (t *Type) Size() int64 {
	switch t.Kind {
	case Short, UShort, Float16:
		return 2
	case BitInt, UBitInt:
		return t.bitIntSize()
	case Int, UInt, Float:
		return 4
	case Long, ULong, LongLong, ULongLong, Double, Pointer:
		return 8
	case Int128, UInt128, Float80, Float128:
		return 16
	case Complex:
		return 2 * t.Elem.Size()
	case Array, Vector:
		return max(t.Len, 0) * t.Elem.Size()
	case Struct, Union:
		return t.Record.Size
	}
	return 1
}

// Align returns the alignment in bytes.
func (t *Type) Align() int64 {
	if t.align != 0 {
		return t.align
	}
	return t.NaturalAlign()
}

// NaturalAlign returns the alignment without what a typedef's attribute asked.
func (t *Type) NaturalAlign() int64 {
	size := t.Size()
	switch {
	case t.Kind == Array:
		return t.Elem.Align()
	case t.Quals&Atomic != 0 && size > 0 && size <= 16 && size&(size-1) == 0:
		return size
	case t.Kind == Vector:
		return int64(t.vectorAlign)
	case t.Kind == Complex:
		return t.Elem.Align()
	case t.IsBitInt():
		return min(size, int64(t.chunk))
	case t.IsRecord():
		return t.Record.Align
	}
	return size
}

// IsLockFree reports whether instructions can access an atomic object of the given size.
func IsLockFree(size int64) bool { return size == 1 || size == 2 || size == 4 || size == 8 }

// Bits returns the number of value bits of an integer or pointer type.
func (t *Type) Bits() int {
	switch {
	case t.Kind == Bool:
		return 1
	case t.IsBitInt():
		return int(t.Precision)
	}
	return 8 * int(t.Size())
}

// IsInteger reports whether t is an integer type, _Bool or an enumeration.
func (t *Type) IsInteger() bool { return Bool <= t.Kind && t.Kind <= UBitInt }

// IsSigned reports whether t is a signed integer type.
func (t *Type) IsSigned() bool {
	const signed = 1<<CharS | 1<<SChar | 1<<Short | 1<<Int | 1<<Long | 1<<LongLong | 1<<Int128 | 1<<BitInt
	return uint64(signed)>>t.Kind&1 != 0
}

// IsCharacter reports whether t is char, signed char or unsigned char.
func (t *Type) IsCharacter() bool { return CharS <= t.Kind && t.Kind <= UChar }

// IsFloat reports whether t is a real floating type.
func (t *Type) IsFloat() bool { return Float16 <= t.Kind && t.Kind <= Float128 }

// IsReal reports whether t is an integer or real floating type.
func (t *Type) IsReal() bool { return Bool <= t.Kind && t.Kind <= Float128 }

// IsArithmetic reports whether t is a real or complex type.
func (t *Type) IsArithmetic() bool { return Bool <= t.Kind && t.Kind <= Complex }

// IsScalar reports whether t is an arithmetic or pointer type.
func (t *Type) IsScalar() bool { return Bool <= t.Kind && t.Kind <= Pointer }

// IsRecord reports whether t is a struct or union.
func (t *Type) IsRecord() bool { return t.Kind == Struct || t.Kind == Union }

// IsAggregate reports whether t is an array, struct or union.
func (t *Type) IsAggregate() bool { return t.Kind == Array || t.IsRecord() }

// IsVLA reports whether the size of t is known only at run time: it is an array of
// variable length, or in GNU C a struct or union that holds one.
func (t *Type) IsVLA() bool {
	return t.Kind == Array && t.Len == Variable || t.Record != nil && t.Record.IsVariable
}

// IsVariablyModified reports whether t is derived from a variable-length array.
func (t *Type) IsVariablyModified() bool {
	for ; t != nil; t = t.Elem {
		if t.IsVLA() {
			return true
		}
	}
	return false
}

// Depth returns how many pointers, arrays and functions lead from t to its specifier.
func (t *Type) Depth() (depth int) {
	for ; t.Kind == Pointer || t.Kind == Array || t.Kind == Func; t = t.Elem {
		depth++
	}
	return depth
}

// Parts counts the types that are written when t is spelled out without
// typedefs. It stops counting once it is past the limit.
func (t *Type) Parts(limit int) (parts int) {
	for ; t != nil; t = t.Elem {
		parts++
		for i := 0; t.Sig != nil && i < len(t.Sig.Params) && parts <= limit; i++ {
			parts += t.Sig.Params[i].Parts(limit - parts)
		}
	}
	return parts
}

// IsComplete reports whether t is an object type whose size can be determined.
func (t *Type) IsComplete() bool {
	switch t.Kind {
	case Void, Func:
		return false
	case Array:
		return t.Len != Unknown
	case Struct, Union:
		return t.Record.Complete
	}
	return t.Enum == nil || t.Enum.Complete
}
