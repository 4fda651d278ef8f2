package check

import (
	"slices"

	"minicc/mid/il"
)

// Allocation checks spilling, renaming and de-SSA together. The source is IL/F
// over machine operations, and the result is IL/I over locations, with the same
// blocks and the same lets, but for copies. Each let of the result must meet its
// register constraints, and must find, in the location of each operand, the
// value of the source's operand.
//
// The check is symbolic. A location holds a set of names, which a copy hands on
// and a join intersects. Rather than work those sets out forwards, the checker
// follows backwards only the claims that are needed, "here this location holds
// that name", until each meets the let that makes it true. A claim at a join is
// a claim on every edge, with the argument in place of a parameter.
func Allocation(source, result *il.Proc) error {
	if len(source.Blocks) != len(result.Blocks) {
		return Site{Proc: result}.Violates("same program", "the blocks have changed")
	}
	_, bindings, err := wellScoped(source)
	if err != nil {
		return err
	}
	a := newAllocation(source, result, bindings)
	for _, b := range result.Blocks {
		if err := a.sameEdges(b); err != nil {
			return err
		}
	}
	// The first sweep visits every block. Later ones only follow claims round loops.
	for first := true; first || a.waiting > 0; first = false {
		for id := len(result.Blocks) - 1; id >= 0; id-- {
			if !first && len(a.blocks[id].pending) == 0 {
				continue
			}
			if err := a.walk(result.Blocks[id], first); err != nil {
				return err
			}
		}
	}
	return nil
}

// A name is the low bytes of a value of the source that is not a copy.
type name struct {
	value il.Value
	width int32
}

// A claim says that a location holds a name.
type claim struct {
	loc il.Location
	name
}

type allocation struct {
	Site     // in the result
	source   *il.Proc
	bindings []binding
	names    []name  // by source value: what it is a copy of
	position []int32 // by source parameter: its index

	blocks  []claims
	waiting int // blocks with pending claims

	// The claims at the point of the walk.
	needed    [][]name // by location
	occupied  []il.Location
	registers il.RegSet // those with claims
	fresh     []claim   // scratch
}

type claims struct {
	callers []il.Pred // in the source
	pending []claim   // at the end of the block, and not followed yet
	// known holds the claims at its start that the callers have had. Every cycle
	// has an edge that does not lead forwards, and only where one ends is it not nil.
	known map[claim]bool
}

func newAllocation(source, result *il.Proc, bindings []binding) *allocation {
	a := &allocation{
		Site: Site{Proc: result}, source: source, bindings: bindings, blocks: make([]claims, len(source.Blocks)),
		names: make([]name, len(source.Values)), position: make([]int32, len(source.Values)),
	}
	for _, b := range source.Blocks {
		for i, v := range b.Params {
			a.position[v] = int32(i)
		}
		for i := range b.Succs {
			to := &a.blocks[b.Succs[i].To.ID]
			to.callers = append(to.callers, il.Pred{From: b, Index: i})
			if to.known == nil && b.Succs[i].To.ID <= b.ID {
				to.known = make(map[claim]bool)
			}
		}
	}
	last := il.FirstSpillSlot
	for i := range result.Values {
		last = max(last, result.Values[i].Loc)
	}
	a.needed = make([][]name, last+1)
	return a
}

// nameOf looks through the copies of the source. In SSA form a copy and its
// operand are equal wherever the copy is in scope.
func (a *allocation) nameOf(v il.Value) name {
	var buffer [8]il.Value
	copies := buffer[:0]
	for a.names[v] == (name{}) {
		l := a.bindings[v].let(a.source)
		if l == nil || l.Op != il.Copy {
			a.names[v] = name{v, int32(a.source.TypeOf(v).Size())}
			break
		}
		copies, v = append(copies, v), l.Args[0]
	}
	n := a.names[v]
	for _, v := range slices.Backward(copies) {
		n.width = min(n.width, int32(a.source.TypeOf(v).Size()), int32(a.bindings[v].let(a.source).Type.Size()))
		a.names[v] = n
	}
	return n
}

func (a *allocation) sameEdges(b *il.Block) error {
	same := slices.EqualFunc(b.Succs, a.source.Blocks[b.ID].Succs, func(e, was il.Edge) bool {
		return e.To.ID == was.To.ID && len(e.Args) == 0
	})
	if !same || len(b.Params) > 0 {
		return Site{a.Proc, b, b.Term}.Violates("same program", "the successors have changed, or parameters are left")
	}
	return nil
}

