package theorems

import (
	"slices"
	"testing"

	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/internal/terms"
	"minicc/mid/interp"
	"minicc/mid/ssa"
)

// reached returns, by ID, the blocks that b leads to without passing through avoided. They include b only if it is on a cycle.
func reached(p *il.Proc, b, avoided *il.Block) []bool {
	seen := make([]bool, len(p.Blocks))
	for work := []*il.Block{b}; len(work) > 0; work = work[1:] {
		for _, e := range work[0].Succs {
			if work[0] != avoided && !seen[e.To.ID] {
				seen[e.To.ID], work = true, append(work, e.To)
			}
		}
	}
	return seen
}

// dominance returns whether a dominates b, by the definition. All blocks must be reachable.
func dominance(p *il.Proc) func(a, b *il.Block) bool {
	without := make([][]bool, len(p.Blocks))
	for _, a := range p.Blocks {
		without[a.ID] = reached(p, p.Entry(), a)
	}
	return func(a, b *il.Block) bool { return a == b || b.ID != 0 && !without[a.ID][b.ID] }
}

// binders returns the blocks that bind each variable, once for each binding.
func binders(p *il.Proc) map[il.Value][]*il.Block {
	blocks := make(map[il.Value][]*il.Block)
	for _, b := range p.Blocks {
		for _, v := range b.Params {
			blocks[v] = append(blocks[v], b)
		}
		for _, l := range b.Lets {
			blocks[l.Dst()] = append(blocks[l.Dst()], b)
		}
	}
	return blocks
}

func rebinds(p *il.Proc) bool {
	for _, blocks := range binders(p) {
		if len(blocks) > 1 {
			return true
		}
	}
	return false
}

func hasMutualRecursion(p *il.Proc) bool {
	return slices.ContainsFunc(p.Blocks, func(f *il.Block) bool {
		fromF := reached(p, f, f.Parent)
		return f.Name != "" && slices.ContainsFunc(p.Blocks, func(g *il.Block) bool {
			return g != f && g.Name != "" && g.Parent == f.Parent && fromF[g.ID] && reached(p, g, f.Parent)[f.ID]
		})
	})
}

// isIrreducible reports whether some loop can be entered other than through its header.
func isIrreducible(p *il.Proc) bool {
	p = terms.After(p, (*il.Proc).Nest)
	dominates := dominance(p)
	return slices.ContainsFunc(p.Blocks, func(b *il.Block) bool {
		return slices.ContainsFunc(b.Succs, func(e il.Edge) bool { return e.To.ID <= b.ID && !dominates(e.To, b) })
	})
}

func TestTheGeneratorMakesEveryKindOfTerm(t *testing.T) {
	kinds := []string{
		"shadowing", "mutual recursion", "irreducible", "unreachable code", "acts", "returns", "diverges silently",
		"diverges with actions", "coherent", "incoherent", "the readings differ",
	}
	terms.ForAll(t, kinds, func(t terms.Trial, p *il.Proc) {
		t.Accepts(check.WellTyped(p), p)
		t.Note("shadowing", rebinds(p))
		t.Note("mutual recursion", hasMutualRecursion(p))
		t.Note("irreducible", isIrreducible(p))
		t.Note("unreachable code", slices.Contains(reached(p, p.Entry(), nil)[1:], false))
		t.Note("coherent", check.Coherent(p) == nil)
		t.Note("incoherent", check.Coherent(p) != nil)
		_, _, differ := t.Difference(terms.AsF(p), terms.AsI(p))
		t.Note("the readings differ", differ)
		short, long := terms.AsF(p).Run(t.Seed, terms.Fuel), terms.AsF(p).Run(t.Seed, 2*terms.Fuel)
		t.Note("acts", len(long.Trace) > 0)
		t.Note("returns", long.End == interp.Returned)
		t.Note("diverges silently", long.End == interp.OutOfFuel && len(long.Trace) == len(short.Trace))
		t.Note("diverges with actions", long.End == interp.OutOfFuel && len(long.Trace) > len(short.Trace))
	})
}

func TestPrintingAndParsingGivesTheSameTerm(t *testing.T) {
	terms.ForAll(t, nil, func(t terms.Trial, p *il.Proc) {
		for _, p := range []*il.Proc{p, terms.InSSA(p), terms.After(p, ssa.Construct)} {
			printed := text.Proc(p)
			again, err := text.ParseProc(printed)
			t.Accepts(err, p)
			if !check.AlphaEquivalent(p, again) || text.Proc(again) != printed {
				t.Fatalf("%s\nis read as\n%s", printed, text.Proc(again))
			}
		}
	})
}
