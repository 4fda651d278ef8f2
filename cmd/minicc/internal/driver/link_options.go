package driver

import (
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"minicc/backend/link"
	"minicc/cmd/minicc/internal/cmdline"
)

// linkOptions is what the command line asks of the built-in linker.
type linkOptions struct {
	link.Config
	notes []string // about options that have no effect
	// isWhole says, by the index of an input, whether --whole-archive holds there.
	isWhole []bool

	wholeArchive, ownLibrary, ownStart bool
	relocatesItself                    bool // the program's own start-up code does, if it has any
}

// read takes the flags and the linker's options that stand among the inputs.
func (o *linkOptions) read(inputs []cmdline.Input) error {
	o.Entry, o.isWhole = link.DefaultEntry, make([]bool, len(inputs))
	for i := 0; i < len(inputs); i++ {
		var err error
		switch o.isWhole[i] = o.wholeArchive; inputs[i].Kind {
		case cmdline.LinkFlag:
			err = o.flag(inputs[i].Text)
		case cmdline.LinkerOption:
			word := inputs[i].Text
			name, value, hasValue := splitLinkerOption(word)
			if !hasValue && takesValue(name) {
				if i++; i == len(inputs) {
					return fmt.Errorf("the linker's option %s needs a value", word)
				}
				value = inputs[i].Text
			}
			err = o.option(word, name, value)
		}
		if err != nil {
			return err
		}
	}
	if o.Movable && o.ownLibrary && !o.relocatesItself {
		o.Movable = false
		o.notef("-pie has no effect with -nostdlib, since nothing would relocate the program; if its start-up code does, use -static-pie")
	}
	if !o.ownLibrary && (o.ownStart || o.Entry != link.DefaultEntry) {
		o.Loader = loaderName
	}
	return nil
}

// loaderName is the routine that does for a program with its own entry point what a dynamic loader would.
const loaderName = "__minicc_load"

func (o *linkOptions) notef(format string, args ...any) {
	o.notes = append(o.notes, fmt.Sprintf(format, args...))
}

// flag obeys one that is spelt as for gcc.
func (o *linkOptions) flag(flag string) error {
	switch entry, isEntry := strings.CutPrefix(flag, "-e"); {
	case isEntry:
		o.Entry = entry
	case flag == "-pie", flag == "-no-pie":
		o.Movable = flag == "-pie"
	case flag == "-static-pie":
		o.Movable, o.relocatesItself = true, true
	case flag == "-nostdlib":
		o.ownLibrary = true
	case flag == "-nostartfiles":
		o.ownStart = true
	case flag == "-static", flag == "-rdynamic", flag == "-pthread", flag == "-static-libgcc", flag == "-shared-libgcc":
	default:
		return fmt.Errorf("the built-in linker makes static executables only, and does not take %s; %s", flag, systemHint)
	}
	return nil
}

func splitLinkerOption(word string) (name, value string, hasValue bool) {
	if keyword, isJoined := strings.CutPrefix(word, "-z"); isJoined && keyword != "" {
		return "z", keyword, true
	}
	return strings.Cut(strings.TrimLeft(word, "-"), "=")
}

func takesValue(option string) bool {
	switch option {
	case "z", "e", "entry", "rpath", "rpath-link", "R":
		return true
	}
	return false
}

// option obeys one that came by way of -Wl.
func (o *linkOptions) option(word, name, value string) (err error) {
	switch name {
	case "z":
		return o.keyword(value)
	case "build-id":
		o.BuildID, err = link.ParseBuildID(value)
	case "e", "entry":
		o.Entry = value
	case "pie", "pic-executable", "no-pie":
		o.Movable = name != "no-pie"
	case "no-dynamic-linker":
		o.relocatesItself = true
	case "whole-archive", "no-whole-archive":
		o.wholeArchive = name == "whole-archive"
	case "gc-sections", "no-gc-sections":
		o.DropVariables = name == "gc-sections"
	case "allow-multiple-definition":
		o.FirstDefinitionWins = true
	case "s", "strip-all":
		o.Strip = true
	case "S", "strip-debug":
		o.StripDebug = true
	case "rpath", "rpath-link", "R", "start-group", "end-group", "(", ")", // archives are always searched again
		"no-undefined", "fatal-warnings", "warn-common", "sort-common", "O0", "O1", "O2", "eh-frame-hdr", "relax",
		"as-needed", "no-as-needed", "Bstatic", "Bdynamic", "Bsymbolic", "Bsymbolic-functions", "E", "export-dynamic", "hash-style",
		"allow-shlib-undefined", "no-allow-shlib-undefined", "no-copy-dt-needed-entries", "enable-new-dtags", "disable-new-dtags", "v", "static",
		"warn-execstack", "no-warn-execstack", "error-execstack", "no-warn-rwx-segments", "warn-textrel",
		"x", "discard-all", "X", "discard-locals": // none of these changes what a static executable does
	case "compress-debug-sections", "package-metadata", "warn-rwx-segments", "error-rwx-segments", "fix-cortex-a53-843419", "fix-cortex-a53-835769":
		o.notef("--%s has no effect in the built-in linker; %s", name, systemHint)
	default:
		return fmt.Errorf("the built-in linker does not take %s; %s", word, systemHint)
	}
	return err
}

// keyword obeys the value of -z.
func (o *linkOptions) keyword(keyword string) (err error) {
	choice := link.On
	if strings.HasPrefix(keyword, "no") {
		choice = link.Off
	}
	switch name, value, _ := strings.Cut(keyword, "="); name {
	case "relro", "norelro":
		o.RelRO = choice
	case "execstack", "noexecstack":
		o.ExecutableStack = choice
	case "separate-code", "noseparate-code":
		o.SeparateCode = choice == link.On
	case "now", "lazy":
		o.BindNow = name == "now"
	case "muldefs":
		o.FirstDefinitionWins = true
	case "stack-size":
		if o.StackSize, err = strconv.ParseInt(value, 0, 64); err != nil || o.StackSize < 0 {
			return fmt.Errorf("-z %s: that is not a size", keyword)
		}
	case "max-page-size":
		const least, most = 4 << 10, 1 << 30
		size, err := strconv.ParseUint(value, 0, 64)
		if err != nil || bits.OnesCount64(size) != 1 || size > most {
			return fmt.Errorf("-z %s: the size must be a power of two, up to 1 GB", keyword)
		}
		o.PageSize = max(int64(size), least)
	case "defs", "text", "common-page-size", "combreloc", "nocombreloc", "nocopyreloc", "nopack-relative-relocs",
		"nodlopen", "nodelete", "nodefaultlib", "origin", "nostart-stop-gc": // these hold of any executable that it makes
	default:
		o.notef("-z %s has no effect in the built-in linker; %s", keyword, systemHint)
	}
	return nil
}
