package driver

import (
	"cmp"
	"errors"
	"slices"

	"minicc/backend/link"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend"
	"minicc/frontend/cpp"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
	"minicc/ilgen"
	"minicc/mid/il"
)

// A translation is what became of one source file.
type translation struct {
	input     cmdline.Input
	log       *diag.Log
	headers   []cpp.Header
	module    *il.Module // nil after an error, and with -fsyntax-only
	forbidden []forbiddenCall
	steps     []byte // of the certificate
	assembly  tree.AssemblyNames
	err       error
}

// translate turns sources into IL/I, in parallel, and prints their diagnostics in order.
func (j *job) translate(sources []cmdline.Input) ([]translation, error) {
	translations, cfg := make([]translation, len(sources)), j.headerConfig()
	j.inParallel(len(sources), func(i int) {
		t := &translations[i]
		t.input = sources[i]
		var src cpp.Source
		switch src, t.err = j.read(t.input); {
		case t.err != nil:
		case t.input.Kind == cmdline.ILText:
			t.err = j.step("parse", src.Name, func() error { return j.translateIL(t, src) })
		default:
			t.err = j.translateC(t, cfg, src)
		}
	})
	var failure error
	for _, t := range translations {
		j.forbidden, j.steps = append(j.forbidden, t.forbidden...), append(j.steps, t.steps...)
		if t.log != nil {
			j.listHeaders(t.log)
			t.log.Print(j.stderr, len(t.log.Diagnostics()) > 0 && j.useColour())
		}
		if t.err == nil {
			t.err = j.writeDependencies(t.input, t.headers)
		}
		if failure == nil || errors.Is(failure, errReported) {
			failure = cmp.Or(t.err, failure)
		}
	}
	return translations, failure
}

// translateC fills in t from C source.
func (j *job) translateC(t *translation, cfg cpp.Config, src cpp.Source) error {
	var checked *tree.Unit
	err := j.step("front end", src.Name, func() error {
		t.log = diag.NewLog(j.Warnings)
		cfg.OnHeader = func(h cpp.Header) { t.headers = append(t.headers, h) }
		if checked = frontend.Compile(cfg, src, t.log); checked == nil || t.log.Failed() {
			return errReported
		}
		return nil
	})
	if err != nil || j.Stage == cmdline.Checked || t.input.Kind == cmdline.Header {
		return err
	}
	return j.step("ilgen", src.Name, func() error {
		t.module, t.forbidden = ilgen.Generate(checked, j.Lower, t.log), forbiddenCalls(checked, t.log)
		t.assembly = checked.AssemblyNames
		for _, p := range t.module.Procs() {
			if p.Nest(); p.IsStrewn() {
				p.Pack()
			}
		}
		return nil
	})
}

// A program is the sources of an executable, merged.
type program struct {
	module       *il.Module        // nil if there are no sources
	name         string            // for messages: that of the first source
	firstMention map[string]string // for several sources, the first that has each symbol
}

// translateProgram translates all sources and merges them into one module. If it is
// closed, the module will be linked with nothing but the C library.
func (j *job) translateProgram(closed bool) (program, error) {
	translations, err := j.translate(j.sources())
	if err != nil || len(translations) == 0 {
		return program{}, err
	}
	return j.mergeAndReview(translations, closed)
}

// translateParts is translateProgram, but leaves the modules apart if something comes between them:
// an option of the linker, or assembly text with names that mean something only in their own file.
func (j *job) translateParts(closed bool) (parts []program, err error) {
	translations, err := j.translate(j.sources())
	if err != nil || len(translations) == 0 {
		return nil, err
	}
	standsAlone := func(t translation) bool { return len(t.module.Assembly) > 0 || t.assembly.AreLocal }
	if !slices.ContainsFunc(j.Inputs, changesResolution) && (len(translations) == 1 || !slices.ContainsFunc(translations, standsAlone)) {
		whole, err := j.mergeAndReview(translations, closed)
		return []program{whole}, err
	}
	for _, t := range translations {
		ilgen.ReviewLibrary(t.module, j.Lower, false)
		parts = append(parts, program{module: t.module, name: t.input.Text})
	}
	return parts, nil
}

func (j *job) mergeAndReview(translations []translation, closed bool) (program, error) {
	whole, err := merge(translations)
	if err == nil {
		ilgen.ReviewLibrary(whole.module, j.Lower, closed)
	}
	return whole, err
}

func merge(translations []translation) (whole program, err error) {
	whole = program{module: translations[0].module, name: translations[0].input.Text}
	if len(translations) == 1 {
		return whole, nil
	}
	whole.firstMention = map[string]string{}
	inAssembly := map[string]bool{}
	for _, t := range translations {
		for _, name := range t.assembly.Unresolved {
			inAssembly[name] = true
		}
	}
	modules := make([]*il.Module, len(translations))
	for i, t := range slices.Backward(translations) {
		modules[i] = t.module
		for _, s := range t.module.Symbols {
			if s.Linkage != il.Local {
				whole.firstMention[s.Name] = t.input.Text
			}
			if inAssembly[s.Name] && s.Linkage != il.Local {
				s.Traits |= il.Used
			}
		}
	}
	whole.module, err = il.Merge(modules...)
	if twice, ok := errors.AsType[*il.DuplicateError](err); ok {
		first, second := translations[twice.First].input.Text, translations[twice.Second].input.Text
		err = errors.New(link.Duplicate{Symbol: twice.Name, First: first, Second: second}.String())
	}
	return whole, err
}
