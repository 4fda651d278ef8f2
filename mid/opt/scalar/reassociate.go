package scalar

import (
	"cmp"
	"slices"

	"minicc/mid/annot"
	"minicc/mid/il"
)

// Reassociate regroups the operands of a chain of one associative operation on
// integers. Constants fold into one, and so do invariants, which can then leave
// their loop. Operands that are ready early are combined first, so that little
// is left to do when the last one arrives.
//
//	fun f (sum, p) =                         fun f (sum, p) =
//	  let a = sum + k in                       let c = k + n in
//	  let b = a + load (p) in        =>        let d = c + load (p) in
//	  f (b + n, p + 8)                         f (d + sum, p + 8)
//
// It leaves addresses alone, and drops the promise not to wrap, so it is for after the loop passes.
func Reassociate(p *il.Proc) bool {
	r := &reassociator{timing: newTiming(p), uses: p.UseCounts(), info: make([]chainInfo, len(p.Values))}
	r.markAddresses()
	changed := false
	for _, b := range p.Blocks {
		r.block, r.after = b, nil
		r.findLinks()
		r.enter(b)
		for i, l := range b.Lets {
			r.run(b, l)
			for _, v := range l.Outs {
				r.info[v].position = int32(i + 1)
			}
			if isLink(l) && !r.info[l.Dst()].inner && !r.info[l.Dst()].inAddress {
				r.regroup(l)
			}
		}
		if r.after != nil {
			r.rebuildBlock()
			changed = true
		}
	}
	if changed {
		p.Justify(annot.Rewrites{InPlace: annot.ByRegrouping})
	}
	return changed
}

type reassociator struct {
	*timing
	uses []int32
	info []chainInfo // by variable

	block *il.Block
	after map[int32][]*il.Let // new lets, by the number of old ones before them
}

type chainInfo struct {
	inner     bool  // its only use is the next link of its chain
	inAddress bool  // it is part of an address
	position  int32 // the number of lets of its block up to its own
}

// summand is an operand of a chain. Only those of a sum are negated.
type summand struct {
	v               il.Value
	negated         bool
	ready, position int32
}

func isLink(l *il.Let) bool {
	return l.Type.IsInt() && chainOp(l).Info().Is(il.Associative)
}

func chainOp(l *il.Let) il.Op {
	if l.Op == il.Sub {
		return il.Add
	}
	return l.Op
}

func (r *reassociator) markAddresses() {
	for _, b := range slices.Backward(r.p.Blocks) {
		for _, l := range slices.Backward(b.Lets) {
			if l.Op == il.Load || l.Op == il.Store {
				r.info[l.Args[0]].inAddress = true
			} else if l.Op == il.Add && r.info[l.Dst()].inAddress {
				r.info[l.Args[0]].inAddress, r.info[l.Args[1]].inAddress = true, true
			}
		}
	}
}

func (r *reassociator) findLinks() {
	for _, l := range r.block.Lets {
		for _, v := range l.Args {
			if def := r.p.Def(v); isLink(l) && def != nil && r.uses[v] == 1 && r.home[v] == r.block && chainOp(def) == chainOp(l) {
				r.info[v].inner = true
			}
		}
	}
}

// maxChain bounds the operands that are regrouped together.
const maxChain = 32

// flatten appends the operands of the chain that ends in l.
func (r *reassociator) flatten(operands []summand, l *il.Let, negated bool, depth int) []summand {
	for i, v := range l.Args {
		s := summand{v: v, negated: negated != (i == 1 && l.Op == il.Sub), ready: r.at(r.block, v)}
		if r.home[v] == r.block {
			s.position = r.info[v].position
		}
		if r.info[v].inner && depth < maxChain && len(operands) < maxChain {
			operands = r.flatten(operands, r.p.Def(v), s.negated, depth+1)
		} else {
			operands = append(operands, s)
		}
	}
	return operands
}

