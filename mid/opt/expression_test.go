package opt_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/opt/opttest"
	"minicc/mid/opt/scalar"
)

// foldableLets returns a let, without operands, for each operation on operands of type from.
func foldableLets(from il.Type) []il.Let {
	var lets []il.Let
	for op := il.Add; op <= il.Bitcast; op++ {
		if shape := op.Info().Shape; (shape == il.Uniform || shape == il.Shift) && opttest.AppliesTo(op, from) && op != il.MulAdd {
			lets = append(lets, il.Let{Op: op, Type: from})
		}
		for _, to := range opttest.ScalarTypes() {
			if op.Info().Shape == il.Convert && opttest.Convertible(op, to, from) {
				lets = append(lets, il.Let{Op: op, Type: to})
			}
		}
	}
	for cond := il.Eq; cond < il.NumConds; cond++ {
		if cond.IsFloat() == from.IsFloat() {
			lets = append(lets, il.Let{Op: il.Cmp, Type: il.I32, Cond: cond})
		}
	}
	return lets
}

func TestFoldAgreesWithTheInterpreter(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, from := range opttest.ScalarTypes() {
		numbers := opttest.Boundaries(from)
		for n := range int64(256) {
			if from == il.I8 {
				numbers = append(numbers, n)
			} else if n < 24 {
				numbers = append(numbers, int64(rng.Uint64())>>rng.IntN(64))
			}
		}
		lets := foldableLets(from)
		for i := range lets {
			checkFolds(t, &lets[i], from, numbers)
		}
	}
}

func checkFolds(t *testing.T, l *il.Let, from il.Type, numbers []int64) {
	p, arity := opttest.NewExpression().Proc, l.Op.Info().Arity
	for _, x := range numbers {
		for _, y := range numbers[:1+(len(numbers)-1)*int(arity-1)] {
			want, err := interp.Eval(l.Op, l.Type, l.Cond, []interp.Value{interp.FromBits(from, x), interp.FromBits(from, y)}[:arity]...)
			got := analysis.Fold(p, l, []il.Value{p.FromBits(from, x), p.FromBits(from, y)}[:arity])
			mayDecline := err != nil || l.Type.IsFloat() && math.IsNaN(want.Float())
			if got == il.None && !mayDecline || got != il.None && (err != nil || p.Values[got].Bits != want.Bits()) {
				t.Fatalf("%s.%v %v of %v %#x and %#x folds to %+v, want %v (%v)", l.Op.Info().Name, l.Type, l.Cond, from, x, y, p.Values[got], want, err)
			}
		}
	}
}

func TestDivisionByConstants(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, typ := range []il.Type{il.I32, il.I64} {
		divisors := opttest.Boundaries(typ)
		for n := range int64(150) {
			divisors = append(divisors, n-20, int64(rng.Uint64())>>rng.IntN(64))
		}
		for _, d := range divisors {
			for op := il.DivS; op <= il.RemU; op++ {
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
