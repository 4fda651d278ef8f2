package interp

import (
	"math/rand/v2"
	"testing"

	"minicc/mid/il"
)

// A bit that is taken to be settled must be the same for every choice. Otherwise the test of refinement would raise false alarms.
func TestSettledBitsDependOnNoChoice(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	operations := []operation{{op: il.SExt, t: il.I32}, {op: il.ZExt, t: il.I32}}
	for _, op := range il.OpsWith(il.Computes | il.OnInts) {
		if shape := op.Info().Shape; (shape == il.Uniform || shape == il.Shift) && !op.Is(il.Partial|il.Identity) {
			operations = append(operations, operation{op: op, t: il.I8})
		}
	}
	for _, cond := range il.CondsOn(il.I8) {
		operations = append(operations, operation{op: il.Cmp, t: il.I8, cond: cond})
	}
	m, settled := newMachine(Config{Garbage: 1}), 0
	for _, o := range operations {
		for range 300 {
			args := make([]datum, o.op.Info().Arity)
			for i := range args {
				open := random.Uint64() & random.Uint64() & 0xff >> random.IntN(9) << random.IntN(3) & 0xff
				args[i] = flawed(FromBits(il.I8, random.Int64()), flaws{arbitrary: words{open}})
			}
			first := m.scalar(o, args)
			if first.arbitraryBits() != allBits(o.t) {
				settled++
			}
			for range 20 {
				for i := range args {
					args[i].Value = m.choose(args[i].Value, args[i].arbitraryBits())
				}
				if other := m.scalar(o, args); !other.words.xor(first.words).without(first.arbitraryBits()).isZero() {
					t.Fatalf("%s %v of %v gives %v and %v, but only %#x is open", o.op.Info().Name, o.cond, args, first, other, first.arbitraryBits()[0])
				}
			}
		}
	}
	if settled < 150*len(operations) {
		t.Errorf("only %d results have a settled bit", settled)
	}
}
