package driver

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"minicc/backend"
	"minicc/backend/elffile"
	"minicc/backend/emit"
	"minicc/backend/link"
	"minicc/backend/lower"
	"minicc/backend/obj"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/ilgen"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/pipeline"
	"minicc/runtime"
)

// compiler returns the pass table's settings. If the module is the whole program,
// exported tells the names that something outside it may use; otherwise it is nil.
func (j *job) compiler(exported func(name string) bool) *backend.Compiler {
	undone := j.warnOfUndoing
	if j.part != "" { // the runtime is cached, and must be the same for all
		undone = nil
	}
	return &backend.Compiler{Target: j.codeGenerator(), Output: j.outputOptions(), FramePointer: j.FramePointer, Pipeline: pipeline.Pipeline{
		Optimise:        j.Optimise,
		Disabled:        j.DisabledPasses,
		Exported:        exported,
		FuseMultiplyAdd: j.FuseMultiplyAdd,
		Check:           map[string]pipeline.CheckLevel{"none": pipeline.CheckNone, "all": pipeline.CheckAll}[j.Check],
		Threads:         j.Threads,
		Times:           j.times,
		Undone:          undone,
	}}
}

// PassNames lists the labels of the table's rows, in order.
func PassNames() (labels []string) {
	for _, e := range backend.Passes() {
		labels = append(labels, e.Label)
	}
	return labels
}

// optionalPasses lists the names that -fno- switches off.
func optionalPasses() []string {
	return pipeline.Names(backend.Passes(), func(e pipeline.Entry) bool { return e.Optional })
}

// generate takes m through every pass.
func (j *job) generate(m *il.Module, exported func(name string) bool) (*emit.Module, error) {
	compiler := j.compiler(exported)
	var left map[callSite]bool
	if len(j.forbidden) > 0 {
		left = watchCalls(compiler, m)
	}
	for i, file := range m.Files {
		m.Files[i] = j.DebugPrefixMap.Apply(file)
	}
	code, err := j.runPasses(compiler, m)
	if err != nil {
		return nil, locateRefusal(err, m)
	}
	return code, j.reportForbiddenCalls(left)
}

// A refusal is an error in the source that only the back end finds.
type refusal struct{ where, reason string }

func (r refusal) Error() string { return r.where + ": error: " + r.reason }

// locateRefusal turns the back end's refusal of something in m into an error with a position.
func locateRefusal(err error, m *il.Module) error {
	refused, ok := errors.AsType[*lower.Refusal](err)
	switch {
	case !ok:
		return err
	case refused.Pos.File == 0:
		return errors.New(refused.Reason)
	}
	return refusal{fmt.Sprintf("%s:%d", m.Files[refused.Pos.File-1], refused.Pos.Line), refused.Reason}
}

// compile turns m, which messages know by name, into an object.
func (j *job) compile(m *il.Module, name string, exported func(name string) bool) (*obj.Object, error) {
	object, file, err := j.compileOrAssemble(m, name, exported)
	if file == nil {
		return object, err
	}
	input, err := link.ReadInput(name, file, architectures()...)
	return input.Object, err
}

// compileToFile turns m into the contents of an object file.
func (j *job) compileToFile(m *il.Module, name string, exported func(name string) bool) ([]byte, error) {
	object, file, err := j.compileOrAssemble(m, name, exported)
	if object == nil || err != nil {
		return file, err
	}
	return elffile.Marshal(object)
}

// compileOrAssemble turns m into an object, or into an object file if it takes an assembler.
func (j *job) compileOrAssemble(m *il.Module, name string, exported func(name string) bool) (object *obj.Object, file []byte, err error) {
	code, err := j.generate(m, exported)
	if err != nil {
		return nil, nil, err
	}
	var text []byte
	err = j.step("object", "", func() error {
		if j.part == runtime.Core {
			code.AddStubs()
		} else if code.NeedsAssembler() || j.Assembler.NeedsSystem {
			text = code.Assembly()
			return nil
		}
		object = code.Finish()
		return nil
	})
	if text != nil {
		file, err = j.assemble(withExtension(name, ".s"), string(text), false)
	}
	return object, file, err
}

// debugFolder returns the folder that debug information starts from, or "".
func (j *job) debugFolder() string {
	if !j.Debug {
		return ""
	}
	dir, _ := os.Getwd() // without it, the names are only relative
	return j.DebugPrefixMap.Apply(dir)
}

// makeSeparately carries out -c and -S for each kind of input.
func (j *job) makeSeparately() error {
	var failure error
	for _, step := range [...]func() error{j.precompileHeaders, j.compileSeparately, j.assembleSeparately} {
		err := step()
		if err != nil && !errors.Is(err, errReported) {
			return err
		}
		failure = cmp.Or(failure, err)
	}
	return failure
}

// compileSeparately carries out -c and -S for the sources. As with gcc, an error in one source does not hold the others up.
func (j *job) compileSeparately() error {
	translations, failure := j.translate(j.sources())
	for i, t := range translations {
		if t.err != nil {
			continue
		}
		translations[i].module = nil // let the collector have it afterwards
		ilgen.ReviewLibrary(t.module, j.Lower, false)
		data, err := j.render(t)
		if err == nil {
			err = j.write(j.outputOf(t.input.Text), data)
		}
		if err != nil {
			return err
		}
	}
	return failure
}

// render returns the contents of the object file or the assembly text for a source.
func (j *job) render(t translation) ([]byte, error) {
	if j.Stage == cmdline.Assembly {
		code, err := j.generate(t.module, nil)
		if err != nil {
			return nil, err
		}
		return code.Assembly(), nil
	}
	if j.LTO.Stores {
		return j.compileWithIL(t)
	}
	return j.compileToFile(t.module, t.input.Text, nil)
}

// emitIL carries out --emit=il.
func (j *job) emitIL() error {
	after := cmp.Or(j.After, "optimised")
	if !slices.Contains(PassNames(), after) {
		return fmt.Errorf("there is no pass called '%s'; --list-passes names them", after)
	}
	whole, err := j.translateProgram(j.WholeProgram)
	if err != nil {
		return err
	}
	var exported func(name string) bool
	if j.WholeProgram {
		exported = isNamedByLibc
	}
	compiler := j.compiler(exported)
	compiler.StopAfter = after
	if _, err := j.runPasses(compiler, whole.module); err != nil {
		return err
	}
	return j.write(j.outputOf(""), []byte(text.Options{Positions: j.Debug}.Module(whole.module)))
}
