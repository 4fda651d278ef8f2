package programs

import (
	"debug/elf"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"text/template"

	"minicc/tests/toolchain"
)

// A probe is a generated program that checks itself, on both sides of some limit of an encoding.
type probe struct {
	name           string // of its template in the folder limits
	Count, Padding int    // for the template
	// span is the least size in bytes that the function "wide" must have for the probe to reach its limit.
	span uint64
	only string // the target that has the limit, if the probe is too costly for both
}

func TestLimits(t *testing.T) {
	for _, p := range []probe{
		{name: "frames"},
		{name: "offsets"},
		{name: "branches", Count: 2500, Padding: 1, span: 32 << 10},
		{name: "branches", Count: 800, Padding: 100, span: 1 << 20, only: "arm64"},
		{name: "switch", Count: 5000, span: 32 << 10},
		{name: "arguments", Count: 600},
		{name: "static_data"},
	} {
		t.Run(p.name, p.test)
	}
}

func (p probe) build(t *testing.T, target toolchain.Target, level string) (executable string) {
	form, err := template.New(p.name).Funcs(template.FuncMap{
		"list": func(words ...string) []string { return words },
		"odd":  func(n int) bool { return n%2 == 1 },
	}).Parse(toolchain.Read(t, filepath.Join("limits", p.name+".tmpl")))
	toolchain.Check(t, err)
	var source strings.Builder
	toolchain.Check(t, form.Execute(&source, p))
	return build(t, target, level, toolchain.Write(t, t.TempDir(), "probe.c", toolchain.Read(t, "limits/probe.h")+source.String()))
}

func (p probe) test(t *testing.T) {
	t.Parallel()
	forEachBuild(t, func(t *testing.T, target toolchain.Target, level string) {
		if p.only != "" && (p.only != target.Name || level == "-O0") {
			return
		}
		executable := p.build(t, target, level)
		isWide := func(s elf.Symbol) bool { return s.Name == "wide" && s.Size > p.span }
		if p.span > 0 && !slices.ContainsFunc(toolchain.OpenELF(t, executable).Symbols, isWide) {
			t.Errorf("no function wide has more than %d bytes, so the probe tests nothing", p.span)
		}
		// The largest frames need more than the usual 8 MB of stack.
		command := append([]string{"sh", "-c", `ulimit -s 65536 && exec "$@"`, "sh"}, target.Command(t, executable)...)
		toolchain.Run(t, ".", command...)
	})
}

// Kernels for arm64 have pages of three sizes, and the emulator can pretend to each.
func TestPageSizes(t *testing.T) {
	executable := probe{name: "pages"}.build(t, toolchain.Targets()[1], "-O1")
	emulator := toolchain.Find(t, "qemu-aarch64", "qemu-user")
	for _, size := range []string{"4096", "16384", "65536"} {
		got := toolchain.Run(t, ".", emulator, "-p", size, executable)
		if strings.Contains(got, "deprecated") {
			t.Skipf("this emulator cannot change the size of a page: %s", got)
		}
		if got != size+"\n" {
			t.Errorf("with pages of %s bytes, the program printed %q", size, got)
		}
	}
}
