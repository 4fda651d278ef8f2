// Package decl describes the declarations of the source program, for a debugger.
//
// The front end makes them under -g, IL carries them along, and the writer of
// debug information reads them. They never change, so each copy of a function
// that is inlined shares them. Nothing here says where a value is.
package decl

// Type is a type of the source language. Only its maker and the writer of debug information look inside.
type Type interface {
	// Size is the number of bytes, or 0 if that is not known before the program runs.
	Size() int64
}

// Position is where something is declared.
type Position struct {
	File string
	Line int32
}

// Function is the definition of a function.
type Function struct {
	Name string
	Position
	Type Type
	// External is set if other translation units can name it.
	External bool
	Unit     *Unit
	// Body is the outermost scope. Its variables start with the parameters, in order.
	Body *Scope
}

// Scope is the body of a function, or a block within it that declares something.
type Scope struct {
	Function  *Function
	Variables []*Variable
	Statics   []*Static
	Types     []Type
	Inner     []*Scope
}

// IsBody reports whether s is the outermost scope of its function.
func (s *Scope) IsBody() bool { return s == s.Function.Body }

// Variable is a parameter, or a variable with automatic storage.
type Variable struct {
	// Name is empty for the count of a variable-length array, and for a parameter without a name.
	Name string
	Position
	Type        Type
	IsParameter bool
}
