package smt

import (
	"math/rand/v2"
	"testing"

	"minicc/tests/toolchain"
)

// randomTerm returns the same term twice: as the functions build it, and with none of their simplifications.
func randomTerm(rng *rand.Rand, variables []*Term, depth int) (built, plain *Term) {
	if depth == 0 {
		if leaf := rng.IntN(len(variables) + 2); leaf < len(variables) {
			return variables[leaf], variables[leaf]
		}
		n := Number([]int64{0, 1, -1, 3, 7, 12, 64, -128}[rng.IntN(8)], 8)
		return n, n
	}
	x, plainX := randomTerm(rng, variables, depth-1)
	y, plainY := randomTerm(rng, variables, rng.IntN(depth))
	ops := []Op{Add, Sub, Mul, Mul, DivS, DivU, RemS, RemU, And, Or, Xor, Shl, ShrS, ShrU}
	op, signed := ops[rng.IntN(len(ops))], rng.IntN(2) == 0
	switch rng.IntN(5) {
	case 2:
		n := Number(rng.Int64N(10), 8)
		return op.Of(Shl.Of(x, n), n), Apply(string(op), x.Sort, Apply(string(Shl), x.Sort, plainX, n), n)
	case 0:
		less := Apply(map[bool]string{true: "bvslt", false: "bvult"}[signed], Sort{}, plainX, plainY)
		return If(Less(x, y, signed), y, x.Negated()), Apply("ite", x.Sort, less, plainY, Apply("bvneg", x.Sort, plainX))
	case 1:
		low, extend := 8*rng.IntN(2), func(t *Term) *Term {
			return Apply(map[bool]string{true: "sign_extend", false: "zero_extend"}[signed], Sort{Bits: 16}, t)
		}
		wide := Apply(string(op), Sort{Bits: 16}, extend(plainX), extend(plainY))
		return op.Of(x.Resize(16, signed), y.Resize(16, signed)).Extract(low, 8), seal(Term{Sort: x.Sort, op: "extract", args: []*Term{wide}, low: low})
	}
	return op.Of(x, y), Apply(string(op), x.Sort, plainX, plainY)
}

// z3's bit vectors are the measure: for the builders, for folding, and for the integers with the facts that they are given.
func TestAllWaysAgree(t *testing.T) {
	toolchain.Find(t, "z3", "z3")
	s, err := Start()
	toolchain.Check(t, err)
	defer s.Close()
	rng, variables, result, decided := rand.New(rand.NewPCG(1, 2)), []*Term{Var("a", 8), Var("b", 8), Var("c", 8)}, Var("result", 8), 0
	const terms = 300
	for i := range terms {
		built, plain := randomTerm(rng, variables, 1+i%3)
		given := Truth(true)
		for _, v := range variables {
			given = All(given, v.Equals([]int64{0, 1, -1, 2, 5, -7, 127, -128, rng.Int64()}[rng.IntN(9)]))
		}
		_, model := s.ByBits(All(given, Equal(result, plain)), toil)
		want := model.Value(result)
		if folded := model.Value(built); folded.value != nil && !folded.is(want) {
			t.Fatalf("term %d folds to %v, not %v", i, folded, want)
		}
		if verdict, _ := s.ByBits(All(given, Not(Equal(built.rewrite(shiftAsProduct), want))), toil); verdict != Impossible {
			t.Fatalf("term %d is built wrongly", i)
		}
		other := Xor.By(want, 1<<(i%8))
		f := follower{bits: map[[2]Key]*Term{}}
		at := Var("at", positionBits)
		differs := Not(Equal(f.bit(built, at), f.bit(other, at)))
		if verdict, _ := s.ByBits(All(given, isBelow(at, 8), Not(All(All(f.hints...), Equal(differs, at.Equals(int64(i%8)))))), toil); verdict != Impossible {
			t.Fatalf("term %d has other bits, one by one", i)
		}
		right, _ := s.ByIntegers(All(given, Equal(built, want)), search)
		wrong, _ := s.ByIntegers(All(given, Not(Equal(built, want))), search)
		if right == Impossible || wrong == Possible {
			t.Fatalf("term %d has another value in the integers", i)
		} else if right == Possible && wrong == Impossible {
			decided++
		}
	}
	if decided < terms/2 {
		t.Errorf("the integers decide only %d of %d terms", decided, terms)
	}
}

// The answer lies in one case of a split, or beyond the effort.
func TestHardFormulas(t *testing.T) {
	toolchain.Find(t, "z3", "z3")
	s, err := Start()
	toolchain.Check(t, err)
	defer s.Close()
	x, count := Var("x", 64), Var("count", 6)
	differs := Not(Equal(Shl.Of(x, count.Resize(64, false)), If(count.Equals(63), x, Mul.Of(x, Shl.Of(Number(1, 64), count.Resize(64, false))))))
	if verdict, model := s.byCounts(differs); verdict != Possible || !model.Value(differs).Is(true) {
		t.Errorf("the split gives %v, %v", verdict, model)
	}
	y := Var("y", 64)
	if verdict, _ := s.ByBits(Not(Equal(Add.Of(Mul.Of(DivU.Of(x, y), y), RemU.Of(x, y)), x)), 10000); verdict != Unknown {
		t.Errorf("too little effort gives the verdict %v", verdict)
	}
}
