package interp

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"minicc/mid/il"
)

// The code that serves F80 and F128 is generic in the format, so the host's
// hardware can test it at the two formats that it has.
func TestExactArithmeticMatchesHardware(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, format := range []il.Type{il.F32, il.F64} {
		edges := []float64{0, math.Copysign(0, -1), 1, math.Inf(1), math.NaN(), math.MaxFloat64, math.MaxFloat32,
			math.SmallestNonzeroFloat64, math.SmallestNonzeroFloat32, 0x1p-1022, 0x1p-126, 0.5, 1.5}
		operand := func() Value {
			if random.IntN(3) == 0 {
				return Float(format, edges[random.IntN(len(edges))])
			}
			return FromBits(format, int64(random.Uint64()))
		}
		for range 2000 {
			args := []Value{operand(), operand()}
			for _, op := range []il.Op{il.Add, il.Sub, il.Mul, il.Div, il.Sqrt} {
				args := args[:op.Info().Arity]
				got, want := exactArithmetic(op, big.ToNearestEven, args).round(format), floatOperation(op, format, args)
				if got != want && !(math.IsNaN(got.Float()) && math.IsNaN(want.Float())) {
					t.Fatalf("%s.%s%v gives %v, want %v", op.Info().Name, format, args, got, want)
				}
			}
		}
	}
}

func TestLongDoubleLayouts(t *testing.T) {
	for format, want := range map[il.Type]words{il.F80: {0xc000 << 48, 0xc000}, il.F128: {0, 0xc0008 << 44}} {
		if got := Float(format, -3).words; got != want {
			t.Errorf("-3 as %s has the words %x, want %x", format, got, want)
		}
	}
}
