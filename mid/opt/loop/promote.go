package loop

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/analysis/affine"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
	"minicc/mid/ssa"
)

// Promote keeps memory at an invariant address in a variable while a loop runs.
//
//	fun body (k) =                       fun body (k, s) =
//	  let s = load c in                    let s1 = s + load (a + k) in
//	  store (c, s + load (a + k));  =>     if k + 1 < n then body (k + 1, s1)
//	  if k + 1 < n then body (k + 1)       else store (c, s1); ...
//	  else ...                           in body (0, load c)
//
// If other accesses may overlap the cell, an innermost loop runs under a check
// that they do not, and a copy of it runs otherwise. If only loads may overlap
// it, or if a store after the loop could be one that the program would not have
// made, the stores stay where they are and only the loads go.
//
// The load before the loop was certain to run, or lies within an object. A load
// that goes passes only earlier stores, so types count. A store that sinks passes
// later ones, so there they do not. It was certain to run before any exit, or
// its object is private; and no call that may leave by longjmp can show it.
//
// The same checks let a stored value be carried to the next trip: see carry.go.
func Promote(p *il.Proc, env *Env) (changed bool) {
	const rounds = 3
	for range rounds {
		plans := planPromotion(p, env, nil)
		if len(plans) == 0 {
			break
		}
		if tested := version(p, plans); tested != nil {
			// The tests and the copies may hide what was known of aliases, so all is decided again.
			plans = planPromotion(p, env, tested)
		}
		for _, pr := range plans {
			pr.promote()
		}
		ssa.Reconstruct(p, annot.Promotion{})
		changed = true
	}
	return changed
}

// A pair is two accesses that run-time checks keep apart. A load that is paired with itself never reaches into its bytes of the trip before.
type pair [2]*il.Let

// planPromotion returns the loops that have something to promote, none within another. With tested,
// which holds what the checks so far have shown by the header of each loop, it takes only those loops and asks for no more checks.
func planPromotion(p *il.Proc, env *Env, tested map[*il.Block][]pair) (plans []*promoter) {
	f := analyse(p, env)
	form.Offer(f.forest, func(l *form.Loop) bool {
		apart, listed := tested[l.Header]
		pr := &promoter{facts: f, loop: l, apart: apart}
		if tested != nil && !listed || !pr.survey(tested == nil) || !pr.plan() {
			return false
		}
		plans = append(plans, pr)
		return true
	})
	return plans
}

// version puts the loops under their checks, as a step of its own. It returns nil if none has any.
func version(p *il.Proc, plans []*promoter) (tested map[*il.Block][]pair) {
	if !slices.ContainsFunc(plans, func(pr *promoter) bool { return pr.setup.Checks() > 0 }) {
		return nil
	}
	tested = map[*il.Block][]pair{}
	for _, pr := range plans {
		if tested[pr.loop.Header] = pr.apart; pr.setup.Checks() > 0 {
			pr.setup.CommitChecked()
		}
	}
	ssa.Reconstruct(p, annot.Paths{})
	return tested
}

const (
	// maxMemoryLets bounds the lets of a loop that are compared in pairs.
	maxMemoryLets = 256
	// maxChecks bounds the run-time checks before one loop.
	maxChecks = 8
	// maxVersionedSize bounds a loop that is copied for the sake of checks.
	maxVersionedSize = 150
)

type promoter struct {
	*facts
	loop  *form.Loop
	setup *form.Setup
	// memory lists the lets that read or write memory, in order.
	memory    []*il.Let
	isCertain map[*il.Let]bool
	// checkLimit is the number of run-time checks that the loop is worth.
	checkLimit int
	// apart lists what the checks show.
	apart []pair

	cells   []*cell
	carries []carry
}

// A cell is an invariant address, with all the accesses to it.
type cell struct {
	ref      analysis.Ref
	accesses []*il.Let
	// sinks is set if the stores move to the loop's exits.
	sinks bool
}

