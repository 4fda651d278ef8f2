package driver

import (
	"cmp"
	"fmt"

	"minicc/backend"
	"minicc/backend/lower"
	"minicc/frontend/target"
	"minicc/mid/il"
	"minicc/mid/pipeline"
)

// This file gives "minicc il" single passes of the table.

// StandalonePasses lists the passes that RunStandalone takes: the optional ones that work on a procedure of IL/F.
func StandalonePasses() []string {
	return pipeline.Names(pipeline.List(pipeline.Backend{}), func(e pipeline.Entry) bool { return e.Optional && !e.OnModule })
}

// RunStandalone runs a pass, with all checks, on a module that is nested and renamed apart.
func RunStandalone(m *il.Module, name string) error {
	target, err := targetOf(m)
	if err == nil {
		features := func(e il.Extensions) *il.Features { return target.For(e).Features() }
		_, err = (&pipeline.Pipeline{FeaturesWith: features, Check: pipeline.CheckAll}).RunOnly(m, name)
	}
	return err
}

// LowerABI does to m what the row "abi" does, so that it can be merged with a module that is past that row.
func LowerABI(m *il.Module) error {
	target, err := targetOf(m)
	if err != nil {
		return err
	}
	for _, p := range m.Procs() {
		lower.Aggregates(target.For(p.Sym.Extensions), p)
	}
	return nil
}

// TargetName returns the target that m names. If it names none, a run or a pass that
// needs one assumes the first. That is not the host, so that IL text means the same everywhere.
func TargetName(m *il.Module) string { return cmp.Or(m.Target, target.Assumed().Name) }

func targetOf(m *il.Module) (backend.Target, error) {
	if create := backends()[TargetName(m)]; create != nil {
		return create(), nil
	}
	return nil, fmt.Errorf("this build of minicc cannot generate code for %s", m.Target)
}
