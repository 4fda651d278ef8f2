package simplify_test

import (
	"cmp"
	"path/filepath"

	"minicc/backend"
	"minicc/backend/amd64"
	"minicc/frontend"
	"minicc/frontend/cpp"
	"minicc/frontend/diag"
	"minicc/frontend/target"
	"minicc/ilgen"
	"minicc/runtime"
	"minicc/tests/toolchain"

	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/opt/opttest"
	"minicc/mid/pipeline"
	"minicc/mid/rule"
)

// formula writes the value v as one nested expression, with constant subexpressions folded.
func formula(p *il.Proc, v il.Value) string {
	l := p.Def(v)
	switch info := &p.Values[v]; {
	case info.Kind == il.Number:
		return fmt.Sprintf("%d:%v", info.Bits, info.Type)
	case l == nil:
		return info.Name
	case l.Op == il.Copy:
		return formula(p, l.Args[0])
	case analysis.Fold(p, l, l.Args) != il.None:
		return formula(p, analysis.Fold(p, l, l.Args))
	}
	var operands []string
	for _, arg := range l.Args {
		operands = append(operands, formula(p, arg))
	}
	if l.Op.Info().Is(il.Commutative) && !p.IsConst(l.Args[0]) {
		slices.Sort(operands) // a constant on the left is left there, to be noticed
	}
	return fmt.Sprintf("%s%v.%v%s(%s)", l.Op.Info().Name, l.Cond, l.Type, strings.Repeat("!", int(il.Truth(l.NoWrap))), strings.Join(operands, ", "))
}

// checkExamples runs the lines of testdata/examples.txt.
func checkExamples(t *testing.T, env *opt.Env) {
	rng := rand.New(rand.NewPCG(4, 4))
	for line := range strings.Lines(toolchain.Read(t, "testdata/examples.txt")) {
		example, inAddress := strings.CutPrefix(strings.TrimSpace(line), "address ")
		if example == "" || example[0] == '#' {
			continue
		}
		left, right, _ := strings.Cut(example, " => ")
		for _, typ := range intTypes {
			before, want := opttest.ParseExpression(t, left, typ), opttest.ParseExpression(t, cmp.Or(right, left), typ)
			after := simplified(before, env, inAddress)
			if got, want := formula(after, after.Entry().Term.Args[0]), formula(want, want.Entry().Term.Args[0]); got != want {
				t.Errorf("%s: got %s, want %s", example, got, want)
			}
			opttest.CompareExpressions(t, rng, before, after, 8)
		}
	}
}

func TestExamples(t *testing.T) { checkExamples(t, &opt.Env{}) }

// compile takes a C file through every pass.
func compile(t *testing.T, path string, fired func(rule string)) {
	machine, log := target.AMD64(), diag.NewLog(diag.Options{})
	config := cpp.Config{Target: machine, Builtin: runtime.Folders(machine.Name, runtime.CompilerHeaders, runtime.HostedHeaders)}
	unit := frontend.Compile(config, cpp.Source{Name: path, Text: []byte(toolchain.Read(t, path))}, log)
	if unit == nil {
		t.Logf("%s needs another dialect", path)
		return
	}
	m := ilgen.Generate(unit, ilgen.Options{}, log)
	for _, p := range m.Procs() {
		p.Nest()
	}
	passes := pipeline.Pipeline{Optimise: true, Check: pipeline.CheckNone, Threads: 1, Fired: fired}
	_, err := (&backend.Compiler{Pipeline: passes, Target: amd64.New(amd64.Options{})}).Run(m)
	toolchain.Check(t, err)
}

// With -v, this lists the rules that only an example needs.
func TestEachRuleFires(t *testing.T) {
	t.Parallel()
	onC, onExamples := map[string]bool{}, map[string]bool{}
	kernels, _ := filepath.Glob("../../../tests/bench/*.c")
	programs, _ := filepath.Glob("../../../tests/programs/testdata/*/*.c")
	for _, path := range append(kernels, programs...) {
		compile(t, path, func(rule string) { onC[rule] = true })
	}
	checkExamples(t, &opt.Env{Fired: func(rule string) { onExamples[rule] = true }})
	for _, table := range load(t, "*.rules") {
		for _, r := range slices.CompactFunc(table.Rules, func(a, b *rule.Rule) bool { return a.Name == b.Name }) {
			if !onC[r.Name] && !onExamples[r.Name] {
				t.Errorf("%s: %s fires neither on C nor on an example", r.Pos, r.Name)
			} else if !onC[r.Name] {
				t.Logf("%s: %s fires only on an example", r.Pos, r.Name)
			}
		}
	}
}
