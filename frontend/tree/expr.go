package tree

import (
	"math/big"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"slices"
)

// Expr is an expression: an [Lvalue], or a value. The type of a value is
// unqualified. An Lvalue appears only in fields that are declared to hold one.
type Expr interface {
	Position() diag.Pos
	Type() *ctype.Type
}

// Lvalue designates an object or a function. The qualifiers of its type say
// whether accesses are volatile or atomic. Atomic accesses are sequentially
// consistent.
type Lvalue interface {
	Expr
	isLvalue()
}

// Node is the part that all expressions share.
type Node struct {
	Pos diag.Pos
	T   *ctype.Type
}

// Position returns the place of the expression in the source.
func (n *Node) Position() diag.Pos { return n.Pos }

// Type returns the type of the expression.
func (n *Node) Type() *ctype.Type { return n.T }

// VarRef is the lvalue of an automatic variable.
type VarRef struct {
	Node
	Var *Var
}

// SymbolRef is the lvalue of a function, a static object or a string literal.
type SymbolRef struct {
	Node
	Symbol *Symbol
}

// Deref is the lvalue that a pointer points to.
type Deref struct {
	Node
	Pointer Expr
}

// Member is the lvalue of a member of a struct or union, or of a part of a
// complex number, for which Field is made up.
type Member struct {
	Node
	Of    Lvalue
	Field *ctype.Field
}

// Temporary runs Init and is then the lvalue of Var. It is a compound literal,
// or holds a struct value so that a member can be selected.
type Temporary struct {
	Node
	Var  *Var
	Init Stmt
}

func (*VarRef) isLvalue()    {}
func (*SymbolRef) isLvalue() {}
func (*Deref) isLvalue()     {}
func (*Member) isLvalue()    {}
func (*Temporary) isLvalue() {}

// IntConst is a constant of integer or pointer type. Hi:Lo is its value,
// extended to 128 bits according to the sign of the type.
type IntConst struct {
	Node
	Lo, Hi uint64
}

// WideConst is a constant of an integer type of more than 128 bits.
type WideConst struct {
	Node
	Value *big.Int
}

// Bytes returns the constant as it lies in memory.
func (k *WideConst) Bytes() []byte {
	modulus := new(big.Int).Lsh(big.NewInt(1), uint(8*k.T.Size()))
	bytes := new(big.Int).Mod(k.Value, modulus).FillBytes(make([]byte, k.T.Size()))
	slices.Reverse(bytes)
	return bytes
}

// FloatConst is a constant of real floating type. Hi:Lo is its encoding on the
// target: for float, the low 32 bits of Lo.
type FloatConst struct {
	Node
	Lo, Hi uint64
}

// IsZeroBits reports whether e is a constant whose representation is all zeros.
func IsZeroBits(e Expr) bool {
	switch e := e.(type) {
	case *IntConst:
		return e.Lo|e.Hi == 0
	case *WideConst:
		return e.Value.Sign() == 0
	case *FloatConst:
		return e.Lo|e.Hi == 0
	}
	return false
}

// MakeComplex builds a complex number from two values of its part's type.
type MakeComplex struct {
	Node
	Real, Imag Expr
}

// Load reads an lvalue. A bit-field is extended to its declared type.
type Load struct {
	Node
	From Lvalue
}

// Address is the address of an lvalue; an array or function decays through it.
type Address struct {
	Node
	Of Lvalue
}

// AddressedSymbol returns the symbol whose address e is, or nil.
func AddressedSymbol(e Expr) *Symbol {
	if address, ok := e.(*Address); ok {
		if ref, ok := address.Of.(*SymbolRef); ok {
			return ref.Symbol
		}
	}
	return nil
}

// Convert converts between scalar types, or anything to void.
//
// The operand of a conversion to _Bool is an integer that is 0 or 1 already.
// Complex numbers convert only to other complex types, and pointers only to and
// from pointers and integers.
type Convert struct {
	Node
	X Expr
	// Implied is for the checker: it marks the rounding of a _Float16 that
	// was computed as a float, which an operator that uses the result leaves out.
	Implied bool
}

