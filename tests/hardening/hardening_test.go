// Package hardening tests that each protection stops a faulty program, and lets a correct one run.
// The programs in testdata check themselves, and print only what is wrong.
package hardening

import (
	"debug/elf"
	"encoding/binary"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

// branchFlags has each target's flag for checks of branches and returns.
var branchFlags = map[string]string{"amd64": "-fcf-protection", "arm64": "-mbranch-protection=standard"}

func source(t *testing.T, name string) string {
	path, err := filepath.Abs(filepath.Join("testdata", name))
	toolchain.Check(t, err)
	return path
}

// build runs minicc, which must have nothing to say, and returns the path of its output.
func build(t *testing.T, target toolchain.Target, args ...string) string {
	t.Helper()
	output := filepath.Join(t.TempDir(), "output")
	if slices.Contains(args, "--libc=system") {
		args = append(args, "--system-cc="+target.Tool(t, "gcc"))
	}
	if result := minicc.Run(t, ".", append(args, "--target="+target.Name, "--check=all", "-o", output)...); result.Status != 0 || result.Stderr != "" {
		t.Fatalf("minicc %s:\n%s", args, result.Stderr)
	}
	return output
}

func passes(t *testing.T, target toolchain.Target, executable string) {
	t.Helper()
	if result := harness.Run(t, filepath.Dir(executable), target.Command(t, executable)...); result.Status != 0 || result.Stdout != "" {
		t.Errorf("status %d:\n%s%s", result.Status, result.Stdout, result.Stderr)
	}
}

func TestPrograms(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for _, line := range []string{
			"canary.c -fstack-protector-explicit",
			"canary.c -fstack-protector",
			"canary.c -fstack-protector-strong -g",
			"canary.c -fstack-protector-strong --libc=system -fPIC",
			"canary.c -fstack-protector-all -O0",
			"own_failure.c -fstack-protector",
			"own_failure.c -fstack-protector --libc=system",
			"clash.c -fstack-clash-protection",
			"clash.c -fstack-clash-protection -O0 --libc=system",
			"prefill.c -ftrivial-auto-var-init=zero -DFILL=0",
			"prefill.c -ftrivial-auto-var-init=pattern -DFILL=0xfe",
			"prefill.c -ftrivial-auto-var-init=pattern -DFILL=0xfe -O0 --libc=system",
			"sizes.c -O2 -fstack-protector",
			"fortify.c -D_FORTIFY_SOURCE=1",
			"fortify.c -D_FORTIFY_SOURCE=2 -g",
			"fortify.c -D_FORTIFY_SOURCE=3",
			"fortify.c -D_FORTIFY_SOURCE=2 --libc=system -O2",
			"fortify.c -D_FORTIFY_SOURCE=3 --libc=system -g",
			"branches.c -fhardened --libc=system",
		} {
			t.Run(line, func(t *testing.T) {
				args := strings.Fields(line)
				passes(t, target, build(t, target, append(args[1:], source(t, args[0]))...))
			})
		}
	})
}

// The built-in library has the checked functions that glibc's headers call.
func TestObjectsOfGCC(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		dir := t.TempDir()
		toolchain.Run(t, dir, target.Tool(t, "gcc"), "-w", "-O1", "-fstack-protector-strong", "-D_FORTIFY_SOURCE=2", "-c", source(t, "canary.c"))
		passes(t, target, build(t, target, filepath.Join(dir, "canary.o")))
	})
}

// claimed returns the bits of a file's note of features, which an executable must also have a segment for.
func claimed(t *testing.T, path string) uint32 {
	file, err := elf.Open(path)
	toolchain.Check(t, err)
	defer file.Close()
	section := file.Section(".note.gnu.property")
	if section == nil {
		return 0
	}
	if file.Type != elf.ET_REL && !slices.ContainsFunc(file.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_GNU_PROPERTY && p.Off == section.Offset }) {
		t.Errorf("%s has no segment for its note", path)
	}
	note, err := section.Data()
	toolchain.Check(t, err)
	const firstValue = 24
	return binary.LittleEndian.Uint32(note[firstValue:])
}

