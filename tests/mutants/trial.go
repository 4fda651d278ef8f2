//go:build linux

package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"minicc/tests/mutants/planted"
)

// A verdict says what has become of a fault.
type verdict int

const (
	unreached verdict = iota // it changes no value while the corpus is compiled
	harmless                 // every executable is right
	crashes                  // the compiler fails or hangs with the checks off, and makes no wrong executable
	checked                  // with the checks on, no wrong executable is made
	disproved                // one is, but make rules fails
	survives
)

// A result is a verdict on a fault, and its grounds.
type result struct {
	*fault
	verdict verdict
	// sample has gone wrong, in the way that detail tells.
	sample *sample
	detail string
}

// A baseline is what the compiler does with a sample while no fault is switched on.
type baseline struct {
	*sample
	executable           [sha256.Size]byte
	compileTime, runTime time.Duration
	// changes counts, for each fault, the values that it would change, and work is their sum.
	changes []uint32
	work    float64
}

// A bench is a compiler with a batch of faults in it.
type bench struct {
	*options
	compiler  string
	baselines []*baseline
}

// newBench builds the compiler, and learns which faults each sample reaches.
func newBench(ctx context.Context, o *options, batch []*fault, samples []*sample) (*bench, error) {
	b := &bench{options: o, compiler: filepath.Join(o.scratch, "minicc"), baselines: make([]*baseline, len(samples))}
	if err := build(ctx, o.root, "./cmd/minicc", b.compiler, plant(batch)); err != nil {
		return nil, err
	}
	// The runtime is compiled now and into a cache of this campaign's, so no fault gets into it or counts as reached by it.
	for _, t := range o.targets {
		first := slices.IndexFunc(samples, func(s *sample) bool { return s.target.Name == t.Name })
		if err := b.compile(ctx, o.scratch, samples[first], patience, "none").err("the compiler without a fault"); err != nil {
			return nil, err
		}
	}
	return b, o.forEach(ctx, len(samples), func(dir string, i int) (err error) {
		b.baselines[i], err = b.survey(ctx, dir, samples[i], len(batch))
		return err
	})
}

// executableIn names the file that a folder's compiles write.
func executableIn(dir string) string { return filepath.Join(dir, "program") }

func (b *bench) compile(ctx context.Context, dir string, s *sample, limit time.Duration, check string, env ...string) outcome {
	env = append(env, "MINICC_CACHE="+filepath.Join(b.scratch, "runtime"), "GOMAXPROCS=1", "GOGC=800")
	return run(ctx, b.root, limit, env, slices.Concat(
		[]string{b.compiler, "--target=" + s.target.Name, "--threads=1", "--check=" + check, "-w", "-o", executableIn(dir)}, s.args)...)
}

func (b *bench) survey(ctx context.Context, dir string, s *sample, faults int) (*baseline, error) {
	counts := filepath.Join(dir, "counts")
	if err := os.WriteFile(counts, make([]byte, 4*planted.MaxFaults), 0o644); err != nil {
		return nil, err
	}
	compiled := b.compile(ctx, dir, s, patience, "none", planted.CountsVariable+"="+counts)
	if err := compiled.err("without a fault, " + s.String()); err != nil {
		return nil, err
	}
	ran := run(ctx, dir, patience, nil, s.command(executableIn(dir))...)
	if symptom := s.symptom(ran); symptom != "" {
		return nil, fmt.Errorf("without a fault, %v: %s", s, symptom)
	}
	base := &baseline{sample: s, executable: hashFile(executableIn(dir)), compileTime: compiled.time, runTime: ran.time, changes: make([]uint32, faults+1)}
	words, err := os.ReadFile(counts)
	if err == nil {
		_, err = binary.Decode(words, binary.NativeEndian, base.changes)
	}
	for _, n := range base.changes {
		base.work += float64(n)
	}
	return base, err
}

func hashFile(path string) [sha256.Size]byte {
	contents, _ := os.ReadFile(path)
	return sha256.Sum256(contents)
}

// symptom says how a run differs from that of gcc's build, or is empty.
func (s *sample) symptom(ran outcome) string {
	if ran.ending == "" && ran.stdout != s.want {
		return "wrong output"
	}
	return ran.ending
}

// promising returns the samples to try a fault on. Two in three are those in which it changes the most
// values for the work of compiling, and the third is that in which it changes the most.
func (b *bench) promising(n int) (chosen []*baseline) {
	left := slices.DeleteFunc(slices.Clone(b.baselines), func(base *baseline) bool { return base.changes[n] == 0 })
	promise := func(base *baseline) float64 {
		if len(chosen)%3 == 2 {
			return float64(base.changes[n])
		}
		return float64(base.changes[n]) / base.work
	}
	for len(left) > 0 && len(chosen) < persistence*b.effort {
		best := slices.MaxFunc(left, func(x, y *baseline) int { return cmp.Compare(promise(x), promise(y)) })
		chosen, left = append(chosen, best), slices.DeleteFunc(left, func(base *baseline) bool { return base == best })
	}
	return chosen
}

// allowance is the time after which a run that has taken the given time without a fault is taken to hang.
func allowance(normal time.Duration) time.Duration { return 5*normal + 200*time.Millisecond }

// try switches fault n on, and gives any verdict but disproved.
func (b *bench) try(ctx context.Context, dir string, f *fault, n int) (result, error) {
	r, on, hangs := result{fault: f}, planted.FaultVariable+"="+strconv.Itoa(n), 0
	note := func(v verdict, s *sample, detail string) {
		if v > r.verdict {
			r = result{f, v, s, detail}
		}
	}
	for i, base := range b.promising(n) {
		if i == b.effort && r.verdict != checked {
			break
		}
		note(harmless, nil, "")
		if compiled := b.compile(ctx, dir, base.sample, allowance(base.compileTime), "none", on); compiled.ending != "" {
			note(crashes, base.sample, complaint(compiled))
			if compiled.overran {
				hangs++
			}
			if hangs == maxHangs {
				break
			}
			continue
		}
		if b.symptom(ctx, dir, base, allowance(base.runTime)) == "" {
			continue
		}
		// The checkers get all the time that they want.
		if compiled := b.compile(ctx, dir, base.sample, patience, b.check, on); compiled.ending != "" {
			note(checked, base.sample, complaint(compiled))
		} else if symptom := b.symptom(ctx, dir, base, 10*allowance(base.runTime)); symptom != "" { // and is not merely slow
			return result{f, survives, base.sample, symptom}, nil
		}
	}
	if r.verdict == checked {
		return r, b.acceptsUnchanged(ctx, dir, r.sample)
	}
	return r, nil
}

const (
	// maxHangs is how often the compiler is waited for in vain before a fault is given up.
	maxHangs = 2
	// persistence multiplies the effort for a fault that seems caught.
	persistence = 3
)

// acceptsUnchanged makes sure that a refusal of the sample was for the fault.
func (b *bench) acceptsUnchanged(ctx context.Context, dir string, s *sample) error {
	return b.compile(ctx, dir, s, patience, b.check).err("without a fault, " + s.String())
}

// symptom runs the folder's executable, unless it is the one that is known to be right.
func (b *bench) symptom(ctx context.Context, dir string, base *baseline, limit time.Duration) string {
	if hashFile(executableIn(dir)) == base.executable {
		return ""
	}
	return base.symptom(run(ctx, dir, limit, nil, base.command(executableIn(dir))...))
}

func complaint(compiled outcome) string {
	line, _, _ := strings.Cut(compiled.stderr, "\n")
	return cmp.Or(line, compiled.ending)
}
