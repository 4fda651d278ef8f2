package emit

import (
	"bytes"

	"minicc/backend/obj"
	"minicc/mid/il"
)

// Finish returns the object. Every procedure of the module must have been encoded, and it must not need an assembler.
func (m *Module) Finish() *obj.Object {
	if m.NeedsAssembler() {
		panic("emit: the module has assembly text that does not stand on its own")
	}
	return m.build().Object
}

func (m *Module) build() *objectBuilder {
	b := &objectBuilder{
		Object: &obj.Object{Arch: m.arch, Features: m.options.Features}, m: m,
		index: make(map[*il.Symbol]int32, len(m.module.Symbols)), globals: map[string]int32{}, texts: map[int32][]byte{},
	}
	if m.options.Debug {
		b.Files, b.Dir = m.module.Files, m.options.Dir
	}
	for _, sym := range m.module.Symbols {
		switch {
		case !sym.IsDefined() || sym.Is(il.PerFrame):
		case sym.Proc != nil:
			b.define(sym, b.addCode(m.codeOf(sym), sym))
		case m.isCommon(sym):
			b.define(sym, b.add(m.commonAtom(sym)))
		case sym.Data != nil:
			b.define(sym, b.addData(sym))
		}
	}
	for _, stub := range m.stubs {
		atom := b.addCode(stub.code, &il.Symbol{})
		for _, name := range stub.names {
			b.define(&il.Symbol{Name: name}, atom)
		}
	}
	for _, sym := range m.module.Symbols {
		if sym.AliasOf != nil {
			b.define(sym, b.Symbols[b.symbol(aliased(sym))].Atom)
		}
	}
	b.addHandlers()
	b.linkLocations()
	b.addHooks(obj.InitArray, m.module.Constructors)
	b.addHooks(obj.FiniArray, m.module.Destructors)
	for _, r := range b.pending {
		b.Atoms[r.atom].Relocs[r.index].Symbol = b.symbol(r.sym)
	}
	if m.options.Debug {
		b.addSource()
	}
	return b
}

type objectBuilder struct {
	*obj.Object
	m       *Module
	index   map[*il.Symbol]int32
	globals map[string]int32
	pending []pendingReloc
	texts   map[int32][]byte // of the atoms that hold code or a pool
}

// pendingReloc is a relocation whose symbol may yet be defined.
type pendingReloc struct {
	atom, index int32
	sym         *il.Symbol
}

func (b *objectBuilder) add(atom obj.Atom) int32 {
	b.Atoms = append(b.Atoms, &atom)
	return int32(len(b.Atoms) - 1)
}

func (b *objectBuilder) atomOf(sym *il.Symbol) *obj.Atom {
	return b.Atoms[b.Symbols[b.index[sym]].Atom]
}

// anonymous returns a new symbol for the start of an atom.
func (b *objectBuilder) anonymous(atom int32) int32 {
	b.Symbols = append(b.Symbols, obj.Symbol{Atom: atom})
	return int32(len(b.Symbols) - 1)
}

// define adds sym as the name of an atom, or of none.
func (b *objectBuilder) define(sym *il.Symbol, atom int32) int32 {
	s := obj.Symbol{Name: sym.Name, Atom: atom, Binding: b.m.bindingOf(sym), Visibility: visibilityOf(sym)}
	if atom != obj.Undefined {
		if s.Size, s.Type = b.Atoms[atom].Size, obj.DataSymbol; b.Atoms[atom].Kind == obj.Text {
			s.Type = obj.FuncSymbol
		}
	}
	if sym.Is(il.ThreadLocal) {
		s.Type = obj.ThreadLocalSymbol
	} else if sym.Is(il.Indirect) && s.Type == obj.FuncSymbol {
		s.Type = obj.IndirectSymbol
	}
	i := int32(len(b.Symbols))
	if b.Symbols, b.index[sym] = append(b.Symbols, s), i; s.Binding != obj.Local {
		b.globals[sym.Name] = i
	}
	return i
}

func (b *objectBuilder) symbol(sym *il.Symbol) int32 {
	if i, ok := b.index[sym]; ok {
		return i
	}
	if i, ok := b.globals[sym.Name]; ok {
		return i
	}
	if own := b.m.byName[sym.Name]; own != nil && own != sym { // for which an asm statement has a stand-in
		return b.symbol(own)
	}
	undefined := *sym
	if sym.Linkage == il.Local {
		undefined.Linkage = il.Global // declared static and never defined: the linker will say so
	}
	b.index[sym] = b.define(&undefined, obj.Undefined)
	return b.index[sym]
}