// qemu enforces what an executable for arm64 claims, so there the runs test the landing pads and the signatures too.
func TestFeatures(t *testing.T) {
	const both = 3
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		flag, program := branchFlags[target.Name], source(t, "branches.c")
		plain := build(t, target, "-c", toolchain.Write(t, t.TempDir(), "plain.c", "__attribute__((constructor)) void plain(void) {}\n"))
		object := build(t, target, flag, "-c", program)
		for name, c := range map[string]struct {
			path string
			want uint32
		}{
			"an object":                      {object, both},
			"an object without the flag":     {plain, 0},
			"assembly text":                  {build(t, target, "-c", "-x", "assembler", build(t, target, flag, "-S", program)), both},
			"an executable":                  {build(t, target, flag, "-O0", program), both},
			"a link without the flag":        {build(t, target, object), both},
			"a link with an unfit object":    {build(t, target, flag, object, plain), 0},
			"a library of the system linker": {build(t, target, flag, "--libc=system", "-shared", "-nostdlib", "-fPIC", program), both},
		} {
			if got := claimed(t, c.path); got != c.want {
				t.Errorf("%s claims the features %b, and should claim %b", name, got, c.want)
			}
			if strings.Contains(name, "link ") || name == "an executable" {
				passes(t, target, c.path)
			}
		}
	})
}

// No processor at hand enforces the landing pads of amd64, so the test counts them.
func TestLandingPadsOfAMD64(t *testing.T) {
	assembly := filepath.Join(t.TempDir(), "pads.s")
	minicc.Compile(t, ".", "--target=amd64", "-fcf-protection=branch", "-S", "-o", assembly, source(t, "branches.c"))
	text := toolchain.Read(t, assembly)
	for function, want := range map[string]int{"called_directly": 0, "twice": 1, "by_table": 6, "by_goto": 3, "by_longjmp": 1} {
		_, body, isFound := strings.Cut(text, "\n"+function+":")
		body, _, _ = strings.Cut(body, ".cfi_endproc")
		if got := strings.Count(body, "endbr64"); !isFound || got < want || want == 0 && got > 0 {
			t.Errorf("%s has %d landing pads, and needs %d:%s", function, got, want, body)
		}
	}
}

func TestHeaderForAssembly(t *testing.T) {
	dir := t.TempDir()
	minicc.Compile(t, dir, "--target=amd64", "-fcf-protection=branch", "-c", toolchain.Write(t, dir, "f.S", "#include <cet.h>\nf: _CET_ENDBR\nret\n"))
	if got := claimed(t, filepath.Join(dir, "f.o")); got != 1 {
		t.Errorf("the object claims the features %b", got)
	}
}

func TestARM64StopsStrayBranches(t *testing.T) {
	target := toolchain.Targets()[slices.IndexFunc(toolchain.Targets(), func(target toolchain.Target) bool { return target.Name == "arm64" })]
	if len(target.Command(t, "")) == 1 {
		t.Skip("only the emulator is sure to check branches")
	}
	passes(t, target, build(t, target, branchFlags[target.Name], source(t, "stray.c")))
	passes(t, target, build(t, target, "-mbranch-protection=pac-ret+leaf", "--libc=system", "-fexceptions", "-pthread", source(t, "unwind.c")))
}

func TestNotes(t *testing.T) {
	for flags, want := range toolchain.Cases(t, "notes") {
		result := minicc.Run(t, ".", append(strings.Fields(flags), "-c", "-o", filepath.Join(t.TempDir(), "o"), source(t, "attributes.c"))...)
		if result.Status != 0 || want == "nothing" && result.Stderr != "" || want != "nothing" && !strings.Contains(result.Stderr, want) {
			t.Errorf("%s: status %d, and %q; want %s", flags, result.Status, result.Stderr, want)
		}
	}
}
