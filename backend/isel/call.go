package isel

import (
	"slices"

	"minicc/backend/lower"
	"minicc/mid/il"
	"minicc/mid/track"
)

// This file selects the lets that the calling convention governs: entry, calls and returns.

// enter binds the parameters of the entry with a let.
func (s *Selector) enter(op il.Op) {
	s.Line = s.Pos
	l := s.Let(op, il.Void, il.None)
	for _, v := range s.Block.Params {
		s.Bind(l, v)
	}
	if len(l.Outs) > 0 {
		l.Type = s.TypeOf(l.Outs[0])
	}
	l.Regs, s.Block.Params = &il.Constraint{Outs: s.f.ParamRegs, Clobbers: s.Machine.Volatile()}, nil
}

// leave replaces the Return l by op, with the results in their registers.
func (s *Selector) leave(l *il.Let, op il.Op) {
	passing := s.target.Classify(s.Sig)
	regs := &il.Constraint{Clobbers: s.Machine.Volatile()}
	if s.Sig.ResultAgg != nil && len(l.Args) > 0 {
		regs.Args = append(regs.Args, passing.ResultAddress)
	}
	for _, piece := range passing.Results {
		regs.Args = append(regs.Args, piece.Reg)
	}
	s.Terminate(op, l.Args...).Regs = regs
}

// Call replaces l by the operation call, or the end of the block by the
// terminator tail. Operand 0 is a symbol or in Registers.Indirect, and the register
// arguments follow. The caller may add to the constraint.
func (s *Selector) Call(l *il.Let, call, tail il.Op) (*il.Let, *lower.Passing) {
	passing, callee := s.target.Classify(l.Sig), s.Callee(l)
	regs := &il.Constraint{Args: make([]il.Location, 1, len(l.Args)+1), Clobbers: s.clobbersOf(callee)}
	if regs.Args[0] = il.Nowhere; callee == nil {
		regs.Args[0] = s.target.Registers().Indirect
	}
	var m *il.Let
	if s.isSibling(l, passing) {
		track.EndWith(s.Block, l)
		m = s.Terminate(tail, l.Args[0])
	} else {
		m = s.Let(call, l.Type, il.None, l.Args[0])
		for i, v := range l.Outs {
			s.Bind(m, v)
			regs.Outs = append(regs.Outs, passing.Results[i].Reg)
		}
	}
	for i, place := range passing.Params {
		if place.Reg != il.Nowhere {
			m.Args, regs.Args = append(m.Args, l.Args[1+i]), append(regs.Args, place.Reg)
		}
	}
	regs.Clobbers |= il.Regs(regs.Args[1:]...) | il.Regs(regs.Outs...)
	m.Regs = regs
	return m, passing
}

// appendRegisters tells the checker the convention's register for each parameter of sig, or Nowhere, and then for each result.
func (s *Selector) appendRegisters(regs []il.Location, sig *il.Signature) []il.Location {
	passing := s.target.Classify(sig)
	for _, place := range passing.Params {
		regs = append(regs, place.Reg)
	}
	for _, piece := range passing.Results {
		regs = append(regs, piece.Reg)
	}
	return regs
}

// clobbersOf returns the registers that a call of callee, which may be nil, changes.
func (s *Selector) clobbersOf(callee *il.Symbol) il.RegSet {
	if callee == nil || callee.Proc == nil || callee.Proc == s.Proc || !callee.IsFinal() || !callee.IsDefined() ||
		callee.Is(il.ReturnsTwice) || s.Options.Clobbers == nil {
		return s.Machine.Volatile()
	}
	if regs, known := s.Options.Clobbers(callee.Proc); known {
		return regs&s.Machine.Volatile() | s.Machine.Extended
	}
	return s.Machine.Volatile()
}

// isSibling reports whether the call l is the last thing that the procedure
// does, and can do without its frame.
func (s *Selector) isSibling(l *il.Let, passing *lower.Passing) bool {
	term := s.Block.Term
	if term.Op != il.Return || l != s.last || s.usesFrame || s.FramePointer || passing.StackSize > 0 || !s.Options.SiblingCalls {
		return false
	}
	if callee := s.Callee(l); callee != nil && callee.Linkage == il.Weak {
		return false
	}
	if len(term.Args) == 0 {
		return !slices.Contains(l.Sig.Results, il.F80) // such a result must be popped
	}
	return s.Sig.ResultAgg == nil && slices.Equal(term.Args, l.Outs)
}

// Fixed returns a constraint with the given registers, which clobbers only those and others.
func Fixed(args, outs []il.Location, others ...il.Location) *il.Constraint {
	regs := &il.Constraint{Args: args, Outs: outs}
	for _, reg := range slices.Concat(args, outs, others) {
		if reg != il.Nowhere {
			regs.Clobbers |= il.Regs(reg)
		}
	}
	return regs
}
