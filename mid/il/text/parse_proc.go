package text

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"minicc/mid/il"
)

// A procParser reads one procedure, or a bare term.
type procParser struct {
	*parser
	*il.Proc
	start, end int // the tokens of the body
	ops        *opTable

	variables map[string]il.Value
	firstUse  map[il.Value]token // of variables that are neither bound nor declared so far
	slots     map[string]int32
	functions map[string]bool // the names of all functions, in scope or not

	block   *il.Block // where the next let goes
	defines bool      // block has a group of definitions already
	depth   int       // of the expression being read

	arms         []*il.Block
	applications []application
	annotations  []globalsAnnotation
	openResults  []openLiteral // results of a bare term whose type is not known yet
}

func (p *parser) newProc(sym *il.Symbol, end int) *procParser {
	q := &procParser{
		parser: p, Proc: il.NewProc(sym, new(il.Signature)), start: p.at, end: end,
		variables: make(map[string]il.Value), firstUse: make(map[il.Value]token),
		slots: make(map[string]int32), functions: make(map[string]bool),
	}
	q.Pos = q.lineOf(p.peek())
	return q
}

func (p *procParser) lineOf(t token) il.Pos {
	if !p.ownLines {
		return il.Pos{}
	}
	return il.Pos{File: 1, Line: t.line}
}

func (p *parser) procHeader(sym *il.Symbol, end int) *procParser {
	q := p.newProc(sym, end)
	q.Sig = p.signature(func() il.Type { return q.TypeOf(q.parameter(q.Entry())) })
	p.attributes(func(name string) bool {
		switch name {
		case "sig":
			q.Sig = p.signature(p.typeName)
		case "at":
			q.Pos = p.sourceLine()
		case "bare":
			q.Bare = true
		default:
			return p.symbolAttribute(sym, name)
		}
		return true
	})
	p.expect("=")
	q.start = p.at
	return q
}

func (p *procParser) parseBody() {
	p.at = p.start
	for i := p.start; i < p.end; i++ {
		if t := p.tokens[i].text; t == "fun" || t == "letrec" || t == "and" {
			p.functions[p.tokens[i+1].text] = true
		}
	}
	p.declarations()
	p.enter(p.Entry(), p.peek())
	p.term()
	if p.at != p.end {
		p.failf(p.peek(), "unexpected %s after the end of the term", p.peek())
	}
	p.resolve()
}

// declarations reads what comes before the term: the machine, slots, and the
// variables that are used before they are bound.
func (p *procParser) declarations() {
	if p.is("machine") && p.ahead(1).kind == word {
		p.next()
		name := p.next()
		i := slices.IndexFunc(p.machines, func(m *il.Machine) bool { return m.Name == name.text })
		if i < 0 {
			p.failf(name, "unknown machine %s", name)
		}
		p.Machine = p.machines[i]
	}
	p.ops = p.tables.of(p.Machine)
	for {
		switch {
		case p.is("slot") && p.ahead(1).kind == slot:
			p.next()
			p.slotDeclaration()
		case p.is("var") && isVariable(p.ahead(1)):
			p.next()
			for more := true; more; more = p.accept(",") {
				p.bind(p.binder(), il.I64)
			}
		default:
			return
		}
	}
}

func (p *procParser) slotDeclaration() {
	at := p.next()
	name, _ := p.address(at)
	if _, ok := p.slots[name]; ok {
		p.failf(at, "the slot %s is declared twice", at)
	}
	size, align, holds := int64(8), int64(8), il.Scalars
	p.attributes(func(attribute string) bool {
		if i := slices.Index(contentsNames[:], attribute); i > 0 {
			holds = il.Contents(i)
			return true
		}
		return p.layoutAttribute(attribute, &size, &align)
	})
	p.slots[name] = p.NewSlot(name, size, align)
	p.Slots[p.slots[name]].Holds = holds
}

func isVariable(t token) bool { return t.kind == word || t.kind == location }

// A binder is a variable in a binding position, with the type that is written after it.
type binder struct {
	name    token
	written il.Type
}

func (p *procParser) binder() binder {
	if !isVariable(p.peek()) {
		p.expected("a variable")
	}
	return binder{p.next(), p.annotation()}
}

// knownType returns the type that b has already, or Void.
func (p *procParser) knownType(b binder) il.Type {
	return cmp.Or(b.written, p.TypeOf(p.variables[b.name.text]))
}

// bind returns the variable of b. If nothing else says, its type is inferred.
func (p *procParser) bind(b binder, inferred il.Type) il.Value {
	t := cmp.Or(p.knownType(b), inferred)
	v := p.variable(b.name, t)
	if p.TypeOf(v) != t {
		p.failf(b.name, "%s has the type %s, so it cannot be bound as %s", b.name, p.TypeOf(v), t)
	}
	delete(p.firstUse, v)
	return v
}

// variable returns the variable with the given name. A new one gets the type t.
func (p *procParser) variable(name token, t il.Type) il.Value {
	v, ok := p.variables[name.text]
	if ok {
		return v
	}
	v = p.NewVar(t, name.text)
	p.variables[name.text], p.firstUse[v] = v, name
	if name.kind == location {
		p.locate(&p.Values[v], name)
	}
	return v
}

// locate reads the storage of a variable from its name: [x] is spilled, [3] is
// in spill slot 3, and %rax is in a register. A dot and a number tell apart
// variables that share a location.
func (p *procParser) locate(info *il.ValueInfo, name token) {
	if p.Machine == nil {
		p.failf(name, "%s is a register or a spill slot, but the procedure names no machine", name)
	}
	info.Spilled = name.text[0] == '['
	info.Name = strings.Trim(name.text, "%[]")
	place, _, _ := strings.Cut(info.Name, ".")
	n, err := strconv.ParseUint(place, 10, 30)
	switch {
	case info.Spilled && err == nil:
		info.Loc = il.FirstSpillSlot + il.Location(n)
	case info.Spilled:
	default:
		info.Loc = p.registerNamed(name, place)
	}
}

func (p *procParser) registerNamed(at token, name string) il.Location {
	if p.Machine != nil && name != "" {
		if i := slices.Index(p.Machine.Registers[:], name); i >= 0 {
			return il.Location(i)
		}
	}
	p.failf(at, "unknown register %s", at)
	return il.Nowhere
}

// parameter reads a parameter of b.
func (p *procParser) parameter(b *il.Block) il.Value {
	v := p.bind(p.binder(), il.I64)
	b.Params = append(b.Params, v)
	return v
}
