package opt

import (
	"cmp"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// Reassociate regroups the operands of a chain of one associative operation on
// integers. Constants fold into one, and so do invariants, which can then leave
// their loop. The operand that is ready last comes last, so that less waits for it.
//
//	fun f (sum, p) =                         fun f (sum, p) =
//	  let a = sum + k in                       let c = k + n in
//	  let b = a + load (p) in        =>        let d = load (p) + c in
//	  f (b + n, p + 8)                         f (d + sum, p + 8)
//
// It leaves addresses alone, and drops the promise not to wrap, so it is for after the loop passes.
func Reassociate(p *il.Proc) bool {
	r := &reassociator{p: p, uses: p.UseCounts(), home: p.DefBlocks(), loops: analysis.FindLoops(p), info: make([]chainInfo, len(p.Values))}
	r.markAddresses()
	changed := false
	for _, b := range p.Blocks {
		r.block, r.after = b, nil
		r.findLinks()
		for i, l := range b.Lets {
			r.time(l, i)
			if isLink(l) && !r.info[l.Dst()].inner && !r.info[l.Dst()].inAddress {
				r.regroup(l)
			}
		}
		if r.after != nil {
			r.rebuildBlock()
			changed = true
		}
	}
	return changed
}

type reassociator struct {
	p     *il.Proc
	uses  []int32
	home  []*il.Block
	loops *analysis.Loops
	info  []chainInfo // by variable

	block *il.Block
	after map[int32][]*il.Let // new lets, by the number of old ones before them
}

type chainInfo struct {
	inner     bool  // its only use is the next link of its chain
	inAddress bool  // it is part of an address
	ready     int32 // cycles from the start of its block
	position  int32 // the number of lets of its block up to its own
}

// summand is an operand of a chain. Only those of a sum are negated.
type summand struct {
	v       il.Value
	negated bool
}

func isLink(l *il.Let) bool {
	return l.Type.IsInt() && (l.Op == il.Add || l.Op == il.Sub || l.Op == il.Xor || l.Op == il.Or || l.Op == il.And || l.Op == il.Mul)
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

func latency(op il.Op) int32 {
	switch {
	case op == il.Trunc || op == il.ZExt || op == il.Copy || op == il.Opaque:
		return 0
	case op == il.Mul || op == il.MulHiS || op == il.MulHiU:
		return 3
	case op == il.Load:
		return 5
	case op == il.Call || isDivision(op):
		return 20
	}
	return 1
}

func (r *reassociator) time(l *il.Let, index int) {
	var start int32
	for _, v := range l.Args {
		start = max(start, r.readyAt(v))
	}
	for _, v := range l.Outs {
		r.info[v].ready, r.info[v].position = start+latency(l.Op), int32(index+1)
	}
}

// readyAt counts an accumulator as late. The rest of a trip can run ahead, but it has to wait for the trip before.
func (r *reassociator) readyAt(v il.Value) int32 {
	const previousTrip = 12
	switch {
	case int(v) >= len(r.home) || r.home[v] == nil:
		return 0
	case r.p.Def(v) == nil && r.loops.HeadedBy(r.home[v]) != nil && !r.isInvariant(v) && r.uses[v] == 1:
		return previousTrip
	case r.home[v] == r.block:
		return r.info[v].ready
	}
	return 0
}

func (r *reassociator) isInvariant(v il.Value) bool {
	loop := r.loops.Of(r.block)
	return r.p.IsConst(v) || loop != nil && int(v) < len(r.home) && !loop.Contains(r.home[v])
}

// maxChain bounds the operands that are regrouped together.
const maxChain = 32

// flatten appends the operands of the chain that ends in l.
func (r *reassociator) flatten(operands []summand, l *il.Let, negated bool, depth int) []summand {
	for i, v := range l.Args {
		s := summand{v, negated != (i == 1 && l.Op == il.Sub)}
		if int(v) < len(r.info) && r.info[v].inner && depth < maxChain && len(operands) < maxChain {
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
	numbers := 0
	for _, s := range r.flatten(nil, root, false, 0) {
		if s.negated && root.Type == il.I64 {
			return // r + (p - q) points into r, and (r - q) + p would seem to point into p
		}
		if r.isInvariant(s.v) {
			fixed, numbers = append(fixed, s), numbers+int(truth(r.p.Values[s.v].Kind == il.Number))
		} else {
			varying = append(varying, s)
		}
	}
	if len(varying) == 0 {
		return
	}
	slices.SortStableFunc(fixed, func(x, y summand) int { return cmp.Compare(r.p.Values[y.v].Kind, r.p.Values[x.v].Kind) })
	slices.SortStableFunc(varying, func(x, y summand) int { return cmp.Compare(r.positionOf(x.v), r.positionOf(y.v)) })
	latest := slices.MaxFunc(varying, func(x, y summand) int { return cmp.Compare(r.readyAt(x.v), r.readyAt(y.v)) })
	at := slices.Index(varying, latest)
	early := slices.Delete(varying, at, at+1)
	finish := max(r.finishTime(root.Op, early)+int32(truth(len(fixed) > 0)), r.readyAt(latest.v)) + latency(root.Op)
	folds := numbers > 1 || len(fixed) > 1 && r.loops.Of(r.block) != nil
	if !folds && finish >= r.info[root.Dst()].ready {
		return
	}
	if len(fixed) > 0 {
		early = append(early, r.combine(root, fixed))
	}
	// The first operand of a chain is never negated, so neither is the whole.
	op, x, y, _ := combination(chainOp(root), r.combine(root, early), latest)
	root.Become(op, x, y)
	r.info[root.Dst()].ready = finish
}

func (r *reassociator) finishTime(op il.Op, operands []summand) (finish int32) {
	for i, s := range operands {
		finish = max(finish, r.readyAt(s.v)) + latency(op)*int32(min(i, 1))
	}
	return finish
}

func (r *reassociator) positionOf(v il.Value) int32 {
	if int(v) < len(r.home) && r.home[v] != r.block {
		return 0
	}
	return r.info[v].position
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

// combine makes a chain of the operands. Each link stands right after its last operand, so that few are live at once.
func (r *reassociator) combine(root *il.Let, operands []summand) summand {
	sum := operands[0]
	for _, s := range operands[1:] {
		op, x, y, negated := combination(chainOp(root), sum, s)
		l := r.p.NewLet(op, root.Type, r.p.NewVar(root.Type, ""), x, y)
		position := max(r.positionOf(x), r.positionOf(y))
		r.info = append(r.info, chainInfo{position: position})
		if l.Pos = root.Pos; r.after == nil {
			r.after = make(map[int32][]*il.Let)
		}
		r.after[position], sum = append(r.after[position], l), summand{l.Dst(), negated}
	}
	return sum
}

func (r *reassociator) rebuildBlock() {
	lets := r.after[0]
	for i, l := range r.block.Lets {
		lets = append(append(lets, l), r.after[int32(i+1)]...)
	}
	r.block.Lets = lets
}
