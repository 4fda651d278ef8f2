package operations

import (
	"bytes"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/sys/cpu"

	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var (
	programs = flag.Uint64("programs", 2, "how many programs to try on each machine")
	first    = flag.Uint64("first", 0, "the seed of the first")
	minicc   harness.Compiler
)

func TestMain(m *testing.M) { minicc.Main(m) }

// A machine is a target with one set of instructions.
type machine struct {
	toolchain.Target
	flags  []string
	types  []il.Type
	widest int64 // the size of its vector registers
}

func vectorsOf(size int64) (types []il.Type) {
	for t := il.I8; t <= il.F64; t++ {
		if t.Size() >= size {
			continue
		}
		types = append(types, il.Vector(t, int(size/t.Size())))
	}
	return types
}

func machines() map[string]machine {
	common := append([]il.Type{il.I8, il.I16, il.I32, il.I64, il.F32, il.F64}, vectorsOf(16)...)
	amd64, arm64 := toolchain.Targets()[0], toolchain.Targets()[1]
	return map[string]machine{
		"amd64":      {amd64, nil, slices.Concat(common, []il.Type{il.F80}), 16},
		"amd64-sse4": {amd64, []string{"-msse4.1"}, slices.Concat(common, vectorsOf(4), vectorsOf(32)), 16},
		"amd64-avx":  {amd64, []string{"-mavx"}, slices.Concat(common, vectorsOf(2), vectorsOf(32)), 32},
		"amd64-v3":   {amd64, []string{"-march=x86-64-v3"}, slices.Concat(common, vectorsOf(32)), 32},
		"arm64":      {arm64, nil, slices.Concat(common, vectorsOf(8), []il.Type{il.F128}), 16},
	}
}

// write puts a program in a new folder as program.il.
func write(t *testing.T, p *program) (dir string) {
	return filepath.Dir(toolchain.Write(t, t.TempDir(), "program.il", text.Module(p.module)))
}

// compile runs minicc on program.il. At -O0 the operations reach the back end as they were written.
func (m machine) compile(t *testing.T, dir string, args ...string) {
	t.Helper()
	minicc.Compile(t, dir, slices.Concat([]string{"--target=" + m.Name, "--check=all", "program.il"}, m.flags, args)...)
}

func TestOperationsAgreeWithTheInterpreter(t *testing.T) {
	for name, m := range machines() {
		for seed := *first; seed < *first+*programs; seed++ {
			t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) {
				t.Parallel()
				m.check(t, generate(seed, m.Name, m.types, m.widest))
			})
		}
	}
}

// This program sets both lanes of a pair whose old value comes from a long chain, which the checker must not read.
func TestAnOverwrittenPairIsAccepted(t *testing.T) {
	m := machines()["amd64"]
	m.compile(t, write(t, generate(177, m.Name, m.types, m.widest)), "-O0", "-c")
}

func (m machine) check(t *testing.T, p *program) {
	dir := write(t, p)
	var want bytes.Buffer
	if outcome := interp.Program(p.module, interp.Config{Stdout: &want}); outcome.End != interp.Exited || want.Len() != cell*len(p.results) {
		t.Fatalf("the interpreter wrote %d bytes, and ended with %v", want.Len(), outcome)
	}
	command := m.Command(t, filepath.Join(dir, "program"))
	if len(m.flags) > 0 && m.IsNative() && !(cpu.X86.HasAVX2 && cpu.X86.HasBMI2) {
		command = []string{toolchain.Find(t, "qemu-x86_64", "qemu-user"), "-cpu", "max", command[0]}
	}
	for _, level := range []string{"-O0", "-O1"} {
		m.compile(t, dir, level, "-o", "program")
		result := harness.Run(t, dir, command...)
		if result.Status != 0 || len(result.Stdout) != want.Len() {
			t.Fatalf("%s: status %d after %d bytes of output\n%s", level, result.Status, len(result.Stdout), result.Stderr)
		}
		for i, what := range p.results {
			if got, want := result.Stdout[i*cell:][:cell], want.String()[i*cell:][:cell]; got != want {
				t.Fatalf("%s: %s, stored at offset %d:\n got %x\nwant %x", level, what, i*cell, got, want)
			}
		}
	}
}
