package integers

import (
	"math"
	"math/big"
	"testing"

	"minicc/mid/il"
	"minicc/mid/interp"
)

// ends are where a condition of a transfer function may change its answer, at 8 bits.
var ends = []int64{-128, -127, -65, -12, -2, -1, 0, 1, 2, 3, 6, 7, 8, 12, 63, 64, 126, 127}

func someRanges() (list []Range) {
	for i, lo := range ends {
		for _, hi := range ends[i:] {
			list = append(list, Range{lo, hi})
		}
	}
	return list
}

// A grid has, for each pair of bytes, a range of results. It finds the join over a rectangle a row at a time.
type grid [256][256]Range

func gridOf(at func(a, b int64) Range) *grid {
	g := new(grid)
	for a := range int64(256) {
		for b := range int64(256) {
			g[a][b] = at(a-128, b-128)
		}
	}
	return g
}

// rectangles visits each x and y of someRanges with the join of the results of all their members.
func (g *grid) rectangles(visit func(x, y, results Range)) {
	all := someRanges()
	for _, y := range all {
		var rows [256]Range
		for a := range rows {
			rows[a] = nothing()
			for b := y.Lo; b <= y.Hi; b++ {
				rows[a] = rows[a].Join(g[a][b+128])
			}
		}
		for _, x := range all {
			results := nothing()
			for a := x.Lo; a <= x.Hi; a++ {
				results = results.Join(rows[a+128])
			}
			visit(x, y, results)
		}
	}
}

func byteOf(n int64) interp.Value { return interp.FromBits(il.I8, n) }

func TestTransferHoldsEveryResult(t *testing.T) {
	for _, op := range il.OpsWith(il.Computes | il.OnInts) {
		if shape := op.Info().Shape; shape != il.Uniform && shape != il.Shift {
			continue
		}
		unary := op.Info().Arity == 1
		// An operation that may overflow is done at 16 bits, where it does not.
		gridOf(func(a, b int64) Range {
			wide, args := il.I8, []interp.Value{byteOf(a), byteOf(b)}
			if op == il.Shl {
				b &= 7
			}
			if op.Is(il.Overflows) {
				wide, args = il.I16, []interp.Value{interp.FromBits(il.I16, a), interp.FromBits(il.I16, b)}
			}
			switch v, err := interp.Eval(op, wide, 0, args[:op.Info().Arity]...); err {
			case nil:
				return Only(v.Bits())
			case interp.ErrUnspecified:
				return Full(il.I8)
			}
			return nothing()
		}).rectangles(func(x, y, results Range) {
			if unary && x != y {
				return
			}
			r, mayOverflow := Transfer(op, il.I8, il.I8, x, y)
			if !results.Meet(Full(il.I8)).Within(r) || !r.Within(Full(il.I8)) || !mayOverflow && !results.Within(r) {
				t.Fatalf("%s %v %v gives %v, but transfer says %v, %v", op.Info().Name, x, y, results, r, mayOverflow)
			}
		})
	}
}

func TestConversions(t *testing.T) {
	for _, x := range someRanges() {
		for _, c := range []struct {
			op       il.Op
			to, from il.Type
			x        Range
		}{{il.SExt, il.I16, il.I8, x}, {il.ZExt, il.I16, il.I8, x}, {il.Trunc, il.I8, il.I16, Range{x.Lo - 1, x.Hi + 1}}} {
			r, _ := Transfer(c.op, c.to, c.from, c.x, c.x)
			for a := c.x.Lo; a <= c.x.Hi; a++ {
				if v, _ := interp.Eval(c.op, c.to, 0, interp.FromBits(c.from, a)); !Only(v.Bits()).Within(r) {
					t.Fatalf("%s %d gives %v, outside %v", c.op.Info().Name, a, v, r)
				}
			}
		}
	}
}

func TestGivenIsExact(t *testing.T) {
	for _, cond := range il.CondsOn(il.I8) {
		gridOf(func(a, b int64) Range {
			if v, _ := interp.Eval(il.Cmp, il.I8, cond, byteOf(a), byteOf(b)); v.Bits() != 0 {
				return Only(a)
			}
			return nothing()
		}).rectangles(func(x, y, members Range) {
			if r := x.given(cond, y); !members.Within(r) || !r.Within(members) {
				t.Fatalf("%v %v %v holds for %v, but given says %v", x, cond, y, members, r)
			}
		})
	}
}

func TestWideIsExact(t *testing.T) {
	numbers := []int64{math.MinInt64, math.MinInt64 + 1, -1 << 32, -3, -1, 0, 1, 2, 1 << 31, 1 << 32, math.MaxInt64}
	for op, exact := range map[il.Op]func(z, x, y *big.Int) *big.Int{il.Add: (*big.Int).Add, il.Sub: (*big.Int).Sub, il.Mul: (*big.Int).Mul} {
		for _, a := range numbers {
			for _, b := range numbers {
				high, low := wide(op, a, b)
				got := new(big.Int).Lsh(big.NewInt(high), 64)
				got.Add(got, new(big.Int).SetUint64(uint64(low)))
				if want := exact(new(big.Int), big.NewInt(a), big.NewInt(b)); got.Cmp(want) != 0 {
					t.Errorf("%s %d %d is %v, not %v", op.Info().Name, a, b, want, got)
				}
			}
		}
	}
}
