package lowering_test

import (
	"testing"

	"minicc/mid/annot"
	"minicc/mid/check/checktest"
	"minicc/mid/check/lowering"
	"minicc/mid/il"
)

func TestCases(t *testing.T) {
	steps := map[string]annot.Lowering{"blocks": annot.BlockOperations, "labels": annot.Labels, "reassignments": annot.Reassignments}
	checktest.Run(t, func(c *checktest.Case) il.Witness { return steps[c.Words[0]] })
}

// guardedCall returns "if r0 then call @g; return else return", whose call loses the given registers, and g.
func guardedCall(lost il.RegSet) (p, g *il.Proc) {
	const call = il.FirstMachineOp
	g = il.NewProc(&il.Symbol{Name: "g"}, &il.Signature{})
	p = il.NewProc(&il.Symbol{Name: "f"}, &il.Signature{})
	p.Machine = &il.Machine{Ops: []il.OpInfo{{Name: "call", Flags: il.Writes | il.Leaves}}, Ints: il.Regs(0, 1, 2)}
	b, then, otherwise := &il.Builder{Proc: p, Block: p.Entry()}, p.NewBlock(""), p.NewBlock("")
	r0 := b.Op(il.Copy, il.I64, p.Int(il.I64, 1))
	p.Values[r0].Loc = 0
	b.If(r0, then, otherwise)
	b.Block = then
	b.Let(call, il.Void, il.None, p.Addr(g.Sym, 0)).Regs = &il.Constraint{Clobbers: lost}
	b.Return()
	b.Block = otherwise
	b.Return()
	return p, g
}

func TestPrologues(t *testing.T) {
	p, _ := guardedCall(0)
	for _, c := range []struct {
		what      string
		framed    []bool
		prologues []*il.Block
		ok        bool
	}{
		{"before the call", []bool{false, true, false}, p.Blocks[1:2], true},
		{"at the entry", []bool{true, true, true}, p.Blocks[:1], true},
		{"on the other path", []bool{false, false, true}, p.Blocks[2:], false},
		{"nowhere", []bool{false, true, false}, nil, false},
		{"twice", []bool{true, true, true}, p.Blocks[:2], false},
		{"with no epilogue", []bool{true, true, false}, p.Blocks[:1], false},
	} {
		if err := lowering.Prologues(p, c.framed, c.prologues); (err == nil) != c.ok {
			t.Errorf("a prologue %s: %v", c.what, err)
		}
	}
}

func TestClobbers(t *testing.T) {
	for _, c := range []struct {
		lost        il.RegSet
		isKnown, ok bool
	}{{il.Regs(1), true, true}, {il.Regs(2), true, false}, {il.Regs(1), false, false}, {il.Regs(0, 1, 2), false, true}} {
		p, g := guardedCall(c.lost)
		changed, err := lowering.Clobbers(p, func(callee *il.Proc) (il.RegSet, bool) { return il.Regs(1), c.isKnown && callee == g })
		if (err == nil) != c.ok || c.ok && changed != c.lost|il.Regs(0) {
			t.Errorf("%+v: it changes %b, and the verdict is %v", c, changed, err)
		}
	}
}
