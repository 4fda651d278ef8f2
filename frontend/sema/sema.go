// Package sema checks a syntax tree against the rules of C and builds the typed tree.
//
// It makes one pass over the syntax, in source order. Each expression is typed,
// converted and folded as it is built, so a constant expression is simply one
// that comes out as a constant. A last step keeps only what can be reached.
//
// Whatever gcc 12 rejects is an error, and what it only warns about is a warning.
// After an error the thing at fault gets the type ctype.Invalid, about which
// nothing more is said. A Unit is returned only if there was no error.
package sema

import (
	"fmt"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/target"
	"minicc/frontend/tree"
	"minicc/frontend/warn"
)

// Limits on sizes, in bytes.
const (
	maxTypeSize        = 1 << 56
	maxStaticSize      = 1<<31 - 1
	maxAutomaticSize   = 1 << 30
	maxInitialisedSize = 1 << 28 // up to the last byte of an object that is not zero
	maxAlignment       = 1 << 28
)

// Limits on the form of a type, which typedefs can make exponential in the length of the source.
const (
	maxTypeDepth = 256
	maxTypeParts = 1 << 15
)

// Options is what the command line says about the meaning of C.
type Options struct {
	Target target.Target
	// GNU89Inline gives inline and extern inline their meanings from before C99.
	GNU89Inline bool
	// Freestanding takes away what is known about the C library's names.
	Freestanding bool
	// StrictFloat sets [tree.Function.StrictFloat] for every function.
	StrictFloat bool
	// Contracts says that the optimiser may fuse floating-point operations, except in a strict function.
	Contracts bool
	// SinglePrecisionConstants makes a floating constant without a suffix a float.
	SinglePrecisionConstants bool

	// ShortEnums and PackStructs give the attribute packed to every enumeration, and to every struct and union.
	ShortEnums, PackStructs bool
	// DefaultPack, if not zero, is the alignment wherever #pragma pack sets none.
	DefaultPack int
	// UnsignedBitFields makes a bit-field unsigned unless it is declared signed.
	UnsignedBitFields bool
	// LaxVectorConversions lets a vector of integers be assigned to any other of its size.
	LaxVectorConversions bool
	// MSExtensions makes an anonymous member of any struct or union that is declared without a name, tagged or not.
	MSExtensions bool
	// Trapv makes signed arithmetic abort the program when it overflows.
	Trapv bool
	// Prefills gives a [tree.Prefill] to each variable without an initialiser.
	Prefills bool
	// LandingPads and GuardedReturns say that the processor may check indirect branches, and returns.
	LandingPads, GuardedReturns bool

	// Level is what follows -O, and Wrapv is -fwrapv. Only warnings depend on them.
	Level string
	Wrapv bool

	// KeepUndefined folds no undefined arithmetic where C needs no constant, and does not convert the count of a shift.
	KeepUndefined bool

	// These give the attribute used to definitions with internal linkage.
	KeepInlineFunctions, KeepStaticFunctions, KeepStaticObjects bool

	// Describe, if not empty, is the name of the source, and asks for [tree.Unit.Declarations].
	Describe string
}

type checker struct {
	Options
	source *syntax.Unit
	log    *diag.Log
	watch  *warn.Watcher

	checksFormats bool
	spareTypes    map[*ctype.Type]bool // those with the attribute unused

	names   namespace[entity]
	tags    namespace[tag]
	depth   int // of the current scope; 0 is file scope
	fn      *function
	nest    *nest // nil unless the outermost function has nested ones
	vaList  *ctype.Type
	globals symbolTable

	describer *describer // nil unless Describe is set

	// pendingSizes computes the sizes of the variable-length arrays in the
	// declarator or type name being read. Whoever asked for the type runs them.
	pendingSizes []tree.Expr
	sizeVars     []*tree.Var // indexed by ctype.Type.SizeVar
	varFacts     map[*tree.Var]varFacts

	restrictedMembers map[memberKey]*restriction
	variableLayouts   map[*ctype.Record]*variableLayout // nil until there is one

	definedTags map[string][]definedTag // by tag, in all scopes
	inference   inference               // of the declaration in hand
	support     []string                // the files that addSupport must read

	assembly      []tree.FileScopeAsm
	asmStatements []*tree.Asm // but for those of intrinsics

	inPrototype   bool // within a list of parameters
	inStatic      bool // within the initialiser of a static object
	inConstexpr   bool // and that object is constexpr
	isUnevaluated bool // within an operand that is never evaluated
	inConstant    bool // within an integer constant expression, or the length of an array

	unspecifiedSize diag.Pos // of a [*] in the innermost list of parameters
}

