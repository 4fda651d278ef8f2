package memory

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"
	"sort"

	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/ssa"
	"minicc/mid/track"
)

// Scalarise moves stack slots into variables. It takes each slot that is only
// loaded, stored, copied and filled at constant offsets, and cuts it into pieces.
//
//	store (&s, a);
//	store (&s + 8, b);                 store (p, a);
//	memcopy (p, &s, 16);        =>     store (p + 8, b);
//	let x = load (&s + 8) in x         b
//
// A piece becomes a variable that is assigned many times, and SSA construction
// does the rest. An access need not match a piece: it is put together from
// parts with shifts and masks, or from lanes, so the choice of pieces only affects speed.
func Scalarise(p *il.Proc) bool {
	// A second return from setjmp finds memory as it was left, but variables as they were.
	if len(p.Slots) == 0 || p.CallsReturnsTwice() {
		return false
	}
	s := &scalariser{Builder: il.Builder{Proc: p}, slots: make([]slotPlan, len(p.Slots))}
	s.survey()
	if !s.plan() {
		return false
	}
	var old []*il.Let
	var lengths []int32
	for _, b := range p.Blocks {
		s.Block = b
		old, b.Lets = append(old[:0], b.Lets...), b.Lets[:0]
		for _, l := range old {
			s.Line = l.Pos
			if start := len(b.Lets); s.rewrite(l) {
				lengths = append(lengths, int32(len(b.Lets)-start))
			}
		}
	}
	if p.Debug != nil {
		track.Split(p, s.piecesOf)
	}
	ssa.Reconstruct(p, annot.Pieces{Slots: s.witness(), Lengths: lengths})
	opt.SettleUndef(p) // what a piece holds before it is written
	return true
}

const (
	maxPieces = 64
	// A copy becomes a load or a store for each piece, so a slot that is copied may have only so many.
	maxCopiedPieces = 16
	// Fillers are the pieces that only copies touch. A few wide moves do that better.
	maxFillers = 6
	wideMove   = 16
)

// piece is the bytes of a slot that one variable holds.
type piece struct {
	offset int64
	t      il.Type
	v      il.Value
}

func (pc piece) end() int64 { return pc.offset + pc.t.Size() }

type span struct{ start, end int64 }

type slotPlan struct {
	stays  bool
	copied bool
	pieces []piece // until plan, every load and store
	spans  []span  // what copies and fills touch
}

type scalariser struct {
	il.Builder
	slots  []slotPlan
	copies []*il.Let // from slot to slot
}

// locate returns the plan and the offset if addr points into a slot that is to go.
func (s *scalariser) locate(addr il.Value) (plan *slotPlan, offset int64) {
	if info := &s.Values[addr]; info.Kind == il.SlotAddr && !s.slots[info.Slot].stays {
		return &s.slots[info.Slot], info.Bits
	}
	return nil, 0
}

func (s *scalariser) keep(operands []il.Value) {
	for _, v := range operands {
		if plan, _ := s.locate(v); plan != nil {
			plan.stays = true
		}
	}
}

// access is locate for size bytes. A slot stays if they do not lie within it.
func (s *scalariser) access(addr il.Value, size int64) (plan *slotPlan, offset int64) {
	plan, offset = s.locate(addr)
	if plan != nil && (offset < 0 || size < 0 || offset > s.Slots[s.Values[addr].Slot].Size-size) {
		plan.stays = true
		return nil, 0
	}
	return plan, offset
}

func (s *scalariser) survey() {
	for _, b := range s.Blocks {
		for l := range b.All() {
			s.keep(l.Args[s.surveyAddresses(l):])
		}
		for i := range b.Succs {
			s.keep(b.Succs[i].Args)
		}
	}
}

