package check

import (
	"slices"

	"minicc/mid/il"
)

// A Snapshot records a procedure before a step of SSA construction. Those steps
// may change only lists of variables, so it is far smaller than a copy.
type Snapshot struct {
	blocks     []blockRecord
	lets       []letRecord
	extras     []extra
	successors []int32
	values     []il.Value // the operands and then the results of each let
	// List i is passed[ends[i]:ends[i+1]]. A block has its parameters, and the arguments of each edge.
	ends   []int32
	passed []il.Value
}

type blockRecord struct {
	parent int32
	// These index the slices of the Snapshot. The last record only marks their ends.
	let, successor, value, extra int32
}

type letRecord struct {
	basis
	hasExtra          bool
	operands, results int32
}

// An extra holds what few lets have.
type extra struct {
	sig   *il.Signature
	regs  *il.Constraint
	cases []il.Case
}

func hasExtra(l *il.Let) bool { return l.Sig != nil || l.Regs != nil || len(l.Cases) > 0 }

// TakeSnapshot records p, which is nested.
func TakeSnapshot(p *il.Proc) *Snapshot {
	size := p.Size()
	blocks, lets := make([]blockRecord, 0, len(p.Blocks)+1), make([]letRecord, 0, size)
	successors, values := make([]int32, 0, 2*len(p.Blocks)), make([]il.Value, 0, 3*size)
	var extras []extra
	for _, b := range p.Blocks {
		blocks = append(blocks, blockRecord{parentID(b), int32(len(lets)), int32(len(successors)), int32(len(values)), int32(len(extras))})
		for i := range len(b.Lets) + 1 {
			l := letAt(b, i)
			lets = append(lets, letRecord{basisOf(l), hasExtra(l), int32(len(l.Args)), int32(len(l.Outs))})
			if values = appendFew(appendFew(values, l.Args), l.Outs); hasExtra(l) {
				extras = append(extras, extra{l.Sig, l.Regs, slices.Clone(l.Cases)})
			}
		}
		for i := range b.Succs {
			successors = append(successors, int32(b.Succs[i].To.ID))
		}
	}
	blocks = append(blocks, blockRecord{let: int32(len(lets)), successor: int32(len(successors))})
	return Snapshot{blocks: blocks, lets: lets, extras: extras, successors: successors, values: values}.WithParameters(p)
}

// WithParameters returns s with the parameters and arguments that p has. It is
// a snapshot of p if [AddedParameters] accepts the two.
func (s Snapshot) WithParameters(p *il.Proc) *Snapshot {
	s.ends, s.passed = make([]int32, 1, 1+len(p.Blocks)+len(s.successors)), make([]il.Value, 0, 2*len(s.successors))
	add := func(list []il.Value) {
		s.passed = appendFew(s.passed, list)
		s.ends = append(s.ends, int32(len(s.passed)))
	}
	for _, b := range p.Blocks {
		add(b.Params)
		for i := range b.Succs {
			add(b.Succs[i].Args)
		}
	}
	return &s
}

// appendFew is append, without the call that a long list would repay.
func appendFew(to, list []il.Value) []il.Value {
	//lint:ignore S1011 a loop is quicker than memmove here
	for _, v := range list {
		to = append(to, v)
	}
	return to
}

func parentID(b *il.Block) int32 {
	if b.Parent == nil {
		return -1
	}
	return int32(b.Parent.ID)
}

// A correspondence says how the lists of variables in a block may differ from what they were.
type correspondence interface {
	parameters(b *il.Block, was []il.Value) bool
	let(l *il.Let, operands, results []il.Value) bool
	arguments(e *il.Edge, was []il.Value) bool
}

// matches reports whether b is as it was, apart from lists that correspond. It takes them in the order in which they run.
func (s *Snapshot) matches(b *il.Block, c correspondence) bool {
	this, next := &s.blocks[b.ID], &s.blocks[b.ID+1]
	lets, successors, values := s.lets[this.let:next.let], s.successors[this.successor:next.successor], s.values[this.value:]
	ends, extras := s.ends[int32(b.ID)+this.successor:], s.extras[this.extra:]
	if this.parent != parentID(b) || len(lets) != len(b.Lets)+1 || len(successors) != len(b.Succs) || !c.parameters(b, s.passed[ends[0]:ends[1]]) {
		return false
	}
	for i := range lets {
		l, was := letAt(b, i), &lets[i]
		end := was.operands + was.results
		if was.basis != basisOf(l) || was.hasExtra != hasExtra(l) || !c.let(l, values[:was.operands], values[was.operands:end]) {
			return false
		}
		if values = values[end:]; was.hasExtra {
			if x := &extras[0]; x.sig != l.Sig || x.regs != l.Regs || !slices.Equal(x.cases, l.Cases) {
				return false
			}
			extras = extras[1:]
		}
	}
	for i, to := range successors {
		if b.Succs[i].To.ID != int(to) || !c.arguments(&b.Succs[i], s.passed[ends[i+1]:ends[i+2]]) {
			return false
		}
	}
	return true
}

