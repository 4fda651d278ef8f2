package text

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"minicc/mid/il"
)

// BareName is the name of the symbol that holds a bare term.
const BareName = "term"

// File is a parsed module, with the places that its parts have in the text.
type File struct {
	*il.Module
	// Lets has the position of each let and terminator.
	Lets map[*il.Let]Position
	// Blocks has the position of each function's name, or of an anonymous block's start.
	Blocks map[*il.Block]Position
	// Edges has the position of each application that is an arm of a branch.
	Edges map[il.Pred]Position
	// FreeLabels lists the functions that stand for the free labels of a bare term.
	FreeLabels []*il.Block
}

// Parse reads a module or a bare term. The text may name any of machines.
// The error, if there is one, is an *Error.
func Parse(name, src string, machines ...*il.Machine) (file *File, err error) {
	p := &parser{
		scanner:  scanner{file: name},
		File:     File{Module: new(il.Module), Lets: make(map[*il.Let]Position), Blocks: make(map[*il.Block]Position), Edges: make(map[il.Pred]Position)},
		machines: machines,
		symbols:  make(map[string]*il.Symbol),
		tables:   make(opTables),
	}
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *Error:
			file, err = nil, failure
		default:
			panic(failure)
		}
	}()
	p.scan(src)
	p.parseFile()
	return &p.File, nil
}

// ParseProc reads text as Parse does, and returns its first procedure.
func ParseProc(src string, machines ...*il.Machine) (*il.Proc, error) {
	file, err := Parse("input.il", src, machines...)
	if err != nil {
		return nil, err
	}
	procs := file.Procs()
	if len(procs) == 0 {
		return nil, errors.New("the IL text has no procedure")
	}
	return procs[0], nil
}

type parser struct {
	scanner
	File
	machines []*il.Machine
	symbols  map[string]*il.Symbol
	codes    map[string]*il.Symbol // by their spelling
	tables   opTables
	// ownLines is set if the text names no source files, so that lets get its own lines.
	ownLines bool
}

func (p *parser) atItem() bool { return startsItem(p.peek().text) && p.ahead(1).kind == symbol }

func (p *parser) parseFile() {
	p.preamble()
	if !p.atItem() && (p.at == 0 || p.peek().kind != endOfFile) {
		body := p.newProc(p.declare(BareName), len(p.tokens)-1)
		body.Bare = true
		body.parseBody()
		return
	}
	// Items refer to later ones, so all symbols come first, then all headers, then the bodies.
	starts := p.declareItems()
	var bodies []*procParser
	for i, start := range starts[:len(starts)-1] {
		p.at = start
		if body := p.item(starts[i+1]); body != nil {
			bodies = append(bodies, body)
		} else if p.at != starts[i+1] {
			p.expected("the next item")
		}
	}
	for _, body := range bodies {
		body.parseBody()
	}
}

func (p *parser) preamble() {
	if p.is("il") && p.ahead(1).kind == number {
		p.next()
		if at := p.peek(); p.integer(1, math.MaxInt32) > Version {
			p.failf(at, "this text has format version %s, and this minicc reads up to version %d", at.text, Version)
		}
	}
	if p.is("target") && p.ahead(1).kind == word {
		p.next()
		p.Target = p.next().text
	}
	for p.is("file") && p.ahead(1).kind == quoted {
		p.next()
		p.Files = append(p.Files, p.string())
	}
	if p.ownLines = len(p.Files) == 0; p.ownLines {
		p.Files = []string{p.file}
	}
	for p.is("assembly") && p.ahead(1).kind == quoted {
		a := il.FileScopeAssembly{Pos: il.Pos{File: 1, Line: p.next().line}, Text: p.string()}
		if p.accept("{") {
			p.expect("at")
			a.Pos = p.sourceLine()
			p.expect("}")
		}
		p.Assembly = append(p.Assembly, a)
	}
}