// surveyAddresses notes the accesses of l, and returns how many of its operands are their addresses.
func (s *scalariser) surveyAddresses(l *il.Let) int {
	switch {
	case l.Mem.Volatile:
		return 0
	case l.Op == il.Load || l.Op == il.Store:
		if plan, offset := s.access(l.Args[0], l.Type.Size()); plan != nil {
			plan.pieces = append(plan.pieces, piece{offset: offset, t: l.Type})
		}
		return 1
	case l.Op != il.MemCopy && l.Op != il.MemSet:
		return 0
	}
	size, known := s.IntValue(l.Args[2])
	if _, knownByte := s.IntValue(l.Args[1]); !known || l.Op == il.MemSet && !knownByte {
		return 0
	}
	slots := 0
	for _, addr := range l.Args[:2] {
		if plan, offset := s.access(addr, size); plan != nil {
			plan.spans = append(plan.spans, span{offset, offset + size})
			plan.copied = plan.copied || l.Op == il.MemCopy
			slots++
		}
	}
	if slots == 2 {
		s.copies = append(s.copies, l)
	}
	return 2
}

// plan chooses the pieces, and reports whether any slot is to go.
func (s *scalariser) plan() (found bool) {
	for i := range s.slots {
		s.slots[i].separate()
	}
	// Both ways, so that the fields of a structure are known all along a chain of copies.
	for _, l := range s.copies {
		s.share(l, 1, 0)
	}
	for _, l := range slices.Backward(s.copies) {
		s.share(l, 0, 1)
	}
	for i := range s.slots {
		plan := &s.slots[i]
		// What is only passed through is better off in the wide moves that the back end makes of a copy.
		plan.stays = plan.stays || len(plan.pieces) == 0 && plan.copied && s.Slots[i].Size >= wideMove
		if plan.fillGaps(); plan.stays {
			continue
		}
		for j := range plan.pieces {
			plan.pieces[j].v = s.NewVar(plan.pieces[j].t, s.Slots[i].Name)
			found = true
		}
	}
	return found
}

// separate reduces the accesses to pieces that do not overlap, preferring the wider.
func (plan *slotPlan) separate() {
	accesses := plan.pieces
	slices.SortStableFunc(accesses, func(x, y piece) int {
		return cmp.Or(cmp.Compare(x.offset, y.offset), cmp.Compare(y.t.Size(), x.t.Size()), cmp.Compare(il.Truth(y.t.IsVector()), il.Truth(x.t.IsVector())))
	})
	plan.pieces = nil
	for _, access := range accesses {
		last := len(plan.pieces) - 1
		if last < 0 || plan.pieces[last].end() <= access.offset {
			plan.pieces = append(plan.pieces, access)
		} else if pc := plan.pieces[last]; pc != access {
			plan.stays = plan.stays || !hasBytes(pc.t) || !hasBytes(access.t)
			plan.spans = append(plan.spans, span{access.offset, access.end()})
		}
	}
	plan.stays = plan.stays || len(plan.pieces) > maxPieces
}

// from returns the pieces that end after offset.
func (plan *slotPlan) from(offset int64) []piece {
	return plan.pieces[sort.Search(len(plan.pieces), func(i int) bool { return plan.pieces[i].end() > offset }):]
}

// share gives the slot on one side of a copy the pieces of the other, where it has none.
func (s *scalariser) share(l *il.Let, from, to int) {
	source, start := s.locate(l.Args[from])
	target, targetStart := s.locate(l.Args[to])
	if source == nil || target == nil || source == target {
		return
	}
	size, _ := s.IntValue(l.Args[2])
	for _, pc := range source.from(start) {
		if pc.offset < start || pc.end() > start+size || len(target.pieces) > maxPieces {
			continue
		}
		pc.offset += targetStart - start
		if later := target.from(pc.offset); len(later) == 0 || later[0].offset >= pc.end() {
			target.pieces = slices.Insert(target.pieces, len(target.pieces)-len(later), pc)
		}
	}
}

// widestInt returns the widest integer type that fits at offset, before end, and is aligned.
func widestInt(offset, end int64) il.Type {
	return il.IntOfSize(1 << min(bits.TrailingZeros64(uint64(offset|8)), bits.Len64(uint64(end-offset))-1))
}

