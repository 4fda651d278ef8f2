package link

import "minicc/backend/obj"

// A marker finds the atoms that the executable needs.
type marker struct {
	*linker
	queue     []atomRef
	undefined []Use
	reported  map[string]bool
	stubs     map[definition]definition // of indirect functions
}

type atomRef struct {
	module *module
	index  int32
}

func (r atomRef) atom() *obj.Atom { return r.module.Atoms[r.index] }
func (r atomRef) place() *place   { return &r.module.places[r.index] }

// reach marks the atoms to keep, binds the symbols that they use, and reserves the entries of
// the global offset table that they need. Only references from those atoms can be undefined.
func (l *linker) reach() error {
	k := marker{linker: l, reported: map[string]bool{}, stubs: map[definition]definition{}}
	l.boundaries = &module{Object: &obj.Object{}}
	entry := l.globals[entryName]
	if !entry.exists() {
		return &UndefinedError{[]Use{{Symbol: entryName}}}
	}
	k.keep(atomRef{entry.module, entry.symbol().Atom})
	for _, m := range l.modules {
		for i, a := range m.Atoms {
			if a.IsRoot() {
				k.keep(atomRef{m, int32(i)})
			}
		}
	}
	for i := 0; i < len(k.queue); i++ {
		k.scan(k.queue[i])
	}
	if len(k.undefined) > 0 {
		return &UndefinedError{k.undefined}
	}
	return nil
}

func (k *marker) keep(r atomRef) {
	if p := r.place(); !p.kept {
		p.kept = true
		k.queue = append(k.queue, r)
	}
}

func (k *marker) scan(from atomRef) {
	m, a := from.module, from.atom()
	for i := 0; i < len(a.Relocs); i += k.config.Target.Span(a.Relocs[i]) {
		r := a.Relocs[i]
		if r.Type == relocNone {
			continue
		}
		if !m.targets[r.Symbol].exists() {
			found := k.lookUp(m, r.Symbol)
			if found.exists() && found.symbol().Type == obj.IndirectSymbol {
				found = k.stubFor(found)
			}
			m.targets[r.Symbol] = found
		}
		s, target := &m.Symbols[r.Symbol], m.targets[r.Symbol]
		switch {
		case !target.exists() && s.Binding != obj.Weak:
			k.report(s.Name, from, r.Offset)
		case !target.exists():
		case m == k.runtime && target.module == m && s.Binding == obj.Weak && s.Atom == obj.Undefined:
			// One part of the runtime asks whether the program uses another.
		default:
			k.keep(atomRef{target.module, target.symbol().Atom})
		}
		if s, needed := k.slotFor(a, r, target); needed {
			k.reserve(s)
		}
	}
}

func (k *marker) report(name string, from atomRef, offset int64) {
	if !k.reported[name] && len(k.undefined) < maxReported {
		k.reported[name] = true
		k.undefined = append(k.undefined, Use{Symbol: name, File: from.module.name, From: from.module.nameAt(from.index, offset)})
	}
}
