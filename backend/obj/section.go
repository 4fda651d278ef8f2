package obj

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

var sectionNames = [NumKinds]string{
	Text:         ".text",
	ReadOnly:     ".rodata",
	RelRO:        ".data.rel.ro",
	Data:         ".data",
	Zero:         ".bss",
	ThreadData:   ".tdata",
	ThreadZero:   ".tbss",
	InitArray:    ".init_array",
	FiniArray:    ".fini_array",
	PreinitArray: ".preinit_array",
}

// SectionName returns the conventional name of the ELF section for atoms of this kind.
func (k Kind) SectionName() string { return sectionNames[k] }

// A Placement says in which ELF section an atom belongs.
type Placement struct {
	Kind     Kind
	Name     string // of a section of the program's own; "" for the conventional one of the Kind
	Priority int
}

// LargeSize is the size from which an atom is worth keeping out of the way of others.
const LargeSize = 1 << 16

// Placement reconciles the atom's kind with its section name, as the GNU tools do: a pointer
// in ".init_array.00200" is a constructor, and ".text.hot" is part of ".text".
func (a *Atom) Placement() Placement {
	blank := len(a.Bytes) == 0 && len(a.Relocs) == 0
	if a.Section == "" || a.Kind.IsThreadLocal() {
		if blank && (a.Kind == Data || a.Kind == ReadOnly && a.Size >= LargeSize) {
			return Placement{Kind: Zero}
		}
		return Placement{Kind: a.Kind, Priority: a.Priority}
	}
	for _, kind := range [...]Kind{InitArray, FiniArray} {
		if suffix, ok := cutSection(a.Section, kind); ok {
			return Placement{Kind: kind, Priority: parsePriority(suffix)}
		}
	}
	if a.Section == PreinitArray.SectionName() {
		return Placement{Kind: PreinitArray}
	}
	if _, ok := cutSection(a.Section, Zero); ok && blank {
		return Placement{Kind: Zero}
	}
	kind := a.kindInSection()
	if _, ok := cutSection(a.Section, kind); ok {
		return Placement{Kind: kind}
	}
	return Placement{Kind: kind, Name: a.Section}
}

// kindInSection returns the kind of the atom, as the name of its section changes it.
func (a *Atom) kindInSection() Kind {
	isIn := func(kind Kind) bool {
		_, ok := cutSection(a.Section, kind)
		return ok
	}
	switch isConstant := a.Kind == ReadOnly || a.Kind == RelRO; {
	case a.Section == Text.SectionName(), isConstant && isIn(Text):
		return Text // instructions, written as an array
	case isConstant && isIn(RelRO):
		return RelRO
	case isConstant && isIn(Data):
		return Data
	case a.Section == ".noinit" && len(a.Bytes) == 0 && len(a.Relocs) == 0:
		return Zero
	case a.Kind == Zero:
		return Data // its neighbours in the section may have contents
	}
	return a.Kind
}

func parsePriority(digits string) int {
	priority, err := strconv.ParseUint(digits, 10, 16)
	if err != nil {
		return 0
	}
	return cmp.Or(int(priority), FirstPriority)
}

// IsNote reports whether a section of this name holds notes, for tools and loaders to read.
func IsNote(section string) bool { return strings.HasPrefix(section+".", ".note.") }

// SectionName returns the name that the section has in a relocatable file.
func (p Placement) SectionName() string {
	switch {
	case p.Name != "":
		return p.Name
	case p.Priority != 0:
		return fmt.Sprintf("%s.%05d", p.Kind.SectionName(), max(p.Priority, 0))
	}
	return p.Kind.SectionName()
}

// cutSection reports whether name is the conventional section of kind or a subsection of it,
// and returns what follows the dot.
func cutSection(name string, kind Kind) (suffix string, ok bool) {
	rest, ok := strings.CutPrefix(name, kind.SectionName())
	if !ok || rest == "" {
		return "", ok
	}
	return strings.CutPrefix(rest, ".")
}
