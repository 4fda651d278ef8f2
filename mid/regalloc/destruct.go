package regalloc

import (
	"minicc/mid/analysis"
	"minicc/mid/il"
)

// Destruct removes the parameters of all blocks but the entry from a procedure
// that is read as IL/I. Each application becomes a parallel assignment, in an
// order that reads every variable before it is overwritten.
//
//	fun f (x, y) = ...            fun f () = ...
//	in f (y, x)           =>      in t := x; x := y; y := t; f ()
func Destruct(p *il.Proc) {
	m := mover{p: p}
	var moves []move
	var globals [][]il.Value // found only if some cycle needs a register
	split := false
	for i := 0; i < len(p.Blocks); i++ {
		b := p.Blocks[i]
		for j := range b.Succs {
			e := &b.Succs[j]
			if len(e.Args) > 0 && len(b.Succs) > 1 {
				// The copies must run on this edge only. The new block has its turn later.
				p.SplitEdge(e).Parent, split = b, true
				continue
			}
			moves = moves[:0]
			for k, v := range e.Args {
				moves = append(moves, move{e.To.Params[k], v})
			}
			b.Lets = m.sequence(b.Lets, moves, b.Term.Pos, func() il.RegSet {
				if globals == nil {
					globals = analysis.Liveness(p)
				}
				idle := ^p.Machine.Preserved
				for _, v := range globals[e.To.ID] {
					idle &^= m.register(v)
				}
				return idle
			})
		}
	}
	// Arguments and parameters go together and last, so that liveness holds until then.
	for _, b := range p.Blocks {
		for j := range b.Succs {
			b.Succs[j].Args = nil
		}
		if b != p.Entry() {
			b.Params = nil
		}
	}
	if split {
		p.FindPreds()
	}
}

// move is one assignment of a parallel copy.
type move struct{ dst, src il.Value }

// mover turns parallel copies into sequences of Copy lets.
type mover struct {
	p       *il.Proc
	readers []int32 // by variable: how many pending moves read it
	writer  []int32 // by variable: one more than the index of the pending move that writes it
	spares  map[il.Type]il.Value
}

// sequence appends lets that do all the moves as if at once. It changes moves.
// On a machine, idle gives the registers that hold nothing needed afterwards,
// unless the moves put it there.
func (m *mover) sequence(lets []*il.Let, moves []move, line il.Pos, idle func() il.RegSet) []*il.Let {
	if short := len(m.p.Values) - len(m.readers); short > 0 {
		m.readers, m.writer = append(m.readers, make([]int32, short)...), append(m.writer, make([]int32, short)...)
	}
	emit := func(dst, src il.Value) {
		l := m.p.NewLet(il.Copy, m.copyType(dst, src), dst, src)
		l.Pos = line
		lets = append(lets, l)
	}
	for i, mv := range moves {
		if mv.dst != mv.src {
			m.readers[mv.src]++
			m.writer[mv.dst] = int32(i + 1)
		}
	}
	// A move is ready when nothing more reads its destination. Doing it may make
	// the move that writes its source ready in turn.
	drain := func(dst il.Value) {
		for int(dst) < len(m.writer) && m.writer[dst] != 0 && m.readers[dst] == 0 {
			src := moves[m.writer[dst]-1].src
			emit(dst, src)
			m.writer[dst] = 0
			if int(src) < len(m.readers) && m.readers[src] > 0 {
				m.readers[src]--
			}
			dst = src
		}
	}
	for _, mv := range moves {
		drain(mv.dst)
	}
	// Only cycles are left. Setting one source aside opens each.
	for i, mv := range moves {
		if m.writer[mv.dst] != 0 {
			// A slot's type tells only its size, so a register that gives or takes the value tells its class.
			like := mv.src
			if m.register(mv.src) == 0 && m.register(mv.dst) != 0 {
				like = mv.dst
			}
			moves[i].src = m.spare(m.p.TypeOf(like), moves, idle)
			emit(moves[i].src, mv.src)
			m.readers[mv.src]--
			drain(mv.src)
		}
	}
	return lets
}

// copyType returns the type that a copy moves: a constant's own, or that of the narrower variable.
func (m *mover) copyType(dst, src il.Value) il.Type {
	if t := m.p.TypeOf(src); m.p.IsConst(src) || t.Size() < m.p.TypeOf(dst).Size() {
		return t
	}
	return m.p.TypeOf(dst)
}

// register returns the set of the register that v stands for, which may be empty.
func (m *mover) register(v il.Value) il.RegSet {
	if loc := m.p.Values[v].Loc; loc.IsReg() {
		return il.Regs(loc)
	}
	return 0
}

// spare returns a variable in which to set a value aside during moves. On a
// machine it is an idle register, or failing that a spill slot of its own.
func (m *mover) spare(t il.Type, moves []move, idle func() il.RegSet) il.Value {
	if m.p.Machine != nil {
		free := idle() & m.p.Machine.RegistersFor(t)
		for _, mv := range moves {
			free &^= m.register(mv.dst)
		}
		// Rename made the variables of all the registers, after those of the program.
		for v := il.Value(len(m.p.Values) - 1); free != 0; v-- {
			if m.register(v) == il.Regs(free.First()) {
				return v
			}
		}
	}
	if v, ok := m.spares[t]; ok {
		return v
	}
	v := m.p.NewVar(t, "t")
	if m.p.Machine != nil {
		loc := il.FirstSpillSlot
		for i := range m.p.Values {
			loc = max(loc, m.p.Values[i].Loc+1)
		}
		m.p.Values[v].Loc, m.p.Values[v].Name = loc, spillSlotName(loc)
	}
	if m.spares == nil {
		m.spares = make(map[il.Type]il.Value)
	}
	m.spares[t] = v
	return v
}