// AddedParameters checks SSA construction, by the translation judgment of the
// thesis. The result must be source with more parameters, for each of which
// every application passes the variable itself, so that as IL/I nothing has
// changed; and it must be coherent, so that IL/F reads it the same way.
func AddedParameters(source *Snapshot, result *il.Proc) error {
	if len(source.blocks)-1 != len(result.Blocks) {
		return Site{Proc: result}.Violates("Trs-Fun", "the blocks have changed")
	}
	e := &erasure{parameterOf: make([]int32, len(result.Values))}
	for _, b := range result.Blocks {
		if !source.matches(b, e) {
			return Site{result, b, nil}.Violates("Trs-App", "erasing the added parameters, each passed as itself, does not give the source back")
		}
	}
	return Coherent(result)
}

// An erasure lets parameters and arguments grow at their ends.
type erasure struct {
	parameterOf []int32 // by variable: the last block that has it as a parameter
}

func (e *erasure) parameters(b *il.Block, was []il.Value) bool {
	if b.ID == 0 {
		return slices.Equal(b.Params, was)
	}
	for _, v := range b.Params {
		if e.parameterOf[v] == int32(b.ID) {
			return false
		}
		e.parameterOf[v] = int32(b.ID)
	}
	return hasPrefix(b.Params, was)
}

func (*erasure) let(l *il.Let, operands, results []il.Value) bool {
	return slices.Equal(l.Args, operands) && slices.Equal(l.Outs, results)
}

func (*erasure) arguments(e *il.Edge, was []il.Value) bool {
	return hasPrefix(e.Args, was) && len(e.Args) == len(e.To.Params) && slices.Equal(e.Args[len(was):], e.To.Params[len(was):])
}

func hasPrefix(list, prefix []il.Value) bool {
	return len(list) >= len(prefix) && slices.Equal(list[:len(prefix)], prefix)
}

// Renaming checks that result is source, renamed apart: each binding has a
// variable of its own, and each read is of the binding that was in scope. A read
// that no binding covers must have become undef.
func Renaming(source *Snapshot, result *il.Proc) error {
	if len(source.blocks)-1 != len(result.Blocks) {
		return Site{Proc: result}.Violates("α-equivalence", "the blocks have changed")
	}
	n, err := verifyNesting(result)
	if err != nil {
		return err
	}
	r := &renaming{p: result, name: make([]il.Value, len(result.Values)), bound: make([]bool, len(result.Values)), hidden: make([]hiddenName, 0, len(source.lets))}
	scopeStart := make([]int32, len(result.Blocks))
	enter := func(b *il.Block) error {
		if scopeStart[b.ID] = int32(len(r.hidden)); !source.matches(b, r) {
			return Site{result, b, nil}.Violates("α-equivalence", "a variable is captured or bound twice, or more has changed than names")
		}
		return nil
	}
	return n.walk(enter, func(b *il.Block) {
		for _, h := range slices.Backward(r.hidden[scopeStart[b.ID]:]) {
			r.name[h.variable] = h.name
		}
		r.hidden = r.hidden[:scopeStart[b.ID]]
	})
}

// A renaming is the ρ of the judgment for α-equivalence, at one point of the term.
type renaming struct {
	p      *il.Proc
	name   []il.Value // by old variable
	bound  []bool     // by new variable
	hidden []hiddenName
}

type hiddenName struct{ variable, name il.Value }

func (r *renaming) parameters(b *il.Block, was []il.Value) bool { return r.results(b.Params, was) }

func (r *renaming) arguments(e *il.Edge, was []il.Value) bool { return r.operands(e.Args, was) }

func (r *renaming) let(l *il.Let, operands, results []il.Value) bool {
	return r.operands(l.Args, operands) && r.results(l.Outs, results)
}

func (r *renaming) results(now, was []il.Value) bool {
	return slices.EqualFunc(now, was, func(v, old il.Value) bool {
		isNew := !r.bound[v]
		r.hidden = append(r.hidden, hiddenName{old, r.name[old]})
		r.name[old], r.bound[v] = v, true
		return isNew && r.p.IsVar(v) && r.p.TypeOf(v) == r.p.TypeOf(old)
	})
}

func (r *renaming) operands(now, was []il.Value) bool {
	return slices.EqualFunc(now, was, func(v, old il.Value) bool {
		switch {
		case r.name[old] != il.None:
			return v == r.name[old]
		case r.p.IsVar(old):
			return r.p.Values[v].Kind == il.Undef && r.p.TypeOf(v) == r.p.TypeOf(old)
		}
		return v == old
	})
}
