package moves

import (
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// A path is where the two procedures are, on one way from a cut point to the next.
// The new one leads: the old one moves on when the new one needs it to.
type path struct {
	old, now         *il.Block
	oldNext, nowNext int // the lets that are to run next
	// via is the edge by which the old procedure has come to its block. From is nil once the arguments are passed.
	via il.Pred
	// oldWaits is set if that block is the next cut point. The new procedure has got to it if arrival is not nil.
	oldWaits bool
	arrival  *il.Edge
	// newBlocks counts those that only the new procedure has.
	newBlocks int
	// forked is set if the old procedure has made a decision that the new one has not.
	forked bool
	// oldBound and nowBound hold the parameters that mean something only on this path.
	oldBound, nowBound []binding
	// unmade lists the old stores whose work the new procedure has yet to do.
	unmade []*il.Let
	values interval
	depth  int
}

const maxNewBlocks = 64

type binding struct{ param, arg il.Value }

// A meeting is where the new procedure was when the old one entered a block.
type meeting struct {
	let     il.Mark
	arrival *il.Edge
	target  *il.Block // in place of an arrival without arguments
}

// doom records that every run which enters b gets stuck before it does anything, and finds the blocks that lead only there.
func (c *Checker) doom(b *il.Block) {
	c.blocks[b.ID].isDoomed = true
	for _, pred := range b.Preds {
		from := &c.blocks[pred.From.ID]
		if from.doomedWays++; int(from.doomedWays) == len(pred.From.Succs) && len(pred.From.Lets) == 0 {
			c.doom(pred.From)
		}
	}
}

func (c *Checker) followControl() error {
	for _, b := range c.old.Blocks {
		if b.IsStuck() {
			c.doom(b)
		}
	}
	c.work, c.blocks[0].reached = append(c.work[:0], c.old.Entry()), true
	for len(c.work) > 0 {
		b := c.work[len(c.work)-1]
		c.work = c.work[:len(c.work)-1]
		info := &c.blocks[b.ID]
		info.joinedTo = info.partner
		p := c.pathAt(0)
		*p = path{old: b, now: info.partner}
		if err := c.follow(p); err != nil {
			return err
		}
	}
	return nil
}

// pathAt returns the room for a path that has parted so many times.
func (c *Checker) pathAt(depth int) *path {
	if depth == len(c.paths) {
		c.paths = append(c.paths, new(path))
	}
	return c.paths[depth]
}

// fork returns a copy of p, which lasts until the next fork of p.
func (c *Checker) fork(p *path) *path {
	next := c.pathAt(p.depth + 1)
	*next = *p
	next.depth++
	return next
}

// follow goes on to the next cut points.
func (c *Checker) follow(p *path) error {
	for ; p.arrival == nil && p.nowNext < len(p.now.Lets); p.nowNext++ {
		l := p.now.Lets[p.nowNext]
		if !l.Mem.Volatile && !c.now.Info(l.Op).Is(il.Action|il.Partial|il.Reads) {
			continue
		}
		if !c.now.IsAction(l) || c.hasMoved(l) {
			if err := c.run(p, l); err != nil {
				return err
			}
		} else if done, err := c.act(p, l); err != nil {
			return err
		} else if !done {
			return c.advanceOld(p)
		}
	}
	if action, err := c.nextAction(p); err != nil {
		return err
	} else if action != nil {
		return c.old.At(action).Violates("same actions", "the %v is gone", action.Op)
	}
	switch term := p.now.Term; {
	case p.arrival != nil && p.oldWaits:
		return c.arrive(p)
	case p.arrival != nil:
		return c.advanceOld(p)
	case term.Op == il.Jump:
		return c.advanceNew(p, 0)
	case p.oldWaits:
		return c.decide(p)
	case c.isSameDecision(p.old, p.now):
		return c.advanceBoth(p)
	}
	return c.advanceOld(p)
}

// hasMoved reports whether l is a call that stood at another cut point. It then counts as a let that may get stuck.
func (c *Checker) hasMoved(l *il.Let) bool {
	if l.Op != il.Call || c.original(l) == nil {
		return false
	}
	home := c.blocks[c.old.BlockOf(c.original(l)).ID].partner
	return home != nil && home != c.now.BlockOf(l)
}

// run takes a new let that may get stuck, but is no action.
func (c *Checker) run(p *path, l *il.Let) error {
	if p.values.isSet && c.original(l) == nil {
		return c.lookUp(p, l)
	}
	c.risks = append(c.risks, risk{l, p.old, p.oldNext})
	return c.passesUnmade(p, c.original(l), l)
}

// act takes a new action, unless the old procedure must first leave its block.
func (c *Checker) act(p *path, l *il.Let) (done bool, err error) {
	original := c.original(l)
	if original == nil && l.Op == il.Store && !l.Mem.Volatile {
		return c.makeStores(p, l)
	}
	action, err := c.nextAction(p)
	switch {
	case action == nil:
		return false, err
	case action != original || !shadow.SameOperation(action, l):
		return false, c.now.At(l).Violates("same actions", "a %v stands where there was a %v", l.Op, action.Op)
	}
	p.oldNext++
	c.lets[action.Mark].matched, c.newLets[l.Mark].at = true, moment(action.Mark)
	if err := c.sameOperands(p, action, l); err != nil {
		return false, err
	}
	return true, c.passesUnmade(p, action, l)
}

// nextAction moves to the next action of the old block that the new procedure must make. It returns nil at the end.
func (c *Checker) nextAction(p *path) (*il.Let, error) {
	for !p.oldWaits && p.oldNext < len(p.old.Lets) {
		l := p.old.Lets[p.oldNext]
		if kept := c.lets[l.Mark].kept; c.old.IsAction(l) && kept != nil && !c.hasMoved(kept) {
			return l, nil
		} else if c.old.IsAction(l) {
			if err := c.skip(p, l); err != nil {
				return nil, err
			}
		}
		p.oldNext++
	}
	return nil, nil
}

// skip passes an old action that the new procedure does not make here.
func (c *Checker) skip(p *path, l *il.Let) error {
	switch {
	case c.mergesStores && l.Op == il.Store && !l.Mem.Volatile:
		p.unmade = append(p.unmade, l)
		return nil
	case isPlainWrite(l) && c.isDead(l), l.Op == il.Call && (c.objects.IsRemovable(l) || c.repeatsCall(l)):
		c.lets[l.Mark].dropped = true
		return nil
	}
	return c.old.At(l).Violates("same actions", "the %v is gone", l.Op)
}

// repeatsCall reports whether the stand-in of a call is the result of one that has returned before it.
// Like any stand-in, that is verified to be an equal call of a function.
func (c *Checker) repeatsCall(call *il.Let) bool {
	if c.standIn[call.Dst()] == il.None {
		return false
	}
	earlier := c.now.Def(c.standIn[call.Dst()])
	return earlier != nil && c.original(earlier) != nil && c.precedes(c.original(earlier), c.old.BlockOf(call), c.old.Index(call))
}

// precedes reports whether the old let l has run whenever control is before let i of b.
func (c *Checker) precedes(l *il.Let, b *il.Block, i int) bool {
	if home := c.old.BlockOf(l); home != b {
		return home.Dominates(b)
	}
	return c.old.Index(l) < i
}

func (c *Checker) sameOperands(p *path, old, now *il.Let) error {
	for i, v := range old.Args {
		if c.standIn[v] != now.Args[i] && !c.refines(p, v, now.Args[i]) {
			return c.now.At(now).Violates("same operands", "the %v reads %v where it read %v", now.Op, now.Args[i], v)
		}
	}
	return nil
}

// isSameDecision reports whether the two blocks end alike, but for their operands.
func (c *Checker) isSameDecision(old, now *il.Block) bool {
	return !(c.jumpTables && now.Term.Op == il.Switch) && len(old.Succs) == len(now.Succs) && (len(old.Succs) == 0 || c.original(now.Term) == old.Term) && shadow.SameOperation(old.Term, now.Term)
}

func (c *Checker) advanceBoth(p *path) error {
	if err := c.sameOperands(p, p.old.Term, p.now.Term); err != nil {
		return err
	}
	if len(p.unmade) > 0 {
		return c.old.At(p.unmade[0]).Violates("same actions", "the store is gone")
	}
	for i := range p.old.Succs {
		next := c.fork(p)
		if err := c.enterNew(next, i); err != nil {
			return err
		}
		if err := c.enterOld(next, i); err != nil {
			return err
		}
	}
	return nil
}

func (c *Checker) advanceNew(p *path, succ int) error {
	if err := c.enterNew(p, succ); err != nil {
		return err
	}
	return c.follow(p)
}

func (c *Checker) enterNew(p *path, succ int) error {
	switch e := &p.now.Succs[succ]; {
	case c.origin(e.To) != nil:
		p.arrival = e
	case p.newBlocks == maxNewBlocks:
		return c.now.At(p.now.Term).Violates("cut point", "%v may start a new cycle", e.To)
	default:
		p.now, p.nowNext, p.newBlocks = e.To, 0, p.newBlocks+1
		for i, w := range e.To.Params {
			p.nowBound = append(p.nowBound, binding{w, e.Args[i]})
		}
	}
	return nil
}

// advanceOld takes the old procedure alone past its terminator, in each way that it may go.
func (c *Checker) advanceOld(p *path) error {
	switch term := p.old.Term; {
	case p.oldWaits || term.Op != il.Jump && term.Op != il.Unreachable && !term.IsBranch():
		return c.now.At(p.now.Term).Violates("same actions", "%v goes on in another way", p.now)
	case term.Op == il.Jump:
		return c.enterOld(p, 0)
	case term.IsBranch():
		if n, known := c.now.IntValue(c.standIn[term.Args[0]]); known {
			return c.enterOld(p, successor(term, n))
		}
		if succ, known := c.isRepeatedTest(p); known {
			return c.enterOld(p, succ)
		}
		if p.forked = true; c.testsSubject(p) {
			return c.splitOld(p)
		}
	}
	// A Switch may have successors that no case uses.
	ways := len(p.old.Succs)
	if p.old.Term.Op == il.Switch {
		ways = 1 + len(p.old.Term.Cases)
	}
	for i := range ways {
		if i > 0 && p.old.Term.Op == il.Switch {
			i = p.old.Term.Cases[i-1].Succ
		}
		next := c.fork(p)
		if err := c.enterOld(next, i); err != nil {
			return err
		}
	}
	return nil
}

// isRepeatedTest returns the way of an old If that repeats one which every path here has passed.
func (c *Checker) isRepeatedTest(p *path) (succ int, known bool) {
	if condition := c.standIn[p.old.Term.Args[0]]; p.forked && p.old.Term.Op == il.If && c.now.IsVar(condition) {
		return c.branchOn(p, condition)
	}
	return 0, false
}

// enterOld takes an edge of the old procedure, and follows the path on.
func (c *Checker) enterOld(p *path, succ int) error {
	p.via = il.Pred{From: p.old, Index: succ}
	p.old, p.oldNext = p.via.Edge().To, 0
	info := &c.blocks[p.old.ID]
	if info.isDoomed {
		return nil // whatever the new procedure does refines that
	}
	if e := c.edge(p.via); !e.taken {
		e.taken = true
		info.entries++
	}
	if p.oldWaits = info.partner != nil; p.oldWaits {
		return c.follow(p)
	}
	if info.onPath {
		return c.old.At(p.old.Term).Violates("cut point", "the cycle through %v is gone", p.old)
	}
	return c.passThrough(p)
}

// passThrough follows a path into an old block that is no cut point. What comes then is the
// same for all the paths that meet there, unless it depends on something that they have gathered.
func (c *Checker) passThrough(p *path) error {
	info := &c.blocks[p.old.ID]
	if err := c.passArguments(p); err != nil {
		return err
	}
	p.via = il.Pred{} // which is one such thing
	meeting, isPlain := p.meeting(), len(p.nowBound) == 0 && len(p.unmade) == 0 && !p.values.isSet
	if isPlain && info.met == meeting {
		return nil
	}
	if !p.forked && p.arrival == nil && c.origin(p.now) != nil {
		info.joinedTo = p.now
	}
	bound, usedBefore := len(p.oldBound), c.oldestUsed
	info.reached, info.onPath, c.oldestUsed = true, true, bound
	err := c.follow(p)
	if isPlain && c.oldestUsed == bound {
		info.met = meeting
	}
	info.onPath, c.oldestUsed = false, min(usedBefore, c.oldestUsed)
	return err
}

func (p *path) meeting() meeting {
	switch {
	case p.arrival == nil:
		return meeting{let: p.now.Term.Mark - il.Mark(len(p.now.Lets)-p.nowNext)}
	case len(p.arrival.Args) == 0:
		return meeting{target: p.arrival.To}
	}
	return meeting{arrival: p.arrival}
}

// arrive ends a path at a cut point.
func (c *Checker) arrive(p *path) error {
	info, e := &c.blocks[p.old.ID], c.edge(p.via)
	switch {
	case p.arrival.To != info.partner:
		return c.now.At(p.now.Term).Violates("same decisions", "control goes to %v where it went to %v", p.arrival.To, p.old)
	case len(p.unmade) > 0:
		return c.old.At(p.unmade[0]).Violates("same actions", "the store is gone")
	case !info.reached:
		info.reached, c.work = true, append(c.work, p.old)
	}
	if e.now == nil && len(p.nowBound) == 0 {
		e.now = p.arrival
	} else if e.now != p.arrival {
		e.now = &il.Edge{}
	}
	return c.passArguments(p)
}

// passArguments verifies the stand-ins of the parameters of the old block that the path enters.
func (c *Checker) passArguments(p *path) error {
	for i, param := range p.old.Params {
		arg, w := p.via.Edge().Args[i], c.standIn[param]
		if w == il.None {
			if !p.oldWaits {
				p.oldBound = append(p.oldBound, binding{param, arg})
			}
			continue
		}
		if p.oldWaits {
			w = c.through(p.arrival, w)
		}
		if c.standIn[arg] != w && !c.refines(p, arg, w) {
			return c.now.At(p.now.Term).Violates("same operands", "%v gets %v where it got %v", param, w, arg)
		}
	}
	return nil
}
