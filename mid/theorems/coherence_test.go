package theorems

import (
	"slices"
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/internal/terms"
	"minicc/mid/ssa"
)

func TestCoherentTermsAreInvariant(t *testing.T) {
	terms.ForAll(t, []string{"coherent with shadowing"}, func(t terms.Trial, p *il.Proc) {
		if check.Coherent(p) == nil {
			t.Note("coherent with shadowing", rebinds(p))
			t.SameTraces(terms.AsF(p), terms.AsI(p))
		}
	})
}

// isCoherent follows the paper's rules to the letter, with a set of available functions.
func isCoherent(p *il.Proc, b *il.Block, globals [][]il.Value, available []*il.Block) bool {
	bound := slices.Clone(b.Params)
	for _, l := range b.Lets {
		bound = append(bound, l.Outs...)
	}
	available = slices.DeleteFunc(slices.Clone(available), func(f *il.Block) bool {
		return slices.ContainsFunc(globals[f.ID], func(v il.Value) bool { return slices.Contains(bound, v) })
	})
	group := slices.DeleteFunc(slices.Clone(p.Blocks), func(f *il.Block) bool { return f.Parent != b })
	available = append(available, group...)
	return !slices.ContainsFunc(b.Succs, func(e il.Edge) bool { return !slices.Contains(available, e.To) }) &&
		!slices.ContainsFunc(group, func(f *il.Block) bool { return !isCoherent(p, f, globals, available) })
}

func TestTheCheckerDecidesCoherence(t *testing.T) {
	terms.ForAll(t, []string{"coherent", "incoherent"}, func(t terms.Trial, p *il.Proc) {
		want := isCoherent(p, p.Entry(), analysis.Liveness(p), nil)
		t.Note("coherent", want)
		t.Note("incoherent", !want)
		if err := check.Coherent(p); (err == nil) != want {
			t.Fatalf("coherent is %v, but the checker says %v", want, err)
		}
	})
}

func TestRenamedApartTermsAreCoherent(t *testing.T) {
	terms.ForAll(t, []string{"was incoherent"}, func(t terms.Trial, p *il.Proc) {
		t.Note("was incoherent", check.Coherent(p) != nil)
		apart := terms.After(p, ssa.RenameApart)
		t.Accepts(check.WellFormed(apart), apart)
		t.Accepts(check.Renaming(check.TakeSnapshot(p), apart), apart)
		t.Accepts(check.Coherent(apart), apart)
		if !check.AlphaEquivalent(p, apart) {
			t.Fatalf("not α-equivalent:\n%s", text.Proc(apart))
		}
		t.SameTraces(terms.AsF(p), terms.AsF(apart))
		t.SameTraces(terms.AsF(p), terms.AsI(apart))
	})
}

// prunedParameters returns the variables for which pruned SSA has a φ-function
// in each block: those that are live there, if the block is in the iterated
// dominance frontier of their bindings.
func prunedParameters(p *il.Proc) (added [][]il.Value, pruned bool) {
	dominates, globals := dominance(p), check.Globals(p)
	inFrontier := func(b, join *il.Block) bool {
		return (b == join || !dominates(b, join)) &&
			slices.ContainsFunc(join.Preds, func(pred il.Pred) bool { return dominates(b, pred.From) })
	}
	added = make([][]il.Value, len(p.Blocks))
	for v, work := range binders(p) {
		var joins []*il.Block
		for ; len(work) > 0; work = work[1:] {
			for _, join := range p.Blocks {
				if inFrontier(work[0], join) && !slices.Contains(joins, join) {
					joins, work = append(joins, join), append(work, join)
				}
			}
		}
		for _, join := range joins {
			if slices.Contains(globals[join.ID], v) {
				added[join.ID] = append(added[join.ID], v)
			} else {
				pruned = true
			}
		}
	}
	return added, pruned
}

func TestSSAConstruction(t *testing.T) {
	terms.ForAll(t, []string{"gets parameters", "needs pruning", "irreducible"}, func(t terms.Trial, p *il.Proc) {
		nested := terms.After(p, (*il.Proc).Nest)
		coherent := terms.After(nested, ssa.AddParameters)
		t.Accepts(check.AddedParameters(check.TakeSnapshot(nested), coherent), coherent)
		t.SameTraces(terms.AsI(p), terms.AsI(coherent))
		t.SameTraces(terms.AsI(p), terms.AsF(coherent))
		t.SameTraces(terms.AsI(p), terms.AsF(terms.After(p, ssa.Construct)))

		want, pruned := prunedParameters(nested)
		for id, b := range coherent.Blocks {
			got := slices.Sorted(slices.Values(b.Params[len(nested.Blocks[id].Params):]))
			if slices.Sort(want[id]); !slices.Equal(got, want[id]) {
				t.Fatalf("block %d gets the parameters %v, but in pruned SSA %v:\n%s", id, got, want[id], text.Proc(coherent))
			}
		}
		t.Note("gets parameters", slices.ContainsFunc(want, func(added []il.Value) bool { return len(added) > 0 }))
		t.Note("needs pruning", pruned)
		t.Note("irreducible", isIrreducible(p))
	})
}
