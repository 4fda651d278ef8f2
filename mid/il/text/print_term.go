package text

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"minicc/mid/il"
)

// Listing is the text of a procedure, line by line, for tools that link text to the program.
type Listing struct {
	Lines []Line
	// Variables has the printed name of each variable, by Value, and Functions
	// that of each block, by ID. What does not occur, or prints inline, has none.
	Variables, Functions []string
}

// Line is one line of a Listing.
type Line struct {
	Indent int // in steps of two spaces
	Text   string
	// Block is the block that the line belongs to, and Let its let or
	// terminator. On the line that defines a function, Let is nil.
	Block *il.Block
	Let   *il.Let
}

// List returns the lines that Proc prints.
func (o Options) List(p *il.Proc) *Listing {
	return (&printer{Options: o, tables: make(opTables)}).list(p, p.Bare)
}

// maxIndent keeps the text of deeply nested terms linear in their size.
const maxIndent = 24

// A procPrinter lists one procedure.
type procPrinter struct {
	Options
	*il.Proc
	Listing
	ops      *opTable
	children [][]*il.Block
	inline   []bool  // by block
	bindings []int32 // how often each variable is bound
	slots    []string

	variableNamer, functionNamer *namer
	typed                        []bool     // the variable's type has been printed, or follows from what has
	usedFirst                    []il.Value // the variables that occur before any binding

	// todo holds what is still to print, last first. Terms nest as deeply as a
	// procedure is long, so this takes the place of recursion.
	todo []func()
}

func (w *printer) proc(p *il.Proc, bare bool) {
	for _, line := range w.list(p, bare).Lines {
		w.WriteString(strings.Repeat("  ", line.Indent))
		w.WriteString(line.Text)
		w.WriteByte('\n')
	}
}

func (w *printer) list(p *il.Proc, bare bool) *Listing {
	q := &procPrinter{
		Options: w.Options, Proc: p, ops: w.tables.of(p.Machine), children: childrenOf(p),
		bindings: make([]int32, len(p.Values)), typed: make([]bool, len(p.Values)),
		Listing:       Listing{Variables: make([]string, len(p.Values)), Functions: make([]string, len(p.Blocks))},
		variableNamer: newNamer(isKeyword),
	}
	q.functionNamer = newNamer(func(name string) bool {
		_, isOp := q.ops.lookup(name)
		return isOp || isKeyword(name) || startsItem(name)
	})
	slotNamer := newNamer(func(string) bool { return false })
	q.slots = mapped(p.Slots, func(s il.Slot) string { return "$" + slotNamer.fresh(s.Name, "s") })
	q.survey()

	indent := 0
	if bare {
		for _, v := range p.Entry().Params {
			q.variable(v) // inputs keep their names
		}
	} else {
		q.line(0, p.Entry(), nil, q.header())
		indent = 1
	}
	headerLines := len(q.Lines)
	q.block(p.Entry(), indent)
	for len(q.todo) > 0 {
		next := q.todo[len(q.todo)-1]
		q.todo = q.todo[:len(q.todo)-1]
		next()
	}
	q.Lines = slices.Insert(q.Lines, headerLines, q.declarations(indent, bare)...)
	return &q.Listing
}

// survey counts bindings, and decides which blocks print inline: those that the
// parser would make of that text again.
func (p *procPrinter) survey() {
	applied := make([]int, len(p.Blocks))
	for _, b := range p.Blocks {
		for _, e := range b.Succs {
			applied[e.To.ID]++
		}
		for _, v := range b.Params {
			p.bindings[v]++
		}
		for _, l := range b.Lets {
			for _, v := range l.Outs {
				p.bindings[v]++
			}
		}
	}
	anonymous := func(b *il.Block, e il.Edge) bool {
		c := e.To
		return c.Name == "" && len(c.Params) == 0 && c.Parent == b && applied[c.ID] == 1 && c.Globals == nil && !c.Remainder
	}
	p.inline = make([]bool, len(p.Blocks))
	for _, b := range p.Blocks {
		for _, e := range b.Succs {
			if c := e.To; b.Term.Op != il.Jump && anonymous(b, e) {
				p.inline[c.ID] = len(c.Lets) > 0 || c.Term == nil || c.Term.Op != il.Jump || len(p.children[c.ID]) > 0
			}
		}
	}
	for _, b := range p.Blocks {
		if len(b.Succs) == 1 && b.Term.Op == il.Jump && len(p.children[b.ID]) > 1 {
			e := b.Succs[0]
			if anonymous(b, e) && !e.Unlikely && len(p.attributes(b.Term)) == 0 {
				p.inline[e.To.ID] = len(e.To.Lets) > 0 || len(p.group(e.To)) > 0
			}
		}
	}
}

