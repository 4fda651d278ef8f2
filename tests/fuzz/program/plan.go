package program

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// A Plan says how a program is built. A program that cannot be joined with others states its plan
// in its first line.
//
// A program of several translation units is still one text, so that it can be cached and shrunk like
// any other. What belongs to unit n stands under #if UNIT == n. The text itself is unit 0, and each
// other unit is a file that defines UNIT and includes the text.
type Plan struct {
	// Alone is set if the program has several units, or does what concerns a whole process or a whole
	// unit: it defines the library's names, calls atexit, or uses the floating-point environment.
	Alone bool
	// MoreUnits counts the units after the first.
	MoreUnits int
	// Flags are needed by every compiler.
	Flags []string
}

var planLine = regexp.MustCompile(`^/\* Built alone; units: (\d+); flags:(.*) \*/\n`)

// Line returns what a program with this plan opens with.
func (p Plan) Line() string {
	if !p.Alone {
		return ""
	}
	return fmt.Sprintf("/* Built alone; units: %d; %s */\n", 1+p.MoreUnits, strings.Join(append([]string{"flags:"}, p.Flags...), " "))
}

// PlanOf reads a program's plan.
func PlanOf(text string) Plan {
	match := planLine.FindStringSubmatch(text)
	if match == nil {
		return Plan{}
	}
	units, _ := strconv.Atoi(match[1])
	return Plan{Alone: true, MoreUnits: units - 1, Flags: strings.Fields(match[2])}
}

// A File is a source file.
type File struct{ Name, Text string }

// Units returns the files of the units after the first, for a program in the file of the given name.
func (p Plan) Units(name string) []File {
	var files []File
	stem := strings.TrimSuffix(name, ".c")
	for n := 1; n <= p.MoreUnits; n++ {
		files = append(files, File{fmt.Sprintf("%s-%d.c", stem, n), fmt.Sprintf("#define UNIT %d\n#include %q\n", n, name)})
	}
	return files
}

// Sources returns the names of the files to compile, for a program in the file of the given name.
func (p Plan) Sources(name string) []string {
	names := []string{name}
	for _, unit := range p.Units(name) {
		names = append(names, unit.Name)
	}
	return names
}

// Write puts a program, under the given name, and its other units in a folder.
func Write(dir, name, text string) error {
	for _, file := range append(PlanOf(text).Units(name), File{name, text}) {
		if err := os.WriteFile(filepath.Join(dir, file.Name), []byte(file.Text), 0o666); err != nil {
			return err
		}
	}
	return nil
}

// KeepGCCPlain is a line by which a program says that it has something that gcc -O1 may compile wrongly.
const KeepGCCPlain = "#define KEEP_GCC_AT_O0"

// SuitsOptimisingGCC reports whether gcc -O1 can be trusted with a program.
func SuitsOptimisingGCC(text string) bool { return !strings.Contains(text, KeepGCCPlain) }

// GCCFlags returns the flags with which gcc builds a program rightly, optimising if asked and if it can.
func GCCFlags(text string, optimise bool) []string {
	flags := []string{"-O0", "-ffp-contract=off", "-fno-math-errno"}
	if optimise && SuitsOptimisingGCC(text) {
		flags[0] = "-O1"
	}
	if plan := PlanOf(text); plan.Alone {
		flags = append(append(flags, "-fno-builtin", "-frounding-math"), plan.Flags...)
	}
	return flags
}
