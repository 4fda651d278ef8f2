package opt

import (
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/track"
)

// Compact renumbers the values and slots of p, without those that nothing
// mentions any more. The term stays the same. Passes size their tables by the
// number of values, and the frame by the slots.
func Compact(p *il.Proc) {
	renumbered, slotIndex := make([]il.Value, len(p.Values)), make([]int32, len(p.Slots))
	values := make([]il.ValueInfo, 1, min(len(p.Values), 2*p.Size())+8)
	values[0] = p.Values[il.None]
	var slots []il.Slot
	renumber := func(list []il.Value) {
		for i, v := range list {
			if renumbered[v] == il.None {
				info := p.Values[v]
				if info.Kind == il.SlotAddr {
					if slotIndex[info.Slot] == 0 {
						slots = append(slots, p.Slots[info.Slot])
						slotIndex[info.Slot] = int32(len(slots))
					}
					info.Slot = slotIndex[info.Slot] - 1
				}
				renumbered[v] = il.Value(len(values))
				values = append(values, info)
			}
			list[i] = renumbered[v]
		}
	}
	for _, b := range p.Blocks {
		b.Globals = nil
		renumber(b.Params)
		for l := range b.All() {
			renumber(l.Args)
			renumber(l.Outs)
		}
		for i := range b.Succs {
			renumber(b.Succs[i].Args)
		}
	}
	p.SetTables(values, slots)
	track.Renumber(p, renumbered, slotIndex)
	p.Justify(annot.Renumbering{})
}
