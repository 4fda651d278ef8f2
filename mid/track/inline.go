package track

import (
	"slices"

	"minicc/mid/il"
)

// MaxBindings bounds what a stop lists, so that time and space grow linearly. The outermost variables go first.
const MaxBindings = 160

// Share gives a clone of p the stops that p has now, so that it can be inlined into p.
func Share(p, clone *il.Proc) {
	if p.Debug == nil {
		return
	}
	d := *p.Debug
	clone.Debug = &d
	for i, b := range p.Blocks {
		clone.Blocks[i].Stops = slices.Clone(b.Stops)
	}
}

// A Splicer deals out the stops of a block that is being cut at its calls. The nil Splicer does nothing.
type Splicer struct {
	p     *il.Proc
	stops []il.Stop
	at    []int
	done  int
	// After a call, the lets of its stop belong to a new one.
	cut, resumed il.Site
}

// NewSplicer takes the stops from b, whose lets are about to be appended again.
func NewSplicer(p *il.Proc, b *il.Block, order *Order) *Splicer {
	if p.Debug == nil {
		return nil
	}
	s := &Splicer{p: p, stops: b.Stops, at: order.Place(p.Debug, b, b.Lets)}
	b.Stops = nil
	return s
}

// Before adds to b the stops that come before l, which was let i of the old block or its terminator.
func (s *Splicer) Before(b *il.Block, i int, l *il.Let) {
	if s == nil {
		return
	}
	for ; s.done < len(s.at) && s.at[s.done] <= i; s.done++ {
		b.Stops = append(b.Stops, s.stops[s.done])
	}
	if l.Pos.Site == s.cut {
		l.Pos.Site = s.resumed
	}
}

// A Body is the copy of a callee that replaces a call.
type Body struct {
	Callee *il.Proc
	// Blocks are the copies of the callee's. Their lets still have its positions.
	Blocks []*il.Block
	// Values and Slots give the copy of each of the callee's, as for [Renumber].
	Values []il.Value
	Slots  []int32
}

// Inline gives a body the stops of its callee, which also list what the caller had at the call.
// That ended the block from, and the caller goes on in back.
func (s *Splicer) Inline(call *il.Let, from, back *il.Block, body Body) {
	in := inlining{Body: body, call: call.Pos}
	if s == nil || body.Callee.Debug == nil {
		in.moveLets(func(il.Site) il.Site { return call.Pos.Site })
		return
	}
	in.to, in.from = s.p.Debug, body.Callee.Debug
	in.scopes, in.sites, in.terms = make([]int32, len(in.from.Scopes)), make([]il.Site, len(in.from.Sites)), map[*il.Term]*il.Term{}
	var outer []il.Binding
	if last := len(from.Stops) - 1; last >= 0 && from.Stops[last].Pos.Site == call.Pos.Site {
		outer = from.Stops[last].Bindings
	}
	resume := il.Stop{Pos: call.Pos, Bindings: slices.Clone(outer)}
	resume.Pos.Site = in.to.NewSite(in.to.Sites[call.Pos.Site])
	if call.Pos.Site != s.resumed {
		s.cut = call.Pos.Site
	}
	s.resumed, back.Stops = resume.Pos.Site, []il.Stop{resume}

	if in.from.Disturbed {
		in.to.Disturbed = true
		outer = slices.DeleteFunc(slices.Clone(outer), func(b il.Binding) bool { return b.InMemory })
	}
	in.moveLets(in.site)
	in.copyStops(outer)
}

type inlining struct {
	Body
	call     il.Pos
	to, from *il.Debug
	// These hold the copies of the callee's, once they are needed.
	scopes []int32
	sites  []il.Site
	terms  map[*il.Term]*il.Term
}

func (in *inlining) moveLets(site func(il.Site) il.Site) {
	for _, b := range in.Blocks {
		for l := range b.All() {
			if l.Pos.File == 0 {
				l.Pos = in.call
			} else {
				l.Pos.Site = site(l.Pos.Site)
			}
		}
	}
}

func (in *inlining) copyStops(outer []il.Binding) {
	for i, b := range in.Callee.Blocks {
		stops := make([]il.Stop, len(b.Stops))
		for k, stop := range b.Stops {
			list := in.appendBindings(make([]il.Binding, 0, min(len(stop.Bindings)+len(outer), MaxBindings)), stop.Bindings)
			stop.Bindings = append(list, outer[:max(0, min(len(outer), MaxBindings-len(list)))]...)
			if stop.Pos.Site = in.site(stop.Pos.Site); stop.Kind == il.Arrival {
				stop.Kind = il.Midway
			}
			stops[k] = stop
		}
		in.Blocks[i].Stops = stops
	}
	// A parameter has a value for one call only, but a slot serves them all.
	inSlots := slices.DeleteFunc(slices.Clone(in.from.Homes), func(b il.Binding) bool { return HasVariable(b.Term) || !hasSlot(b.Term) })
	in.to.Homes = in.appendBindings(in.to.Homes, inSlots)
}

// HasVariable reports whether t, which may be nil, names a variable.
func HasVariable(t *il.Term) bool {
	return t != nil && (t.Variable != il.None || HasVariable(t.X) || HasVariable(t.Y))
}

func hasSlot(t *il.Term) bool { return t != nil && (slotOf(t) >= 0 || hasSlot(t.X) || hasSlot(t.Y)) }

func (in *inlining) appendBindings(list, theirs []il.Binding) []il.Binding {
	for _, b := range theirs {
		if b.Term = in.term(b.Term); isKnown(b.Term) {
			b.Scope = in.scope(b.Scope)
			list = append(list, b)
		}
	}
	return list
}

func (in *inlining) term(t *il.Term) *il.Term {
	c, ok := in.terms[t]
	switch {
	case ok || t == nil:
		return c
	case t.X != nil:
		c = apply(t.Op, t.Type, in.term(t.X), in.term(t.Y))
	default:
		c = &il.Term{Type: t.Type, Variable: t.Variable, Constant: t.Constant}
		renumber(c, in.Values, in.Slots)
	}
	in.terms[t] = c
	return c
}

func (in *inlining) site(site il.Site) il.Site {
	if in.sites[site] == 0 {
		in.sites[site] = in.to.NewSite(in.scope(in.from.Sites[site]))
	}
	return in.sites[site]
}

func (in *inlining) scope(i int32) int32 {
	if in.scopes[i] == 0 {
		scope := in.from.Scopes[i]
		if i == 0 {
			scope.Outer, scope.Call = in.to.Sites[in.call.Site], in.call
		} else {
			scope.Outer = in.scope(scope.Outer)
		}
		in.scopes[i], in.to.Scopes = int32(len(in.to.Scopes)), append(in.to.Scopes, scope)
	}
	return in.scopes[i]
}
