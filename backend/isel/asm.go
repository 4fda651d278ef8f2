package isel

import (
	"slices"
	"strings"

	"minicc/mid/il"
	"minicc/mid/machine"
)

// asm selects an asm let whose operands [lower.Module.PlaceOperands] has placed. Package machine describes the result.
//
//	let z = pureasm ("add %2, %0" ("=r", "0", "rm"), x, y) in    =>    let z = pureasm_early ("add %2, %0" (...), y, x) {args (_, _, 0)} in
func (s *Selector) asm(l *il.Let) {
	a, target := s.AssemblyOf(l), s.target.Description()
	form := machine.AsmPure
	if l.Op == il.Asm {
		form = machine.AsmActs
	}
	load := s.foldableOperand(l, a)
	if load != nil {
		form = machine.AsmLoads
	}
	places, count := machine.AsmPlaces(make([]machine.AsmPlace, 0, 8), a, form)
	args := make([]il.Value, count)
	args[machine.AsmCodeArg] = l.Args[0]
	regs := &il.Constraint{Args: slices.Repeat([]il.Location{il.Nowhere}, count)}
	inputs, isConstrained := l.Args[1:], false
	for i, o := range a.Operands {
		if o.IsBare() {
			continue
		}
		place, reg := places[i], target.AsmRegister(a, i, places)
		if isConstrained = isConstrained || reg != il.Nowhere; reg.IsReg() {
			regs.Clobbers |= il.Regs(reg)
		} else if reg != il.Nowhere || o.IsEarly() {
			form |= machine.AsmEarly
		}
		if o.IsResult() {
			regs.Outs = append(regs.Outs, reg)
			continue
		}
		v := inputs[0]
		switch inputs = inputs[1:]; {
		case o.IsAddress():
			copy(args[place.Index:], s.patterns.Address(v))
		case place.InMemory:
			copy(args[place.Index:], s.patterns.Address(load.Args[0]))
		case reg != il.Nowhere || o.Constraint == "i":
			args[place.Index], regs.Args[place.Index] = v, reg
		default:
			args[place.Index] = s.Reg(v)
		}
	}
	for _, name := range a.Clobbers {
		regs.Clobbers |= target.Clobbered(name) & (s.Machine.Volatile() | s.Machine.Preserved)
	}
	m := s.Let(target.Asm+il.Op(form), l.Type, il.None, args...)
	for _, v := range l.Outs {
		s.Bind(m, v)
	}
	if isConstrained || regs.Clobbers != 0 {
		m.Regs = regs
	}
}

// foldableOperand returns the Load that a pure asm let may do itself, or nil.
func (s *Selector) foldableOperand(l *il.Let, a *il.Assembly) *il.Let {
	inputs := l.Args[1:]
	for _, o := range a.Operands {
		if !o.IsInput() {
			continue
		}
		if l.Op != il.Asm && strings.HasSuffix(o.Constraint, "m") && s.target.Description().MayLoad(o.Type) {
			return s.FoldableLoad(inputs[0])
		}
		inputs = inputs[1:]
	}
	return nil
}
