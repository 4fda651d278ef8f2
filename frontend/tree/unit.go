// Package tree is the checked, typed form of a translation unit.
//
// The tree says what to do, and leaves no rule of C's type system to its reader:
//
//   - Every conversion and every read of an lvalue is a node. The operands of an
//     operator already have the type in which it computes.
//   - Constant expressions are folded. Initialisers are lists of stores, or bytes.
//   - Variable-length arrays have become pointers, size variables and the builtins
//     [Alloca], [StackSave] and [StackRestore]. Cleanup attributes have become
//     calls on every way out of their scope.
//   - break, continue and case are jumps to labels.
//   - Functions and data that nothing can reach are gone.
//
// Small expressions without labels may be shared between places in the tree.
package tree

import (
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/target"
)

// Unit is a translation unit. Its lists are in source order.
type Unit struct {
	Target target.Target
	// Symbols holds all that is defined or mentioned below; Symbols[i].Index is i.
	Symbols   []*Symbol
	Functions []*Function
	Data      []*Data

	Assembly      []FileScopeAsm
	AssemblyNames AssemblyNames

	Declarations *Declarations // nil unless they were asked for
	// AsksSizes is set if any function may have an [ObjectSize].
	AsksSizes bool
}

// FileScopeAsm is an asm declaration, whose text goes to the assembler as it is.
type FileScopeAsm struct {
	Pos  diag.Pos
	Text string
}

// AssemblyNames tells of the names in a unit's assembly text. Those of its own symbols are marked as Used.
type AssemblyNames struct {
	// Unresolved holds the words that could name a symbol of another unit.
	Unresolved []string
	// AreLocal is set if the text names or defines something for which another unit could have the same name.
	AreLocal bool
}

// Linkage says who else can name a symbol.
type Linkage uint8

// The linkages. Static locals and literals count as Internal.
const (
	External Linkage = iota
	Internal
)

// Visibility is the ELF visibility of an external symbol.
type Visibility uint8

// The visibilities. VisibilityUnspecified leaves the choice to the command line.
const (
	VisibilityUnspecified Visibility = iota
	VisibilityDefault
	VisibilityHidden
	VisibilityProtected
	VisibilityInternal
)

// VisibilityNamed returns the visibility with the given name, or VisibilityUnspecified.
func VisibilityNamed(name string) Visibility {
	names := []string{VisibilityDefault: "default", VisibilityHidden: "hidden", VisibilityProtected: "protected", VisibilityInternal: "internal"}
	return Visibility(max(slices.Index(names, name), 0))
}

// A Choice is what attributes say of something that the command line decides otherwise.
type Choice uint8

// The choices.
const (
	Unchosen Choice = iota
	Yes
	No
)

// Or returns the choice, or usual if none was made.
func (c Choice) Or(usual bool) bool { return c == Yes || c == Unchosen && usual }

// Symbol is a function, or an object with static or thread storage duration.
type Symbol struct {
	Index int
	// Name is the name for the linker, unique in the unit: the asm label if there
	// is one, "count.3" for a static local, ".str.4" for a literal.
	Name       string
	Pos        diag.Pos
	Type       *ctype.Type
	Linkage    Linkage
	Visibility Visibility
	Section    string // empty for the usual one
	Align      int64  // of an object; of a function, 0 unless asked for

	// At most one of these is set; none for a symbol defined elsewhere.
	Function *Function
	Data     *Data
	AliasOf  *Symbol // defined in this unit, and not itself an alias
	// Forwarder is an inline definition that uses [VaPack] or [VaPackLength], and so is compiled anew for the
	// arguments of each direct call. No chain of such calls leads back to it. It is not in Unit.Functions.
	// So is a wrapper, as of _FORTIFY_SOURCE: a body that serves only for inlining, and that checks
	// arguments before it calls the external function of its own name.
	Forwarder *Function
	// Indirect makes AliasOf a function that runs when the program is loaded, and returns this symbol's address.
	Indirect bool

	Weak        bool
	ThreadLocal bool
	// Used keeps the symbol even if nothing mentions it.
	Used bool
	// Common lets a tentative definition yield to others.
	Common Choice
	// StaticTLS stands for the models initial-exec and local-exec of thread-local storage.
	StaticTLS Choice

	// HasLibraryType marks a function with the name and the type of one in package libc.
	HasLibraryType bool

	// What is declared about a function.
	NoReturn     bool
	ReturnsTwice bool // setjmp and its relatives, by name or by attribute
	NoInline     bool
	AlwaysInline bool
	Inline       bool   // the keyword, a hint
	Canary       Choice // the attributes stack_protect and no_stack_protector
	// AllocSize holds the positions, from 1, of up to two arguments whose product is the size of what the result points to.
	AllocSize [2]int
	// CallError and CallWarning, unless nil, are the messages for any call that optimisation leaves.
	CallError, CallWarning *string
}

