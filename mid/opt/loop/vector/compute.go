package vector

import (
	"math"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// compute adds the vector form of a pure let, in lanes that are no narrower than lane.
func (e *emitter) compute(let *il.Let, lane il.Type) {
	if mask := e.computeMask(let, lane); mask != nil {
		e.masks[let.Dst()] = mask
		return
	}
	if e.isModular(let) {
		lane = e.widthAtHand(let, lane)
	}
	e.packs[let.Dst()] = e.computePack(let, lane)
}

// computeMask returns the mask for a comparison, or for logic on comparisons, and otherwise nil.
func (e *emitter) computeMask(let *il.Let, lane il.Type) pack {
	x := e.masks[let.Args[0]]
	switch let.Op {
	case il.Cmp:
		cond := let.Cond
		if cond.IsFloat() {
			lane = e.Proc.TypeOf(let.Args[0])
		} else if cond.IsSigned() || cond.IsUnsigned() {
			cond = cond.WithSign(e.comparesSigned(let, lane, cond.IsSigned(), true))
		}
		return e.compare(cond, e.pack(let.Args[0], lane), e.pack(let.Args[1], lane))
	case il.Copy, il.Freeze, il.SExt, il.ZExt, il.Trunc:
		return x
	case il.And, il.Or, il.Xor:
		if x != nil && e.masks[let.Args[1]] != nil {
			return e.each(let.Op, e.laneIn(x), x, e.mask(let.Args[1], e.laneIn(x)))
		}
	}
	return nil
}

// widthAtHand returns wider lanes for a modular let if all its operands are in such lanes already.
func (e *emitter) widthAtHand(let *il.Let, lane il.Type) il.Type {
	operands, held := let.Args, let.Type
	if let.Op == il.Select {
		operands = operands[1:]
	}
	if !slices.ContainsFunc(operands, e.varies) {
		return lane
	}
	for _, v := range operands {
		switch {
		case !e.varies(v):
		case e.packs[v] == nil:
			return lane
		default:
			held = min(held, e.laneIn(e.packs[v]))
		}
	}
	if held > lane && e.supports(let.Op, held) {
		return held
	}
	return lane
}

func (e *emitter) computePack(let *il.Let, lane il.Type) pack {
	arg := func(i int) pack { return e.pack(let.Args[i], lane) }
	switch op := let.Op; op {
	case il.Copy, il.Freeze, il.Trunc: // no lane is poison
		return arg(0)
	case il.SExt, il.ZExt:
		if from := e.Proc.TypeOf(let.Args[0]); from < lane && op == il.ZExt && !e.spanOf(let.Args[0]).IsNatural() {
			return e.resize(e.pack(let.Args[0], from), lane, false)
		}
		return arg(0)
	case il.Mul:
		if e.multipliesHalves(let, lane) {
			return e.ofHalves(op, lane, e.pack(let.Args[0], lane-1), e.pack(let.Args[1], lane-1))
		}
	case il.Select:
		return e.each(op, lane, e.mask(let.Args[0], lane), arg(1), arg(2))
	case il.MinS, il.MaxS, il.MinU, il.MaxU:
		return e.each(e.ordering(let, lane), lane, arg(0), arg(1))
	case il.Shl, il.ShrS, il.ShrU, il.RotL:
		return e.shift(let, arg(0))
	case il.DivS, il.DivU, il.RemS, il.RemU:
		return e.divide(let, arg(0))
	case il.FConv:
		return e.resize(e.pack(let.Args[0], e.Proc.TypeOf(let.Args[0])), lane, true)
	case il.Bitcast:
		return e.each(op, lane, e.pack(let.Args[0], e.Proc.TypeOf(let.Args[0])))
	case il.SToF, il.UToF:
		return e.toFloat(let)
	case il.FToS, il.FToU:
		return e.toInteger(let)
	}
	if let.Op.Info().Shape != il.Uniform || let.Op == il.Opaque || let.Op == il.ThreadAddr {
		return e.giveUp(lane)
	}
	operands := make([]pack, len(let.Args))
	for i := range operands {
		operands[i] = arg(i)
	}
	return e.each(let.Op, lane, operands...)
}

// ofHalves applies op to operands whose lanes are half as wide as its result's, on a target that widens them in passing.
func (e *emitter) ofHalves(op il.Op, lane il.Type, operands ...pack) pack {
	half := e.laneIn(operands[0])
	return e.build(lane, func(t il.Type, i int) il.Value {
		var args []il.Value
		for _, x := range operands {
			args = append(args, e.at.Op(il.WidenS, e.vectorOf(half+1), x[i/2], e.index(int64(i%2))))
		}
		e.charge(op, t, e.vectorOf(half))
		return e.at.Op(op, t, args...)
	})
}

// multipliesHalves reports whether let, a multiplication in the given lanes, is better done on factors half as wide.
func (e *emitter) multipliesHalves(let *il.Let, lane il.Type) bool {
	if !lane.IsInt() || lane.Size() <= e.narrowest {
		return false
	}
	t, half := e.vectorOf(lane), lane-1
	return e.spanOf(let.Args[0]).Join(e.spanOf(let.Args[1])).Within(analysis.FullInterval(half)) && e.Features.VectorCost(il.Mul, t, e.vectorOf(half)) > 0
}

// giveUp returns a pack that stands in for one that cannot be computed.
func (e *emitter) giveUp(lane il.Type) pack {
	e.failed = true
	return e.newPack(lane)
}

func (e *emitter) shift(let *il.Let, x pack) pack {
	op, lane := let.Op, e.laneIn(x)
	n, isConst := e.Proc.IntValue(let.Args[1])
	if op == il.ShrS && e.spanOf(let.Args[0]).IsNatural() {
		op = il.ShrU
	}
	switch n &= let.Type.Bits() - 1; {
	case !isConst:
		return e.each(op, lane, x, pack{e.frozen(let.Args[1])})
	case op == il.RotL && n > 0 && !e.supports(op, lane):
		return e.each(il.Or, lane, e.shiftBy(il.Shl, x, n), e.shiftBy(il.ShrU, x, lane.Bits()-n))
	}
	return e.shiftBy(op, x, n)
}

// shiftBy shifts by a count that may exceed the width of the lanes.
func (e *emitter) shiftBy(op il.Op, x pack, n int64) pack {
	switch lane := e.laneIn(x); {
	case n == 0:
		return x
	case n >= lane.Bits() && op != il.ShrS:
		return e.constant(lane, 0)
	default:
		return e.each(op, lane, x, pack{e.index(min(n, lane.Bits()-1))})
	}
}

// divide handles the constant divisors that need no double-width product.
func (e *emitter) divide(let *il.Let, x pack) pack {
	lane := e.laneIn(x)
	d, isConst := e.Proc.IntValue(let.Args[1])
	var quotient pack
	if r, ok := e.reciprocalFor(let); ok {
		quotient = e.shiftBy(il.ShrU, e.times(x, r.factor), r.shift)
	} else if isConst && d > 1 && d&(d-1) == 0 && (let.Op == il.DivS || let.Op == il.RemS) {
		// A negative dividend is raised by d - 1, so that the shift rounds towards zero.
		shift := analysis.UpTo(d - 1).Bits()
		bias := e.shiftBy(il.ShrU, e.shiftBy(il.ShrS, x, lane.Bits()-1), lane.Bits()-shift)
		quotient = e.shiftBy(il.ShrS, e.each(il.Add, lane, x, bias), shift)
	} else {
		return e.giveUp(lane)
	}
	if let.Op == il.RemS || let.Op == il.RemU {
		return e.each(il.Sub, lane, x, e.times(quotient, d))
	}
	return quotient
}

// times multiplies by a positive constant.
func (e *emitter) times(x pack, n int64) pack {
	if n&(n-1) == 0 {
		return e.shiftBy(il.Shl, x, analysis.UpTo(n).Bits()-1)
	}
	return e.each(il.Mul, e.laneIn(x), x, e.constant(e.laneIn(x), n))
}

// toFloat converts integers by way of lanes that are as wide as the result.
func (e *emitter) toFloat(let *il.Let) pack {
	v, to, op := let.Args[0], let.Type, let.Op
	from, ints, bounds := e.Proc.TypeOf(v), il.IntOfSize(to.Size()), e.spanOf(v)
	var x pack
	switch {
	case to == il.F64 && from <= il.I32 && (op == il.SToF || bounds.IsNatural()) &&
		e.Features.VectorCost(il.SToF, e.vectorOf(to), e.vectorOf(il.I32)) > 0:
		return e.ofHalves(il.SToF, to, e.pack(v, il.I32))
	case op == il.UToF && !bounds.IsNatural() && from < ints:
		x, op, bounds = e.resize(e.pack(v, from), ints, false), il.SToF, analysis.UpTo(1<<from.Bits()-1)
	case op == il.UToF && !bounds.IsNatural() && from > ints, !bounds.Within(analysis.FullInterval(ints)):
		return e.giveUp(to)
	default:
		if x = e.pack(v, ints); bounds.IsNatural() {
			op = il.SToF
		}
	}
	if to == il.F32 || op == il.UToF || e.Features.VectorCost(op, e.vectorOf(to), e.vectorOf(ints)) > 0 || bounds.Bits() > 51 {
		return e.each(op, to, x)
	}
	// Near 1.5 × 2⁵², neighbouring doubles differ by one, in value as in bits.
	bias := int64(math.Float64bits(0x1.8p52))
	biased := e.each(il.Bitcast, to, e.each(il.Add, ints, x, e.constant(ints, bias)))
	return e.each(il.Sub, to, biased, e.constant(to, bias))
}

// toInteger converts floats in lanes that are as wide as they are, or as the result is.
func (e *emitter) toInteger(let *il.Let) pack {
	op, x := let.Op, e.pack(let.Args[0], e.Proc.TypeOf(let.Args[0]))
	if let.Type == il.I64 {
		x = e.resize(x, il.F64, true)
	}
	ints := il.IntOfSize(e.laneIn(x).Size())
	if let.Type < ints {
		op = il.FToS // which has room for every unsigned result
	}
	return e.resize(e.each(op, ints, x), let.Type, true)
}