// survey reports whether the loop has accesses that are worth a closer look.
func (pr *promoter) survey(mayCheck bool) bool {
	l, writes := pr.loop, false
	for _, let := range l.Lets() {
		if info := l.Proc.Info(let.Op); info.Is(il.Reads | il.Writes) {
			pr.memory, writes = append(pr.memory, let), writes || let.Op == il.Store
		}
	}
	if !writes || len(pr.memory) > maxMemoryLets {
		return false
	}
	pr.isCertain = map[*il.Let]bool{}
	for let := range pr.certain(l) {
		if isAccess(let) {
			pr.isCertain[let] = true
		}
	}
	pr.aliases()
	pr.setup = form.Before(l, pr.affine())
	trips, isConst := pr.affine().Count(l).Trips()
	if mayCheck && len(l.Inner) == 0 && l.IsHot() && l.Size() <= maxVersionedSize && (!isConst || trips > maxChecks) {
		pr.checkLimit = maxChecks
	}
	return true
}

func (pr *promoter) plan() bool {
	cells := slices.DeleteFunc(pr.findCells(), func(c *cell) bool { return !pr.admit(c) })
	pr.cells, pr.carries = cells[:min(len(cells), pr.Features.IntRegisters)], pr.findCarries()
	return len(pr.cells)+len(pr.carries) > 0
}

func (pr *promoter) promote() {
	exits := pr.exitBlocks()
	for _, c := range pr.cells {
		pr.keepInVariable(c, exits)
	}
	for _, c := range pr.carries {
		pr.carry(c)
	}
}

// try runs add, and takes back its checks as [form.Setup.Try] does.
func (pr *promoter) try(limit int, add func() bool) bool {
	known := len(pr.apart)
	ok := pr.setup.Try(limit, add)
	if !ok {
		pr.apart = pr.apart[:known]
	}
	return ok
}

// require reports whether the accesses are known to be apart, or check has added what shows it.
func (pr *promoter) require(accesses pair, check func() bool) bool {
	if slices.Contains(pr.apart, accesses) {
		return true
	}
	pr.apart = append(pr.apart, accesses)
	return check()
}

// findCells groups the accesses that have invariant addresses.
func (pr *promoter) findCells() (cells []*cell) {
	for _, let := range pr.memory {
		if !isAccess(let) {
			continue
		}
		ref := pr.aliases().Ref(let)
		if !pr.loop.Invariant(ref.Base) || !pr.loop.Invariant(ref.Index) {
			continue
		}
		i := slices.IndexFunc(cells, func(c *cell) bool { return c.ref.Place == ref.Place && c.accesses[0].Type == let.Type })
		if i < 0 {
			i, cells = len(cells), append(cells, &cell{ref: ref})
		}
		cells[i].accesses, cells[i].ref.Mem = append(cells[i].accesses, let), cells[i].ref.Mem.Common(let.Mem)
	}
	return cells
}