// Data defines an object.
type Data struct {
	Symbol *Symbol
	// Size exceeds that of the type if a flexible array member is initialised.
	Size int64
	// Bytes is the start of the object, and the rest is zero. It is empty for an
	// object that is all zeros, and covers every relocation, with zeros.
	Bytes  []byte
	Relocs []Reloc // in order of offset
	// ReadOnly objects are never written.
	ReadOnly bool
	// Literal marks a string literal, whose address need not be unique.
	Literal bool
	// Tentative marks a definition without an initialiser (C11 6.9.2).
	Tentative bool
}

// Reloc asks for the 8 bytes at Offset to hold the address of Symbol plus Addend.
type Reloc struct {
	Offset int64
	Symbol *Symbol
	Addend int64
}

// Function defines a function. Its result type is Symbol.Type.Elem.
type Function struct {
	Symbol *Symbol
	Pos    diag.Pos // of the name
	End    diag.Pos // of the closing brace
	// Params have the types in which the arguments arrive, old-style
	// definitions included. Their qualifiers, such as restrict, are kept.
	Params []*Var
	// Vars holds the parameters and all other variables; Vars[i].Index is i.
	Vars []*Var
	// Labels is the number of labels; their indexes are below it.
	Labels int
	// AddressedLabels are the targets of IndirectGoto. The address of
	// AddressedLabels[i] is the integer i+1.
	AddressedLabels []*Label
	// Body may run off its end, and the result is then unspecified. The body of
	// main ends in an explicit return of 0.
	Body *Block

	// InlineOnly marks an inline definition that emits no symbol (C11 6.7.4):
	// calls may use this body, or else the external definition.
	InlineOnly bool
	// Features are those of the processor that the function may use.
	Features target.Features
	// OnDemand marks a function that the program does not have, for the translation to call if it needs to.
	OnDemand bool
	// Intrinsic marks a function that stands for an instruction: its code has the position of its call,
	// and an asm statement in it that is not volatile cannot trap.
	Intrinsic bool
	// HasCleanups says that a variable has the attribute cleanup.
	HasCleanups bool
	// Wraps makes signed arithmetic wrap here, whatever the command line says.
	Wraps bool
	// StrictFloat says that the function may change the rounding mode, or look at
	// the floating-point exceptions (C11 7.6.1). Its body has every operation that
	// depends on the one or raises the other, even if the operands are constants.
	StrictFloat bool
	// Constructor and Destructor are 0, or the priority with which the function
	// runs before and after main; DefaultPriority if none was given.
	Constructor, Destructor int
}

// DefaultPriority is that of a constructor or destructor that names none.
const DefaultPriority = 65535

// Var is a variable with automatic storage. Its type is complete and of fixed size.
type Var struct {
	Index int
	Name  string // empty for a temporary
	Pos   diag.Pos
	Type  *ctype.Type
	Align int64
	// AddressTaken says that an Address node is applied to it or to a member.
	AddressTaken bool
	// At, if not nil, is the parameter that holds its address: it is a variable of a function around this one.
	At *Var
	// IsLink marks such a parameter.
	IsLink bool

	// The rest serves to show it to a debugger. Block is the innermost around its declaration.
	Block *Block
	// IsArray marks the pointer that stands for a variable-length array.
	IsArray bool
	// Counts, if not nil, is the variable-length array type whose innermost elements of fixed size it counts.
	Counts *ctype.Type
	// Becomes, if not nil, is the old-style parameter to whose type this one is converted.
	Becomes *Var
}

// Label is a place in a function.
type Label struct {
	Index int
	Name  string // empty unless the program names it
}
