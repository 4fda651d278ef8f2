package driver

import (
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"minicc/backend/link"
	"minicc/backend/obj"
	"minicc/cmd/minicc/internal/cache"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/cmd/minicc/internal/output"
	"minicc/frontend/source"
	"minicc/runtime"
)

const systemHint = "--libc=system uses this machine's C library and linker"

// linkWithRuntime makes a static executable with the built-in linker and runtime.
func (j *job) linkWithRuntime() error {
	if err := j.linking.read(j.Inputs); err != nil {
		return err
	}
	j.printNotes(j.linking.notes)
	inputs, placesOfSources, err := j.linkerInputs()
	if err != nil {
		return err
	}
	target := j.codeGenerator()
	if j.mayUseIL() && anyHasIL(inputs, target.Architecture()) {
		return j.linkILWithRuntime(inputs, placesOfSources)
	}
	likely := j.chooseVariant(inputs, nil)
	var core *obj.Library
	var loading sync.WaitGroup
	loading.Go(func() { core = cache.Kept(target.Architecture(), likely.Name(runtime.Core)) }) // while the front end works
	defer loading.Wait()

	parts, err := j.translateParts(len(inputs) == 0 && !j.linking.ownLibrary)
	if err != nil {
		return err
	}
	loading.Wait()
	if j.variant = j.chooseVariant(inputs, parts); j.variant != likely || core == nil {
		if core, err = j.runtimePart(target.Architecture(), runtime.Core); err != nil {
			return err
		}
	}
	j.noteSkippedCleanups(inputs, parts)
	var whole program
	var exported func(name string) bool
	if len(parts) == 1 {
		whole, exported = parts[0], j.namedOutside(core, inputs)
	}
	if j.linking.ownLibrary {
		exported = nil
	}
	for i, part := range parts { // the order decides among weak definitions, and among constructors
		object, err := j.compile(part.module, part.name, exported)
		if err != nil {
			return err
		}
		inputs = slices.Insert(inputs, placesOfSources[i]+i, link.Input{Name: part.name, Object: object})
	}
	executable, err := j.linkObjects(inputs, core)
	return j.finishLink(executable, err, whole)
}

// linkerConfig returns the built-in linker's settings, with as much of the runtime as the inputs reach.
func (j *job) linkerConfig(inputs []link.Input, core *obj.Library) (link.Config, error) {
	config, target := j.linking.Config, j.codeGenerator()
	library, err := j.runtimeFor(inputs, target.Architecture(), core)
	if err != nil {
		return config, err
	}
	if j.linking.ownLibrary {
		library = supportRoutines(library)
	}
	config.Target, config.Runtime, config.Strip = target, library, config.Strip || j.Strip
	config.OneThread = !j.variant.Threaded
	return config, nil
}

// linkObjects returns the contents of the executable.
func (j *job) linkObjects(inputs []link.Input, core *obj.Library) (executable []byte, err error) {
	config, err := j.linkerConfig(inputs, core)
	if err != nil {
		return nil, err
	}
	err = j.step("link", "", func() (err error) {
		executable, err = link.Link(config, inputs)
		return err
	})
	return executable, err
}

// finishLink writes the executable, or reports why there is none.
func (j *job) finishLink(executable []byte, err error, whole program) error {
	if undefined, ok := errors.AsType[*link.UndefinedError](err); ok {
		return j.reportUndefined(undefined, whole)
	} else if err != nil {
		return err
	}
	return output.Write(j.outputOf(""), executable, output.Executable)
}

// namedOutside returns a test for the names that the program shares with the runtime and
// the other inputs. What it defines under any other name is its own to optimise.
func (j *job) namedOutside(core *obj.Library, inputs []link.Input) func(name string) bool {
	names := map[string]bool{j.linking.Entry: j.linking.Loader != ""}
	for s := range sharedSymbols(inputs) {
		names[s.Name] = true
	}
	return func(name string) bool {
		s, isMentioned := core.Lookup(name)
		return isMentioned && (s.Binding == obj.Weak || s.Atom == obj.Undefined) || names[name]
	}
}

