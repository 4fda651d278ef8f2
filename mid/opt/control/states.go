package control

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/ssa"
)

// ThreadStates takes the Switch out of a state machine: a loop that switches on a
// parameter which it only ever sets to constants. Each state gets a copy of the
// blocks that it runs, and goes straight on to the copy for the next state.
//
//	fun step (state) =                     fun step0 () = A; step1 ()
//	  switch state                  =>     and step1 () = B; step0 ()
//	    0 -> A; step (1)                   in step0 ()
//	    1 -> B; step (0)
//	in step (0)
//
// The result may be a cycle with several entries, which the loop passes leave alone.
func ThreadStates(p *il.Proc) bool {
	if !slices.ContainsFunc(p.Blocks, func(b *il.Block) bool { return b.Term.Op == il.Switch && p.Def(b.Term.Args[0]) == nil }) || !p.HasCycle() {
		return false
	}
	loops, home := analysis.FindLoops(p), p.DefBlocks()
	var machines []*machine
	taken := make(map[*analysis.Loop]bool)
	for _, b := range p.Blocks {
		if loop := loops.Of(b); b.Term.Op == il.Switch && loop != nil && len(loop.Children) == 0 && !taken[loop] {
			m := &machine{p: p, loop: loop, home: home, stateOf: map[*il.Block]int{}, copies: map[blockInState]*il.Block{}}
			if taken[loop] = true; home[b.Term.Args[0]] == loop.Header && m.findStates(b.Term.Args[0]) && m.explore() {
				machines = append(machines, m)
			}
		}
	}
	decided := annot.Decisions{}
	for _, m := range machines {
		m.copyBlocks(decided)
	}
	for _, m := range machines {
		m.enter()
	}
	if len(machines) > 0 {
		ssa.Reconstruct(p, annot.Paths{Decided: decided})
	}
	return len(machines) > 0
}

type machine struct {
	p    *il.Proc
	loop *analysis.Loop
	home []*il.Block
	// stateOf holds, for the blocks that take the state as a parameter, its index.
	stateOf map[*il.Block]int
	reached []blockInState
	copies  map[blockInState]*il.Block
}

// blockInState is a block, as run while a variable that holds the state has a known value.
type blockInState struct {
	block           *il.Block
	variable, value il.Value
}

// findStates reports whether v is a number, or a parameter that the loop passes only such values.
func (m *machine) findStates(v il.Value) bool {
	b := m.home[v]
	if b == nil || m.p.Def(v) != nil || !m.loop.Contains(b) {
		return m.p.Values[v].Kind == il.Number
	}
	index := slices.Index(b.Params, v)
	if known, seen := m.stateOf[b]; seen {
		return known == index
	}
	m.stateOf[b] = index
	return !slices.ContainsFunc(b.Preds, func(pred il.Pred) bool {
		return m.loop.Contains(pred.From) && !m.findStates(pred.Edge().Args[index])
	})
}

// after returns where the edge e leads from the given state. The value is None if it is not known there.
func (m *machine) after(from blockInState, e *il.Edge) blockInState {
	index, takesState := m.stateOf[e.To]
	switch {
	case !m.loop.Contains(e.To):
	case !takesState:
		return blockInState{e.To, from.variable, from.value}
	case e.Args[index] == from.variable:
		return blockInState{e.To, e.To.Params[index], from.value}
	case m.p.Values[e.Args[index]].Kind == il.Number:
		return blockInState{e.To, e.To.Params[index], e.Args[index]}
	}
	return blockInState{block: e.To}
}

// successor returns the one that the block takes in its state, if it switches on that.
func (m *machine) successor(at blockInState) (index int, decided bool) {
	term := at.block.Term
	return term.SuccessorFor(m.p.Values[at.value].Bits), term.Op == il.Switch && term.Args[0] == at.variable
}

// edges returns those that the block may take in its state.
func (m *machine) edges(at blockInState) []il.Edge {
	if index, decided := m.successor(at); decided {
		return at.block.Succs[index:][:1]
	}
	return at.block.Succs
}

// entries returns the edges from the blocks as they are to those that take the state.
func (m *machine) entries() (edges []*il.Edge) {
	for _, b := range m.loop.Blocks {
		if _, takesState := m.stateOf[b]; takesState {
			for _, pred := range b.Preds {
				edges = append(edges, pred.Edge())
			}
		}
	}
	return edges
}

// explore lists the copies that are needed, and reports whether they are few enough.
func (m *machine) explore() bool {
	const maxSize = 600
	reach := func(to blockInState) {
		if _, seen := m.copies[to]; !seen && to.value != il.None {
			m.copies[to], m.reached = nil, append(m.reached, to)
		}
	}
	for _, e := range m.entries() {
		reach(m.after(blockInState{}, e))
	}
	size := 0
	for i := 0; i < len(m.reached) && size <= maxSize; i++ {
		at := m.reached[i]
		for _, e := range m.edges(at) {
			reach(m.after(at, &e))
		}
		size += len(at.block.Lets) + len(m.edges(at))
	}
	return 0 < size && size <= maxSize
}

func (m *machine) copyBlocks(decided annot.Decisions) {
	for _, at := range m.reached {
		original := *at.block
		if original.Succs = m.edges(at); len(original.Succs) == 1 {
			original.Term = m.p.NewLet(il.Jump, il.Void, il.None)
		}
		m.copies[at] = m.p.CloneBlock(&original)
		if index, ok := m.successor(at); ok {
			decided[m.copies[at]] = annot.Decision{Succ: index, Reason: annot.ByConstant}
		}
	}
	for _, at := range m.reached {
		for i := range m.copies[at].Succs {
			m.redirect(at, &m.copies[at].Succs[i])
		}
	}
}

// enter sends the edges that pass a known state into the copies.
func (m *machine) enter() {
	for _, e := range m.entries() {
		m.redirect(blockInState{}, e)
	}
}

func (m *machine) redirect(from blockInState, e *il.Edge) {
	if to := m.after(from, e); to.value != il.None {
		e.To = m.copies[to]
	}
}
