package trips_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/audit"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/opt/loop"
	"minicc/mid/opt/loop/form"
	"minicc/mid/opt/opttest"
	"minicc/mid/ssa"
)

// A case in testdata/loops.il is
//
//	== what it shows | the pass | the rule that is broken without the run-time checks, if there are any
//	a procedure
//
// In the procedure, [shown|true|rule] is a lie: a place where the pass is shown one thing
// while the checker knows another. What the pass makes of that must break the rule.
type loopCase struct {
	name, source, unchecked string
	pass                    func(*il.Proc, *loop.Env) bool
}

var lie = regexp.MustCompile(`\[([^|\]]*)\|([^|\]]*)\|([^|\]]*)\]`)

func readCases(t *testing.T) (cases []loopCase) {
	passes := map[string]func(*il.Proc, *loop.Env) bool{
		"vectorise": loop.Vectorise, "vectorise-nests": loop.VectoriseNests, "unroll": loop.Unroll, "idioms": loop.RecogniseIdioms,
	}
	file, err := os.ReadFile("testdata/loops.il")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range strings.Split("\n"+string(file), "\n== ")[1:] {
		heading, source, _ := strings.Cut(c, "\n")
		parts := append(strings.Split(heading, " | "), "")
		cases = append(cases, loopCase{parts[0], source, parts[2], passes[parts[1]]})
	}
	return cases
}

// parse returns the procedure that the pass is shown, but with the truth in place of the lie with the given number.
func (c loopCase) parse(t *testing.T, truth int) *il.Proc {
	n := -1
	m := opttest.ParseModule(t, "il 1\n"+lie.ReplaceAllStringFunc(c.source, func(s string) string {
		n++
		return lie.FindStringSubmatch(s)[1+il.Truth(n == truth)]
	}))
	p := m.Lookup("f").Proc
	ssa.Construct(p)
	opttest.Run(t, m, opttest.Machine(16), "gvn", "dve", "flow")
	form.Find(p)
	return p
}

// run applies the pass to p, whose audit is open, and lets meddle change the result before it is checked.
func (c loopCase) run(t *testing.T, p *il.Proc, meddle func()) (verdict error) {
	decide := p.Checks.Audit
	p.Checks.Audit = func(w il.Witness) {
		if _, isTrips := w.(annot.Trips); isTrips {
			meddle()
		}
		decide(w)
	}
	defer func() {
		if cause := recover(); cause != nil {
			verdict = fmt.Errorf("%v", cause)
		}
	}()
	features := opttest.Machine(16)
	cost := features.VectorCost
	features.Signs, features.VectorCost = strings.Contains(c.name, "signs"), func(op il.Op, t, from il.Type) int {
		if op == il.RotL || op == il.SToF && t.Elem() == il.F64 {
			return 0
		}
		return cost(op, t, from)
	}
	if !c.pass(p, &loop.Env{Features: features}) {
		t.Fatal("the pass leaves the loop alone")
	}
	return nil
}

// become gives the lets of p the operations, the constants and the named operands of those of like.
func become(p, like *il.Proc) {
	for i, b := range like.Blocks {
		for j, from := range b.Lets {
			l := p.Blocks[i].Lets[j]
			l.Op, l.Cond, l.NoWrap, l.Mem = from.Op, from.Cond, from.NoWrap, from.Mem
			for k, v := range from.Args {
				if info := like.Values[v]; info.Kind == il.Number || info.Kind == il.SlotAddr {
					l.Args[k] = p.Constant(info)
				} else if info.Name != "" {
					l.Args[k] = il.Value(slices.IndexFunc(p.Values, func(own il.ValueInfo) bool { return own.Name == info.Name }))
				}
			}
		}
	}
}

func TestLies(t *testing.T) {
	for _, c := range readCases(t) {
		for i, parts := range lie.FindAllStringSubmatch(c.source, -1) {
			t.Run(c.name+"/"+parts[0], func(t *testing.T) {
				p, truth := c.parse(t, -1), c.parse(t, i)
				if p.Size() != truth.Size() {
					t.Fatal("the lie changes the shape of the procedure")
				}
				become(p, truth)
				audit.New().Open(p)
				become(p, c.parse(t, -1))
				if verdict := c.run(t, p, func() { become(p, truth) }); verdict == nil || !strings.HasPrefix(verdict.Error(), parts[3]) {
					t.Errorf("got the verdict %v", verdict)
				}
			})
		}
	}
}

