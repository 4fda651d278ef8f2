package analysis

import "minicc/mid/il"

// Aliases tells which memory the lets of one procedure may touch.
//
// It traces each address back to the object that it belongs to, through Add,
// Select and block parameters, and never through Sub, Opaque or memory. An object
// whose address goes anywhere else escapes, and untraced addresses may point
// into it. Two accesses are told apart by their objects, and by constant offsets
// from one base.
//
// A store may change the type of memory, so the [il.Access] tags answer only one
// question: whether a load depends on an earlier store. The methods that use them
// say which access is which, and take them in that order. Type classes count only
// where the addresses are not visibly related, so that the usual kinds of type punning work.
//
// The analysis ignores control flow. It stays valid while lets are moved or
// removed, and while operands are replaced by equal values.
type Aliases struct {
	p         *il.Proc
	summaries *Summaries
	objectOf  []Object
	objects   []objectInfo
	symbols   map[*il.Symbol]Object
	slots     int
	// lostPrivate is set if a global escapes here that did not when the summaries were made.
	lostPrivate bool
}

// FindAliases analyses p, which is renamed apart and nested. With nil for
// summaries, only the traits of symbols tell about the rest of the module.
func FindAliases(p *il.Proc, summaries *Summaries) *Aliases {
	a := &Aliases{p: p, summaries: summaries, objectOf: make([]Object, len(p.Values)), symbols: map[*il.Symbol]Object{}}
	a.seed()
	a.trace()
	a.findEscapes()
	return a
}

// Ref is a range of memory: Size bytes at Base + Index + Offset.
type Ref struct {
	Place
	// Size is UnknownSize if the range may extend any distance, either way.
	Size int64
	Mem  il.Access
}

// Place is an address, taken apart. Equal places are equal addresses.
type Place struct {
	Object Object
	// Base is None if Offset counts from the start of the object, which is then
	// a slot or a symbol. Index may be None.
	Base, Index il.Value
	Offset      int64
}

// UnknownSize is the size of a Ref whose extent is not known.
const UnknownSize = -1

// Ref returns the memory that a Load reads, or that a Store, MemCopy or MemSet writes.
func (a *Aliases) Ref(l *il.Let) Ref {
	if l.Op == il.MemCopy || l.Op == il.MemSet {
		return a.RefAt(l.Args[0], a.length(l), il.Access{})
	}
	return a.RefAt(l.Args[0], l.Type.StoredSize(), l.Mem)
}

// Source returns the memory that a MemCopy reads.
func (a *Aliases) Source(l *il.Let) Ref { return a.RefAt(l.Args[1], a.length(l), il.Access{}) }

func (a *Aliases) length(l *il.Let) int64 {
	if n, ok := a.p.IntValue(l.Args[2]); ok && n >= 0 {
		return n
	}
	return UnknownSize
}

// RefAt returns the size bytes at addr.
func (a *Aliases) RefAt(addr il.Value, size int64, mem il.Access) Ref {
	r := Ref{Place: Place{Object: a.ObjectOf(addr)}, Size: size, Mem: mem}
	r.Base = a.stripOffset(addr, &r.Offset)
	if sum := a.p.DefBy(r.Base, il.Add); sum != nil {
		r.Base, r.Index = a.stripOffset(sum.Args[0], &r.Offset), a.stripOffset(sum.Args[1], &r.Offset)
		if a.p.IsConst(r.Index) || a.ObjectOf(r.Base) != r.Object || a.isInteger(r.Base) {
			r.Base, r.Index = r.Index, r.Base
		}
	}
	if info := &a.p.Values[r.Base]; (info.Kind == il.SymAddr || info.Kind == il.SlotAddr) &&
		r.Object != UnknownObject && r.Object == a.ObjectOf(r.Base) {
		r.Base, r.Offset = il.None, r.Offset+info.Bits
	}
	return r
}

func (a *Aliases) isInteger(v il.Value) bool {
	return int(v) < len(a.objectOf) && a.objectOf[v] < UnknownObject
}

