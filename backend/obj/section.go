package obj

import (
	"fmt"
	"strconv"
	"strings"
)

var sectionNames = [NumKinds]string{
	Text:       ".text",
	ReadOnly:   ".rodata",
	RelRO:      ".data.rel.ro",
	Data:       ".data",
	Zero:       ".bss",
	ThreadData: ".tdata",
	ThreadZero: ".tbss",
	InitArray:  ".init_array",
	FiniArray:  ".fini_array",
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
			priority, _ := strconv.ParseUint(suffix, 10, 16)
			return Placement{Kind: kind, Priority: int(priority)}
		}
	}
	if _, ok := cutSection(a.Section, Zero); ok && blank {
		return Placement{Kind: Zero}
	}
	kind := a.Kind
	if kind == Zero {
		kind = Data // its neighbours in the section may have contents
	}
	if _, ok := cutSection(a.Section, kind); ok {
		return Placement{Kind: kind}
	}
	return Placement{Kind: kind, Name: a.Section}
}

// SectionName returns the name that the section has in a relocatable file.
func (p Placement) SectionName() string {
	switch {
	case p.Name != "":
		return p.Name
	case p.Priority != 0:
		return fmt.Sprintf("%s.%05d", p.Kind.SectionName(), p.Priority)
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
