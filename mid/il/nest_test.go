package il

import (
	"math/rand/v2"
	"testing"
)

// randomGraph returns a procedure whose blocks only branch, at random.
func randomGraph(random *rand.Rand) *Proc {
	p := NewProc(&Symbol{}, &Signature{})
	for range 1 + random.IntN(24) {
		p.NewBlock("")
	}
	for _, b := range p.Blocks {
		b.Term = p.NewLet(Switch, Void, None)
		for range 1 + random.IntN(3) {
			b.Succs = append(b.Succs, Edge{To: p.Blocks[1+random.IntN(len(p.Blocks)-1)]})
		}
	}
	return p
}

// reachedWithout returns the blocks that a path from the entry reaches if it avoids one.
func reachedWithout(p *Proc, avoided *Block) map[*Block]bool {
	reached := map[*Block]bool{}
	var visit func(b *Block)
	visit = func(b *Block) {
		if b != avoided && !reached[b] {
			reached[b] = true
			for _, e := range b.Succs {
				visit(e.To)
			}
		}
	}
	visit(p.Entry())
	return reached
}

func TestNestingIsDominance(t *testing.T) {
	for seed := range uint64(500) {
		p := randomGraph(rand.New(rand.NewPCG(seed, 0)))
		reachable := reachedWithout(p, nil)
		if p.Nest(); len(p.Blocks) != len(reachable) {
			t.Fatalf("seed %d: %d blocks are left of %d that are reachable", seed, len(p.Blocks), len(reachable))
		}
		for _, a := range p.Blocks {
			bypassed := reachedWithout(p, a)
			for _, b := range p.Blocks {
				if a.Dominates(b) == bypassed[b] {
					t.Fatalf("seed %d: Dominates(%d, %d) = %v", seed, a.ID, b.ID, a.Dominates(b))
				}
				if a != b && a.Dominates(b) && (!a.Dominates(b.Parent) || a.ID > b.ID) {
					t.Fatalf("seed %d: block %d is not nested in %d, and after it", seed, b.ID, a.ID)
				}
			}
		}
	}
}
