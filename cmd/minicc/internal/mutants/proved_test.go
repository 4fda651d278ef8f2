//go:build proofs

package mutants

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"minicc/cmd/minicc/internal/certify"
	"minicc/mid/check"
	"minicc/mid/check/certificate"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/opt"
	"minicc/mid/pipeline"
	"minicc/mid/ssa"
	"minicc/tests/toolchain"
)

// The checkers that are extracted from Coq must give the verdict of those in Go on every step
// of each mutant: those before the damage, the damaged one, and those that go on from it.
func TestProvedCheckersAgree(t *testing.T) {
	checkers := filepath.Join("../../../../bin", certify.Program)
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		b, snapshots := bench{t, target, t.TempDir()}, make(map[string][]*il.Proc)
		if status, stderr := b.compile(pipeline.CheckNone, func(row string, p *il.Proc) { snapshots[row] = append(snapshots[row], p.Clone()) }); status != 0 {
			t.Fatal(stderr)
		}
		kinds, rejected, mutants := make(map[string]int), make(map[string]int), 0
		for _, f := range append(faults(), fault{"rename wrongly", "ssa", "ssa", renameWrongly}, fault{"lose a let in UCE", "ssa", "ssa", loseInUCE}) {
			steps, made := b.certifyMutants(f, snapshots[f.from])
			verdicts, err := certify.Decide(checkers, certificate.File(steps))
			toolchain.Check(t, err)
			for _, v := range verdicts {
				if kinds[v.Kind]++; v.Go != v.Proved {
					t.Errorf("%s after %s: the %v: Go accepts it: %t; Coq accepts it: %t", f.kind, f.from, v, v.Go, v.Proved)
				} else if !v.Go {
					rejected[v.Kind]++
				}
			}
			if mutants += made; !slices.ContainsFunc(verdicts, func(v certify.Verdict) bool { return !v.Proved }) {
				t.Errorf("%s after %s: nothing is rejected", f.kind, f.from)
			}
		}
		t.Logf("%d mutants", mutants)
		for _, kind := range slices.Sorted(maps.Keys(kinds)) {
			t.Logf("%-12s %5d steps, of which both reject %4d", kind, kinds[kind], rejected[kind])
		}
	})
}

// These two faults give rejections of the kinds of step that the others leave alone.

func renameWrongly(m *mutant) {
	source, step := check.TakeSnapshot(m.Proc), certificate.Renaming(m.Proc)
	ssa.RenameApart(m.Proc)
	swapArguments(m)
	step.End()
	m.ask(check.Renaming(source, m.Proc))
}

func loseInUCE(m *mutant) {
	reachable := opt.FindReachable(m.Proc)
	rest, step := check.WithoutUnreachable(m.Proc, reachable), certificate.UCE(m.Proc, reachable)
	opt.RemoveUnreachable(m.Proc, reachable)
	deleteLet(m)
	step.End()
	m.ask(rest.Is(m.Proc))
}

// certifyMutants returns the steps of the mutants that [bench.try] makes, each under the name of its seed.
func (b bench) certifyMutants(f fault, procs []*il.Proc) (steps []byte, made int) {
	seen := make(map[string]bool)
	for seed, rejected := 0, 0; rejected < *mutantCount && seed < 20**mutantCount; seed++ {
		p, before := procs[seed%len(procs)], len(steps)
		p.Checks.Certify = func(step []byte) { steps = certificate.Append(steps, fmt.Sprint("seed-", seed), step) }
		m := mutation{f, p.Sym.Name, uint64(seed)}.apply(p)
		printed := text.Proc(m.Proc)
		if !m.damaged || seen[printed] {
			steps = steps[:before]
			continue
		}
		if seen[printed] = true; m.rejection != nil {
			rejected++
		}
	}
	return steps, len(seen)
}
