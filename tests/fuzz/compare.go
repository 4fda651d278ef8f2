package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"minicc/frontend/target"
	"minicc/tests/fuzz/program"
)

// A config is one way to compile with minicc.
type config struct {
	target target.Target
	flags  []string
	// apart compiles each source to an object of its own, and then links them.
	apart bool
}

// with returns c with more flags.
func (c config) with(flags ...string) config {
	c.flags = slices.Concat(c.flags, flags)
	return c
}

// layouts returns the ways to build a program in this configuration. Several units are compiled
// both on one command line and apart.
func (c config) layouts(plan program.Plan) []config {
	c = c.with(plan.Flags...)
	if plan.MoreUnits == 0 {
		return []config{c}
	}
	return []config{c, {target: c.target, flags: c.flags, apart: true}}
}

func (c config) args() []string {
	return append([]string{"--target=" + c.target.Name, "-w", "--check=all"}, c.flags...)
}

func (c config) String() string {
	if c.apart {
		c = c.with("-c")
	}
	return strings.Join(append([]string{c.target.Name}, c.flags...), " ")
}

// steps returns minicc's arguments for each step from the sources to an executable.
func (c config) steps(executable string, sources ...string) [][]string {
	if !c.apart {
		return [][]string{slices.Concat(c.args(), sources, []string{"-o", executable})}
	}
	link := c.args()
	for _, source := range sources {
		link = append(link, withExtension(source, ".o"))
	}
	return [][]string{slices.Concat(c.args(), []string{"-c"}, sources), append(link, "-o", executable)}
}

func withExtension(name, extension string) string {
	return strings.TrimSuffix(name, filepath.Ext(name)) + extension
}

// gcc is the GNU compiler for the target.
func (c config) gcc() string { return c.target.Triple() + "-gcc" }

// command returns the command line that runs a static executable of the target.
func (c config) command(executable string) []string {
	if c.target.IsNative() {
		return []string{executable}
	}
	return []string{"qemu-" + c.target.CPU, executable}
}

// A worker builds and runs programs in a folder of its own.
type worker struct {
	*options
	ctx context.Context
	dir string
}

func (w *worker) run(seconds int, command ...string) outcome {
	return run(w.ctx, w.dir, seconds, command...)
}

// compare tries the samples in every configuration. Those that can be are compiled as one program,
// and one by one only if that fails. A sample is reported once, for the first configuration in which it fails.
func (w *worker) compare(samples []*sample) ([]*failure, error) {
	var failures []*failure
	for _, c := range w.configs {
		samples = slices.DeleteFunc(slices.Clone(samples), func(s *sample) bool {
			return s.skip != "" || slices.ContainsFunc(failures, func(f *failure) bool { return f.sample == s })
		})
		for _, group := range groups(samples) {
			found, err := w.search(group, c)
			if err != nil {
				return nil, err
			}
			failures = append(failures, found...)
		}
	}
	return failures, nil
}

// groups returns the samples that can be joined as one list, and each other as a list of its own.
func groups(samples []*sample) (lists [][]*sample) {
	var joinable []*sample
	for _, s := range samples {
		if s.plan().Alone {
			lists = append(lists, []*sample{s})
		} else {
			joinable = append(joinable, s)
		}
	}
	if joinable != nil {
		lists = append(lists, joinable)
	}
	return lists
}

func (w *worker) search(samples []*sample, c config) ([]*failure, error) {
	whole, err := w.try(join(samples), c)
	if whole == nil || err != nil {
		return nil, err
	}
	var failures []*failure
	explained := false
	for _, s := range samples {
		f, err := w.try(s, c)
		if err != nil {
			return nil, err
		}
		if f != nil {
			explained = true
			if w.confirm(f) {
				failures = append(failures, f)
			}
		}
	}
	if !explained {
		failures = append(failures, whole)
	}
	return failures, w.ctx.Err()
}

func join(samples []*sample) *sample {
	if len(samples) == 1 {
		return samples[0]
	}
	joined := &sample{name: samples[0].name + "-batch", text: program.Join(texts(samples))}
	for _, s := range samples {
		joined.want += s.want + program.Separator
	}
	return joined
}

// try returns nil if minicc's build of the sample prints what gcc's does.
func (w *worker) try(s *sample, c config) (*failure, error) {
	if err := program.Write(w.dir, "program.c", s.text); err != nil {
		return nil, err
	}
	for _, c := range c.layouts(s.plan()) {
		if got, built := w.buildAndRun(c, s.sources()...); !built || got.ending != "" || got.stdout != s.want {
			return &failure{sample: s, config: c, built: built, got: got}, w.ctx.Err()
		}
	}
	return nil, nil
}

// buildAndRun returns what the program did or, if it was not built, what minicc did.
func (w *worker) buildAndRun(c config, sources ...string) (o outcome, built bool) {
	for _, args := range c.steps("program", sources...) {
		if o = w.run(compilerSeconds, append([]string{w.minicc}, args...)...); o.ending != "" {
			return o, false
		}
	}
	return w.run(programSeconds, c.command("./program")...), true
}

// confirm reports whether a difference is minicc's fault; program.c still holds the sample.
// It is not if the target's own gcc agrees with minicc. Nor is it if a Csmith program reads
// padding or breaks a rule of C, so that gcc's builds disagree with each other. Our own
// generator has no such excuse, and its programs always count.
func (w *worker) confirm(f *failure) bool {
	if !f.built || !strings.HasPrefix(f.sample.name, "csmith") {
		return true
	}
	withGCC := func(c config, flags string) (outcome, bool) {
		built := w.run(compilerSeconds, gccCommand(c.gcc(), f.sample.text, append(strings.Fields(flags), "program.c", "-o", "second")...)...)
		return w.run(programSeconds, c.command("./second")...), built.ending == ""
	}
	if o, ok := withGCC(f.config, "-O0 -static"); ok && o.ending == "" && o == f.got {
		return false
	}
	for _, flags := range []string{"-O1", "-O0 " + sanitizers} {
		if o, ok := withGCC(config{target: target.Host()}, flags); ok && o.stdout != f.sample.want {
			f.sample.skip = unspecified
			return false
		}
	}
	return true
}

// A failure is a program that minicc did not compile, or compiled wrongly.
type failure struct {
	sample *sample
	config config
	built  bool
	// got is what the program did or, if it was not built, what minicc did.
	got outcome
	// breach, if not empty, is what the interpreter finds wrong with the IL after pass, though the program runs rightly.
	breach, pass string
	// blame says which pass is at fault, and dir where the failure is kept.
	blame, dir string
}

func (f *failure) symptom() string {
	switch {
	case f.breach != "":
		return f.breach
	case !f.built:
		line, _, _ := strings.Cut(f.got.stderr, "\n")
		return fmt.Sprintf("minicc ends with %s: %s", f.got.ending, line)
	case f.got.ending != "":
		return "the program ends with " + f.got.ending
	}
	got := strings.Split(f.got.stdout, "\n")
	for i, want := range strings.Split(f.sample.want, "\n") {
		if i < len(got) && got[i] != want {
			return fmt.Sprintf("the program prints %q, not %q", got[i], want)
		}
	}
	return "the program prints too much"
}

func (f *failure) String() string {
	return strings.TrimSuffix(fmt.Sprintf("%s [%v]: %s; %s", f.dir, f.config, f.symptom(), f.blame), "; ")
}
