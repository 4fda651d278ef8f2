package driver

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend"
	"minicc/frontend/cpp"
	"minicc/frontend/diag"
)

// preprocess carries out -E, -M and -MM.
func (j *job) preprocess() error {
	var text []byte
	for _, in := range j.inputs(cmdline.Input.IsText) {
		if in.Kind == cmdline.AssemblyText { // gcc too prints nothing for it
			continue
		}
		src, err := j.read(in)
		if err != nil {
			return err
		}
		result, headers, err := j.expandMacros(src)
		switch {
		case err != nil:
			return err
		case j.Dependencies.Instead:
			text = append(text, j.dependencyRule(in, headers)...)
			continue
		case j.Macros:
			text = append(text, result.Definitions()...)
		default:
			text = append(text, result.Text(!j.NoLineMarkers)...)
		}
		if err := j.writeDependencies(in, headers); err != nil {
			return err
		}
	}
	if j.Dependencies.Instead {
		return j.write(cmp.Or(j.Dependencies.File, j.Output, "-"), text)
	}
	return j.write(cmp.Or(j.Output, "-"), text)
}

// expandMacros preprocesses src for its text, and prints the diagnostics.
func (j *job) expandMacros(src cpp.Source) (result *cpp.Output, headers []cpp.Header, err error) {
	cfg, log := frontend.WithFeatures(j.headerConfig()), diag.NewLog(j.Warnings)
	cfg.ForText = true
	cfg.PIE = cfg.PIE || src.Assembly && cfg.SystemLibc // the system's cc may well link it so
	cfg.OnHeader = func(h cpp.Header) { headers = append(headers, h) }
	result = cpp.Preprocess(cfg, src, log)
	j.listHeaders(log)
	if log.Print(j.stderr, j.useColour()); log.Failed() {
		return nil, nil, errReported
	}
	return result, headers, nil
}

// listHeaders carries out -H: each file that was read has a line, with a dot for each level of inclusion.
func (j *job) listHeaders(log *diag.Log) {
	if !j.ListHeaders {
		return
	}
	depths := map[*diag.File]int{}
	for _, f := range log.Files() {
		if f.IncludedAt != 0 {
			depths[f] = depths[log.FileOf(f.IncludedAt)] + 1
			fmt.Fprintln(j.stderr, strings.Repeat(".", depths[f]), f.Name)
		}
	}
}

// writeDependencies writes the file of -MD for one source, if that is asked for.
func (j *job) writeDependencies(in cmdline.Input, headers []cpp.Header) error {
	if !j.Dependencies.Alongside {
		return nil
	}
	path := withExtension(cmp.Or(j.Output, filepath.Base(in.Text)), ".d")
	return j.write(cmp.Or(j.Dependencies.File, path), []byte(j.dependencyRule(in, headers)))
}

// dependencyRule returns the rule that tells make which files a source's output depends on.
func (j *job) dependencyRule(in cmdline.Input, headers []cpp.Header) string {
	deps := j.Dependencies
	target := withExtension(filepath.Base(in.Text), ".o")
	if j.Stage != cmdline.Preprocessed {
		target = cmp.Or(j.Output, target)
	}
	var rule, phony strings.Builder
	rule.WriteString(cmp.Or(strings.Join(deps.Targets, " "), cmdline.QuoteForMake(target)) + ":")
	if in.Text != "-" {
		rule.WriteString(" " + cmdline.QuoteForMake(in.Text))
	}
	for _, h := range headers {
		if h.System && deps.SkipSystem {
			continue
		}
		path := cmdline.QuoteForMake(h.Path)
		fmt.Fprintf(&rule, " \\\n %s", path)
		if deps.Phony {
			fmt.Fprintf(&phony, "%s:\n", path)
		}
	}
	return rule.String() + "\n" + phony.String()
}
