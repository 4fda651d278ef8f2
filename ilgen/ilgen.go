// Package ilgen translates a typed tree to IL/I.
//
// The result really is imperative. A scalar local is one IL variable that is
// assigned many times, and no block but the entry has parameters:
//
//	int sum = 0;                 sum := 0;
//	while (n > 0)                fun loop () =
//	    sum += n--;                if n > 0 then sum := sum + n; n := n - 1; loop ()
//	return sum;                    else sum
//	                             in loop ()
//
// Only an object whose address is taken, or that is volatile, atomic or an
// aggregate, gets a stack slot. Complex numbers and 128-bit integers become
// pairs of scalars. What C promises about overflow, aliasing and its library
// is written on the lets and symbols, so that no later pass needs to know C.
//
// Every block has a terminator, but some may be unreachable, and they are not
// nested yet: the caller applies [il.Proc.Nest].
package ilgen

import (
	"strconv"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
	"minicc/ilgen/room"
	"minicc/mid/il"
)

// Options are the command line's choices that change the translation.
type Options struct {
	// Wrapv makes signed arithmetic wrap (-fwrapv).
	Wrapv bool
	// WrapvPointer does the same for the arithmetic of pointers (-fwrapv-pointer).
	WrapvPointer bool
	// SymbolsMayBeNull lets what is defined elsewhere lie at the address 0 (-fno-delete-null-pointer-checks).
	SymbolsMayBeNull bool
	// NoStrictAliasing lets accesses of any two types overlap (-fno-strict-aliasing).
	NoStrictAliasing bool
	// NoBuiltin assumes nothing about the C library's functions (-fno-builtin, -ffreestanding).
	NoBuiltin bool
	// NoBuiltinNames does the same for single functions (-fno-builtin-NAME).
	NoBuiltinNames []string
	// MathErrno says whether the library's mathematical functions keep their effect on errno.
	MathErrno MathErrno
	// PIC lets the dynamic linker replace global symbols (-fPIC).
	PIC bool
	// Visibility is that of the definitions that name none (-fvisibility).
	Visibility tree.Visibility
	// StaticTLS lets a shared library assume that its thread-local data is there from the start (-ftls-model).
	StaticTLS bool
	// Exceptions makes unwinding the stack run the attribute cleanup (-fexceptions).
	Exceptions bool
	// Common lets definitions without an initialiser yield to others (-fcommon).
	Common bool
	// InMemory gives each variable a slot (-O0).
	InMemory bool
	// DebugName, if not nil, gives the name by which a debugger is to know a file (-fdebug-prefix-map).
	DebugName func(file string) string
	// LeastBuffer, if not zero, has slots say what they hold. It is the size from which an array of characters is an il.Buffer.
	LeastBuffer int64
	// Prefill is what the stack holds before the program writes to it.
	Prefill Prefill
	// Watch makes IL that is only for the interpreter, to find undefined behaviour in: see watch.go. So that
	// a position can have a column, each of the module's Files is then "FILE:LINE", and each Line a column.
	Watch bool
}

// MathErrno is the choice between -fmath-errno, -fno-math-errno and neither.
type MathErrno uint8

// The choices.
const (
	MathErrnoIfNamed MathErrno = iota // on, unless the whole program is at hand and cannot tell
	MathErrnoOn
	MathErrnoOff
)

// generator holds what the functions of one unit share.
type generator struct {
	options Options
	unit    *tree.Unit
	log     *diag.Log
	module  *il.Module

	symbols     []*il.Symbol            // by tree.Symbol.Index; nil until needed
	byName      map[string]*tree.Symbol // built when a library function is first needed
	imports     map[string]*il.Symbol   // library functions that the unit does not mention
	constants   map[string]*il.Symbol   // read-only data made here, by contents
	codes       map[string]*il.Symbol   // the texts of asm lets, by their spelling
	layouts     map[*ctype.Record]*il.Aggregate
	classes     map[placedRecord]classes
	contents    map[*ctype.Record]il.Contents
	rooms       *room.Notes
	wrappers    []*tree.Symbol // those whose bodies are being translated
	chainHead   *il.Symbol     // nil until a function has a cleanupChain
	fileNumbers map[string]int32
	description *description // nil unless the unit has its Declarations
}

// Generate translates a unit that was checked without errors. It cannot fail:
// log serves only to turn positions into lines. Before the module is optimised,
// alone or merged with others, it must go through [ReviewLibrary].
func Generate(unit *tree.Unit, options Options, log *diag.Log) *il.Module {
	g := &generator{
		options:     options,
		unit:        unit,
		log:         log,
		module:      &il.Module{Target: unit.Target.Name},
		symbols:     make([]*il.Symbol, len(unit.Symbols)),
		imports:     make(map[string]*il.Symbol),
		constants:   make(map[string]*il.Symbol),
		layouts:     make(map[*ctype.Record]*il.Aggregate),
		classes:     make(map[placedRecord]classes),
		contents:    make(map[*ctype.Record]il.Contents),
		fileNumbers: make(map[string]int32),
	}
	g.beginDescription()
	if unit.AsksSizes {
		g.rooms = room.NewNotes()
	}
	g.declareDefinitions()
	for _, a := range unit.Assembly {
		g.module.Assembly = append(g.module.Assembly, il.FileScopeAssembly{Text: a.Text, Pos: g.position(a.Pos)})
	}
	for _, data := range unit.Data {
		g.defineData(data)
	}
	for _, definition := range unit.Functions {
		if !definition.OnDemand {
			g.defineFunction(definition)
		}
	}
	if unit.AsksSizes {
		g.answerSizes()
	}
	g.defineSupport(unit.Functions)
	g.endDescription()
	return g.module
}

// position returns the line that holds pos.
func (g *generator) position(pos diag.Pos) il.Pos {
	file, line := g.log.Line(pos)
	if file == "" {
		return il.Pos{}
	}
	if g.options.Watch {
		file, line = file+":"+strconv.Itoa(line), g.log.Position(pos).Column
	}
	number, ok := g.fileNumbers[file]
	if !ok {
		g.module.Files = append(g.module.Files, file)
		number = int32(len(g.module.Files))
		g.fileNumbers[file] = number
	}
	return il.Pos{File: number, Line: int32(line)}
}