// stripOffset returns v without the constants that were added to it, and adds those to offset.
func (a *Aliases) stripOffset(v il.Value, offset *int64) il.Value {
	const maxDepth = 4
	for range maxDepth {
		if a.p.DefBy(v, il.Add) == nil {
			break
		}
		base, n := a.p.SplitOffset(v)
		v, *offset = base, *offset+n
	}
	return v
}

// SameBase reports whether the two addresses differ by their offsets alone.
func (x Place) SameBase(y Place) bool {
	return x.Base == y.Base && x.Index == y.Index && x.Object == y.Object
}

// Covers reports whether all of y lies within x.
func (x Ref) Covers(y Ref) bool {
	return x.SameBase(y.Place) && y.Size >= 0 && x.Size >= y.Size &&
		uint64(y.Offset-x.Offset) <= uint64(x.Size-y.Size)
}

// MayOverlap reports whether x and y may share a byte, given that a variable
// that both mention has the same value in both. That is so within one trip
// round a loop, and across trips if either address is invariant.
func (a *Aliases) MayOverlap(x, y Ref) bool {
	if x.SameBase(y.Place) && x.Size >= 0 && y.Size >= 0 {
		return uint64(y.Offset-x.Offset) < uint64(x.Size) || uint64(x.Offset-y.Offset) < uint64(y.Size)
	}
	return !a.Disjoint(x, y)
}

// Disjoint reports whether x and y never overlap, even if their variables
// have different values, as they do on different trips round a loop.
func (a *Aliases) Disjoint(x, y Ref) bool { return a.distinct(x.Object, y.Object) }

// MayFeed reports whether a load may depend on an earlier store. Variables are as for MayOverlap.
func (a *Aliases) MayFeed(store, load Ref) bool {
	return a.MayOverlap(store, load) && !typesDiffer(store, load)
}

// NeverFeeds reports whether a load depends on no earlier run of a store, so that it
// may move above them. Variables are as for Disjoint. The store may still overwrite
// what an earlier load reads.
func (a *Aliases) NeverFeeds(store, load Ref) bool {
	return a.Disjoint(store, load) || typesDiffer(store, load)
}

func typesDiffer(x, y Ref) bool {
	if related(x, y) {
		x.Mem.Class = 0
	}
	return x.Mem.Contradicts(y.Mem)
}

// related reports whether the addresses visibly come from one pointer or object.
func related(x, y Ref) bool {
	return x.Object == y.Object && x.Object != UnknownObject || x.Base == y.Base && x.Base != il.None
}

// distinct reports whether the two objects share no memory.
func (a *Aliases) distinct(x, y Object) bool {
	if x == y {
		return false
	}
	sure, other := &a.objects[x], &a.objects[y]
	if !sure.identified() {
		sure, other = other, sure
	}
	switch {
	case !sure.identified():
		return false
	case other.identified() || !sure.escapes:
		return true
	}
	// A parameter is older than the procedure's own objects.
	return other.kind == parameter && sure.kind != global
}

// MayWrite reports whether l, which is any let, may store to r. Variables are as for MayOverlap.
func (a *Aliases) MayWrite(l *il.Let, r Ref) bool { return a.mayStore(l, r, false) }

// MayChangeLoad reports whether l, which is any let, may change the result of a later load.
func (a *Aliases) MayChangeLoad(l *il.Let, load Ref) bool { return a.mayStore(l, load, true) }

func (a *Aliases) mayStore(l *il.Let, r Ref, byType bool) bool {
	if !a.p.Info(l.Op).Is(il.Writes) || a.IsReadOnly(r) {
		return false
	}
	switch l.Op {
	case il.Store, il.MemCopy, il.MemSet:
		written := a.Ref(l)
		return a.MayOverlap(written, r) && !(byType && typesDiffer(written, r))
	case il.Call:
		if !byType {
			r.Mem = il.Access{}
		}
		return a.callTouches(l, &a.effectsOf(l).writes, r)
	}
	return a.opaqueTouches(l, r)
}

