package regalloc_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/internal/terms"
	"minicc/mid/opt/scalar"
	"minicc/mid/regalloc"
)

// toyMachine has few registers, and each kind of constraint that a real one has.
// Its operation FirstMachineOp+op computes what op does.
func toyMachine(registers int) *il.Machine {
	m := &il.Machine{Name: "toy", Ints: 1<<registers - 1, Preserved: (1<<registers - 1) &^ callerSaved}
	for op := range il.NumOps {
		m.Ops = append(m.Ops, *op.Info())
	}
	m.Ops[il.Add].Flags |= il.Tied
	m.Ops[il.Sub].Flags |= il.Tied
	m.Ops[il.Xor].Flags |= il.EarlyOut
	m.Ops[il.Extern].Flags |= il.Leaves
	m.Ops[il.Add].InFrame, m.Ops[il.Sub].InFrame, m.Ops[il.Cmp].InFrame, m.Ops[il.Mul].InFrame = 0b10, 0b10, 0b11, 0b10
	for r := range registers {
		m.Registers[r] = fmt.Sprint("r", r)
	}
	return m
}

func dve(p *il.Proc) { scalar.DVE(p) }

const callerSaved il.RegSet = 0b111

// readInputs replaces the inputs of p by actions, since a procedure on a machine has no parameters.
func readInputs(p *il.Proc) {
	entry, action := p.Entry(), p.Addr(&il.Symbol{Name: "input"}, 0)
	for _, v := range entry.Params {
		entry.Lets = slices.Insert(entry.Lets, 0, p.NewLet(il.Extern, il.I64, v, action))
	}
	entry.Params, p.Sig = nil, &il.Signature{Results: p.Sig.Results}
}

func selectFor(m *il.Machine) func(*il.Proc) {
	constraints := map[il.Op]*il.Constraint{
		il.Extern: {Args: []il.Location{il.Nowhere, 2, 1, 0}, Outs: []il.Location{0}, Clobbers: callerSaved},
		il.Mul:    {Args: []il.Location{0}, Outs: []il.Location{0}, Clobbers: il.Regs(0, 2)},
		il.Shl:    {Args: []il.Location{il.Nowhere, 1}, Clobbers: il.Regs(1)},
		il.Return: {Args: []il.Location{0}, Clobbers: il.Regs(0)},
	}
	return func(p *il.Proc) {
		p.Machine = m
		for _, b := range p.Blocks {
			for l := range b.All() {
				if l.Op != il.Copy && l.Op != il.Jump {
					l.Op, l.Regs = il.FirstMachineOp+l.Op, constraints[l.Op]
				}
			}
			for i := range b.Succs {
				if e := &b.Succs[i]; len(b.Succs) > 1 && (len(e.Args) > 0 || len(e.To.Preds) > 1) {
					p.SplitEdge(e)
				}
			}
		}
		p.Nest()
	}
}

// emulate turns allocated code into IL/I that does what the toy machine would: it
// destroys the registers that are clobbered, and writes results as early as they may be.
func emulate(p *il.Proc) {
	junk, temporary := p.Int(il.I64, 0x5bad), p.NewVar(il.I64, "")
	for _, b := range p.Blocks {
		lets := b.Lets
		b.Lets = nil
		out := il.Builder{Proc: p, Block: b}
		for _, l := range lets {
			if len(l.Args) == 2 && (p.ReadsLate(l, 0) || p.ReadsLate(l, 1)) {
				if !p.ReadsLate(l, 0) {
					out.Assign(temporary, l.Args[0])
					l.Args[0] = temporary
				}
				if l.Args[1] != l.Dst() || p.Info(l.Op).Is(il.EarlyOut) {
					out.Assign(l.Dst(), junk)
				}
			}
			out.Append(l)
			for v := range il.Value(len(p.Values)) {
				if l.Regs.Lost(il.I64).Has(p.Values[v].Loc) && v != l.Dst() {
					out.Assign(v, junk)
				}
			}
		}
		for l := range b.All() {
			l.Op %= il.FirstMachineOp
		}
	}
}

