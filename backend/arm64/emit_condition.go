package arm64

import (
	"slices"

	"minicc/backend/emit"
	"minicc/mid/il"
)

var conditionCodes = [il.NumConds]conditionCode{
	il.Eq: eq, il.Ne: ne,
	il.LtS: lt, il.GeS: ge, il.GtS: gt, il.LeS: le,
	il.LtU: lo, il.GeU: hs, il.GtU: hi, il.LeU: ls,
	// A NaN sets the flags C and V.
	il.FEq: eq, il.FNe: ne, il.FLt: mi, il.FNotLt: pl, il.FGt: gt, il.FNotGt: le,
	il.FLe: ls, il.FNotLe: hi, il.FGe: ge, il.FNotGe: lt, il.Ordered: vc, il.Unordered: vs,
}

// flagsState says which test the flags hold, provided that the code is still at position.
type flagsState struct {
	position int
	test     test
	t        il.Type
	operands []il.Value
}

// BeforeTemplate forgets the flags.
func (e *emitter) BeforeTemplate(*il.Let) { e.flags = flagsState{} }

// noteEffects keeps the flags known past a let that changes neither them nor the registers that were compared.
func (e *emitter) noteEffects(l *il.Let, start int) {
	changesOperand := slices.ContainsFunc(l.Outs, func(v il.Value) bool { return slices.Contains(e.flags.operands, v) })
	if o, _ := split(l.Op); changesOperand || l.Op >= il.FirstMachineOp && (rows[o].shape == control || o == opAtomicCAS) {
		e.flags = flagsState{}
	} else if e.flags.position >= start {
		e.flags.position = e.Position()
	}
}

// compare sets the flags, unless they are set already, and returns the code that tests them for the relation of l.
func (e *emitter) compare(l *il.Let, args []il.Value) conditionCode {
	_, test := split(l.Op)
	cc, known := conditionCodes[l.Cond], &e.flags
	switch {
	case known.position != e.Position() || known.test != test || test == chainTest || known.t != l.From:
	case slices.Equal(known.operands, args):
		return cc
	case test == intTest && e.constant(args[2]) == 0 && slices.Equal(known.operands, []il.Value{args[1], args[0], args[2]}):
		return conditionCodes[l.Cond.Swapped()]
	}
	x, y := e.reg(args[0], l.From), args[1]
	switch {
	case test == chainTest:
		e.compareBoth(cc, x, y, args[2:])
	case test == floatTest && e.p.IsVar(y):
		e.put(fcmp, x, e.reg(y, l.From))
	case test == floatTest:
		e.put(fcmpZero, x, float(0, 0))
	case test == maskTest && e.p.IsVar(y):
		e.compute(tst, modifier(e.constant(args[2])), x, e.reg(y, l.From))
	case test == maskTest:
		e.computeWith(tst, e.constant(y), x)
	default:
		e.compareIntegers(x, y, modifier(e.constant(args[2])))
	}
	e.flags = flagsState{e.Position(), test, l.From, args}
	return cc
}

func (e *emitter) compareIntegers(x operand, y il.Value, mod modifier) {
	switch n := e.constant(y); {
	case e.p.IsVar(y):
		e.compute(cmp, mod, x, e.reg(y, x.t))
	case n < 0:
		e.computeWith(cmn, -n, x)
	default:
		e.computeWith(cmp, n, x)
	}
}

// compareBoth does an earlier comparison, and then compares x with y only if the outcome is still open.
func (e *emitter) compareBoth(cc conditionCode, x operand, y il.Value, earlier []il.Value) {
	k, t := link(e.constant(earlier[2])), il.I32
	if k&wideFirst != 0 {
		t = il.I64
	}
	e.compareIntegers(e.reg(earlier[0], t), earlier[1], 0)
	open, settled := conditionCodes[k.cond()], cc.negated()
	if k&either != 0 {
		open, settled = open.negated(), cc
	}
	otherwise := hex(uint64(settled.flags()), uint32(settled.flags()))
	switch n := e.constant(y); {
	case e.p.IsVar(y):
		e.put(ccmp, x, e.reg(y, x.t), otherwise, open.operand())
	case n < 0:
		e.put(ccmnImmediate, x, decimal(-n, uint32(-n)<<rm), otherwise, open.operand())
	default:
		e.put(ccmpImmediate, x, decimal(n, uint32(n)<<rm), otherwise, open.operand())
	}
}

func (e *emitter) Jump(to emit.Label) { e.jump(always, to) }

func (e *emitter) Branch(l *il.Let, successor int, to emit.Label) {
	var kind branch
	o, _ := split(l.Op)
	switch o {
	case opBranchZero:
		kind = ifZero(e.reg(l.Args[0], l.From))
	case opBranchBit:
		kind = ifBitClear(e.p.Values[l.Args[0]].Loc, e.constant(l.Args[1]))
	default:
		kind = e.compare(l, l.Args).branch()
	}
	if (successor == 1) != (o != opBranch && l.Cond == il.Ne) {
		kind = kind.opposite()
	}
	e.jump(kind, to)
}

// selectAliases holds the names of the selecting instructions when both sources are one register, and when that is zero.
var selectAliases = map[operation][2]string{opSelectInc: {"cinc", "cset"}, opSelectNot: {"cinv", "csetm"}, opSelectNeg: {"cneg", ""}}

func (e *emitter) choose(o operation, l *il.Let) {
	cc := e.compare(l, l.Args[2:])
	enc, dst, then, otherwise := rows[o].enc, e.result(l), e.reg(l.Args[0], l.Type), e.reg(l.Args[1], l.Type)
	// An alias names the condition under which the source is changed.
	changed := keyword(cc.negated().String(), cc.operand().bits)
	switch names := selectAliases[o]; {
	case o == opSelectWide:
		if dst == then {
			then, otherwise, cc = otherwise, then, cc.negated()
		}
		done := e.NewLabel()
		e.move(dst, otherwise)
		e.jump(cc.negated().branch(), done)
		e.move(dst, then)
		e.Bind(done)
	case then == otherwise && then.reg == zr && names[1] != "":
		e.put(enc.as(names[1]).with(zeroRn|zeroRm), dst, changed)
	case then == otherwise && names[0] != "":
		e.put(enc.as(names[0]).with(uint32(then.reg&31)<<rm), dst, then, changed)
	default:
		e.put(enc, dst, then, otherwise, cc.operand())
	}
}
