// Package moves checks the steps that move, merge, select and remove: see [annot.Moves].
//
// It shows that the new procedure simulates the old one. A block that both have is a
// cut point, and each old variable may have a stand-in among the new values: the
// variable of its own name, or the replacement that the witness gives. The invariant is
//
//	at a cut point, and at each action, memory is the same in both procedures, and
//	every old variable in scope is refined by its stand-in, if that is in scope.
//
// It is proved by induction over a run, so each part may assume it of all that came before:
//
//	control.go    from each cut point, both make the same actions and get to the same cut point
//	decisions.go  a new branch or table decides as the old branches did
//	values.go     a stand-in is the same symbolic value as its variable
//	memory.go     a load's stand-in is what memory holds, and a store that is gone was not needed
//	bytes.go      values that are cut up and put together have the same bytes
//	safety.go     a let that may get stuck runs only where the old procedure would be stuck too
//
// By the equational lemma a pure let means the same wherever it stands, so moving one needs no argument.
package moves

import (
	"minicc/mid/annot"
	"minicc/mid/check/objects"
	"minicc/mid/check/series"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Checker keeps its tables from one step to the next. The zero Checker is ready for use.
type Checker struct {
	old, now *shadow.Proc
	// The facts about memory are about the old procedure. The loops are those of the new one, where more is plainly invariant.
	objects *objects.Facts
	loops   series.Analysis

	standIn    []il.Value // by old value; None if there is none
	paramIndex []int32    // by new parameter of a block
	blocks     []oldBlock // by ID
	edges      []oldEdge
	lets       []oldLet // by mark
	newLets    []newLet // by mark
	newExit    []moment // by new ID: the moment at the end of the block
	// mergesStores is set if there are new stores. They must then do the work of the old ones that are gone.
	mergesStores bool
	jumpTables   bool

	work []*il.Block // the old cut points that are reached, and not yet followed
	// oldestUsed is the index of the first of a path's old bindings that has been looked up.
	oldestUsed int
	paths      []*path
	risks      []risk
	covers     []cover
	search     int32
	layouts    [2]map[il.Value]layout
}

type oldBlock struct {
	partner   *il.Block // the new block, if this is a cut point
	firstEdge int32
	entries   int32 // the number of edges into it that may be taken
	reached   bool
	// doomedWays counts the successors that are doomed.
	doomedWays int32
	isDoomed   bool
	// What following control has found.
	onPath bool
	met    meeting
	// joinedTo is the new block whose every run goes with a run of this one, or nil.
	joinedTo *il.Block
	// entry is the moment at which it starts.
	entry moment
	// What the present search has found.
	search  int32
	onTrail bool
	wanted  wanted
	lacking uint64
}

type oldEdge struct {
	taken bool
	// now is the new edge that goes with it into a cut point, if there is just one.
	now *il.Edge
}

type oldLet struct {
	kept *il.Let // the new let that has its mark
	// matched is set for an action that the new procedure makes at the same time, and dropped for one that it need not make.
	matched, dropped bool
	before           moment
}

type newLet struct {
	// at is the moment at which a let runs. That of an action, or of a store that does the work of old ones, is the moment after.
	at     moment
	covers int32 // one more than the head of a list in Checker.covers
}

// Check decides whether now refines old.
func (c *Checker) Check(old, now *shadow.Proc, w annot.Moves, facts *objects.Facts) error {
	c.old, c.now, c.objects, c.jumpTables = old, now, facts, w.JumpTables
	c.loops.Reset(now)
	c.risks, c.covers, c.layouts, c.search = c.risks[:0], c.covers[:0], [2]map[il.Value]layout{}, 0
	if err := c.pairBlocks(); err != nil {
		return err
	}
	if err := c.pairLets(); err != nil {
		return err
	}
	if err := c.findStandIns(w.Replaced); err != nil {
		return err
	}
	if err := c.followControl(); err != nil {
		return err
	}
	c.findMoments()
	if err := c.verifyStandIns(); err != nil {
		return err
	}
	return c.verifyRisks()
}

func (c *Checker) pairBlocks() error {
	c.blocks = shadow.Cleared(c.blocks, len(c.old.Blocks))
	edges := 0
	for id, b := range c.old.Blocks {
		c.blocks[id].firstEdge = int32(edges)
		edges += len(b.Succs)
	}
	c.edges = shadow.Cleared(c.edges, edges)
	for _, b := range c.now.Blocks {
		if origin := c.origin(b); origin != nil && c.blocks[origin.ID].partner == nil {
			c.blocks[origin.ID].partner = b
		} else if origin != nil {
			return c.now.At(b.Term).Violates("cut point", "%v has been copied", b)
		}
	}
	if entry := c.now.Entry(); c.blocks[0].partner != entry || len(entry.Params) != len(c.old.Entry().Params) {
		return c.now.At(entry.Term).Violates("cut point", "the entry has changed")
	}
	return nil
}

// origin returns the old partner of the new block b, or nil.
func (c *Checker) origin(b *il.Block) *il.Block { return c.old.Block(c.now.BlockWas(b)) }

// original returns the old let whose mark the new let l has, or nil.
func (c *Checker) original(l *il.Let) *il.Let { return c.old.Let(c.now.LetWas(l)) }

func (c *Checker) edge(pred il.Pred) *oldEdge {
	return &c.edges[int(c.blocks[pred.From.ID].firstEdge)+pred.Index]
}

func (c *Checker) pairLets() error {
	c.lets, c.newLets = shadow.Cleared(c.lets, c.old.NumLets()), shadow.Cleared(c.newLets, c.now.NumLets())
	c.mergesStores = false
	for m := il.Mark(1); int(m) < c.now.NumLets(); m++ {
		l := c.now.Let(m)
		original := c.original(l)
		if l.NoWrap && (original == nil || !original.NoWrap) {
			return c.now.At(l).Violates("poison", "%v has a new promise not to wrap", l.Dst())
		}
		if original != nil {
			c.lets[original.Mark].kept = l
		} else if l.Op == il.Store {
			c.mergesStores = true
		}
	}
	return nil
}

func (c *Checker) findStandIns(replaced *il.Subst) error {
	c.standIn, c.paramIndex = shadow.Cleared(c.standIn, c.old.NumHandles()), shadow.Cleared(c.paramIndex, c.now.NumHandles())
	for v := range il.Value(len(c.standIn)) {
		w := v
		if replaced != nil && c.old.IsVar(v) {
			w = replaced.Get(v)
		}
		if c.now.TypeOf(w) != c.old.TypeOf(v) {
			return c.now.At(c.now.Entry().Term).Violates("stand-in", "%v is replaced by %v, which has another type", v, w)
		}
		if c.now.Home(w) != nil || c.now.IsConst(w) {
			c.standIn[v] = w
		}
	}
	for _, b := range c.now.Blocks {
		for i, w := range b.Params {
			c.paramIndex[w] = int32(i)
		}
	}
	for i, v := range c.old.Entry().Params {
		if c.standIn[v] != c.now.Entry().Params[i] {
			return c.now.At(c.now.Entry().Term).Violates("stand-in", "the procedure's parameter %v is replaced", v)
		}
	}
	return nil
}

// through returns what the new value w, as seen in the target of e, is for those who take e.
func (c *Checker) through(e *il.Edge, w il.Value) il.Value {
	if c.now.Home(w) == e.To && c.now.Def(w) == nil {
		return e.Args[c.paramIndex[w]]
	}
	return w
}
