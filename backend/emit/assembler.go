package emit

import (
	"fmt"

	"minicc/backend/locate"
	"minicc/backend/lower"
	"minicc/backend/obj"
	"minicc/mid/il"
)

// Assembler collects the instructions of one procedure. Branches and padding
// get their size at the end, so everything else is recorded against the bytes
// written so far.
type Assembler struct {
	// Code holds the instructions. A target appends to it.
	Code    []byte
	Options *Options
	// Framed is set while the frame exists.
	Framed bool

	m          *Module
	index      int
	marks      []mark
	labels     []int64 // offsets, once relaxed
	relocs     []reloc
	unwind     []obj.Unwind
	frameRules []obj.Unwind
	texts      []string
	pool       pool
	handler    *handler
	inline     inlineText
	pos        il.Pos
	described  *locate.Code // nil unless the procedure has debug information
	loopTop    int          // in marks
	bound      int          // the number of labels that have been bound
}

// handler is what the unwinder is told of a procedure that has a [lower.Handler].
type handler struct {
	personality *il.Symbol
	distance    int32 // of the word from the frame pointer
}

// Label names a place in the code.
type Label int32

// Ref is an address: that of a symbol, or if Sym is nil that of the procedure's constants, plus Offset.
type Ref struct {
	Sym    *il.Symbol
	Offset int64
}

// Branch is an instruction whose form depends on how far its label is.
type Branch struct {
	// Kind means what the target wants it to.
	Kind uint32
	// Long is set if the short form does not reach.
	Long bool
}

// BranchForms is a target's part in settling distances. They count from the start of the branch.
type BranchForms interface {
	BranchSize(br Branch) int64
	// Reaches reports whether the short form of br covers the distance.
	Reaches(br Branch, distance int64) bool
	AppendBranch(code []byte, br Branch, distance int64) []byte
	BranchText(br Branch, label string) string
	// AppendPadding appends n bytes of instructions that do nothing.
	AppendPadding(code []byte, n int64) []byte
}

// A mark is something that happens between two bytes of Code.
type mark struct {
	at     int32
	kind   markKind
	branch Branch
	// a and b are the label; the boundary and the most padding; the file and line; or an index in a list.
	a, b int32
}

type markKind uint8

const (
	labelMark markKind = iota
	branchMark
	alignMark
	lineMark
	relocMark
	unwindMark
	textMark
	stepMark
)

type reloc struct {
	offset int64
	typ    uint32
	to     Ref
}

func (m *Module) newAssembler(index int) *Assembler {
	return &Assembler{Options: &m.options, m: m, index: index, Code: make([]byte, 0, 256)}
}

func (a *Assembler) mark(kind markKind, x, y int32) {
	a.marks = append(a.marks, mark{at: int32(len(a.Code)), kind: kind, a: x, b: y})
}

// NewLabel returns a label for Bind.
func (a *Assembler) NewLabel() Label {
	a.labels = append(a.labels, 0)
	return Label(len(a.labels) - 1)
}

// Bind puts l at the next instruction.
func (a *Assembler) Bind(l Label) {
	a.mark(labelMark, int32(l), 0)
	a.bound++
}

// Branch adds a branch of the target's given kind.
func (a *Assembler) Branch(kind uint32, to Label) {
	a.mark(branchMark, int32(to), 0)
	a.marks[len(a.marks)-1].branch.Kind = kind
}

// Position changes whenever bytes are added or a label is bound, so that a
// target can tell whether two instructions follow each other with no way in between.
func (a *Assembler) Position() int { return len(a.Code) + a.bound }

// Relocate has the linker fill in the field that starts at the next byte.
func (a *Assembler) Relocate(typ uint32, to Ref) {
	a.mark(relocMark, int32(len(a.relocs)), 0)
	a.relocs = append(a.relocs, reloc{typ: typ, to: to})
}

// Unwind records a change to the rules for finding the caller's frame.
func (a *Assembler) Unwind(op obj.UnwindOp, dwarfRegister uint8, value int64) {
	a.mark(unwindMark, int32(len(a.unwind)), 0)
	a.unwind = append(a.unwind, obj.Unwind{Op: op, Register: dwarfRegister, Value: value})
}

// Resume says whether the frame exists in the code that follows, and tells the unwinder.
func (a *Assembler) Resume(framed bool) {
	for _, rule := range a.frameRules {
		switch {
		case framed:
		case rule.Op == obj.DefineCFA:
			rule = a.m.arch.AfterCall[0]
		default:
			rule.Op, rule.Value = obj.RestoreRegister, 0
		}
		a.Unwind(rule.Op, rule.Register, rule.Value)
	}
	a.Framed = framed
}

// Text records how GNU as spells the next instruction. It is needed only under Options.Assembly.
func (a *Assembler) Text(instruction string) {
	a.mark(textMark, int32(len(a.texts)), 0)
	a.texts = append(a.texts, instruction)
}

// Symbol returns the global symbol with the given name.
func (a *Assembler) Symbol(name string) *il.Symbol { return &il.Symbol{Name: name} }