// declareItems makes the symbols that items define, and returns the index of
// each item's first token, and of the end.
func (p *parser) declareItems() (starts []int) {
	for ; p.peek().kind != endOfFile; p.next() {
		if !p.atItem() {
			continue
		}
		starts = append(starts, p.at)
		if p.is("constructor") || p.is("destructor") {
			continue
		}
		name, offset := p.address(p.ahead(1))
		if offset != 0 {
			p.failf(p.ahead(1), "a definition cannot have an offset")
		}
		if p.symbols[name] != nil {
			p.failf(p.ahead(1), "%s is declared twice", p.ahead(1))
		}
		p.declare(name)
	}
	return append(starts, p.at)
}

// declare returns the symbol with the given name. One that no item declares is defined elsewhere.
func (p *parser) declare(name string) *il.Symbol {
	if p.symbols[name] == nil {
		p.symbols[name] = p.NewSymbol(name, il.Global)
	}
	return p.symbols[name]
}

func (p *parser) symbol() (*il.Symbol, int64) {
	name, offset := p.address(p.expectKind(symbol, "a symbol such as @name"))
	return p.declare(name), offset
}

// item reads an item that ends before the token end. Of a procedure it reads
// the header, and returns a parser for the body.
func (p *parser) item(end int) *procParser {
	kind := p.next()
	sym, _ := p.symbol()
	switch kind.text {
	case "proc":
		return p.procHeader(sym, end)
	case "data":
		p.data(sym)
	case "declare":
		p.attributes(func(name string) bool { return p.symbolAttribute(sym, name) })
	case "alias":
		p.attributes(func(name string) bool { return p.symbolAttribute(sym, name) })
		p.expect("=")
		target, _ := p.symbol()
		for s := target; s != nil; s = s.AliasOf {
			if s == sym {
				p.failf(kind, "@%s is an alias of itself", sym.Name)
			}
		}
		sym.AliasOf = target
	case "constructor":
		p.Constructors = append(p.Constructors, p.hook(sym))
	case "destructor":
		p.Destructors = append(p.Destructors, p.hook(sym))
	}
	return nil
}

func (p *parser) hook(sym *il.Symbol) il.Hook {
	if p.peek().kind == number {
		return il.Hook{Sym: sym, Priority: int(p.integer(0, math.MaxInt32))}
	}
	return il.Hook{Sym: sym, Priority: il.DefaultPriority}
}

// attributes reads a list in braces, if there is one. The function reads what
// follows an attribute's name, and reports whether it knows the name.
func (p *parser) attributes(read func(name string) bool) {
	if !p.is("{") {
		return
	}
	p.list("{", "}", func() {
		if name := p.expectKind(word, "an attribute"); !read(name.text) {
			p.failf(name, "unknown attribute %s", name)
		}
	})
}

func (p *parser) symbolAttribute(sym *il.Symbol, name string) bool {
	switch name {
	case "local":
		sym.Linkage = il.Local
	case "weak":
		sym.Linkage = il.Weak
	case "extensions":
		sym.Extensions = il.Extensions(p.string())
	case "section":
		sym.Section = p.string()
	case "align":
		sym.Align = p.alignment()
	default:
		i := slices.Index(traitNames[:], name)
		if i < 0 {
			return false
		}
		sym.Traits |= 1 << i
	}
	return true
}

// Limits on what text may ask for.
const (
	maxSize        = 1 << 47
	maxAlignment   = 1 << 28
	maxInitialised = 1 << 30 // the offset of the last byte of data that is not zero
)

func (p *parser) alignment() int64 {
	at := p.peek()
	n := p.integer(1, maxAlignment)
	if n&(n-1) != 0 {
		p.failf(at, "an alignment must be a power of two")
	}
	return n
}

// layoutAttribute reads the size or the alignment of data, a slot or an aggregate.
func (p *parser) layoutAttribute(name string, size, align *int64) bool {
	switch name {
	case "size":
		*size = p.integer(0, maxSize)
	case "align":
		*align = p.alignment()
	default:
		return false
	}
	return true
}

