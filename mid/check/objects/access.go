package objects

import (
	"minicc/mid/annot"
	"minicc/mid/il"
)

// Access describes Size bytes of Object, at Base + Index + Offset.
//
// Base and Index are only compared, so a checker may put its own names for values there.
// A Base of None is the start of Object, which must then be a slot or a symbol. An Index of None is zero.
type Access struct {
	Object      Object
	Base, Index il.Value
	// Size is AnySize if the bytes may lie anywhere in the object.
	Offset, Size int64
	Tags         il.Access
}

// AnySize is the size of an access whose extent is not known.
const AnySize = -1

// Target returns what a Load reads, or what a Store, a MemCopy or a MemSet writes.
func (f *Facts) Target(l *il.Let) Access {
	if l.Op == il.Load || l.Op == il.Store {
		return f.At(l.Args[0], l.Type.StoredSize(), l.Mem)
	}
	return f.block(l.Args[0], l.Args[2])
}

// Source returns what a MemCopy reads.
func (f *Facts) Source(l *il.Let) Access { return f.block(l.Args[1], l.Args[2]) }

func (f *Facts) block(address, length il.Value) Access {
	size, isInt := f.p.IntValue(length)
	if !isInt || size < 0 {
		size = AnySize
	}
	return f.At(address, size, il.Access{})
}

// At returns the access of size bytes at an address.
func (f *Facts) At(address il.Value, size int64, tags il.Access) Access {
	x := Access{Object: f.Of(address), Size: size, Tags: tags}
	x.Base = f.peel(address, &x)
	if sum := f.p.DefBy(x.Base, il.Add); sum != nil {
		x.Base, x.Index = f.peel(sum.Args[0], &x), f.peel(sum.Args[1], &x)
		if f.p.IsConst(x.Index) {
			x.Base, x.Index = x.Index, x.Base
		}
	}
	if x.Object != Unknown && f.p.IsConst(x.Base) && f.Of(x.Base) == x.Object {
		x.Base, x.Offset = il.None, x.Offset+f.p.Values[x.Base].Bits
	}
	return x
}

// peel moves the numbers that were added to v into the offset of x, and returns the rest.
func (f *Facts) peel(v il.Value, x *Access) il.Value {
	const depth = 32
	for range depth {
		sum := f.p.DefBy(v, il.Add)
		if sum == nil || f.p.Values[sum.Args[1]].Kind != il.Number {
			break
		}
		v, x.Offset = sum.Args[0], x.Offset+f.p.Values[sum.Args[1]].Bits
	}
	return v
}

// SameBase reports whether the addresses differ by their offsets alone.
func (x Access) SameBase(y Access) bool {
	if x.Base == il.None || y.Base == il.None {
		return x.Base == y.Base && x.Index == y.Index && x.Object == y.Object
	}
	return x.Base == y.Base && x.Index == y.Index || x.Base == y.Index && x.Index == y.Base
}

// Covers reports whether each byte of y is one of x.
func (x Access) Covers(y Access) bool {
	return 0 <= y.Size && y.Size <= x.Size && x.SameBase(y) && uint64(y.Offset-x.Offset) <= uint64(x.Size-y.Size)
}

// Anywhere returns x with its address forgotten. That is right where its variables may have other values, as on another trip round a loop.
func (x Access) Anywhere() Access {
	x.Size = AnySize
	return x
}

// MayOverlap reports whether x and y may share a byte. Here and below, a variable that both mention has one value in both.
func (f *Facts) MayOverlap(x, y Access) bool {
	if x.Size >= 0 && y.Size >= 0 && x.SameBase(y) && uint64(y.Offset-x.Offset) >= uint64(x.Size) && uint64(x.Offset-y.Offset) >= uint64(y.Size) {
		return false
	}
	return !f.Apart(x.Object, y.Object)
}

// MayFeed reports whether a load may depend on an earlier store.
func (f *Facts) MayFeed(store, load Access) bool {
	return !store.Tags.Contradicts(load.Tags) && !f.IsReadOnly(load.Object) && f.MayOverlap(store, load)
}

// IsAccessible reports whether a load of x is defined wherever it stands.
func (f *Facts) IsAccessible(x Access) bool {
	return x.Base == il.None && x.Index == il.None && x.Size >= 0 && 0 <= x.Offset && x.Offset <= f.objects[x.Object].size-x.Size
}

