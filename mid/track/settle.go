package track

import (
	"slices"

	"minicc/mid/il"
)

// Settle makes the stops true again after a pass has changed p, which is renamed apart and nested.
// Afterwards each variable in a term is bound before its stop, on every path.
func Settle(p *il.Proc) {
	if p.Debug == nil {
		return
	}
	s := &settler{p: p, homes: make([]home, len(p.Values)), terms: make([]*il.Term, len(p.Values))}
	for _, b := range p.Blocks {
		for _, v := range b.Params {
			s.homes[v] = home{b, -1}
		}
		for i, l := range b.Lets {
			for _, v := range l.Outs {
				s.homes[v] = home{b, i}
			}
		}
	}
	eachTerm(p, func(t *il.Term) {
		if t.Variable != il.None && !s.stays(t.Variable) {
			s.replace(t)
		}
	})
	p.Debug.Replaced = il.Subst{}

	var order Order
	origins := FindOrigins(p)
	for _, b := range p.Blocks {
		if disownStrays(p, b, origins); len(b.Stops) == 0 {
			continue
		}
		order.disownEarly(p, b)
		for k, at := range order.Place(p.Debug, b, b.Lets) {
			if stop := &b.Stops[k]; stop.Kind != il.Arrival { // that has only parameters, which a machine's first let binds
				stop.Bindings = s.restrict(stop.Bindings, home{b, at})
			}
		}
	}
}

// home is a place in a block: that of a let, or -1 for the parameters.
type home struct {
	block *il.Block
	index int
}

func (h home) precedes(other home) bool {
	return h.block == other.block && h.index < other.index || h.block != other.block && h.block.Dominates(other.block)
}

type settler struct {
	p     *il.Proc
	homes []home     // by variable
	terms []*il.Term // by variable that is gone: what stands for it
}

// def returns the let that binds v, or did until this pass. It may be nil.
func (s *settler) def(v il.Value) *il.Let {
	if l := s.p.Def(v); l != nil && l.Dst() == v {
		return l
	}
	return nil
}

// stays reports whether v is still the best name for its value. That of a copy is its source.
func (s *settler) stays(v il.Value) bool {
	h := s.homes[v]
	return h.block != nil && s.p.Debug.Replaced.Get(v) == v && (h.index < 0 || h.block.Lets[h.index].Op != il.Copy)
}

// replace changes a term whose variable does not stay. It keeps its formula, unless it gets a better one.
func (s *settler) replace(t *il.Term) {
	switch by := resized(s.termOf(t.Variable, 0), t.Type); {
	case t.X != nil && (!isKnown(by) || by.Variable != il.None):
		t.Variable = by.Variable
	default:
		*t = *by
	}
}

// termOf returns a term for v whose variables all stay.
func (s *settler) termOf(v il.Value, depth int) *il.Term {
	const maxDepth = 32
	if !s.p.IsVar(v) || s.stays(v) {
		return s.p.TermOf(v)
	}
	if s.terms[v] == nil {
		s.terms[v] = &il.Term{}
		operand := func(v il.Value) *il.Term { return s.termOf(v, depth+1) }
		switch by := s.p.Debug.Replaced.Get(v); {
		case depth > maxDepth:
		case by != v:
			s.terms[v] = resized(operand(by), s.p.TypeOf(v))
		case s.def(v) != nil:
			s.terms[v] = formula(s.p, s.def(v), operand)
		}
	}
	return s.terms[v]
}

// restrict makes a list of bindings do without the variables that are not bound before a place.
func (s *settler) restrict(list []il.Binding, at home) []il.Binding {
	lost := false
	for i := range list {
		if t := list[i].Term; !s.isReady(t, at) {
			list[i].Term = s.early(t, at, 0)
			lost = lost || !isKnown(list[i].Term)
		}
	}
	if lost {
		return withoutUnknown(list)
	}
	return list
}

func (s *settler) isReady(t *il.Term, at home) bool {
	if t == nil || t.Variable != il.None && !s.homes[t.Variable].precedes(at) {
		return t == nil
	}
	return t.X == nil || s.isReady(t.X, at) && s.isReady(t.Y, at)
}

// early returns a term for t that computes what the code has put off.
func (s *settler) early(t *il.Term, at home, depth int) *il.Term {
	const maxDepth = 4
	switch {
	case s.isReady(t, at):
		return t
	case depth > maxDepth:
	case t.Variable != il.None && s.homes[t.Variable].precedes(at):
		return &il.Term{Type: t.Type, Variable: t.Variable}
	case t.X != nil:
		return apply(t.Op, t.Type, s.early(t.X, at, depth+1), s.early(t.Y, at, depth+1))
	case s.def(t.Variable) != nil:
		return formula(s.p, s.def(t.Variable), func(v il.Value) *il.Term { return s.early(s.termOf(v, 0), at, depth+1) })
	}
	return &il.Term{}
}

// AddFormulas gives each variable in a term the operation that computes it, as a second way to its value.
// That serves once the variable has lost its register, or selection has absorbed its let.
func AddFormulas(p *il.Proc) {
	if p.Debug == nil {
		return
	}
	var expand func(t *il.Term, depth int)
	expand = func(t *il.Term, depth int) {
		if t.Variable == il.None || t.X != nil || depth == 0 || p.Def(t.Variable) == nil {
			return
		}
		f := formula(p, p.Def(t.Variable), func(v il.Value) *il.Term {
			operand := p.TermOf(v)
			expand(operand, depth-1)
			return operand
		})
		if f.Variable != il.None { // the let gives its operand
			f = apply(il.Trunc, t.Type, f, nil)
		}
		t.Op, t.X, t.Y = f.Op, f.X, f.Y
	}
	eachTerm(p, func(t *il.Term) { expand(t, 2) })
}

// EndAt removes the stops that come after l in b, for a pass that gives the rest of the block another meaning.
func EndAt(p *il.Proc, b *il.Block, l *il.Let) {
	if p.Debug != nil {
		kept, _ := slices.BinarySearch(new(Order).Place(p.Debug, b, b.Lets), slices.Index(b.Lets, l)+1)
		b.Stops = b.Stops[:kept]
	}
}

// EndWith removes the stops of b after that of a call, which will not return here.
func EndWith(b *il.Block, call *il.Let) {
	if own := slices.IndexFunc(b.Stops, func(stop il.Stop) bool { return stop.Pos.Site == call.Pos.Site }); own >= 0 {
		b.Stops = b.Stops[:own+1]
	}
}

// MoveBody follows a pass that has moved the lets of the entry to another block.
func MoveBody(p *il.Proc, to *il.Block) {
	if entry := p.Entry(); len(entry.Stops) > 0 {
		entry.Stops, to.Stops = entry.Stops[:1:1], entry.Stops[1:]
	}
}
