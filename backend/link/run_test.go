package link_test

import (
	"debug/elf"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"minicc/backend/elffile"
	"minicc/backend/internal/claims"
	"minicc/backend/link"
	"minicc/tests/toolchain"
)

// TestScripts runs testdata/*.txtar for each target, beside the C files there. A script has the target's GNU
// tools as commands, "for-NAME" and "gdb" as conditions, and the commands in this file.
func TestScripts(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		w := workshop{claims.Targets()[target.Name]}
		commands := map[string]func(*testscript.TestScript, bool, []string){"link": w.link, "rewrite": w.rewrite, "mappable": mappable}
		define := func(name string, start ...string) {
			commands[name] = func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(ts.Exec(start[0], slices.Concat(start[1:], args)...))
			}
		}
		for _, tool := range strings.Fields("gcc ar objcopy objdump readelf nm") {
			define(tool, target.Tool(t, tool))
		}
		define("compile", target.Tool(t, "gcc"), "-c", "-w", "-ffreestanding", "-fno-stack-protector")
		define("run", target.Command(t, "./program")...)
		_, noGDB := exec.LookPath("gdb")
		conditions := map[string]bool{"for-" + target.Name: true, "gdb": target.IsNative() && (noGDB == nil || os.Getenv("CI") != "")}
		testscript.Run(t, testscript.Params{
			Dir: "testdata", Cmds: commands,
			Setup:     func(env *testscript.Env) error { return os.CopyFS(env.WorkDir, os.DirFS("testdata")) },
			Condition: func(name string) (bool, error) { return conditions[name], nil },
		})
	})
}

type workshop struct{ target link.Target }

func (w workshop) read(ts *testscript.TestScript, name string) link.Input {
	input, err := link.ReadInput(ts.MkAbs(name), []byte(ts.ReadFile(name)), w.target.Architecture())
	ts.Check(err)
	return input
}

// link makes the executable "program" of the named files.
func (w workshop) link(ts *testscript.TestScript, _ bool, names []string) {
	var inputs []link.Input
	for _, name := range names {
		inputs = append(inputs, w.read(ts, name))
	}
	image, err := link.Link(link.Config{Target: w.target}, inputs)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs("image"), image, 0o755))
	// A child that another script is starting may hold that file open for writing, so a copy is what runs.
	ts.Check(ts.Exec("cp", "image", "program"))
}

// rewrite passes object files through minicc's reader and writer.
func (w workshop) rewrite(ts *testscript.TestScript, _ bool, names []string) {
	for _, name := range names {
		data, err := elffile.Marshal(w.read(ts, name).Object)
		ts.Check(err)
		ts.Check(os.WriteFile(ts.MkAbs(name), data, 0o644))
	}
}

// mappable checks that the program loads with pages of the given size, and with nothing both writable and executable.
func mappable(ts *testscript.TestScript, _ bool, args []string) {
	page, _ := strconv.ParseUint(args[0], 10, 64)
	file, err := elf.NewFile(strings.NewReader(ts.ReadFile("program")))
	ts.Check(err)
	var lastPage uint64
	for _, p := range file.Progs {
		if p.Flags&elf.PF_X != 0 && (p.Flags&elf.PF_W != 0 || p.Type != elf.PT_LOAD) {
			ts.Fatalf("%v has permissions %v", p.Type, p.Flags)
		}
		if p.Type != elf.PT_LOAD {
			continue
		}
		if p.Vaddr%page != p.Off%page || p.Vaddr/page <= lastPage {
			ts.Fatalf("%+v cannot be mapped with pages of %d bytes", p.ProgHeader, page)
		}
		lastPage = (p.Vaddr + p.Memsz - 1) / page
	}
}
