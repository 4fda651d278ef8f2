package driver

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"minicc/backend/link"
	"minicc/backend/obj"
	"minicc/cmd/minicc/internal/cache"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend/cpp"
	"minicc/mid/il"
	"minicc/runtime"
)

// runtimePart returns a part of the built-in runtime, from the cache if it is there.
func (j *job) runtimePart(arch *obj.Architecture, part runtime.Part) (library *obj.Library, err error) {
	err = j.step("runtime", "", func() error {
		library, err = cache.Runtime(arch, j.variant.Name(part), func() (*obj.Object, error) { return j.compileRuntime(part) })
		return err
	})
	return library, err
}

// runtimeFor returns what the inputs reach of the runtime. It opens no more parts than their names ask for.
func (j *job) runtimeFor(inputs []link.Input, arch *obj.Architecture, core *obj.Library) (*obj.Object, error) {
	wanted := []string{cmp.Or(j.linking.Loader, link.DefaultEntry)}
	missing := map[string]bool{}
	for s := range sharedSymbols(inputs) {
		if s.Atom == obj.Undefined || s.Binding == obj.Common {
			wanted = append(wanted, s.Name)
			if !defines(core, s.Name) {
				missing[s.Name] = true
			}
		}
	}
	for s := range sharedSymbols(inputs) {
		if s.Atom != obj.Undefined {
			delete(missing, s.Name)
		}
	}
	libraries := []*obj.Library{core}
	for _, part := range runtime.Parts()[1:] {
		if len(missing) == 0 {
			break
		}
		library, err := j.runtimePart(arch, part)
		if err != nil {
			return nil, err
		}
		libraries = append(libraries, library)
		maps.DeleteFunc(missing, func(name string, _ bool) bool { return defines(library, name) })
	}
	reached := obj.Extract(libraries, wanted)
	reached.Features = featuresOf(j.variant)
	return reached, nil
}

func defines(library *obj.Library, name string) bool {
	s, ok := library.Lookup(name)
	return ok && s.Atom != obj.Undefined
}

// compileRuntime compiles a part of the runtime as one module.
func (j *job) compileRuntime(part runtime.Part) (*obj.Object, error) {
	library, err := runtimeJob(j.Target.Name, j.variant, part)
	if err != nil {
		return nil, err
	}
	library.Threads = j.Threads
	m, err := library.translateRuntime()
	if err != nil {
		return nil, err
	}
	return library.compile(m, link.RuntimeName, nil)
}

// runtimeJob returns the job that compiles a part of the runtime. Of the user's flags only the target and the variant have a say in the result.
func runtimeJob(arch string, variant runtime.Variant, part runtime.Part) (*job, error) {
	options, err := cmdline.Parse([]string{"--target=" + arch, "-std=gnu17", "-fno-strict-aliasing", "-fno-builtin", "-fno-math-errno", "-w"}, optionalPasses)
	if err != nil {
		return nil, err
	}
	options.Hardening.Features = featuresOf(variant)
	return &job{Options: options, variant: variant, part: part}, nil
}

// featuresOf returns those that a variant of the runtime is compiled for.
func featuresOf(variant runtime.Variant) obj.Features {
	if variant.GuardedBranches {
		return obj.LandingPads | obj.GuardedReturns
	}
	return 0
}

func (j *job) translateRuntime() (*il.Module, error) {
	cfg := j.CPP
	cfg.IsRuntime = true
	cfg.Builtin = runtime.Folders(j.Target.Name, runtime.CompilerHeaders, runtime.HostedHeaders, runtime.PrivateHeaders)
	for _, macro := range j.variant.Macros() {
		cfg.Defines = append(slices.Clip(cfg.Defines), cpp.Define{Text: macro})
	}
	paths := j.part.Sources(j.variant)
	translations := make([]translation, len(paths))
	j.inParallel(len(paths), func(i int) {
		t := &translations[i]
		t.input.Text = paths[i]
		text, err := fs.ReadFile(runtime.Files(), paths[i])
		t.err = cmp.Or(err, j.translateC(t, cfg, cpp.Source{Name: paths[i], Text: text, FS: runtime.Files()}))
	})
	for _, t := range translations {
		if errors.Is(t.err, errReported) {
			return nil, fmt.Errorf("the built-in runtime does not compile:\n%v", t.log)
		} else if t.err != nil {
			return nil, t.err
		}
	}
	whole, err := merge(translations)
	return whole.module, err
}
