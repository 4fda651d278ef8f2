package regalloc

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/ssa"
)

// Spill rewrites p so that no point has more live variables, apart from those
// marked Spilled, than there are registers to hold them.
//
//	let x = ... in                let x = ... in
//	                              let x' = x in        x' is spilled
//	call f () in          =>      call f () in
//	                              let x1 = x' in
//	x + 1                         x1 + 1
//
// It is the algorithm of Braun and Hack: walk each block with the set of
// variables that are in registers, and when it overflows, evict the one that is
// needed last. A reload simply assigns the variable again; SSA construction then
// splits its live range. Some of the copies turn out dead, so DVE should follow.
func Spill(p *il.Proc) {
	loops := analysis.FindLoops(p)
	s := &spiller{
		nextUses: findNextUses(p, loops, analysis.Frequencies(p, loops)),
		vars:     make([]spillState, len(p.Values)),
		entry:    make([][]resident, len(p.Blocks)),
		exit:     make([][]resident, len(p.Blocks)),
		done:     make([]bool, len(p.Blocks)),
		regs:     [numClasses]il.RegSet{p.Machine.Ints, p.Machine.Floats, p.Machine.Extended},
	}
	s.measurePressure()
	for _, b := range loops.Order {
		s.block(b)
	}
	for _, b := range p.Blocks {
		if len(b.Succs) == 1 {
			s.couple(b)
		}
	}
	if s.changed {
		s.placeStores()
		ssa.AddParameters(p)
		ssa.RenameApart(p)
	}
}

// class is one of the register files.
type class int

const (
	intClass class = iota
	floatClass
	extendedClass
	numClasses
)

func classOf(p *il.Proc, v il.Value) class {
	switch t := p.TypeOf(v); {
	case t.IsInt():
		return intClass
	case t == il.F80:
		return extendedClass
	}
	return floatClass
}

type spiller struct {
	*nextUses
	regs        [numClasses]il.RegSet
	vars        []spillState
	entry, exit [][]resident // by block
	done        []bool
	changed     bool

	pressure [][numClasses]int32 // by block: the most registers that it could use
	// survivors is the largest number of variables that live across a call that is not rare.
	survivors [numClasses]int

	// The state of the walk through one block.
	at    *il.Block
	out   []*il.Let
	line  il.Pos
	held  [numClasses][]il.Value
	after []distance // the next uses of each let's operands and results, last let first

	// Scratch.
	liveOut           []il.Value
	surveyed, ofClass []candidate
}

// spillState is what the spiller knows of a variable.
type spillState struct {
	inRegister bool
	saved      bool     // its twin holds it, or it needs no twin
	pinned     bool     // the current let needs it in a register
	inFrame    bool     // it is a parameter that arrives in the frame
	constant   il.Value // what it is a copy of, if it can be remade
	twin       il.Value // the spilled variable that stands for it in the frame
	storeCost  float64  // the frequency of the stores at its evictions
	weight     float64  // scratch, for choosing a block's entry state
	expected   bool     // scratch: the successor expects it in a register only
}

// resident is a variable in a register.
type resident struct {
	v     il.Value
	saved bool
}

func (s *spiller) block(b *il.Block) {
	s.at, s.out = b, make([]*il.Let, 0, len(b.Lets)+2)
	s.entry[b.ID] = s.chooseEntry(b)
	s.load(s.entry[b.ID])

	s.liveOut = s.liveOut[:0]
	s.startAtEnd(b, func(v il.Value) { s.liveOut = append(s.liveOut, v) })
	for i := len(b.Lets); i >= 0; i-- {
		l := letAt(b, i)
		for _, v := range slices.Backward(l.Outs) {
			s.after = append(s.after, s.next[v])
		}
		for _, v := range slices.Backward(l.Args) {
			s.after = append(s.after, s.next[v])
		}
		s.stepBack(l, i)
	}
	s.dropDead()
	for _, l := range b.Lets {
		s.let(l)
		s.out = append(s.out, l)
	}
	s.let(b.Term)
	b.Lets = s.out

	s.exit[b.ID], s.done[b.ID] = s.unload(), true
	for _, v := range s.liveOut {
		s.next[v] = dead
	}
}

// load makes state the set of variables in registers.
func (s *spiller) load(state []resident) {
	for _, r := range state {
		s.hold(r.v, r.saved)
	}
}

// unload empties the set of variables in registers, and returns what it was.
func (s *spiller) unload() []resident {
	state := make([]resident, 0, len(s.held[intClass])+len(s.held[floatClass]))
	for c, held := range s.held {
		for _, v := range held {
			state = append(state, resident{v, s.vars[v].saved})
			s.vars[v].inRegister = false
		}
		s.held[c] = held[:0]
	}
	return state
}

