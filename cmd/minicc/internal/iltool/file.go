package iltool

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"minicc/cmd/minicc/internal/driver"
	"minicc/frontend/source"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/ssa"
)

// A file is well-typed IL text.
type file struct {
	*text.File
	name string
	// term is the bare term or the procedure that was asked for. It is nil for a whole program.
	term *il.Proc
}

// load reads the file at path, where "-" is standard input. If entry is not empty, it names the term.
func (c *command) load(path, entry string) (*file, error) {
	if filepath.Ext(path) == ".c" {
		return nil, fmt.Errorf("%s is C; 'minicc --emit=il %[1]s' prints its IL", path)
	}
	var data []byte
	var err error
	if path == "-" {
		path = "<stdin>"
		data, err = source.ReadAll(c.stdin, 0)
	} else {
		data, err = source.Read(path)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	decoded, err := source.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s %w", path, err)
	}
	parsed, err := text.Parse(path, decoded, driver.Machines()...)
	if err != nil {
		return nil, err
	}
	f := &file{File: parsed, name: path}
	for _, p := range f.Procs() {
		if p.Sym.Name == entry || entry == "" && p.Bare {
			f.term = p
		}
	}
	if f.term == nil && entry != "" {
		return nil, fmt.Errorf("%s has no procedure @%s", path, entry)
	}
	return f, f.Verify()
}

// refuseMachineCode returns an error if f is from instruction selection or later.
func (f *file) refuseMachineCode(action string) error {
	for _, p := range f.Procs() {
		if p.Machine != nil {
			return fmt.Errorf("%s has %s operations; only IL from before the pass 'select' can be %s", f.name, p.Machine.Name, action)
		}
	}
	return nil
}

// A program is a whole one, ready to run.
type program struct {
	module *il.Module
	// library holds the symbols that came from the runtime.
	library map[*il.Symbol]bool
}

func (p program) run(config interp.Config, args ...string) interp.Outcome {
	config.Library = p.library
	return interp.Program(p.module, config, append([]string{"prog"}, args...)...)
}

// program returns f as a whole program, with the runtime's C if it needs any. It uses f up.
func (f *file) program(semantics interp.Semantics) (program, error) {
	if main := f.Lookup("main"); main == nil || main.Proc == nil {
		return program{}, fmt.Errorf("%s has no procedure @main; --entry names another", f.name)
	}
	isMissing := func(sym *il.Symbol) bool { return !sym.IsDefined() }
	if !slices.ContainsFunc(f.Symbols, isMissing) && len(f.Constructors)+len(f.Destructors) == 0 {
		return program{module: f.Module}, nil
	}
	runtime, err := driver.RuntimeModule(cmp.Or(f.Target, driver.AssumedTarget))
	if err != nil {
		return program{}, err
	}
	return f.link(runtime, semantics)
}

// link merges f with the runtime.
func (f *file) link(runtime *il.Module, semantics interp.Semantics) (program, error) {
	if f.splitsAggregatesOf(runtime) {
		if err := driver.LowerABI(runtime); err != nil {
			return program{}, err
		}
	}
	for _, sym := range runtime.Symbols {
		if sym.Linkage == il.Global && sym.IsDefined() {
			sym.Linkage = il.Weak // as in a link, the program's own definitions come first
		}
		if sym.Proc != nil && semantics == interp.Functional {
			ssa.Construct(sym.Proc)
		}
	}
	module, err := il.Merge(f.Module, runtime)
	library := make(map[*il.Symbol]bool)
	for _, sym := range runtime.Symbols {
		library[sym] = true
	}
	return program{module, library}, err
}

// splitsAggregatesOf reports whether f has scalars where a procedure of the
// runtime has an aggregate. The calling convention has then been lowered.
func (f *file) splitsAggregatesOf(runtime *il.Module) bool {
	hasAggregate := func(sig *il.Signature) bool {
		return sig.ResultAgg != nil || slices.ContainsFunc(sig.Params, func(param il.Param) bool { return param.Agg != nil })
	}
	withAggregates := make(map[string]bool)
	for _, p := range runtime.Procs() {
		withAggregates[p.Sym.Name] = hasAggregate(p.Sig)
	}
	for _, p := range f.Procs() {
		for _, b := range p.Blocks {
			for _, l := range b.Lets {
				if l.Op != il.Call {
					continue
				}
				if callee := p.Callee(l); callee != nil && !callee.IsDefined() && withAggregates[callee.Name] && !hasAggregate(l.Sig) {
					return true
				}
			}
		}
	}
	return false
}
