// Package link joins objects, archives and the runtime into a static Linux executable.
//
// It works in five steps, one to a file:
//
//	resolve   bind each global name to one definition, loading archive members as needed
//	reach     keep the atoms that the entry point, the constructors and named sections reach
//	layout    gather those into sections and segments, and give them addresses
//	relocate  copy them into the image and fill in their references
//	image     add the headers, the symbol table and the debug information
//
// Unless that is asked for, no segment is both writable and executable, the stack is not executable,
// and the same inputs give the same bytes. The inputs are not changed.
package link

import (
	"cmp"
	"iter"

	"minicc/backend/obj"
)

// Link returns the contents of the executable. Missing and doubly defined symbols are reported
// as an [*UndefinedError] and a [*DuplicateError].
func Link(config Config, inputs []Input) ([]byte, error) {
	l := newLinker(config)
	if err := l.resolve(inputs); err != nil {
		return nil, err
	}
	if err := l.reach(); err != nil {
		return nil, err
	}
	if config.Movable {
		if err := l.findMoves(); err != nil {
			return nil, err
		}
	}
	l.reserveBuildID()
	l.claimFeatures()
	if err := l.layOut(); err != nil {
		return nil, err
	}
	return l.writeImage()
}

// Select returns the objects and the members of archives that [Link] would take, in its order.
func Select(config Config, inputs []Input) (taken []Input, err error) {
	l := newLinker(config)
	if err := l.resolve(inputs); err != nil {
		return nil, err
	}
	for _, m := range l.modules {
		if m.input != nil {
			taken = append(taken, *m.input)
		}
	}
	return taken, nil
}

func newLinker(config Config) *linker {
	config.Entry = cmp.Or(config.Entry, DefaultEntry)
	return &linker{config: config, arch: config.Target.Architecture(), globals: map[string]definition{}, slots: map[slot]int64{}}
}

type linker struct {
	config Config
	arch   *obj.Architecture

	modules []*module
	runtime *module // one of the modules, or nil
	globals map[string]definition

	boundaries  *module        // the symbols that the linker itself defines
	slots       map[slot]int64 // the offset of each entry of the global offset table
	slotOrder   []slot
	start       definition // where the kernel jumps to
	hasIndirect bool       // whether an indirect function is used
	buildID     atomRef

	sections []*section // in order of address
	got      *section
	layout
	dynamic
}

// keptAtoms yields the atoms that are in the executable, in the order of the inputs.
func (l *linker) keptAtoms() iter.Seq[atomRef] {
	return func(yield func(atomRef) bool) {
		for _, m := range l.modules {
			for i := range m.Atoms {
				if m.places[i].kept && !yield(atomRef{m, int32(i)}) {
					return
				}
			}
		}
	}
}

// addAtom keeps one of the linker's own, which refers to nothing.
func (l *linker) addAtom(name string, a *obj.Atom) atomRef {
	m := &module{Object: &obj.Object{Arch: l.arch, Atoms: []*obj.Atom{a}}, name: name, places: []place{{kept: true}}}
	l.modules = append(l.modules, m)
	return atomRef{m, 0}
}

// A module is an object that takes part in the link.
type module struct {
	*obj.Object
	name    string
	input   *Input       // nil for the runtime, and for the linker's own
	targets []definition // what each symbol stands for, once a relocation has used it
	places  []place      // of each atom
}

// A place is where an atom is in the executable.
type place struct {
	kept      bool
	isPatched bool // by the start-up code
	section   *section
	address   int64
}

// A definition is a defined symbol. The zero value stands for a missing weak one.
type definition struct {
	module *module
	index  int32
}

func (d definition) exists() bool        { return d.module != nil }
func (d definition) symbol() *obj.Symbol { return &d.module.Symbols[d.index] }
func (d definition) atom() *obj.Atom     { return d.module.Atoms[d.symbol().Atom] }
func (d definition) place() *place       { return &d.module.places[d.symbol().Atom] }

func (d definition) address() int64 {
	if !d.exists() || !d.place().kept {
		return 0
	}
	return d.place().address + d.symbol().Offset
}

// nameAt returns the name of the function or object at an offset in an atom, or "".
func (m *module) nameAt(atom int32, offset int64) string {
	for i := range m.Symbols {
		if s := &m.Symbols[i]; s.Atom == atom && !s.IsAnonymous() && s.Offset <= offset && offset < s.Offset+s.Size {
			return s.Name
		}
	}
	return ""
}
