package obj

import (
	"slices"
	"sort"
)

// A Library is an object in its cached form. What it costs to use depends on how much of it is used.
// Its checksum has vouched for the indices in it.
type Library struct {
	head                  Object // has no atoms and no symbols
	roots                 []int32
	atoms, symbols, names table
	records               []byte
}

func (l *Library) record(t table, i int32) decoder { return decoder{data: l.records[t.at(i):]} }

func (l *Library) symbol(i int32) Symbol {
	d := l.record(l.symbols, i)
	return d.symbol()
}

// find returns the index of the symbol of a name, unless that is Local.
func (l *Library) find(name string) (index int32, ok bool) {
	nameAt := func(i int) []byte {
		d := l.record(l.symbols, l.names.at(int32(i)))
		return d.bytes()
	}
	i := sort.Search(l.names.len(), func(i int) bool { return string(nameAt(i)) >= name })
	if i == l.names.len() || string(nameAt(i)) != name {
		return 0, false
	}
	return l.names.at(int32(i)), true
}

// Lookup returns the symbol by which the library defines or uses a name, unless that is Local.
func (l *Library) Lookup(name string) (s Symbol, ok bool) {
	i, ok := l.find(name)
	if !ok {
		return Symbol{}, false
	}
	return l.symbol(i), true
}

// Extract returns one object with the libraries' definitions of the names, the atoms that a linker
// keeps unasked, and all that those refer to, in the libraries' order. What one library uses and
// another defines is one symbol there. A weak use brings nothing in, and stays undefined.
// No name may be defined twice. The first library gives the Files, so the others must have no Lines.
func Extract(libraries []*Library, names []string) *Object {
	var x extraction
	for _, l := range libraries {
		x.parts = append(x.parts, &part{Library: l, newAtom: make([]int32, l.atoms.len()), newSymbol: make([]int32, l.symbols.len())})
	}
	for _, name := range names {
		if p, i := x.definition(name); p != nil {
			x.takeAtom(p, p.symbol(i).Atom)
		}
	}
	for _, p := range x.parts {
		for _, i := range p.roots {
			x.takeAtom(p, i)
		}
	}
	for len(x.queue) > 0 {
		next := x.queue[len(x.queue)-1]
		x.queue = x.queue[:len(x.queue)-1]
		for _, r := range next.Relocs {
			x.takeSymbol(next.part, r.Symbol)
		}
	}
	return x.join()
}

type extraction struct {
	parts   []*part
	queue   []takenAtom // whose relocations have yet to be followed
	imports []imported
}

// A part is what an extraction takes of one library.
type part struct {
	*Library
	// These are nonzero for what is taken. In the end they hold its index in the result.
	newAtom, newSymbol       []int32
	takenAtoms, takenSymbols []int32
	decoded                  []*Atom // newAtom counts these from 1, until the end
}

type takenAtom struct {
	*Atom
	part *part
}

// An imported symbol is undefined in its own library, and stands for one of another.
type imported struct {
	user, definer   *part
	use, definition int32
}

func (x *extraction) definition(name string) (*part, int32) {
	for _, p := range x.parts {
		if i, ok := p.find(name); ok && p.symbol(i).Atom != Undefined {
			return p, i
		}
	}
	return nil, 0
}

func (x *extraction) takeAtom(p *part, i int32) {
	if p.newAtom[i] != 0 {
		return
	}
	d := p.record(p.atoms, i)
	a := d.atom()
	p.takenAtoms, p.decoded = append(p.takenAtoms, i), append(p.decoded, &a)
	p.newAtom[i] = int32(len(p.decoded))
	for range d.length() {
		s := d.index()
		p.newSymbol[s], p.takenSymbols = 1, append(p.takenSymbols, s)
	}
	x.queue = append(x.queue, takenAtom{&a, p})
}

func (x *extraction) takeSymbol(p *part, i int32) {
	if p.newSymbol[i] != 0 {
		return
	}
	s := p.symbol(i)
	if s.Atom != Undefined {
		x.takeAtom(p, s.Atom)
		return
	}
	p.newSymbol[i] = 1
	if definer, definition := x.definition(s.Name); definer != nil && s.Binding == Global {
		x.imports = append(x.imports, imported{p, definer, i, definition})
		x.takeSymbol(definer, definition)
	} else {
		p.takenSymbols = append(p.takenSymbols, i)
	}
}

// join numbers what has been taken anew.
func (x *extraction) join() *Object {
	o := x.parts[0].head
	for _, p := range x.parts {
		slices.Sort(p.takenAtoms)
		for _, i := range p.takenAtoms {
			o.Atoms = append(o.Atoms, p.decoded[p.newAtom[i]-1])
			p.newAtom[i] = int32(len(o.Atoms) - 1)
		}
		slices.Sort(p.takenSymbols)
		o.Symbols = slices.Grow(o.Symbols, len(p.takenSymbols))
		for _, i := range p.takenSymbols {
			s := p.symbol(i)
			if s.Atom != Undefined {
				s.Atom = p.newAtom[s.Atom]
			}
			p.newSymbol[i], o.Symbols = int32(len(o.Symbols)), append(o.Symbols, s)
		}
	}
	for _, i := range x.imports {
		i.user.newSymbol[i.use] = i.definer.newSymbol[i.definition]
	}
	for _, p := range x.parts {
		for _, a := range p.decoded {
			for i := range a.Relocs {
				a.Relocs[i].Symbol = p.newSymbol[a.Relocs[i].Symbol]
			}
		}
	}
	return &o
}