// fillGaps adds pieces until they cover every span, and gives up on a slot that needs too many.
func (plan *slotPlan) fillGaps() {
	fillers := 0
	for _, sp := range plan.spans {
		for at := sp.start; at < sp.end && !plan.stays; {
			later, end := plan.from(at), sp.end
			if len(later) > 0 && later[0].offset <= at {
				plan.stays = !hasBytes(later[0].t)
				at = later[0].end()
				continue
			}
			if len(later) > 0 {
				end = min(end, later[0].offset)
			}
			plan.pieces = slices.Insert(plan.pieces, len(plan.pieces)-len(later), piece{offset: at, t: widestInt(at, end)})
			fillers++
			plan.stays = len(plan.pieces) > maxPieces
		}
	}
	plan.stays = plan.stays || plan.copied && (len(plan.pieces) > maxCopiedPieces || fillers > maxFillers)
}

func (s *scalariser) witness() [][]annot.Piece {
	slots := make([][]annot.Piece, len(s.slots))
	for i, plan := range s.slots {
		if plan.stays {
			continue
		}
		slots[i] = make([]annot.Piece, len(plan.pieces))
		for j, pc := range plan.pieces {
			slots[i][j] = annot.Piece{Offset: pc.offset, Var: pc.v}
		}
	}
	return slots
}

func (s *scalariser) piecesOf(slot int32) (pieces []track.Piece, isGone bool) {
	if s.slots[slot].stays {
		return nil, false
	}
	for _, pc := range s.slots[slot].pieces {
		pieces = append(pieces, track.Piece{Offset: pc.offset, Variable: pc.v})
	}
	return pieces, true
}

// rewrite appends l, or lets that replace it.
func (s *scalariser) rewrite(l *il.Let) (replaced bool) {
	var plan, source *slotPlan
	var offset int64
	if len(l.Args) > 0 {
		plan, offset = s.locate(l.Args[0])
	}
	if l.Op == il.MemCopy {
		source, _ = s.locate(l.Args[1])
	}
	switch {
	case plan == nil && source == nil:
		s.Append(l)
		return false
	case l.Op == il.Load:
		s.Assign(l.Dst(), s.read(l.Args[0], l.Type))
	case l.Op == il.Store:
		s.write(l.Args[0], l.Args[1])
	case l.Op == il.MemSet:
		fill, _ := s.IntValue(l.Args[1])
		for _, part := range s.parts(plan, offset, l) {
			s.write(s.Offset(l.Args[0], part.offset), s.FromBits(part.t, repeatByte(fill)))
		}
	default:
		s.rewriteCopy(l)
	}
	return true
}

// repeatByte returns eight copies of the low byte of b.
func repeatByte(b int64) int64 { return b & 0xff * 0x0101010101010101 }

func (s *scalariser) rewriteCopy(l *il.Let) {
	plan, offset := s.locate(l.Args[0])
	if plan == nil {
		plan, offset = s.locate(l.Args[1])
	}
	for _, part := range s.parts(plan, offset, l) {
		s.write(s.Offset(l.Args[0], part.offset), s.read(s.Offset(l.Args[1], part.offset), part.t))
	}
}

// parts cuts what a copy or a fill touches along the pieces of plan. Offsets count from start.
func (s *scalariser) parts(plan *slotPlan, start int64, l *il.Let) []piece {
	size, _ := s.IntValue(l.Args[2])
	var parts []piece
	for _, pc := range plan.from(start) {
		for at, end := max(pc.offset, start), min(pc.end(), start+size); at < end; {
			t := pc.t
			if end-at < t.Size() {
				t = widestInt(at, end)
			}
			parts = append(parts, piece{offset: at - start, t: t})
			at += t.Size()
		}
	}
	return parts
}

