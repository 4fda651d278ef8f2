package regalloc

import (
	"cmp"
	"slices"
	"strconv"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/track"
)

// Rename replaces each variable by one that stands for its location. The
// assignment is locally injective, so the result is coherent, and is IL/I.
//
// A let with fixed registers gets a parallel copy on either side. The first
// puts operands in place, and moves what must survive out of the registers that
// the let clobbers; the second fetches the results, and moves the rest back.
//
//	                          rdi := rsi; rbx := rax;
//	rcx := call f (rsi)  =>   rax := call f (rdi);
//	rcx + rax                 rcx := rax; rax := rbx;
//	                          rcx + rax
func Rename(p *il.Proc, assignment []il.Location) {
	r := &renamer{mover: mover{p: p}, assignment: assignment}
	globals := analysis.Liveness(p)
	track.Assigned(p, assignment)
	r.createVariables()
	renamed := make([][]*il.Let, len(p.Blocks))
	for _, b := range p.Blocks {
		renamed[b.ID] = r.block(b, globals)
	}
	for _, b := range p.Blocks {
		b.Lets = renamed[b.ID]
		r.rename(b.Params)
		for i := range b.Succs {
			r.rename(b.Succs[i].Args)
		}
	}
}

type renamer struct {
	mover
	assignment []il.Location
	variables  []il.Value // by location
	// holder is the variable in each register, in a walk backwards through a block.
	holder [il.FirstSpillSlot]il.Value
}

// createVariables makes a variable for each location in use. Without a machine,
// it takes the name of the first variable there, so that inputs keep theirs.
func (r *renamer) createVariables() {
	p := r.p
	r.variables = make([]il.Value, max(slices.Max(r.assignment)+1, il.FirstSpillSlot))
	floatType := il.F64
	for v, loc := range r.assignment {
		if t := SpillType(p.Values[v].Type); loc.IsReg() && t.Size() > floatType.Size() && p.Values[v].Type != il.F80 {
			floatType = t
		}
	}
	create := func(loc il.Location, t il.Type, name string) {
		r.variables[loc] = p.NewVar(t, name)
		if p.Machine != nil {
			p.Values[r.variables[loc]].Loc = loc
		}
	}
	if p.Machine != nil {
		for loc := range p.Machine.Ints.All() {
			create(loc, il.I64, p.Machine.Registers[loc])
		}
		for loc := range p.Machine.Floats.All() {
			create(loc, floatType, p.Machine.Registers[loc])
		}
		for loc := range p.Machine.Extended.All() {
			create(loc, il.F80, p.Machine.Registers[loc])
		}
	}
	adopt := func(v il.Value) {
		switch loc := r.assignment[v]; {
		case loc == il.Nowhere || r.variables[loc] != il.None:
		case p.Machine == nil:
			create(loc, p.TypeOf(v), p.Values[v].Name)
		default:
			create(loc, SpillType(p.TypeOf(v)), spillSlotName(loc))
		}
	}
	for _, v := range p.Entry().Params {
		adopt(v)
	}
	for v := range r.assignment {
		adopt(il.Value(v))
	}
}

func spillSlotName(loc il.Location) string { return "spill" + strconv.Itoa(int(loc-il.FirstSpillSlot)) }

// name returns the operand that replaces v.
func (r *renamer) name(v il.Value) il.Value {
	if !r.p.IsVar(v) {
		return v
	}
	return r.variables[r.assignment[v]]
}

func (r *renamer) rename(vars []il.Value) {
	for i, v := range vars {
		vars[i] = r.name(v)
	}
}

func (r *renamer) markLive(vars []il.Value) {
	for _, v := range vars {
		if r.p.IsVar(v) && r.assignment[v].IsReg() {
			r.holder[r.assignment[v]] = v
		}
	}
}

