package scalar_test

import (
	"math"
	"testing"

	"minicc/mid/il"
	"minicc/mid/interp"
	"minicc/mid/opt/opttest"
	"minicc/mid/opt/scalar"
)

func TestContractRoundsOnce(t *testing.T) {
	// The square of d is 1 + 2^-29 + 2^-60, and a rounded product loses the last term.
	d, e, lost := 1+math.Ldexp(1, -30), 1+math.Ldexp(1, -29), math.Ldexp(1, -60)
	for src, want := range map[string]float64{
		"d * d - e":                    lost,
		"e - d * d":                    -lost,
		"neg(e) + d * d":               lost,
		"let m = d * d in (m - e) * m": 0,
	} {
		p := opttest.ParseExpression(t, src, il.I32)
		scalar.Contract(p)
		got := interp.Call(p, interp.Config{}, interp.Float(il.F64, d), interp.Float(il.F64, e))
		if got.End != interp.Returned || got.Results[0].Float() != want {
			t.Errorf("%s gives %v, want %v", src, got, want)
		}
	}
}
