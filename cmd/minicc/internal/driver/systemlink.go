package driver

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"minicc/cmd/minicc/internal/cmdline"
	"minicc/cmd/minicc/internal/output"
)

// linkWithSystem compiles the sources, and has the system's cc link them.
func (j *job) linkWithSystem() error {
	if j.mayUseIL() && !slices.ContainsFunc(j.Inputs, needsOwnFiles) && j.findsIL() {
		return j.linkILWithSystem()
	}
	exported := j.namedBySystem()
	parts, err := j.translateParts(exported != nil)
	if err != nil {
		return err
	}
	if len(parts) > 1 {
		exported = nil
	}
	items, err := j.linkItems(len(parts), func(i int) ([]byte, error) { return j.compileToFile(parts[i].module, parts[i].name, exported) })
	if err != nil {
		return err
	}
	return j.produceWithSystem(items)
}

// A linkItem is an input for the system's linker.
type linkItem struct {
	cmdline.Input
	object []byte // if not nil, what a temporary file in its place is to hold
}

// linkItems returns the inputs, with assembly text assembled and the objects of some parts in the places of the first sources.
func (j *job) linkItems(parts int, objectOf func(part int) ([]byte, error)) (items []linkItem, err error) {
	done := 0
	for _, in := range j.Inputs {
		item := linkItem{Input: in}
		switch {
		case in.IsAssembly():
			item.object, err = j.assembleInput(in)
		case in.IsSource() && done < parts:
			item.object, err = objectOf(done)
			done++
		case in.IsText():
			continue
		}
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, nil
}

// produceWithSystem links the items into the output.
func (j *job) produceWithSystem(items []linkItem) error {
	return withFiles(items, func(_ string, written []linkItem) error {
		return output.Produce(j.outputOf(""), func(name string) error {
			return j.step("link", "", func() error { return j.runSystemCC(append(j.systemLinkArgs(written), "-o", name)) })
		})
	})
}

// withFiles writes the items' objects to a temporary folder, and calls use with items that name those files.
func withFiles(items []linkItem, use func(dir string, written []linkItem) error) error {
	return output.WithTemporary(os.TempDir()+string(filepath.Separator), func(dir string) error {
		if err := os.Mkdir(dir, 0o700); err != nil {
			return fmt.Errorf("cannot make a temporary folder: %w", err)
		}
		written, isTaken := slices.Clone(items), map[string]bool{}
		for i, item := range items {
			if item.object == nil {
				continue
			}
			path := filepath.Join(dir, withExtension(filepath.Base(item.Text), ".o")) // the linker's messages name it
			for isTaken[path] {
				path = withExtension(path, "."+strconv.Itoa(i)+".o")
			}
			if err := os.WriteFile(path, item.object, output.Plain); err != nil {
				return err
			}
			isTaken[path], written[i].Input = true, cmdline.Input{Kind: cmdline.LinkerFile, Text: path}
		}
		return use(dir, written)
	})
}

// changesResolution reports whether in is an option that changes which definition a reference to another file gets.
func changesResolution(in cmdline.Input) bool {
	name, _, _ := strings.Cut(strings.TrimLeft(in.Text, "-"), "=")
	return in.Kind == cmdline.LinkerOption && slices.Contains([]string{"wrap", "defsym", "muldefs", "zmuldefs", "allow-multiple-definition"}, name)
}

// namedBySystem returns a test for the names that something outside the sources may
// use, or nil if that could be any name, as it could with another library.
func (j *job) namedBySystem() func(name string) bool {
	if slices.ContainsFunc(j.Inputs, opensLink) {
		return nil
	}
	return isNamedByLibc
}

// opensLink reports whether in may bring the sources together with something other than the C library.
func opensLink(in cmdline.Input) bool {
	isClosed := in.IsSource() || in.Kind == cmdline.Library && isPartOfLibc(in.Text) ||
		in.Kind == cmdline.LinkFlag && slices.Contains([]string{"-pthread", "-pie", "-no-pie"}, in.Text)
	return !isClosed
}

// isNamedByLibc reports whether a program may define name for the C library to use.
func isNamedByLibc(name string) bool {
	switch name {
	case "main", "free", "cfree", "memalign", "posix_memalign", "reallocarray", "malloc_usable_size",
		"environ", "optarg", "optind", "opterr", "optopt", "signgam", "tzname", "timezone", "daylight", "re_syntax_options":
		return true
	}
	return strings.HasSuffix(name, "alloc") || slices.ContainsFunc([]string{"_", "argp_", "error_", "obstack_", "program_invocation_"},
		func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// systemLinkArgs returns the items, which are all files or options, as gcc spells them.
func (j *job) systemLinkArgs(items []linkItem) []string {
	var args []string
	for _, dir := range j.LibraryDirs {
		args = append(args, "-L"+dir)
	}
	if j.Sysroot != "" {
		args = append(args, "--sysroot="+j.Sysroot)
	}
	if j.Strip {
		args = append(args, "-s")
	}
	if j.Verbose {
		args = append(args, "-v")
	}
	for _, in := range items {
		switch in.Kind {
		case cmdline.Library:
			args = append(args, "-l"+in.Text)
		case cmdline.LinkerOption:
			args = append(args, "-Xlinker", in.Text)
		default:
			args = append(args, in.Text)
		}
	}
	return args
}

func (j *job) runSystemCC(args []string) error {
	path, err := j.findSystemCC()
	if err != nil {
		return err
	}
	if j.Verbose {
		fmt.Fprintln(j.stderr, path, strings.Join(args, " "))
	}
	cmd := exec.Command(path, args...)
	cmd.Stdout, cmd.Stderr = j.stdout, j.stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("linking with %s failed: %v", path, err)
	}
	return nil
}

// findSystemCC returns the C compiler that links for the target. It passes over
// minicc itself, which may be installed under the name cc.
func (j *job) findSystemCC() (string, error) {
	if j.SystemCC != "" {
		return exec.LookPath(j.SystemCC)
	}
	names := []string{j.Target.Triple() + "-gcc"}
	if j.Target.IsNative() {
		names = []string{"cc", "gcc", "clang"}
	}
	self, _ := os.Executable()
	selfInfo, _ := os.Stat(self)
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			if info, err := os.Stat(path); err == nil && !os.SameFile(info, selfInfo) {
				return path, nil
			}
		}
	}
	return "", errors.New("--libc=system needs " + strings.Join(names, " or ") + " on the PATH; --system-cc names another command")
}
