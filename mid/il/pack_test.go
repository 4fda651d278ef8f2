package il

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// someLets returns the same procedure for the same seed. Some lets have more operands than they have room for.
func someLets(seed uint64) *Proc {
	random := rand.New(rand.NewPCG(seed, 0))
	p := randomGraph(random)
	p.Nest()
	for _, b := range p.Blocks {
		b.Params, b.Lets = []Value{p.NewVar(I64, "")}, []*Let{}
		for range random.IntN(4) {
			b.Lets = append(b.Lets, p.NewLet(Call, I64, p.NewVar(I64, ""), slices.Repeat(b.Params, random.IntN(9))...))
		}
		for i := range b.Succs {
			b.Succs[i].Args = []Value{p.Int(I64, random.Int64())}
		}
	}
	return p
}

func TestPackMovesButKeepsTheTerm(t *testing.T) {
	for seed := range uint64(100) {
		p, want := someLets(seed), someLets(seed)
		old := slices.Clone(p.Blocks)
		p.Pack()
		for _, b := range old { // nothing may be shared with what is left behind
			for l := range b.All() {
				clear(l.Args)
				*l = Let{}
			}
			clear(b.Params)
			clear(b.Succs)
			*b = Block{}
		}
		for _, b := range p.Blocks { // nor may a list grow into its neighbour
			_, _, _ = append(b.Params, None), append(b.Lets, nil), append(b.Succs, Edge{})
		}
		if !reflect.DeepEqual(p.Blocks, want.Blocks) {
			t.Fatalf("seed %d: the term has changed", seed)
		}
		for _, b := range p.Blocks {
			if i := slices.IndexFunc(b.Lets, func(l *Let) bool { return p.Def(l.Dst()) != l }); i >= 0 {
				t.Fatalf("seed %d: the variable of let %d of block %d has lost its binder", seed, i, b.ID)
			}
		}
	}
}
