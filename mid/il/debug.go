package il

import (
	"slices"

	"minicc/mid/decl"
)

// Debug ties a procedure to the variables of its source. It stands beside the term and means
// nothing to a run: it has no lets, uses no variable and adds no value. Package track keeps it true.
type Debug struct {
	// Scopes[0] is the procedure's own body. A scope comes after the one around it.
	Scopes []Scope
	// Sites gives the scope of each [Site].
	Sites []int32
	// Homes hold throughout the procedure, where a stop says nothing else.
	Homes []Binding
	// Replaced holds the substitutions that terms have yet to follow.
	Replaced Subst
	// Disturbed is set once a store that a caller might see has been dropped or delayed.
	Disturbed bool
	// Original holds the lets that each block had from the front end, until the procedure is in SSA form.
	Original map[*Block][]*Let
	// Results and Arrivals tell which variables the lets and blocks bound before registers replaced them.
	Results  map[*Let][]Value
	Arrivals map[*Block][]Held
	// Visits counts the walks over all terms.
	Visits int32
}

// Scope is one copy of a scope of the source.
type Scope struct {
	Decl  *decl.Scope
	Outer int32
	// Call is the position of the call, if this is the body of an inlined function.
	Call Pos
}

// A Site is what a [Stop] has in common with the lets that were made for the source from there
// to the next stop. No two stops have the same. Site 0 has none, and is in scope 0.
type Site int32

// A Stop is a moment in a run of the source, which comes whenever its block runs. It lists all
// that is known of the variables then, so that to lose one stop falsifies no other.
type Stop struct {
	Pos      Pos
	Kind     StopKind
	Bindings []Binding // those of one variable stand together, by ascending offset
}

// StopKind says what happens at a stop.
type StopKind uint8

// The kinds of stop.
const (
	Midway    StopKind = iota // a statement goes on, as with a call
	Statement                 // a statement begins
	Arrival                   // the procedure has just been called
)

// A Binding gives the bytes from Offset on of Scopes[Scope].Decl.Variables[Index].
type Binding struct {
	Scope, Index, Offset int32
	// InMemory is set if Term is not the value, but the address of the whole variable.
	InMemory bool
	// IsLent marks such a variable if the call that follows may leave out or delay stores to it.
	IsLent bool
	Term   *Term
}

// A Term is an expression for a debugger to evaluate. It is a constant, a variable, or Op applied
// to X and perhaps Y. A term that is both of the last two may be read either way, and the zero Term is unknown.
type Term struct {
	Type     Type
	Op       Op
	Variable Value
	Constant *ValueInfo
	X, Y     *Term
	// Visit is the last of [Debug.Visits] that has seen it.
	Visit int32
}

// Held says that a location holds what a variable was bound to.
type Held struct {
	Loc      Location
	Variable Value
}

// TermOf returns a new term for v.
func (p *Proc) TermOf(v Value) *Term {
	switch info := p.Values[v]; info.Kind {
	case Variable:
		return &Term{Type: info.Type, Variable: v}
	case Number, SymAddr, SlotAddr, Packed:
		return &Term{Type: info.Type, Constant: &info}
	}
	return &Term{}
}

// NewSite returns a site in the given scope that no stop has yet.
func (d *Debug) NewSite(scope int32) Site {
	d.Sites = append(d.Sites, scope)
	return Site(len(d.Sites) - 1)
}

// Follow notes that the terms are to undergo s. The Debug may be nil.
func (d *Debug) Follow(s *Subst) {
	if d == nil {
		return
	}
	for from, to := range s.to {
		if to != None {
			d.Replaced.Set(Value(from), to)
		}
	}
}

// IsBehind reports whether the terms have a substitution to follow.
func (d *Debug) IsBehind() bool { return len(d.Replaced.to) > 0 }

// cloneStops gives c, a copy of b, stops of its own.
func (d *Debug) cloneStops(b, c *Block) {
	c.Stops = slices.Clone(b.Stops)
	sites := make(map[Site]Site, len(c.Stops))
	for i := range c.Stops {
		stop := &c.Stops[i]
		site := d.NewSite(d.Sites[stop.Pos.Site])
		sites[stop.Pos.Site] = site
		stop.Pos.Site, stop.Bindings = site, slices.Clone(stop.Bindings)
	}
	for l := range c.All() {
		if site, ok := sites[l.Pos.Site]; ok {
			l.Pos.Site = site
		}
	}
}