// group returns the functions that b defines by name.
func (p *procPrinter) group(b *il.Block) []*il.Block {
	return slices.DeleteFunc(slices.Clone(p.children[b.ID]), func(c *il.Block) bool { return p.inline[c.ID] })
}

func (p *procPrinter) header() string {
	params := mapped(p.Entry().Params, p.parameter)
	attributes := symbolAttributes(p.Sym)
	matches := slices.EqualFunc(p.Entry().Params, p.Sig.Params, func(v il.Value, param il.Param) bool {
		return p.TypeOf(v) == param.Type
	})
	head := parenthesised(params)
	if matches {
		head = signature(p.Sig, params)
	} else {
		attributes = append(attributes, "sig "+signature(p.Sig, nil))
	}
	if p.Bare {
		attributes = append(attributes, "bare")
	}
	attributes = append(attributes, p.position(p.Pos)...)
	return "proc " + symbolName(p.Sym, 0) + " " + head + braced(attributes) + " ="
}

func (p *procPrinter) declarations(indent int, bare bool) (lines []Line) {
	add := func(text string) { lines = append(lines, Line{Indent: indent, Text: text}) }
	if p.Machine != nil {
		add("machine " + p.Machine.Name)
	}
	for i, s := range p.Slots {
		attributes := layout(s.Size, s.Align)
		if s.Holds != il.Scalars {
			attributes = append(attributes, contentsNames[s.Holds])
		}
		add("slot " + p.slots[i] + braced(attributes))
	}
	if bare {
		p.usedFirst = slices.DeleteFunc(p.usedFirst, func(v il.Value) bool { return p.TypeOf(v) == il.I64 })
	}
	const perLine = 8
	for chunk := range slices.Chunk(p.usedFirst, perLine) {
		add("var " + strings.Join(mapped(chunk, p.parameter), ", "))
	}
	return lines
}

func (p *procPrinter) line(indent int, b *il.Block, l *il.Let, text string) {
	p.Lines = append(p.Lines, Line{min(indent, maxIndent), text, b, l})
}

// then schedules steps to run in order, before all that is scheduled already.
func (p *procPrinter) then(steps []func()) {
	slices.Reverse(steps)
	p.todo = append(p.todo, steps...)
}

func (p *procPrinter) block(b *il.Block, indent int) {
	for _, l := range b.Lets {
		p.line(indent, b, l, p.let(l))
	}
	var steps []func()
	for i, f := range p.group(b) {
		steps = append(steps, func() {
			keyword := "and"
			if i == 0 {
				keyword = "fun"
			}
			p.line(indent, f, nil, keyword+" "+p.definition(f))
			p.block(f, indent+1)
		})
	}
	if len(steps) > 0 {
		steps = append(steps, func() { p.line(indent, nil, nil, "in") })
	}
	p.then(append(steps, func() { p.terminator(b, indent) }))
}

func (p *procPrinter) function(b *il.Block) string {
	if p.Functions[b.ID] == "" {
		p.Functions[b.ID] = p.functionNamer.fresh(b.Name, "b")
	}
	return p.Functions[b.ID]
}