func (r *reassociator) regroup(root *il.Let) {
	if !r.info[root.Args[0]].inner && !r.info[root.Args[1]].inner {
		return
	}
	var fixed, varying []summand
	numbers, inLoop := 0, r.loops.Of(r.block) != nil
	for _, s := range r.flatten(nil, root, false, 0) {
		switch {
		case s.negated && root.Type == il.I64:
			return // r + (p - q) points into r, and (r - q) + p would seem to point into p
		case r.isInvariant(r.block, s.v):
			fixed, numbers = append(fixed, s), numbers+int(il.Truth(r.p.Values[s.v].Kind == il.Number))
		default:
			varying = append(varying, s)
		}
	}
	if len(varying) == 0 {
		return
	}
	// Only a recurrence has to wait. Any other chain overlaps with its neighbours, and needs fewer registers as it is.
	isRecurrence := inLoop && r.ready[root.Dst()] > previousTrip
	folds := numbers > 1 || len(fixed) > 1 && inLoop
	plan := func(x, y summand) summand { return summand{ready: max(x.ready, y.ready) + r.p.Latency(root)} }
	x, y := pairUp(append(slices.Clone(varying), fixed[:min(1, len(fixed))]...), isRecurrence, plan)
	finish := plan(x, y).ready
	if !folds && (!isRecurrence || finish >= r.ready[root.Dst()]) {
		return
	}
	link := func(x, y summand) summand { return r.link(root, x, y) }
	if len(fixed) > 0 {
		slices.SortStableFunc(fixed, func(x, y summand) int { return cmp.Compare(r.p.Values[y.v].Kind, r.p.Values[x.v].Kind) })
		for _, s := range fixed[1:] {
			fixed[0] = link(fixed[0], s)
		}
		varying = append(varying, summand{v: fixed[0].v, negated: fixed[0].negated})
	}
	// The first operand of a chain is never negated, so neither is the whole.
	x, y = pairUp(varying, isRecurrence, link)
	op, first, second, _ := combination(chainOp(root), x, y)
	root.Become(op, first, second)
	r.ready[root.Dst()] = finish
}

// pairUp combines operands until two are left: always the two that are ready first, or else from left to right.
func pairUp(operands []summand, byTime bool, combine func(x, y summand) summand) (x, y summand) {
	for ; ; operands = operands[1:] {
		if byTime {
			slices.SortStableFunc(operands, func(x, y summand) int { return cmp.Compare(x.ready, y.ready) })
		}
		if len(operands) == 2 {
			return operands[0], operands[1]
		}
		operands[1] = combine(operands[0], operands[1])
	}
}

// combination returns the operation and the operands that give x op y, or its negation.
func combination(op il.Op, x, y summand) (_ il.Op, first, second il.Value, negated bool) {
	switch {
	case x.negated == y.negated:
		return op, x.v, y.v, x.negated
	case y.negated:
		return il.Sub, x.v, y.v, false
	}
	return il.Sub, y.v, x.v, false
}

// link adds a let that combines x and y. It stands right after the later of them, so that few values are live at once.
func (r *reassociator) link(root *il.Let, x, y summand) summand {
	op, first, second, negated := combination(chainOp(root), x, y)
	l := r.p.NewLet(op, root.Type, r.p.NewVar(root.Type, ""), first, second)
	sum := summand{l.Dst(), negated, max(x.ready, y.ready) + r.p.Latency(l), max(x.position, y.position)}
	r.home, r.ready = append(r.home, r.block), append(r.ready, sum.ready)
	if l.Pos = root.Pos; r.after == nil {
		r.after = make(map[int32][]*il.Let)
	}
	r.after[sum.position] = append(r.after[sum.position], l)
	return sum
}

func (r *reassociator) rebuildBlock() {
	lets := r.after[0]
	for i, l := range r.block.Lets {
		lets = append(append(lets, l), r.after[int32(i+1)]...)
	}
	r.block.Lets = lets
}
