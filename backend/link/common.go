package link

import "minicc/backend/obj"

// A common symbol is a tentative definition, from -fcommon. If no object defines its name for
// good, the linker does, with room for the largest and alignment for the strictest.

// commonsName stands for the module that holds those definitions.
const commonsName = "<common symbols>"

// noteRoom records the room that the users of a definition which may yield count on. A weak one
// counts too, since objects from the first release spell a tentative definition so.
func (r *resolver) noteRoom(d definition) {
	s := d.symbol()
	if s.Binding == obj.Global || s.Type.IsFunction() {
		return
	}
	room := r.rooms[s.Name]
	r.rooms[s.Name] = extent{max(room.size, s.Size), max(room.align, d.atom().Align)}
}

type extent struct{ size, align int64 }

// allocateCommons defines each name for which there are only common symbols and weak ones.
func (r *resolver) allocateCommons() error {
	commons := &obj.Object{Arch: r.arch}
	for _, m := range r.modules {
		for i, s := range m.Symbols {
			if s.Binding != obj.Common || r.globals[s.Name] != (definition{m, int32(i)}) {
				continue
			}
			room := r.rooms[s.Name]
			commons.Atoms = append(commons.Atoms, &obj.Atom{Kind: m.Atoms[s.Atom].Kind, Size: room.size, Align: room.align})
			s.Atom, s.Size, s.Binding = int32(len(commons.Atoms)-1), room.size, obj.Global
			commons.Symbols = append(commons.Symbols, s)
		}
	}
	m, err := r.addModule(commonsName, commons)
	for i, s := range commons.Symbols {
		r.globals[s.Name] = definition{m, int32(i)}
	}
	return err
}

// yieldsToRuntime reports whether the runtime's symbol s takes the place of d. A program that
// says "int optind;" means the C library's variable.
func (r *resolver) yieldsToRuntime(d definition, s *obj.Symbol) bool {
	return d.symbol().Binding == obj.Common && s.Binding == obj.Weak && s.Type == obj.DataSymbol && s.Size >= r.rooms[s.Name].size
}
