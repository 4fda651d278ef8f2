package main

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"minicc/tests/fuzz/program"
)

// A config is one way to compile with minicc.
type config struct {
	target string
	flags  []string
}

func (c config) args() []string {
	return append([]string{"--target=" + c.target, "-w", "--check=all"}, c.flags...)
}

func (c config) String() string { return strings.Join(append([]string{c.target}, c.flags...), " ") }

// cpu is the target's name in GNU and QEMU tools.
func (c config) cpu() string {
	return map[string]string{"amd64": "x86_64", "arm64": "aarch64"}[c.target]
}

// gcc is the GNU compiler for the target.
func (c config) gcc() string { return c.cpu() + "-linux-gnu-gcc" }

// command returns the command line that runs a static executable of the target.
func (c config) command(executable string) []string {
	if c.target == runtime.GOARCH {
		return []string{executable}
	}
	return []string{"qemu-" + c.cpu(), executable}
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

// compare tries the samples in every configuration. They are compiled as one program, and one by
// one only if that fails. A sample is reported once, for the first configuration in which it fails.
func (w *worker) compare(samples []*sample) ([]*failure, error) {
	var failures []*failure
	for _, c := range w.configs {
		samples = slices.DeleteFunc(slices.Clone(samples), func(s *sample) bool {
			return s.skip != "" || slices.ContainsFunc(failures, func(f *failure) bool { return f.sample == s })
		})
		found, err := w.search(samples, c)
		if err != nil {
			return nil, err
		}
		failures = append(failures, found...)
	}
	return failures, nil
}

func (w *worker) search(samples []*sample, c config) ([]*failure, error) {
	if len(samples) == 0 {
		return nil, nil
	}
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
	if err := w.write("program.c", s.text); err != nil {
		return nil, err
	}
	got, built := w.buildAndRun(c, "program.c")
	if built && got.ending == "" && got.stdout == s.want {
		return nil, nil
	}
	return &failure{sample: s, config: c, built: built, got: got}, w.ctx.Err()
}

// buildAndRun returns what the program did or, if it was not built, what minicc did.
func (w *worker) buildAndRun(c config, args ...string) (o outcome, built bool) {
	o = w.run(compilerSeconds, slices.Concat([]string{w.minicc}, c.args(), args, []string{"-o", "program"})...)
	if o.ending != "" {
		return o, false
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
		built := w.run(compilerSeconds, gccCommand(c.gcc(), append(strings.Fields(flags), "program.c", "-o", "second")...)...)
		return w.run(programSeconds, c.command("./second")...), built.ending == ""
	}
	if o, ok := withGCC(f.config, "-O0 -static"); ok && o.ending == "" && o == f.got {
		return false
	}
	for _, flags := range []string{"-O1", "-O0 " + sanitizers} {
		if o, ok := withGCC(config{target: runtime.GOARCH}, flags); ok && o.stdout != f.sample.want {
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
	// blame says which pass is at fault, and dir where the failure is kept.
	blame, dir string
}

func (f *failure) symptom() string {
	switch {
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
