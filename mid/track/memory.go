package track

import (
	"slices"

	"minicc/mid/il"
)

// Writes is a record of the lets that may change memory.
type Writes []write

type write struct {
	let      *il.Let
	block    *il.Block
	op       il.Op
	t        il.Type
	site     il.Site
	operands int32    // a store that takes over another gains one
	slot     int32    // that it writes to, or one of the following
	data     *il.Data // of a symbolTarget, if the module defines it
}

const (
	unknownTarget = -1 // whatever has had its address taken
	symbolTarget  = -2
)

func isWrite(p *il.Proc, l *il.Let) bool { return p.Info(l.Op).Is(il.Writes) }

func isStore(l *il.Let) bool { return l.Op == il.Store || l.Op == il.MemCopy || l.Op == il.MemSet }

// Watch records the writes of p before a pass. A variable in memory is right at a stop only while
// every store of the source is made in its place, so [Writes.Lost] or [Writes.Regrouped] must follow.
func Watch(p *il.Proc) (writes Writes) {
	if p.Debug == nil {
		return nil
	}
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			if isWrite(p, l) {
				slot, data := targetOf(p, l)
				writes = append(writes, write{l, b, l.Op, l.Type, l.Pos.Site, int32(len(l.Args)), slot, data})
			}
		}
	}
	return writes
}

// targetOf returns the slot to which l writes, or unknownTarget, or symbolTarget and the symbol's data.
func targetOf(p *il.Proc, l *il.Let) (int32, *il.Data) {
	if !isStore(l) {
		return unknownTarget, nil
	}
	return objectAt(p, l.Args[0])
}

// objectAt is the same for the address v.
func objectAt(p *il.Proc, v il.Value) (int32, *il.Data) {
	switch object := baseOf(p, v); object.Kind {
	case il.SlotAddr:
		return object.Slot, nil
	case il.SymAddr:
		return symbolTarget, object.Sym.Data
	}
	return unknownTarget, nil
}

// baseOf returns the address from which v has been computed, as far as sums tell.
func baseOf(p *il.Proc, v il.Value) *il.ValueInfo {
	const maxSteps = 8
	for range maxSteps {
		switch sum, own := p.DefBy(v, il.Add), p.DefBy(v, il.ThreadAddr); {
		case own != nil:
			v = own.Args[0]
		case sum == nil:
			return &p.Values[v]
		case p.IsConst(sum.Args[1]) && p.Values[sum.Args[1]].Kind != il.Number:
			v = sum.Args[1]
		default:
			v = sum.Args[0]
		}
	}
	return &p.Values[v]
}

// changes returns the writes that p has lost or gained since the record was made. One that has moved is both.
func (before Writes) changes(p *il.Proc) (changed Writes) {
	after := Watch(p)
	if slices.Equal(before, after) {
		return nil
	}
	key := func(w write) write { w.slot, w.data = 0, nil; return w } // a pass may find out more about an address
	count := make(map[write]int, len(after))
	for _, w := range slices.Concat(before, after) {
		count[key(w)]++
	}
	return slices.DeleteFunc(slices.Concat(before, after), func(w write) bool { return count[key(w)] == 2 })
}

// Lost gives up each variable that a changed write may concern, at all the stops that can follow the write.
// A static variable has one location for the whole program, so it is given up everywhere.
func (before Writes) Lost(p *il.Proc) {
	// Each group costs a walk, so slots share one if there are many.
	const maxGroups = 16
	type group struct {
		writes Writes
		slots  []bool
	}
	var groups []group
	groupOf := map[int32]int{}
	for _, w := range before.changes(p) {
		if w.data != nil {
			w.data.Stale.Store(true)
		}
		if w.slot == symbolTarget {
			continue
		}
		if _, ok := groupOf[w.slot]; !ok {
			next := len(groupOf) % maxGroups
			if groupOf[w.slot] = next; next == len(groups) {
				groups = append(groups, group{slots: make([]bool, len(p.Slots))})
			}
			if slots := groups[groupOf[w.slot]].slots; w.slot == unknownTarget {
				p.Debug.Disturbed = true
				markExposed(p, slots)
			} else {
				slots[w.slot] = true
			}
		}
		g := &groups[groupOf[w.slot]]
		g.writes = append(g.writes, w)
	}
	for _, g := range groups {
		g.writes.forgetAfter(p, func(address *il.Term) bool { return slotOf(address) < 0 || g.slots[slotOf(address)] })
	}
}

func (writes Writes) forgetAfter(p *il.Proc, concerns func(address *il.Term) bool) {
	origins := FindOrigins(p)
	reached := make([]bool, len(p.Blocks))
	var work []*il.Block
	reach := func(b *il.Block) {
		if !reached[b.ID] {
			reached[b.ID], work = true, append(work, b)
		}
	}
	first := map[*il.Block]int{} // the stops from there on have been dealt with
	for _, w := range writes {
		b := w.block
		if b.ID >= len(p.Blocks) || p.Blocks[b.ID] != b {
			reach(p.Entry())
			break
		}
		end, seen := first[b]
		if !seen {
			end = len(b.Stops)
		}
		if own := origins[w.site].indexIn(b); own < end {
			forgetMemory(b.Stops[own+1:end], concerns)
			first[b] = own + 1
		}
		for _, e := range b.Succs {
			reach(e.To)
		}
	}
	for i := 0; i < len(work); i++ {
		forgetMemory(work[i].Stops, concerns)
		for _, e := range work[i].Succs {
			reach(e.To)
		}
	}
}

