// Package types describes the types of the source program, for a debugger.
//
// Each is a [decl.Type], and nil stands for void. They form a graph, with a cycle wherever a
// record points to itself. Nothing here depends on the front end, or on a format of debug information.
package types

import "minicc/mid/decl"

// Bytes is the size of a type, or 0 if that is not known before the program runs.
type Bytes int64

// Size makes a [decl.Type] of each type that embeds Bytes.
func (b Bytes) Size() int64 { return int64(b) }

// Base is a number.
type Base struct {
	Bytes
	Name     string
	Encoding Encoding
	// Bits, if not zero, is how many of the low bits hold the value.
	Bits      int64
	BigEndian bool
}

// An Encoding says what the bits of a number mean.
type Encoding uint8

// The encodings.
const (
	Boolean Encoding = iota
	Signed
	Unsigned
	SignedCharacter
	UnsignedCharacter
	Float
	ComplexFloat
	ComplexInteger
)

// Derived is a pointer to a type, or a type with one qualifier more.
type Derived struct {
	Bytes
	How Derivation
	Of  decl.Type
}

// A Derivation makes one type from another.
type Derivation uint8

// The derivations.
const (
	Pointer Derivation = iota
	Const
	Volatile
	Restrict
	Atomic
)

// Typedef is another name for a type.
type Typedef struct {
	Bytes
	Name string
	decl.Position
	Of decl.Type
}

// Array is an array, or a vector of GNU C.
type Array struct {
	Bytes
	Of decl.Type
	// Length is negative if it is unknown or variable.
	Length int64
	// LengthIn, if not nil, holds a variable length.
	LengthIn *decl.Variable
	IsVector bool
}

// Record is a struct or union.
type Record struct {
	Bytes
	Tag string
	decl.Position
	IsUnion, IsComplete bool
	Members             []Member
}

// Member is a member of a Record.
type Member struct {
	// Name is empty for an anonymous struct or union.
	Name string
	Type decl.Type
	// Offset is in bytes. A bit-field, which has a Width, starts Shift bits later.
	Offset, Shift, Width int64
}

// Enum is an enumeration.
type Enum struct {
	Tag string
	decl.Position
	// Of is the integer type that represents it, or nil if it is incomplete.
	Of *Base
	Bytes
	Enumerators []Enumerator
}

// Enumerator is a constant of an Enum. Its value has the sign of the representation.
type Enumerator struct {
	Name  string
	Value int64
}

// Function is the type of a function.
type Function struct {
	Bytes
	Result                   decl.Type
	Parameters               []decl.Type
	HasPrototype, IsVariadic bool
}