func (p *procPrinter) definition(f *il.Block) string {
	s := p.function(f) + " " + parenthesised(mapped(f.Params, p.parameter))
	if f.Globals != nil {
		s += " : {" + strings.Join(mapped(f.Globals, p.variable), ", ") + "}"
	}
	if f.Remainder {
		s += " remainder"
	}
	return s + " ="
}

func (p *procPrinter) terminator(b *il.Block, indent int) {
	l := b.Term
	if l == nil {
		p.line(indent, b, nil, "// no terminator")
		return
	}
	attributes := braced(p.attributes(l))
	switch {
	case l.Op == il.Jump && len(b.Succs) == 1 && p.inline[b.Succs[0].To.ID]:
		p.block(b.Succs[0].To, indent)
	case l.Op == il.Jump && len(b.Succs) == 1:
		p.line(indent, b, l, p.application(b.Succs[0])+attributes)
	case len(b.Succs) == 0:
		p.line(indent, b, l, p.exit(l)+attributes)
	case len(b.Succs) == 2 && l.Op != il.Switch && len(l.Cases) == 0:
		head := "if " + p.subject(l) + attributes + " then"
		p.then([]func(){p.arm(b, 0, indent, head), p.arm(b, 1, indent, "else")})
	default:
		p.line(indent, b, l, "switch "+p.subject(l)+attributes)
		p.then(p.switchArms(b, indent))
	}
}

// subject spells what a branch decides by.
func (p *procPrinter) subject(l *il.Let) string {
	if l.Op < il.FirstMachineOp && len(l.Args) == 1 {
		return p.operand(l.Args[0], il.Void)
	}
	return p.prefix(l)
}

// exit spells a terminator without successors.
func (p *procPrinter) exit(l *il.Let) string {
	switch {
	case l.Op == il.Trap || l.Op == il.Unreachable:
		return l.Op.Info().Name
	case l.Op != il.Return:
		return p.prefix(l)
	case len(l.Args) == 0:
		return "return ()"
	case p.Bare && len(l.Args) == 1:
		return p.operand(l.Args[0], il.Void)
	}
	results := make([]string, len(l.Args))
	for i, v := range l.Args {
		results[i] = p.operand(v, typeAt(p.Sig.Results, i))
	}
	return "return " + strings.Join(results, ", ")
}

func (p *procPrinter) switchArms(b *il.Block, indent int) (steps []func()) {
	labels := make([][]string, len(b.Succs))
	for _, c := range b.Term.Cases {
		label := strconv.FormatInt(c.Lo, 10)
		if c.Hi != c.Lo {
			label += fmt.Sprint("..", c.Hi)
		}
		labels[c.Succ] = append(labels[c.Succ], label)
	}
	head := func(i int) string { return strings.TrimSpace("case " + strings.Join(labels[i], ", ")) }
	for i := 1; i < len(b.Succs); i++ {
		steps = append(steps, p.arm(b, i, indent, head(i)+" then"))
	}
	if len(labels[0]) > 0 {
		return append(steps, p.arm(b, 0, indent, head(0)+" else"))
	}
	return append(steps, p.arm(b, 0, indent, "else"))
}

// arm returns the step that prints successor i of b after head.
func (p *procPrinter) arm(b *il.Block, i, indent int, head string) func() {
	return func() {
		switch e := b.Succs[i]; {
		case !p.inline[e.To.ID]:
			p.line(indent, b, b.Term, head+" "+p.application(e))
		case e.Unlikely:
			head += " unlikely"
			fallthrough
		default:
			p.line(indent, b, b.Term, head)
			p.block(e.To, indent+1)
		}
	}
}

func (p *procPrinter) application(e il.Edge) string {
	args := make([]string, len(e.Args))
	for i, v := range e.Args {
		want := il.Void
		if i < len(e.To.Params) {
			want = p.TypeOf(e.To.Params[i])
		}
		args[i] = p.operand(v, want)
	}
	s := p.function(e.To) + " " + parenthesised(args)
	if e.Unlikely {
		return "unlikely " + s
	}
	return s
}
