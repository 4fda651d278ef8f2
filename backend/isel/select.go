// Package isel selects instructions, by a target's rules. A procedure that package
// lower has expanded goes in, and machine IL comes out.
//
// Machine IL has no flags register: a comparison and the branch or conditional
// move that reads it are one let, so copies may go between any two lets.
package isel

import (
	"slices"

	"minicc/backend/lower"
	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/machine"
)

// Target is what selection needs to know of a machine.
type Target interface {
	lower.Convention
	// Select calls s.Run.
	Select(s *Selector)
	// Description says what the machine lets mean.
	Description() *machine.Description
}

// Options are the decisions that have been made for a procedure before its instructions are selected.
type Options struct {
	lower.Addressing
	// HoistConstants lets a constant be made before the loop that uses it.
	HoistConstants bool
	// SiblingCalls lets a call that is the last thing that the procedure does become a jump.
	SiblingCalls bool
	// Fired, if not nil, is told the name of each rule that is applied.
	Fired func(rule string)
	// Clobbers, if not nil, returns the registers that a callee changes, if they are known. Its answers must not depend on timing.
	Clobbers func(callee *il.Proc) (regs il.RegSet, known bool)
}

// Select replaces the generic operations of p by the machine's; only Copy,
// Barrier, Jump, Trap and Unreachable remain. The result is renamed apart and
// meets the needs of package regalloc. A let that a pattern has absorbed is left
// in place unused, so DVE must follow.
//
//	let a = p + 8 in
//	let y = load a in        =>     let z = add.load x, p, _, 1, 8 in
//	let z = x + y in
//
// It returns the blocks that jump through a table, by the table's number, and the frequencies of the blocks.
func Select(target Target, p *il.Proc, f *lower.Facts, options Options) (tables []*il.Block, profile *analysis.Profile) {
	s := &Selector{Builder: il.Builder{Proc: p}, Options: options, FramePointer: f.FramePointer, target: target, f: f}
	s.survey()
	target.Select(s)
	p.Justify(annot.Selection{
		Target: target.Description(), Registers: s.appendRegisters,
		Replaced: &s.aliases, Zeroed: s.IsZeroExtended, Tables: s.tables,
	})
	return s.tables, s.profile
}

// Selector is what a target's patterns work with. They are given the lets of
// each block in order, append machine lets for each, and may look at the generic
// lets that bound its operands.
type Selector struct {
	il.Builder
	Options Options
	// FramePointer is set if the procedure needs one.
	FramePointer bool

	patterns Patterns
	target   Target
	f        *lower.Facts
	tables   []*il.Block
	loops    *analysis.Loops
	profile  *analysis.Profile

	facts     []valueFacts
	writes    int32   // the lets so far that may have changed memory
	done      int32   // the lets so far
	usesFrame bool    // an address in the frame may be in a callee's hands
	last      *il.Let // of the block
	aliases   il.Subst
	nothing   il.Let // what Opened gives for a value that no let bound
	constants map[placedConstant]il.Value
}

// valueFacts describes a value of the generic procedure.
type valueFacts struct {
	def  *il.Let
	home *il.Block
	uses int32
	// user is a block that uses it, perhaps with a constant added, and scattered is set if there are others.
	user      *il.Block
	scattered bool
	// writes and done are those of the Selector, as they were at def.
	writes, done int32
	// carried: it is passed along an edge. computed: it has a use other than as an address.
	carried, computed bool
	// dirty: the bits above it in its register may not be zero.
	dirty bool
}

type placedConstant struct {
	block    int32
	constant il.Value
	op       il.Op
}

