package shadow

import (
	"slices"

	"minicc/mid/check"
	"minicc/mid/il"
)

// SameOperation reports whether two lets differ at most in their operands, their results and their positions.
func SameOperation(x, y *il.Let) bool {
	return x.Op == y.Op && x.Type == y.Type && x.From == y.From && x.Cond == y.Cond && x.NoWrap == y.NoWrap && x.Mem == y.Mem &&
		x.Sig == y.Sig && x.Regs == y.Regs && len(x.Args) == len(y.Args) && len(x.Outs) == len(y.Outs) && slices.Equal(x.Cases, y.Cases)
}

// Renumbered checks that p is the same term as s. Its values and slots may have other handles, one for one.
func (s *Proc) Renumbered(p *il.Proc) error {
	r := renumbering{
		old: s, p: p, value: make([]il.Value, len(s.Values)), isImage: make([]bool, len(p.Values)),
		slot: make([]int32, len(s.Slots)), oldSlot: make([]int32, len(p.Slots)),
	}
	if len(p.Blocks) != len(s.Blocks) || p.Sig != s.Sig {
		return check.Site{Proc: p}.Violates("unchanged", "the blocks or the signature have changed without a witness")
	}
	for id, b := range p.Blocks {
		if !r.block(s.Blocks[id], b) {
			return check.Site{Proc: p, Block: b}.Violates("unchanged", "the block has changed without a witness")
		}
	}
	return nil
}

type renumbering struct {
	old           *Proc
	p             *il.Proc
	value         []il.Value // by old handle
	isImage       []bool     // by new handle
	slot, oldSlot []int32    // one more than the index on the other side
}

func (r *renumbering) block(old, b *il.Block) bool {
	sameEdge := func(x, y il.Edge) bool { return r.p.Blocks[x.To.ID] == y.To && r.values(x.Args, y.Args) }
	return r.values(old.Params, b.Params) && slices.EqualFunc(old.Lets, b.Lets, r.let) && r.let(old.Term, b.Term) &&
		slices.EqualFunc(old.Succs, b.Succs, sameEdge)
}

func (r *renumbering) let(x, y *il.Let) bool {
	return SameOperation(x, y) && r.values(x.Args, y.Args) && r.values(x.Outs, y.Outs)
}

func (r *renumbering) values(old, now []il.Value) bool {
	if len(old) != len(now) {
		return false
	}
	for i, v := range old {
		if r.value[v] != now[i] && !r.pair(v, now[i]) {
			return false
		}
	}
	return true
}

// pair makes w the new handle of v, if neither has a partner yet and they are alike.
func (r *renumbering) pair(v, w il.Value) bool {
	x, y := &r.old.Values[v], &r.p.Values[w]
	if r.value[v] != il.None || r.isImage[w] || x.Kind != y.Kind || x.Type != y.Type || x.Bits != y.Bits || x.Sym != y.Sym || !x.SameLanes(y) {
		return false
	}
	r.value[v], r.isImage[w] = w, true
	if x.Kind != il.SlotAddr {
		return true
	}
	if r.slot[x.Slot] == 0 && r.oldSlot[y.Slot] == 0 {
		r.slot[x.Slot], r.oldSlot[y.Slot] = y.Slot+1, x.Slot+1
	}
	return r.slot[x.Slot] == y.Slot+1 && r.old.Slots[x.Slot] == r.p.Slots[y.Slot]
}
