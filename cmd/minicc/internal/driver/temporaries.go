package driver

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"minicc/cmd/minicc/internal/cmdline"
)

// saveTemporaries carries out -save-temps. minicc has no files between its steps,
// so it makes those of gcc by a run of its own for each.
func (j *job) saveTemporaries() error {
	if j.SaveTemporaries == "" || j.Stage > cmdline.Assembly {
		return nil
	}
	type temporary struct {
		extension string
		stage     cmdline.Stage
	}
	preprocessed, assembly, object := temporary{".i", cmdline.Preprocessed}, temporary{".s", cmdline.Assembly}, temporary{".o", cmdline.Object}
	temporaries := map[cmdline.InputKind][]temporary{
		cmdline.C: {preprocessed, assembly, object}, cmdline.PreprocessedC: {assembly, object}, cmdline.ILText: {assembly, object},
		cmdline.AssemblyWithMacros: {assembly, object}, cmdline.AssemblyText: {object},
	}
	for _, in := range j.Inputs {
		for _, t := range temporaries[in.Kind] {
			path := j.temporaryStem(in) + t.extension
			if t.stage <= j.Stage || in.Text == "-" || j.isInput(path) {
				continue
			}
			options := *j.Options
			options.Stage, options.Output, options.Inputs = t.stage, path, []cmdline.Input{in}
			options.Dependencies, options.Certificate = cmdline.Dependencies{}, ""
			err := (&job{Options: &options, stdout: io.Discard, stderr: io.Discard}).produce()
			if errors.As(err, new(syscall.Errno)) { // the main run reports faults in the source
				return err
			}
		}
	}
	return nil
}

// temporaryStem returns the name of the temporaries of an input, without an extension, as gcc chooses it.
func (j *job) temporaryStem(in cmdline.Input) string {
	dir, stem := filepath.Split(withExtension(j.outputOf(in.Text), ""))
	if own := withExtension(filepath.Base(in.Text), ""); j.Output == "-" || j.Output == os.DevNull {
		dir, stem = "", own
	} else if j.Stage == cmdline.Executable && (own != stem || len(j.inputs(cmdline.Input.IsFile)) > 1) {
		stem += "-" + own
	}
	if j.SaveTemporaries == "cwd" {
		return stem
	}
	return dir + stem
}

func (j *job) isInput(path string) bool {
	info, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(j.inputs(cmdline.Input.IsFile), func(in cmdline.Input) bool {
		other, err := os.Stat(in.Text)
		return err == nil && os.SameFile(info, other)
	})
}
