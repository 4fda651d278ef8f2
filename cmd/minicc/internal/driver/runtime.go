package driver

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"

	"minicc/backend/obj"
	"minicc/cmd/minicc/internal/cache"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend/cpp"
	"minicc/runtime"
)

// runtimeObject returns the built-in runtime, from the cache if it is there.
func (j *job) runtimeObject() (object *obj.Object, err error) {
	err = j.step("runtime", "", func() error {
		object, err = cache.Runtime(j.Target.Arch, j.compileRuntime)
		return err
	})
	return object, err
}

// compileRuntime compiles the runtime as one module. Of the user's flags only the target has a say in the result.
func (j *job) compileRuntime() (*obj.Object, error) {
	options, err := cmdline.Parse([]string{"--target=" + j.Target.Arch, "-std=gnu17", "-fno-strict-aliasing", "-fno-builtin", "-w"}, nil)
	if err != nil {
		return nil, err
	}
	options.Threads = j.Threads
	library := &job{Options: options, isRuntime: true}
	cfg := options.CPP
	cfg.Builtin = folders(runtime.Files(), runtime.CompilerHeaders, runtime.HostedHeaders, runtime.PrivateHeaders)
	paths := runtime.Sources()
	translations := make([]translation, len(paths))
	library.inParallel(len(paths), func(i int) {
		t := &translations[i]
		t.input.Text = paths[i]
		text, err := fs.ReadFile(runtime.Files(), paths[i])
		t.err = cmp.Or(err, library.translateC(t, cfg, cpp.Source{Name: paths[i], Text: text, FS: runtime.Files()}))
	})
	for _, t := range translations {
		if errors.Is(t.err, errReported) {
			return nil, fmt.Errorf("the built-in runtime does not compile:\n%v", t.log)
		} else if t.err != nil {
			return nil, t.err
		}
	}
	whole, err := merge(translations)
	if err != nil {
		return nil, err
	}
	return library.compile(whole.module, nil)
}
