package driver

import (
	"slices"

	"minicc/backend/link"
	"minicc/backend/obj"
	"minicc/cmd/minicc/internal/lto"
	"minicc/runtime"
)

// linkILWithRuntime is linkWithRuntime for inputs of which some carry IL.
func (j *job) linkILWithRuntime(inputs []link.Input, placesOfSources []int) error {
	files, err := j.compileSourcesWithIL()
	if err != nil {
		return err
	}
	for i, source := range j.sources() {
		object, err := link.ReadInput(source.Text, files[i], architectures()...)
		if err != nil {
			return err
		}
		inputs = slices.Insert(inputs, placesOfSources[i]+i, object)
	}
	j.variant = j.chooseVariant(inputs, nil)
	j.noteSkippedCleanups(inputs, nil)
	core, err := j.runtimePart(j.codeGenerator().Architecture(), runtime.Core)
	if err != nil {
		return err
	}
	optimised, err := j.optimiseForRuntime(inputs, core)
	if err != nil {
		return err
	}
	executable, failure := j.linkObjects(optimised, core)
	if failure == nil {
		return j.finishLink(executable, nil, program{})
	}
	if executable, err = j.linkObjects(inputs, core); err == nil {
		j.warnOfFallback(failure)
	}
	return j.finishLink(executable, err, program{})
}

// optimiseForRuntime returns the objects and the members that the built-in linker would take, optimised together.
func (j *job) optimiseForRuntime(inputs []link.Input, core *obj.Library) ([]link.Input, error) {
	config, err := j.linkerConfig(inputs, core)
	if err != nil {
		return nil, err
	}
	taken, err := link.Select(config, inputs)
	if err != nil {
		return nil, err
	}
	namedByRuntime, ownLibrary := j.namedOutside(core, nil), j.linking.ownLibrary
	return j.optimiseTogether(taken, surroundings{isClosed: !ownLibrary, names: func(name string) bool {
		return name == config.Entry || namedByRuntime(name) || ownLibrary && lto.IsCalledUnasked(name)
	}})
}