// sharedSymbols yields the symbols that are not local, of the objects and of all members of the archives.
func sharedSymbols(inputs []link.Input) iter.Seq[*obj.Symbol] {
	return func(yield func(*obj.Symbol) bool) {
		for _, in := range inputs {
			members := in.Members
			if in.Object != nil {
				members = []link.Input{in}
			}
			for _, m := range members {
				for i := range m.Object.Symbols {
					if s := &m.Object.Symbols[i]; s.Binding != obj.Local && !yield(s) {
						return
					}
				}
			}
		}
	}
}

func (j *job) reportUndefined(undefined *link.UndefinedError, whole program) error {
	hint := false
	for _, use := range undefined.Uses {
		if use.Symbol == "main" && use.File == link.RuntimeName {
			fmt.Fprintln(j.stderr, "minicc: error: the program has no function 'main'; -c compiles a file without linking it")
			continue
		}
		if file, ok := whole.firstMention[use.Symbol]; ok && use.File == whole.name {
			use.File = file
		}
		fmt.Fprintf(j.stderr, "minicc: error: %v\n", use)
		hint = true
	}
	if hint && !j.linking.ownLibrary {
		fmt.Fprintf(j.stderr, "minicc: note: if the built-in runtime lacks a library function, %s\n", systemHint)
	}
	return errReported
}

// linkerInputs reads the objects and libraries, and assembles what is assembly text.
// It also returns how many of them precede each source.
func (j *job) linkerInputs() (inputs []link.Input, placesOfSources []int, err error) {
	for i, in := range j.Inputs {
		var path string
		switch in.Kind {
		case cmdline.C, cmdline.PreprocessedC, cmdline.ILText:
			placesOfSources = append(placesOfSources, len(inputs))
		case cmdline.AssemblyText, cmdline.AssemblyWithMacros:
			var input link.Input
			input, err = j.assembleForLinker(in)
			inputs = append(inputs, input)
		case cmdline.LinkerFile:
			path = in.Text
		case cmdline.Library:
			path, err = j.findLibrary(in.Text)
		}
		if path != "" {
			var input link.Input
			input, err = readLinkerInput(path)
			input.Whole = j.linking.isWhole[i]
			inputs = append(inputs, input)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return inputs, placesOfSources, nil
}

func (j *job) assembleForLinker(in cmdline.Input) (link.Input, error) {
	data, err := j.assembleInput(in)
	if err != nil {
		return link.Input{}, err
	}
	return link.ReadInput(in.Text, data, architectures()...)
}

func readLinkerInput(path string) (link.Input, error) {
	data, err := source.Read(path)
	if err != nil {
		return link.Input{}, fmt.Errorf("%s: %w", path, err)
	}
	if link.IsInput(data) {
		return link.ReadInput(path, data, architectures()...)
	}
	if _, err := source.Decode(data); err != nil {
		return link.Input{}, fmt.Errorf("%s is a binary file, but not an ELF object or an archive", path)
	}
	return link.Input{}, fmt.Errorf("%s is not an object or an archive, and its name does not end in .c; if it is C, put -x c before it", path)
}

// findLibrary returns the archive that -lNAME stands for, or "" if it is part of the runtime.
func (j *job) findLibrary(name string) (string, error) {
	if name == "gcc" || name == "atomic" || isPartOfLibc(name) && !j.linking.ownLibrary {
		return "", nil
	}
	file, isExact := strings.CutPrefix(name, ":")
	if !isExact {
		file = "lib" + name + ".a"
	}
	for _, dir := range j.LibraryDirs {
		path := filepath.Join(dir, file)
		if _, err := os.Stat(path); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("cannot find -l%s: no -L folder holds %s; %s", name, file, systemHint)
}

func isPartOfLibc(library string) bool {
	return slices.Contains([]string{"c", "m", "rt", "dl", "pthread", "util", "gcc", "atomic"}, library)
}
