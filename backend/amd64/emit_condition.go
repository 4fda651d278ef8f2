package amd64

import (
	"minicc/backend/emit"
	"minicc/mid/il"
)

// flagsState says what the flags held just after some instruction: the
// comparison of x with y, or if fromResult, the zero and sign of x.
type flagsState struct {
	position   int
	x, y       operand
	fromResult bool
}

var conditionCodes = [il.NumConds]conditionCode{
	il.Eq: equal, il.Ne: notEqual,
	il.LtS: less, il.GeS: greaterOrEqual, il.GtS: greater, il.LeS: lessOrEqual,
	il.LtU: below, il.GeU: aboveOrEqual, il.GtU: above, il.LeU: belowOrEqual,
	// The first two hold only if the parity flag, which marks a NaN, agrees.
	il.FEq: equal, il.FNe: notEqual,
	il.FGt: above, il.FNotGt: belowOrEqual, il.FGe: aboveOrEqual, il.FNotGe: below,
	il.Ordered: noParity, il.Unordered: parity,
}

// compared returns the operands of the comparison in l.
func (e *emitter) compared(v variant, l *il.Let) (x, y operand) {
	args := l.Args
	switch v {
	case choosing:
		args = args[2:]
	case branchingOnMemory, settingFromMemory:
		if l.Cond.IsFloat() {
			return e.operand(args[0], l.From), e.address(l)
		}
		return e.address(l), e.operand(args[0], l.From)
	}
	return e.operand(args[0], l.From), e.operand(args[1], l.From)
}

// compare sets the flags, unless they are set already, and returns the code that tests them for cond.
func (e *emitter) compare(o operation, t il.Type, cond il.Cond, x, y operand) conditionCode {
	cc, size := conditionCodes[cond], t.Size()
	known := e.flags.position == e.Position() && e.flags.position > 0 && e.flags.x == x
	withZero := y.isImmediate() && y.value == 0
	switch {
	case o == opCompareX87:
		e.x87Compare(x, y)
	case o == opCompareFloats:
		e.put(ucomis[t], 0, x, y)
	case o == opBitTest:
		e.put(bitTest, size, x, y)
	case o == opTest:
		e.test(size, x, y)
	case known && !e.flags.fromResult && e.flags.y == y:
	case known && e.flags.fromResult && withZero && (cc == equal || cc == notEqual):
	case known && e.flags.fromResult && withZero && (cc == less || cc == greaterOrEqual):
		return cc - less + sign
	case withZero && x.isRegister():
		e.put(testRegister, size, x, x)
	default:
		e.arithmetic(cmpDigit, size, x, y)
	}
	return cc
}

func (e *emitter) test(size int64, x, mask operand) {
	if !mask.isImmediate() {
		e.put(testRegister, size, x, mask)
		return
	}
	if 0 <= mask.value && mask.value < 1<<8 {
		size = 1
	} else if mask.value >= 0 {
		size = min(size, 4)
	}
	if mask = immediate(mask.value, min(size, 4)); x.is(register(rax, size)) {
		e.put(testAccumulator, size, implied(rax, size), mask)
	} else {
		e.put(testImmediate, size, x.sized(size), mask)
	}
}

func (a *assembler) jumpIf(cc conditionCode, to emit.Label) { a.Assembler.Branch(uint32(cc), to) }

func (e *emitter) Jump(to emit.Label) { e.Assembler.Branch(always, to) }

func (e *emitter) Branch(l *il.Let, successor int, to emit.Label) {
	o, v := split(l.Op)
	cond := l.Cond
	if successor == 1 {
		cond = cond.Negated()
	}
	x, y := e.compared(v, l)
	cc := e.compare(o, l.From, cond, x, y)
	switch cond {
	case il.FEq:
		unordered := e.NewLabel()
		e.jumpIf(parity, unordered)
		e.jumpIf(cc, to)
		e.Bind(unordered)
	case il.FNe:
		e.jumpIf(cc, to)
		e.jumpIf(parity, to)
	default:
		e.jumpIf(cc, to)
	}
}

func (e *emitter) set(o operation, v variant, l *il.Let) {
	dst := e.operand(l.Dst(), il.I32)
	x, y := e.compared(v, l)
	if l.Cond == il.FEq || l.Cond == il.FNe {
		cc, unordered := e.compare(o, l.From, l.Cond, x, y), e.NewLabel()
		e.mov(4, dst, immediate(il.Truth(l.Cond == il.FNe), 4))
		e.jumpIf(parity, unordered)
		e.put(setIf[cc], 0, dst.sized(1))
		e.Bind(unordered)
		return
	}
	isOperand := x.reads(dst.reg) || y.reads(dst.reg)
	if !isOperand {
		e.clear(dst)
	}
	if e.put(setIf[e.compare(o, l.From, l.Cond, x, y)], 0, dst.sized(1)); isOperand {
		e.zeroExtend(il.I8, dst, dst.sized(1))
	}
}

func (e *emitter) choose(o operation, l *il.Let) {
	t := l.Type
	if t.IsInt() {
		t = computed(t)
	}
	x, y := e.compared(choosing, l)
	cc := e.compare(o, l.From, l.Cond, x, y)
	dst, otherwise, then := e.operand(l.Dst(), t), e.operand(l.Args[0], t), e.operand(l.Args[1], t)
	if dst.is(then) {
		otherwise, then, cc = then, otherwise, cc^1
	}
	if e.move(t, dst, otherwise); !t.IsInt() {
		done := e.NewLabel()
		e.jumpIf(cc^1, done)
		e.move(t, dst, then)
		e.Bind(done)
		return
	}
	e.put(moveIf[cc], t.Size(), dst, then)
	// The next conditional move may test the same thing.
	if withZero := y.isImmediate() && y.value == 0; o == opCmp && !withZero && !x.reads(dst.reg) && !y.reads(dst.reg) {
		e.flags = flagsState{position: e.Position(), x: x, y: y}
	}
}
