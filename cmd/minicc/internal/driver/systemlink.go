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
	exported := j.namedBySystem()
	parts, err := j.translateParts(exported != nil)
	if err != nil {
		return err
	}
	if len(parts) > 1 {
		exported = nil
	}
	objects := make([][]byte, len(j.Inputs)) // each in the place of the first input that it is made from
	for i, in := range j.Inputs {
		if in.IsAssembly() {
			objects[i], err = j.assembleInput(in)
		} else if in.IsSource() && len(parts) > 0 {
			objects[i], err = j.compileToFile(parts[0].module, parts[0].name, exported)
			parts = parts[1:]
		}
		if err != nil {
			return err
		}
	}
	return output.WithTemporary(os.TempDir()+string(filepath.Separator), func(dir string) error {
		if err := os.Mkdir(dir, 0o700); err != nil {
			return fmt.Errorf("cannot make a temporary folder: %w", err)
		}
		paths := make([]string, len(objects))
		for i, object := range objects {
			if object == nil {
				continue
			}
			path := filepath.Join(dir, withExtension(filepath.Base(j.Inputs[i].Text), ".o")) // the linker's messages name it
			if slices.Contains(paths, path) {
				path = withExtension(path, "."+strconv.Itoa(i)+".o")
			}
			if err := os.WriteFile(path, object, output.Plain); err != nil {
				return err
			}
			paths[i] = path
		}
		return output.Produce(j.outputOf(""), func(name string) error {
			return j.step("link", "", func() error { return j.runSystemCC(append(j.systemLinkArgs(paths), "-o", name)) })
		})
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
	for _, in := range j.Inputs {
		isClosed := in.IsSource() || in.Kind == cmdline.Library && isPartOfLibc(in.Text) ||
			in.Kind == cmdline.LinkFlag && slices.Contains([]string{"-pthread", "-pie", "-no-pie"}, in.Text)
		if !isClosed {
			return nil
		}
	}
	return isNamedByLibc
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

// systemLinkArgs returns the inputs as gcc spells them, with the objects that have been made from them, by their index.
func (j *job) systemLinkArgs(objects []string) []string {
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
	for i, in := range j.Inputs {
		switch {
		case objects[i] != "":
			args = append(args, objects[i])
		case in.IsText():
		case in.Kind == cmdline.Library:
			args = append(args, "-l"+in.Text)
		case in.Kind == cmdline.LinkerOption:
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