func (s *spiller) hold(v il.Value, saved bool) {
	c := classOf(s.p, v)
	s.held[c] = append(s.held[c], v)
	s.vars[v].inRegister, s.vars[v].saved = true, saved || s.vars[v].constant != il.None
}

func (s *spiller) release(v il.Value) {
	c := classOf(s.p, v)
	i := slices.Index(s.held[c], v)
	s.held[c] = slices.Delete(s.held[c], i, i+1)
	s.vars[v].inRegister = false
}

// dropDead frees the registers of variables that nothing more needs.
func (s *spiller) dropDead() {
	for c := range s.held {
		kept := s.held[c][:0]
		for _, v := range s.held[c] {
			if s.next[v] != dead || s.vars[v].pinned {
				kept = append(kept, v)
			} else {
				s.vars[v].inRegister = false
			}
		}
		s.held[c] = kept
	}
}

func (s *spiller) popAfter() distance {
	d := s.after[len(s.after)-1]
	s.after = s.after[:len(s.after)-1]
	return d
}

// let makes room for l: its operands are in registers where they must be, and
// there are registers for its results and for what it clobbers.
func (s *spiller) let(l *il.Let) {
	s.line = l.Pos
	var buffer [8]il.Value
	operands := append(buffer[:0], l.Args...)
	for _, v := range operands {
		if d := s.popAfter(); s.p.IsVar(v) {
			s.next[v] = d
			s.vars[v].pinned = s.vars[v].inRegister
		}
	}
	s.reloadOperands(l)

	// From here on a register is needed only for what outlives the reading of the operands.
	unpin := func() {
		for _, v := range operands {
			if s.p.IsVar(v) {
				s.vars[v].pinned = false
			}
		}
	}
	unpin()
	for i, v := range operands {
		if l.Args[i] == v && s.p.IsVar(v) && l.Regs.Arg(i) == il.Nowhere && (l.Regs != nil || s.p.ReadsLate(l, i)) {
			s.vars[v].pinned = true
		}
	}
	s.dropDead()
	s.makeRoomForResults(l)

	unpin()
	for _, v := range l.Outs {
		s.next[v] = s.popAfter()
		s.hold(v, false)
	}
	s.dropDead()
}

// reloadOperands brings the operands of l that are not in registers back, or
// has l read them where they are.
func (s *spiller) reloadOperands(l *il.Let) {
	info := s.p.Info(l.Op)
	mayFold := info.InFrame
	needsReload := func(i int) bool {
		return s.p.IsVar(l.Args[i]) && !s.vars[l.Args[i]].inRegister && l.Regs.Arg(i) == il.Nowhere
	}
	for i, v := range l.Args {
		if !needsReload(i) {
			continue
		}
		if mayFold>>i&1 != 0 && s.betterFolded(v) {
			if !info.Is(il.Tied) {
				mayFold = 0 // an instruction has one memory operand
			}
			continue
		}
		c := classOf(s.p, v)
		s.limit(c, s.regs[c].Len()-1, anyVariable)
		s.reload(v)
		s.vars[v].pinned = true
	}
	for i, v := range l.Args {
		if s.p.IsVar(v) && !s.vars[v].inRegister {
			l.Args[i] = s.inFrame(v)
		}
	}
}

// betterFolded reports whether v is better read from memory by the let that needs it than reloaded.
func (s *spiller) betterFolded(v il.Value) bool {
	c := classOf(s.p, v)
	if s.vars[v].constant != il.None && c == intClass {
		return false
	}
	const soon = 24
	return len(s.held[c]) >= s.regs[c].Len()-1 || s.next[v] > distance(len(s.out))+soon || s.next[v] > distance(len(s.at.Lets))
}

