package driver

import (
	"io"
	"path/filepath"

	"minicc/backend"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/ilgen"
	"minicc/mid/il"
)

// An Inspector takes a module through the pipeline itself, and returns a document about what it saw.
// The pipeline is set to give assembly text with source lines.
type Inspector func(m *il.Module, compiler *backend.Compiler) ([]byte, error)

// Inspect is Main for a subcommand that writes a document in the place of the compiler's output.
// Without -o, the document is named after the first source, with the given extension.
func Inspect(args []string, extension string, inspect Inspector, stdin io.Reader, stdout, stderr io.Writer) int {
	options, err := cmdline.Parse(args, optionalPasses)
	if err != nil {
		return Report(stderr, err)
	}
	j := &job{Options: options, stdin: stdin, stdout: stdout, stderr: stderr}
	j.Stage, j.Debug, j.CPP.Describe = cmdline.IL, true, false // it needs the line of each let
	if sources := j.sources(); j.Output == "" && len(sources) > 0 {
		j.Output = withExtension(filepath.Base(sources[0].Text), extension)
	}
	return Report(stderr, Guard("driver", "", func() error { return j.inspect(inspect) }))
}

func (j *job) inspect(inspect Inspector) error {
	if j.Certificate != "" {
		return errNoCertificate
	}
	if err := j.checkInputs(); err != nil {
		return err
	}
	whole, err := j.translateProgram(false)
	if err != nil {
		return err
	}
	var exported func(name string) bool
	if main := whole.module.Lookup("main"); main != nil && main.Proc != nil {
		exported = isNamedByLibc
		ilgen.ReviewLibrary(whole.module, j.Lower, true)
	}
	compiler := j.compiler(exported)
	compiler.Output.Assembly = true
	document, err := inspect(whole.module, compiler)
	if err != nil {
		return locateRefusal(err, whole.module)
	}
	return j.write(j.Output, document)
}
