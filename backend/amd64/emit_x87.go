package amd64

import "minicc/mid/il"

// Between lets the top of the x87 stack stays where a call leaves it, and st0 to
// st5 are ordinary registers. An operation pushes its first operand, computes, and
// pops into its result. Only the two registers that such pushes reach need be
// empty, until a call or a return, which expect all to be.
//
//	let z = fsub x, y    =>    fld x; fsub st, y; fstp z

// Other types reach the x87 through the red zone, which nothing else uses.
var redZone, controlWords = memory(rsp, -16), memory(rsp, -24)

var x87Top = implied(st0, 16)

func (o operand) isX87() bool { return o.isRegister() && o.reg >= st0 }

// under returns the name that the x87 register o has after some pushes.
func (o operand) under(pushes int) operand {
	o.reg += il.Location(pushes)
	return o
}

func (e *emitter) x87Push(t il.Type, x operand) {
	switch {
	case x.isX87():
		e.put(fld, 0, x)
	case x.isMemory():
		e.put(x87Loads[t], 0, x)
	default:
		e.move(t, redZone, x)
		e.put(x87Loads[t], 0, redZone)
	}
}

func (e *emitter) x87Pop(t il.Type, dst operand) {
	switch {
	case dst.isX87():
		e.put(fstp, 0, dst.under(1))
	case dst.isMemory():
		e.put(x87Stores[t], 0, dst)
	default:
		e.put(x87Stores[t], 0, redZone)
		e.move(t, dst, redZone)
	}
}

func (e *emitter) x87(r *row, l *il.Let) {
	if e.x87Push(il.F80, e.operand(l.Args[0], il.F80)); len(l.Args) == 2 {
		e.put(r.forms[0], 0, x87Top, e.operand(l.Args[1], il.F80).under(1))
	} else {
		e.put(r.forms[0], 0)
	}
	e.x87Pop(il.F80, e.operand(l.Dst(), il.F80))
}

func (e *emitter) x87Compare(x, y operand) {
	e.x87Push(il.F80, x)
	e.put(fucomip, 0, x87Top, y.under(1))
}

func (e *emitter) x87Convert(l *il.Let) {
	e.x87Push(l.From, e.operand(l.Args[0], l.From))
	if l.Type.IsInt() {
		const towardsZero = 0xc00
		truncating := controlWords.plus(2)
		e.put(fnstcw, 0, controlWords)
		e.put(fnstcw, 0, truncating)
		e.arithmetic(orDigit, 2, truncating, immediate(towardsZero, 2))
		e.put(fldcw, 0, truncating)
	}
	if e.x87Pop(l.Type, e.operand(l.Dst(), l.Type)); l.Type.IsInt() {
		e.put(fldcw, 0, controlWords)
	}
}

// x87Count returns how many of the results of a call or a return are on the x87 stack.
func (e *emitter) x87Count(results []il.Value) int {
	if len(results) == 0 || e.p.Values[results[0]].Loc != st0 {
		return 0
	}
	return len(results)
}

// emptyX87 leaves nothing on the stack but the given results, which it pushes.
func (e *emitter) emptyX87(results []il.Value) {
	n := e.x87Count(results)
	for range n {
		e.put(fld, 0, register(st0, 16).under(n-1))
	}
	for reg := range e.x87InUse.All() {
		e.put(ffree, 0, register(reg, 16).under(n))
	}
}

// popResults takes what a callee has pushed into the first registers.
func (e *emitter) popResults(results []il.Value) {
	n := e.x87Count(results)
	for range n {
		e.put(fstp, 0, register(st0, 16).under(n))
	}
}