// Check checks a translation unit, and reports to log. After an error it returns nil.
func Check(source *syntax.Unit, options Options, log *diag.Log) *tree.Unit {
	c := &checker{
		Options:  options,
		source:   source,
		log:      log,
		fn:       newFunction(),
		vaList:   options.Target.NewVaList(),
		globals:  symbolTable{linked: map[string]*global{}, literals: map[literalKey]*global{}},
		varFacts: map[*tree.Var]varFacts{},

		restrictedMembers: map[memberKey]*restriction{},
		spareTypes:        map[*ctype.Type]bool{},
		checksFormats:     log.Asks("format", "format-security", "format-nonliteral"),
		definedTags:       map[string][]definedTag{},
	}
	if options.Describe != "" {
		c.describer = newDescriber(options.Describe)
	}
	c.watch = warn.New(source, warn.Options{Level: options.Level, Wraps: options.Wrapv, Contents: c.constantContents}, log)
	c.names.bind("__builtin_va_list", 0, entity{kind: typedefName, typ: c.vaList})
	c.externalDeclarations(source.AST.TranslationUnit)
	c.addSupport()
	c.completeGlobals()
	unit := c.reachable()
	c.watchUnit()
	if log.Failed() {
		return nil
	}
	unit.Declarations = c.declarations(unit)
	return unit
}

func (c *checker) externalDeclarations(list *cc.TranslationUnit) {
	for ; list != nil; list = list.TranslationUnit {
		switch d := list.ExternalDeclaration; d.Case {
		case cc.ExternalDeclarationFuncDef:
			c.functionDefinition(d.FunctionDefinition)
		case cc.ExternalDeclarationDecl:
			c.declaration(d.Declaration)
		case cc.ExternalDeclarationAsmStmt:
			c.fileScopeAsm(d.AsmStatement.Asm)
		}
	}
}

func (c *checker) pos(t cc.Token) diag.Pos { return c.source.Pos(t) }

// errorf reports an error, and returns an expression to stand for the one at fault.
func (c *checker) errorf(pos diag.Pos, format string, args ...any) tree.Expr {
	c.log.Errorf(pos, format, args...)
	return invalid(pos)
}

// A refusal is about valid C that cannot be compiled.
type refusal struct {
	pos     diag.Pos
	message string
}

// refuse reports that something is not supported. Within a function that waits
// until the function is known to be needed, since headers are full of unused ones.
func (c *checker) refuse(pos diag.Pos, format string, args ...any) tree.Expr {
	message := fmt.Sprintf(format, args...) + " is not supported"
	if owner := c.fn.global; owner != nil {
		owner.refusals = append(owner.refusals, refusal{pos, message})
		return invalid(pos)
	}
	return c.errorf(pos, "%s", message)
}

func invalid(pos diag.Pos) tree.Expr { return &tree.IntConst{Node: node(pos, invalidType())} }

// isInvalid reports whether any of the expressions has been reported as wrong.
func isInvalid(list ...tree.Expr) bool {
	for _, e := range list {
		if e.Type().Kind == ctype.Invalid {
			return true
		}
	}
	return false
}

func node(pos diag.Pos, t *ctype.Type) tree.Node { return tree.Node{Pos: pos, T: t} }
func at(pos diag.Pos) tree.At                    { return tree.At{Pos: pos} }

func invalidType() *ctype.Type { return ctype.Basic(ctype.Invalid) }
func voidType() *ctype.Type    { return ctype.Basic(ctype.Void) }
func boolType() *ctype.Type    { return ctype.Basic(ctype.Bool) }
func intType() *ctype.Type     { return ctype.Basic(ctype.Int) }
func longType() *ctype.Type    { return ctype.Basic(ctype.Long) }
func sizeType() *ctype.Type    { return ctype.Basic(ctype.ULong) }
func voidPointer() *ctype.Type { return ctype.PointerTo(voidType()) }
