package lower

import (
	"maps"
	"math"
	"slices"

	"minicc/mid/il"
)

// Neither target has instructions for F128. The helpers have libgcc's names, so
// that an object links with either C library.

var binary128Arithmetic = map[il.Op]string{il.Add: "__addtf3", il.Sub: "__subtf3", il.Mul: "__multf3", il.Div: "__divtf3"}

// modeNames are the names of types within the names of helpers.
var modeNames = [...]string{il.I32: "si", il.I64: "di", il.F32: "sf", il.F64: "df", il.F80: "xf", il.F128: "tf"}

// binary128Comparisons holds one of each pair of opposite relations: the
// helper to call, and how its result then compares with zero.
var binary128Comparisons = map[il.Cond]struct {
	helper string
	cond   il.Cond
}{
	il.FEq: {"__eqtf2", il.Eq}, il.Unordered: {"__unordtf2", il.Ne},
	il.FLt: {"__lttf2", il.LtS}, il.FLe: {"__letf2", il.LeS},
	il.FGt: {"__gttf2", il.GtS}, il.FGe: {"__getf2", il.GeS},
}

func conversionHelper(op il.Op, from, to il.Type) string {
	modes := modeNames[from] + modeNames[to]
	switch {
	case op == il.FConv && from < to:
		return "__extend" + modes + "2"
	case op == il.FConv:
		return "__trunc" + modes + "2"
	}
	return [...]string{il.SToF: "__float", il.UToF: "__floatun", il.FToS: "__fix", il.FToU: "__fixuns"}[op] + modes
}

func softFloatHelpers() []string {
	names := slices.Collect(maps.Values(binary128Arithmetic))
	for _, c := range binary128Comparisons {
		names = append(names, c.helper)
	}
	for t := il.F32; t < il.F128; t++ {
		names = append(names, conversionHelper(il.FConv, t, il.F128), conversionHelper(il.FConv, il.F128, t))
	}
	for t := il.I32; t <= il.I64; t++ {
		names = append(names, conversionHelper(il.SToF, t, il.F128), conversionHelper(il.UToF, t, il.F128),
			conversionHelper(il.FToS, il.F128, t), conversionHelper(il.FToU, il.F128, t))
	}
	slices.Sort(names)
	return names
}

// softFloat expands l if it computes with F128, and reports whether it did.
func (e *Expander) softFloat(l *il.Let) bool {
	if len(l.Args) == 0 || l.Type != il.F128 && e.TypeOf(l.Args[0]) != il.F128 {
		return false
	}
	x := l.Args[0]
	switch l.Op {
	case il.Add, il.Sub, il.Mul, il.Div:
		return e.Replace(l, e.CallHelper(binary128Arithmetic[l.Op], l.Type, l.Args...))
	case il.FConv, il.SToF, il.UToF, il.FToS, il.FToU:
		return e.Widen(l) || e.Replace(l, e.CallHelper(conversionHelper(l.Op, e.TypeOf(x), l.Type), l.Type, x))
	case il.Min, il.Max:
		return e.BySelect(l)
	case il.Cmp:
		c, ok := binary128Comparisons[l.Cond]
		if !ok {
			c = binary128Comparisons[l.Cond.Negated()]
			c.cond = c.cond.Negated()
		}
		return e.Replace(l, e.Resize(il.ZExt, l.Type, e.Cmp(c.cond, e.CallHelper(c.helper, il.I32, l.Args...), e.Int(il.I32, 0))))
	case il.Neg, il.Abs:
		halves, top := e.Op(il.Bitcast, il.Vector(il.I64, 2), x), e.Int(il.I32, 1)
		high := e.Op(il.Lane, il.I64, halves, top)
		if l.Op == il.Neg {
			high = e.BinaryInt(il.Xor, high, math.MinInt64)
		} else {
			high = e.BinaryInt(il.And, high, math.MaxInt64)
		}
		return e.Replace(l, e.Op(il.Bitcast, l.Type, e.Op(il.SetLane, e.TypeOf(halves), halves, top, high)))
	case il.Sqrt, il.MulAdd, il.Floor, il.Ceil, il.Chop:
		panic(&Refusal{l.Pos, "there is no " + l.Op.Info().Name + " for 128-bit floating point"})
	}
	return false
}
