package arm64

import "minicc/mid/il"

func countOffsets(p *il.Proc) map[*il.Symbol]int {
	counts := map[*il.Symbol]int{}
	for i := range p.Values {
		if info := &p.Values[i]; info.Kind == il.SymAddr && info.Sym.Data != nil {
			counts[info.Sym]++
		}
	}
	return counts
}

// load binds the result of l to the load that access does.
func (s *selector) load(o operation, l, access *il.Let) {
	m := s.emit(o, l, s.addressOf(access.Args[0], access.Type)...)
	m.From, m.Mem = accessed(access.Type), access.Mem
}

func (s *selector) store(l *il.Let) {
	v, t := l.Args[1], l.Type
	if cast := s.Single(v, il.Bitcast); cast != nil {
		v = cast.Args[0]
		t = s.TypeOf(v)
	}
	if first := s.Single(v, il.Lane); first != nil && s.IsInt(first.Args[1], 0) && t.Size() >= 4 {
		v, t = first.Args[0], il.F32+il.Type(t.Size()/8) // the bottom of a vector register
	} else if info := s.Values[v]; info.Kind == il.Number && t.Size() <= 8 && (info.Bits == 0 || integerCost(t.Unsigned(info.Bits)) == 1) {
		t = il.IntOfSize(t.Size())
		v = s.Int(t, info.Bits)
	}
	m := s.Let(opStore.op(), t, il.None, append(s.addressOf(l.Args[0], t), s.regOrZero(v))...)
	m.From, m.Mem = accessed(t), l.Mem
}

// addressOf returns the base, the offset or index, and the modifier for an access
// to a t at v. The base may be the address of a slot. If the offset is the
// address of a symbol, the base holds its page.
func (s *selector) addressOf(v il.Value, t il.Type) []il.Value {
	base, offset := s.peel(v, t.Size())
	if sum := s.Nearby(base, il.Add); sum != nil && offset == 0 && s.OnlyAddresses(base) {
		x, y := sum.Args[0], sum.Args[1]
		index := s.indexOf(y, t.Size())
		if other := s.indexOf(x, t.Size()); index.mod == 0 && (other.mod != 0 || s.IsConst(y)) {
			x, index = y, other
		}
		// An index with another scale is better shifted by the addition.
		if index.mod != 0 || s.addend(x).mod == 0 && s.addend(index.v).mod == 0 {
			return s.address(s.Reg(x), s.Reg(index.v), index.mod)
		}
	}
	switch info := s.Values[base]; {
	case info.Kind == il.SlotAddr:
		return s.address(s.SlotAddr(info.Slot, 0), s.Int(il.I64, info.Bits+offset), 0)
	case info.Kind == il.SymAddr && s.isBestByPage(info.Sym, info.Bits+offset, t.Size()):
		return s.address(s.pageOf(s.Displaced(base, offset)), s.Displaced(base, offset), 0)
	case info.Kind == il.SymAddr && fitsOffset(info.Bits+offset, t.Size()):
		base, offset = s.Addr(info.Sym, 0), info.Bits+offset
	}
	return s.address(s.Reg(base), s.Int(il.I64, offset), 0)
}

func (s *selector) address(base, offset il.Value, mod modifier) []il.Value {
	const roomForValue = 4
	return append(make([]il.Value, 0, roomForValue), base, offset, s.number(int64(mod)))
}

// pageOf returns a variable that holds the page of a constant address.
func (s *selector) pageOf(address il.Value) il.Value {
	if p := s.pages[address]; p.block != s.Block || p.calls != s.calls {
		s.pages[address] = page{s.make(opPage, il.I64, address), s.Block, s.calls}
	}
	return s.pages[address].v
}

// A page is made again in each block and after each call, which is cheaper than to keep it.
type page struct {
	v     il.Value
	block *il.Block
	calls int
}

// peel takes from v the constants that were added to it, as far as an access of the given size can add them.
func (s *selector) peel(v il.Value, size int64) (base il.Value, offset int64) {
	for {
		l := s.DefBy(v, il.Add)
		if l == nil || s.IsCarried(v) {
			return v, offset
		}
		n, ok := s.IntValue(l.Args[1])
		if !ok || !fitsOffset(offset+n, size) {
			return v, offset
		}
		v, offset = l.Args[0], offset+n
	}
}

// indexOf returns v as the index of an access of the given size.
func (s *selector) indexOf(v il.Value, size int64) term {
	index := term{v: v}
	if l, n := s.constantShift(v, il.Shl); l != nil && n == log2(size) {
		index = term{l.Args[0], lsl + modifier(n)}
	}
	if extended, ok := s.extensionOf(index.v); ok && (extended.mod == uxtw || extended.mod == sxtw) {
		return term{extended.v, extended.mod + index.mod}
	}
	return index
}

// isBestByPage reports whether an access at an offset in sym should add the low
// bits of the address itself. That takes an aligned address, and pays unless a
// register with the whole address would serve several accesses.
func (s *selector) isBestByPage(sym *il.Symbol, offset, size int64) bool {
	isAligned := sym.Data != nil && sym.IsFinal() && sym.Data.Align >= size && offset%size == 0
	return isAligned && !s.Options.NeedsGOT(sym) && !s.HoistsConstants() && s.offsets[sym] <= 1
}
