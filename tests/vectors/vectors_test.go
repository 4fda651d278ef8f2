package vectors

import (
	"flag"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/sys/cpu"

	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var (
	update = flag.Bool("update", false, "have gcc write the expected output")
	all    = flag.Bool("all", false, "try every combination of program, processor and level")
	minicc harness.Compiler
)

func TestMain(m *testing.M) { minicc.Main(m) }

// A processor is a target with some features. It tries the programs that its instructions matter most to.
type processor struct {
	toolchain.Target
	flag, programs string
}

func processors() []processor {
	amd64, arm64 := toolchain.Targets()[0], toolchain.Targets()[1]
	return []processor{
		{amd64, "-march=x86-64", "operators shuffles conversions"},
		{amd64, "-mssse3", ""},
		{amd64, "-msse4.1", "shuffles"},
		{amd64, "-mavx", "shuffles"},
		{amd64, "-mavx2", "shuffles conversions"},
		{arm64, "-march=armv8-a", "operators shuffles"},
	}
}

func TestVectorsAgreeWithGCC(t *testing.T) {
	for _, name := range []string{"operators", "shuffles", "conversions"} {
		source, err := filepath.Abs("testdata/" + name + ".c")
		toolchain.Check(t, err)
		if *update {
			dir, target := t.TempDir(), toolchain.Targets()[0]
			toolchain.Run(t, dir, target.Tool(t, "gcc"), "-O0", "-fwrapv", "-Wno-psabi", source, "-o", "reference")
			toolchain.Write(t, "testdata", name+".out", toolchain.Run(t, dir, target.Command(t, "./reference")...))
		}
		want := toolchain.Read(t, "testdata/"+name+".out")
		for _, p := range processors() {
			for _, level := range []string{"-O1", "-O0"} {
				if *all || level == "-O1" && slices.Contains(strings.Fields(p.programs), name) {
					t.Run(name+"/"+p.flag+"/"+level, func(t *testing.T) {
						t.Parallel()
						if diff := cmp.Diff(want, p.run(t, source, level)); diff != "" {
							t.Errorf("-gcc +minicc:\n%s", diff)
						}
					})
				}
			}
		}
	}
}

func (p processor) run(t *testing.T, source, level string) string {
	dir := t.TempDir()
	minicc.Compile(t, dir, "--target="+p.Name, p.flag, level, source, "-o", "program")
	command := p.Command(t, filepath.Join(dir, "program"))
	if p.Name == "amd64" && p.IsNative() && !cpu.X86.HasAVX2 {
		command = []string{toolchain.Find(t, "qemu-x86_64", "qemu-user"), "-cpu", "max", command[0]}
	}
	return toolchain.Run(t, dir, command...)
}