func (p *parser) data(sym *il.Symbol) {
	at := p.peek()
	d := &il.Data{Size: -1, Align: 1}
	sym.Data = d
	p.attributes(func(name string) bool {
		d.ReadOnly = d.ReadOnly || name == "readonly"
		return name == "readonly" || p.layoutAttribute(name, &d.Size, &d.Align) || p.symbolAttribute(sym, name)
	})
	length := int64(0)
	for more := p.accept("="); more; more = p.accept(",") {
		length += p.datum(d, length)
	}
	if d.Size < 0 {
		d.Size = length
	} else if length > d.Size {
		p.failf(at, "@%s has %d bytes of contents, but its size is %d", sym.Name, length, d.Size)
	}
}

// datum reads one piece of data, puts it at offset, and returns its length.
func (p *parser) datum(d *il.Data, offset int64) int64 {
	var piece []byte
	at := p.peek()
	switch {
	case p.accept("zero"):
		return p.integer(0, maxSize-min(offset, maxSize))
	case at.kind == quoted:
		piece = []byte(p.string())
	case at.kind == symbol:
		sym, addend := p.symbol()
		d.Relocs = append(d.Relocs, il.Reloc{Offset: offset, Sym: sym, Addend: addend})
		piece = make([]byte, 8)
	default:
		info := p.constant(p.literal(), il.Void)
		piece = binary.LittleEndian.AppendUint64(nil, uint64(info.Bits))[:min(8, info.Type.Elem().Size())]
	}
	if offset > maxInitialised {
		p.failf(at, "data may have contents only in its first %d bytes", maxInitialised)
	}
	d.Bytes = append(append(d.Bytes, make([]byte, offset-int64(len(d.Bytes)))...), piece...)
	return int64(len(piece))
}

func (p *parser) typeName() il.Type {
	t := typeNamed(p.peek().text)
	if t == il.Void {
		p.expected("a type")
	}
	p.next()
	return t
}

// annotation reads ": type", or returns Void.
func (p *parser) annotation() il.Type {
	if p.accept(":") {
		return p.typeName()
	}
	return il.Void
}

// signature reads parameters and results. The function reads a parameter up to its type.
func (p *parser) signature(parameter func() il.Type) *il.Signature {
	sig := new(il.Signature)
	p.list("(", ")", func() {
		if p.accept("...") {
			sig.Variadic, sig.Fixed = true, len(sig.Params)
			return
		}
		param := il.Param{Type: parameter()}
		param.Restrict = p.accept("restrict")
		if p.accept("byval") {
			param.Agg = p.aggregate()
		}
		sig.Params = append(sig.Params, param)
	})
	switch {
	case !p.accept("->"):
	case p.accept("byval"):
		sig.ResultAgg = p.aggregate()
	case p.is("("):
		p.list("(", ")", func() { sig.Results = append(sig.Results, p.typeName()) })
	default:
		sig.Results = []il.Type{p.typeName()}
	}
	return sig
}

// aggregate reads a layout such as {size 16, align 8, i32 0, f64 8}.
func (p *parser) aggregate() *il.Aggregate {
	agg := &il.Aggregate{Align: 1}
	p.attributes(func(name string) bool {
		t := typeNamed(name)
		if name == il.F16.String() {
			t = il.F16
		}
		if t != il.Void {
			agg.Fields = append(agg.Fields, il.Field{Offset: p.integer(0, maxSize), Type: t})
			return true
		}
		switch name {
		case "complex":
			agg.Complex = true
		case "hollow":
			agg.Hollow = true
		case "inmemory":
			agg.InMemory = true
		default:
			return p.layoutAttribute(name, &agg.Size, &agg.Align)
		}
		return true
	})
	return agg
}

// sourceLine reads "file:line".
func (p *parser) sourceLine() il.Pos {
	file := p.integer(0, int64(len(p.Files)))
	p.expect(":")
	return il.Pos{File: int32(file), Line: int32(p.integer(0, math.MaxInt32))}
}
