package link

import (
	"debug/elf"
	"encoding/binary"
	"slices"

	"minicc/backend/dwarf"
	"minicc/backend/elffile"
	"minicc/backend/obj"
)

// The debug sections of one name are laid end to end, and their references filled in. They keep nothing
// alive and none is loaded, so the program is the same with and without them.

// A debugJoiner makes the executable's debug sections.
type debugJoiner struct {
	*linker
	outputs []*elffile.Section
	parts   []debugPart
	starts  map[*obj.DebugSection]int64
	places  map[*obj.Atom]*place
}

// A debugPart is what one module has for an output section.
type debugPart struct {
	*obj.DebugSection
	module *module
	output *elffile.Section
}

// addDebugInformation adds that of the modules. If there is any, it says how to unwind all the code.
func (l *linker) addDebugInformation(file *elffile.File) {
	if !slices.ContainsFunc(l.modules, func(m *module) bool { return len(m.Files)+len(m.Debug) > 0 }) {
		return
	}
	j := debugJoiner{linker: l, starts: map[*obj.DebugSection]int64{}, places: map[*obj.Atom]*place{}}
	var atoms []*obj.Atom
	for _, s := range l.sections {
		for _, ref := range s.atoms {
			atoms, j.places[ref.atom()] = append(atoms, ref.atom()), ref.place()
		}
	}
	for _, m := range l.modules {
		for _, s := range append(dwarf.Describe(m.Object, func(a *obj.Atom) bool { return j.places[a] != nil }), m.Debug...) {
			j.add(m, s)
		}
	}
	j.add(nil, dwarf.DebugFrame(l.arch, atoms))
	for _, part := range j.parts {
		j.relocatePart(part)
	}
	for _, s := range j.outputs {
		file.Add(s)
	}
}

func (j *debugJoiner) add(m *module, s *obj.DebugSection) {
	i := slices.IndexFunc(j.outputs, func(output *elffile.Section) bool { return output.Name == s.Name })
	if i < 0 {
		i, j.outputs = len(j.outputs), append(j.outputs, &elffile.Section{Name: s.Name, Type: elf.SHT_PROGBITS, Align: 1})
	}
	output := j.outputs[i]
	j.parts, j.starts[s] = append(j.parts, debugPart{s, m, output}), int64(len(output.Data))
	output.Data = append(output.Data, s.Bytes...)
}

func (j *debugJoiner) relocatePart(part debugPart) {
	data := part.output.Data[j.starts[part.DebugSection]:]
	for _, r := range part.Refs {
		value, isKept := j.targetOf(part.module, r)
		if isKept && r.From == obj.FromThreadBlock && j.hasOneThread() && dwarf.IsThreadLocal(data, r.Offset) {
			dwarf.MakeStatic(data, r.Offset)
			r.From, r.Size = obj.FromZero, 8
		}
		switch value += r.Addend; {
		case !isKept:
			value = tombstone(part.Name, r)
		case r.From == obj.FromThreadBlock:
			value -= j.tls.Address
		}
		if r.Size == 8 {
			binary.LittleEndian.PutUint64(data[r.Offset:], uint64(value))
		} else {
			binary.LittleEndian.PutUint32(data[r.Offset:], uint32(value))
		}
	}
}

func (j *debugJoiner) targetOf(m *module, r obj.DebugRef) (where int64, isKept bool) {
	switch {
	case r.Section != nil:
		return j.starts[r.Section], true
	case r.Atom != nil:
		return j.places[r.Atom].address, true
	}
	s, d := &m.Symbols[r.Symbol], definition{m, r.Symbol}
	// Of two functions with one name, each is described where it is; of two variables, both as the one in use.
	if s.Binding != obj.Local && (s.Atom == obj.Undefined || !s.Type.IsFunction()) {
		d = j.globals[s.Name]
	}
	if !d.exists() || d.symbol().Atom == obj.Undefined || !d.place().kept {
		return 0, false
	}
	return d.address(), true
}

// tombstone returns what stands for something that is not in the executable.
func tombstone(section string, r obj.DebugRef) int64 {
	switch {
	case r.From == obj.FromThreadBlock:
		return 1<<(8*r.Size-2) - 1 // any small number would be another variable's
	case section == ".debug_ranges" || section == ".debug_loc":
		return 1 // a pair of zeros would end the list
	}
	return 0
}