// Regrouped is Lost for a pass that only joins writes within a block, so that memory is right again after the last of them.
// What is not in the frame cannot be hidden meanwhile, so no statement begins between such writes.
func (before Writes) Regrouped(p *il.Proc) {
	type span struct{ first, last int }
	spans, origins := map[*il.Block]map[int32]span{}, FindOrigins(p)
	for _, w := range before.changes(p) {
		own := origins[w.site].indexIn(w.block)
		here := span{own, own}
		if own < 0 {
			here.last = len(w.block.Stops) - 1
		}
		if spans[w.block] == nil {
			spans[w.block] = map[int32]span{}
		}
		if old, ok := spans[w.block][w.slot]; ok {
			here = span{min(old.first, here.first), max(old.last, here.last)}
		}
		spans[w.block][w.slot] = here
	}
	for b, bySlot := range spans {
		for slot, s := range bySlot {
			between := b.Stops[s.first+1 : s.last+1]
			forgetMemory(between, func(address *il.Term) bool {
				return slot == unknownTarget || slotOf(address) == slot || slotOf(address) < 0
			})
			for i := range between {
				if slot < 0 && between[i].Kind == il.Statement {
					between[i].Kind = il.Midway
				}
			}
		}
	}
}

// markExposed marks each slot whose address is used for more than to load and store.
func markExposed(p *il.Proc, exposed []bool) {
	expose := func(operands []il.Value) {
		for _, v := range operands {
			if info := &p.Values[v]; info.Kind == il.SlotAddr {
				exposed[info.Slot] = true
			}
		}
	}
	for _, b := range p.Blocks {
		for l := range b.All() {
			switch l.Op {
			case il.Load, il.Store:
				expose(l.Args[1:])
			case il.MemCopy, il.MemSet:
			default:
				expose(l.Args)
			}
		}
		for _, e := range b.Succs {
			expose(e.Args)
		}
	}
}

func anywhere(*il.Term) bool { return true }

func forgetMemory(stops []il.Stop, concerns func(address *il.Term) bool) {
	for i := range stops {
		if stops[i].Kind != il.Arrival {
			stops[i].Bindings = slices.DeleteFunc(stops[i].Bindings, func(b il.Binding) bool { return b.InMemory && concerns(b.Term) })
		}
	}
}

// A Piece is a variable that holds the bytes of an object from an offset on.
type Piece struct {
	Offset   int64
	Variable il.Value
}

// Split follows a pass that has moved slots into variables, and has yet to construct SSA. For
// each slot, piecesOf says whether it is gone, and gives its pieces in order. There must be an [il.Debug].
func Split(p *il.Proc, piecesOf func(slot int32) (pieces []Piece, isGone bool)) {
	terms := make([][]*il.Term, len(p.Slots))
	pieces, isGone := make([][]Piece, len(p.Slots)), make([]bool, len(p.Slots))
	for slot := range int32(len(p.Slots)) {
		pieces[slot], isGone[slot] = piecesOf(slot)
		for _, piece := range pieces[slot] {
			terms[slot] = append(terms[slot], p.TermOf(piece.Variable))
		}
	}
	isSplit := func(b il.Binding) bool { return b.InMemory && slotOf(b.Term) >= 0 && isGone[slotOf(b.Term)] }
	p.Debug.Homes = slices.DeleteFunc(p.Debug.Homes, isSplit)
	eachList(p, func(list []il.Binding) (split []il.Binding) {
		if !slices.ContainsFunc(list, isSplit) {
			return list
		}
		split = make([]il.Binding, 0, len(list))
		for _, b := range list {
			if !isSplit(b) {
				split = append(split, b)
				continue
			}
			slot, start := slotOf(b.Term), b.Term.Constant.Bits
			for i, piece := range pieces[slot] {
				if offset := piece.Offset - start; offset >= 0 && offset == int64(int32(offset)) {
					split = append(split, il.Binding{Scope: b.Scope, Index: b.Index, Offset: int32(offset), Term: terms[slot][i]})
				}
			}
		}
		return split
	})
}

// ArrivesIn notes that the aggregate to which a parameter pointed now arrives in pieces. There must be an [il.Debug].
func ArrivesIn(p *il.Proc, parameter il.Value, pieces []Piece) {
	if len(p.Entry().Stops) == 0 {
		return
	}
	arrival := &p.Entry().Stops[0]
	i := slices.IndexFunc(arrival.Bindings, func(b il.Binding) bool { return b.InMemory && b.Term.Variable == parameter })
	if i < 0 {
		return
	}
	var parts []il.Binding
	for _, piece := range pieces {
		whole := arrival.Bindings[i]
		parts = append(parts, il.Binding{Scope: whole.Scope, Index: whole.Index, Offset: int32(piece.Offset), Term: p.TermOf(piece.Variable)})
	}
	arrival.Bindings = slices.Replace(arrival.Bindings, i, i+1, parts...)
}

// ArrivesAt notes that a parameter is loaded from a constant address, where it stays for as long as the procedure runs.
func ArrivesAt(p *il.Proc, addresses map[il.Value]il.Value) {
	if p.Debug == nil || len(addresses) == 0 {
		return
	}
	eachTerm(p, func(t *il.Term) {
		if address, ok := addresses[t.Variable]; ok {
			*t = *apply(il.Load, t.Type, p.TermOf(address), nil)
		}
	})
}

// Realign notes that a slot has moved to the first address in another one that is a multiple of its alignment.
func Realign(p *il.Proc, slot int32, roomy il.Value) {
	if p.Debug == nil {
		return
	}
	align := p.Slots[slot].Align
	start := apply(il.And, il.I64, apply(il.Add, il.I64, p.TermOf(roomy), number(il.I64, align-1)), number(il.I64, -align))
	eachTerm(p, func(t *il.Term) {
		if slotOf(t) == slot {
			*t = *apply(il.Add, il.I64, start, number(il.I64, t.Constant.Bits))
		}
	})
}
