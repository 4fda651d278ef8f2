package track

import (
	"slices"

	"minicc/mid/il"
)

// KeepOriginal remembers the lets of p, which is IL/I. Dead assignments may then be removed before [Rename].
func KeepOriginal(p *il.Proc) {
	if p.Debug == nil {
		return
	}
	p.Debug.Original = make(map[*il.Block][]*il.Let, len(p.Blocks))
	for _, b := range p.Blocks {
		p.Debug.Original[b] = slices.Clone(b.Lets)
	}
}

// Rename calls renameApart, which does that to the coherent and nested p, and makes each stop name the bindings that reach it.
// A stop does not make a variable live, so several may reach it with no parameter to join them. The value is then lost.
//
// On a machine a variable is only ever bound again to the value that it has, and its first binding keeps its name.
func Rename(p *il.Proc, renameApart func(*il.Proc)) {
	if p.Debug == nil || p.Machine != nil {
		renameApart(p)
		return
	}
	eachTerm(p, func(t *il.Term) { followReplaced(p, t) })
	p.Debug.Replaced = il.Subst{}
	r := &renamer{p: p, binders: make([][]*il.Block, len(p.Values)), current: make([]int32, len(p.Values)), defs: []def{{term: &il.Term{}}}}
	r.findBinders()
	r.findJoins()
	r.walk()
	renameApart(p)
	for _, d := range r.defs {
		if d.name != nil && d.term != nil {
			d.term.Variable = *d.name
		}
	}
	p.Debug.Original = nil
}

func followReplaced(p *il.Proc, t *il.Term) {
	if by := p.Debug.Replaced.Get(t.Variable); by != t.Variable {
		*t = *resized(p.TermOf(by), t.Type)
	}
}

type renamer struct {
	p       *il.Proc
	binders [][]*il.Block // by variable
	joins   [][]il.Value  // by block: the variables of which different bindings meet there
	defs    []def         // the first is unknown
	current []int32       // by variable: an index in defs
	hidden  []hidden
	order   Order
	// A maze of jumps can have quadratically many joins. The variables that fuel does not last for are given up.
	fuel   int
	isLost []bool
}

// def is one binding of a variable.
type def struct {
	name *il.Value // where renaming will put its name; nil if it has been removed
	term *il.Term  // made on first use
}

type hidden struct {
	variable il.Value
	def      int32
}

func (r *renamer) letsOf(b *il.Block) []*il.Let {
	if lets, ok := r.p.Debug.Original[b]; ok {
		return lets
	}
	return b.Lets
}

func (r *renamer) findBinders() {
	for _, b := range r.p.Blocks {
		for _, v := range b.Params {
			r.binders[v] = append(r.binders[v], b)
		}
		for _, l := range r.letsOf(b) {
			for _, v := range l.Outs {
				r.binders[v] = append(r.binders[v], b)
			}
		}
	}
}

// findFrontiers returns the dominance frontier of each block, unless it runs out of fuel.
func (r *renamer) findFrontiers() [][]*il.Block {
	frontiers := make([][]*il.Block, len(r.p.Blocks))
	for _, b := range r.p.Blocks {
		for _, pred := range b.Preds {
			for from := pred.From; from != b.Parent && r.fuel > 0; from = from.Parent {
				list := frontiers[from.ID]
				if len(list) > 0 && list[len(list)-1] == b {
					break
				}
				frontiers[from.ID], r.fuel = append(list, b), r.fuel-1
			}
		}
	}
	return frontiers
}

// findJoins follows the binders of each variable to their iterated dominance frontier.
func (r *renamer) findJoins() {
	const spareFuel, fuelPerLet = 1 << 20, 32
	r.fuel = spareFuel + fuelPerLet*r.p.Size()
	frontiers, named := r.findFrontiers(), namedVariables(r.p)
	wanted := r.p.Debug.Original != nil // a removed let may read any variable
	r.joins, r.isLost = make([][]il.Value, len(frontiers)), make([]bool, len(r.binders))
	joined := make([]il.Value, len(frontiers))
	var work []*il.Block
	for v := range il.Value(len(r.binders)) {
		if len(r.binders[v]) < 2 || !wanted && !named[v] {
			continue
		}
		for work = append(work[:0], r.binders[v]...); len(work) > 0 && r.fuel > 0; {
			from := work[len(work)-1]
			work, r.fuel = work[:len(work)-1], r.fuel-len(frontiers[from.ID])
			for _, b := range frontiers[from.ID] {
				if joined[b.ID] != v {
					joined[b.ID], r.joins[b.ID], work = v, append(r.joins[b.ID], v), append(work, b)
				}
			}
		}
		r.isLost[v] = r.fuel <= 0
	}
}