func TestWithoutChecks(t *testing.T) {
	for _, c := range readCases(t) {
		t.Run(c.name, func(t *testing.T) {
			p := c.parse(t, -1)
			audit.New().Open(p)
			verdict := c.run(t, p, func() {
				for _, b := range p.Blocks {
					if b.Term.Op == il.If && b.Mark == 0 && b.Succs[1].Unlikely {
						b.Term.Args[0] = p.Int(il.I32, 1)
					}
				}
			})
			if (verdict == nil) != (c.unchecked == "") || verdict != nil && !strings.HasPrefix(verdict.Error(), c.unchecked) {
				t.Errorf("got the verdict %v", verdict)
			}
		})
	}
}

// TestFaults makes each small change to what a pass has made. If the checker accepts one, it must be harmless.
func TestFaults(t *testing.T) {
	for _, c := range readCases(t) {
		t.Run(c.name, func(t *testing.T) { c.plantFaults(t, c.parse(t, -1)) })
	}
}

func (c loopCase) plantFaults(t *testing.T, source *il.Proc) {
	inputs := opttest.WithFitted(opttest.Inputs(rand.New(rand.NewPCG(1, 2)), 8), source)
	var originals []interp.Original
	for _, in := range inputs {
		originals = append(originals, in.Record(source))
	}
	rejected := 0
	for i, count := -1, 0; i < count; i++ {
		p, isWellTyped := source.Clone(), true
		audit.New().Open(p)
		verdict := c.run(t, p, func() {
			all := faults(p, len(source.Blocks), source.Size())
			if count = len(all); i >= 0 {
				all[i]()
				isWellTyped = check.WellTyped(p) == nil
			}
		})
		switch {
		case verdict != nil && (i < 0 || isWellTyped && strings.Contains(verdict.Error(), "runtime error")):
			t.Fatalf("fault %d: %v", i, verdict)
		case verdict != nil:
			rejected++
			continue
		}
		for j, in := range inputs {
			if err := originals[j].RefinedBy(in.Run(p)); err != nil {
				t.Fatalf("fault %d is accepted, but on %v: %v\n%s", i, in, err, text.Proc(p))
			}
		}
	}
	if rejected == 0 {
		t.Error("no fault is rejected")
	}
}

// faults lists changes to the blocks after the first few, and to the lets that the others have gained.
func faults(p *il.Proc, oldBlocks, oldLets int) (list []func()) {
	rivals := [il.NumOps]il.Op{
		il.Add: il.Sub, il.Sub: il.Add, il.Mul: il.Add, il.And: il.Or, il.Or: il.Xor, il.Xor: il.Or, il.Not: il.Copy, il.Neg: il.Copy,
		il.Freeze: il.Copy, il.Abs: il.Copy, il.MinS: il.MinU, il.MinU: il.MinS, il.MaxS: il.MaxU, il.MaxU: il.MaxS, il.Min: il.Max, il.Max: il.Min,
		il.Shl: il.ShrU, il.ShrS: il.ShrU, il.ShrU: il.ShrS, il.SExt: il.ZExt, il.ZExt: il.SExt, il.WidenS: il.WidenU, il.WidenU: il.WidenS,
		il.SToF: il.UToF, il.FToS: il.FToU,
	}
	alter := func(operands []il.Value) {
		for i, v := range operands {
			if n, isConst := p.IntValue(v); isConst {
				list = append(list, func() { operands[i] = p.Int(p.TypeOf(v), n^1) })
			}
			if i > 0 && p.TypeOf(v) == p.TypeOf(operands[i-1]) {
				list = append(list, func() { operands[i] = operands[i-1] }, func() { operands[i-1], operands[i] = v, operands[i-1] })
			}
		}
	}
	for id, b := range p.Blocks {
		for i, l := range b.Lets {
			if id < oldBlocks && l.Mark > 0 && int(l.Mark) <= oldLets {
				continue
			}
			alter(l.Args)
			switch {
			case rivals[l.Op] != il.Invalid:
				list = append(list, func() { l.Op, l.NoWrap = rivals[l.Op], false })
			case l.Op == il.Cmp:
				list = append(list, func() { l.Cond = l.Cond.Negated() }, func() { l.Cond = l.Cond.WithSign(!l.Cond.IsSigned()) })
			case l.Op == il.Store:
				list = append(list, func() { b.Lets = slices.Delete(b.Lets, i, i+1) })
			}
		}
		for i := range b.Succs {
			alter(b.Succs[i].Args)
		}
		if b.Term.Op == il.If {
			list = append(list, func() { slices.Reverse(b.Succs) }, func() { b.JumpTo(b.Succs[0]) })
		}
	}
	return list
}
