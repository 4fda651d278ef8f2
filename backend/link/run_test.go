package link_test

import (
	"debug/elf"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"minicc/backend/elffile"
	"minicc/backend/link"
	"minicc/tests/toolchain"
)

// featuresOutput is what features.c prints: its constructors, main and destructors, in order.
const featuresOutput = "123456\n"

// A workshop makes inputs with the GNU tools, and runs what the linker makes of them.
type workshop struct {
	*testing.T
	target toolchain.Target
	dir    string
}

func newWorkshop(t *testing.T, target toolchain.Target) workshop {
	w := workshop{t, target, t.TempDir()}
	if err := os.CopyFS(w.dir, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	return w
}

func (w workshop) tool(name string, args ...string) string {
	w.Helper()
	return toolchain.Run(w, w.dir, append([]string{w.target.Tool(w, name)}, args...)...)
}

func (w workshop) compile(flags string, sources ...string) {
	w.Helper()
	w.tool("gcc", slices.Concat([]string{"-c", "-w", "-ffreestanding", "-fno-stack-protector"}, strings.Fields(flags), sources)...)
}

func (w workshop) read(names ...string) (inputs []link.Input) {
	w.Helper()
	for _, name := range names {
		path := filepath.Join(w.dir, name)
		data, err := os.ReadFile(path)
		if err != nil {
			w.Fatal(err)
		}
		input, err := link.ReadInput(path, data, targets[w.target.Name].Architecture())
		if err != nil {
			w.Fatal(err)
		}
		inputs = append(inputs, input)
	}
	return inputs
}

// write saves what a call returned, as an executable file.
func (w workshop) write(name string) func([]byte, error) {
	return func(data []byte, err error) {
		w.Helper()
		if err == nil {
			err = os.WriteFile(filepath.Join(w.dir, name), data, 0o755)
		}
		if err != nil {
			w.Fatal(err)
		}
	}
}

func (w workshop) link(names ...string) {
	w.Helper()
	w.write("program")(link.Link(link.Config{Target: targets[w.target.Name]}, w.read(names...)))
}

// rewrite passes object files through minicc's reader and writer.
func (w workshop) rewrite(names ...string) {
	w.Helper()
	for i, input := range w.read(names...) {
		w.write(names[i])(elffile.Marshal(input.Object))
	}
}

func (w workshop) expectOutput(want string) {
	w.Helper()
	if got := toolchain.Run(w, w.dir, w.target.Command(w, "./program")...); got != want {
		w.Errorf("the program printed %q, want %q", got, want)
	}
}

// The tests that write an executable and run it are not parallel: a child that another test is
// starting would hold the file open for writing.
func forEachTarget(t *testing.T, test func(workshop)) {
	for _, target := range toolchain.Targets() {
		t.Run(target.Name, func(t *testing.T) { test(newWorkshop(t, target)) })
	}
}

func TestCodeModels(t *testing.T) {
	common := []string{"-O0 -fno-pie", "-O2 -fPIE -fcommon", "-O2 -fPIC -ffunction-sections -fdata-sections", "-O1 -fpic -fno-plt"}
	own := map[string][]string{
		"amd64": {"-O2 -fPIC -mtls-dialect=gnu2", "-O2 -fPIC -Wa,-mrelax-relocations=no"},
		"arm64": {"-O2 -fno-pie -mcmodel=large"},
	}
	forEachTarget(t, func(w workshop) {
		for _, flags := range append(own[w.target.Name], common...) {
			w.Log(flags)
			w.compile(flags, "start.c", "features.c", "library.c")
			w.link("start.o", "features.o", "library.o")
			w.expectOutput(featuresOutput)
		}
	})
}

func TestArchives(t *testing.T) {
	forEachTarget(t, func(w workshop) {
		w.compile("-O1", "start.c", "features.c", "library.c", "backtrace.c")
		w.tool("objcopy", "library.o", "a_member_with_a_long_name.o")
		for _, mode := range []string{"rcs", "rcsT", "rcS"} { // ordinary, thin, and with no index
			// The second main, in backtrace.o, is a duplicate only if that member is linked.
			w.tool("ar", mode, mode+".a", "a_member_with_a_long_name.o", "start.c", "features.o", "backtrace.o")
			w.link(mode+".a", "start.o")
			file, err := elf.Open(filepath.Join(w.dir, "program"))
			if err != nil {
				w.Fatal(err)
			}
			if names := symbolNames(w.T, file); !slices.Contains(names, "twice") || slices.Contains(names, "middle") {
				w.Errorf("ar %s: linked %v", mode, names)
			}
			file.Close()
		}
	})
}

func TestWrittenObjectsLinkWithGNU(t *testing.T) {
	forEachTarget(t, func(w workshop) {
		w.compile("-O1 -g -fPIC -ffunction-sections", "start.c", "features.c", "library.c")
		w.rewrite("start.o", "features.o", "library.o")
		w.tool("gcc", "-static", "-nostdlib", "-Wl,--fatal-warnings", "-o", "program", "start.o", "features.o", "library.o")
		output := toolchain.Run(w, w.dir, w.target.Command(w, "./program")...)
		// GNU ld does not move large data to the end.
		if output = strings.Replace(output, "failed: address(large) + sizeof large == address(end)\n", "", 1); output != featuresOutput {
			w.Errorf("the program printed %q", output)
		}
		w.tool("gcc", "-shared", "-Wl,--fatal-warnings,-z,text", "-o", "library.so", "library.o")
		if headers := w.tool("readelf", "-lW", "library.so"); !regexp.MustCompile(`GNU_STACK.* RW `).MatchString(headers) {
			w.Errorf("the stack is executable:\n%s", headers)
		}
	})
}

func TestLargePages(t *testing.T) {
	forEachTarget(t, func(w workshop) {
		w.compile("-O1", "start.c", "features.c", "library.c")
		w.link("start.o", "features.o", "library.o")
		file, err := elf.Open(filepath.Join(w.dir, "program"))
		if err != nil {
			w.Fatal(err)
		}
		defer file.Close()
		page := map[string]uint64{"amd64": 4 << 10, "arm64": 64 << 10}[w.target.Name]
		var lastPage uint64
		for _, p := range file.Progs {
			if p.Flags&elf.PF_X != 0 && (p.Flags&elf.PF_W != 0 || p.Type != elf.PT_LOAD) {
				w.Errorf("%v has permissions %v", p.Type, p.Flags)
			}
			if p.Type != elf.PT_LOAD {
				continue
			}
			if p.Vaddr%page != p.Off%page || p.Vaddr/page <= lastPage {
				w.Errorf("%+v cannot be mapped with pages of %d bytes", p.ProgHeader, page)
			}
			lastPage = (p.Vaddr + p.Memsz - 1) / page
		}
	})
}

func TestDebugger(t *testing.T) {
	want := regexp.MustCompile(`#0 .*leaf .* at backtrace.c:7\n#1 .* middle .* at backtrace.c:13\n#2 .* main .* at backtrace.c:17\n`)
	forEachTarget(t, func(w workshop) {
		check := func(how string) {
			w.Helper()
			if lines := w.tool("objdump", "--dwarf=decodedline", "program"); !regexp.MustCompile(`backtrace.c +13 `).MatchString(lines) {
				w.Errorf("%s: no row for line 13:\n%s", how, lines)
			}
			if !w.target.IsNative() {
				return
			}
			gdb := toolchain.Find(w, "gdb", "gdb")
			session := toolchain.Run(w, w.dir, gdb, "-nx", "-batch", "-ex", "break backtrace.c:7", "-ex", "run", "-ex", "backtrace", "./program")
			if !want.MatchString(session) {
				w.Errorf("%s:\n%s", how, session)
			}
		}
		w.compile("-O1 -g -fomit-frame-pointer", "start.c", "backtrace.c")
		w.rewrite("backtrace.o")
		w.link("start.o", "backtrace.o")
		check("linked by minicc")
		w.tool("gcc", "-Wl,--fatal-warnings", "-o", "program", "backtrace.o")
		check("linked by GNU ld")
	})
}