func (s *scalariser) read(addr il.Value, t il.Type) il.Value {
	plan, offset := s.locate(addr)
	if plan == nil {
		return s.Load(t, addr, il.Access{})
	}
	switch pc := plan.from(offset)[0]; {
	case pc.offset == offset && pc.t == t:
		return pc.v
	case isPartOf(pc.t, t, offset-pc.offset):
		return extract(&s.Builder, pc.v, t, offset-pc.offset)
	case t.IsVector():
		half := t.Resized(t.Size() / 2)
		return join(&s.Builder, s.read(addr, half), s.read(s.Offset(addr, half.Size()), half))
	}
	result := il.None
	for word := range plan.words(offset, offset+t.Size()) {
		part := shiftBytes(&s.Builder, toBits(&s.Builder, s.readWord(addr, word)), word.offset-offset)
		if result != il.None {
			part = s.Binary(il.Or, result, part)
		}
		result = part
	}
	return fromBits(&s.Builder, t, result)
}

// words yields the pieces that have bytes from start up to end. For a vector it yields integers, which have no variables.
func (plan *slotPlan) words(start, end int64) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		for _, pc := range plan.from(start) {
			word := pc
			if pc.t.IsVector() {
				word.t, word.v = il.IntOfSize(min(pc.t.Size(), 8)), il.None
			}
			for ; word.offset < pc.end(); word.offset = word.end() {
				if word.offset >= end || word.end() > start && !yield(word) {
					return
				}
			}
		}
	}
}

// readWord returns a word of the slot that addr points into.
func (s *scalariser) readWord(addr il.Value, word piece) il.Value {
	if word.v != il.None {
		return word.v
	}
	return s.read(s.Offset(addr, word.offset-s.Values[addr].Bits), word.t)
}

func (s *scalariser) write(addr, v il.Value) {
	plan, offset := s.locate(addr)
	if plan == nil {
		s.Store(addr, v, il.Access{})
		return
	}
	switch pc, t := plan.from(offset)[0], s.TypeOf(v); {
	case pc.offset == offset && pc.t == t:
		s.Assign(pc.v, v)
	case isPartOf(pc.t, t, offset-pc.offset):
		s.Assign(pc.v, insert(&s.Builder, pc.v, v, offset-pc.offset))
	case t.IsVector():
		half := t.Resized(t.Size() / 2)
		s.write(addr, extract(&s.Builder, v, half, 0))
		s.write(s.Offset(addr, half.Size()), extract(&s.Builder, v, half, half.Size()))
	default:
		for word := range plan.words(offset, offset+t.Size()) {
			bits := shiftBytes(&s.Builder, toBits(&s.Builder, v), offset-word.offset)
			if word.offset < offset || word.end() > offset+t.Size() {
				written := shiftBytes(&s.Builder, s.Int(il.I64, int64(t.AllOnes())), offset-word.offset)
				bits = s.Binary(il.Or, s.Binary(il.And, toBits(&s.Builder, s.readWord(addr, word)), s.Op(il.Not, il.I64, written)), bits)
			}
			s.write(s.Offset(addr, word.offset-offset), fromBits(&s.Builder, word.t, bits))
		}
	}
}

// toBits returns the bytes of an integer, an F32 or an F64 in the low end of an I64.
func toBits(b *il.Builder, v il.Value) il.Value {
	if t := b.TypeOf(v); t.IsFloat() {
		v = b.Op(il.Bitcast, il.IntOfSize(t.Size()), v)
	}
	return b.Resize(il.ZExt, il.I64, v)
}

// fromBits undoes toBits.
func fromBits(b *il.Builder, t il.Type, v il.Value) il.Value {
	v = b.Resize(il.ZExt, il.IntOfSize(t.Size()), v)
	if t.IsFloat() {
		return b.Op(il.Bitcast, t, v)
	}
	return v
}

// shiftBytes moves the bytes of the I64 v to higher addresses, or to lower ones if n is negative.
func shiftBytes(b *il.Builder, v il.Value, n int64) il.Value {
	switch {
	case n > 0:
		return b.BinaryInt(il.Shl, v, 8*n)
	case n < 0:
		return b.BinaryInt(il.ShrU, v, -8*n)
	}
	return v
}
