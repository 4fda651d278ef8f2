package driver

import (
	"cmp"
	"errors"
	"slices"
	"strings"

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
			t.log.Print(j.stderr, len(t.log.Diagnostics()) > 0 && j.useColour())
		}
		if t.err == nil && j.Dependencies.Alongside {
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
	check := func() error {
		t.log, t.headers = diag.NewLog(j.Warnings), nil
		cfg.OnHeader = func(h cpp.Header) { t.headers = append(t.headers, h) }
		if checked = frontend.Compile(cfg, src, t.log); checked == nil || t.log.Failed() {
			return errReported
		}
		return nil
	}
	err := j.step("front end", src.Name, check)
	if errors.Is(err, errReported) && cfg.Std == "" && lacksC23Keyword(t.log) {
		cfg.Std = "gnu23"
		err = j.step("front end", src.Name, check)
	}
	if err != nil || j.Stage == cmdline.Checked {
		return err
	}
	return j.step("ilgen", src.Name, func() error {
		t.module, t.forbidden = ilgen.Generate(checked, j.Lower, t.log), forbiddenCalls(checked, t.log)
		for _, p := range t.module.Procs() {
			p.Nest()
		}
		return nil
	})
}

// lacksC23Keyword reports whether the first error is that a keyword of C23 is unknown.
// The default dialect leaves those names to the program, because old code defines them.
func lacksC23Keyword(log *diag.Log) bool {
	i := slices.IndexFunc(log.Diagnostics(), func(d diag.Diagnostic) bool { return d.Severity == diag.Error })
	says := func(text string) bool { return strings.Contains(log.Diagnostics()[i].Message, text) }
	return i >= 0 && (says("unknown type") || says("undeclared")) && slices.ContainsFunc([]string{"'bool'", "'true'", "'false'", "'nullptr'"}, says)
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
	modules := make([]*il.Module, len(translations))
	for i, t := range slices.Backward(translations) {
		modules[i] = t.module
		for _, s := range t.module.Symbols {
			if s.Linkage != il.Local {
				whole.firstMention[s.Name] = t.input.Text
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
