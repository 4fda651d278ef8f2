package link

import (
	"slices"
	"strings"

	"minicc/backend/obj"
)

// A boundary is a symbol that the linker defines, if it is used and nothing else defines it:
// the start or the end of a section or of a part of the image.
type boundary struct {
	section string // a section's name, or "" for the end of a part
	end     bool   // of the section, not its start
	part    part
}

// A part is a stretch of the image that ends at a boundary.
type part uint8

const (
	nothing     part = iota // the image starts here
	code                    // all up to the end of the code
	initialised             // all that is loaded from the file
	everything
	numParts
)

func parseBoundary(name string) (b boundary, ok bool) {
	switch name {
	case "__preinit_array_start", "__preinit_array_end":
		return boundary{section: obj.PreinitArray.SectionName(), end: strings.HasSuffix(name, "end")}, true
	case "__init_array_start", "__init_array_end":
		return boundary{section: obj.InitArray.SectionName(), end: strings.HasSuffix(name, "end")}, true
	case "__fini_array_start", "__fini_array_end":
		return boundary{section: obj.FiniArray.SectionName(), end: strings.HasSuffix(name, "end")}, true
	case "__rela_iplt_start", "__rela_iplt_end":
		return boundary{section: indirectSection, end: strings.HasSuffix(name, "end")}, true
	case "_GLOBAL_OFFSET_TABLE_":
		return boundary{section: tableSection}, true
	case dynamicName:
		return boundary{section: dynamicSection}, true
	case "__ehdr_start", "__executable_start", "__dso_handle", threadBaseName:
		return boundary{part: nothing}, true
	case "etext", "_etext", "__etext":
		return boundary{part: code}, true
	case "edata", "_edata", "__bss_start":
		return boundary{part: initialised}, true
	case "end", "_end":
		return boundary{part: everything}, true
	}
	if section, ok := strings.CutPrefix(name, "__start_"); ok {
		return boundary{section: section}, section != ""
	}
	section, ok := strings.CutPrefix(name, "__stop_")
	return boundary{section: section, end: true}, ok && section != ""
}

// threadBaseName is the symbol from which code with TLS descriptors measures the offsets of its
// thread-local data. The linker makes those offsets from the thread pointer, so it lies there.
const threadBaseName = "_TLS_MODULE_BASE_"

// dynamicName is defined only in a movable executable, and some start-up code tells by that.
const dynamicName = "_DYNAMIC"

// defineBoundary defines the symbol, with an empty atom of its own, if it names a boundary.
func (l *linker) defineBoundary(name string) definition {
	b, ok := parseBoundary(name)
	if !ok || name == dynamicName && !l.config.Movable || (strings.HasPrefix(name, "__start_") || strings.HasPrefix(name, "__stop_")) && !l.hasSection(b.section) {
		return definition{}
	}
	m := l.boundaries
	index := int32(len(m.Symbols))
	m.Atoms = append(m.Atoms, &obj.Atom{Kind: obj.ReadOnly})
	m.Symbols = append(m.Symbols, obj.Symbol{Name: name, Atom: index, Binding: obj.Global})
	m.places = append(m.places, place{kept: true})
	l.globals[name] = definition{m, index}
	return l.globals[name]
}

func (l *linker) hasSection(name string) bool {
	return slices.ContainsFunc(l.modules, func(m *module) bool {
		return slices.ContainsFunc(m.Atoms, func(a *obj.Atom) bool { return a.Section == name && !a.Kind.IsThreadLocal() })
	})
}

// placeBoundaries gives the boundaries their addresses. Both ends of an absent section are at
// the start of the image.
func (l *linker) placeBoundaries() {
	for i, symbol := range l.boundaries.Symbols {
		b, _ := parseBoundary(symbol.Name)
		p := &l.boundaries.places[i]
		p.address = l.ends[b.part]
		if symbol.Name == threadBaseName {
			l.boundaries.Atoms[i].Kind, p.address = obj.ThreadZero, l.threadPointer
		}
		if j := slices.IndexFunc(l.sections, func(s *section) bool { return s.Name == b.section }); j >= 0 {
			p.address = l.sections[j].Address
			if b.end {
				p.address += l.sections[j].Size
			}
		}
	}
}
