package mutants

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"minicc/mid/check"
	"minicc/mid/check/certificate"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/opt/scalar"
	"minicc/mid/regalloc"
	"minicc/mid/ssa"
)

// A fault is a kind of mistake at one step of the compiler.
type fault struct {
	kind string
	// The fault takes the place of the rows after from, up to and including until.
	from, until string
	// commit does the work of those rows, with a mistake, and asks the checkers that they ask.
	commit func(*mutant)
}

func faults() []fault {
	beforeSSA, beforeSpill := rowBefore("ssa"), rowBefore("spill")
	inRegisters := func(kind string, a allocation) fault { return fault{kind, beforeSpill, "dessa", a.commit} }
	list := []fault{
		{"drop a parameter", beforeSSA, beforeSSA, constructSSA(dropParameter)},
		inRegisters("drop a parameter", allocation{renamed: dropParameter}),
		{"swap two arguments", beforeSSA, beforeSSA, constructSSA(swapArguments)},
		inRegisters("swap two arguments", allocation{spilled: swapArguments}),
		inRegisters("give two live values one register", allocation{assigned: shareRegister}),
		inRegisters("drop a spill or a reload", allocation{finished: dropCopy(func(to, _ il.Location) bool { return to >= il.FirstSpillSlot })}),
		inRegisters("drop a spill or a reload", allocation{finished: dropCopy(func(_, from il.Location) bool { return from >= il.FirstSpillSlot })}),
		inRegisters("reorder a parallel move", allocation{finished: reorderMoves}),
		{"keep a value in a caller-saved register", beforeSpill, "dessa", forgetClobbers},
		inRegisters("delete a live let", allocation{finished: deleteLet}),
		{"delete a live let", beforeSSA, beforeSSA, markDead},
	}
	for _, row := range []string{"rename-apart", "optimised"} {
		list = append(list,
			fault{"merge unequal GVN classes", row, row, mergeClasses},
			fault{"fold to a wrong constant", row, row, foldWrongly},
			fault{"delete a live let", row, row, markDead})
	}
	return list
}

// A mutant is a procedure on its way through a faulty step.
type mutant struct {
	*il.Proc
	random *rand.Rand
	// damaged is set once the mistake is made. Not every procedure has a place for it.
	damaged bool
	// rejection is what the first checker to object has said.
	rejection error
}

func (m *mutant) ask(verdict error) { m.rejection = cmp.Or(m.rejection, verdict) }

// choose returns one of the places for a mistake, and reports whether there is any.
func choose[T any](m *mutant, places []T) (place T, found bool) {
	if len(places) > 0 {
		place, m.damaged = places[m.random.IntN(len(places))], true
	}
	return place, len(places) > 0
}

func constructSSA(damage func(*mutant)) func(*mutant) {
	return func(m *mutant) {
		m.Nest()
		source, step := check.TakeSnapshot(m.Proc), certificate.Parameters(m.Proc)
		ssa.AddParameters(m.Proc)
		damage(m)
		step.End()
		m.ask(check.AddedParameters(source, m.Proc))
		ssa.RenameApart(m.Proc)
	}
}

// A position is that of a parameter or a let in its block.
type position struct {
	block *il.Block
	index int
}

// dropParameter spares one that every application passes itself, after assignment, for that is no move at all.
func dropParameter(m *mutant) {
	var places []position
	for _, b := range m.Blocks[1:] {
		for i, v := range b.Params {
			if m.Machine == nil || slices.ContainsFunc(b.Preds, func(pred il.Pred) bool { return pred.Edge().Args[i] != v }) {
				places = append(places, position{b, i})
			}
		}
	}
	if at, found := choose(m, places); found {
		at.block.Params = slices.Delete(at.block.Params, at.index, at.index+1)
		for _, pred := range at.block.Preds {
			pred.Edge().Args = slices.Delete(pred.Edge().Args, at.index, at.index+1)
		}
	}
}

