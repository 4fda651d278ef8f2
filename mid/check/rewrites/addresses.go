package rewrites

import (
	"cmp"
	"slices"

	"minicc/mid/il"
)

func isAddress(c *il.ValueInfo) bool { return c.Kind == il.SymAddr || c.Kind == il.SlotAddr }

// isNonNull reports whether c is an address that cannot be zero. Objects lie above the page of null, and below 2⁶³.
func isNonNull(c *il.ValueInfo) bool { return c.IsNonNull() && (c.Bits >= 0 || il.IsNull(c.Bits)) }

// foldsAddresses reports whether l, whose first operand is a constant address, gives the constant by.
func (c *Checker) foldsAddresses(l *il.Let, by il.Value) bool {
	p := c.now
	x, y, z := &p.Values[l.Args[0]], &p.Values[l.Args[1]], &p.Values[by]
	switch {
	case !isAddress(x):
		return false
	case l.Op == il.Add:
		return y.Kind == il.Number && z.SameObject(x) && z.Bits == x.Bits+y.Bits
	case l.Op == il.Sub:
		return x.SameObject(y) && p.IsInt(by, x.Bits-y.Bits)
	case l.Op != il.Cmp:
		return false
	case x.SameObject(y): // with such offsets neither sum wraps
		return (x.Bits|y.Bits)>>32 == 0 && p.IsInt(by, compare(l.Cond, il.I64, x.Bits, y.Bits))
	}
	differ := isNonNull(x) && p.IsInt(l.Args[1], 0) || c.isUnique(l.Args[0]) && c.isUnique(l.Args[1])
	return differ && (l.Cond == il.Eq && p.IsInt(by, 0) || l.Cond == il.Ne && p.IsInt(by, 1))
}

// isUnique reports whether v is the address of a procedure that is here to stay, or of a
// byte in an object. Read-only objects do not count, for they may share their bytes.
func (c *Checker) isUnique(v il.Value) bool {
	if info := &c.now.Values[v]; info.Kind == il.SymAddr && info.Sym.Proc != nil {
		return info.Bits == 0 && info.Sym.IsFinal() && info.Sym.IsDefined()
	}
	return c.now.IsInsideObject(v, 1) && fixedData(&c.now.Values[v]) == nil
}

// fixedData returns the contents of the object that address belongs to, if they never change.
func fixedData(address *il.ValueInfo) *il.Data {
	if sym := address.Sym; address.Kind == il.SymAddr && sym.Data != nil && sym.Data.ReadOnly && sym.IsFinal() {
		return sym.Data
	}
	return nil
}

// byteAt returns the byte at an offset in data, unless there is none or it is part of an address.
func byteAt(data *il.Data, offset int64) (b byte, ok bool) {
	if i, _ := findReloc(data, offset-7); offset < 0 || offset >= data.Size || i < len(data.Relocs) && data.Relocs[i].Offset <= offset {
		return 0, false
	}
	if offset < int64(len(data.Bytes)) {
		b = data.Bytes[offset]
	}
	return b, true
}

func findReloc(data *il.Data, offset int64) (index int, found bool) {
	return slices.BinarySearchFunc(data.Relocs, offset, func(r il.Reloc, offset int64) int { return cmp.Compare(r.Offset, offset) })
}

// isDataAt reports whether memory always holds the constant at address.
func isDataAt(address, constant *il.ValueInfo) bool {
	data := fixedData(address)
	if data == nil {
		return false
	}
	if i, found := findReloc(data, address.Bits); found {
		return constant.Kind == il.SymAddr && constant.Sym == data.Relocs[i].Sym && constant.Bits == data.Relocs[i].Addend
	}
	if !constant.HasBytes() {
		return false
	}
	for i, want := range []byte(constant.Bytes()) {
		if b, ok := byteAt(data, address.Bits+int64(i)); !ok || b != want {
			return false
		}
	}
	return true
}