// makeRoomForResults evicts until the survivors of l and its results fit the registers that it leaves.
func (s *spiller) makeRoomForResults(l *il.Let) {
	var results [numClasses]int
	for i, v := range l.Outs {
		if l.Regs.Out(i) == il.Nowhere {
			results[classOf(s.p, v)]++
		}
	}
	// An operand that is read late has a register beside those of all the results, even if it is fixed in one of theirs.
	for i := 0; l.Regs != nil && i < len(l.Args); i++ {
		if reg := l.Regs.Arg(i); reg != il.Nowhere && s.p.ReadsLate(l, i) && slices.Contains(l.Regs.Outs, reg) {
			results[classOf(s.p, l.Args[i])]++
		}
	}
	isCall := s.p.Info(l.Op).Is(il.Leaves)
	for c := range numClasses {
		room := (s.regs[c] &^ l.Regs.Lost(il.I64)).Len() - results[c]
		if l.Regs != nil && l.Regs.ClobbersWide != 0 {
			s.limit(c, 0, wideVariable)
		}
		if isCall && s.loops.Of(s.at) == nil {
			s.limit(c, 0, constantVariable)
		}
		if isCall && s.isRare(s.at) {
			// Saving one more register on every entry costs more than spilling here.
			room = min(room, max(s.survivors[c], (s.regs[c]&^l.Regs.Clobbers&^s.p.Machine.Preserved).Len()))
		}
		s.limit(c, room, anyVariable)
	}
}

func (s *spiller) isRare(b *il.Block) bool { return s.profile.Cold(b) && s.profile.Block(b) < 0.25 }

// A filter selects the variables that a limit counts.
type filter int

const (
	anyVariable filter = iota
	wideVariable
	constantVariable
)

func (s *spiller) matches(v il.Value, f filter) bool {
	return f == anyVariable || f == wideVariable && s.p.TypeOf(v).Size() > 8 ||
		f == constantVariable && s.vars[v].constant != il.None
}

// limit evicts variables of one class until at most n that match f are left.
func (s *spiller) limit(c class, n int, f filter) {
	for len(s.held[c]) > n {
		count, victim, worst := 0, il.None, int64(-1)
		for _, v := range s.held[c] {
			if !s.matches(v, f) {
				continue
			}
			count++
			if rank := s.evictionRank(v); rank > worst && !s.vars[v].pinned {
				victim, worst = v, rank
			}
		}
		if count <= n || victim == il.None {
			return
		}
		s.save(victim)
		s.release(victim)
	}
}

// evictionRank is the distance to the next use of v, stretched if evicting v needs no store.
func (s *spiller) evictionRank(v il.Value) int64 {
	rank := 2 * int64(s.next[v])
	if s.vars[v].saved {
		rank += int64(s.next[v]) - int64(min(len(s.out), int(s.next[v])))
	}
	return rank
}

// inFrame returns what stands for v when it is not in a register.
func (s *spiller) inFrame(v il.Value) il.Value {
	s.changed = true
	state := &s.vars[v]
	if state.constant != il.None {
		return state.constant
	}
	if state.twin == il.None {
		state.twin = s.p.NewVarLike(v)
		s.p.Values[state.twin].Spilled = true
	}
	return state.twin
}

func (s *spiller) copy(dst, src il.Value) *il.Let {
	l := s.p.NewLet(il.Copy, s.p.TypeOf(dst), dst, src)
	l.Pos = s.line
	return l
}

// save stores v, which is in a register, unless the frame has it already.
func (s *spiller) save(v il.Value) {
	if state := &s.vars[v]; !state.saved {
		s.out = append(s.out, s.copy(s.inFrame(v), v))
		state.saved = true
		state.storeCost += s.profile.Block(s.at)
	}
}

func (s *spiller) reload(v il.Value) {
	s.out = append(s.out, s.copy(v, s.inFrame(v)))
	s.hold(v, true)
}

// placeStores replaces the stores at a variable's evictions by one store at its
// binding, where that runs less often.
func (s *spiller) placeStores() {
	early := make([]bool, len(s.vars))
	storeNow := func(b *il.Block, bound []il.Value) {
		for _, v := range bound {
			if int(v) < len(early) && s.vars[v].storeCost >= s.profile.Block(b) {
				early[v] = true
				s.out = append(s.out, s.copy(s.vars[v].twin, v))
			}
		}
	}
	for _, b := range s.p.Blocks {
		for i, v := range b.Params {
			if s.vars[v].inFrame {
				if b.Params[i] = s.inFrame(v); s.p.Debug != nil {
					s.p.Debug.Replaced.Set(v, b.Params[i])
				}
			}
		}
		s.out, s.line = make([]*il.Let, 0, len(b.Lets)), letAt(b, 0).Pos
		storeNow(b, b.Params)
		for _, l := range b.Lets {
			isCopy := l.Op == il.Copy
			if isCopy && s.p.Values[l.Dst()].Spilled && early[l.Args[0]] {
				continue
			}
			s.out, s.line = append(s.out, l), l.Pos
			if isReload := isCopy && int(l.Dst()) < len(early) && l.Args[0] == s.vars[l.Dst()].twin; !isReload {
				storeNow(b, l.Outs)
			}
		}
		b.Lets = s.out
	}
}