func (s *Selector) survey() {
	s.loops = analysis.FindLoops(s.Proc)
	s.profile = analysis.Frequencies(s.Proc, s.loops)
	s.facts, s.constants = make([]valueFacts, len(s.Values)), map[placedConstant]il.Value{}
	for _, b := range slices.Backward(s.Blocks) {
		direct, address := valueFacts{user: b, computed: true}, valueFacts{user: b}
		for _, e := range b.Succs {
			for _, v := range e.Args {
				s.use(v, &direct)
				s.facts[v].carried = true
			}
		}
		for _, v := range b.Term.Args {
			s.use(v, &direct)
		}
		for _, l := range slices.Backward(b.Lets) {
			s.putConstantLast(l)
			for i, v := range l.Args {
				switch {
				case i == 0 && (l.Op == il.Load || l.Op == il.Store || l.Op == il.Prefetch):
					s.use(v, &address)
				case i == 0 && l.Op == il.Add && s.IsConst(l.Args[1]) && s.facts[l.Dst()].user != nil:
					s.use(v, &s.facts[l.Dst()])
				default:
					s.use(v, &direct)
				}
			}
			for _, v := range l.Outs {
				s.facts[v].def, s.facts[v].home, s.facts[v].dirty = l, b, !clearsUpperBits(l)
				if l.Mem.Volatile && s.UsesFloatEnvironment(l) { // no pattern may do it later, or again
					s.facts[v].def = nil
				}
			}
		}
		for _, v := range b.Params {
			s.facts[v].home, s.facts[v].dirty = b, b.ID == 0
		}
	}
	s.spreadDirt()
}

// putConstantLast lets the rules count on that, in a scalar comparison and in an operation that commutes.
func (s *Selector) putConstantLast(l *il.Let) {
	mayTurn := l.Op.Is(il.Commutative) || l.Op == il.Cmp && !l.Type.IsVector()
	if mayTurn && s.IsConst(l.Args[0]) && s.Values[l.Args[1]].Kind != il.Number {
		l.Args[0], l.Args[1], l.Cond = l.Args[1], l.Args[0], l.Cond.Swapped()
	}
}

// use counts a use of v that is like those that how describes.
func (s *Selector) use(v il.Value, how *valueFacts) {
	f := &s.facts[v]
	if f.uses++; f.user != nil && f.user != how.user {
		f.scattered, f.computed = true, f.computed || s.loops.Of(f.user) != s.loops.Of(how.user)
	}
	f.user, f.scattered, f.computed = how.user, f.scattered || how.scattered, f.computed || how.computed
	s.usesFrame = s.usesFrame || s.Values[v].Kind == il.SlotAddr
}

// clearsUpperBits reports whether every target's code for l leaves zeros in
// the register above the result.
func clearsUpperBits(l *il.Let) bool {
	switch {
	case l.Op == il.Load || l.Op == il.Cmp:
		return true
	case l.Type != il.I32:
		return false
	}
	shape := l.Op.Info().Shape
	isArithmetic := l.Op.Is(il.Computes) && !l.Op.Is(il.Identity) && (shape == il.Uniform || shape == il.Shift)
	return isArithmetic || l.Op == il.Select || l.Op == il.SExt || l.Op == il.ZExt
}

// spreadDirt marks the parameters that may be given a dirty value.
func (s *Selector) spreadDirt() {
	const rounds = 4
	for round, changed := 0, true; changed; round++ {
		changed = false
		for _, b := range s.Blocks {
			for _, e := range b.Succs {
				for i, v := range e.Args {
					param := &s.facts[e.To.Params[i]]
					if !param.dirty && (s.facts[v].dirty || s.Values[v].Kind == il.Undef || round == rounds) {
						param.dirty, changed = true, true
					}
				}
			}
		}
	}
}

func (s *Selector) factsOf(v il.Value) *valueFacts {
	if int(v) >= len(s.facts) {
		return &valueFacts{computed: true, dirty: true}
	}
	return &s.facts[v]
}

// Def returns the generic let that bound v, or nil.
func (s *Selector) Def(v il.Value) *il.Let { return s.factsOf(v).def }

// DefBy returns the generic let that bound v if its operation is op, and otherwise nil.
func (s *Selector) DefBy(v il.Value, op il.Op) *il.Let {
	if l := s.Def(v); l != nil && l.Op == op {
		return l
	}
	return nil
}

// Single is DefBy for a value of this block with one use. Absorbing its let always pays.
func (s *Selector) Single(v il.Value, op il.Op) *il.Let {
	if !s.DiesHere(v) {
		return nil
	}
	return s.DefBy(v, op)
}

// Nearby is DefBy for a value of the same loop. Absorbing its let pays if that is free.
func (s *Selector) Nearby(v il.Value, op il.Op) *il.Let {
	if l := s.DefBy(v, op); l != nil && s.IsNearby(v) {
		return l
	}
	return nil
}

