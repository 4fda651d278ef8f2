package simplify

import (
	"sort"

	"minicc/mid/il"
)

func (s *simplifier) load(l *il.Let) il.Value {
	if addr := s.Values[l.Args[0]]; addr.Kind == il.SymAddr && !l.Mem.Volatile {
		return constantAt(s.Proc, addr.Sym, addr.Bits, l.Type)
	}
	return il.None
}

// narrowUpdate computes a change to a byte or a halfword in memory at that width,
// where C has widened it, so that a target can make the change in place.
func (s *simplifier) narrowUpdate(store *il.Let) {
	cut := s.open(store.Args[1])
	if cut.op != il.Trunc || !cut.once || s.env.Legalized {
		return
	}
	isOld := func(v il.Value) bool {
		wide := s.open(v)
		old := s.open(wide.a)
		return (wide.op == il.SExt || wide.op == il.ZExt) && wide.once && old.op == il.Load && old.a == store.Args[0] && s.TypeOf(old.v) == store.Type
	}
	if x := s.open(cut.a); x.once && keepsLowBits(x.op) && x.op != il.Mul && (isOld(x.a) || isOld(x.b)) {
		store.Args[1] = s.op(x.op, s.convert(il.Trunc, store.Type, x.a), s.convert(il.Trunc, store.Type, x.b))
		s.changed = true
	}
}

// constantAt returns the t at offset in sym, if that is read-only data, and otherwise None.
func constantAt(p *il.Proc, sym *il.Symbol, offset int64, t il.Type) il.Value {
	data, size := sym.Data, t.Size()
	if data == nil || !data.ReadOnly || !sym.IsFinal() || !t.HasConstants() || offset < 0 || offset > data.Size-size {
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
