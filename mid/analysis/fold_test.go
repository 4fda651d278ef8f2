package analysis_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt/opttest"
)

func TestFoldAgreesWithTheInterpreter(t *testing.T) {
	rng, folded := rand.New(rand.NewPCG(1, 1)), map[il.Op]bool{}
	for _, from := range opttest.ScalarTypes() {
		numbers := opttest.Boundaries(from)
		for n := range int64(256) {
			if from == il.I8 {
				numbers = append(numbers, n)
			} else if n < 24 {
				numbers = append(numbers, int64(rng.Uint64())>>rng.IntN(64))
			}
		}
		for _, l := range letsOn(from) {
			// An operation need not be folded, but one that is must be wherever it has a result.
			p := opttest.NewExpression().Proc
			if one := p.FromBits(from, 1); folded[l.Op] || analysis.Fold(p, l, []il.Value{one, one}) != il.None {
				folded[l.Op] = true
				checkFolds(t, p, l, from, numbers)
			}
		}
	}
	if len(folded) < 44 {
		t.Errorf("only %d operations are folded", len(folded))
	}
}

func checkFolds(t *testing.T, p *il.Proc, l *il.Let, from il.Type, numbers []int64) {
	arity := l.Op.Info().Arity
	for _, x := range numbers {
		for _, y := range numbers[:1+(len(numbers)-1)*int(arity-1)] {
			want, err := eval(l, from, x, y)
			got := analysis.Fold(p, l, []il.Value{p.FromBits(from, x), p.FromBits(from, y)}[:arity])
			mayDecline := err != nil || l.Type.IsFloat() && math.IsNaN(want.Float())
			if got == il.None && !mayDecline || got != il.None && (err != nil || p.Values[got].Bits != want.Bits()) {
				t.Fatalf("%s of %v %#x and %#x folds to %+v, want %v (%v)", nameOf(l), from, x, y, p.Values[got], want, err)
			}
		}
	}
}
