package driver

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"

	"minicc/backend/link"
	"minicc/backend/obj"
	"minicc/cmd/minicc/internal/cache"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend/cpp"
	"minicc/mid/il"
	"minicc/runtime"
)

// runtimeObject returns the built-in runtime, from the cache if it is there.
func (j *job) runtimeObject(arch *obj.Architecture) (object *obj.Object, err error) {
	err = j.step("runtime", "", func() error {
		object, err = cache.Runtime(arch, j.compileRuntime)
		return err
	})
	return object, err
}

// compileRuntime compiles the runtime as one module.
func (j *job) compileRuntime() (*obj.Object, error) {
	library, err := runtimeJob(j.Target.Name)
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

// RuntimeModule returns the built-in runtime as IL/I.
func RuntimeModule(arch string) (*il.Module, error) {
	library, err := runtimeJob(arch)
	if err != nil {
		return nil, err
	}
	return library.translateRuntime()
}

// runtimeJob returns the job that compiles the runtime. Of the user's flags only the target has a say in the result.
func runtimeJob(arch string) (*job, error) {
	options, err := cmdline.Parse([]string{"--target=" + arch, "-std=gnu17", "-fno-strict-aliasing", "-fno-builtin", "-fno-math-errno", "-w"}, nil)
	return &job{Options: options, isRuntime: true}, err
}

func (j *job) translateRuntime() (*il.Module, error) {
	cfg := j.CPP
	cfg.IsRuntime = true
	cfg.Builtin = runtime.Folders(j.Target.Name, runtime.CompilerHeaders, runtime.HostedHeaders, runtime.PrivateHeaders)
	paths := runtime.Sources()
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