// admit decides whether and how c is promoted, and adds the checks that this needs.
func (pr *promoter) admit(c *cell) bool {
	var loads, stores, certainAccess, certainStore bool
	for i, let := range c.accesses {
		if pr.isCertain[let] && !certainAccess { // its address is surely no poison, and stands for all
			c.accesses[0], c.accesses[i] = let, c.accesses[0]
		}
		loads, stores = loads || let.Op == il.Load, stores || let.Op == il.Store
		certainAccess = certainAccess || pr.isCertain[let]
		certainStore = certainStore || pr.isCertain[let] && let.Op == il.Store
	}
	aliases := pr.aliases()
	if !certainAccess && !aliases.IsAccessible(c.ref) || pr.share(c) < minStreamShare {
		return false
	}
	if !stores && !slices.ContainsFunc(pr.memory, func(let *il.Let) bool { return aliases.MayChangeLoad(let, c.ref) }) {
		return false // Hoist's business
	}
	apart := func(touches func(*il.Let, analysis.Ref) bool) bool {
		return pr.requireApart(c.accesses[0], func(let *il.Let) bool {
			return !slices.Contains(c.accesses, let) && touches(let, c.ref)
		})
	}
	limit := pr.checkLimit
	// A store alone is worth a check only where it may keep an integer sum from being vectorised.
	if !certainAccess || !loads && !c.accesses[0].Type.IsInt() {
		limit = pr.setup.Checks()
	}
	if loads && !pr.try(limit, func() bool { return apart(aliases.MayChangeLoad) }) {
		return false
	}
	needsStore := func(let *il.Let, ref analysis.Ref) bool {
		return aliases.MayWrite(let, ref) || aliases.MayObserve(ref, let)
	}
	mayStore := certainStore || stores && aliases.IsPrivate(c.ref.Object)
	c.sinks = mayStore && pr.try(limit, func() bool { return apart(needsStore) })
	if c.sinks && !certainStore {
		c.ref.Mem = il.Access{} // what is written back may have any type, and must still be readable as that
	}
	return loads || c.sinks
}

// share returns how often c is accessed on one trip.
func (pr *promoter) share(c *cell) (share float64) {
	for b, let := range pr.loop.Lets() {
		if isAccess(let) && slices.Contains(c.accesses, let) {
			share += pr.loop.Share(b)
		}
	}
	return share
}

// requireApart adds checks that no let that conflicts touches, on any trip, what access does on any.
func (pr *promoter) requireApart(access *il.Let, conflicts func(*il.Let) bool) bool {
	sweep := func(let *il.Let) (affine.Range, bool) {
		return pr.setup.Sweep(pr.loop, pr.setup.RangeOf(pr.loop, let))
	}
	for _, other := range pr.memory {
		if !conflicts(other) {
			continue
		}
		if !isAccess(other) {
			return false
		}
		if !pr.require(pair{access, other}, func() bool {
			x, xKnown := sweep(access)
			y, yKnown := sweep(other)
			return xKnown && yKnown && pr.setup.RequireApart(x, y)
		}) {
			return false
		}
	}
	return true
}

// exitBlocks gives each exit a block of its own, if any of the cells needs that.
func (pr *promoter) exitBlocks() (blocks []*il.Block) {
	if slices.ContainsFunc(pr.cells, func(c *cell) bool { return c.sinks }) {
		for _, exit := range pr.loop.Exits() {
			b := pr.loop.Proc.SplitEdge(exit.Edge())
			b.Term.Pos, blocks = exit.From.Term.Pos, append(blocks, b)
		}
	}
	return blocks
}

func (pr *promoter) keepInVariable(c *cell, exits []*il.Block) {
	l, t := pr.loop, c.accesses[0].Type
	before := l.Proc.At(l.Preheader)
	address := form.OnFirstTrip(l, before, c.accesses[0].Args[0])
	v := before.Load(t, address, c.ref.Mem)
	for _, let := range c.accesses {
		switch {
		case let.Op == il.Load:
			let.Become(il.Copy, v)
		case c.sinks:
			let.Become(il.Copy, let.Args[1])
			let.Outs = append(let.Outs, v)
		default:
			pr.assignAfter(let, v, let.Args[1])
		}
	}
	for _, exit := range exits {
		if c.sinks {
			l.Proc.At(exit).Store(address, v, c.ref.Mem)
		}
	}
}

// assignAfter puts dst := src after the let at.
func (pr *promoter) assignAfter(at *il.Let, dst, src il.Value) {
	assign := pr.loop.Proc.NewLet(il.Copy, at.Type, dst, src)
	assign.Pos = at.Pos
	for _, b := range pr.loop.Blocks {
		if i := slices.Index(b.Lets, at); i >= 0 {
			b.Lets = slices.Insert(b.Lets, i+1, assign)
		}
	}
}
