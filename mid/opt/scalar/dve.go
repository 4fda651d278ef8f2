package scalar

import (
	"math"
	"math/bits"
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/certificate"
	"minicc/mid/il"
	"minicc/mid/opt"
)

// DVE is dead variable elimination. It removes the lets and parameters that no
// action, branch or result depends on, even where they feed each other in a cycle.
//
//	fun f (i, n) =                        fun f (i) =
//	  let m = n + i in             =>       if i then f (i - 1) else 0
//	  if i then f (i - 1, m) else 0
//
// It takes any procedure whose Preds are current, machine operations included,
// and keeps both its readings.
func DVE(p *il.Proc) bool { return RemoveDead(p, FindTrueLiveness(p)) }

// SelectArms is what the paper's DVE does about constant conditions: it keeps only the arm that
// a number selects, so that what the others read is not live. Functions with names stay.
//
//	fun f () = 1 in                                   fun f () = 1 in
//	if 0 then let y = x + 1 in y else f ()     =>     f ()
//
// That is UCE with an annotation that is sound but not the least, and it is checked as such.
// The compiler's table has no need of it, for simplify has decided such branches before DVE runs.
func SelectArms(p *il.Proc) bool {
	p.FindPreds()
	var dropped []*il.Block
	children := make([][]*il.Block, len(p.Blocks))
	for _, b := range p.Blocks[1:] {
		children[b.Parent.ID] = append(children[b.Parent.ID], b)
		if b.Name != "" || len(b.Preds) != 1 || b.Preds[0].From != b.Parent {
			continue
		}
		if taken, decided := p.DecidedSuccessor(b.Parent); decided && taken != b.Preds[0].Index {
			dropped = append(dropped, b)
		}
	}
	kept := annot.Reachability(slices.Repeat([]bool{true}, len(p.Blocks)))
	for ; len(dropped) > 0; dropped = dropped[1:] {
		if b := dropped[0]; kept[b.ID] {
			kept[b.ID], dropped = false, append(dropped, children[b.ID]...)
		}
	}
	return opt.RemoveUnreachable(p, kept)
}

// trackedSet is a set of variables that are bound more than once, and whose
// liveness therefore varies from point to point. If there are more such
// variables than bits, the rest count as live everywhere.
type trackedSet uint64

const maxTracked = 64

// binder says where a variable is bound.
type binder struct {
	block int32
	index int32 // of the let; or, if it is negative, the complement of that of the parameter
	count uint8 // of binders, up to 2
	bit   uint8 // one more than its bit in a trackedSet, or zero
}

type trueLiveness struct {
	p          *il.Proc
	binders    []binder
	tracked    []il.Value
	everywhere []bool
	entry      []trackedSet // by block
	defined    []trackedSet // by block: the globals of the blocks that it defines
	work       []il.Value
	// A sweep has been through the blocks after passed.block, and in that one from passed.index on.
	passed binder
	stale  []bool // by block: a sweep might find more there
	grown  bool   // some block has become stale during this sweep
}

// FindTrueLiveness is the analysis of [DVE].
func FindTrueLiveness(p *il.Proc) annot.TrueLiveness {
	t := &trueLiveness{p: p, binders: make([]binder, len(p.Values)), everywhere: make([]bool, len(p.Values))}
	t.findBinders()
	if len(t.tracked) == 0 {
		t.markRoots()
		return annot.TrueLiveness{Everywhere: t.everywhere}
	}
	t.entry, t.defined = make([]trackedSet, len(p.Blocks)), make([]trackedSet, len(p.Blocks))
	t.stale, t.passed.block = slices.Repeat([]bool{true}, len(p.Blocks)), -1
	for t.grown = true; t.grown; {
		t.grown = false
		for i := len(p.Blocks) - 1; i >= 0; i-- {
			if t.stale[i] {
				t.stale[i] = false
				t.sweep(p.Blocks[i])
			}
		}
	}
	return annot.TrueLiveness{Everywhere: t.everywhere, Entry: t.entryLists()}
}

func (t *trueLiveness) findBinders() {
	for _, b := range t.p.Blocks {
		for i, v := range b.Params {
			t.bind(v, binder{block: int32(b.ID), index: ^int32(i)})
		}
		for i, l := range b.Lets {
			for _, v := range l.Outs {
				t.bind(v, binder{block: int32(b.ID), index: int32(i)})
			}
		}
	}
}

