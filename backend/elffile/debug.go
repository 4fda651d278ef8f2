package elffile

import (
	"bytes"
	"debug/elf"
	"strings"

	"minicc/backend/dwarf"
	"minicc/backend/obj"
)

const frameSection = ".eh_frame"

// readDebug gives the object its sections of DWARF, and its atoms their frames.
func (p *parser) readDebug() error {
	for i := range p.sections {
		s := &p.sections[i]
		name := strings.Replace(s.Name, ".zdebug_", ".debug_", 1)
		if s.Name == frameSection {
			p.readFrames(s)
		}
		if !strings.HasPrefix(name, ".debug_") || strings.HasSuffix(name, ".dwo") || s.atom != obj.Undefined {
			continue
		}
		s.debug = &obj.DebugSection{Name: name, Bytes: s.Data}
		p.object.Debug = append(p.object.Debug, s.debug)
		if s.Flags&elf.SHF_COMPRESSED != 0 || name != s.Name {
			if err := p.decompress(i); err != nil {
				return damaged("%s: %v", s.Name, err)
			}
		}
	}
	for i := range p.sections {
		if s := &p.sections[i]; s.debug != nil {
			if err := p.readDebugRefs(s); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *parser) decompress(index int) (err error) {
	if p.library == nil {
		if p.library, err = elf.NewFile(bytes.NewReader(p.data)); err != nil {
			return err
		}
	}
	if index >= len(p.library.Sections) || p.library.Sections[index].Size > MaxFileSize {
		return ErrTooLarge
	}
	p.sections[index].debug.Bytes, err = p.library.Sections[index].Data()
	return err
}

// readDebugRefs converts the relocations of a debug section. One of an unusual type leaves its field as it is.
func (p *parser) readDebugRefs(s *inputSection) error {
	kinds := [...]obj.DebugRef{{Size: 4}, {Size: 8}, {Size: 4, From: obj.FromThreadBlock}, {Size: 8, From: obj.FromThreadBlock}}
	s.debug.Refs = make([]obj.DebugRef, 0, len(s.relocs))
	for _, r := range s.relocs {
		for _, ref := range kinds {
			if r.Type == 0 || r.Type != p.object.Arch.DebugReloc(ref) {
				continue
			}
			if r.Offset < 0 || r.Offset > int64(len(s.debug.Bytes))-int64(ref.Size) {
				return damaged("a relocation lies outside %s", s.Name)
			}
			ref.Offset, ref.Symbol, ref.Addend = r.Offset, r.Symbol, r.Addend
			if home := p.homes[r.Symbol]; home != nil && home.debug != nil {
				ref.Section, ref.Addend = home.debug, r.Addend+p.object.Symbols[r.Symbol].Offset
			}
			s.debug.Refs = append(s.debug.Refs, ref)
		}
	}
	return nil
}

func (p *parser) readFrames(s *inputSection) {
	targets := make(map[int64]dwarf.Place, len(s.relocs))
	for _, r := range s.relocs {
		if symbol := &p.object.Symbols[r.Symbol]; symbol.Atom != obj.Undefined {
			targets[r.Offset] = dwarf.Place{Atom: p.object.Atoms[symbol.Atom], Offset: symbol.Offset + r.Addend}
		}
	}
	dwarf.ReadFrames(s.Data, targets)
}
