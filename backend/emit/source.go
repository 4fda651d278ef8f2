package emit

import (
	"fmt"
	"slices"

	"minicc/backend/obj"
	"minicc/mid/decl"
	"minicc/mid/il"
)

// addSource tells the object of the module's units, and of what has become of their static variables.
func (b *objectBuilder) addSource() {
	b.Source = &obj.Source{
		Version: b.m.options.DebugVersion, Units: b.m.module.Units,
		Symbols: map[*decl.Static]int32{}, Constants: map[*decl.Static][]byte{},
	}
	for _, s := range b.m.module.Statics {
		index, isPresent := b.index[s.Sym]
		switch data := aliased(s.Sym).Data; {
		case data != nil && data.Stale.Load():
		case isPresent:
			b.Source.Symbols[s.Decl] = index
		case data != nil && isConstant(data):
			b.Source.Constants[s.Decl] = slices.Concat(data.Bytes, make([]byte, data.Size-int64(len(data.Bytes))))
		}
	}
}

func isConstant(d *il.Data) bool {
	return d.ReadOnly && len(d.Relocs) == 0 && d.Size <= decl.MaxConstant
}

// labelled returns the text of an atom, if it has one, with the labels that debug information needs of code.
func (b *objectBuilder) labelled(atom int32) []byte {
	if len(b.Atoms[atom].Lines) == 0 {
		return b.texts[atom]
	}
	return fmt.Appendf(nil, ".Lbegin%d:\n%s.Lend%[1]d:\n", atom, b.texts[atom])
}

// debugSections lists sections of DWARF.
func (out *listing) debugSections(b *objectBuilder, sections []*obj.DebugSection) {
	if len(sections) == 0 {
		return
	}
	atoms, codes := make(map[*obj.Atom]int32, len(b.Atoms)), map[*obj.Atom]*code{}
	for i, a := range b.Atoms {
		atoms[a] = int32(i)
	}
	for _, sym := range b.m.module.Symbols {
		if sym.Proc != nil && sym.IsDefined() && !sym.Is(il.PerFrame) {
			codes[b.atomOf(sym)] = b.m.codeOf(sym)
		}
	}
	for _, s := range sections {
		out.WriteByte('\n')
		out.directive(`.section %s,"",%%progbits`, s.Name)
		out.WriteString(".L" + s.Name + ":\n")
		done := int64(0)
		for _, r := range s.Refs {
			out.bytes(s.Bytes, done, r.Offset)
			switch done = r.Offset + int64(r.Size); {
			case r.Section != nil:
				out.directive(".long .L%s+%d", r.Section.Name, r.Addend)
			case r.Atom != nil && r.Addend == 0:
				out.directive(".quad .Lbegin%d", atoms[r.Atom])
			case r.Atom != nil && r.Addend == r.Atom.Size:
				out.directive(".quad .Lend%d", atoms[r.Atom])
			case r.Atom != nil:
				out.directive(".quad %s", codes[r.Atom].address(int32(r.Addend)))
			case r.From == obj.FromThreadBlock:
				out.directive(".quad %s@dtpoff", symbolText(b.Symbols[r.Symbol].Name))
			default:
				out.directive(".quad %s%+d", symbolText(b.Symbols[r.Symbol].Name), r.Addend)
			}
		}
		out.bytes(s.Bytes, done, int64(len(s.Bytes)))
	}
}
