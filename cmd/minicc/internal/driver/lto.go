package driver

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"minicc/backend/link"
	"minicc/backend/obj"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/cmd/minicc/internal/lto"
	"minicc/ilgen"
	"minicc/mid/il"
	"minicc/mid/il/text"
)

// This file has what link-time optimisation does with either linker.

// compileWithIL turns a source's module into an object file that carries its IL, if it can.
func (j *job) compileWithIL(t translation) ([]byte, error) {
	const hasAssembly = "it has assembly text that must be assembled with its own file"
	name, reason := t.input.Text, j.WhyNoIL()
	if len(t.module.Assembly) > 0 || t.assembly.AreLocal {
		reason = hasAssembly
	}
	if reason != "" {
		j.explainf("%s gets no IL for -flto: %s", name, reason)
		return j.compileToFile(t.module, name, nil)
	}
	var module string
	if err := j.step("store", name, func() error { module = j.storedText(*t.module); return nil }); err != nil {
		return nil, err
	}
	object, file, err := j.compileOrAssemble(t.module, name, nil)
	if err != nil {
		return nil, err
	}
	if object == nil {
		j.explainf("%s gets no IL for -flto: %s", name, hasAssembly)
		return file, nil
	}
	err = j.step("store", name, func() (err error) {
		file, err = lto.Marshal(object, module, j.LTO.Flags)
		return err
	})
	return file, err
}

// storedText returns the text of m, with names of files that hold wherever it is linked.
func (j *job) storedText(m il.Module) string {
	m.Files = slices.Clone(m.Files)
	dir := j.debugFolder()
	for i, file := range m.Files {
		if m.Files[i] = j.DebugPrefixMap.Apply(file); !filepath.IsAbs(m.Files[i]) {
			m.Files[i] = filepath.Join(dir, m.Files[i])
		}
	}
	return text.Options{Positions: j.Debug}.Module(&m)
}