// require adds a claim at the point of the walk. Any location holds undef.
func (a *allocation) require(loc il.Location, n name) {
	if a.source.Values[n.value].Kind == il.Undef || slices.Contains(a.needed[loc], n) {
		return
	}
	if len(a.needed[loc]) == 0 {
		a.occupied = append(a.occupied, loc)
	}
	if a.needed[loc] = append(a.needed[loc], n); loc.IsReg() {
		a.registers |= 1 << loc
	}
}

// take removes the claims on a location. The result lasts until the next claim on it.
func (a *allocation) take(loc il.Location) []name {
	names := a.needed[loc]
	if a.needed[loc] = names[:0]; loc.IsReg() {
		a.registers &^= 1 << loc
	}
	return names
}

// walk follows the pending claims of b to its start. The first walk also adds those of b's own operands.
func (a *allocation) walk(b *il.Block, first bool) error {
	a.Block = b
	if state := &a.blocks[b.ID]; len(state.pending) > 0 {
		for _, c := range state.pending {
			a.require(c.loc, c.name)
		}
		state.pending, a.waiting = state.pending[:0], a.waiting-1
	}
	old := a.source.Blocks[b.ID]
	skipCopies := func(i int) int {
		for i >= 0 && letAt(old, i).Op == il.Copy {
			i--
		}
		return i
	}
	k := len(old.Lets)
	for i := len(b.Lets); i >= 0; i-- {
		var err error
		if a.Let = letAt(b, i); a.Let.Op == il.Copy {
			err = a.copy(a.Let)
		} else if k = skipCopies(k); k < 0 {
			err = a.Violates("same program", "%v is new", a.Let.Op)
		} else {
			err = a.operation(a.Let, letAt(old, k), first)
			k--
		}
		if err != nil {
			return err
		}
	}
	if a.Let = nil; skipCopies(k) >= 0 {
		return a.Violates("same program", "a let has been lost")
	}
	return a.handOver(b)
}

func (a *allocation) location(v il.Value) il.Location {
	if !a.Proc.IsVar(v) {
		return il.Nowhere
	}
	return a.Proc.Values[v].Loc
}

// isConstant reports whether the operand v of the result is the name n of the source.
func (a *allocation) isConstant(v il.Value, n name) bool {
	got, want := &a.Proc.Values[v], &a.source.Values[n.value]
	if want.Kind == il.Undef {
		return true
	}
	// Selection may rely on the zeros above a narrow number, so a wider one with the same low bits will not do.
	return got.Kind != il.Variable && got.SameObject(want) && got.Bits == want.Bits && got.Type == want.Type
}

func (a *allocation) copy(l *il.Let) error {
	to, from := a.location(l.Dst()), a.location(l.Args[0])
	if to == il.Nowhere || from == il.Nowhere && a.Proc.IsVar(l.Args[0]) {
		return a.Violates("register class", "a copy has a variable without a location")
	}
	width := l.Type.Size()
	if !to.IsReg() && width > a.Proc.TypeOf(l.Dst()).Size() {
		return a.Violates("register class", "a copy of %d bytes overflows %v", width, to)
	}
	for _, n := range a.take(to) {
		switch {
		case int64(n.width) > width:
			return a.lost(to, n, "a narrower copy")
		case from != il.Nowhere:
			a.require(from, n)
		case !a.isConstant(l.Args[0], n):
			return a.lost(to, n, "another constant")
		}
	}
	return nil
}

func (a *allocation) lost(loc il.Location, n name, instead string) error {
	return a.Violates("operand's location", "%v must hold %v, but holds %v", loc, valueName(a.source, n.value), instead)
}