// Writes reports whether l, which is any let, may store to memory that outlives it.
func (f *Facts) Writes(l *il.Let) bool {
	return f.p.Info(l.Op).Is(il.Writes) && (l.Op != il.Call || f.callee(l).Writes.Classes != 0)
}

// MayWrite reports whether l, which is any let, may store to x or end its life.
func (f *Facts) MayWrite(l *il.Let, x Access) bool {
	x.Tags = il.Access{}
	return f.MayChange(l, x)
}

// MayChange reports whether l, which is any let, may change what a later load gives.
func (f *Facts) MayChange(l *il.Let, load Access) bool {
	switch {
	case !f.Writes(l) || f.IsReadOnly(load.Object):
		return false
	case l.Op == il.Store || l.Op == il.MemCopy || l.Op == il.MemSet:
		return f.MayFeed(f.Target(l), load)
	case l.Op == il.Call:
		return f.inFootprint(load, &f.callee(l).Writes, l)
	}
	return f.systemReaches(l, load.Object)
}

// MayObserve reports whether l, which is any let or terminator, may depend on an earlier store or let others see it.
func (f *Facts) MayObserve(store Access, l *il.Let) bool {
	switch l.Op {
	case il.Load:
		return f.MayFeed(store, f.Target(l))
	case il.MemCopy:
		return f.MayOverlap(store, f.Source(l))
	case il.Return, il.Trap:
		return !f.InFrame(store.Object)
	case il.Call:
		for i, param := range l.Sig.Params {
			if param.Agg != nil && f.MayOverlap(store, f.At(l.Args[1+i], param.Agg.Size, il.Access{})) {
				return true
			}
		}
		callee := f.callee(l)
		return callee.Jumps && !f.IsPrivate(store.Object) || f.inFootprint(store, &callee.Reads, l)
	}
	return f.p.Info(l.Op).Is(il.Reads) && f.systemReaches(l, store.Object)
}

// systemReaches decides for the actions that are neither accesses nor calls. Most of them may let any code run.
func (f *Facts) systemReaches(l *il.Let, o Object) bool {
	if l.Op == il.StackRestore {
		return o == Unknown || f.objects[o].origin == alloca
	}
	return !f.IsPrivate(o)
}

// inFootprint reports whether a call whose callee has the footprint may access x.
func (f *Facts) inFootprint(x Access, fp *annot.Footprint, call *il.Let) bool {
	o := f.object(x.Object)
	if fp.Classes&classBits(x.Tags) == 0 {
		return false
	}
	if o.origin == symbol && hasGlobal(fp, o.global) || fp.Anywhere && (o.escapes || o.origin == pointee) ||
		!o.isIdentified() && (fp.Exposed || f.leaksGlobal && fp.Globals != [4]uint64{}) {
		return true
	}
	for i, arg := range call.Args[1:] {
		if f.passes(call, i, fp) && !f.Apart(f.Of(arg), x.Object) {
			return true
		}
	}
	return false
}

// passes reports whether the footprint takes in the object of argument i.
func (f *Facts) passes(call *il.Let, i int, fp *annot.Footprint) bool {
	arg := call.Args[1+i]
	return fp.Params&paramBit(i) != 0 && !isCopied(call.Sig, i) && f.p.TypeOf(arg) == il.I64 && !f.p.IsInt(arg, 0)
}

// Returns reports whether a call surely comes back.
func (f *Facts) Returns(call *il.Let) bool { return f.callee(call).Returns }

// IsRemovable reports whether a call whose results are unused may be dropped.
func (f *Facts) IsRemovable(call *il.Let) bool { return f.Returns(call) && !f.Writes(call) }

// IsFunction reports whether a call has no effect, and results that depend on its operands alone. It need not return.
func (f *Facts) IsFunction(call *il.Let) bool {
	for _, param := range call.Sig.Params {
		if param.Agg != nil {
			return false
		}
	}
	return !f.Writes(call) && f.callee(call).Reads.Classes == 0
}

// HasEscaped reports whether sym has escaped in the module, so that its address may be put in data.
func (f *Facts) HasEscaped(sym *il.Symbol) bool { return !f.summaries.global(sym).Private }
