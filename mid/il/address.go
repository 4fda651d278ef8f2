package il

// SplitOffset reads v as a base plus a constant. The base of a constant address is the start of its object.
func (p *Proc) SplitOffset(v Value) (base Value, offset int64) {
	if c := &p.Values[v]; c.Kind == SymAddr || c.Kind == SlotAddr {
		offset = c.Bits
		return p.Displaced(v, -offset), offset
	}
	if sum := p.DefBy(v, Add); sum != nil {
		if n, ok := p.IntValue(sum.Args[1]); ok {
			return sum.Args[0], n
		}
	}
	return v, 0
}

// SameObject reports whether two constant addresses differ only in their offsets.
func (c *ValueInfo) SameObject(other *ValueInfo) bool {
	return c.Kind == other.Kind && c.Sym == other.Sym && c.Slot == other.Slot && c.SameLanes(other)
}

// IsNonNull reports whether c is the address of something that surely exists.
func (c *ValueInfo) IsNonNull() bool {
	return c.Kind == SlotAddr || c.Kind == SymAddr && c.Sym.Linkage != Weak && c.Sym.AliasOf == nil
}

// IsInsideObject reports whether addr is a constant, and the size bytes there surely exist.
func (p *Proc) IsInsideObject(addr Value, size int64) bool {
	switch c := &p.Values[addr]; {
	case c.Kind == SlotAddr:
		return 0 <= c.Bits && c.Bits <= p.Slots[c.Slot].Size-size
	case c.Kind == SymAddr && c.Sym.Data != nil && c.Sym.IsFinal():
		return 0 <= c.Bits && c.Bits <= c.Sym.Data.Size-size
	}
	return false
}
