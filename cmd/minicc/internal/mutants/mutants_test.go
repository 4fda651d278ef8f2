package mutants

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"minicc/backend"
	"minicc/backend/elffile"
	"minicc/cmd/minicc/internal/driver"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/pipeline"
	"minicc/tests/toolchain"
)

var (
	mutantCount = flag.Int("mutants", 70, "how many mutants to make of each fault, on each target")
	runAll      = flag.Bool("run-all", false, "run every rejected mutant, and not only until one of each fault misbehaves")
)

const subject = "testdata/subject.c"

func rowBefore(name string) string {
	rows := driver.PassNames()
	return rows[slices.Index(rows, name)-1]
}

// A bench compiles and runs the subject for one target.
type bench struct {
	*testing.T
	target toolchain.Target
	dir    string
}

func (b bench) object() string { return filepath.Join(b.dir, "subject.o") }

// compile makes an object of the subject. The observer may change what it is shown.
func (b bench) compile(level pipeline.CheckLevel, observe func(row string, p *il.Proc)) (status int, stderr string) {
	var messages strings.Builder
	status = driver.Inspect([]string{"--target=" + b.target.Name, subject, "-o", b.object()}, "", func(m *il.Module, compiler *backend.Compiler) ([]byte, error) {
		compiler.Check, compiler.Observe, compiler.Threads, compiler.Exported = level, observe, 1, nil
		generator, err := compiler.Run(m)
		if err != nil {
			return nil, err
		}
		return elffile.Marshal(generator.Finish())
	}, nil, io.Discard, &messages)
	return status, messages.String()
}

// behaviour compiles the subject without checkers, and returns what it does when it runs.
func (b bench) behaviour(limit time.Duration, observe func(row string, p *il.Proc)) string {
	if status, stderr := b.compile(pipeline.CheckNone, observe); status != 0 {
		return "does not compile: " + stderr
	}
	var stderr strings.Builder
	executable := filepath.Join(b.dir, "subject")
	if driver.Main([]string{"--target=" + b.target.Name, b.object(), "-o", executable}, nil, io.Discard, &stderr) != 0 {
		b.Fatal(&stderr)
	}
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	command := b.target.Command(b, executable)
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir = b.dir // for any core file
	output, err := cmd.Output()
	if err != nil {
		return fmt.Sprint(string(output), err)
	}
	return string(output)
}

// A mutation is all that it takes to make one mutant again.
type mutation struct {
	fault
	proc string
	seed uint64
}

func (mu mutation) apply(p *il.Proc) *mutant {
	m := &mutant{Proc: p.Clone(), random: rand.New(rand.NewPCG(mu.seed, 0))}
	m.Checks.Off = true // the fault asks the checkers itself, and goes on
	mu.commit(m)
	return m
}

// observer puts the mutant in the place of the procedure.
func (mu mutation) observer() func(string, *il.Proc) {
	var m *mutant
	return func(row string, p *il.Proc) {
		if p.Sym.Name == mu.proc && row == mu.from {
			m = mu.apply(p)
		}
		if p.Sym.Name == mu.proc && row == mu.until {
			*p = *m.Proc
		}
	}
}

// A tally counts the mutants of one kind.
type tally struct{ rejected, harmless, run, misbehaved int }

func TestNoHarmfulMutantSurvives(t *testing.T) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	want := toolchain.Read(t, "testdata/subject.out")
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		b := bench{t, target, t.TempDir()}
		snapshots := make(map[string][]*il.Proc)
		got := b.behaviour(time.Minute, func(row string, p *il.Proc) { snapshots[row] = append(snapshots[row], p.Clone()) })
		if got != want {
			t.Fatalf("without any damage, the subject gives\n%s", got)
		}
		tallies, rejected := make(map[string]*tally), 0
		for _, f := range faults() {
			tallies[f.kind] = cmp.Or(tallies[f.kind], new(tally))
			b.try(f, snapshots[f.from], want, tallies[f.kind])
		}
		for _, kind := range slices.Sorted(maps.Keys(tallies)) {
			t.Logf("%-40s %+v", kind, *tallies[kind])
			rejected += tallies[kind].rejected
		}
		if t.Logf("%d rejected in all", rejected); rejected < 14**mutantCount {
			t.Error("the subject has too few places for mistakes")
		}
	})
}

// try makes distinct mutants with one fault until the checkers have rejected enough. Those that they accept must behave.
func (b bench) try(f fault, procs []*il.Proc, want string, total *tally) {
	seen := make(map[string]bool)
	rejected, misbehaved := 0, 0
	for seed := 0; rejected < *mutantCount && seed < 20**mutantCount; seed++ {
		p := procs[seed%len(procs)]
		mu := mutation{f, p.Sym.Name, uint64(seed)}
		m := mu.apply(p)
		if !m.damaged {
			continue
		}
		printed := text.Proc(m.Proc)
		if seen[printed] {
			continue
		}
		if seen[printed] = true; m.rejection == nil {
			if got := b.behaviour(time.Minute, mu.observer()); got != want {
				b.Fatalf("%s after %s: mutant %d survives, and gives\n%s\n%s", f.kind, f.from, seed, got, printed)
			}
			total.harmless++
			continue
		}
		if rejected++; misbehaved == 0 || *runAll {
			if total.run++; b.behaviour(3*time.Second, mu.observer()) != want {
				misbehaved++
			}
		}
	}
	if rejected < min(*mutantCount, 30) || misbehaved == 0 {
		b.Errorf("%s after %s: only %d mutants are rejected, of which %d were seen to misbehave", f.kind, f.from, rejected, misbehaved)
	}
	total.rejected, total.misbehaved = total.rejected+rejected, total.misbehaved+misbehaved
}

// The faults above ask the checkers themselves. Here it is the pass table that must.
func TestAFailedCheckStopsTheCompiler(t *testing.T) {
	b := bench{t, toolchain.Targets()[0], t.TempDir()}
	dropFirstResult := func(m *mutant) {
		v := results(m.Proc)[0]
		deleteOne(m, func(l *il.Let) bool { return l.Dst() == v })
	}
	for _, test := range []struct {
		after  string
		damage func(*mutant)
		level  pipeline.CheckLevel
		want   string
	}{
		{"ssa", dropParameter, pipeline.CheckNone, ""},
		{"rename-apart", dropFirstResult, pipeline.CheckAll, "well-scoped"},
		{rowBefore("optimised"), dropFirstResult, pipeline.CheckDefault, "pass 'optimised', in 'rotate': well-scoped"},
		{"spill", swapArguments, pipeline.CheckDefault, "pass 'dessa', in 'rotate': operand's location"},
		{"rename", deleteLet, pipeline.CheckDefault, "pass 'dessa', in 'rotate': "},
	} {
		os.Remove(b.object())
		status, stderr := b.compile(test.level, func(row string, p *il.Proc) {
			if row == test.after && p.Sym.Name == "rotate" {
				test.damage(&mutant{Proc: p, random: rand.New(rand.NewPCG(1, 1))})
			}
		})
		_, err := os.Stat(b.object())
		if failed := test.want != ""; !strings.Contains(stderr, test.want) || (status == 3) != failed || (err != nil) != failed {
			t.Errorf("damage after %s gives status %d, and for the output %v:\n%s", test.after, status, err, stderr)
		}
	}
}
