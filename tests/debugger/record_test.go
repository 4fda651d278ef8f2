package debugger_test

import (
	"debug/dwarf"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"minicc/tests/toolchain"
)

// A plan tells testdata/record.py what to do.
type plan struct {
	Places []place
	// Hits is how often it stops for each line.
	Hits        int
	IsReference bool
	// Everywhere makes a place of each instruction of the functions that Places enter. Its line is its address.
	Everywhere bool
	// Socket leads to an emulator, unless it is empty.
	Socket string
}

type place struct {
	Address uint64
	// Line is negative for the entry of the function that begins on that line.
	Line int
}

// A recording is what gdb has shown during one run.
type recording struct {
	Stops []stop
	// Full gives the tick at which a line had been hit often enough.
	Full     map[int]int
	Failures []string
	places   []place
}

type stop struct {
	// Line is that of the place, or atTick.
	place
	Tick   int
	Frames []frame // the innermost first
}

// atTick is the line of a stop within the clock.
const atTick = 0

type frame struct {
	Function  string
	Line      int
	IsInlined bool
	// Values has each scalar within a variable.
	Values map[string]string
}

// Values that say nothing.
const (
	optimisedOut = "-"
	arbitrary    = "?"
)

// findPlaces returns each address at which a step would end in the source file, from a line on.
func findPlaces(t *testing.T, executable string, firstLine int, isReference bool) (places []place) {
	file := toolchain.OpenELF(t, executable)
	data, err := file.DWARF()
	toolchain.Check(t, err)
	isEntry := map[uint64]bool{}
	for _, symbol := range file.Symbols {
		isEntry[symbol.Value] = true
	}
	for units := data.Reader(); ; units.SkipChildren() {
		unit, err := units.Next()
		if toolchain.Check(t, err); unit == nil {
			return places
		}
		rows, err := data.LineReader(unit)
		toolchain.Check(t, err)
		entered := 0
		for row := (dwarf.LineEntry{}); rows != nil; {
			if err = rows.Next(&row); err == io.EOF {
				break
			}
			switch toolchain.Check(t, err); {
			case !row.IsStmt || row.EndSequence || filepath.Base(row.File.Name) != sourceName:
			case row.Line < firstLine:
				places = withoutLineAt(places, row.Address)
			case isEntry[row.Address] && isReference: // gcc's parameters are in their places only at the next row
				entered, isEntry[row.Address] = row.Line, false
			case isEntry[row.Address]:
				places, isEntry[row.Address] = append(places, place{row.Address, -row.Line}), false
			case entered != 0:
				places, entered = append(places, place{row.Address, -entered}, place{row.Address, row.Line}), 0
			case isReference:
				places = append(withoutLineAt(places, row.Address), place{row.Address, row.Line})
			case !slices.Contains(places, place{row.Address, -row.Line}):
				// Without a prologue, the first statement takes the place of the entry.
				places = append(slices.DeleteFunc(places, func(p place) bool { return p.Address == row.Address }), place{row.Address, row.Line})
			}
		}
	}
}

// withoutLineAt makes room for another, since of several lines at one address gdb shows the last.
func withoutLineAt(places []place, address uint64) []place {
	return slices.DeleteFunc(places, func(p place) bool { return p.Address == address && p.Line > 0 })
}

// record runs an executable in gdb.
func record(t *testing.T, target toolchain.Target, executable string, p plan) recording {
	dir, debugger := filepath.Dir(executable), "gdb"
	if !target.IsNative() {
		debugger, p.Socket = "gdb-multiarch", "socket"
	}
	debugger = toolchain.Find(t, debugger, debugger)
	if p.Socket != "" {
		emulate(t, target, executable, p.Socket)
	}
	text, err := json.Marshal(p)
	toolchain.Check(t, err)
	toolchain.Write(t, dir, "plan.json", string(text))
	script, err := filepath.Abs("testdata/record.py")
	toolchain.Check(t, err)
	log := toolchain.Run(t, dir, debugger, "-nx", "-batch", "-iex", "set debuginfod enabled off", "-x", script, executable)
	stops := filepath.Join(dir, "stops.json")
	if text, err = os.ReadFile(stops); err != nil {
		t.Fatalf("gdb has recorded nothing:\n%s", log)
	}
	toolchain.Check(t, os.Remove(stops))
	r := recording{places: p.Places}
	if toolchain.Check(t, json.Unmarshal(text, &r)); len(r.Failures) > 0 {
		t.Fatalf("gdb has failed %s", r.Failures[0])
	}
	return r
}

// emulate starts an executable, which then waits for a debugger at a socket in its folder.
func emulate(t *testing.T, target toolchain.Target, executable, socket string) {
	command := target.Command(t, executable)
	emulator := exec.CommandContext(t.Context(), command[0], append([]string{"-g", socket}, command[1:]...)...)
	emulator.Dir = filepath.Dir(executable)
	toolchain.Check(t, emulator.Start())
	t.Cleanup(func() { _ = emulator.Wait() }) // the context has ended it, if gdb has not
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if _, err := os.Stat(filepath.Join(emulator.Dir, socket)); err == nil {
			return
		}
	}
	t.Fatal("the emulator has opened no socket")
}
