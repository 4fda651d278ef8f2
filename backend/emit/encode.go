package emit

import (
	"slices"

	"minicc/backend/locate"
	"minicc/backend/lower"
	"minicc/backend/obj"
	"minicc/mid/analysis"
	"minicc/mid/check"
	"minicc/mid/check/lowering"
	"minicc/mid/il"
)

// Plan holds what has been decided for a procedure before it is encoded.
type Plan struct {
	// Tables holds the blocks that jump through a table, by the table's number.
	Tables []*il.Block
	// ShrinkWrap lets the frame be built only on the paths that need it. It rules out a frame pointer.
	ShrinkWrap bool
	// DuplicateTails lets a short block be written again in place of a jump to it.
	DuplicateTails bool
	// AlignLoops pads before the innermost loops.
	AlignLoops bool
	// Canary gives the frame one. It rules out ShrinkWrap.
	Canary bool
}

// Encode assembles a procedure whose variables are locations and whose blocks have no parameters.
// It returns the registers that a call of the procedure changes.
func (m *Module) Encode(p *il.Proc, f *lower.Facts, plan Plan) (clobbers il.RegSet) {
	frame, needed := newFrame(p, f, plan.Canary)
	if m.options.SignsLeaves { // they save their return address, as others do
		frame.Calls, needed[0] = true, true
	}
	frame.IsSigned = m.arch.SignsReturns && m.options.Features&obj.GuardedReturns != 0 && (frame.Calls || frame.Pointer)
	loops := analysis.FindLoops(p)
	profile := analysis.Frequencies(p, loops)

	w := &writer{Assembler: m.newAssembler(m.index[p]), p: p, plan: plan, frame: frame, wiped: m.wiped(frame)}
	w.emitter = m.target.NewEmitter(w.Assembler, frame)
	w.frameRules = w.emitter.FrameRules()
	if h := f.Handler; h != nil {
		w.handler = &handler{h.Personality, int32(w.emitter.FromFramePointer(h.Word))}
	}
	w.framed, w.prologues = framedBlocks(p, func(b *il.Block) bool { return needed[b.ID] })
	if frame.IsEmpty() {
		w.framed, w.prologues = make([]bool, len(p.Blocks)), nil
	} else if frame.Size >= PageSize || !plan.ShrinkWrap || !worthWrapping(w.prologues, profile) {
		w.framed, w.prologues = framedBlocks(p, func(b *il.Block) bool { return b.ID == 0 })
	} else {
		check.Enforce(p, func() error { return lowering.Prologues(p, w.framed, w.prologues) })
	}
	w.layout = layOut(p, loops, profile, w.prologues)
	if m.options.Debug && p.Debug != nil {
		w.described = &locate.Code{Proc: p, Order: loops.Order, Frame: frameView{frame, w.emitter, m}, HasPrologue: frame.Pointer}
	}
	w.run()

	c := w.finish()
	c.proc, c.facts, c.plan = p, f, plan
	m.code[m.index[p]], clobbers = c, frame.Written|frame.clobbered|w.wiped
	if plan.Canary {
		clobbers |= m.target.CanaryScratch()
	}
	if w.mayClobberMore {
		clobbers |= p.Machine.Volatile()
	}
	if frame.Size >= PageSize {
		clobbers |= il.Regs(m.target.Registers().Indirect) // the prologue may count pages in it
	}
	return clobbers
}

// writer takes the blocks of one procedure to an Emitter.
type writer struct {
	*Assembler
	*layout
	p         *il.Proc
	plan      Plan
	frame     *Frame
	wiped     il.RegSet // at a return
	emitter   Emitter
	framed    []bool
	prologues []*il.Block
	templates int // those of asm lets, so far
	// mayClobberMore is set by a template that acts. Its author may have counted on what the calling convention lets a procedure change.
	mayClobberMore bool
}

func (w *writer) run() {
	w.labels = make([]int64, len(w.p.Blocks)) // a block's label is its ID
	for _, b := range w.plan.Tables {
		w.addTable(w.tableTargets(b))
	}
	loopEnd := make([]*il.Block, len(w.p.Blocks))
	if w.plan.AlignLoops {
		for _, ends := range w.hot {
			loopEnd[ends[0].ID] = ends[1]
		}
	}
	if w.frame.HasCanary {
		w.frame.Smashed = w.NewLabel()
	}
	landings := w.landings()
	if w.described == nil {
		w.line(w.p.Pos)
	}
	var open *il.Block
	for i, b := range w.order {
		if loopEnd[b.ID] != nil {
			open = loopEnd[b.ID]
			w.step(locate.Padding, b, 0)
			w.beginLoop()
		}
		w.Bind(Label(b.ID))
		w.step(locate.Label, b, 0)
		w.enter(b, landings != nil && landings[b.ID])
		var next *il.Block
		if i+1 < len(w.order) {
			next = w.order[i+1]
		}
		if w.block(b, next, 0); b == open {
			w.endLoop()
		}
	}
	if w.frame.HasCanary {
		w.Bind(w.frame.Smashed)
		w.arrive(true)
		w.emitter.Abort(w.Symbol(CanaryFailure))
	}
}

