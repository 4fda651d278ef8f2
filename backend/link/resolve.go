package link

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"minicc/backend/obj"
)

// RuntimeName stands for the runtime where a message names a file.
const RuntimeName = "<runtime>"

// A resolver chooses the modules of the link. Objects come first, then archives, then the
// runtime. The order of archives matters only when two define a name: the first is used.
type resolver struct {
	*linker
	offers     map[string]*candidate // the first archive member that defines each name
	definers   map[string]*candidate // the first that defines each as data, and not weakly or tentatively
	rooms      map[string]extent
	order      map[*module]int // the position of each module on the command line
	duplicates []Duplicate
}

type candidate struct {
	Input
	position int
	loaded   bool
}

func (l *linker) resolve(inputs []Input) error {
	r := resolver{
		linker: l, offers: map[string]*candidate{}, definers: map[string]*candidate{}, rooms: map[string]extent{}, order: map[*module]int{},
	}
	position := 0
	for _, input := range inputs {
		members, needed := input.Members, input.Whole
		if input.Object != nil {
			members, needed = []Input{input}, true
		}
		for _, m := range members {
			c := &candidate{Input: m, position: position}
			position++
			if !needed {
				r.offer(c)
			} else if err := r.load(c); err != nil {
				return err
			}
		}
	}
	if err := r.loadMembers(); err != nil {
		return err
	}
	if len(r.duplicates) > 0 && !l.config.FirstDefinitionWins {
		return &DuplicateError{r.duplicates[:min(len(r.duplicates), maxReported)]}
	}
	slices.SortFunc(l.modules, func(a, b *module) int { return cmp.Compare(r.order[a], r.order[b]) })
	if err := r.loadRuntime(); err != nil {
		return err
	}
	return r.allocateCommons()
}

func isExported(s *obj.Symbol) bool { return s.Binding != obj.Local && s.Atom != obj.Undefined }

func (r *resolver) offer(c *candidate) {
	for i := range c.Object.Symbols {
		s := &c.Object.Symbols[i]
		if !isExported(s) {
			continue
		}
		name, _, _ := strings.Cut(s.Name, "@@")
		r.offers[name] = cmp.Or(r.offers[name], c)
		if s.Binding == obj.Global && !s.Type.IsFunction() {
			r.definers[s.Name] = cmp.Or(r.definers[s.Name], c)
		}
	}
}

// loadMembers loads the archive members that the program needs, and those that they need.
func (r *resolver) loadMembers() error {
	if len(r.offers) == 0 {
		return nil
	}
	startup := []obj.Symbol{{Name: r.config.Entry, Atom: obj.Undefined, Binding: obj.Global}}
	if r.config.Runtime != nil {
		startup = append(startup, r.config.Runtime.Symbols...) // main may be in an archive
	}
	if err := r.satisfy(startup); err != nil {
		return err
	}
	for i := 0; i < len(r.modules); i++ {
		if err := r.satisfy(r.modules[i].Symbols); err != nil {
			return err
		}
	}
	return nil
}

func (r *resolver) satisfy(symbols []obj.Symbol) error {
	for i := range symbols {
		if c := r.memberFor(&symbols[i]); c != nil && !c.loaded {
			if err := r.load(c); err != nil {
				return err
			}
		}
	}
	return nil
}

// memberFor returns the archive member that the symbol s asks for, or nil.
func (r *resolver) memberFor(s *obj.Symbol) *candidate {
	switch d := r.globals[s.Name]; {
	case s.Binding == obj.Common && d.exists() && d.symbol().Binding == obj.Common:
		return r.definers[s.Name]
	case s.Binding == obj.Global && s.Atom == obj.Undefined && !d.exists():
		return r.offers[s.Name]
	}
	return nil
}

func (r *resolver) load(c *candidate) error {
	m, err := r.addModule(c.Name, c.Object)
	if err != nil {
		return err
	}
	c.loaded, r.order[m], m.input = true, c.position, &c.Input
	for i := range m.Symbols {
		if isExported(&m.Symbols[i]) {
			r.define(definition{m, int32(i)})
			if name, _, isDefault := strings.Cut(m.Symbols[i].Name, "@@"); isDefault && !r.globals[name].exists() {
				r.globals[name] = definition{m, int32(i)} // the version that a plain name stands for
			}
		}
	}
	return nil
}

// strengths ranks the claims to a name.
var strengths = [...]int{obj.Weak: 1, obj.Common: 2, obj.Global: 3}

func (r *resolver) define(d definition) {
	r.noteRoom(d)
	s := d.symbol()
	old := r.globals[s.Name]
	switch {
	case !old.exists(), strengths[s.Binding] > strengths[old.symbol().Binding]:
		r.globals[s.Name] = d
	case s.Binding == obj.Global:
		r.duplicates = append(r.duplicates, Duplicate{Symbol: s.Name, First: old.module.name, Second: d.module.name})
	case old.symbol().Binding == obj.Weak && old.atom().Kind == obj.Zero && d.atom().Kind == obj.Zero && s.Size > old.symbol().Size:
		r.globals[s.Name] = d // they may be tentative definitions from the first release
	}
}

func (r *resolver) loadRuntime() error {
	if r.config.Runtime == nil {
		return nil
	}
	m, err := r.addModule(RuntimeName, r.config.Runtime)
	if err != nil {
		return err
	}
	r.runtime = m
	for i := range m.Symbols {
		s := &m.Symbols[i]
		if !isExported(s) {
			continue
		}
		if old := r.globals[s.Name]; !old.exists() || r.yieldsToRuntime(old, s) {
			r.globals[s.Name] = definition{m, int32(i)}
		}
	}
	return nil
}

func (l *linker) addModule(name string, o *obj.Object) (*module, error) {
	if o.Arch.Machine != l.arch.Machine {
		return nil, fmt.Errorf("%s: the object is for %s, but the target is %s", name, o.Arch.Name, l.arch.Name)
	}
	if err := o.Validate(); err != nil {
		return nil, fmt.Errorf("%s: invalid object: %w", name, err)
	}
	if o.NeedsExecutableStack && l.config.ExecutableStack == Unset {
		return nil, fmt.Errorf("%s: the object file needs an executable stack; -z execstack gives it one, and -z noexecstack overrules it", name)
	}
	m := &module{Object: o, name: name, targets: make([]definition, len(o.Symbols)), places: make([]place, len(o.Atoms))}
	l.modules = append(l.modules, m)
	return m, nil
}

// lookUp returns the definition that a module's symbol stands for.
func (l *linker) lookUp(m *module, index int32) definition {
	s := &m.Symbols[index]
	switch {
	case s.Binding == obj.Local && s.Atom == obj.Undefined:
		return definition{}
	case s.Binding == obj.Local, m == l.runtime && s.Binding == obj.Global && s.Atom != obj.Undefined:
		return definition{m, index}
	case m == l.runtime && s.Name == EntryAlias:
		return l.globals[l.config.Entry]
	}
	if d := l.globals[s.Name]; d.exists() {
		return d
	}
	return l.defineBoundary(s.Name)
}
