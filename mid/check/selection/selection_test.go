package selection_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"minicc/backend"
	"minicc/backend/amd64"
	"minicc/backend/arm64"
	"minicc/backend/isel"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt/opttest"
	"minicc/mid/pipeline"
	"minicc/mid/rule"
	"minicc/tests/toolchain"
)

// testdata/damage.txt describes its cases.
func TestDamagedCodeIsRejected(t *testing.T) {
	targets := map[string]backend.Target{"amd64": amd64.New(amd64.Options{}), "arm64": arm64.New()}
	for _, c := range strings.Split(toolchain.Read(t, "testdata/damage.txt"), "\n== ")[1:] {
		heading, body, _ := strings.Cut(c, "\n")
		src, damages, _ := strings.Cut(body, "--\n")
		for line := range strings.Lines("| accepted\n" + strings.TrimSpace(damages)) {
			edit, want, _ := strings.Cut(line, "|")
			t.Run(heading+"/"+edit, func(t *testing.T) {
				name, _, _ := strings.Cut(heading, ":")
				passes := pipeline.Pipeline{Threads: 1, Optimise: true, StopAfter: "combine-accesses", Disabled: map[string]bool{}}
				for _, e := range backend.Passes() {
					passes.Disabled[e.Name] = e.Checker != "selection"
				}
				_, err := (&backend.Compiler{Pipeline: passes, Target: vandal{targets[name], strings.Fields(edit)}}).Run(opttest.ParseModule(t, src))
				got := "accepted"
				if err != nil {
					got = fmt.Sprint(err)
				}
				if !strings.Contains(got, strings.TrimSpace(want)) {
					t.Errorf("got %q, want %q", got, strings.TrimSpace(want))
				}
			})
		}
	}
}

// vandal is a target that edits what it has made, just before the checker sees it.
type vandal struct {
	backend.Target
	edit []string
}

func (v vandal) For(e il.Extensions) backend.Target { return vandal{v.Target.For(e), v.edit} }

func (v vandal) Select(s *isel.Selector) {
	p, audit := s.Proc, s.Checks.Audit
	p.Checks.Audit = func(w il.Witness) {
		selected, isSelection := w.(annot.Selection)
		if _, isCombination := w.(annot.Combination); len(v.edit) > 0 && (isSelection && v.edit[0] != "then" || isCombination && v.edit[0] == "then") {
			damage(p, slices.DeleteFunc(slices.Clone(v.edit), func(word string) bool { return word == "then" }), &selected)
		}
		if isSelection {
			w = selected
		}
		audit(w)
	}
	v.Target.Select(s)
}

func damage(p *il.Proc, edit []string, w *annot.Selection) {
	number := func(i int) int { n, _ := strconv.Atoi(edit[i]); return n }
	var b *il.Block
	var l *il.Let
	for _, block := range p.Blocks {
		for let := range block.All() {
			if p.Info(let.Op).Name == edit[0] {
				b, l = block, let
			}
		}
	}
	at := slices.Index(b.Lets, l)
	switch edit[1] {
	case "becomes":
		l.Op = il.FirstMachineOp + il.Op(slices.IndexFunc(p.Machine.Ops, func(info il.OpInfo) bool { return info.Name == edit[2] }))
	case "operand":
		l.Args[number(2)] = p.Int(il.I64, int64(number(3)))
	case "swaps":
		l.Args[number(2)], l.Args[number(3)] = l.Args[number(3)], l.Args[number(2)]
	case "relation":
		l.Cond, _ = rule.RelationNamed(edit[2])
	case "type":
		l.Type, _ = rule.TypeNamed(edit[2])
	case "from":
		l.From, _ = rule.TypeNamed(edit[2])
	case "unfixed":
		l.Regs = nil
	case "volatile":
		l.Mem.Volatile = !l.Mem.Volatile
	case "moves":
		b.Lets = slices.Insert(slices.Delete(b.Lets, at, at+1), at+number(2), l)
	case "jumps":
		l.Op, l.Outs, b.Term, b.Lets = w.Target.TailCall, nil, l, b.Lets[:at]
	case "vanishes", "is-zeroed":
		if b.Lets = slices.Delete(b.Lets, at, at+1); len(l.Outs) > 0 {
			w.Replaced.Set(l.Dst(), l.Args[0])
			w.Replaced.Apply(p)
		}
		if honest := w.Zeroed; edit[1] == "is-zeroed" {
			w.Zeroed = func(v il.Value) bool { return v == l.Args[0] || honest(v) }
		}
	}
}
