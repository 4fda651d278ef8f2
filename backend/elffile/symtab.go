package elffile

import (
	"debug/elf"

	"minicc/backend/obj"
)

var (
	symbolTypes = [...]elf.SymType{
		obj.NoType:            elf.STT_NOTYPE,
		obj.FuncSymbol:        elf.STT_FUNC,
		obj.DataSymbol:        elf.STT_OBJECT,
		obj.ThreadLocalSymbol: elf.STT_TLS,
		obj.IndirectSymbol:    elf.STT_GNU_IFUNC,
	}
	symbolBindings = [...]elf.SymBind{obj.Local: elf.STB_LOCAL, obj.Global: elf.STB_GLOBAL, obj.Weak: elf.STB_WEAK, obj.Common: elf.STB_GLOBAL}
)

// A SymbolTable collects the symbols of a File. ELF requires the local ones to be added first.
type SymbolTable struct {
	entries     []byte
	names       []byte
	sections    []byte // each symbol's section, where that does not fit in its entry
	extended    bool   // whether one did not
	locals      uint32
	hasIndirect bool
}

// NewSymbolTable returns a table that holds only the null symbol.
func NewSymbolTable() *SymbolTable {
	t := &SymbolTable{names: []byte{0}}
	t.Add(&obj.Symbol{}, 0, 0)
	return t
}

// Add appends a symbol, which has a value in a section (0 if undefined), and returns its index.
// A common symbol has no section, and its value is its alignment.
func (t *SymbolTable) Add(s *obj.Symbol, section uint32, value int64) uint32 {
	return t.AddTyped(s, symbolTypes[s.Type], section, value)
}

// addSection appends the symbol that stands for the start of a section.
func (t *SymbolTable) addSection(section uint32) uint32 {
	return t.AddTyped(&obj.Symbol{}, elf.STT_SECTION, section, 0)
}

// Absolute is the section of a symbol whose value is a plain number.
const Absolute = ^uint32(0)

// AddTyped is Add for any of ELF's types of symbol.
func (t *SymbolTable) AddTyped(s *obj.Symbol, typ elf.SymType, section uint32, value int64) uint32 {
	index := uint32(len(t.entries) / symbolSize)
	if s.Binding == obj.Local {
		t.locals = index + 1
	}
	t.hasIndirect = t.hasIndirect || typ == elf.STT_GNU_IFUNC
	var name, overflow uint32
	if s.Name != "" {
		name = uint32(len(t.names))
		t.names = append(append(t.names, s.Name...), 0)
	}
	if s.Binding == obj.Common {
		section = uint32(elf.SHN_COMMON)
	} else if section == Absolute {
		section = uint32(elf.SHN_ABS)
	} else if section >= uint32(elf.SHN_LORESERVE) {
		section, overflow, t.extended = uint32(elf.SHN_XINDEX), section, true
	}
	t.sections = append32(t.sections, overflow)
	t.entries = append32(t.entries, name)
	t.entries = append(t.entries, elf.ST_INFO(symbolBindings[s.Binding], typ), byte(s.Visibility))
	t.entries = append16(t.entries, uint16(section))
	t.entries = append64(t.entries, value, s.Size)
	return index
}

// AddSymbols appends the sections of a finished table and returns the index of .symtab.
func (f *File) AddSymbols(t *SymbolTable) uint32 {
	symtab := &Section{Name: ".symtab", Type: elf.SHT_SYMTAB, Align: 8, Info: t.locals, EntrySize: symbolSize, Data: t.entries}
	index := f.Add(symtab)
	f.hasIndirect = t.hasIndirect
	if t.extended {
		f.Add(&Section{Name: ".symtab_shndx", Type: elf.SHT_SYMTAB_SHNDX, Align: 4, Link: index, EntrySize: 4, Data: t.sections})
	}
	symtab.Link = f.Add(&Section{Name: ".strtab", Type: elf.SHT_STRTAB, Align: 1, Data: t.names})
	return index
}
