package compare

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend/target"
)

const (
	defaultReference = "gcc -O1"
	contractionFlag  = "-ffp-contract="
)

// A compiler is minicc or a reference.
type compiler struct {
	Name    string   `json:"name"`
	Command []string `json:"command"` // without the sources and the output
}

// findCompilers works out the target and the compilers' commands, and tries each command once.
// That also fills minicc's runtime cache and brings the compilers into memory before any is timed.
func (s *session) findCompilers(ctx context.Context, self string) error {
	minicc := []string{self}
	if s.targetName != "" {
		minicc = append(minicc, "--target="+s.targetName)
	}
	if s.contraction != "off" {
		minicc = append(minicc, contractionFlag+s.contraction)
	}
	minicc = slices.Concat(minicc, s.flags, s.miniccFlags)
	if err := s.findTarget(ctx, minicc); err != nil {
		return err
	}
	s.compilers = []compiler{{Name: "minicc", Command: minicc}}
	if len(s.against) == 0 {
		s.against = []string{defaultReference}
	}
	for _, name := range s.against {
		c, err := s.reference(name)
		if err != nil {
			return err
		}
		s.compilers = append(s.compilers, c)
	}
	empty := filepath.Join(s.scratch, "empty.c")
	if err := os.WriteFile(empty, []byte("int main(void) { return 0; }\n"), 0o666); err != nil {
		return err
	}
	for _, c := range s.compilers {
		if _, _, err := s.build(ctx, c, []string{empty}, filepath.Join(s.scratch, "empty"), setUpTimeout); err != nil {
			return fmt.Errorf("%s cannot build an empty program: %w", c.Name, err)
		}
	}
	return nil
}

// findTarget asks minicc which machine its flags select.
func (s *session) findTarget(ctx context.Context, minicc []string) error {
	answer := command{args: append(slices.Clip(minicc), "-dumpmachine"), timeout: setUpTimeout}.run(ctx)
	if !answer.succeeded() {
		return errors.New(answer.complaint())
	}
	cpu, _, _ := strings.Cut(string(answer.stdout.head), "-")
	var known bool
	if s.target, known = target.Named(cpu); !known {
		return fmt.Errorf("minicc names the unknown machine %s", cpu)
	}
	if runtime.GOOS != "linux" {
		return errors.New("the programs that minicc builds run only on Linux")
	}
	if s.target.IsNative() {
		return nil
	}
	for _, emulator := range []string{"qemu-" + cpu, "qemu-" + cpu + "-static"} {
		if _, err := exec.LookPath(emulator); err == nil {
			s.emulator = emulator
			return nil
		}
	}
	return fmt.Errorf("qemu-%s is needed to run %s programs and was not found; on Debian it is in the package qemu-user", cpu, s.target.Name)
}

// reference completes a command that the user gave for the target and the options.
func (s *session) reference(name string) (compiler, error) {
	words, err := cmdline.SplitWords(name)
	if err != nil || len(words) == 0 {
		return compiler{}, fmt.Errorf("--against %q is not a command", name)
	}
	base := filepath.Base(words[0])
	isGCC, isClang := base == "cc" || strings.Contains(base, "gcc"), strings.Contains(base, "clang")
	has := func(prefix string) bool {
		return slices.ContainsFunc(words, func(w string) bool { return strings.HasPrefix(w, prefix) })
	}
	if s.emulator != "" {
		switch {
		case words[0] == "cc":
			words[0] = s.target.Triple() + "-gcc"
		case strings.HasPrefix(words[0], "gcc"):
			words[0] = s.target.Triple() + "-" + words[0]
		case isClang && !has("--target") && !has("-target"):
			words = append(words, "--target="+s.target.Triple())
		}
		words = append(words, "-static") // an emulated dynamic loader would be most of a short run
	}
	if (isGCC || isClang) && !has(contractionFlag) {
		words = append(words, contractionFlag+s.contraction)
	}
	if _, err := exec.LookPath(words[0]); err != nil {
		return compiler{}, fmt.Errorf("the reference compiler %s was not found; install it, or name another with --against", words[0])
	}
	return compiler{Name: name, Command: append(words, s.flags...)}, nil
}

// arguments returns the command line that builds an executable. Libraries follow the sources.
func (c compiler) arguments(sources []string, executable string) []string {
	var flags, libraries []string
	for _, word := range c.Command {
		if strings.HasPrefix(word, "-l") && word != "-l" {
			libraries = append(libraries, word)
		} else {
			flags = append(flags, word)
		}
	}
	return slices.Concat(flags, sources, []string{"-o", executable}, libraries, []string{"-lm"})
}
