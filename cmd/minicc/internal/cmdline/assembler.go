package cmdline

import (
	"slices"
	"strings"
)

// Assembler is what -Wa and -Xassembler ask for.
type Assembler struct {
	Words []string // as they were given
	// NeedsSystem is set if one of them is for the system's assembler only. That then gets all code.
	NeedsSystem bool

	IncludeDirs                  []string // -I
	Symbols                      []string // --defsym NAME=VALUE
	Debug, Silent, FatalWarnings bool
}

func (p *parser) readAssemblerWords() {
	as := &p.Assembler
	for words := as.Words; len(words) > 0; words = words[1:] {
		name, value, hasValue := strings.Cut(words[0], "=")
		if dir, ok := strings.CutPrefix(words[0], "-I"); ok {
			name, value, hasValue = "-I", dir, dir != ""
		}
		if (name == "-I" || name == "--defsym") && !hasValue && len(words) > 1 {
			words = words[1:]
			value = words[0]
		}
		switch {
		case name == "-I" && value != "":
			as.IncludeDirs = append(as.IncludeDirs, value)
		case name == "--defsym" && strings.Contains(value, "="):
			as.Symbols = append(as.Symbols, value)
		case name == "-g" || name == "--gen-debug" || strings.HasPrefix(strings.TrimLeft(name, "-"), "gdwarf"):
			as.Debug = true
		case name == "-W" || name == "--no-warn" || name == "--warn":
			as.Silent = name != "--warn"
		case name == "--fatal-warnings":
			as.FatalWarnings = true
		case slices.Contains([]string{"--noexecstack", "--64", "-EL", "-march", "-mcpu", "-mtune", "--nocompress-debug-sections"}, name):
			// They hold anyway, or allow instructions, all of which are allowed.
		case p.CPP.SystemLibc:
			as.NeedsSystem = true
		default:
			p.failf("the built-in assembler does not take %s; --libc=system uses this machine's assembler for that", words[0])
		}
	}
}