func (t *trueLiveness) bind(v il.Value, by binder) {
	switch known := &t.binders[v]; {
	case known.count == 0:
		*known = by
		known.count = 1
	case known.count == 1 && len(t.tracked) < maxTracked:
		t.tracked = append(t.tracked, v)
		*known = binder{count: 2, bit: uint8(len(t.tracked))}
	case known.count == 1:
		*known = binder{count: 2}
		t.everywhere[v] = true
	}
}

// set returns the set that holds v alone, or the empty set if v is not tracked.
func (t *trueLiveness) set(v il.Value) trackedSet {
	if bit := t.binders[v].bit; bit != 0 {
		return 1 << (bit - 1)
	}
	return 0
}

// markRoots is the whole analysis for a procedure that is renamed apart. It goes backwards through
// the term, which the caches like better than to follow the operands, and does that only round cycles.
func (t *trueLiveness) markRoots() {
	for id, b := range slices.Backward(t.p.Blocks) {
		t.passed = binder{block: int32(id), index: int32(len(b.Lets))}
		t.read(b.Term.Args...)
		for i, l := range slices.Backward(b.Lets) {
			if t.passed.index = int32(i); t.isAnyLive(l.Outs) || t.p.IsAction(l) {
				t.read(l.Args...)
			}
		}
		t.passed.index = math.MinInt32
		for _, v := range b.Params {
			if t.everywhere[v] {
				t.work = append(t.work, v)
			}
		}
		t.read()
	}
}

func (t *trueLiveness) isAnyLive(vars []il.Value) bool {
	return slices.ContainsFunc(vars, func(v il.Value) bool { return t.everywhere[v] })
}

// revisit has the next sweep look at b again.
func (t *trueLiveness) revisit(b *il.Block) {
	if t.stale != nil {
		t.stale[b.ID], t.grown = true, true
	}
}

// read makes operands live, with all that those bound once depend on. It
// returns the tracked ones among the operands.
func (t *trueLiveness) read(operands ...il.Value) (tracked trackedSet) {
	for _, v := range operands {
		tracked |= t.set(v)
		t.mark(v)
	}
	for len(t.work) > 0 {
		by := &t.binders[t.work[len(t.work)-1]]
		t.work = t.work[:len(t.work)-1]
		switch b := t.p.Blocks[by.block]; {
		case by.count != 1:
		case by.index >= 0:
			t.revisit(b)
			for _, v := range b.Lets[by.index].Args {
				t.mark(v)
			}
		default:
			for _, pred := range b.Preds {
				t.revisit(pred.From)
				t.mark(pred.Edge().Args[^by.index])
			}
		}
	}
	return tracked
}

func (t *trueLiveness) mark(v il.Value) {
	if t.everywhere[v] {
		return
	}
	if by := &t.binders[v]; by.bit == 0 && (by.count > 0 || t.p.IsVar(v)) {
		t.everywhere[v] = true
		if by.block > t.passed.block || by.block == t.passed.block && by.index >= t.passed.index {
			t.work = append(t.work, v)
		}
	}
}

// sweep walks b backwards, and adds what it finds to b's entry set.
func (t *trueLiveness) sweep(b *il.Block) {
	live := t.defined[b.ID] | t.read(b.Term.Args...)
	for _, e := range b.Succs {
		live |= t.globals(e.To)
		for i, param := range e.To.Params {
			if t.everywhere[param] || t.entry[e.To.ID]&t.set(param) != 0 {
				live |= t.read(e.Args[i])
			}
		}
	}
	for i := len(b.Lets) - 1; i >= 0; i-- {
		l := b.Lets[i]
		needed := t.p.IsAction(l)
		for _, v := range l.Outs {
			needed = needed || t.everywhere[v] || live&t.set(v) != 0
			live &^= t.set(v)
		}
		if needed {
			live |= t.read(l.Args...)
		}
	}
	if live&^t.entry[b.ID] != 0 {
		t.entry[b.ID] |= live
		for _, pred := range b.Preds {
			t.revisit(pred.From)
		}
		// As IL/F, a closure reads its globals where it is defined.
		if b.Parent != nil {
			t.defined[b.Parent.ID] |= t.globals(b)
			t.revisit(b.Parent)
		}
	}
}

func (t *trueLiveness) globals(b *il.Block) trackedSet {
	set := t.entry[b.ID]
	for _, v := range b.Params {
		set &^= t.set(v)
	}
	return set
}

