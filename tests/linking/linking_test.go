// Package linking tests programs of several files, built in every way that minicc offers.
//
// Each case in testdata is a txtar archive. A line "flags: ..." in its comment is added to each
// command, and a line "libc: system" leaves out the built-in linker and runtime. The file
// "output" is what the program prints, which a build with gcc confirms. The sources are linked
// in order, and their names say how:
//
//	member-*.c    is in an archive
//	shared.c      is a shared library
//	gcc-*.c       is compiled by gcc
package linking

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

// A route leads from a source to what a linker takes.
type route uint8

const (
	byGCC route = iota
	asSource
	asObject
	asAssembly
)

// A way is one of the ways to build a program.
type way struct {
	name   string
	route  route
	level  string
	system bool // with the system's C library and linker
}

var ways = []way{
	{"gcc", byGCC, "-O1", true},
	{"sources", asSource, "-O1", false},
	{"objects", asObject, "-O1", false},
	{"system-sources", asSource, "-O1", true},
	{"system-objects", asObject, "-O0", true},
	{"system-assembly", asAssembly, "-O1", true},
}

// A build makes one case in one way.
type build struct {
	*testing.T
	way
	target toolchain.Target
	dir    string
	flags  []string
}

func newBuild(t *testing.T, w way, target toolchain.Target, flags []string) build {
	return build{t, w, target, t.TempDir(), append([]string{"-w", w.level}, flags...)}
}

func (b build) gcc(args ...string) {
	toolchain.Run(b, b.dir, slices.Concat([]string{b.target.Tool(b, "gcc")}, b.flags, args)...)
}

func (b build) cc(args ...string) {
	own := []string{"--target=" + b.target.Name, "--check=all"}
	if b.route == byGCC {
		b.gcc(args...)
		return
	} else if b.system {
		own = append(own, "--libc=system", "--system-cc="+b.target.Tool(b, "gcc"))
	}
	minicc.Compile(b, b.dir, slices.Concat(own, b.flags, args)...)
}

func (b build) write(name string, data []byte) { toolchain.Write(b, b.dir, name, string(data)) }

// object compiles a source, and returns the name of the object.
func (b build) object(source string, flags ...string) string {
	stem := strings.TrimSuffix(source, ".c")
	switch {
	case strings.HasPrefix(source, "gcc-"):
		b.gcc(append(flags, "-c", source)...)
	case b.route == asAssembly:
		b.cc(append(flags, "-S", source)...)
		b.gcc("-Wa,--fatal-warnings", "-c", stem+".s")
	default:
		b.cc(append(flags, "-c", source)...)
	}
	return stem + ".o"
}

// program builds the files, and returns what they print.
func (b build) program(files []txtar.File) string {
	var inputs, members []string
	for _, f := range files {
		switch b.write(f.Name, f.Data); {
		case filepath.Ext(f.Name) != ".c":
		case f.Name == "shared.c":
			b.cc("-shared", b.object(f.Name, "-fPIC"), "-o", "libshared.so")
			inputs = append(inputs, "./libshared.so")
		case strings.HasPrefix(f.Name, "member-"):
			members = append(members, b.object(f.Name))
		case b.route == asSource && !strings.HasPrefix(f.Name, "gcc-"):
			inputs = append(inputs, f.Name)
		default:
			inputs = append(inputs, b.object(f.Name))
		}
	}
	if len(members) > 0 {
		toolchain.Run(b, b.dir, append([]string{b.target.Tool(b, "ar"), "rcs", "members.a"}, members...)...)
		inputs = append(inputs, "members.a")
	}
	b.cc(append(inputs, "-o", "program")...)
	return toolchain.Run(b, b.dir, b.target.Command(b, "./program")...)
}

// setting returns the words after the key in a case's comment.
func setting(archive *txtar.Archive, key string) []string {
	for line := range strings.Lines(string(archive.Comment)) {
		if value, ok := strings.CutPrefix(line, key+":"); ok {
			return strings.Fields(value)
		}
	}
	return nil
}

func TestCases(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join("testdata", "*.txtar"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases found: %v", err)
	}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		toolchain.Check(t, err)
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) { testCase(t, target, archive) })
		})
	}
}

func testCase(t *testing.T, target toolchain.Target, archive *txtar.Archive) {
	want := archive.Files[slices.IndexFunc(archive.Files, func(f txtar.File) bool { return f.Name == "output" })].Data
	for _, w := range ways {
		if !w.system && slices.Contains(setting(archive, "libc"), "system") {
			continue
		}
		t.Run(w.name, func(t *testing.T) {
			got := newBuild(t, w, target, setting(archive, "flags")).program(archive.Files)
			if diff := cmp.Diff(string(want), got); diff != "" {
				t.Errorf("wrong output (-want +got):\n%s", diff)
			}
		})
	}
}