func swapArguments(m *mutant) {
	var places [][2]*il.Value
	for _, b := range m.Blocks {
		for _, e := range b.Succs {
			for i, v := range e.Args {
				for j, w := range e.Args[:i] {
					if v != w && m.TypeOf(v) == m.TypeOf(w) {
						places = append(places, [2]*il.Value{&e.Args[i], &e.Args[j]})
					}
				}
			}
		}
	}
	if pair, found := choose(m, places); found {
		*pair[0], *pair[1] = *pair[1], *pair[0]
	}
}

// results returns the variables that pure lets bind, of which something makes use.
func results(p *il.Proc) (variables []il.Value) {
	uses := p.UseCounts()
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			if p.IsPure(l) && uses[l.Dst()] > 0 {
				variables = append(variables, l.Dst())
			}
		}
	}
	return variables
}

// markDead hides a let from true liveness, so that DVE deletes it.
func markDead(m *mutant) {
	liveness := scalar.FindTrueLiveness(m.Proc)
	v, _ := choose(m, slices.DeleteFunc(results(m.Proc), func(v il.Value) bool { return !liveness.Everywhere[v] }))
	liveness.Everywhere[v] = false
	m.ask(check.TrueLiveness(m.Proc, liveness))
	scalar.RemoveDead(m.Proc, liveness)
	m.damaged = m.damaged && m.DefBlocks()[v] == nil
	ssa.Construct(m.Proc) // what is left unbound becomes undef
}

// mergeClasses has GVN replace a variable by one that is in scope, but of another class.
func mergeClasses(m *mutant) {
	numbering, home := scalar.FindNumbering(m.Proc), m.DefBlocks()
	var places [][2]il.Value
	variables := results(m.Proc)
	for i, v := range variables {
		for _, w := range variables[:i] {
			// A merger is the harder to see the more alike the two lets are.
			if m.Def(v).Op == m.Def(w).Op && m.TypeOf(v) == m.TypeOf(w) && home[w].Dominates(home[v]) &&
				numbering.Class[v] != numbering.Class[w] && numbering.Replacement[w] == il.None && numbering.Replacement[v] == il.None {
				places = append(places, [2]il.Value{v, w})
			}
		}
	}
	pair, found := choose(m, places)
	if !found {
		return
	}
	v, w := pair[0], pair[1]
	merged, into := numbering.Class[v], numbering.Class[w]
	for u := range numbering.Class {
		if numbering.Class[u] == merged {
			numbering.Class[u] = into
		}
		if il.Value(u) == v || numbering.Replacement[u] == v {
			numbering.Replacement[u] = w
		}
	}
	m.ask(check.Numbering(m.Proc, numbering))
	scalar.ReplaceRedundant(m.Proc, numbering)
}

// foldWrongly has SCCP take an integer for a constant that is one too large, or for zero if it varies.
func foldWrongly(m *mutant) {
	constants := scalar.FindConstants(m.Proc)
	var places []il.Value
	onlyConstants := m.random.IntN(2) == 0
	for v, home := range m.DefBlocks() {
		_, isNumber := m.IntValue(constants.Known[v])
		if v := il.Value(v); home != nil && constants.Executable[home.ID] && m.TypeOf(v).IsInt() && (isNumber || !onlyConstants) &&
			(home.ID != 0 && m.Def(v) == nil || m.Def(v) != nil && m.IsPure(m.Def(v))) {
			places = append(places, v)
		}
	}
	v, found := choose(m, places)
	if !found {
		return
	}
	n, isNumber := m.IntValue(constants.Known[v])
	if !isNumber {
		n = -1
	}
	constants.Known[v] = m.Int(m.TypeOf(v), n+1)
	m.ask(check.Constants(m.Proc, constants))
	scalar.ReplaceConstants(m.Proc, constants)
}

// An allocation is register allocation, with a mistake after one of its steps.
type allocation struct {
	spilled, renamed, finished func(*mutant)
	assigned                   func(*mutant, []il.Location)
}

func (a allocation) commit(m *mutant) { a.commitFrom(m, m.Clone(), certificate.Allocation(m.Proc)) }

