package tree

import (
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
)

// Declarations holds what a debugger wants to know of a unit, and compiling does not need.
type Declarations struct {
	// File is the name of the source.
	File string
	// Typedefs are numbered from 1 by [ctype.Type.Typedef].
	Typedefs []Typedef
	Records  map[*ctype.Record]diag.Pos
	Enums    map[*ctype.Enum]EnumBody
	// Scopes holds the blocks that declare more than automatic variables. That of nil is the file.
	Scopes map[*Block]*Scope
	// Mentions lists the types that each function names in an expression, or whose enumerators it uses.
	Mentions map[*Function][]*ctype.Type
}

// Typedef is the declaration of a name for a type.
type Typedef struct {
	Name string
	Pos  diag.Pos
	Type *ctype.Type
}

// EnumBody is the definition of an enumeration.
type EnumBody struct {
	Pos         diag.Pos
	Enumerators []Enumerator
}

// Enumerator is a constant of an enumeration, cut to 64 bits.
type Enumerator struct {
	Name  string
	Value int64
}

// Scope is what a block or the file declares, other than functions and automatic variables.
type Scope struct {
	// Types leaves out those of headers.
	Types   []*ctype.Type
	Statics []Static
}

// Static is a variable with static or thread storage, under the name that the source has for it.
type Static struct {
	Name string
	Pos  diag.Pos
	// Symbol is one of [Unit.Symbols] only if IsNeeded.
	Symbol   *Symbol
	IsNeeded bool
}
