package il

import (
	"fmt"
	"strconv"
)

// DuplicateError reports a symbol that two modules define. First and Second
// index the arguments of Merge.
type DuplicateError struct {
	Name          string
	First, Second int
}

func (e *DuplicateError) Error() string { return fmt.Sprintf("duplicate definition of '%s'", e.Name) }

// Merge joins modules into one, as a linker would, and uses them up. Local
// symbols are renamed where their names collide.
func Merge(modules ...*Module) (*Module, error) {
	if len(modules) == 1 {
		return modules[0], nil
	}
	chosen, err := resolve(modules)
	if err != nil {
		return nil, err
	}
	final := func(s *Symbol) *Symbol {
		if s == nil || s.Linkage == Local {
			return s
		}
		return chosen[s.Name]
	}
	merged := new(Module)
	suffixes := make(map[string]int)
	for _, m := range modules {
		if m.Target != "" {
			merged.Target = m.Target
		}
		for _, s := range m.Symbols {
			if final(s) != s {
				continue
			}
			if s.Linkage == Local {
				for stem := s.Name; chosen[s.Name] != nil; {
					suffixes[stem]++
					s.Name = stem + "." + strconv.Itoa(suffixes[stem])
				}
				chosen[s.Name] = s
			}
			s.redirect(final, int32(len(merged.Files)))
			merged.Symbols = append(merged.Symbols, s)
		}
		for _, a := range m.Assembly {
			if a.Pos.File != 0 {
				a.Pos.File += int32(len(merged.Files))
			}
			merged.Assembly = append(merged.Assembly, a)
		}
		merged.Files = append(merged.Files, m.Files...)
		merged.Units = append(merged.Units, m.Units...)
		for _, s := range m.Statics {
			merged.Statics = append(merged.Statics, Static{s.Decl, final(s.Sym)})
		}
		for _, h := range m.Constructors {
			merged.Constructors = append(merged.Constructors, Hook{final(h.Sym), h.Priority})
		}
		for _, h := range m.Destructors {
			merged.Destructors = append(merged.Destructors, Hook{final(h.Sym), h.Priority})
		}
	}
	return merged, nil
}

// strength ranks the claims of symbols to one name.
type strength int

const (
	weakReference strength = iota
	reference
	inlineBody
	weakDefinition
	tentativeDefinition
	definition
)

func (s *Symbol) strength() strength {
	switch {
	case s.Is(InlineOnly) && s.Proc != nil:
		return inlineBody
	case !s.IsDefined() && s.Linkage == Weak:
		return weakReference
	case !s.IsDefined():
		return reference
	case s.Linkage == Weak:
		return weakDefinition
	case s.Is(Tentative) && s.Data != nil:
		return tentativeDefinition
	}
	return definition
}

// resolve chooses the strongest symbol for each name that is not local.
func resolve(modules []*Module) (map[string]*Symbol, error) {
	chosen := make(map[string]*Symbol)
	origin := make(map[string]int)
	for i, m := range modules {
		m.detachAliases()
		for _, s := range m.Symbols {
			if s.Linkage == Local {
				continue
			}
			old := chosen[s.Name]
			if old == nil {
				chosen[s.Name], origin[s.Name] = s, i
				continue
			}
			if s.strength() == definition && old.strength() == definition {
				return nil, &DuplicateError{s.Name, origin[s.Name], i}
			}
			winner, loser := old, s
			if s.outranks(old) {
				winner, loser = s, old
				chosen[s.Name], origin[s.Name] = s, i
			}
			winner.absorb(loser)
		}
	}
	return chosen, nil
}

// outranks reports whether s takes the name from other. Of two tentative
// definitions the larger wins.
func (s *Symbol) outranks(other *Symbol) bool {
	if s.strength() == tentativeDefinition && other.strength() == tentativeDefinition {
		return s.Data.Size > other.Data.Size
	}
	return s.strength() > other.strength()
}

// absorb gives s, which has won a name, what the loser's module relies on.
func (s *Symbol) absorb(loser *Symbol) {
	if s.Traits |= loser.Traits & (Hidden | Protected | Internal | Used | ReturnsTwice); s.Is(Hidden | Protected) {
		s.Traits &^= Preemptible
	}
	if !s.IsDefined() { // what one module promises may not hold of the calls in another
		s.Traits &^= promises &^ loser.Traits
	}
	if s.strength() == tentativeDefinition && loser.strength() == tentativeDefinition {
		s.Data.Align = max(s.Data.Align, loser.Data.Align)
		s.Data.ReadOnly = s.Data.ReadOnly && loser.Data.ReadOnly
	}
}

// detachAliases moves each weak definition that has an alias to a local symbol,
// so that the alias keeps it even if another module takes the weak name.
func (m *Module) detachAliases() {
	for _, s := range m.Symbols {
		weak := s.AliasOf
		if weak == nil || weak.Linkage != Weak || !weak.IsDefined() {
			continue
		}
		if weak.AliasOf == nil {
			body := m.NewSymbol(weak.Name+".body", Local)
			body.Traits, body.Section, body.Align = weak.Traits, weak.Section, weak.Align
			body.Proc, body.Data = weak.Proc, weak.Data
			if body.Proc != nil {
				body.Proc.Sym = body
			}
			weak.Proc, weak.Data, weak.AliasOf = nil, nil, body
		}
		s.AliasOf = weak.AliasOf
	}
}

// redirect passes every symbol that s mentions through final, and renumbers its files.
func (s *Symbol) redirect(final func(*Symbol) *Symbol, fileBase int32) {
	s.AliasOf = final(s.AliasOf)
	if s.Data != nil {
		for i := range s.Data.Relocs {
			s.Data.Relocs[i].Sym = final(s.Data.Relocs[i].Sym)
		}
	}
	p := s.Proc
	if p == nil {
		return
	}
	for i := range p.Values {
		p.Values[i].Sym = final(p.Values[i].Sym)
	}
	p.constants, p.packed = nil, nil
	rebase := func(pos *Pos) {
		if pos.File != 0 {
			pos.File += fileBase
		}
	}
	rebase(&p.Pos)
	for _, b := range p.Blocks {
		for l := range b.All() {
			rebase(&l.Pos)
		}
		for i := range b.Stops {
			rebase(&b.Stops[i].Pos)
		}
	}
}
