package check

import (
	"slices"

	"minicc/mid/il"
)

// A Snapshot records a procedure before a step of SSA construction. Those steps
// may change only lists of variables, so it is far smaller than a copy.
type Snapshot struct {
	blocks     []blockRecord
	operations []operation
	successors []int32
	// List i is values[ends[i]:ends[i+1]]. A block has its parameters, the
	// operands and the results of each let, and the arguments of each edge.
	ends   []int32
	values []il.Value
}

type blockRecord struct {
	parent int32
	// These index the slices of the Snapshot. The last record only marks their ends.
	operation, successor, list int32
	cases                      []il.Case
}

// TakeSnapshot records p, which is nested.
func TakeSnapshot(p *il.Proc) *Snapshot {
	size := p.Size()
	s := &Snapshot{
		blocks: make([]blockRecord, 0, len(p.Blocks)+1), operations: make([]operation, 0, size), successors: make([]int32, 0, 2*len(p.Blocks)),
		ends: make([]int32, 1, 2*size+3*len(p.Blocks)), values: make([]il.Value, 0, 3*size),
	}
	add := func(list []il.Value) {
		s.values = append(s.values, list...)
		s.ends = append(s.ends, int32(len(s.values)))
	}
	start := func(parent int32, cases []il.Case) {
		s.blocks = append(s.blocks, blockRecord{parent, int32(len(s.operations)), int32(len(s.successors)), int32(len(s.ends) - 1), cases})
	}
	for _, b := range p.Blocks {
		start(parentID(b), slices.Clone(b.Term.Cases))
		add(b.Params)
		for l := range b.All() {
			s.operations = append(s.operations, operationOf(l))
			add(l.Args)
			add(l.Outs)
		}
		for _, e := range b.Succs {
			s.successors = append(s.successors, int32(e.To.ID))
			add(e.Args)
		}
	}
	start(0, nil)
	return s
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
	operands(now, was []il.Value) bool
	results(now, was []il.Value) bool
	arguments(e *il.Edge, was []il.Value) bool
}

// matches reports whether b is as it was, apart from lists that correspond. It takes them in the order in which they run.
func (s *Snapshot) matches(b *il.Block, c correspondence) bool {
	this, next := &s.blocks[b.ID], &s.blocks[b.ID+1]
	operations, successors, list := s.operations[this.operation:next.operation], s.successors[this.successor:next.successor], this.list
	was := func() []il.Value {
		list++
		return s.values[s.ends[list-1]:s.ends[list]]
	}
	same := this.parent == parentID(b) && len(operations) == len(b.Lets)+1 && len(successors) == len(b.Succs) &&
		slices.Equal(this.cases, b.Term.Cases) && c.parameters(b, was())
	for i := 0; same && i < len(operations); i++ {
		l := letAt(b, i)
		same = operationOf(l) == operations[i] && c.operands(l.Args, was()) && c.results(l.Outs, was())
	}
	for i := 0; same && i < len(successors); i++ {
		same = b.Succs[i].To.ID == int(successors[i]) && c.arguments(&b.Succs[i], was())
	}
	return same
}

// AddedParameters checks SSA construction, by the translation judgment of the
// thesis. The result must be source with more parameters, for each of which
// every application passes the variable itself, so that as IL/I nothing has
// changed; and it must be coherent, so that IL/F reads it the same way.
func AddedParameters(source *Snapshot, result *il.Proc) error {
	if len(source.blocks)-1 != len(result.Blocks) {
		return site{p: result}.violates("Trs-Fun", "the blocks have changed")
	}
	e := &erasure{parameterOf: make([]int32, len(result.Values))}
	for _, b := range result.Blocks {
		if !source.matches(b, e) {
			return site{result, b, nil}.violates("Trs-App", "erasing the added parameters, each passed as itself, does not give the source back")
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

func (*erasure) operands(now, was []il.Value) bool { return slices.Equal(now, was) }

func (*erasure) results(now, was []il.Value) bool { return slices.Equal(now, was) }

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
		return site{p: result}.violates("α-equivalence", "the blocks have changed")
	}
	n, err := verifyNesting(result)
	if err != nil {
		return err
	}
	r := &renaming{p: result, name: make([]il.Value, len(result.Values)), bound: make([]bool, len(result.Values))}
	scopeStart := make([]int32, len(result.Blocks))
	enter := func(b *il.Block) error {
		if scopeStart[b.ID] = int32(len(r.hidden)); !source.matches(b, r) {
			return site{result, b, nil}.violates("α-equivalence", "a variable is captured or bound twice, or more has changed than names")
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