// MayObserve reports whether l, which is any let or a terminator, may depend on an
// earlier store. A let that may leave the procedure shows all that outlives it.
func (a *Aliases) MayObserve(store Ref, l *il.Let) bool {
	switch l.Op {
	case il.Load:
		return a.MayFeed(store, a.Ref(l))
	case il.MemCopy:
		return a.MayOverlap(store, a.Source(l))
	case il.Call:
		callee := a.effectsOf(l)
		return callee.jumps && !a.IsPrivate(store.Object) || a.copiesArgument(l, store) || a.callTouches(l, &callee.reads, store)
	case il.Return, il.Trap:
		return !a.InFrame(store.Object)
	}
	return a.p.Info(l.Op).Is(il.Reads) && a.opaqueTouches(l, store)
}

// opaqueTouches decides for system calls, atomic operations and the like. They
// reach whatever escapes, and may let another thread or a signal handler run.
func (a *Aliases) opaqueTouches(l *il.Let, r Ref) bool {
	if info := &a.objects[r.Object]; l.Op == il.StackRestore {
		return info.kind == unknown || info.kind == frame && info.size == 0
	}
	return !a.IsPrivate(r.Object)
}

func (a *Aliases) copiesArgument(call *il.Let, r Ref) bool {
	for i, arg := range call.Args[1:] {
		if isCopiedArgument(call.Sig, i) && a.MayOverlap(a.RefAt(arg, call.Sig.Params[i].Agg.Size, il.Access{}), r) {
			return true
		}
	}
	return false
}

// callTouches reports whether r lies in f, a footprint of the callee.
func (a *Aliases) callTouches(call *il.Let, f *footprint, r Ref) bool {
	info := &a.objects[r.Object]
	classFits := f.classes&classBit(r.Mem.Class) != 0
	switch {
	case info.kind == global && f.globals.has(info.bit):
		return true
	case !info.identified() && classFits && (f.exposed || a.lostPrivate && f.globals != globalSet{}):
		return true
	case f.anywhere && classFits && (info.escapes || info.kind == parameter):
		return true
	}
	for i, arg := range call.Args[1:] {
		if !f.params.has(i) || !a.mayBeAddress(arg) || isCopiedArgument(call.Sig, i) {
			continue
		}
		target := a.RefAt(arg, UnknownSize, il.Access{})
		if related(target, r) || classFits && !a.distinct(target.Object, r.Object) {
			return true
		}
	}
	return false
}

func (a *Aliases) mayBeAddress(v il.Value) bool { return a.p.TypeOf(v) == il.I64 && !a.p.IsInt(v, 0) }

// IsReadOnly reports whether r lies in data that never changes.
func (a *Aliases) IsReadOnly(r Ref) bool {
	sym := a.objects[r.Object].sym
	return sym != nil && sym.Data != nil && sym.Data.ReadOnly
}

// IsAccessible reports whether r surely lies within an object, so that a load
// from it may run where it did not before.
func (a *Aliases) IsAccessible(r Ref) bool {
	return r.Base == il.None && r.Index == il.None && r.Offset >= 0 && r.Size >= 0 &&
		r.Offset <= a.objects[r.Object].size-r.Size
}

// InFrame reports whether o dies when the procedure returns.
func (a *Aliases) InFrame(o Object) bool { return a.objects[o].kind == frame }

// IsPrivate reports whether only traced addresses, and the callees that are
// given one, reach o. No other thread can see a store to such an object.
func (a *Aliases) IsPrivate(o Object) bool {
	info := &a.objects[o]
	return info.kind >= frame && !info.escapes
}

// IsIdentified reports whether o shares no memory with any other identified object.
func (a *Aliases) IsIdentified(o Object) bool { return a.objects[o].identified() }

// NumObjects bounds the objects that the analysis has met.
func (a *Aliases) NumObjects() int { return len(a.objects) }

// WritesMemory reports whether l may change any memory that outlives it.
func (a *Aliases) WritesMemory(l *il.Let) bool {
	if l.Op == il.Call {
		return !a.effectsOf(l).writes.isEmpty()
	}
	return a.p.Info(l.Op).Is(il.Writes)
}

func (a *Aliases) effectsOf(call *il.Let) *effects { return a.summaries.effectsOf(a.p, call) }

// Symbol returns the global that o is, or nil.
func (a *Aliases) Symbol(o Object) *il.Symbol { return a.objects[o].sym }
