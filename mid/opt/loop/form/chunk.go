package form

import (
	"slices"

	"minicc/mid/analysis/affine"
	"minicc/mid/il"
)

// Chunks is the frame of a new loop that does the trips of an old one several
// at a time. The old loop does those that are left over, and all of them if a
// run-time check fails:
//
//	let covered = trips & -size in
//	fun start () = ...; head (0)
//	and head (index) = ...; if index + size != covered then head (index + size) else finish ()
//	and finish () = ...; if covered == trips then exit () else old (resumed)
//	in if trips >= size && checks then start () else old (first)
//
// The caller fills in the dots. The old loop does not change until Install.
type Chunks struct {
	// Start is the set-up code's builder, which adds to the block before Head from now on.
	Start        *il.Builder
	Head, Finish *il.Block
	// Index is the number of old trips before this chunk, and Covered that of all the chunks.
	Index, Covered il.Value

	setup           *Setup
	size            int64
	trips           il.Value
	keepLast        bool
	test, check     *il.Block
	entering, again []il.Value // the arguments for Head
	oldBlocks       int
}

// Chunks starts a loop that does size trips at a time, where size is a power
// of two. All checks have been added by now.
// With keepLast, the last trip is always left to the old loop.
func (s *Setup) Chunks(count *affine.Count, size int64, keepLast bool) *Chunks {
	c := &Chunks{Start: &s.Builder, setup: s, size: size, keepLast: keepLast, test: s.Block, oldBlocks: len(s.Blocks)}
	trips, ok := s.repeats[s.Loop]
	if !ok {
		trips = s.Repeats(count)
	}
	if !keepLast {
		trips = trips.Offset(1)
	}
	c.trips = s.Value(trips)
	c.check = s.NewBlock("")
	s.Block = c.check
	passed, start := s.Passed(), s.NewBlock("")
	s.End(il.If, []il.Value{passed}, il.Edge{To: start}, c.bypass())
	c.check.Succs[1].Unlikely = true
	s.Block = start
	c.Covered = s.BinaryInt(il.And, c.trips, -size)
	c.Head, c.Finish = s.NewBlock(s.Loop.Header.Name), s.NewBlock("")
	c.Index = s.NewVar(il.I64, "")
	return c
}

// bypass returns an edge that leaves all trips to the old loop.
func (c *Chunks) bypass() il.Edge {
	entry := c.setup.Loop.Entry()
	return il.Edge{To: entry.To, Args: slices.Clone(entry.Args)}
}

// AddParam gives Head the parameter v, which is first for the first chunk and next for the others.
func (c *Chunks) AddParam(v, first, next il.Value) {
	c.Head.Params, c.entering, c.again = append(c.Head.Params, v), append(c.entering, first), append(c.again, next)
}

// Discard drops the blocks that were added since Chunks.
func (c *Chunks) Discard() { c.setup.Blocks = c.setup.Blocks[:c.oldBlocks] }

// Install ends the new loop in latch, and puts it before the old one, which
// resumes with the given arguments. Unless the last trip is kept, the old loop's
// results must be bound by the end of Finish. The procedure is then IL/I.
func (c *Chunks) Install(latch *il.Block, resume []il.Value) {
	s, l := c.setup, c.setup.Loop
	at := func(b *il.Block) *il.Builder { return &il.Builder{Proc: s.Proc, Block: b, Line: s.Line} }

	b := at(latch)
	next := b.BinaryInt(il.Add, c.Index, c.size)
	c.AddParam(c.Index, s.Int(il.I64, 0), next)
	b.End(il.If, []il.Value{b.Cmp(il.Ne, next, c.Covered)}, il.Edge{To: c.Head, Args: c.again}, il.Edge{To: c.Finish})
	c.Start.Jump(c.Head, c.entering...)

	if b = at(c.Finish); c.keepLast {
		b.Jump(l.Header, resume...)
	} else {
		exit := il.Edge{To: l.LatchExit().To, Args: slices.Clone(l.LatchExit().Args)}
		b.End(il.If, []il.Value{b.Cmp(il.Ne, c.Covered, c.trips)}, il.Edge{To: l.Header, Args: resume}, exit)
	}

	b = at(l.Preheader)
	b.Block.Lets = append(b.Block.Lets, c.test.Lets...)
	tooShort := c.bypass()
	b.End(il.If, []il.Value{b.Cmp(il.GeU, c.trips, s.Int(il.I64, c.size))}, il.Edge{To: c.check}, tooShort)
	l.Header.Remainder = true
}

// At adds to b the lets that give the value of series, as a t, on the trip with the given number.
func (c *Chunks) At(b *il.Builder, series affine.Series, t il.Type, trip il.Value) il.Value {
	s := c.setup
	var delta il.Value
	if series.Step.IsConst() {
		delta = Scaled(b, trip, series.Step.Const)
	} else {
		delta = b.Binary(il.Mul, trip, s.Value(series.Step))
	}
	return b.Resize(il.SExt, t, b.Offset(b.Binary(il.Add, s.Value(series.Start.Symbolic()), delta), series.Start.Const))
}
