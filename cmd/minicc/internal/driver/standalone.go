package driver

import (
	"cmp"
	"slices"

	"minicc/backend"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend/target"
	"minicc/mid/il"
)

// This file runs single rows of the pass table, for "minicc il".

// standaloneStages returns a stage for each optional pass that takes one procedure of IL/F.
func standaloneStages() (single []stage, ids int) {
	stages, ids := labelledTable()
	for _, s := range stages {
		for _, row := range s.passes {
			isKnown := func(known stage) bool { return known.passes[0].name == row.name }
			if s.order != wholeModule && !row.required && !slices.ContainsFunc(single, isKnown) {
				row.label = row.name
				single = append(single, stage{s.order, []pass{row}})
			}
		}
	}
	return single, ids
}

// StandalonePasses lists the passes that RunStandalone takes.
func StandalonePasses() (names []string) {
	stages, _ := standaloneStages()
	for _, s := range stages {
		names = append(names, s.passes[0].name)
	}
	return names
}

// RunStandalone runs one of StandalonePasses, with all checks, on a module that is nested and renamed apart.
func RunStandalone(m *il.Module, name string) error {
	target, err := targetOf(m)
	if err != nil {
		return err
	}
	stages, ids := standaloneStages()
	r := &runner{Pipeline: &Pipeline{Target: target, Optimise: true, Check: CheckAll}, module: m, passCount: ids, inSSA: true}
	return r.runStage(stages[slices.IndexFunc(stages, func(s stage) bool { return s.passes[0].name == name })])
}

// LowerABI does to m what the row "abi" does, so that it can be merged with a module that is past that row.
func LowerABI(m *il.Module) error {
	target, err := targetOf(m)
	if err != nil {
		return err
	}
	generator := backend.NewGenerator(target, m, backend.Options{})
	for _, p := range m.Procs() {
		generator.LowerABI(p)
	}
	return nil
}

// TargetName returns the target that m names. If it names none, a run or a pass that
// needs one assumes the first. That is not the host, so that IL text means the same everywhere.
func TargetName(m *il.Module) string { return cmp.Or(m.Target, target.Assumed().Name) }

func targetOf(m *il.Module) (backend.Target, error) {
	return newTarget(cmdline.Target{Target: target.Target{Name: TargetName(m)}})
}
