package link

import (
	"debug/elf"

	"minicc/backend/elffile"
	"minicc/backend/obj"
)

// writeImage returns the bytes of the executable.
func (l *linker) writeImage() ([]byte, error) {
	file := &elffile.File{Type: elf.ET_EXEC, Machine: l.arch.Machine, Entry: l.start.address(), Segments: l.segments, LoadedSize: l.fileEnd}
	for _, s := range l.sections {
		s.index = file.Add(s.Section)
	}
	if l.config.Movable {
		file.Type = elf.ET_DYN
		l.fillDynamicSections()
	}
	if !l.config.Strip && !l.config.StripDebug {
		l.addDebugInformation(file)
	}
	if !l.config.Strip {
		file.AddSymbols(l.symbolTable())
	}
	image, err := file.Bytes()
	if err != nil {
		return nil, err
	}
	for _, s := range l.sections {
		if s.kind.IsZero() {
			continue
		}
		for _, ref := range s.atoms {
			if ref.atom().Address != nil {
				continue
			}
			if err := l.relocate(image, ref); err != nil {
				return nil, err
			}
		}
	}
	l.writeTable(image)
	l.writeBuildID(image)
	return image, nil
}

// symbolTable lists the named symbols of the kept atoms. A definition that lost its name to
// another is listed as a local one, since its code is still there.
func (l *linker) symbolTable() *elffile.SymbolTable {
	table := elffile.NewSymbolTable()
	for _, wantLocal := range [...]bool{true, false} {
		for _, m := range l.modules {
			for i, s := range m.Symbols {
				if s.Atom == obj.Undefined || !m.places[s.Atom].kept || s.IsAnonymous() {
					continue
				}
				d := definition{m, int32(i)}
				if l.globals[s.Name] != d {
					s.Binding = obj.Local
				}
				if (s.Binding == obj.Local) != wantLocal {
					continue
				}
				value := d.address()
				if d.atom().Kind.IsThreadLocal() {
					value -= l.tls.Address
				}
				table.Add(&s, d.place().section.index, value)
			}
		}
	}
	return table
}
