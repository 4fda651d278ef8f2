package constant

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// The code for float and double is the code for long double, so the host's
// hardware is the reference for it. The checker's tests compare with gcc.

func double(x float64) Float { return Float{ctype.Double, Int{Lo: math.Float64bits(x)}} }
func single(x float32) Float { return Float{ctype.Float, Int{Lo: uint64(math.Float32bits(x))}} }

func doubles() *rapid.Generator[float64] {
	edges := []float64{0, math.Copysign(0, -1), 1, 0.5, 1 + 0x1p-52, 0x1p-53, 0x1p-1022, 0x1p-1074, 0x1p-149, 0x1p-150,
		math.MaxFloat32, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	return rapid.OneOf(rapid.SampledFrom(edges), rapid.Float64(), rapid.Map(rapid.Uint64(), math.Float64frombits))
}

func requireSame(t *rapid.T, what string, got, want Float) {
	if got != want && !(got.IsNaN() && want.IsNaN()) {
		t.Fatalf("%s: got %x, want %x", what, got.Bits, want.Bits)
	}
}

func TestFloatingArithmeticIsTheHardwares(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			x, y := doubles().Draw(t, "x"), doubles().Draw(t, "y")
			p, q := float32(x), float32(y)
			for op, want := range map[tree.Op][2]Float{
				tree.Add: {double(x + y), single(p + q)},
				tree.Sub: {double(x - y), single(p - q)},
				tree.Mul: {double(x * y), single(p * q)},
				tree.Div: {double(x / y), single(p / q)},
			} {
				got, _ := FloatBinary(op, double(x), double(y))
				requireSame(t, "double "+op.String(), got, want[0])
				got, _ = FloatBinary(op, single(p), single(q))
				requireSame(t, "float "+op.String(), got, want[1])
			}
			requireSame(t, "to float", double(x).Convert(ctype.Float), single(p))
			requireSame(t, "through x87", double(x).Convert(ctype.Float80).Convert(ctype.Double), double(x))
			requireSame(t, "through binary128", double(x).Convert(ctype.Float128).Convert(ctype.Double), double(x))
			if order, ordered := CompareFloats(double(x), double(y)); (ordered && order < 0) != (x < y) || (ordered && order == 0) != (x == y) {
				t.Fatalf("comparison gives %d, %t", order, ordered)
			}
		}
	})
}

func TestIntegerConversionsAreTheHardwares(t *testing.T) {
	long, unsigned := ctype.Basic(ctype.Long), ctype.Basic(ctype.ULong)
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.Int64().Draw(t, "n")
		requireSame(t, "from long", FloatFromInt(ctype.Double, FromInt64(n), long), double(float64(n)))
		requireSame(t, "from unsigned long", FloatFromInt(ctype.Double, Int{Lo: uint64(n)}, unsigned), double(float64(uint64(n))))
		x := rapid.Float64Range(-9e18, 9e18).Draw(t, "x")
		if got := double(x).ToInt(long); got != FromInt64(int64(x)) {
			t.Fatalf("to long: got %d", int64(got.Lo))
		}
	})
}

func TestIntegerArithmeticWraps(t *testing.T) {
	operations := map[tree.Op]func(z, x, y *big.Int) *big.Int{
		tree.Add: (*big.Int).Add, tree.Sub: (*big.Int).Sub, tree.Mul: (*big.Int).Mul, tree.Div: (*big.Int).Quo,
		tree.Rem: (*big.Int).Rem, tree.And: (*big.Int).And, tree.Or: (*big.Int).Or, tree.Xor: (*big.Int).Xor,
		tree.Shl: func(z, x, y *big.Int) *big.Int { return z.Lsh(x, uint(y.Uint64())) },
		tree.Shr: func(z, x, y *big.Int) *big.Int { return z.Rsh(x, uint(y.Uint64())) },
	}
	rapid.Check(t, func(t *rapid.T) {
		for kind := ctype.Int; kind <= ctype.UInt128; kind++ {
			typ := ctype.Basic(kind)
			draw := func() Int {
				return Int{uint64(rapid.Int64().Draw(t, "lo")), uint64(rapid.Int64().Draw(t, "hi"))}.Wrap(typ)
			}
			x, operand := draw(), draw()
			for op, exact := range operations {
				y := operand
				if op >= tree.Shl {
					y = Int{Lo: y.Lo % uint64(typ.Bits())}
				}
				got, ok := IntBinary(op, typ, x, y)
				if ok == (y.IsZero() && (op == tree.Div || op == tree.Rem)) {
					t.Fatalf("%s %s: success is %t", typ, op, ok)
				}
				if !ok {
					continue
				}
				difference := exact(new(big.Int), x.Big(typ), y.Big(typ))
				difference.Sub(difference, got.Big(typ))
				if !got.Fits(typ, typ) || difference.Sign() != 0 && difference.TrailingZeroBits() < uint(typ.Bits()) {
					t.Fatalf("%v %s %v in %s: got %v", x.Big(typ), op, y.Big(typ), typ, got.Big(typ))
				}
			}
		}
	})
}
