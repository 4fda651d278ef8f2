package driver

import (
	"cmp"
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"minicc/backend"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend/cpp"
)

// Version is the release of minicc.
const Version = "0.1.0"

//go:embed help.txt
var help string

// versionText names the maker of gcc because Meson looks for that to choose its flags.
func (j *job) versionText() string {
	return fmt.Sprintf("minicc %s\nTarget: %s\nIt takes the options of the Free Software Foundation's gcc %s, but is no part of it.\n",
		Version, j.Target.Triple(), cpp.GCCVersion)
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
	case "list-checks":
		answer = checkList()
	case "dumpversion", "dumpfullversion":
		answer = cpp.GCCVersion + "\n"
	case "dumpmachine", "print-multiarch":
		answer = j.Target.Triple() + "\n"
	case "":
		return j.answerWithoutFiles()
	default: // -print-..., about the folders and files that a link would use
		if j.CPP.SystemLibc {
			return true, j.runSystemCC([]string{"-" + j.Query})
		}
		answer = map[string]string{
			"print-prog-name": operand, "print-file-name": operand, "print-sysroot": j.Sysroot,
			"print-search-dirs": "install: \nprograms: =\nlibraries: =", "print-multi-os-directory": ".", "print-multi-directory": ".",
			"print-libgcc-file-name": "-lgcc", // it is part of the runtime, and no file
		}[query] + "\n"
	}
	return true, j.write("-", []byte(answer))
}

// answerWithoutFiles deals with -v and -Wl,--version, which build tools use to learn what they have.
func (j *job) answerWithoutFiles() (done bool, err error) {
	if j.Verbose {
		fmt.Fprintf(j.stderr, "%sgcc version %s (minicc %s)\n", j.versionText(), cpp.GCCVersion, Version)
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

func checkList() string {
	var b strings.Builder
	for _, e := range backend.Passes() {
		if e.Label == e.Name && !e.Retired {
			fmt.Fprintf(&b, "%-20s %s\n", e.Name, cmp.Or(e.Checker, "-"))
		}
	}
	return b.String()
}

func passList() string {
	var b strings.Builder
	optional := optionalPasses()
	for _, e := range backend.Passes() {
		switch {
		case e.Retired:
		case slices.Contains(optional, e.Label):
			fmt.Fprintf(&b, "%-20s -fno-%s\n", e.Label, e.Label)
		default:
			fmt.Fprintln(&b, e.Label)
		}
	}
	return b.String()
}
