//go:build linux

package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"

	"minicc/frontend/target"
	"minicc/tests/fuzz/cgen"
	"minicc/tests/fuzz/program"
)

// A sample is a C program, a way to compile it, and what gcc's build of it prints.
type sample struct {
	target target.Target
	// args are the flags and the sources, as from the module's root.
	args []string
	want string
}

func (s *sample) String() string {
	return "--target=" + s.target.Name + " " + strings.Join(s.args, " ")
}

// command returns the command line that runs an executable of the sample.
func (s *sample) command(executable string) []string {
	if s.target.IsNative() {
		return []string{executable}
	}
	return []string{"qemu-" + s.target.CPU, executable}
}

// A corpus is being gathered.
type corpus struct {
	*options
	samples []*sample
}

// gather returns programs that end within milliseconds, and between them need every pass.
func gather(ctx context.Context, o *options) ([]*sample, error) {
	c := &corpus{options: o}
	if err := os.MkdirAll(o.cache, 0o755); err != nil {
		return nil, err
	}
	parts := []func(context.Context) error{c.addGiven, c.addTests, c.addGains, c.addRandom}
	if o.onlyGiven {
		parts = parts[:1]
	}
	for _, add := range parts {
		if err := add(ctx); err != nil {
			return nil, err
		}
	}
	return c.samples, nil
}

func (c *corpus) addGiven(ctx context.Context) error {
	for _, path := range c.programs {
		for _, t := range c.targets {
			if err := c.add(ctx, t, path); err != nil {
				return err
			}
		}
	}
	return nil
}

// addTests adds the programs of one file in tests/programs, which keeps gcc's output beside each.
// Those that try the library are left out, for they make files and take long.
func (c *corpus) addTests(context.Context) error {
	paths, _ := filepath.Glob(filepath.Join(c.root, "tests/programs/testdata/*/*.c"))
	for _, path := range paths {
		if filepath.Base(filepath.Dir(path)) == "library" {
			continue
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		args := []string{strings.TrimPrefix(path, c.root+"/")}
		if flags := regexp.MustCompile(`^// flags:(.*)`).FindSubmatch(text); flags != nil {
			args = append(strings.Fields(string(flags[1])), args...)
		}
		for _, t := range c.targets {
			stem := strings.TrimSuffix(path, ".c")
			want, err := os.ReadFile(stem + "." + t.Name + ".out")
			if err != nil {
				if want, err = os.ReadFile(stem + ".out"); err != nil {
					return err
				}
			}
			c.samples = append(c.samples, &sample{t, args, string(want)})
		}
	}
	return nil
}

// addGains adds the few lines that each optimisation is for.
func (c *corpus) addGains(ctx context.Context) error {
	headers, _ := filepath.Glob(filepath.Join(c.root, "tests/gains/*.h"))
	for _, header := range headers {
		text, err := os.ReadFile(header)
		if err != nil {
			return err
		}
		for _, name := range regexp.MustCompile(`(?m)^static void (gain_\w+)`).FindAllSubmatch(text, -1) {
			if err := c.add(ctx, c.targets[0], "-DKERNEL="+string(name[1]), "tests/mutants/testdata/gain.c"); err != nil {
				return err
			}
		}
	}
	return nil
}

// addRandom adds programs of cgen, for the targets in turn. They are the same for every seed.
func (c *corpus) addRandom(ctx context.Context) error {
	for seed := range c.random {
		text, name := cgen.Generate(uint64(seed+1)), fmt.Sprintf("cgen-%d.c", seed+1)
		if program.PlanOf(text).Alone {
			continue
		}
		path := filepath.Join(c.cache, name)
		if old, _ := os.ReadFile(path); string(old) != text {
			if err := writeWhole(path, text); err != nil {
				return err
			}
		}
		t, args := c.targets[seed%len(c.targets)], []string{path}
		if t.Name == "amd64" && seed%6 >= 4 && cpu.X86.HasAVX2 && cpu.X86.HasBMI2 && cpu.X86.HasFMA {
			args = append(args, "-march=x86-64-v3")
		}
		if err := c.add(ctx, t, args...); err != nil {
			return err
		}
	}
	return nil
}

// add adds a program with what gcc's build for this machine prints, which is cached by the preprocessed text.
func (c *corpus) add(ctx context.Context, t target.Target, args ...string) error {
	gcc := slices.Concat([]string{"gcc", "-w", "-O0", "-ffp-contract=off"}, args)
	text := run(ctx, c.root, patience, nil, append(gcc, "-E", "-P")...)
	if err := text.err("gcc"); err != nil {
		return err
	}
	kept := filepath.Join(c.cache, fmt.Sprintf("%x.out", sha256.Sum256([]byte(text.stdout))))
	want, err := os.ReadFile(kept)
	if err != nil {
		executable := filepath.Join(c.scratch, "reference")
		if err := run(ctx, c.root, patience, nil, append(gcc, "-lm", "-latomic", "-o", executable)...).err("gcc"); err != nil {
			return err
		}
		ran := run(ctx, c.scratch, patience, nil, executable)
		if err := ran.err("gcc's build of " + strings.Join(args, " ")); err != nil {
			return err
		}
		if want, err = []byte(ran.stdout), writeWhole(kept, ran.stdout); err != nil {
			return err
		}
	}
	c.samples = append(c.samples, &sample{t, args, string(want)})
	return nil
}

// writeWhole writes a file that another campaign may read at any time.
func writeWhole(path, text string) error {
	temporary := fmt.Sprintf("%s.%d", path, os.Getpid())
	if err := os.WriteFile(temporary, []byte(text), 0o644); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}
