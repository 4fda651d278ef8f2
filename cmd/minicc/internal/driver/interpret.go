package driver

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"minicc/cmd/minicc/internal/cmdline"
	"minicc/mid/il"
	"minicc/runtime"
)

// Loaded is a C program that is ready for the interpreter.
type Loaded struct {
	// Module has the runtime in it. The program's own part is made with ilgen's Watch.
	Module *il.Module
	// Library holds the symbols that came from the runtime.
	Library map[*il.Symbol]bool
	// Name is that of the first source, and Target that of the machine.
	Name, Target string
}

// Load translates the sources of a command line, and prints their diagnostics. runtimeOf is [NewRuntimeModules], or keeps what that gives.
func Load(args []string, runtimeOf func(target string) *RuntimeModules, stdin io.Reader, stderr io.Writer) (*Loaded, error) {
	options, err := cmdline.Parse(args, optionalPasses)
	if err != nil {
		return nil, err
	}
	j := &job{Options: options, stdin: stdin, stdout: stderr, stderr: stderr}
	if j.Certificate != "" {
		return nil, errNoCertificate
	}
	if err := j.checkInterpretable(); err != nil {
		return nil, err
	}
	j.Lower.Watch, j.CPP.KeepUndefined = true, true
	library := runtimeOf(j.Target.Name)
	go library.parts[runtime.Core]()
	whole, err := j.translateProgram(true)
	if err != nil {
		return nil, err
	}
	if texts := whole.module.Assembly; len(texts) > 0 {
		file := whole.module.Files[texts[0].Pos.File-1] // which has the line, as Watch has it
		return nil, refusal{file, "minicc run cannot interpret asm at file scope"}
	}
	if main := whole.module.Lookup("main"); main == nil || main.Proc == nil {
		return nil, errors.New("the program has no function 'main'")
	}
	if err := checkOneThread(whole); err != nil {
		return nil, err
	}
	parts, err := library.For(whole.module)
	if err != nil {
		return nil, err
	}
	loaded := &Loaded{Name: whole.name, Target: j.Target.Name}
	loaded.Module, loaded.Library, err = WithRuntime(whole.module, parts)
	return loaded, err
}

func checkOneThread(whole program) error {
	for _, sym := range whole.module.Symbols {
		if runtime.IsOfThreads(sym.Name) && !sym.IsDefined() && sym.Linkage != il.Weak {
			return fmt.Errorf("minicc run cannot interpret threads, and %s uses %s; compile the program instead", cmp.Or(whole.firstMention[sym.Name], whole.name), sym.Name)
		}
	}
	return nil
}

func (j *job) checkInterpretable() error {
	switch {
	case j.Stage != cmdline.Executable || j.Output != "" || j.Query != "" || j.Dependencies.Alongside:
		return errors.New("minicc run writes no file and answers no question, so it takes no -o, -c, -S, -E, -M or --version")
	case j.CPP.SystemLibc:
		return errors.New("minicc run has only the built-in library, so it takes no --libc=system")
	case len(j.sources()) == 0:
		return errors.New("no C source to run; minicc run --help shows how to use it")
	}
	for _, in := range j.Inputs {
		switch {
		case in.Kind == cmdline.ILText:
			return fmt.Errorf("%s is IL, which minicc il run runs", in.Text)
		case in.IsFile() && !in.IsSource():
			return fmt.Errorf("%s is not C source; the program's arguments go after --", in.Text)
		case in.Kind == cmdline.Library && !isPartOfLibc(in.Text):
			return fmt.Errorf("-l%s cannot be interpreted; name the library's sources instead", in.Text)
		}
	}
	return j.checkInputs()
}

// WithRuntime merges a program with parts of the runtime as a linker would, and uses the program up. It also returns the runtime's symbols.
func WithRuntime(program *il.Module, parts []*il.Module) (*il.Module, map[*il.Symbol]bool, error) {
	library := make(map[*il.Symbol]bool)
	for _, part := range parts {
		for _, sym := range part.Symbols {
			if library[sym] = true; sym.Linkage == il.Global && sym.IsDefined() {
				sym.Linkage = il.Weak // the program's own definitions come first
			}
		}
	}
	// The interpreter's addresses follow from names, so the program keeps its own even if the runtime has them too.
	names := make(map[*il.Symbol]string)
	for _, sym := range program.Symbols {
		names[sym] = sym.Name
	}
	module, err := il.Merge(append([]*il.Module{program}, parts...)...)
	for sym, name := range names {
		sym.Name = name
	}
	return module, library, err
}
