package simplify

import (
	"sort"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

func (s *simplifier) load(l *il.Let) il.Value {
	if l.Type.IsVector() && s.env.Legalized { // a part of a block copy, which a second copy of the data would not speed up
		return il.None
	}
	if addr := s.Values[l.Args[0]]; addr.Kind == il.SymAddr && !l.Mem.Volatile {
		return constantAt(s.Proc, addr.Sym, addr.Bits, l.Type)
	}
	return il.None
}

// narrowUpdate applies the rules for a value that is cut to be stored.
func (s *simplifier) narrowUpdate(store *il.Let) {
	if v := store.Args[1]; s.once(v) && !s.env.Legalized {
		if narrow, ok := s.update(s.opened(v), store.Args[0]); ok {
			s.replace(store, 1, narrow, s.Rule)
		}
	}
}

// constantAt returns the t at offset in sym, if that is read-only data, and otherwise None.
func constantAt(p *il.Proc, sym *il.Symbol, offset int64, t il.Type) il.Value {
	data, size := sym.Data, t.Size()
	if data == nil || !data.ReadOnly || !sym.IsFinal() || !t.Elem().HasConstants() || offset < 0 || offset > data.Size-size {
		return il.None
	}
	const addressSize = 8
	relocs := data.Relocs
	i := sort.Search(len(relocs), func(i int) bool { return relocs[i].Offset+addressSize > offset })
	if i < len(relocs) && relocs[i].Offset < offset+size {
		if relocs[i].Offset != offset || t != il.I64 {
			return il.None
		}
		return p.Addr(relocs[i].Sym, relocs[i].Addend)
	}
	if t.IsVector() {
		bytes := make([]byte, size)
		copy(bytes, data.Bytes[min(offset, int64(len(data.Bytes))):])
		return p.FromBytes(t, string(bytes))
	}
	var bits int64
	for at := min(offset+size, int64(len(data.Bytes))) - 1; at >= offset; at-- {
		bits = bits<<8 | int64(data.Bytes[at])
	}
	return p.FromBits(t, bits)
}

// isIdle reports whether l, which has no result, does nothing.
func (s *simplifier) isIdle(l *il.Let) bool {
	switch {
	case l.Mem.Volatile:
		return false
	case l.Op == il.Store:
		return s.Values[l.Args[1]].Kind == il.Undef
	case l.Op == il.MemCopy:
		return s.IsInt(l.Args[2], 0) || l.Args[0] == l.Args[1]
	}
	return l.Op == il.MemSet && s.IsInt(l.Args[2], 0)
}

// foldAddresses returns the constant that l gives, if its first operand is a constant address, or None.
func (s *simplifier) foldAddresses(l *il.Let) il.Value {
	x, y := l.Args[0], l.Args[len(l.Args)-1]
	switch a, b := &s.Values[x], &s.Values[y]; {
	case a.Kind != il.SymAddr && a.Kind != il.SlotAddr:
	case l.Op == il.Add && b.Kind == il.Number:
		return s.Displaced(x, b.Bits)
	case l.Op == il.Sub && a.SameObject(b):
		return s.Int(l.Type, a.Bits-b.Bits)
	case l.Op != il.Cmp:
	case a.SameObject(b) && isNear(a.Bits) && isNear(b.Bits):
		return s.Int(l.Type, il.Truth(analysis.Compare(l.Cond, il.I64, a.Bits, b.Bits)))
	case l.Cond.IsEquality() && (s.IsInt(y, 0) && s.isNonNull(x) || s.isUnique(x) && s.isUnique(y)):
		return s.Int(l.Type, il.Truth(l.Cond == il.Ne))
	}
	return il.None
}

// isNear reports whether an offset is so small that no object's address wraps when it is added, with or without a sign.
func isNear(offset int64) bool { return 0 <= offset && offset < 1<<32 }

// isNonNull reports whether addr is a constant address that cannot be zero. One far below its object may be.
func (s *simplifier) isNonNull(addr il.Value) bool {
	c := &s.Values[addr]
	return c.IsNonNull() && (c.Bits >= 0 || il.IsNull(c.Bits))
}

// isUnique reports whether addr is a constant address that no other object or procedure can have.
func (s *simplifier) isUnique(addr il.Value) bool {
	switch c := &s.Values[addr]; {
	case c.Kind == il.SymAddr && c.Sym.Data == nil:
		return c.Bits == 0 && c.Sym.IsFinal() && !c.Sym.Is(il.InlineOnly)
	case c.Kind == il.SymAddr && c.Sym.Data.ReadOnly: // equal string literals may share their bytes
		return false
	}
	return s.IsInsideObject(addr, 1)
}