// IsNearby reports whether the variable v is bound in the current loop.
func (s *Selector) IsNearby(v il.Value) bool {
	return s.loops.Of(s.facts[v].home) == s.loops.Of(s.Block)
}

// IsRecent reports whether one of the last few lets bound v. That bounds the work of a rule that follows a chain.
func (s *Selector) IsRecent(v il.Value) bool {
	const few = 64
	return s.done-s.facts[v].done <= few
}

// IsFusible reports whether the comparison that bound c is better done again here than kept as a value.
func (s *Selector) IsFusible(c il.Value) bool {
	f := &s.facts[c]
	return (f.uses <= 1 || f.home == s.Block || f.home == s.Block.Parent) && s.IsNearby(c)
}

// FoldableLoad returns the Load that bound v, if v has one use and the load may happen now instead.
func (s *Selector) FoldableLoad(v il.Value) *il.Let {
	if l := s.Single(v, il.Load); l != nil && s.facts[v].writes == s.writes {
		return l
	}
	return nil
}

// DiesHere reports whether v is a variable of this block with one use, so that its user may overwrite it.
func (s *Selector) DiesHere(v il.Value) bool {
	f := s.factsOf(v)
	return f.uses == 1 && f.home == s.Block
}

// IsCarried reports whether v is passed to a block. To work from its operands
// instead would keep the last iteration's value alive beside it.
func (s *Selector) IsCarried(v il.Value) bool { return s.factsOf(v).carried }

// OnlyAddresses reports whether the sum v is better left to the accesses that use it:
// it has no other use, and they would not keep two variables alive for long in place of one.
func (s *Selector) OnlyAddresses(v il.Value) bool {
	f := s.factsOf(v)
	if f.computed || f.def == nil {
		return false
	}
	livesOn := func(operand il.Value) bool { return s.facts[operand].home != f.home }
	return !f.scattered || slices.ContainsFunc(f.def.Args, livesOn)
}

// IsZeroExtended reports whether the register of the variable v holds zeros above it.
// For that, a target loads narrow values and constants with zeros, clears the upper
// half in all 32-bit arithmetic, and copies whole registers.
func (s *Selector) IsZeroExtended(v il.Value) bool { return s.IsVar(v) && !s.factsOf(v).dirty }

// Alias says that dst needs no instruction, because the register of v holds it.
func (s *Selector) Alias(dst, v il.Value) { s.aliases.Set(dst, s.Reg(v)) }

// Reg returns a variable that holds v. A constant is made once in a block, or
// before a loop; the spiller makes it again rather than store it.
func (s *Selector) Reg(v il.Value) il.Value {
	if !s.IsConst(v) {
		return v
	}
	return s.Invariant(il.Copy, v)
}

// Invariant returns a variable that holds the result of op, which has no effects,
// on a constant of the same type. It is made where Reg would make the constant.
func (s *Selector) Invariant(op il.Op, v il.Value) il.Value {
	at := s.Block
	if s.HoistsConstants() {
		at = s.loops.Of(at).Header.Parent
	}
	key := placedConstant{int32(at.ID), v, op}
	held, ok := s.constants[key]
	if !ok {
		held = s.NewVar(s.TypeOf(v), "")
		l := s.NewLet(op, s.TypeOf(v), held, v)
		if l.Pos = s.Line; at != s.Block {
			l.Pos = at.Term.Pos
		}
		at.Lets, s.constants[key] = append(at.Lets, l), held
	}
	return held
}

// HoistsConstants reports whether Reg would make a constant outside the current loop.
func (s *Selector) HoistsConstants() bool {
	const often = 0.2
	loop := s.loops.Of(s.Block)
	return loop != nil && !s.f.Reentered && s.Options.HoistConstants && s.profile.Block(s.Block) >= often*s.profile.Block(loop.Header)
}

// Terminate replaces the terminator of the block, and keeps its successors.
func (s *Selector) Terminate(op il.Op, args ...il.Value) *il.Let {
	cases := s.Block.Term.Cases
	l := s.End(op, args, s.Block.Succs...)
	l.Cases = cases
	return l
}

// NewTable returns the number by which the assembler knows the jump table of the block's Switch.
func (s *Selector) NewTable() il.Value {
	s.tables = append(s.tables, s.Block)
	return s.Int(il.I64, int64(len(s.tables)-1))
}
