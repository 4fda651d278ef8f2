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

func (s *selector) store(t il.Type, address, v il.Value) il.Value {
	s.Let(opStore.op(), t, il.None, append(s.addressOf(address, t), s.regOrZero(v))...).From = accessed(t)
	return il.None
}

// addressOf returns the base, the offset or index, and the modifier for an access
// to a t at v. The base may be the address of a slot. If the offset is the
// address of a symbol, the base holds its page.
func (s *selector) addressOf(v il.Value, t il.Type) []il.Value {
	base, offset := s.peel(v, t.Size())
	if sum := s.Nearby(base, il.Add); sum != nil && offset == 0 && s.OnlyAddresses(base) {
		x, y := sum.Args[0], sum.Args[1]
		index := sure(s.index(y, log2(t.Size())))
		if other := sure(s.index(x, log2(t.Size()))); index.mod == 0 && (other.mod != 0 || s.IsConst(y)) {
			x, index = y, other
		}
		// An index with another scale is better shifted by the addition.
		if index.mod != 0 || sure(s.addend(x)).mod == 0 && sure(s.addend(index.v)).mod == 0 {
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

// isBestByPage reports whether an access at an offset in sym should add the low
// bits of the address itself. That takes an aligned address, and pays unless a
// register with the whole address would serve several accesses.
func (s *selector) isBestByPage(sym *il.Symbol, offset, size int64) bool {
	isAligned := sym.Data != nil && sym.IsFinal() && sym.Data.Align >= size && offset%size == 0
	return isAligned && !s.Options.NeedsGOT(sym) && !s.HoistsConstants() && s.offsets[sym] <= 1
}
