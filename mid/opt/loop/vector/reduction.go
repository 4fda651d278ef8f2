package vector

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// A reduction is a parameter of the header that collects values by one
// associative operation, and that nothing else in the loop reads. Each lane
// collects its own share, and the shares are combined after the loop.
//
// A floating-point sum is ordered: it stays a scalar, and takes the lanes of
// what is added to it one after the other.
type reduction struct {
	op          il.Op
	index       int // among the header's parameters
	param, next il.Value
	ordered     bool
}

// term returns what an ordered reduction takes in on one trip.
func (b *body) term(r *reduction) il.Value {
	args := b.Proc.Def(r.next).Args
	return args[1-slices.Index(args, r.param)]
}

func (b *body) findReduction(index int) *reduction {
	r := &reduction{index: index, param: b.Header.Params[index], next: b.Back().Args[index]}
	t := b.Proc.TypeOf(r.param)
	if r.ordered = t.IsFloat(); t.IsVector() || b.isNest() {
		return nil
	}
	chain := map[il.Value]bool{r.param: true}
	inChain := func(v il.Value) bool { return chain[v] }
	for _, block := range b.Blocks {
		for i, param := range block.Params {
			passes := func(pred il.Pred) bool { return chain[pred.Edge().Args[i]] }
			if block != b.Header && slices.ContainsFunc(block.Preds, passes) {
				if chain[param] = true; slices.ContainsFunc(block.Preds, func(pred il.Pred) bool { return !passes(pred) }) {
					return nil
				}
			}
		}
		for let := range block.All() {
			if slices.ContainsFunc(let.Args, inChain) {
				if chain[let.Dst()] = true; !r.admits(let, chain) {
					return nil
				}
			}
		}
	}
	for i, next := range b.Back().Args {
		if chain[next] != (i == index) {
			return nil
		}
	}
	if r.op == il.Invalid || r.ordered && (len(chain) != 2 || b.Proc.DefBy(r.next, il.Select) != nil) {
		return nil
	}
	// The extreme of some magnitudes is the same in any order: a NaN is passed over, and no zero is negative.
	if let := b.Proc.Def(r.next); (r.op == il.Max || r.op == il.Min) && b.Proc.DefBy(let.Args[0], il.Abs) != nil {
		r.ordered = false
	}
	return r
}

// admits reports whether let, which reads the chain of partial results, continues it.
func (r *reduction) admits(let *il.Let, chain map[il.Value]bool) bool {
	op := let.Op
	switch {
	case op == il.Copy:
		return true
	case op == il.Select:
		return !chain[let.Args[0]] && chain[let.Args[1]] && chain[let.Args[2]]
	case op == il.Sub && !chain[let.Args[1]]:
		op = il.Add
	case !op.Info().Is(il.Associative) && op != il.Min && op != il.Max || chain[let.Args[0]] == chain[let.Args[1]]:
		return false
	}
	if r.op == il.Invalid {
		r.op = op
	}
	return r.op == op
}

// collectInOrder adds the lets that take one chunk into an ordered reduction, and returns the result.
func (e *emitter) collectInOrder(r *reduction, total il.Value) il.Value {
	let := e.Proc.Def(r.next)
	x := e.pack(e.term(r), let.Type)
	for trip := range e.lanes {
		term := e.lane(x, e.trip(trip))
		total = form.Repeat(e.at, let, func(v il.Value) il.Value {
			if v == r.param {
				return total
			}
			return term
		})
		e.cost++
	}
	return total
}

// neutral returns what the lanes of r start from. The value that r enters the
// loop with serves an operation for which it may count more than once.
func (e *emitter) neutral(r *reduction) il.Value {
	switch t := e.Proc.TypeOf(r.param); r.op {
	case il.Add, il.Xor:
		return e.Proc.Int(t, 0)
	case il.Mul:
		return e.Proc.Int(t, 1)
	}
	return e.Entry().Args[r.index]
}

// combine folds the lanes of r, and the value that it entered the loop with, into one scalar.
func (e *emitter) combine(r *reduction, lanes pack) il.Value {
	return e.at.Binary(r.op, e.fold(r.op, e.merge(r.op, lanes)), e.Entry().Args[r.index])
}

// merge combines the parts of x by op, into one vector.
func (e *emitter) merge(op il.Op, x pack) il.Value {
	all := x[0]
	for _, part := range x[1:] {
		all = e.op(op, e.Proc.TypeOf(all), all, part)
	}
	return all
}

// fold combines the lanes of one vector by op.
func (e *emitter) fold(op il.Op, x il.Value) il.Value {
	t := e.Proc.TypeOf(x)
	for half := int64(t.Lanes()) / 2; half > 0; half /= 2 {
		x = e.op(op, t, x, e.op(il.SlideOut, t, x, e.index(half)))
	}
	return e.lane(pack{x}, 0)
}
