package arm64

import (
	"math/bits"

	"minicc/backend/isel"
	"minicc/backend/lower"
	"minicc/mid/il"
)

//go:generate go run minicc/mid/rule/generate rules.go ../isel/shared.rules *.rules
//go:generate go run minicc/mid/machine/generate

// selector applies the rules. Its methods give them their words.
type selector struct {
	*isel.Selector
	// offsets counts the different addresses within each symbol that the procedure mentions.
	offsets   map[*il.Symbol]int
	pages     map[il.Value]page
	calls     int // so far
	quotients map[division]il.Value
}

type division struct {
	block     *il.Block
	operation operation
	x, y      il.Value
}

func (t *target) Select(shared *isel.Selector) {
	machine := &t.plain
	if shared.FramePointer {
		machine = &t.withPointer
	}
	s := &selector{Selector: shared, offsets: countOffsets(shared.Proc), pages: map[il.Value]page{}, quotients: map[division]il.Value{}}
	s.Run(machine, isel.Patterns{
		Tables: []func(*il.Let) (il.Value, bool){s.memory, s.choice, func(l *il.Let) (il.Value, bool) { return s.resized(l.Dst()) }, s.integer, s.float},
		Call:   s.call, JumpTable: s.jumpTable, Syscall: s.syscall, ThreadAddress: s.threadAddress, Vector: s.vector,
	})
}

func (s *selector) opened(v il.Value) *il.Let { return s.Opened(v) }
func (s *selector) isInteger(v il.Value) bool { _, ok := s.IntValue(v); return ok }
func (s *selector) fired(rule string)         { s.Fired(rule) }

// emit adds a machine let that binds the result of l.
func (s *selector) emit(o operation, l *il.Let, args ...il.Value) *il.Let {
	return s.Let(o.op(), l.Type, l.Dst(), args...)
}

// make adds a machine let that binds a new variable.
func (s *selector) make(o operation, t il.Type, args ...il.Value) il.Value {
	return s.Op(o.op(), t, args...)
}

// inRegisters is make for an operation that takes no constant, and must know the type of its first operand.
func (s *selector) inRegisters(o operation, t il.Type, args ...il.Value) il.Value {
	for i, v := range args {
		args[i] = s.Reg(v)
	}
	return s.MakeFrom(o.op(), t, s.TypeOf(args[0]), args...)
}

func (s *selector) number(n int64) il.Value { return s.Int(il.I32, n) }

// regOrZero returns a variable that holds v, or the constant zero, which stands for the zero register.
func (s *selector) regOrZero(v il.Value) il.Value {
	if s.IsInt(v, 0) {
		return v
	}
	return s.Reg(v)
}

// computed returns the type in which registers compute with the integer type t.
func computed(t il.Type) il.Type { return max(t, il.I32) }

// term is the last operand of addition or logic: a value with a modifier.
type term struct {
	v   il.Value
	mod modifier
}

// bitField is a value that is made of width bits of x, from bit lsb: they are extended and then shifted left.
type bitField struct {
	x                 il.Value
	lsb, width, shift int64
	signed            bool
}

func isRun(n int64) bool   { _, _, ok := runOf(uint64(n)); return ok }
func length(n int64) int64 { return int64(bits.Len64(uint64(n))) }

// long is inRegisters for a product of words.
func (s *selector) long(o operation, args ...il.Value) il.Value {
	v := s.inRegisters(o, il.I64, args...)
	s.Proc.Def(v).From = il.I32
	return v
}

// divide does once the division that a quotient and a remainder share. The variable dst is going to hold it.
func (s *selector) divide(o operation, dst, x, y il.Value) il.Value {
	key := division{s.Block, o, x, y}
	if quotient, ok := s.quotients[key]; ok {
		return quotient
	}
	s.quotients[key] = dst
	return s.inRegisters(o, s.TypeOf(x), x, y)
}

// The questions of profit.

func (s *selector) isSignedLoad(v il.Value) bool  { return s.Proc.DefBy(v, opLoadSigned.op()) != nil }
func (s *selector) isSignedField(v il.Value) bool { return s.Proc.DefBy(v, opFieldS.op()) != nil }
func (s *selector) isChained(v il.Value) bool {
	return s.DiesHere(v) && s.IsRecent(v) && !s.isSignedLoad(v)
}
func (s *selector) skipsOperand(v, x il.Value) bool { return s.Def(v).Args[0] != x }
func (*selector) isOneMove(t il.Type, n int64) bool { return n == 0 || integerCost(t.Unsigned(n)) == 1 }

// isOneAddition reports whether a product is by a constant that one addition of a shifted register does.
func (s *selector) isOneAddition(product il.Value) bool {
	n, ok := s.IntValue(s.Def(product).Args[1])
	return ok && n > 0 && bits.OnesCount64(uint64(n-1)) == 1
}

// What is no pattern.

func (s *selector) call(l *il.Let) {
	m, _ := s.Call(l, opCall.op(), opTailCall.op())
	m.Regs.ClobbersWide = preservedFloats
	s.calls++
}

func (s *selector) jumpTable(l *il.Let) {
	s.Terminate(opJumpTable.op(), s.Reg(l.Args[0]), s.Invariant(opTableAddress.op(), s.NewTable()))
}

func (s *selector) syscall(l *il.Let) {
	regs := []il.Location{x8, x0, x0 + 1, x0 + 2, x0 + 3, x0 + 4, x0 + 5}[:len(l.Args)]
	s.emit(opSyscall, l, l.Args...).Regs = isel.Fixed(regs, []il.Location{x0})
}

func (s *selector) threadAddress(l *il.Let) {
	if s.Options.TLSModelOf(s.Values[l.Args[0]].Sym) == lower.GlobalDynamic {
		s.emit(opSharedThreadAddress, l, l.Args[0]).Regs = isel.Fixed(nil, []il.Location{x0}, x1)
	} else {
		s.emit(opThreadAddress, l, l.Args[0])
	}
}