// namedVariables tells, by variable, whether some term has it.
func namedVariables(p *il.Proc) []bool {
	named := make([]bool, len(p.Values))
	eachTerm(p, func(t *il.Term) { named[t.Variable] = t.Variable != il.None })
	return named
}

func (r *renamer) walk() {
	d := r.p.Debug
	d.Homes = slices.DeleteFunc(d.Homes, func(home il.Binding) bool { return !r.isBoundOnce(home.Term) })
	type open struct {
		block  *il.Block
		hidden int
	}
	var around []open
	for _, b := range r.p.NestingOrder() {
		for len(around) > 0 && around[len(around)-1].block != b.Parent {
			start := around[len(around)-1].hidden
			for _, h := range slices.Backward(r.hidden[start:]) {
				r.current[h.variable] = h.def
			}
			around, r.hidden = around[:len(around)-1], r.hidden[:start]
		}
		around = append(around, open{b, len(r.hidden)})
		r.block(b)
	}
}

func (r *renamer) isBoundOnce(t *il.Term) bool {
	return t == nil || (t.Variable == il.None || len(r.binders[t.Variable]) == 1) && r.isBoundOnce(t.X) && r.isBoundOnce(t.Y)
}

func (r *renamer) bind(v il.Value, d def) {
	if r.isLost[v] {
		return
	}
	r.hidden = append(r.hidden, hidden{v, r.current[v]})
	r.current[v], r.defs = int32(len(r.defs)), append(r.defs, d)
}

func (r *renamer) block(b *il.Block) {
	for _, v := range r.joins[b.ID] {
		r.bind(v, r.defs[0])
	}
	for i, v := range b.Params {
		r.bind(v, def{name: &b.Params[i]})
	}
	lets, remaining := r.letsOf(b), b.Lets
	at, k := r.order.Place(r.p.Debug, b, lets), 0
	for i := 0; ; i++ {
		for ; k < len(at) && at[k] == i; k++ {
			list := b.Stops[k].Bindings
			for j := range list {
				list[j].Term = r.read(list[j].Term)
			}
			b.Stops[k].Bindings = withoutUnknown(list)
		}
		if i == len(lets) {
			return
		}
		l := lets[i]
		stays := len(remaining) > 0 && remaining[0] == l
		if stays {
			remaining = remaining[1:]
		}
		r.let(l, stays)
	}
}

func (r *renamer) let(l *il.Let, stays bool) {
	isUnset := l.Op == il.Copy && r.p.Values[l.Args[0]].Kind == il.Undef
	for i, v := range l.Outs {
		if stays && !isUnset {
			r.bind(v, def{name: &l.Outs[i]})
		} else {
			r.bind(v, def{term: r.removed(l)})
		}
	}
}

// removed returns the term for the result of a let that no longer runs.
func (r *renamer) removed(l *il.Let) *il.Term {
	if !l.Op.Is(il.Identity) {
		return formula(r.p, l, r.valueOf)
	}
	return r.valueOf(l.Args[0]) // not a copy of it, for its name may yet change
}

func (r *renamer) valueOf(v il.Value) *il.Term {
	if !r.p.IsVar(v) {
		return r.p.TermOf(v)
	}
	d := &r.defs[r.current[v]]
	if d.term == nil {
		d.term = r.p.TermOf(v)
	}
	return d.term
}

// read returns what t, which may be nil, means at the present place.
func (r *renamer) read(t *il.Term) *il.Term {
	switch {
	case t == nil:
	case t.Variable != il.None:
		if d := r.defs[r.current[t.Variable]]; d.name == nil || len(r.binders[t.Variable]) > 1 {
			return r.valueOf(t.Variable)
		}
	case t.X != nil:
		if x, y := r.read(t.X), r.read(t.Y); x != t.X || y != t.Y {
			return apply(t.Op, t.Type, x, y)
		}
	}
	return t
}
