package certificate

import (
	"fmt"
	"slices"

	"minicc/mid/il"
)

// opcodes numbers the operations of one step. Two lets share a number if they differ in operands and results alone.
type opcodes struct {
	numbers map[operation]int
	rows    []row
	// copyWidth is nil unless the step is an allocation, whose opcodes tell more.
	copyWidth func(*il.Proc, *il.Let) int64
}

// An operation is what an opcode stands for.
type operation struct {
	op           il.Op
	t, from      il.Type
	cond         il.Cond
	noWrap       bool
	mem          il.Access
	rest         string // the signature, the registers and the cases
	returnsTwice bool
	width        int64
}

type row struct {
	operation
	info *il.OpInfo
	regs *il.Constraint
	// wrapping is the opcode of the same operation without the promise not to wrap.
	wrapping int
}

func (t *opcodes) of(p *il.Proc, l *il.Let) int {
	key := operation{op: l.Op, t: l.Type, from: l.From, cond: l.Cond, noWrap: l.NoWrap, mem: l.Mem}
	if l.Sig != nil || l.Regs != nil || len(l.Cases) > 0 {
		key.rest = fmt.Sprint(spell(l.Sig), l.Regs, l.Cases)
	}
	if t.copyWidth != nil {
		if key.returnsTwice = p.ReturnsTwice(l); l.Op == il.Copy {
			key.width = t.copyWidth(p, l)
		}
	}
	return t.number(row{operation: key, info: p.Info(l.Op), regs: l.Regs})
}

func (t *opcodes) number(r row) int {
	if t.numbers[r.operation] == 0 {
		if r.wrapping = len(t.rows) + 1; r.noWrap {
			plain := r
			plain.noWrap = false
			r.wrapping = t.number(plain)
		}
		t.rows = append(t.rows, r)
		t.numbers[r.operation] = len(t.rows)
	}
	return t.numbers[r.operation]
}

// spell returns the contents of a signature, which may be nil, without addresses.
func spell(sig *il.Signature) string {
	if sig == nil {
		return ""
	}
	text := fmt.Sprint(sig.Results, sig.ResultAgg, sig.Variadic, sig.Fixed)
	for _, param := range sig.Params {
		text += fmt.Sprint(";", param.Type, param.Agg, param.Restrict)
	}
	return text
}

// tables returns the sections that say what the numbers of w stand for.
func (w *writer) tables() []byte {
	var out writer
	out.section("opcodes", func() {
		for i, r := range w.opcodes.rows {
			out.line("")
			number(&out, i+1)
			out.row(r, w.opcodes.copyWidth != nil)
		}
	})
	out.section("constants", func() {
		for i, t := range w.constantTypes {
			number(&out, i+1)
			number(&out, t)
		}
	})
	return out.text
}

func (w *writer) row(r row, isAllocation bool) {
	var regs il.Constraint
	if r.regs != nil {
		regs = *r.regs
	}
	fixed := slices.Clone(regs.Args)
	var ties []il.Location // by operand: the index of a result, or Nowhere
	for i, loc := range fixed {
		if result, isTied := loc.Tie(); isTied {
			ties = append(append(ties, slices.Repeat([]il.Location{il.Nowhere}, i-len(ties))...), il.Location(result))
			fixed[i] = il.Nowhere
		}
	}
	w.word(r.info.Name)
	w.group(func() {
		property := func(name string, holds bool) {
			if holds {
				w.word(name)
			}
		}
		property("copy", r.op == il.Copy)
		property("select", r.op == il.Select)
		property("commutative", r.info.Is(il.Commutative))
		property("machine", r.op >= il.FirstMachineOp)
		property("tied", r.info.Is(il.Tied) && !r.info.Is(il.Commutative))
		// The checker of assignments knows no ties. That of allocations does, and has the last word.
		property("early-out", r.info.Is(il.EarlyOut) && (ties == nil || isAllocation))
		property("returns-twice", r.returnsTwice)
	})
	number(w, r.wrapping)
	number(w, r.width)
	w.group(func() {
		for i := range 8 {
			if r.info.InFrame>>i&1 != 0 {
				number(w, i)
			}
		}
	})
	w.locations(fixed)
	w.locations(ties)
	w.locations(regs.Outs)
	w.locations(slices.Collect(regs.Clobbers.All()))
	w.locations(slices.Collect(regs.ClobbersWide.All()))
}

// locations counts from 1, so that Nowhere is 0.
func (w *writer) locations(locations []il.Location) {
	list(w, locations, func(loc il.Location) { number(w, loc+1) })
}