// link adds a relocation to an atom. One without a symbol refers to the symbol own.
func (b *objectBuilder) link(atom int32, r reloc, own int32) {
	a := b.Atoms[atom]
	if r.to.Sym != nil {
		b.pending = append(b.pending, pendingReloc{atom, int32(len(a.Relocs)), r.to.Sym})
	}
	a.Relocs = append(a.Relocs, obj.Reloc{Offset: r.offset, Type: r.typ, Symbol: own, Addend: r.to.Offset})
}

func (b *objectBuilder) addCode(c *code, sym *il.Symbol) int32 {
	atom := c.atom
	atom.Section, atom.Retain, atom.Align = sym.Section, sym.Is(il.Used), max(atom.Align, sym.Align)
	text := b.add(atom)
	b.texts[text] = c.text
	var poolSymbol int32
	if pl := &c.pool; len(pl.bytes) > 0 {
		data := b.add(obj.Atom{Kind: obj.ReadOnly, Align: pl.align, Size: int64(len(pl.bytes)), Bytes: pl.bytes})
		if poolSymbol, b.texts[data] = b.anonymous(data), c.poolText; len(pl.tables) > 0 {
			b.fillTables(data, c, b.anonymous(text))
		}
	}
	for _, r := range c.relocs {
		b.link(text, r, poolSymbol)
	}
	return text
}

func (b *objectBuilder) fillTables(atom int32, c *code, codeSymbol int32) {
	for _, t := range c.pool.tables {
		for i, l := range t.labels {
			if into := int64(i) * c.pool.entrySize(); c.pool.relative {
				b.link(atom, reloc{t.offset + into, b.Arch.Relative32, Ref{Offset: c.labels[l] + into}}, codeSymbol)
			} else {
				b.Atoms[atom].Kind = obj.RelRO
				b.link(atom, reloc{t.offset + into, b.Arch.Absolute64, Ref{Offset: c.labels[l]}}, codeSymbol)
			}
		}
	}
}

// addHandlers tells the atoms of procedures about their handlers.
func (b *objectBuilder) addHandlers() {
	for _, sym := range b.m.module.Symbols {
		if sym.Proc == nil || !sym.IsDefined() {
			continue
		}
		if h := b.m.codeOf(sym).handler; h != nil {
			b.atomOf(sym).Handler = &obj.Handler{Personality: b.atomOf(h.personality), Datum: h.distance}
		}
	}
}

func (b *objectBuilder) addData(sym *il.Symbol) int32 {
	d := sym.Data
	atom := obj.Atom{Kind: obj.Data, Section: sym.Section, Retain: sym.Is(il.Used), Align: max(d.Align, 1), Size: d.Size}
	atom.Bytes = bytes.TrimRight(d.Bytes, "\x00")
	switch blank := isBlank(d); {
	case sym.Is(il.ThreadLocal) && blank:
		atom.Kind = obj.ThreadZero
	case sym.Is(il.ThreadLocal):
		atom.Kind = obj.ThreadData
	case d.ReadOnly && len(d.Relocs) > 0:
		atom.Kind = obj.RelRO
	case d.ReadOnly:
		atom.Kind = obj.ReadOnly
	case blank:
		atom.Kind = obj.Zero
	}
	// Vector loops run faster on aligned arrays. A named section may be read as one array, so it gets no padding.
	if isText := d.ReadOnly && d.Align <= 1 && sym.Linkage == il.Local; sym.Section == "" && !isText && !sym.Is(il.ThreadLocal) {
		if d.Size >= 4*fetchBlock {
			atom.Align = max(atom.Align, fetchBlock)
		} else if d.Size >= 16 {
			atom.Align = max(atom.Align, 16)
		}
	}
	index := b.add(atom)
	for _, r := range d.Relocs {
		b.link(index, reloc{r.Offset, b.Arch.Absolute64, Ref{r.Sym, r.Addend}}, 0)
	}
	return index
}

func (b *objectBuilder) addHooks(kind obj.Kind, hooks []il.Hook) {
	for _, h := range hooks {
		atom := obj.Atom{Kind: kind, Align: 8, Size: 8}
		if h.Priority != il.DefaultPriority {
			atom.Priority = max(h.Priority, 1)
		}
		b.link(b.add(atom), reloc{0, b.Arch.Absolute64, Ref{Sym: h.Sym}}, 0)
	}
}
