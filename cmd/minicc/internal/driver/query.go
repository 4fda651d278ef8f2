package driver

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"minicc/cmd/minicc/internal/cmdline"
)

// Version is the release of minicc.
const Version = "0.1.0"

//go:embed help.txt
var help string

// versionText names the maker of gcc because Meson looks for that to choose its flags.
func (j *job) versionText() string {
	return fmt.Sprintf("minicc %s\nTarget: %s\nIt takes the options of the Free Software Foundation's gcc, but is no part of it.\n",
		Version, j.Target.Triple())
}

// answerQuery answers the flags that ask about minicc itself, and reports whether there is nothing else to do.
func (j *job) answerQuery() (done bool, err error) {
	var answer string
	switch query, operand, _ := strings.Cut(j.Query, "="); query {
	case "help":
		answer = help
	case "version":
		answer = j.versionText()
	case "list-passes":
		answer = passList()
	case "dumpversion", "dumpfullversion":
		answer = Version + "\n"
	case "dumpmachine", "print-multiarch":
		answer = j.Target.Triple() + "\n"
	case "print-prog-name", "print-file-name", "print-search-dirs":
		if j.CPP.SystemLibc {
			return true, j.runSystemCC([]string{"-" + j.Query})
		}
		if answer = operand + "\n"; operand == "" {
			answer = "install: \nprograms: =\nlibraries: =\n"
		}
	default:
		return j.answerWithoutFiles()
	}
	return true, j.write("-", []byte(answer))
}

// answerWithoutFiles deals with -v and -Wl,--version, which build tools use to learn what they have.
func (j *job) answerWithoutFiles() (done bool, err error) {
	if j.Verbose {
		fmt.Fprint(j.stderr, j.versionText())
	}
	if slices.ContainsFunc(j.Inputs, cmdline.Input.IsFile) {
		return false, nil
	}
	for _, in := range j.Inputs {
		if in.Kind != cmdline.LinkerOption || in.Text != "--version" && in.Text != "-v" {
			continue
		}
		if j.CPP.SystemLibc {
			return true, j.runSystemCC([]string{"-Wl,--version"})
		}
		return true, j.write("-", []byte("minicc "+Version+" built-in linker (takes the common options of GNU ld)\n"))
	}
	return j.Verbose, nil
}

func passList() string {
	var b strings.Builder
	optional := OptionalPasses()
	for _, name := range PassNames() {
		if slices.Contains(optional, name) {
			name = fmt.Sprintf("%-20s -fno-%s", name, name)
		}
		b.WriteString(name + "\n")
	}
	return b.String()
}
