package amd64

import (
	"math/bits"
	"slices"

	"minicc/backend/isel"
	"minicc/mid/il"
)

//go:generate go run minicc/mid/rule/generate rules.go ../isel/shared.rules *.rules
//go:generate go run minicc/mid/machine/generate

// selector applies the rules. Its methods give them their words.
type selector struct {
	*isel.Selector
	has extensionSet
	// pairs holds the instructions with two results: divisions, and products of
	// double width. A product that is yet to be selected is there as nil.
	pairs map[pair]*il.Let
}

type pair struct {
	block     *il.Block
	operation operation
	x, y      il.Value
}

var wideProducts = [...]operation{il.MulHiS: opMulWideS, il.MulHiU: opMulWideU}

func (t *target) Select(shared *isel.Selector) {
	machine := &t.plain
	if shared.FramePointer {
		machine = &t.withPointer
	}
	s := &selector{Selector: shared, has: t.has, pairs: map[pair]*il.Let{}}
	for _, b := range s.Blocks {
		for _, l := range b.Lets {
			if l.Op == il.MulHiS || l.Op == il.MulHiU {
				s.pairs[pair{b, wideProducts[l.Op], l.Args[0], l.Args[1]}] = nil
			}
		}
	}
	s.Run(machine, isel.Patterns{
		Tables: []func(*il.Let) (il.Value, bool){s.integer, s.memory, s.conditional, s.sse, s.extended, s.conversion},
		Call:   s.call, JumpTable: s.jumpTable, Syscall: s.syscall, ThreadAddress: s.threadAddress, Vector: s.vector, Address: s.addressOf,
	})
}

func (s *selector) opened(v il.Value) *il.Let { return s.Opened(v) }
func (s *selector) isInteger(v il.Value) bool { _, ok := s.IntValue(v); return ok }
func (s *selector) fired(rule string)         { s.Fired(rule) }

func log2(n int64) int64 { return int64(bits.TrailingZeros64(uint64(n))) }

// emit adds a machine let that binds the result of l.
func (s *selector) emit(op il.Op, l *il.Let, args ...il.Value) *il.Let {
	return s.Let(op, l.Type, l.Dst(), args...)
}

// make adds a machine let that binds a new variable.
func (s *selector) make(o operation, t il.Type, args ...il.Value) il.Value {
	return s.Op(o.op(), t, args...)
}

func (s *selector) byte(n int64) il.Value { return s.Int(il.I32, n) }

// immediate returns v if it is an integer that an instruction can hold, and otherwise a variable.
func (s *selector) immediate(v il.Value) il.Value {
	if n, ok := s.IntValue(v); ok && fits32(n) {
		return v
	}
	return s.Reg(v)
}

// withAddress returns v followed by the operands for an access at address.
func (s *selector) withAddress(v, address il.Value) []il.Value {
	return slices.Concat([]il.Value{v}, s.addressOf(address))
}

func (s *selector) fromMemory(o operation, t il.Type, x, address il.Value) il.Value {
	return s.Op(o.with(fromMemory), t, s.withAddress(s.Reg(x), address)...)
}

func (s *selector) shiftByCL(o operation, x, count il.Value) il.Value {
	v := s.make(o, s.TypeOf(x), s.Reg(x), count)
	s.Proc.Def(v).Regs = isel.Fixed([]il.Location{il.Nowhere, rcx}, nil)
	return v
}

func (s *selector) compareExchange(address, old, x il.Value) il.Value {
	v := s.make(opCompareExchange, s.TypeOf(x), append([]il.Value{old}, s.withAddress(s.Reg(x), address)...)...)
	s.Proc.Def(v).Regs = isel.Fixed([]il.Location{rax}, []il.Location{rax})
	return v
}

// needsHalf reports whether the block takes the upper half of x*y, by the operation op.
func (s *selector) needsHalf(op il.Op, x, y il.Value) bool {
	_, ok := s.pairs[pair{s.Block, wideProducts[op], x, y}]
	return ok
}

// pair returns an instruction that leaves two results, in rax and rdx. A block does it once.
func (s *selector) pair(o operation, t il.Type, x, y il.Value) *il.Let {
	key := pair{s.Block, o, x, y}
	if s.pairs[key] == nil {
		// The factor in rax is lost, so let it be one that costs nothing to put there.
		if isProduct := o == opMulWideS || o == opMulWideU; isProduct && (s.IsConst(y) || s.Nearby(y, il.Load) != nil) {
			x, y = y, x
		}
		m := s.Let(o.op(), t, s.NewVar(t, ""), x, s.Reg(y))
		s.Bind(m, s.NewVar(t, ""))
		m.Regs, s.pairs[key] = isel.Fixed([]il.Location{rax}, []il.Location{rax, rdx}), m
	}
	return s.pairs[key]
}

// floatOperand leaves a constant in memory, unless a loop would keep reading it there.
func (s *selector) floatOperand(v il.Value) il.Value {
	if s.Values[v].HasBytes() && !s.HoistsConstants() {
		return v
	}
	return s.Reg(v)
}

// maskOperand returns the constant for a bitwise operation on a t. Those read at least 16 bytes.
func (s *selector) maskOperand(t il.Type, bits int64) il.Value {
	return s.floatOperand(s.FromBits(il.Vector(t.Elem(), int(max(16, t.Size())/t.Elem().Size())), bits))
}

// bitwise chooses one of two operations that differ only in the kind of lanes for which they are quick.
func bitwise(t il.Type, onFloats, onInts operation) operation {
	if t.Elem().IsInt() {
		return onInts
	}
	return onFloats
}

// x87 leaves a floating-point constant in memory.
func (s *selector) x87(o operation, t il.Type, args ...il.Value) il.Value {
	from := s.TypeOf(args[0])
	for i, v := range args {
		if s.Values[v].Kind != il.Number || from.IsInt() {
			args[i] = s.Reg(v)
		}
	}
	return s.MakeFrom(o.op(), t, from, args...)
}
