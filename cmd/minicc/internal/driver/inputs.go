package driver

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend/cpp"
	"minicc/frontend/source"
)

// sources returns the inputs that minicc compiles.
func (j *job) sources() []cmdline.Input { return j.inputs(cmdline.Input.IsSource) }

// inputs returns those of the inputs that are wanted.
func (j *job) inputs(wanted func(cmdline.Input) bool) []cmdline.Input {
	return slices.DeleteFunc(slices.Clone(j.Inputs), func(in cmdline.Input) bool { return !wanted(in) })
}

// isUsed reports whether the stage that was asked for does something with a file.
func (j *job) isUsed(in cmdline.Input) bool {
	switch j.Stage {
	case cmdline.Executable:
		return true
	case cmdline.IL:
		return in.IsSource()
	case cmdline.Assembly:
		return in.IsText() && in.Kind != cmdline.AssemblyText
	}
	return in.IsText()
}

// checkInputs refuses what cannot work, and what would overwrite an input, before any work is done.
func (j *job) checkInputs() error {
	if !slices.ContainsFunc(j.Inputs, func(in cmdline.Input) bool { return in.IsFile() || in.Kind == cmdline.Library }) {
		return errors.New("no input files; minicc --help shows how to use it")
	}
	if j.Stage != cmdline.Executable && !slices.ContainsFunc(j.Inputs, cmdline.Input.IsFile) {
		return errors.New("no source files, so there is nothing to compile")
	}
	separate := j.Stage == cmdline.Object || j.Stage == cmdline.Assembly || j.Stage == cmdline.Preprocessed
	if (separate || j.hasOnlyHeaders()) && j.Output != "" && len(j.inputs(cmdline.Input.IsText)) > 1 {
		return errors.New("-o names one file, but -c, -S and -E make one for each source")
	}
	if err := j.checkCertificate(); err != nil {
		return err
	}
	var outputs []fs.FileInfo
	for _, path := range j.outputPaths() {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			outputs = append(outputs, info)
		}
	}
	var faults []error
	for _, in := range j.Inputs {
		if in.IsFile() && in.Text != "-" {
			faults = append(faults, j.checkFile(in, outputs))
		}
	}
	return errors.Join(faults...)
}

func (j *job) checkFile(in cmdline.Input, outputs []fs.FileInfo) error {
	info, err := os.Stat(in.Text)
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", in.Text, errors.Unwrap(err))
	case info.IsDir():
		return fmt.Errorf("%s %w", in.Text, source.ErrFolder)
	case slices.ContainsFunc(outputs, func(out fs.FileInfo) bool { return os.SameFile(info, out) }):
		return fmt.Errorf("%s is both an input and the output; choose another name with -o", in.Text)
	case j.isUsed(in):
	case len(j.inputs(j.isUsed)) == 0:
		return fmt.Errorf("%s is not a source file, so there is nothing to compile; if it is C, put -x c before it", in.Text)
	case !j.Warnings.Silent:
		fmt.Fprintf(j.stderr, "minicc: warning: %s is not used, because nothing is linked\n", in.Text)
	}
	return nil
}

// outputPaths returns every file that the run may write.
func (j *job) outputPaths() []string {
	paths := []string{j.outputOf(""), j.Dependencies.File, j.Certificate}
	if j.Output == "" && j.Stage != cmdline.Executable {
		for _, in := range j.inputs(j.isUsed) {
			paths = append(paths, j.outputOf(in.Text))
		}
	}
	for _, in := range j.inputs(isHeader) {
		paths = append(paths, in.Text+cpp.PrecompiledSuffix)
	}
	return paths
}

// outputOf returns where the result of compiling the source at path goes.
func (j *job) outputOf(path string) string {
	switch j.Stage {
	case cmdline.Executable:
		return cmp.Or(j.Output, "a.out")
	case cmdline.Object:
		return cmp.Or(j.Output, withExtension(filepath.Base(path), ".o"))
	case cmdline.Assembly:
		return cmp.Or(j.Output, withExtension(filepath.Base(path), ".s"))
	}
	return cmp.Or(j.Output, "-")
}

func withExtension(path, extension string) string {
	return strings.TrimSuffix(path, filepath.Ext(path)) + extension
}

// read returns the contents of a source file.
func (j *job) read(in cmdline.Input) (src cpp.Source, err error) {
	src = cpp.Source{Name: in.Text, Preprocessed: in.Kind == cmdline.PreprocessedC, Assembly: in.IsAssembly()}
	if in.Text == "-" {
		src.Name = "<stdin>"
		src.Text, err = source.ReadAll(j.stdin, 0)
	} else {
		src.Text, err = source.Read(in.Text)
	}
	if err != nil {
		return src, fmt.Errorf("%s: %w", src.Name, err)
	}
	return src, nil
}
