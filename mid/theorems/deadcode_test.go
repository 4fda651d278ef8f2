package theorems

import (
	"slices"
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/internal/terms"
	"minicc/mid/opt"
	"minicc/mid/opt/scalar"
)

// spoiled returns p with every block starting by overwriting the variables that are not live there.
func spoiled(p *il.Proc, isLive func(*il.Block, il.Value) bool) *il.Proc {
	p = p.Clone()
	junk := p.Int(il.I64, 0x5bad)
	for _, b := range p.Blocks {
		for v := range il.Value(len(p.Values)) {
			if p.IsVar(v) && p.Values[v].Name != "" && !isLive(b, v) {
				b.Lets = slices.Insert(b.Lets, 0, p.NewLet(il.Copy, il.I64, v, junk))
			}
		}
	}
	return p
}

func TestOnlyLiveVariablesAreSignificant(t *testing.T) {
	terms.ForAll(t, []string{"the globals matter"}, func(t terms.Trial, p *il.Proc) {
		globals := analysis.Liveness(p)
		if checked := check.Globals(p); !slices.EqualFunc(globals, checked, slices.Equal) {
			t.Fatalf("the analysis finds %v, and the checker %v", globals, checked)
		}
		isParameter := func(b *il.Block, v il.Value) bool { return slices.Contains(b.Params, v) }
		t.SameTraces(terms.AsI(p), terms.AsI(spoiled(p, func(b *il.Block, v il.Value) bool {
			return isParameter(b, v) || slices.Contains(globals[b.ID], v)
		})))
		_, _, differ := t.Difference(terms.AsI(p), terms.AsI(spoiled(p, isParameter)))
		t.Note("the globals matter", differ)
	})
}

func TestOnlyTrulyLiveVariablesAreSignificant(t *testing.T) {
	terms.ForAll(t, []string{"live but not truly live"}, func(t terms.Trial, p *il.Proc) {
		liveness := scalar.FindTrueLiveness(p)
		t.Accepts(check.TrueLiveness(p, liveness), p)
		isLive := func(b *il.Block, v il.Value) bool {
			return liveness.Everywhere[v] || liveness.Entry != nil && slices.Contains(liveness.Entry[b.ID], v)
		}
		t.SameTraces(terms.AsI(p), terms.AsI(spoiled(p, isLive)))
		t.SameTraces(terms.AsF(p), terms.AsF(spoiled(p, isLive)))
		globals := check.Globals(p)
		t.Note("live but not truly live", slices.ContainsFunc(p.Blocks, func(b *il.Block) bool {
			return slices.ContainsFunc(globals[b.ID], func(v il.Value) bool { return !isLive(b, v) })
		}))
	})
}

func uce(p *il.Proc) { opt.UCE(p) }
func dve(p *il.Proc) { scalar.DVE(p) }

func testsNumber(p *il.Proc) bool {
	return slices.ContainsFunc(p.Blocks, func(b *il.Block) bool { return len(b.Succs) > 1 && p.IsConst(b.Term.Args[0]) })
}

func TestSelectingArmsKeepsTheTraces(t *testing.T) {
	terms.ForAll(t, []string{"loses an arm"}, func(t terms.Trial, p *il.Proc) {
		q := terms.After(p, func(p *il.Proc) { scalar.SelectArms(p) })
		t.SameTraces(terms.AsF(p), terms.AsF(q))
		t.SameTraces(terms.AsI(p), terms.AsI(q))
		if testsNumber(q) {
			t.Fatalf("a constant condition is left:\n%s", text.Proc(q))
		}
		t.Note("loses an arm", len(q.Blocks) < len(p.Blocks))
	})
}

func TestUCEKeepsTheTraces(t *testing.T) {
	terms.ForAll(t, []string{"loses a function", "tests a number"}, func(t terms.Trial, p *il.Proc) {
		t.Accepts(check.Reachability(p, opt.FindReachable(p)), p)
		q := terms.After(p, uce)
		t.SameTraces(terms.AsF(p), terms.AsF(q))
		t.SameTraces(terms.AsI(p), terms.AsI(q))
		if slices.Contains(reached(q, q.Entry(), nil)[1:], false) || testsNumber(q) {
			t.Fatalf("unreachable code is left:\n%s", text.Proc(q))
		}
		t.Note("loses a function", len(q.Blocks) < len(p.Blocks))
		t.Note("tests a number", testsNumber(p))
	})
}

func TestDVEKeepsTheTraces(t *testing.T) {
	terms.ForAll(t, []string{"loses a let"}, func(t terms.Trial, p *il.Proc) {
		q := terms.After(p, dve)
		t.SameTraces(terms.AsF(p), terms.AsF(q))
		t.SameTraces(terms.AsI(p), terms.AsI(q))
		t.Note("loses a let", q.Size() < p.Size())
	})
}

// dependencies returns, for a term that is renamed apart, what each variable is
// computed from. None stands for the trace.
func dependencies(p *il.Proc) map[il.Value][]il.Value {
	from := make(map[il.Value][]il.Value)
	for _, b := range p.Blocks {
		for l := range b.All() {
			if p.IsPure(l) {
				from[l.Dst()] = l.Args
			} else {
				from[il.None] = append(from[il.None], l.Args...)
			}
		}
		for _, e := range b.Succs {
			for i, v := range e.To.Params {
				from[v] = append(from[v], e.Args[i])
			}
		}
	}
	return from
}

func dependsOn(from map[il.Value][]il.Value, v il.Value) map[il.Value]bool {
	seen := make(map[il.Value]bool)
	for work := slices.Clone(from[v]); len(work) > 0; work = work[1:] {
		if !seen[work[0]] {
			seen[work[0]], work = true, append(work, from[work[0]]...)
		}
	}
	return seen
}

func TestDVERemovesDeadParametersAndCycles(t *testing.T) {
	terms.ForAll(t, []string{"dead parameter", "dead cycle"}, func(t terms.Trial, p *il.Proc) {
		p = terms.InSSA(p)
		t.Accepts(check.TrueLiveness(p, scalar.FindTrueLiveness(p)), p)
		q := terms.After(p, dve)
		t.Accepts(check.WellFormed(q), q)
		t.SameTraces(terms.AsF(p), terms.AsF(q))

		from, left := dependencies(p), binders(q)
		needed, deadParameter, deadCycle := dependsOn(from, il.None), false, false
		for v := range from {
			if v == il.None || needed[v] {
				continue
			}
			if left[v] != nil {
				t.Fatalf("value %d is dead, but is left:\n%s", v, text.Proc(q))
			}
			deadParameter, deadCycle = deadParameter || p.Def(v) == nil, deadCycle || dependsOn(from, v)[v]
		}
		t.Note("dead parameter", deadParameter)
		t.Note("dead cycle", deadCycle)
	})
}

func TestSCCPAndGVNKeepTheTraces(t *testing.T) {
	terms.ForAll(t, []string{"has constants", "has redundancy"}, func(t terms.Trial, p *il.Proc) {
		p = terms.InSSA(p)
		q := p.Clone()
		constants := scalar.FindConstants(q)
		t.Accepts(check.Constants(q, constants), q)
		t.Note("has constants", scalar.ReplaceConstants(q, constants))
		numbering := scalar.FindNumbering(q)
		t.Accepts(check.Numbering(q, numbering), q)
		t.Note("has redundancy", scalar.ReplaceRedundant(q, numbering))
		t.Accepts(check.WellFormed(q), q)
		t.SameTraces(terms.AsF(p), terms.AsF(q))
	})
}