// operation moves the claims from after l to before it. In the source, l is was.
func (a *allocation) operation(l, was *il.Let, first bool) error {
	if first {
		if operationOf(l) != operationOf(was) || !slices.Equal(l.Cases, was.Cases) || len(l.Args) != len(was.Args) || len(l.Outs) != len(was.Outs) {
			return a.Violates("same program", "%v stands in the place of %v", l.Op, was.Op)
		}
		if err := a.meetsConstraints(l, was); err != nil {
			return err
		}
	}
	for i, v := range l.Outs {
		for _, n := range a.take(a.location(v)) {
			if n.value != was.Outs[i] {
				return a.lost(a.location(v), n, valueName(a.source, was.Outs[i]))
			}
		}
	}
	if l.Regs != nil {
		for loc := range (a.registers & (l.Regs.Clobbers | l.Regs.ClobbersWide)).All() {
			for _, n := range a.needed[loc] {
				if l.Regs.Clobbers.Has(loc) || n.width > 8 {
					return a.lost(loc, n, "what "+a.Proc.Info(l.Op).Name+" leaves there")
				}
			}
		}
	}
	if a.Proc.ReturnsTwice(l) { // a second return restores registers, but no slot
		for _, loc := range a.occupied {
			if !loc.IsReg() && len(a.needed[loc]) > 0 {
				return a.lost(loc, a.needed[loc][0], "whatever is put there before the call returns again")
			}
		}
	}
	if !first {
		return nil
	}
	for i, v := range l.Args {
		if loc := a.location(v); loc != il.Nowhere && was.Args[i] != il.None {
			a.require(loc, a.nameOf(was.Args[i]))
		} else if a.Proc.IsVar(v) || !a.isConstant(v, a.nameOf(was.Args[i])) {
			return a.Violates("operand's location", "operand %d of %v is %v, which is not what it was", i+1, l.Op, v)
		}
	}
	return nil
}

// meetsConstraints checks that the machine can run l on the locations that it has.
func (a *allocation) meetsConstraints(l, was *il.Let) error {
	free := func(v il.Value) il.RegSet {
		t := a.source.TypeOf(v)
		return a.Proc.Machine.RegistersFor(t) &^ l.Regs.Lost(il.I64)
	}
	var written il.RegSet
	for i, v := range l.Outs {
		loc, fixed := a.location(v), l.Regs.Out(i)
		if fixed != il.Nowhere && loc != fixed || fixed == il.Nowhere && !free(was.Outs[i]).Has(loc) || written.Has(loc) {
			return a.Violates("register constraint", "result %d of %v cannot be in %v", i+1, l.Op, loc)
		}
		written |= 1 << loc
	}
	for i, v := range l.Args {
		loc, allowed := a.location(v), false
		fixed := l.Regs.Arg(i)
		switch result, isTied := fixed.Tie(); {
		case isTied:
			allowed = result < len(l.Outs) && loc == a.location(l.Outs[result])
		case fixed != il.Nowhere:
			allowed = loc == fixed
		case loc == il.Nowhere || l.Op < il.FirstMachineOp:
			allowed = true
		case loc.IsReg():
			allowed = free(was.Args[i]).Has(loc) && !(written.Has(loc) && a.Proc.ReadsLate(l, i))
		default:
			allowed = a.Proc.Info(l.Op).InFrame>>i&1 != 0
		}
		if !allowed {
			return a.Violates("register constraint", "operand %d of %v cannot be in %v", i+1, l.Op, loc)
		}
	}
	return nil
}

// handOver makes the claims that are new at the start of b claims at the end of each block that applies b.
func (a *allocation) handOver(b *il.Block) error {
	state := &a.blocks[b.ID]
	fresh := a.fresh[:0]
	if state.known != nil && len(state.known) == 0 {
		state.known = make(map[claim]bool, len(a.occupied))
	}
	for _, loc := range a.occupied {
		for _, n := range a.take(loc) {
			if c := (claim{loc, n}); state.known == nil {
				fresh = append(fresh, c)
			} else if !state.known[c] {
				fresh, state.known[c] = append(fresh, c), true
			}
		}
	}
	if a.occupied, a.fresh = a.occupied[:0], fresh; len(fresh) == 0 {
		return nil
	}
	if b.ID == 0 {
		return a.lost(fresh[0].loc, fresh[0].name, "nothing on some path from the entry")
	}
	for _, caller := range state.callers {
		before := &a.blocks[caller.From.ID]
		if len(before.pending) == 0 {
			a.waiting++
		}
		before.pending = slices.Grow(before.pending, len(fresh))
		for _, c := range fresh {
			if a.bindings[c.value] == (binding{int32(b.ID), asParameter}) {
				argument := a.nameOf(caller.Edge().Args[a.position[c.value]])
				c.name = name{argument.value, min(c.width, argument.width)}
			}
			before.pending = append(before.pending, c)
		}
	}
	return nil
}
