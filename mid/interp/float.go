package interp

import (
	"math"
	"math/big"

	"minicc/mid/il"
)

// exceptions is a set of IEEE's flags.
type exceptions uint8

const (
	invalid exceptions = 1 << iota
	divisionByZero
	overflow
	underflow
	inexact
	allExceptions = inexact<<1 - 1
)

// An environment is the rounding mode and the flags.
type environment struct {
	mode big.RoundingMode
	// unknown holds the flags that an operation has left unspecified.
	raised, unknown exceptions
	// control holds the other bits of the state that was last set, if inUse.
	control uint64
	inUse   bool
}

// A stateLayout describes the word that the runtime's two stubs move.
type stateLayout struct {
	initial   uint64
	flags     [5]uint64 // in the order of the exceptions
	modeShift int
	modes     [4]big.RoundingMode
	// tinyAfterRounding says when the processor looks for underflow.
	tinyAfterRounding bool
}

func (s stateLayout) encode(set exceptions) (state uint64) {
	for i, flag := range s.flags {
		state |= uint64(set>>i&1) * flag
	}
	return state
}

func (s stateLayout) decode(state uint64) (set exceptions) {
	for i, flag := range s.flags {
		set |= exceptions(min(state&flag, 1)) << i
	}
	return set
}

func (m *machine) floatState() datum {
	e, layout := &m.environment, m.platform().state
	if !e.inUse {
		e.control, e.inUse = layout.initial, true
	}
	unknown := words{layout.encode(e.unknown)}
	return flawed(m.choose(Int(int64(e.control|layout.encode(e.raised))), unknown), flaws{arbitrary: unknown})
}

func (m *machine) setFloatState(state *datum) {
	layout, word := m.platform().state, patternOf(state)
	flags := layout.encode(allExceptions)
	if word.open&^flags != 0 {
		m.fork("the rounding mode")
	}
	m.environment = environment{layout.modes[state.unsigned()>>layout.modeShift&3],
		layout.decode(state.unsigned()), layout.decode(word.open), state.unsigned() &^ flags, true}
}

// inEnvironment returns the result of a floating-point operation to which Eval has
// given nearest and err. The library is outside, and does what the processor does.
func (m *machine) inEnvironment(o operation, args []Value, nearest Value, err error, isArbitrary bool) Value {
	e := &m.environment
	switch {
	case o.op == il.Neg || o.op == il.Abs:
		return nearest
	case !o.volatile && !(m.isLibrary && e.inUse):
		e.unknown |= allExceptions &^ e.raised
		return nearest
	}
	result, raised := m.strictly(o, args, nearest, err)
	if isArbitrary {
		e.unknown |= allExceptions &^ e.raised
	} else {
		e.unknown &^= raised
	}
	e.raised |= raised
	return result
}

// strictly rounds in the current mode, and finds the exceptions.
func (m *machine) strictly(o operation, args []Value, nearest Value, err error) (Value, exceptions) {
	hasNaN, allFinite := false, true
	for _, arg := range args {
		if arg.Type.IsFloat() && isNaN(arg) && arg.words.and(quietBit(arg.Type)).isZero() {
			return nearest, invalid
		} else if arg.Type.IsFloat() {
			hasNaN = hasNaN || isNaN(arg)
			allFinite = allFinite && !hasNaN && !toExact(arg).IsInf()
		}
	}
	var x exact
	switch isOrder := o.op == il.Min || o.op == il.Max || o.op == il.Cmp && o.cond.Signals(); {
	case err != nil || hasNaN && isOrder:
		return nearest, invalid
	case hasNaN || isOrder || o.op == il.Cmp || o.op == il.Floor || o.op == il.Ceil || o.op == il.Chop:
		return nearest, 0
	case o.op == il.FToS || o.op == il.FToU:
		if toExact(args[0]).IsInt() {
			return nearest, 0
		}
		return nearest, inexact
	case o.op == il.SToF:
		x.Float = new(big.Float).SetInt64(args[0].Bits())
	case o.op == il.UToF:
		x.Float = new(big.Float).SetUint64(args[0].unsigned())
	case o.op == il.FConv:
		x = toExact(args[0])
	default:
		x = exactArithmetic(o.op, m.environment.mode, args)
	}
	result, raised := x.roundBy(m.environment.mode, o.t)
	switch {
	case x.isNaN():
		raised = invalid
	case x.IsInf() && allFinite:
		raised = divisionByZero
	case raised == inexact && m.isTiny(x, formatOf(o.t)):
		raised |= underflow
	}
	return result, raised
}

// isTiny reports whether x is below the normal numbers.
func (m *machine) isTiny(x exact, f format) bool {
	if m.platform().state.tinyAfterRounding {
		x.Float = new(big.Float).SetMode(m.environment.mode).SetPrec(uint(f.precision)).Set(x.Float)
	}
	return x.MantExp(nil) < f.unit(1)+f.precision
}

func isNaN(v Value) bool {
	if v.Type <= il.F64 {
		return math.IsNaN(v.Float())
	}
	return toExact(v).isNaN()
}

// mayMakeNaN is false for the operations that only pass on an operand's bits.
func (o operation) mayMakeNaN() bool {
	return o.op != il.Neg && o.op != il.Abs && o.op != il.Min && o.op != il.Max
}

func quietBit(t il.Type) (w words) {
	bit := formatOf(t).precision - 2
	w[bit/64] = 1 << (bit % 64)
	return w
}

// freeBitsOfNaN returns the sign and the payload, which are arbitrary in a NaN that an operation makes.
func freeBitsOfNaN(t il.Type) words { return allBits(t).without(exact{}.round(t).words) }

func isSurelyNaN(d *datum) bool {
	return d.Type.IsFloat() && isNaN(Value{d.words.without(d.arbitraryBits()), d.Type})
}
