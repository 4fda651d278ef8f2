package vector

import (
	"math/bits"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// C computes in int what it reads from bytes, but the narrower the lanes, the
// more of them one instruction serves. So an integer may be held in lanes that
// are narrower than its type, if its readers need only those bits or if its span
// fits in them. All the bits that a lane holds are right.

// chooseWidths works back from the effects of the loop to the values that they
// need, as vectors or as scalars, and reports whether all can be had.
func (b *body) chooseWidths() bool {
	// In this order, no span within the loop is cut short, so each follows from those of the operands.
	for _, let := range b.Lets() {
		if let.Op != il.Store && let.Type.IsInt() {
			b.spanOf(let.Dst())
		}
	}
	for _, a := range b.accesses {
		if a.let.Op == il.Store {
			b.demandAll(a.let.Args[1])
			b.demandScalar(a.let.Args[0])
			b.noteLane(a.let.Type)
		}
	}
	for _, r := range b.reductions {
		if r.ordered {
			b.demandAll(b.term(r))
			b.noteLane(b.Proc.TypeOf(r.param))
			b.scalarCost++
		} else {
			b.demandAll(r.param)
			b.demandAll(r.next)
		}
	}
	for _, block := range b.Blocks {
		switch {
		case block.Term.Op != il.If || block == b.Latch:
		case b.isNest():
			b.demandScalar(block.Term.Args[0])
		default:
			b.demandAll(block.Term.Args[0])
			b.scalarCost += 2
		}
	}
	for block, let := range b.Lets() {
		if info := b.values[let.Dst()]; let.Op == il.Store || info != nil && info.demand > 0 {
			b.scalarCost += b.weight(block) * b.scalarCostOf(let)
		}
	}
	for _, info := range b.values {
		if info.lane != il.Void {
			b.noteLane(info.lane)
		}
	}
	return !b.refused && b.narrowest > 0
}

func (b *body) noteLane(t il.Type) {
	if b.widest = max(b.widest, t.Size()); b.narrowest == 0 || t.Size() < b.narrowest {
		b.narrowest = t.Size()
	}
}

// demandScalar notes that the value of v on the first trip of a chunk is read.
func (b *body) demandScalar(v il.Value) {
	if b.Invariant(v) || b.value(v).needsScalar {
		return
	}
	info, let := b.value(v), b.Proc.Def(v)
	switch info.needsScalar = true; {
	case info.series != nil:
	case let == nil:
		b.refused = b.refused || !b.isNest()
		b.forEachArgument(v, b.demandScalar)
	case let.Op == il.Load && info.varies:
		b.refused = true
	default:
		for _, arg := range let.Args {
			b.demandScalar(arg)
		}
	}
}

// forEachArgument visits what is passed to param, unless that is the header's.
func (b *body) forEachArgument(param il.Value, visit func(il.Value)) {
	block := b.Home(param)
	for i, v := range block.Params {
		if v == param && block != b.Header {
			for _, pred := range block.Preds {
				visit(pred.Edge().Args[i])
			}
		}
	}
}

func (b *body) demandAll(v il.Value) { b.demand(v, b.Proc.TypeOf(v).Bits()) }

// demand notes that the low bits of v are read from every lane.
func (b *body) demand(v il.Value, bits int64) {
	t, info := b.Proc.TypeOf(v), b.value(v)
	if bits = min(bits, t.Bits()); bits <= info.demand {
		return
	}
	info.demand, b.refused = bits, b.refused || t > il.F64
	switch let := b.Proc.Def(v); {
	case !info.varies:
		b.demandScalar(v)
	case info.series != nil:
		info.lane = b.laneFor(il.Add, t, min(bits, b.spanOf(v).Bits()))
	case let == nil:
		info.lane = t
		b.forEachArgument(v, b.demandAll)
	case let.Op == il.Load:
		info.lane = t
		b.demandScalar(let.Args[0])
	default:
		info.lane = b.laneOf(let, bits)
		b.demandOperands(let, info.lane)
	}
}

// isModular reports whether the low bits of the result depend only on those of the operands.
func (b *body) isModular(let *il.Let) bool {
	switch let.Op {
	case il.Copy, il.Freeze, il.Select, il.SExt, il.ZExt, il.Trunc:
		return let.Type.IsInt()
	case il.Shl:
		return b.hasKnownCount(let)
	}
	return let.Op.Is(il.Modular) && let.Type.IsInt()
}

// hasKnownCount reports whether a shift is by a number. Any other count is taken modulo the width of the lanes.
func (b *body) hasKnownCount(shift *il.Let) bool {
	_, known := b.Proc.IntValue(shift.Args[1])
	return known
}

// laneOf returns the lanes that let works in, if the low bits of its result are read.
func (b *body) laneOf(let *il.Let, bits int64) il.Type {
	from := b.Proc.TypeOf(let.Args[0])
	switch op := let.Op; {
	case b.isModular(let):
		return b.laneFor(op, let.Type, min(bits, b.spanOf(let.Dst()).Bits()))
	case op == il.Cmp && from.IsFloat():
		return il.IntOfSize(min(from.Size(), il.F64.Size()))
	case !from.IsInt() || !let.Type.IsInt():
		return let.Type
	case op == il.Cmp || op == il.MinS || op == il.MaxS || op == il.MinU || op == il.MaxU:
		both := b.spanOf(let.Args[0]).Join(b.spanOf(let.Args[1]))
		lane := b.laneFor(il.Copy, from, both.Bits())
		for lane < from && !b.supports(b.ordering(let, lane), lane) {
			lane++
		}
		return lane
	case op == il.Abs:
		return b.laneFor(op, from, b.spanOf(let.Args[0]).Join(analysis.Only(-1)).Bits())
	case (op == il.ShrS || op == il.ShrU) && b.hasKnownCount(let):
		if x := b.spanOf(let.Args[0]); op == il.ShrS || x.IsNatural() {
			return b.laneFor(op, from, x.Bits())
		}
	case op.Is(il.Divides):
		if r, ok := b.reciprocalFor(let); ok {
			return r.lane
		}
	}
	return let.Type
}

// laneFor returns the narrowest lanes, up to t, that have the given number of bits and in which the target has op.
func (b *body) laneFor(op il.Op, t il.Type, needed int64) il.Type {
	size := max(b.floor, 1<<bits.Len64(uint64(needed-1)/8))
	lane := min(t, il.IntOfSize(size))
	for lane < t && !b.supports(op, lane) {
		lane++
	}
	return lane
}

func (b *body) supports(op il.Op, lane il.Type) bool {
	t := il.Vector(lane, int(minVectorBytes/lane.Size()))
	return op == il.Copy || op == il.Freeze || op.Info().Shape == il.Convert || b.Features.VectorCost(op, t, t) > 0
}

// ordering returns the operation that does the work of let, a comparison, a minimum or a maximum, in the given lanes.
func (b *body) ordering(let *il.Let, lane il.Type) il.Op {
	if let.Op == il.Cmp {
		return il.Cmp
	}
	signed, unsigned := il.MinS, il.MinU
	if let.Op == il.MaxS || let.Op == il.MaxU {
		signed, unsigned = il.MaxS, il.MaxU
	}
	if b.comparesSigned(let, lane, let.Op == signed, b.supports(signed, lane)) {
		return signed
	}
	return unsigned
}

// comparesSigned reports whether the operands of let, which orders them with or
// without a sign, are to be ordered with one in the given lanes. If either way
// is right, it returns preferred.
func (b *body) comparesSigned(let *il.Let, lane il.Type, signed, preferred bool) bool {
	both := b.spanOf(let.Args[0]).Join(b.spanOf(let.Args[1]))
	if !both.IsNatural() {
		return signed // a sign extension keeps both orders
	}
	return both.Within(analysis.FullInterval(lane)) && preferred
}

func (b *body) demandOperands(let *il.Let, lane il.Type) {
	for i, arg := range let.Args {
		switch {
		case let.Op.Info().Shape == il.Shift && i == 1:
			b.refused = b.refused || b.varies(arg)
			b.demandScalar(arg)
		case b.isModular(let) && (let.Op != il.Select || i > 0):
			b.demand(arg, lane.Bits())
		default:
			b.demandAll(arg)
		}
	}
	if let.Op.Info().Shape == il.Convert && !b.isModular(let) {
		b.noteLane(min(b.Proc.TypeOf(let.Args[0]), il.F64))
	}
}

// A reciprocal divides a small natural number: x / d is x * factor >> shift, computed in lane.
type reciprocal struct {
	factor, shift int64
	lane          il.Type
}

// reciprocalFor finds the reciprocal for a division or a remainder by a constant, if the product fits.
func (b *body) reciprocalFor(let *il.Let) (reciprocal, bool) {
	x := b.spanOf(let.Args[0])
	d, ok := b.Proc.IntValue(let.Args[1])
	if !ok || d <= 0 || d >= 1<<31 || x.Hi == 0 || !x.Within(analysis.UpTo(1<<31-1)) {
		return reciprocal{}, false
	}
	for shift := int64(0); shift < 32; shift++ {
		// Rounding the factor up adds an error to each unit of x, and all of them must stay below 1/d.
		factor := (1<<shift + d - 1) / d
		if (factor*d-1<<shift)*x.Hi < 1<<shift {
			needed := max(analysis.UpTo(x.Hi*factor).Bits(), shift+1)
			return reciprocal{factor, shift, b.laneFor(il.Mul, let.Type, min(needed, 64))}, needed <= let.Type.Bits()
		}
	}
	return reciprocal{}, false
}
