package iltool

import (
	"fmt"
	"slices"

	"minicc/cmd/minicc/internal/driver"
	"minicc/mid/il"
	"minicc/mid/interp"
	"minicc/mid/ssa"
)

// runtimes keeps the runtime of each target.
type runtimes map[string]*driver.RuntimeModules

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
	target := driver.TargetName(f.Module)
	if f.runtimes[target] == nil {
		f.runtimes[target] = driver.NewRuntimeModules(target)
	}
	parts, err := f.runtimes[target].For(f.Module)
	if err != nil {
		return program{}, err
	}
	if slices.ContainsFunc(parts, f.splitsAggregatesOf) {
		delete(f.runtimes, target)
		for _, part := range parts {
			if err := driver.LowerABI(part); err != nil {
				return program{}, err
			}
		}
	}
	return f.link(parts, semantics)
}

// link merges f with parts of the runtime.
func (f *file) link(parts []*il.Module, semantics interp.Semantics) (program, error) {
	if semantics == interp.Functional {
		for _, part := range parts {
			for _, p := range part.Procs() {
				ssa.Construct(p)
			}
		}
	}
	module, library, err := driver.WithRuntime(f.Module, parts)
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
