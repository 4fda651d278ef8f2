// Package asm is the built-in assembler. In goes text in the syntax of GNU as; out comes an ELF
// relocatable file with the bytes, symbols and relocations that GNU as would give it, or an
// [Error] with a position. A [Target] reads the instructions, and all else is here.
//
//	scan.go                  text to statements
//	statement.go             labels, and who reads which directive
//	macro.go, condition.go   statements to other statements
//	expr.go, value.go        expressions, and what they are worth
//	section.go, data.go      statements to fragments: bytes, and a tail whose size is still open
//	layout.go                the sizes of the tails: branches, padding
//	fixup.go                 open fields to numbers or relocations
//	frame.go, line.go        .cfi_* and .loc to DWARF
//	symbol.go, object.go     the file
//	snippet.go               the short way for an asm statement that stands on its own
//
// Time and memory are bounded for every text.
package asm

import (
	"errors"
	"fmt"

	"minicc/backend/obj"
)

// Options are the choices for one text.
type Options struct {
	// Read returns the file that .include or .incbin names. If it is nil there are none.
	Read func(name string) ([]byte, error)
	// Warn, if not nil, is told of what is doubtful but has a meaning.
	Warn func(at Position, message string)
	// Debug asks for a table of the text's own lines, unless it has .loc directives.
	Debug bool
	// Dir is the folder that the names in a table of lines start from.
	Dir string
}

// A Position is a line of a file, as line markers have it.
type Position struct {
	File string
	Line int
}

func (p Position) String() string { return fmt.Sprintf("%s:%d", p.File, p.Line) }

// An Error is the first fault in a text.
type Error struct {
	Position
	Err error
}

func (e *Error) Error() string { return fmt.Sprintf("%v: error: %v", e.Position, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// ErrLimit is the cause of the errors for a text that asks for too much work or output.
var ErrLimit = errors.New("the assembler gives up")

// limits bound one run.
type limits struct {
	work  int64 // about one for each statement, and for each visit of a fragment or an operator
	bytes int64 // in all sections that take room in a file
}

const (
	maxWork  = 1 << 24 // beyond what the length of the text accounts for
	maxBytes = 1 << 30
	maxDepth = 200 // of macros, repetitions, included files and parentheses
	// recordWork is the work of making something that stays in memory.
	recordWork = 4
)

// Assemble returns the ELF relocatable file for the text of the file called name.
func Assemble(target Target, name, text string, options Options) ([]byte, error) {
	return newAssembler(target, options).assemble(name, text)
}

// An assembler is the state of one run.
type assembler struct {
	target  Target
	arch    *obj.Architecture
	dialect Dialect
	parser  Parser
	options Options
	left    limits
	pos     Position // of the statement that is being read or settled
	err     *Error   // once it is set, nothing else counts

	symbolTable
	sectionTable
	expansion
	frames     []*frame
	lines      lineTable
	relocTypes map[string]uint32 // by name; made on first use

	// isLaidOut is set once all fragments have offsets, if only for the time being.
	isLaidOut bool
	// epoch changes whenever the values of symbols may have.
	epoch int
	// needsContext is set by whatever could affect other text, or be affected by it.
	needsContext bool
	// isSnippet is set if the text is only a part of a file, whose local labels it may name.
	isSnippet bool
}

func newAssembler(target Target, options Options) *assembler {
	a := &assembler{target: target, arch: target.Architecture(), options: options, left: limits{maxWork, maxBytes}}
	a.dialect, a.parser = target.Dialect(), target.NewParser(a)
	a.current = a.subsection(a.section(standardSection(".text")), 0)
	return a
}

func (a *assembler) assemble(name, text string) ([]byte, error) {
	a.read(name, text)
	for _, step := range [...]func(){a.layOut, a.writeFrames, a.writeLines, a.fillSections} {
		if a.err == nil {
			step()
		}
	}
	var file []byte
	if a.err == nil {
		file = a.objectFile()
	}
	if a.err != nil {
		return nil, a.err
	}
	return file, nil
}

// read takes all of the text to fragments.
func (a *assembler) read(name, text string) {
	a.pos = Position{name, 1}
	a.left.work += 4 * int64(len(text))
	a.run(a.scan(text, a.pos))
	if len(a.conditions) > 0 {
		a.failAt(a.conditions[len(a.conditions)-1].pos, errors.New("'.if' has no '.endif'"))
	}
	if f := a.openFrame(); f != nil {
		a.failAt(f.pos, errors.New("'.cfi_startproc' has no '.cfi_endproc'"))
	}
	for _, s := range a.sections {
		for _, a.current = range s.subsections {
			a.flushLiterals()
		}
		if name := a.named[s.name]; name != nil && !name.isDefined() { // the name of a section stands for its start
			name.place, name.isTemporary = s.origin(), true
		}
	}
}

func (a *assembler) failAt(pos Position, err error) {
	if a.err == nil && err != nil {
		a.err = &Error{pos, err}
	}
}

// check records err, if there is one.
func (a *assembler) check(err error) { a.failAt(a.pos, err) }

func (a *assembler) failf(format string, args ...any) { a.check(fmt.Errorf(format, args...)) }

func (a *assembler) Warnf(format string, args ...any) {
	if a.needsContext = true; a.options.Warn != nil && a.spend(1000) {
		a.options.Warn(a.pos, fmt.Sprintf(format, args...))
	}
}

// spend accounts for some work, and reports whether to go on.
func (a *assembler) spend(work int64) bool {
	if a.left.work -= work; a.left.work < 0 {
		a.failf("%w: the text expands to too much", ErrLimit)
	}
	return a.err == nil
}

// reserve accounts for bytes of output, and reports whether to go on.
func (a *assembler) reserve(n int64) bool {
	if a.left.bytes -= n; a.left.bytes < 0 {
		a.failf("%w: the object would be larger than 1 GB", ErrLimit)
	}
	return a.err == nil
}
