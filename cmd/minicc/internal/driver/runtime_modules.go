package driver

import (
	"sync"

	"minicc/mid/il"
	"minicc/runtime"
)

// RuntimeModules is the built-in runtime of a target as IL/I. Each part is translated when it is first needed.
// Its modules serve one program at a time.
type RuntimeModules struct {
	arch  string
	parts map[runtime.Part]func() (*il.Module, error)
}

// NewRuntimeModules translates nothing yet.
func NewRuntimeModules(arch string) *RuntimeModules {
	r := &RuntimeModules{arch, map[runtime.Part]func() (*il.Module, error){}}
	for _, part := range runtime.Parts() {
		r.parts[part] = sync.OnceValues(func() (*il.Module, error) {
			library, err := runtimeJob(arch, runtime.Variant{}, part)
			if err != nil {
				return nil, err
			}
			return library.translateRuntime()
		})
	}
	return r
}

// For returns the parts that a program needs.
func (r *RuntimeModules) For(program *il.Module) (modules []*il.Module, err error) {
	library, err := runtimeJob(r.arch, runtime.Variant{}, runtime.Core)
	if err != nil {
		return nil, err
	}
	missing := map[string]bool{}
	for _, sym := range program.Symbols {
		if !sym.IsDefined() {
			missing[sym.Name] = true
		}
	}
	for _, stub := range library.codeGenerator().Stubs() { // which the interpreter stands in for
		for _, name := range stub.Names {
			delete(missing, name)
		}
	}
	for _, part := range runtime.Parts() {
		if len(missing) == 0 && part != runtime.Core {
			break
		}
		m, err := r.parts[part]()
		if err != nil {
			return nil, err
		}
		modules = append(modules, m)
		for _, sym := range m.Symbols {
			if sym.Linkage != il.Local && sym.IsDefined() {
				delete(missing, sym.Name)
			}
		}
	}
	return modules, nil
}
