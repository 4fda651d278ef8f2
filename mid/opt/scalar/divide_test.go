package scalar_test

import (
	"math/rand/v2"
	"testing"

	"minicc/mid/check/audit"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/opt/opttest"
	"minicc/mid/opt/scalar"
)

func TestDivisionByConstants(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, typ := range []il.Type{il.I32, il.I64} {
		divisors := opttest.Boundaries(typ)
		for n := range int64(150) {
			divisors = append(divisors, n-20, int64(rng.Uint64())>>rng.IntN(64))
		}
		for _, d := range divisors {
			for _, op := range []il.Op{il.DivS, il.DivU, il.RemS, il.RemU} {
				for _, shift := range []int64{0, 1, 9} {
					checkDivision(t, rng, op, typ, typ.Wrap(d), shift)
				}
			}
		}
	}
}

// checkDivision also tries the dividends that are hardest: those next to the largest multiples of d.
func checkDivision(t *testing.T, rng *rand.Rand, op il.Op, typ il.Type, d, shift int64) {
	b := opttest.NewExpression(typ)
	before := opttest.FinishExpression(b, b.BinaryInt(op, b.BinaryInt(il.ShrU, b.Entry().Params[0], shift), d))
	after := before.Clone()
	audit.New().Open(after)
	if scalar.ExpandDivisions(after) == (-1 <= d && d <= 1) {
		t.Fatalf("the wrong divisions were expanded:\n%s", text.Proc(after))
	}
	if d == 0 {
		return
	}
	opttest.CompareExpressions(t, rng, before, after, 0)
	for _, top := range []uint64{typ.AllOnes() >> shift, uint64(typ.Max()) >> shift} {
		multiple := int64(top - top%typ.Unsigned(d))
		for _, x := range []int64{multiple, multiple - 1, -multiple, 1 - multiple} {
			opttest.RefineOn(t, before, after, x<<shift)
		}
	}
}
