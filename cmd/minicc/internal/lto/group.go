package lto

import (
	"iter"
	"slices"
	"strings"

	"minicc/backend/obj"
	"minicc/frontend/libc"
	"minicc/mid/il"
)

// An Object is one that a link takes.
type Object struct {
	Code *obj.Object
	Unit *Unit // nil if only the machine code can be used
}

// A Group is some objects whose IL is compiled as one module.
type Group struct {
	Members []int // the indices of the objects, in order
	// Flags has those that any member has. They differ only in those that [NewPlan] is told to overlook.
	Flags []string

	plan *Plan
	key  string
	// passed holds the ordered things of the other objects since the first member.
	passed map[string]bool
}

// A Plan divides the objects of a link into groups.
type Plan struct {
	Groups  []*Group
	objects []Object
	// owners has each name that an object defines or uses: with the one group that does, or else with nil.
	owners map[string]*Group
	inCode map[string]bool // those that some machine code does
}

// NewPlan puts together the objects that have the same flags, apart from the overlooked ones.
//
// That moves each to the place of the first. So an object is left out if it would pass
// another whose order with it matters.
func NewPlan(objects []Object, overlooked ...string) *Plan {
	p := &Plan{objects: objects, owners: map[string]*Group{}, inCode: map[string]bool{}}
	for i, o := range objects {
		things := orderedThings(o.Code)
		var home *Group
		if o.Unit != nil {
			home = p.groupFor(o.Unit.Flags, overlooked)
			if slices.ContainsFunc(things, func(thing string) bool { return home.passed[thing] }) {
				home = nil
			}
		}
		for _, g := range p.Groups {
			if g == home {
				g.add(i, o.Unit.Flags)
				continue
			}
			for _, thing := range things {
				g.passed[thing] = true
			}
		}
		p.noteNames(o, home)
	}
	return p
}

func (p *Plan) groupFor(flags, overlooked []string) *Group {
	key := strings.Join(slices.DeleteFunc(slices.Clone(flags), func(flag string) bool { return slices.Contains(overlooked, flag) }), " ")
	if i := slices.IndexFunc(p.Groups, func(g *Group) bool { return g.key == key }); i >= 0 {
		return p.Groups[i]
	}
	g := &Group{plan: p, key: key, passed: map[string]bool{}}
	p.Groups = append(p.Groups, g)
	return g
}

func (g *Group) add(member int, flags []string) {
	g.Members = append(g.Members, member)
	for _, flag := range flags {
		if !slices.Contains(g.Flags, flag) {
			g.Flags = append(g.Flags, flag)
		}
	}
}

// orderedThings names what depends on an object's place in the link: its weak definitions, of which the
// first wins, and its parts of the sections that the program or the runtime walks through.
func orderedThings(o *obj.Object) (things []string) {
	for _, a := range o.Atoms {
		if place := a.Placement(); place.Name != "" || place.Kind.IsHookList() {
			things = append(things, "section "+place.SectionName())
		}
	}
	for name, s := range Names(o) {
		if s.Binding == obj.Weak && s.Atom != obj.Undefined {
			things = append(things, "weak "+name)
		}
	}
	return things
}

// Names yields the symbols of an object that are not local, by their names without a version.
func Names(o *obj.Object) iter.Seq2[string, *obj.Symbol] {
	return func(yield func(string, *obj.Symbol) bool) {
		for i := range o.Symbols {
			s := &o.Symbols[i]
			if name, _, _ := strings.Cut(s.Name, "@"); s.Binding != obj.Local && name != "" && !yield(name, s) {
				return
			}
		}
	}
}

func (p *Plan) noteNames(o Object, home *Group) {
	note := func(name string) {
		if owner, isKnown := p.owners[name]; isKnown && owner != home {
			p.owners[name] = nil
		} else {
			p.owners[name] = home
		}
	}
	for name := range Names(o.Code) {
		note(name)
		p.inCode[name] = true
	}
	if home != nil {
		for _, sym := range o.Unit.Module.Symbols {
			if sym.Linkage != il.Local {
				note(sym.Name)
			}
		}
	}
}

// IsCalledUnasked reports whether the optimiser or the back end may make a call of a function that the source does not name.
func IsCalledUnasked(name string) bool {
	return strings.HasPrefix(name, "__") || libc.Lookup(name).Type != ""
}

// Merge uses up the members' IL. It returns one module, and a test for the names that must stay visible:
// those of the other objects, and those for which outside holds. The module is for an executable, unless it is shared.
func (g *Group) Merge(outside func(name string) bool, shared bool) (m *il.Module, exported func(name string) bool, err error) {
	onlyWeak := g.weakReferences()
	var modules []*il.Module
	for _, i := range g.Members {
		modules = append(modules, g.plan.objects[i].Unit.Module)
		for _, sym := range g.plan.objects[i].Unit.Module.Symbols {
			if !shared { // the dynamic linker looks in the executable first
				sym.Traits &^= il.Preemptible
			}
			if onlyWeak[sym.Name] && sym.Linkage == il.Global && !sym.IsDefined() && sym.Proc == nil { // only dead code has it
				sym.Linkage = il.Weak
			}
		}
	}
	if m, err = il.Merge(modules...); err != nil {
		return nil, nil, err
	}
	mayBeCalled := map[string]bool{}
	exported = func(name string) bool {
		owner, isKnown := g.plan.owners[name]
		hasVersion := strings.Contains(name, "@")
		return isKnown && owner != g || mayBeCalled[name] || hasVersion || outside(name)
	}
	for _, sym := range m.Symbols {
		if sym.IsDefined() && sym.Linkage != il.Local && IsCalledUnasked(sym.Name) {
			mayBeCalled[sym.Name] = true
		}
		if sym.Linkage == il.Weak && sym.IsDefined() && !exported(sym.Name) { // it has no rival left
			sym.Linkage = il.Global
		}
	}
	return m, exported, nil
}

// weakReferences tells of each name in the members' machine code whether it is weak in all.
func (g *Group) weakReferences() map[string]bool {
	onlyWeak := map[string]bool{}
	for _, i := range g.Members {
		for name, s := range Names(g.plan.objects[i].Code) {
			soFar, isKnown := onlyWeak[name]
			onlyWeak[name] = s.Binding == obj.Weak && (soFar || !isKnown)
		}
	}
	return onlyWeak
}

// NewNeed returns a name that a group's new code needs and no object had, or "". A program may count on the
// removal of a call, or on the inlining of a function that has no other definition, and both may go differently now.
func (p *Plan) NewNeed(code *obj.Object) string {
	for name, s := range Names(code) {
		if s.Atom == obj.Undefined && s.Binding == obj.Global && !p.inCode[name] && !IsCalledUnasked(name) {
			return name
		}
	}
	return ""
}