func (t *trueLiveness) entryLists() [][]il.Value {
	total := 0
	for _, set := range t.entry {
		total += bits.OnesCount64(uint64(set))
	}
	lists, pool := make([][]il.Value, len(t.entry)), make([]il.Value, 0, total)
	for id, set := range t.entry {
		start := len(pool)
		for ; set != 0; set &= set - 1 {
			pool = append(pool, t.tracked[bits.TrailingZeros64(uint64(set))])
		}
		lists[id] = pool[start:len(pool):len(pool)]
	}
	return lists
}

// RemoveDead is the transformation of [DVE].
func RemoveDead(p *il.Proc, liveness annot.TrueLiveness) bool {
	if p.IsAudited() && p.Checks.Certify == nil && liveness.Entry == nil && isAllLive(p, liveness) {
		return false // there is no step to check, and the audit sees to that
	}
	var rest *check.Digest
	if !p.IsAudited() { // or else the result will be compared with the input
		rest = new(check.Digest)
	}
	check.Enforce(p, func() error { return check.WithoutDead(p, liveness, rest) })
	step := certificate.DVE(p, liveness)
	r := deadRemover{p: p, TrueLiveness: liveness}
	if liveness.Entry != nil {
		r.liveAt, r.boundAt = make([]int32, len(p.Values)), make([]int32, len(p.Values))
		r.children = make([][]*il.Block, len(p.Blocks))
		for _, b := range p.Blocks {
			if b.Parent != nil {
				r.children[b.Parent.ID] = append(r.children[b.Parent.ID], b)
			}
		}
	}
	changed := false
	for _, b := range p.Blocks[1:] {
		r.startAtEntry(b)
		changed = b.RemoveParams(r.isDead) || changed
	}
	for _, b := range p.Blocks {
		b.Globals = nil
		changed = r.removeLets(b) || changed
	}
	step.End()
	if rest != nil {
		check.Enforce(p, func() error { return rest.Is(p) })
	}
	return opt.Moved(p, changed, nil)
}

func isAllLive(p *il.Proc, liveness annot.TrueLiveness) bool {
	r := deadRemover{p: p, TrueLiveness: liveness}
	return !slices.ContainsFunc(p.Blocks, func(b *il.Block) bool {
		return b.Globals != nil || b.ID > 0 && slices.ContainsFunc(b.Params, r.isDead) || slices.ContainsFunc(b.Lets, r.isUnused)
	})
}

// deadRemover keeps a set of live variables that one increment empties: v is
// in it if liveAt[v] is now. It needs none for a procedure that is renamed apart.
type deadRemover struct {
	annot.TrueLiveness
	p               *il.Proc
	children        [][]*il.Block
	liveAt, boundAt []int32
	now, scope      int32
}

func (r *deadRemover) isDead(v il.Value) bool {
	return !r.Everywhere[v] && (r.Entry == nil || r.liveAt[v] != r.now)
}

func (r *deadRemover) add(vars []il.Value) {
	for _, v := range vars {
		r.liveAt[v] = r.now
	}
}

func (r *deadRemover) startAtEntry(b *il.Block) {
	if r.Entry != nil {
		r.now++
		r.add(r.Entry[b.ID])
	}
}

func (r *deadRemover) addGlobals(b *il.Block) {
	r.scope++
	for _, v := range b.Params {
		r.boundAt[v] = r.scope
	}
	for _, v := range r.Entry[b.ID] {
		if r.boundAt[v] != r.scope {
			r.liveAt[v] = r.now
		}
	}
}

func (r *deadRemover) isUnused(l *il.Let) bool {
	for _, v := range l.Outs {
		if !r.isDead(v) {
			return false
		}
	}
	return !r.p.IsAction(l)
}

// removeLets runs once the dead parameters are gone, so that all arguments are live.
func (r *deadRemover) removeLets(b *il.Block) bool {
	if r.Entry == nil {
		return b.RemoveLets(r.isUnused)
	}
	r.now++
	r.add(b.Term.Args)
	for _, e := range b.Succs {
		r.addGlobals(e.To)
		r.add(e.Args)
	}
	for _, child := range r.children[b.ID] {
		r.addGlobals(child)
	}
	for i := len(b.Lets) - 1; i >= 0; i-- {
		l := b.Lets[i]
		if r.isUnused(l) {
			b.Lets[i] = nil
			continue
		}
		for _, v := range l.Outs {
			r.liveAt[v] = 0
		}
		r.add(l.Args)
	}
	return b.RemoveLets(func(l *il.Let) bool { return l == nil })
}