// block returns the new lets of b. It works backwards, to know what survives each let.
func (r *renamer) block(b *il.Block, globals [][]il.Value) []*il.Let {
	clear(r.holder[:])
	for i := range b.Succs {
		r.markLive(globals[b.Succs[i].To.ID])
		r.markLive(b.Succs[i].Args)
	}
	lets := make([]*il.Let, 0, len(b.Lets)+4)
	prepend := func(moves []move, l *il.Let) {
		first := len(lets)
		lets = r.sequence(lets, moves, l.Pos, func() il.RegSet { return l.Regs.Clobbers })
		slices.Reverse(lets[first:])
	}
	var operands []il.Value
	for i := len(b.Lets); i >= 0; i-- {
		l := letAt(b, i)
		operands = append(operands[:0], l.Args...)
		var before, after []move
		if l.Regs != nil {
			before, after = r.constrain(l)
		} else {
			r.markDead(l.Outs)
			r.rename(l.Args)
			r.rename(l.Outs)
		}
		prepend(after, l)
		// Without a machine nothing but names changes, so even a copy to itself stays.
		if l != b.Term && (l.Op != il.Copy || l.Args[0] != l.Dst() || r.p.Machine == nil) {
			lets = append(lets, l)
		}
		prepend(before, l)
		r.markLive(operands)
	}
	slices.Reverse(lets)
	return lets
}

// markDead forgets the given results. It reports, bit by bit, which were live.
func (r *renamer) markDead(outs []il.Value) (live uint64) {
	for i, v := range outs {
		if loc := r.assignment[v]; loc.IsReg() && r.holder[loc] == v {
			r.holder[loc] = il.None
			live |= 1 << i
		}
	}
	return live
}

// constrain renames a let that has fixed registers, and returns the parallel
// copies that go around it. The spiller has left enough registers free.
func (r *renamer) constrain(l *il.Let) (before, after []move) {
	liveOuts := r.markDead(l.Outs)
	var inUse il.RegSet
	// needed holds the variables that must stay in registers that l leaves alone.
	needed := r.holder
	for i, v := range l.Args {
		if l.Regs.Arg(i) == il.Nowhere && r.p.IsVar(v) && r.assignment[v].IsReg() {
			needed[r.assignment[v]] = v
		}
	}
	for reg, v := range needed {
		if v != il.None && !l.Regs.Lost(r.p.TypeOf(v)).Has(il.Location(reg)) {
			inUse |= 1 << reg
		}
	}
	for i, v := range l.Outs {
		if l.Regs.Out(i) == il.Nowhere {
			inUse |= 1 << r.assignment[v]
		}
	}
	refuge := func(v il.Value) il.Value {
		t := r.p.TypeOf(v)
		free := r.p.Machine.RegistersFor(t) &^ l.Regs.Lost(t) &^ inUse
		// Leave whole registers to wide values; otherwise spare those that would have to be saved.
		free = cmp.Or(free&l.Regs.ClobbersWide, free&^r.p.Machine.Preserved, free)
		inUse |= 1 << free.First()
		return r.variables[free.First()]
	}

	var during [il.FirstSpillSlot]il.Value // by home register: where an evacuated variable is
	for reg, v := range needed {
		if v != il.None && l.Regs.Lost(r.p.TypeOf(v)).Has(il.Location(reg)) {
			during[reg] = refuge(v)
			before = append(before, move{during[reg], r.name(v)})
			if r.holder[reg] == v {
				after = append(after, move{r.name(v), during[reg]})
			}
		}
	}
	for i, v := range l.Outs {
		l.Outs[i] = r.name(v)
		if reg := l.Regs.Out(i); reg != il.Nowhere {
			l.Outs[i] = r.variables[reg]
		} else if l.Regs.Clobbers.Has(r.assignment[v]) {
			l.Outs[i] = refuge(v)
		}
		if liveOuts>>i&1 != 0 {
			after = append(after, move{r.name(v), l.Outs[i]})
		}
	}
	for i, v := range l.Args {
		l.Args[i] = r.name(v)
		reg := l.Regs.Arg(i)
		if result, isTied := reg.Tie(); isTied {
			reg = r.p.Values[l.Outs[result]].Loc
		}
		if reg != il.Nowhere {
			before = append(before, move{r.variables[reg], l.Args[i]})
			l.Args[i] = r.variables[reg]
		} else if r.p.IsVar(v) && r.assignment[v].IsReg() && during[r.assignment[v]] != il.None {
			l.Args[i] = during[r.assignment[v]]
		}
	}
	return before, after
}