// compileSourcesWithIL returns an object file for each source, so that it can join the objects that carry IL.
func (j *job) compileSourcesWithIL() (files [][]byte, err error) {
	translations, err := j.translate(j.sources())
	if err != nil {
		return nil, err
	}
	for _, t := range translations {
		ilgen.ReviewLibrary(t.module, j.Lower, false)
		file, err := j.compileWithIL(t)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

// explainf tells, under -v, what -flto does and what it leaves.
func (j *job) explainf(format string, args ...any) {
	if j.Verbose {
		fmt.Fprintf(j.stderr, "minicc: note: "+format+"\n", args...)
	}
}

func (j *job) warnf(format string, args ...any) {
	if !j.Warnings.Silent {
		fmt.Fprintf(j.stderr, "minicc: warning: "+format+"\n", args...)
	}
}

// warnOfFallback tells of a link that has succeeded only with the objects' own code.
func (j *job) warnOfFallback(failure error) {
	j.warnf("the program does not link after -flto, so the objects' machine code is used: %v", failure)
}

// surroundings is what the objects of a link are linked with, and into.
type surroundings struct {
	names    func(name string) bool // tells those that something else may use or define
	isShared bool                   // the result is a shared library
	isClosed bool                   // there is only the C library
}

// optimiseTogether takes the objects of a link, in order, and returns them with each group that carries IL replaced by one.
func (j *job) optimiseTogether(inputs []link.Input, around surroundings) ([]link.Input, error) {
	plan := lto.NewPlan(j.readUnits(inputs, around.isShared), cmdline.FlagPIC, cmdline.FlagMathErrno)
	around.isClosed = around.isClosed && len(plan.Groups) == 1 && len(plan.Groups[0].Members) == len(inputs)
	result := slices.Clone(inputs)
	for _, g := range plan.Groups {
		first := inputs[g.Members[0]].Name
		file, err := j.compileGroup(g, first, around)
		if errors.As(err, new(*il.DuplicateError)) { // the linker will say where
			return inputs, nil
		} else if err != nil {
			return nil, err
		}
		merged, err := link.ReadInput(first, file, architectures()...)
		if err != nil {
			return nil, err
		}
		if name := plan.NewNeed(merged.Object); name != "" {
			j.explainf("-flto would make %s and its group need '%s', so their machine code is used", first, name)
			continue
		}
		for _, i := range g.Members {
			j.explainf("-flto optimises %s in the group of %s", inputs[i].Name, first)
			result[i] = link.Input{}
		}
		result[g.Members[0]] = merged
	}
	return slices.DeleteFunc(result, func(in link.Input) bool { return in.Object == nil }), nil
}

// readUnits gives each object its IL, if it has any that can be used.
func (j *job) readUnits(inputs []link.Input, isShared bool) []lto.Object {
	objects, faults := make([]lto.Object, len(inputs)), make([]error, len(inputs))
	arch := j.codeGenerator().Architecture()
	j.inParallel(len(inputs), func(i int) {
		objects[i].Code = inputs[i].Object
		faults[i] = j.step("read", inputs[i].Name, func() (err error) {
			objects[i].Unit, err = j.readUnit(inputs[i].File, arch)
			return err
		})
	})
	for i, fault := range faults {
		switch unit := objects[i].Unit; {
		case errors.Is(fault, lto.ErrStale):
			j.explainf("%s: %v, so its machine code is used", inputs[i].Name, fault)
		case fault != nil:
			j.warnf("%s: %v, so its machine code is used", inputs[i].Name, fault)
		case unit != nil && isShared && !slices.Contains(unit.Flags, cmdline.FlagPIC):
			j.explainf("%s: it was compiled without -fPIC, so its machine code is used", inputs[i].Name)
			objects[i].Unit = nil
		}
	}
	return objects
}

func (j *job) readUnit(file []byte, arch *obj.Architecture) (*lto.Unit, error) {
	unit, err := lto.Read(file, arch)
	if unit == nil {
		return nil, err
	}
	_, err = j.storedOptions(unit.Flags)
	for _, p := range unit.Module.Procs() {
		_, unknown := j.Target.Required(string(p.Sym.Extensions))
		err = cmp.Or(err, unknown)
	}
	if err != nil {
		return nil, fmt.Errorf("its IL needs what this minicc lacks (%w)", err)
	}
	return unit, nil
}

// storedOptions returns the options for IL that was stored with the flags. Those of the link say only how to work and what to check.
func (j *job) storedOptions(flags []string) (*cmdline.Options, error) {
	stored, err := cmdline.Parse(append([]string{"--target=" + j.Target.Name}, flags...), optionalPasses)
	if err != nil {
		return nil, err
	}
	stored.Check, stored.Certificate, stored.Threads = j.Check, j.Certificate, j.Threads
	stored.CPP.SystemLibc, stored.SystemCC, stored.DebugPrefixMap = j.CPP.SystemLibc, j.SystemCC, j.DebugPrefixMap
	for pass, isOff := range j.DisabledPasses {
		stored.DisabledPasses[pass] = stored.DisabledPasses[pass] || isOff
	}
	return stored, nil
}

// compileGroup returns the object file for the members' IL.
func (j *job) compileGroup(g *lto.Group, name string, around surroundings) ([]byte, error) {
	options, err := j.storedOptions(g.Flags)
	if err != nil {
		return nil, err
	}
	if options.Lower.PIC = around.isShared; j.CPP.SystemLibc {
		options.Lower.MathErrno = ilgen.MathErrnoOn
	}
	m, exported, err := g.Merge(around.names, around.isShared)
	if err != nil {
		return nil, err
	}
	ilgen.ReviewLibrary(m, options.Lower, around.isClosed)
	defer func(own *cmdline.Options) { j.Options = own }(j.Options)
	j.Options, j.forbidden = options, nil
	return j.compileToFile(m, name, exported)
}

// anyHasIL reports whether an object, or a member of an archive, carries IL.
func anyHasIL(inputs []link.Input, arch *obj.Architecture) bool {
	return slices.ContainsFunc(inputs, func(in link.Input) bool {
		return lto.HasIL(in.File, arch) || anyHasIL(in.Members, arch)
	})
}

// mayUseIL reports whether the command line allows a link to use the objects' IL.
func (j *job) mayUseIL() bool {
	return !j.LTO.Ignores && !slices.ContainsFunc(j.Inputs, changesResolution)
}