func (a allocation) commitFrom(m *mutant, source *il.Proc, step *certificate.Step) {
	damage := func(mistake func(*mutant)) {
		if mistake != nil {
			mistake(m)
		}
	}
	regalloc.Spill(m.Proc)
	scalar.DVE(m.Proc)
	damage(a.spilled)
	locations := regalloc.Assign(m.Proc)
	if a.assigned != nil {
		a.assigned(m, locations)
	}
	certificate.Assignment(m.Proc, locations).End()
	m.ask(check.Assignment(m.Proc, locations))
	regalloc.Rename(m.Proc, locations)
	damage(a.renamed)
	regalloc.Destruct(m.Proc)
	damage(a.finished)
	step.End()
	m.ask(check.Allocation(source, m.Proc))
}

// shareRegister gives a result the register of a variable that is still needed further down the block.
func shareRegister(m *mutant, locations []il.Location) {
	var places [][2]il.Value
	for _, b := range m.Blocks {
		var live []il.Value
		for _, l := range slices.Backward(b.Lets) {
			live = slices.DeleteFunc(live, func(v il.Value) bool { return slices.Contains(l.Outs, v) })
			for _, w := range live {
				if v := l.Dst(); v != il.None && locations[v].IsReg() && m.Machine.RegistersFor(m.TypeOf(v)).Has(locations[w]) {
					places = append(places, [2]il.Value{v, w})
				}
			}
			live = append(live, slices.DeleteFunc(slices.Clone(l.Args), func(v il.Value) bool { return !m.IsVar(v) })...)
		}
	}
	if pair, found := choose(m, places); found {
		locations[pair[0]] = locations[pair[1]]
	}
}

func letsWhere(p *il.Proc, suits func(lets []*il.Let) bool) (places []position) {
	for _, b := range p.Blocks {
		for i := range b.Lets {
			if suits(b.Lets[i:]) {
				places = append(places, position{b, i})
			}
		}
	}
	return places
}

func deleteOne(m *mutant, suits func(*il.Let) bool) {
	if at, found := choose(m, letsWhere(m.Proc, func(lets []*il.Let) bool { return suits(lets[0]) })); found {
		at.block.Lets = slices.Delete(at.block.Lets, at.index, at.index+1)
	}
}

func deleteLet(m *mutant) { deleteOne(m, func(l *il.Let) bool { return !m.IsAction(l) }) }

func dropCopy(suits func(to, from il.Location) bool) func(*mutant) {
	return func(m *mutant) {
		deleteOne(m, func(l *il.Let) bool { return l.Op == il.Copy && suits(m.Values[l.Dst()].Loc, m.Values[l.Args[0]].Loc) })
	}
}

// reorderMoves exchanges two copies, of which the second overwrites what the first reads.
func reorderMoves(m *mutant) {
	at, found := choose(m, letsWhere(m.Proc, func(lets []*il.Let) bool {
		return len(lets) > 1 && lets[0].Op == il.Copy && lets[1].Op == il.Copy && lets[1].Dst() == lets[0].Args[0]
	}))
	if found {
		slices.Reverse(at.block.Lets[at.index : at.index+2])
	}
}

// forgetClobbers allocates as if one call left alone some of the registers that it clobbers.
func forgetClobbers(m *mutant) {
	source, step := m.Clone(), certificate.Allocation(m.Proc)
	at, found := choose(m, letsWhere(m.Proc, func(lets []*il.Let) bool { return m.Info(lets[0].Op).Is(il.Leaves) }))
	if !found {
		return
	}
	call := at.block.Lets[at.index]
	truth := call.Regs
	fixed := slices.DeleteFunc(slices.Concat(truth.Args, truth.Outs), func(loc il.Location) bool { return !loc.IsReg() })
	call.Regs = &il.Constraint{Args: truth.Args, Outs: truth.Outs, Clobbers: il.Regs(fixed...) | truth.Clobbers&il.RegSet(m.random.Uint64())}
	allocation{finished: func(*mutant) { call.Regs = truth }}.commitFrom(m, source, step)

	// The mistake may have had no effect.
	correct := &mutant{Proc: source.Clone()}
	allocation{}.commit(correct)
	m.damaged = text.Proc(correct.Proc) != text.Proc(m.Proc)
}
