package driver

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"minicc/backend/asm"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/cmd/minicc/internal/output"
	"minicc/frontend/source"
)

// assemblyText returns the name and the text of an input for the assembler, preprocessed if it asks for that.
func (j *job) assemblyText(in cmdline.Input) (name, text string, err error) {
	src, err := j.read(in)
	if err != nil || in.Kind == cmdline.AssemblyText {
		return src.Name, strings.TrimPrefix(string(src.Text), "\ufeff"), err
	}
	result, headers, err := j.expandMacros(src)
	if err != nil {
		return "", "", err
	}
	return src.Name, string(result.Text(true)), j.writeDependencies(in, headers)
}

// assembleInput returns the object file for an input that is assembly text.
func (j *job) assembleInput(in cmdline.Input) ([]byte, error) {
	name, text, err := j.assemblyText(in)
	if err != nil {
		return nil, err
	}
	return j.assemble(name, text, j.Debug || j.Assembler.Debug)
}

// assembleSeparately carries out -c, -S and -fsyntax-only for the inputs that are assembly text.
func (j *job) assembleSeparately() error {
	for _, in := range j.inputs(cmdline.Input.IsAssembly) {
		var data []byte
		var err error
		switch {
		case j.Stage != cmdline.Assembly:
			data, err = j.assembleInput(in)
		case in.Kind == cmdline.AssemblyText:
			continue
		default:
			var text string
			_, text, err = j.assemblyText(in)
			data = []byte(text)
		}
		if err == nil && j.Stage != cmdline.Checked {
			err = j.write(j.outputOf(in.Text), data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// assemble returns the object file for text. If hasOwnLines, that has a table of the text's lines.
func (j *job) assemble(name, text string, hasOwnLines bool) (object []byte, err error) {
	text = fmt.Sprintf("# 1 %s\n%s\n", strconv.Quote(name), text)
	if j.Assembler.NeedsSystem {
		return j.assembleWithSystem(text, hasOwnLines)
	}
	var warnings strings.Builder
	options := asm.Options{Read: j.readForAssembler, Debug: hasOwnLines, Dir: j.debugFolder(), Warn: func(at asm.Position, message string) {
		fmt.Fprintf(&warnings, "%v: warning: %s\n", at, message)
	}}
	err = j.step("assemble", name, func() (err error) {
		object, err = asm.Assemble(j.codeGenerator(), "<command-line>", strings.Join(j.Assembler.Symbols, "\n")+"\n"+text, options)
		return err
	})
	if fault, ok := errors.AsType[*asm.Error](err); ok {
		return j.reconsider(fault, text, hasOwnLines)
	}
	if err != nil || warnings.Len() == 0 || j.Assembler.Silent || j.Warnings.Silent {
		return object, err
	}
	if fmt.Fprint(j.stderr, warnings.String()); j.Assembler.FatalWarnings {
		return nil, errors.New("the assembler has warned, and -Wa,--fatal-warnings makes that an error")
	}
	return object, nil
}

// reconsider gives a text that the built-in assembler has refused to the system's, if that may be used.
// That one is asked even about what looks wrong, since it may be a form that minicc has never heard of.
func (j *job) reconsider(fault *asm.Error, text string, hasOwnLines bool) ([]byte, error) {
	refused := refusal{fault.Position.String(), fault.Err.Error()}
	isUnknown := errors.As(fault, new(*asm.UnknownError))
	switch {
	case j.CPP.SystemLibc && isUnknown:
		return j.assembleWithSystem(text, hasOwnLines)
	case j.CPP.SystemLibc && !errors.Is(fault, asm.ErrLimit):
		quiet := &job{Options: j.Options, stderr: new(strings.Builder)}
		if object, err := quiet.assembleWithSystem(text, hasOwnLines); err == nil {
			fmt.Fprint(j.stderr, quiet.stderr)
			return object, nil
		}
	case isUnknown:
		refused.reason += "; --libc=system uses this machine's assembler for that"
	}
	return nil, refused
}

func (j *job) assemblerFolders() []string {
	return slices.Concat(j.CPP.IncludeDirs, j.Assembler.IncludeDirs)
}

// readForAssembler returns the file that .include or .incbin names.
func (j *job) readForAssembler(name string) ([]byte, error) {
	data, err := source.Read(name)
	for _, dir := range j.assemblerFolders() {
		if errors.Is(err, fs.ErrNotExist) && !filepath.IsAbs(name) {
			data, err = source.Read(filepath.Join(dir, name))
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return data, nil
}

// assembleWithSystem has the system's cc make the object file for text.
func (j *job) assembleWithSystem(text string, hasOwnLines bool) (object []byte, err error) {
	path, err := j.findSystemCC()
	if err != nil {
		return nil, err
	}
	args := []string{"-c", "-x", "assembler", "-"}
	if !strings.Contains(text, ".note.GNU-stack") {
		args = append(args, "-Wa,--noexecstack") // as with the built-in one
	}
	if option := j.Target.AllInstructions; option != "" {
		args = append(args, "-Xassembler", option)
	}
	if hasOwnLines {
		args = append(args, "-g")
	}
	for _, dir := range j.CPP.IncludeDirs {
		args = append(args, "-I"+dir)
	}
	for _, word := range j.Assembler.Words {
		args = append(args, "-Xassembler", word)
	}
	if j.Verbose {
		fmt.Fprintln(j.stderr, path, strings.Join(args, " "))
	}
	err = output.WithTemporary(os.TempDir()+string(filepath.Separator), func(name string) (err error) {
		cmd := exec.Command(path, append(args, "-o", name)...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(text), j.stdout, j.stderr
		if err := cmd.Run(); err != nil {
			return fmt.Errorf("assembling with %s failed: %v", path, err)
		}
		object, err = os.ReadFile(name)
		return err
	})
	return object, err
}
