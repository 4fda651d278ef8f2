package link

import (
	"cmp"

	"minicc/backend/obj"
)

// A marker finds the atoms that the executable needs.
type marker struct {
	*linker
	queue     []atomRef
	scanned   int // of the queue
	questions []question
	undefined []Use
	reported  map[string]bool
	stubs     map[definition]definition // of indirect functions
}

// A question is a reference by which one part of the runtime asks whether the program uses another.
type question struct {
	from *obj.Atom
	obj.Reloc
	target definition
}

type atomRef struct {
	module *module
	index  int32
}

func (r atomRef) atom() *obj.Atom { return r.module.Atoms[r.index] }
func (r atomRef) place() *place   { return &r.module.places[r.index] }

// in returns the atom's part of the image.
func (r atomRef) in(image []byte) []byte {
	p := r.place()
	return image[p.section.Offset+p.address-p.section.Address:][:r.atom().Size]
}

// reach marks the atoms to keep, binds the symbols that they use, and reserves the entries of
// the global offset table that they need. Only references from those atoms can be undefined.
func (l *linker) reach() error {
	k := marker{linker: l, reported: map[string]bool{}, stubs: map[definition]definition{}}
	l.boundaries = &module{Object: &obj.Object{}}
	for _, name := range []string{l.config.Entry, cmp.Or(l.config.Loader, l.config.Entry)} {
		if l.start = l.globals[name]; !l.start.exists() {
			return &UndefinedError{[]Use{{Symbol: name}}}
		}
		k.keep(atomRef{l.start.module, l.start.symbol().Atom})
	}
	for _, m := range l.modules {
		for i, a := range m.Atoms {
			if a.IsRoot() {
				k.keep(atomRef{m, int32(i)})
			}
		}
	}
	if k.scanQueue(); len(k.undefined) > 0 {
		return &UndefinedError{k.undefined}
	}
	if !l.config.DropVariables {
		k.keepVariables()
		k.scanQueue()
	}
	for _, q := range k.questions { // now that the answers are known
		k.reserveFor(q.from, q.Reloc, q.target)
	}
	return nil
}

func (k *marker) scanQueue() {
	for ; k.scanned < len(k.queue); k.scanned++ {
		k.scan(k.queue[k.scanned])
	}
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
			k.questions = append(k.questions, question{a, r, target})
			continue
		default:
			k.keep(atomRef{target.module, target.symbol().Atom})
		}
		k.reserveFor(a, r, target)
	}
}

func (k *marker) report(name string, from atomRef, offset int64) {
	if !k.reported[name] && len(k.undefined) < maxReported {
		k.reported[name] = true
		k.undefined = append(k.undefined, Use{Symbol: name, File: from.module.name, From: from.module.nameAt(from.index, offset)})
	}
}