func TestAllocationKeepsTheTraces(t *testing.T) {
	terms.ForAll(t, []string{"spills", "spills a parameter", "needs no spill"}, func(t terms.Trial, p *il.Proc) {
		p = terms.After(terms.InSSA(p), readInputs, dve)
		selected := terms.After(p, selectFor(toyMachine(4+int(t.Seed%7))))
		q := terms.After(selected, regalloc.Spill, dve)
		t.Accepts(check.WellFormed(q), q)
		isSpilled := func(v il.Value) bool { return q.Values[v].Spilled }
		spills := slices.ContainsFunc(q.Values, func(info il.ValueInfo) bool { return info.Spilled })
		t.Note("spills", spills)
		t.Note("needs no spill", !spills)
		t.Note("spills a parameter", slices.ContainsFunc(q.Blocks, func(b *il.Block) bool { return slices.ContainsFunc(b.Params, isSpilled) }))

		assignment := regalloc.Assign(q)
		t.Accepts(check.Assignment(q, assignment), q)
		regalloc.Rename(q, assignment)
		regalloc.Destruct(q)
		t.Accepts(check.Allocation(selected, q), q)
		t.SameTraces(terms.AsF(p), terms.AsI(terms.After(q, emulate)))
	})
}

// Only g's argument keeps r0 live while f's parameters change places, so r0 is no place to set one aside.
func TestACycleOfMovesSparesLiveRegisters(t *testing.T) {
	p, err := text.ParseProc(`machine toy
		%r0 := 7;
		fun g (%r0) = %r0
		and leave () = g (%r0)
		and f (%r1, %r2) = if %r1 then swap () else leave ()
		and swap () = f (%r2, %r1)
		in f (1, 0)`, toyMachine(3))
	if err != nil {
		t.Fatal(err)
	}
	terms.Trial{T: t}.SameTraces(terms.AsI(p), terms.AsI(terms.After(p, regalloc.Destruct)))
}

// Three values outlive an action that spares one register. A second return would find their slots changed.
func TestNoSlotOutlivesACallThatReturnsTwice(t *testing.T) {
	p, err := text.ParseProc("let x = a + b in let r = extern mark () in ((r + x) + a) + b")
	if err != nil {
		t.Fatal(err)
	}
	selected := terms.After(terms.InSSA(p), readInputs, selectFor(toyMachine(4)))
	q := terms.After(selected, regalloc.Spill, dve)
	regalloc.Rename(q, regalloc.Assign(q))
	regalloc.Destruct(q)
	if err := check.Allocation(selected, q); err != nil {
		t.Fatal(err)
	}
	for _, info := range q.Values {
		if info.Sym != nil && info.Sym.Name == "mark" {
			info.Sym.Traits |= il.ReturnsTwice
		}
	}
	if err := check.Allocation(selected, q); err == nil || !strings.Contains(err.Error(), "returns again") {
		t.Errorf("got the verdict %v", err)
	}
}

// Two operands that live on are copied to the registers of the results that they are tied to.
func TestTiedOperands(t *testing.T) {
	selected, err := text.ParseProc(`machine toy
		let a = load.i64(8) in let b = load.i64(16) in let c = load.i64(24) in
		let x, y = xor.i64(a, b, c) {args (1, 0, _), clobbers ()} in
		let s = add.i64(x, a) in let u = add.i64(y, b) in add.i64(s, u)`, toyMachine(5))
	if err != nil {
		t.Fatal(err)
	}
	q := terms.After(selected, regalloc.Spill, dve)
	regalloc.Rename(q, regalloc.Assign(q))
	if err := check.Allocation(selected, q); err != nil {
		t.Fatalf("%v in\n%s", err, text.Proc(q))
	}
	l := q.Entry().Lets[slices.IndexFunc(q.Entry().Lets, func(l *il.Let) bool { return l.Regs != nil })]
	l.Regs.Args[0], l.Regs.Args[1] = l.Regs.Args[1], l.Regs.Args[0]
	if err := check.Allocation(selected, q); err == nil || !strings.Contains(err.Error(), "register constraint") {
		t.Errorf("with the ties the other way round, got the verdict %v", err)
	}
}

// A value on its way from a slot to a register can wait only in a register of that class.
func TestACycleOfMovesStaysInItsClass(t *testing.T) {
	m := toyMachine(4)
	m.Ints, m.Floats, m.Extended, m.Preserved = 0, 0b0011, 0b1100, 0
	p, err := text.ParseProc(`machine toy
		var %r0: i64x2, %r1: i64x2, %r2: f80, %r3: f80, [0]: i64x2
		%r0 := undef; %r1 := undef; %r2 := undef; %r3 := undef; [0] := undef;
		fun f (%r2, [0]) = f ([0], %r2)
		in f (%r2, [0])`, m)
	if err != nil {
		t.Fatal(err)
	}
	regalloc.Destruct(p)
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			if to, from := p.Values[l.Dst()].Loc, p.Values[l.Args[0]].Loc; to.IsReg() && from.IsReg() && m.Extended.Has(to) != m.Extended.Has(from) {
				t.Fatalf("a copy changes class:\n%s", text.Proc(p))
			}
		}
	}
}
