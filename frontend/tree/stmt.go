package tree

import (
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
)

// Stmt is a statement.
type Stmt interface {
	Position() diag.Pos
	isStmt()
}

// At is the part that all statements share.
type At struct{ Pos diag.Pos }

// Position returns the place of the statement in the source.
func (a *At) Position() diag.Pos { return a.Pos }
func (*At) isStmt()              {}

// Block runs statements in order.
type Block struct {
	At
	Stmts []Stmt
	// Vars are the named variables declared here. They are dead outside the block.
	Vars []*Var
}

// Eval evaluates a value for its effects.
type Eval struct {
	At
	X Expr
}

// Init initialises a variable of array, struct or union type. A scalar is
// initialised by an Assign.
type Init struct {
	At
	Var *Var
	// Zero asks for the whole variable to be cleared first.
	Zero bool
	// Stores happen in order, and a later one may overwrite an earlier one.
	Stores []Store
}

// Prefill stands for the declaration of a variable without an initialiser, under -ftrivial-auto-var-init.
// To the program the variable has no value yet.
type Prefill struct {
	At
	Var *Var
}

// Store is one step of an initialisation. It writes as many bytes as the type of
// Value has, or a bit-field. Value may be a struct or union, or the Load of a
// static array, which is copied: a string, or a table of constants.
type Store struct {
	Offset int64
	Bits   ctype.BitField
	Value  Expr
	// Reversed says that the destination is [ctype.Reversed].
	Reversed bool
}

// If chooses by a condition. Here and everywhere a condition is an integer or
// pointer of at most 64 bits, and is true unless it is zero.
type If struct {
	At
	Cond Expr
	Then Stmt
	Else Stmt // may be nil
}

// Loop is a for, while or do statement:
//
//	top:      if !Cond goto Break    unless TestLast
//	          Body
//	Continue: Step
//	          if !Cond goto Break    if TestLast
//	          goto top
//	Break:
type Loop struct {
	At
	Cond            Expr // nil for true
	Step            Expr // may be nil
	Body            Stmt
	TestLast        bool
	Break, Continue *Label // placed by the loop itself
}

// Switch jumps to one of the labels that Body places.
type Switch struct {
	At
	// Value is an integer of 32 or 64 bits.
	Value Expr
	// Cases are disjoint and ascending in the order of Value's type.
	Cases []Case
	// Default is Break if the statement has no default label.
	Default *Label
	Body    Stmt
	Break   *Label // placed by the switch itself, after Body
}

// Case sends the values from Low to High, inclusive, to a label. The bounds are
// extended to 64 bits according to the sign of the switch's type.
type Case struct {
	Low, High uint64
	Label     *Label
}

// Place marks where a label is.
type Place struct {
	At
	Label *Label
}

// Goto is a goto, break or continue statement.
type Goto struct {
	At
	Label *Label
}

// IndirectGoto jumps to Function.AddressedLabels[Target-1]. Target is a pointer.
type IndirectGoto struct {
	At
	Target Expr
}

// Return leaves the function. Value has the function's result type. It is nil
// in a void function, and for a bare return in any other.
type Return struct {
	At
	Value Expr
}
