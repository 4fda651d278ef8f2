package main

import (
	"fmt"
	"math/big"

	"minicc/mid/il"
	"minicc/mid/rule/prove/internal/smt"
)

func (w *world) format(t il.Type) smt.Sort {
	if w.isMiniature { // as f64 does, each has over twice the digits of the one before
		return map[il.Type]smt.Sort{il.F32: {Bits: 8, Exponent: 4}, il.F64: {Bits: 16, Exponent: 6}}[t]
	}
	return map[il.Type]smt.Sort{
		il.F32: {Bits: 32, Exponent: 8}, il.F64: {Bits: 64, Exponent: 11}, il.F80: {Bits: 79, Exponent: 15}, il.F128: {Bits: 128, Exponent: 15},
	}[t]
}

func (w *world) convert(op string, t il.Type, rounding string, args ...*smt.Term) *smt.Term {
	f := w.format(t)
	return smt.Apply(fmt.Sprintf("(_ %s %d %d) %s", op, f.Exponent, f.Bits-f.Exponent, rounding), f, args...)
}

// floatOf takes the leading digit of an f80 to be what its exponent implies.
func (w *world) floatOf(t il.Type, bits *smt.Term) *smt.Term {
	if t == il.F80 {
		bits = smt.Concat(bits.Extract(64, 16), bits.Extract(0, 63))
	}
	return w.convert("to_fp", t, "", bits)
}

func test(op string, args ...*smt.Term) *smt.Term { return smt.Apply(op, smt.Sort{}, args...) }

func (v *value) isNaN() *smt.Term { return test("fp.isNaN", v.float) }

// rounded returns the value that stands for f. The bits of a NaN are arbitrary.
func (w *world) rounded(t il.Type, f *smt.Term) *value {
	fraction := f.Bits - f.Exponent - 1
	payload := w.fresh("", fraction)
	payload = smt.If(payload.Equals(0), smt.Number(1, fraction), payload)
	nan := smt.Concat(smt.Concat(w.fresh("", 1), smt.Number(-1, f.Exponent)), payload)
	bits := smt.If(test("fp.isNaN", f), nan, smt.Apply("fp.to_ieee_bv", smt.Sort{Bits: f.Bits}, f))
	if t == il.F80 {
		leading := smt.If(bits.Extract(63, 15).Equals(0), smt.Number(0, 1), smt.Number(1, 1))
		bits = smt.Concat(smt.Concat(bits.Extract(63, 16), leading), bits.Extract(0, 63))
	}
	v := w.valueOf(t, bits)
	v.float, v.isRounded = f, true
	return v
}

func (w *world) computeFloat(l let, args []*value) *value {
	x, y := args[0], args[len(args)-1]
	switch l.op {
	case il.Neg, il.Abs:
		sign, op := smt.Xor.By(x.bits.Extract(x.bits.Bits-1, 1), 1), "fp.neg"
		if l.op == il.Abs {
			sign, op = smt.Number(0, 1), "fp.abs"
		}
		v := w.valueOf(l.t, smt.Concat(sign, x.bits.Extract(0, x.bits.Bits-1)))
		v.float = smt.Apply(op, x.float.Sort, x.float)
		return v
	case il.Min:
		return either(test("fp.lt", x.float, y.float), x, y)
	case il.Max:
		return either(test("fp.gt", x.float, y.float), x, y)
	case il.FConv:
		return w.rounded(l.t, w.convert("to_fp", l.t, "RNE", x.float))
	case il.SToF:
		return w.rounded(l.t, w.convert("to_fp", l.t, "RNE", x.bits))
	case il.UToF:
		return w.rounded(l.t, w.convert("to_fp_unsigned", l.t, "RNE", x.bits))
	case il.FToS, il.FToU:
		return w.toInteger(l.t, x, l.op == il.FToS)
	}
	op, ok := map[il.Op]string{
		il.Add: "fp.add RNE", il.Sub: "fp.sub RNE", il.Mul: "fp.mul RNE", il.Div: "fp.div RNE", il.MulAdd: "fp.fma RNE", il.Sqrt: "fp.sqrt RNE",
		il.Floor: "fp.roundToIntegral RTN", il.Ceil: "fp.roundToIntegral RTP", il.Chop: "fp.roundToIntegral RTZ",
	}[l.op]
	if !ok {
		fail("%v has no meaning in SMT", l.op.Info().Name)
	}
	var floats []*smt.Term
	for _, arg := range args {
		floats = append(floats, arg.float)
	}
	return w.rounded(l.t, smt.Apply(op, x.float.Sort, floats...))
}

func (w *world) toInteger(t il.Type, x *value, signed bool) *value {
	op, bits := "fp.to_ubv", w.width(t)
	below, above := big.NewInt(-1), new(big.Int).Lsh(big.NewInt(1), uint(bits))
	if signed {
		op, above = "fp.to_sbv", above.Rsh(above, 1)
		below.Sub(below, above)
	}
	// The bounds are rounded outwards, which no float lies between.
	inRange := smt.All(
		test("fp.lt", w.convert("to_fp", x.t, "RTN", smt.Big(below, 66)), x.float),
		test("fp.lt", x.float, w.convert("to_fp", x.t, "RTP", smt.Big(above, 66))))
	whole := smt.Apply(fmt.Sprintf("(_ %s %d) RTZ", op, bits), smt.Sort{Bits: bits}, x.float)
	v := w.valueOf(t, smt.If(inRange, whole, w.fresh("", bits)))
	v.isArbitrary = smt.Not(inRange)
	return v
}