// Name returns the assembly text for ref, with a relocation's suffix after the symbol.
func (a *Assembler) Name(ref Ref, suffix string) string {
	name := a.poolName()
	if ref.Sym != nil {
		name = symbolText(ref.Sym.Name)
	}
	if ref.Offset == 0 {
		return name + suffix
	}
	return fmt.Sprintf("%s%s%+d", name, suffix, ref.Offset)
}

func (a *Assembler) line(pos il.Pos) {
	if a.Options.Debug && pos.File != 0 && pos != a.pos {
		a.pos = pos
		a.mark(lineMark, pos.File, pos.Line)
	}
}

// fetchBlock is the unit in which processors fetch instructions.
const fetchBlock = 64

func (a *Assembler) beginLoop() {
	a.loopTop = len(a.marks)
	a.mark(alignMark, 16, 10)
}

// endLoop pads a short loop only as much as keeps it within one fetch block.
func (a *Assembler) endLoop() {
	top := &a.marks[a.loopTop]
	size := int64(len(a.Code)) - int64(top.at)
	for _, m := range a.marks[a.loopTop:] {
		if m.kind == branchMark {
			size += a.m.target.BranchSize(m.branch)
		}
	}
	if size > 1 && size <= fetchBlock {
		top.a, top.b = fetchBlock, int32(size-1)
	}
}

// growth returns the number of bytes that m adds at the given offset.
func (a *Assembler) growth(m *mark, offset int64) int64 {
	switch m.kind {
	case branchMark:
		return a.m.target.BranchSize(m.branch)
	case alignMark:
		if padding := -offset & int64(m.a-1); padding <= int64(m.b) {
			return padding
		}
	}
	return 0
}

// relax finds the offsets of the labels. All branches start short, and one that has become long
// stays so, which makes the search end. Padding can shrink when code grows, so there may be several
// right layouts. To find the one that an assembler does, each pass settles the branches in order.
func (a *Assembler) relax() {
	offsets := make([]int64, len(a.marks))
	places := make([]struct{ mark, region int32 }, len(a.labels)) // a region ends at an alignment
	for first, grown := true, true; grown; first = false {
		added, region := int64(0), int32(0)
		grown = first
		for i := range a.marks {
			m := &a.marks[i]
			offset := int64(m.at) + added
			switch moved := offset - offsets[i]; {
			case m.kind == labelMark:
				a.labels[m.a], places[m.a].mark, places[m.a].region = offset, int32(i), region
			case m.kind == alignMark:
				region++
			case m.kind == branchMark && !first && !m.branch.Long:
				distance, isAhead := a.labels[m.a]-offset, int(places[m.a].mark) > i
				if isAhead && (moved < 0 || places[m.a].region == region) {
					distance += moved
				} else if isAhead { // padding may take up the move
					distance = max(distance, 0)
				}
				m.branch.Long = !a.m.target.Reaches(m.branch, distance)
				grown = grown || m.branch.Long
			}
			offsets[i], added = offset, added+a.growth(m, offset)
		}
	}
}

// code is an assembled procedure.
type code struct {
	atom    obj.Atom // without relocations
	relocs  []reloc
	labels  []int64 // their offsets
	pool    pool
	handler *handler // or nil
	// text and poolText are the assembly text, if that is wanted.
	text, poolText []byte
	inline         inlineText
	index          int
	addresses      []locate.Address
	starts         []int32 // the offsets that have labels in text, for debug information
	// These are what it was encoded from.
	proc  *il.Proc
	facts *lower.Facts
	plan  Plan
}

func (a *Assembler) finish() *code {
	a.relax()
	c := &code{atom: obj.Atom{Kind: obj.Text, Align: 16, Unwind: a.unwind}, relocs: a.relocs, labels: a.labels, handler: a.handler, inline: a.inline, index: a.index}
	bytes, done := make([]byte, 0, len(a.Code)+len(a.marks)), int32(0)
	for i := range a.marks {
		m := &a.marks[i]
		bytes, done = append(bytes, a.Code[done:m.at]...), m.at
		switch offset := int64(len(bytes)); m.kind {
		case branchMark:
			bytes = a.m.target.AppendBranch(bytes, m.branch, a.labels[m.a]-offset)
		case alignMark:
			bytes, c.atom.Align = a.m.target.AppendPadding(bytes, a.growth(m, offset)), max(c.atom.Align, int64(m.a))
		case lineMark:
			c.addLine(obj.Line{Offset: int32(offset), File: m.a - 1, Line: m.b})
		case stepMark:
			a.described.Steps[m.a].Offset = int32(offset)
		case relocMark:
			a.relocs[m.a].offset = offset
		case unwindMark:
			a.unwind[m.a].Offset = int32(offset)
		}
	}
	c.atom.Bytes = append(bytes, a.Code[done:]...)
	c.atom.Size = int64(len(c.atom.Bytes))
	if a.described != nil {
		c.describe(*a.described)
	}
	if c.pool = a.pool; a.Options.Assembly {
		c.text, c.poolText = a.listing(c), a.poolListing()
	}
	return c
}

// addLine drops a line that has no code, except the first, which is the procedure's own.
func (c *code) addLine(line obj.Line) {
	if n := len(c.atom.Lines); n > 1 && c.atom.Lines[n-1].Offset == line.Offset {
		c.atom.Lines = c.atom.Lines[:n-1]
	}
	c.atom.Lines = append(c.atom.Lines, line)
}
