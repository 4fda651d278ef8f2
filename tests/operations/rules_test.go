package operations

import (
	"path/filepath"
	"slices"
	"testing"

	"minicc/backend"
	"minicc/backend/amd64"
	"minicc/backend/arm64"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/pipeline"
	"minicc/mid/rule"
	"minicc/tests/toolchain"
)

// Each rule of selection is used by a program of this package, a case of tests/codegen or a kernel.
func TestEachRuleFires(t *testing.T) {
	cases, _ := filepath.Glob("../codegen/testdata/*.c")
	kernels, _ := filepath.Glob("../bench/*.c")
	for name, variants := range map[string]map[string]backend.Target{
		"amd64": {"amd64": amd64.New(amd64.Options{}), "amd64-v3": amd64.New(amd64.Options{Extensions: amd64.V3})},
		"arm64": {"arm64": arm64.New()},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			fired := map[string]bool{}
			passes := pipeline.Pipeline{Check: pipeline.CheckNone, Threads: 1, Fired: func(rule string) { fired[rule] = true }}
			for variant, target := range variants {
				m := machines()[variant]
				modules := []*il.Module{generate(0, name, m.types, m.widest).module, generate(1, name, m.types, m.widest).module}
				for _, path := range slices.Concat(cases, kernels) {
					optimised := minicc.Run(t, ".", append([]string{"--target=" + name, "-ffp-contract=fast", "--emit=il", path}, m.flags...)...)
					file, err := text.Parse(path, optimised.Stdout+optimised.Stderr)
					toolchain.Check(t, err)
					modules = append(modules, file.Module)
				}
				for _, module := range modules {
					_, err := (&backend.Compiler{Pipeline: passes, Target: target}).Run(module)
					toolchain.Check(t, err)
				}
			}
			rules, err := rule.Load("../../backend", "isel/*.rules", name+"/*.rules")
			toolchain.Check(t, err)
			for _, table := range rules.Tables {
				for _, r := range slices.CompactFunc(table.Rules, func(a, b *rule.Rule) bool { return a.Name == b.Name }) {
					if !fired[r.Name] {
						t.Errorf("%s: %s never fires: add a case to tests/codegen, or delete the rule", r.Pos, r.Name)
					}
				}
			}
		})
	}
}