// Op is an operator.
type Op uint8

// The operators. Whether one is signed, unsigned or floating follows from the
// type of its left operand; pointers compare as unsigned.
const (
	Add Op = iota
	Sub
	Mul
	Div
	Rem
	And
	Or
	Xor
	Shl
	Shr

	Eq
	Ne
	Lt
	Le
	Gt
	Ge

	Neg        // of any arithmetic type
	Complement // of an integer; of a complex number, the conjugate
	Not        // of a condition, giving the int 0 or 1
)

// String returns the operator as C spells it.
func (op Op) String() string {
	return [...]string{"+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "==", "!=", "<", "<=", ">", ">=", "-", "~", "!"}[op]
}

// Unary applies Neg, Complement or Not.
type Unary struct {
	Node
	Op Op
	X  Expr
}

// Binary applies an operator from Add to Shr. Both operands have the type of
// the result, a shift count too, and integers are at least as wide as int. In
// complex arithmetic one operand may instead have the type of a part (C11 G.5).
// No operator or conversion is applied to a complex number with integer parts,
// and no operator to a _Float16. A _BitInt may be narrower than int, and if it
// has more than 128 bits, the count of its shift is a long, and it has no Unary.
type Binary struct {
	Node
	Op   Op
	X, Y Expr
}

// Compare applies an operator from Eq to Ge to two operands of one arithmetic
// type, or to two pointers, and gives the int 0 or 1.
type Compare struct {
	Node
	Op   Op
	X, Y Expr
}

// Logical is && (Op is And) or || (Or) of two conditions: the int 0 or 1.
type Logical struct {
	Node
	Op   Op
	X, Y Expr
}

// PointerAdd is Pointer + Index*Scale, in bytes. Index is a long; Scale may be
// negative or zero. Pointer is evaluated first.
type PointerAdd struct {
	Node
	Pointer, Index Expr
	Scale          int64
}

// PointerDiff is the long (X - Y) / Scale. The division is exact, and Scale positive.
type PointerDiff struct {
	Node
	X, Y  Expr
	Scale int64
}

// Conditional evaluates one of two values that have its type, which may be void.
type Conditional struct {
	Node
	Cond, Then, Else Expr
}

// Comma evaluates First for its effects, and is then Second.
type Comma struct {
	Node
	First, Second Expr
}

// Assign stores Value, which has the type of Target. Its result is the value
// stored: for a bit-field, cut to the width and extended again.
type Assign struct {
	Node
	Target Lvalue
	Value  Expr
}

// Update is a compound assignment, ++ or --. It evaluates Operand and the
// address of Target, once each, then reads Target and stores New, as Assign
// does. New has no effects, and is built over OldValue, OperandValue, constants
// and reads of temporaries, so an atomic update may evaluate it repeatedly.
type Update struct {
	Node
	Target  Lvalue
	Operand Expr // nil if New does not mention it
	New     Expr
	// YieldsOld makes the result the value read instead of the value stored.
	YieldsOld bool
}

// OldValue is, inside Update.New, the value read from the target.
type OldValue struct{ Node }

// OperandValue is, inside Update.New, the value of the operand.
type OperandValue struct{ Node }

// Call calls through a pointer to a function; in a direct call Callee is the
// Address of a SymbolRef. The arguments have the types in which they are passed.
// Without a prototype these may disagree with the callee's definition.
type Call struct {
	Node
	Callee Expr
	Args   []Expr
	// Builtin says that the source spelled the callee __builtin_name, so that it
	// is the library's function whatever the command line says.
	Builtin bool
	// Cleanups is what must run if the stack is unwound through this call, or nil.
	Cleanups *Cleanup
}

// Cleanup is the attribute cleanup of one variable. Call.Cleanups leads on to the one before it.
type Cleanup struct {
	Object Expr  // the variable's address, which has no effects
	Call   *Call // of the function, with that address; it also stands wherever the scope ends
}

// StmtExpr runs Body and is then Result, which is nil if the type is void.
// Body may jump out of the expression.
type StmtExpr struct {
	Node
	Body   *Block
	Result Expr
}