func (w *writer) tableTargets(b *il.Block) (targets []Label) {
	for _, c := range b.Term.Cases {
		for range c.Hi - c.Lo + 1 {
			targets = append(targets, Label(w.successor(b, c.Succ).ID))
		}
	}
	return targets
}

// enter brings the assembler's idea of the frame up to date at the start of b.
func (w *writer) enter(b *il.Block, isLanding bool) {
	builds := slices.Contains(w.prologues, b)
	if w.arrive(w.framed[b.ID] && !builds); isLanding && b == w.p.Entry() {
		w.land(ByCall)
	} else if isLanding {
		w.land(ByJump)
	}
	if builds {
		w.emitter.Prologue()
	}
	w.Framed = w.framed[b.ID]
}

// arrive says whether the frame exists at a label.
func (w *writer) arrive(framed bool) {
	if framed == w.Framed {
		return
	}
	if w.Resume(framed); w.frame.IsSigned {
		w.Unwind(obj.ToggleSigned, 0, 0)
	}
}

// block writes b, which may be a copy of a block that stands elsewhere. If it
// runs on, it does so into next.
func (w *writer) block(b, next *il.Block, copies int) {
	for i, l := range b.Lets {
		if w.begin(b, i, l); l.Op == il.Barrier {
			continue
		}
		if w.p.Info(l.Op).Is(il.Assembles) {
			w.template(l)
		} else {
			w.emitter.Let(l)
		}
		if w.m.needsPad != nil && w.p.ReturnsTwice(l) { // the second time by a jump
			w.land(ByJump)
		}
	}
	w.begin(b, len(b.Lets), b.Term)
	switch {
	case b.Term.Op == il.Jump:
		w.jump(b, w.successor(b, 0), next, copies)
	case len(b.Succs) == 2 && b.Term.Cases == nil:
		taken := 0
		if w.successor(b, 0) == next || w.successor(b, 1) != next && w.prefersToContinue(b, 0) {
			taken = 1
		}
		w.emitter.Branch(b.Term, taken, Label(w.successor(b, taken).ID))
		w.jump(b, w.successor(b, 1-taken), next, copies)
	default:
		w.wipeBefore(b.Term)
		w.emitter.Let(b.Term)
	}
}

// prefersToContinue reports whether successor i of b, when neither follows b, should be the one after the branch.
func (w *writer) prefersToContinue(b *il.Block, i int) bool {
	if w.successor(b, i).Term.Cases != nil {
		return true
	}
	return w.successor(b, 1-i).Term.Cases == nil && w.profile.Probability(b, i) < 0.5
}

// jump goes on to the block to, by a copy of it if that is hardly longer than a jump.
func (w *writer) jump(from, to, next *il.Block, copies int) {
	switch {
	case to == next:
	case w.isWorthCopying(from, to, copies):
		w.step(locate.Continued, to, 0)
		w.block(to, next, copies+1)
	default:
		w.emitter.Jump(Label(to.ID))
	}
}

// isWorthCopying picks out the dispatch of an interpreter, the step and test of a loop, and short returns.
func (w *writer) isWorthCopying(from, to *il.Block, copies int) bool {
	const maxCopies, dispatchSize, latchSize = 3, 10, 4
	if copies >= maxCopies || !w.plan.DuplicateTails || w.profile.Cold(from) || to == from || slices.Contains(w.prologues, to) {
		return false
	}
	loop := w.loops.Of(from)
	if loop == nil || !loop.Contains(to) {
		return len(to.Succs) == 0 && len(to.Lets) <= 1 && !w.Framed
	}
	size := len(to.Lets)
	for hop, b := 0, to; hop+copies < maxCopies && size <= dispatchSize; hop++ {
		if b.Term.Cases != nil {
			return true
		}
		if len(b.Succs) == 0 {
			break
		}
		b = w.likeliest(b)
		size += 1 + len(b.Lets)
	}
	isLatch := len(to.Succs) == 2 && w.likeliest(to).ID <= to.ID && w.loops.HeadedBy(to) == nil
	return isLatch && len(to.Lets) <= latchSize && w.profile.Block(from) >= 0.2*w.profile.Block(to)
}

func (w *writer) likeliest(b *il.Block) *il.Block {
	if len(b.Succs) == 2 && (w.profile.Probability(b, 1) > 0.5 || w.successor(b, 1).Term.Cases != nil) {
		return w.successor(b, 1)
	}
	return w.successor(b, 0)
}
