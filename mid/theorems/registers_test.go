package theorems

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/internal/terms"
	"minicc/mid/regalloc"
)

// renamed returns p under the renaming, with no help from the compiler. The inputs are bound first, under their new names.
func renamed(p *il.Proc, renaming []il.Location) *il.Proc {
	p = p.Clone()
	variables := make(map[il.Location]il.Value)
	rename := func(values []il.Value) {
		for i, v := range values {
			if p.IsVar(v) {
				variables[renaming[v]] = cmp.Or(variables[renaming[v]], v)
				values[i] = variables[renaming[v]]
			}
		}
	}
	for _, b := range p.Blocks {
		rename(b.Params)
		for _, l := range b.Lets {
			rename(l.Outs)
		}
		for operands := range b.Operands() {
			rename(operands)
		}
	}
	return p
}

func isFaithfulRenaming(t terms.Trial, p, q *il.Proc) {
	t.Helper()
	if !check.AlphaEquivalent(p, q) {
		t.Fatalf("%s\nis not α-equivalent to\n%s", text.Proc(p), text.Proc(q))
	}
	t.Accepts(check.Coherent(q), q)
	t.SameTraces(terms.AsF(p), terms.AsI(q))
}

// The renamings here do not come from rassign: they contract variables at random, as long as the checker agrees.
func TestLocallyInjectiveRenamingsAreFaithful(t *testing.T) {
	terms.ForAll(t, []string{"contracts", "is refused with reason"}, func(t terms.Trial, p *il.Proc) {
		p = terms.InSSA(p)
		renaming := make([]il.Location, len(p.Values))
		var variables []il.Value
		for v := range il.Value(len(p.Values)) {
			if renaming[v] = il.Location(v); p.IsVar(v) {
				variables = append(variables, v)
			}
		}
		random, harmful := rand.New(rand.NewPCG(t.Seed, 3)), false
		for range min(2*len(variables), 30) {
			v, w := variables[random.IntN(len(variables))], variables[random.IntN(len(variables))]
			old := renaming[v]
			if renaming[v] = renaming[w]; check.Assignment(p, renaming) != nil {
				harmful = harmful || !check.AlphaEquivalent(p, renamed(p, renaming))
				renaming[v] = old
			}
		}
		q := renamed(p, renaming)
		isFaithfulRenaming(t, p, q)
		t.Note("contracts", rebinds(q))
		t.Note("is refused with reason", harmful)
	})
}

func TestRassignIsLocallyInjectiveForAnyFresh(t *testing.T) {
	terms.ForAll(t, []string{"shares names"}, func(t terms.Trial, p *il.Proc) {
		p = terms.InSSA(p)
		random := rand.New(rand.NewPCG(t.Seed, 4))
		assignment := regalloc.AssignWith(p, func(_ il.Value, taken *regalloc.Names) il.Location {
			name := il.Location(random.IntN(8) * random.IntN(12))
			for taken.Has(name) {
				name++
			}
			return name
		})
		t.Accepts(check.Assignment(p, assignment), p)
		q := terms.After(p, func(q *il.Proc) { regalloc.Rename(q, assignment) })
		isFaithfulRenaming(t, p, q)
		t.Note("shares names", rebinds(q))
	})
}

func TestTheRegisterBound(t *testing.T) {
	terms.ForAll(t, []string{"more inputs than live variables", "more live variables than inputs"}, func(t terms.Trial, p *il.Proc) {
		p = terms.InSSA(p)
		assignment := regalloc.AssignWith(p, regalloc.Smallest)
		t.Accepts(check.Assignment(p, assignment), p)
		n, k := len(p.Entry().Params), check.LargestLiveSet(p)
		// No renaming that is locally injective can do with fewer, so the bound is met exactly.
		if used := int(slices.Max(assignment)) + 1; used != max(n, k) {
			t.Fatalf("%d names for %d inputs and %d live variables:\n%s", used, n, k, text.Proc(p))
		}
		t.Note("more inputs than live variables", n > k)
		t.Note("more live variables than inputs", k > n)
	})
}

func TestDeSSAKeepsTheTraces(t *testing.T) {
	terms.ForAll(t, []string{"a cycle of moves", "a critical edge"}, func(t terms.Trial, p *il.Proc) {
		q := terms.After(p, regalloc.Destruct)
		t.SameTraces(terms.AsI(p), terms.AsI(q))
		if slices.ContainsFunc(q.Blocks[1:], func(b *il.Block) bool { return len(b.Params) > 0 }) {
			t.Fatalf("parameters are left:\n%s", text.Proc(q))
		}
		t.Note("a cycle of moves", len(q.Values) > len(p.Values))
		t.Note("a critical edge", len(q.Blocks) > len(p.Blocks))

		q = terms.InSSA(p)
		regalloc.Rename(q, regalloc.AssignWith(q, regalloc.Smallest))
		regalloc.Destruct(q)
		t.SameTraces(terms.AsF(p), terms.AsI(q))
	})
}
