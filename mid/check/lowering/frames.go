package lowering

import (
	"slices"

	"minicc/mid/check"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Reassignments checks that the IL/I p is old, with lets at the starts of blocks that give a variable the value that it has.
func Reassignments(old *shadow.Proc, p *il.Proc) error {
	return old.Lockstep(p, false, func(was, b *il.Block) error {
		added := len(b.Lets) - len(was.Lets)
		if added < 0 || !slices.EqualFunc(was.Lets, b.Lets[added:], shadow.SameLet) {
			return old.At(was.Term).Violates("unchanged", "the lets of the block have changed")
		}
		for _, l := range b.Lets[:added] {
			if l.Op != il.Copy || old.Home(l.Dst()) == nil || l.Args[0] != l.Dst() && !isCopyOf(old, l.Dst(), l.Args[0]) {
				return check.Site{Proc: p, Block: b, Let: l}.Violates("same value", "%v gets another value", l.Dst())
			}
		}
		return nil
	})
}

func isCopyOf(p *shadow.Proc, v, constant il.Value) bool {
	def := p.DefBy(v, il.Copy)
	return def != nil && def.Args[0] == constant && p.IsConst(constant)
}

// Prologues checks where p, whose variables are locations, builds its frame. Each block that needs one
// must be framed, and every path must enter the framed blocks through a prologue, once, and stay in them.
func Prologues(p *il.Proc, framed []bool, prologues []*il.Block) error {
	startsFrame := make([]bool, len(p.Blocks))
	for _, b := range prologues {
		startsFrame[b.ID] = true
	}
	inFrame := func(v il.Value) bool {
		info := &p.Values[v]
		return info.Kind == il.SlotAddr || info.Kind == il.Variable && (info.Loc >= il.FirstSpillSlot || p.Machine.Preserved.Has(info.Loc))
	}
	for _, b := range p.Blocks {
		for l := range b.All() {
			losesPreserved := l.Regs.Lost(il.I64)&p.Machine.Preserved != 0
			if !framed[b.ID] && (p.Info(l.Op).Is(il.Leaves) || losesPreserved || slices.ContainsFunc(l.Args, inFrame) || slices.ContainsFunc(l.Outs, inFrame)) {
				return check.Site{Proc: p, Block: b, Let: l}.Violates("frame", "the %v runs without a frame", l.Op)
			}
		}
		// hasFrame tells whether a block must be entered with one.
		hasFrame := func(b *il.Block) bool { return framed[b.ID] && !startsFrame[b.ID] }
		if b.ID == 0 && hasFrame(b) || startsFrame[b.ID] && !framed[b.ID] ||
			slices.ContainsFunc(b.Succs, func(e il.Edge) bool { return framed[b.ID] != hasFrame(e.To) }) {
			return check.Site{Proc: p, Block: b}.Violates("frame", "a path has no prologue, or two")
		}
	}
	return nil
}

// Clobbers checks that the calls of p, whose variables are locations, lose each register that their callees
// change. It returns the registers that p changes. For a procedure that has been through it, known gives those.
func Clobbers(p *il.Proc, known func(*il.Proc) (il.RegSet, bool)) (changed il.RegSet, err error) {
	volatile := p.Machine.Volatile()
	for _, b := range p.Blocks {
		for l := range b.All() {
			for _, v := range l.Outs {
				if loc := p.Values[v].Loc; loc.IsReg() {
					changed |= il.Regs(loc)
				}
			}
			info := p.Info(l.Op)
			if isEntry, isReturn := b.ID == 0 && l == b.Lets[0], l == b.Term && !info.Is(il.Writes); l.Regs == nil || isEntry || isReturn {
				continue
			}
			changed |= l.Regs.Clobbers
			if isCall := info.Is(il.Writes) && info.Is(il.Leaves|il.Terminator); !isCall || volatile&^l.Regs.Clobbers == 0 {
				continue
			}
			lost, callee := volatile, p.Callee(l)
			if callee != nil && callee.Proc != nil && callee.IsFinal() && !callee.Is(il.ReturnsTwice) {
				if regs, ok := known(callee.Proc); ok {
					lost = regs
				}
			}
			if kept := lost &^ l.Regs.Clobbers; kept != 0 {
				return 0, check.Site{Proc: p, Block: b, Let: l}.Violates("clobbers", "the callee may change %v", kept.First())
			}
		}
	}
	return changed & volatile, nil
}
