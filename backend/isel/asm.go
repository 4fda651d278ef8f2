package isel

import (
	"slices"
	"strings"

	"minicc/mid/il"
	"minicc/mid/machine"
)

// asm selects an asm let whose operands [lower.Module.PlaceOperands] has placed. Package machine describes the result.
//
//	let z = pureasm ("add %2, %0" ("=r", "0", "rm"), x, y) in    =>    let z = pureasm_tied (x, y, "add %2, %0" (...)) in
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
	args, outs := make([]il.Value, count), make([]il.Value, len(l.Outs))
	args[machine.AsmCodeArg] = l.Args[0]
	regs := &il.Constraint{Args: slices.Repeat([]il.Location{il.Nowhere}, count), Outs: slices.Repeat([]il.Location{il.Nowhere}, len(outs))}
	inputs, results, isEarly := l.Args[1:], l.Outs, false
	for i, o := range a.Operands {
		place, fixed := places[i], target.FixedRegister(a, i)
		if o.IsBare() {
			continue
		} else if fixed != il.Nowhere {
			regs.Clobbers |= il.Regs(fixed)
		}
		if o.IsResult() {
			outs[place.Out], regs.Outs[place.Out], results = results[0], fixed, results[1:]
			isEarly = isEarly || o.IsEarly() && fixed == il.Nowhere
			continue
		}
		v := inputs[0]
		switch inputs = inputs[1:]; {
		case o.IsAddress():
			copy(args[place.Arg:], s.patterns.Address(v))
		case place.InMemory:
			copy(args[place.Arg:], s.patterns.Address(load.Args[0]))
		case fixed != il.Nowhere || o.Constraint == "i":
			args[place.Arg], regs.Args[place.Arg] = v, fixed
		default:
			args[place.Arg] = s.Reg(v)
		}
	}
	for _, name := range a.Clobbers {
		regs.Clobbers |= target.Clobbered(name) & (s.Machine.Volatile() | s.Machine.Preserved)
	}
	m := s.Let(target.Asm+il.Op(form+s.sharing(args, isEarly)), s.TypeOf(append(outs, il.None)[0]), il.None, args...)
	for _, v := range outs {
		s.Bind(m, v)
	}
	if regs.Clobbers != 0 {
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

// sharing returns how the results of a let with the given operands may share their registers.
func (s *Selector) sharing(args []il.Value, isEarly bool) machine.AsmForm {
	tied := s.aliases.Get(args[machine.AsmTiedArg])
	isTied := func(v il.Value) bool { return s.aliases.Get(v) == tied }
	switch {
	case tied != il.None && !(isEarly && slices.ContainsFunc(args[1:], isTied)):
		return machine.AsmTies
	case isEarly:
		return machine.AsmEarly
	}
	return machine.AsmShares
}
