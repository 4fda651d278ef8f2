package analysis

import (
	"math"

	"minicc/mid/il"
)

// Object identifies what an address points into, within one [Aliases].
type Object int32

// The first objects stand for none in particular. Tracing works on a lattice with
// noObject at the bottom, UnknownObject at the top, and all others in between.
const (
	// noObject is that of a value that reaches no memory, as far as tracing has seen: null.
	noObject Object = iota
	// offsetObject is that of a number. Added to an address, it is an offset;
	// as an address itself it may reach whatever escapes.
	offsetObject
	// UnknownObject is that of an address that could not be traced.
	UnknownObject
	firstSlotObject
)

// objectKind says how an object came about, and so what else may reach it.
type objectKind uint8

const (
	unknown    objectKind = iota
	parameter             // whatever a parameter points to; the parameter may just as well be an integer
	restricted            // the target of a restrict parameter, or an aggregate result
	global
	frame      // a slot, an aggregate parameter or an Alloca: dead once the procedure returns
	allocation // the result of a call like malloc
)

type objectInfo struct {
	kind objectKind
	// escapes is set if an untraced address may point into the object.
	escapes bool
	// param is the index of the parameter that the object came from.
	param int
	// size is the number of bytes that the object is known to have, or zero.
	size int64
	sym  *il.Symbol
	bit  globalBit
}

// identified reports whether the object differs from every other identified one.
func (o *objectInfo) identified() bool { return o.kind > parameter }

func (a *Aliases) newObject(info objectInfo) Object {
	a.objects = append(a.objects, info)
	return Object(len(a.objects) - 1)
}

// ObjectOf returns the object that the address v points into. A variable that
// is newer than the analysis has the UnknownObject, which is only right for
// objects that escape: a pass that makes new addresses must analyse again.
func (a *Aliases) ObjectOf(v il.Value) Object {
	if int(v) >= len(a.objectOf) {
		return max(a.constantObject(v), UnknownObject)
	}
	return max(a.objectOf[v], UnknownObject)
}

func (a *Aliases) constantObject(v il.Value) Object {
	switch info := &a.p.Values[v]; {
	case info.Kind == il.SlotAddr && int(info.Slot) < a.slots:
		return firstSlotObject + Object(info.Slot)
	case info.Kind == il.SlotAddr:
		return UnknownObject
	case info.Kind == il.SymAddr:
		return a.symbolObject(info.Sym)
	case info.Kind == il.Number && !il.IsNull(info.Bits):
		return offsetObject
	}
	return noObject
}

func (a *Aliases) symbolObject(sym *il.Symbol) Object {
	// An object in a named section is also reached from the symbols at the section's ends.
	if sym.AliasOf != nil || sym.Section != "" && sym.Data != nil && !sym.Data.ReadOnly {
		return UnknownObject
	}
	o, ok := a.symbols[sym]
	if !ok {
		facts := a.summaries.global(sym)
		info := objectInfo{kind: global, escapes: !facts.private, sym: sym, bit: facts.bit}
		if sym.Data != nil && sym.IsFinal() {
			info.size = sym.Data.Size
		}
		o = a.newObject(info)
		a.symbols[sym] = o
	}
	return o
}

// seed gives an object to the constants and to the procedure's parameters.
func (a *Aliases) seed() {
	p := a.p
	a.objects = make([]objectInfo, firstSlotObject, int(firstSlotObject)+len(p.Slots)+len(p.Entry().Params)+8)
	a.objects[UnknownObject].escapes = true
	a.slots = len(p.Slots)
	for _, slot := range p.Slots {
		a.newObject(objectInfo{kind: frame, size: slot.Size})
	}
	for v := range a.objectOf {
		a.objectOf[v] = a.constantObject(il.Value(v))
	}
	for i, v := range p.Entry().Params {
		if p.TypeOf(v) == il.I64 {
			a.objectOf[v] = a.newObject(parameterObject(p.Sig, i))
		}
	}
}

func parameterObject(sig *il.Signature, i int) objectInfo {
	switch {
	case i >= len(sig.Params):
	case sig.Params[i].Agg != nil:
		return objectInfo{kind: frame, size: sig.Params[i].Agg.Size}
	case i == 0 && sig.ResultAgg != nil:
		return objectInfo{kind: restricted, size: sig.ResultAgg.Size}
	case sig.Params[i].Restrict:
		return objectInfo{kind: restricted, param: i}
	}
	return objectInfo{kind: parameter, param: i}
}

// trace finds the object of every variable. It starts from the assumption that
// every variable is null; each then changes at most twice, first to one object
// and then to the unknown one.
func (a *Aliases) trace() {
	const maxRounds = 8
	for round := 0; a.traceOnce(); round++ {
		if round == maxRounds {
			a.giveUpOnParameters()
		}
	}
}

// traceOnce reports whether a block that it had already passed needs another look.
func (a *Aliases) traceOnce() (again bool) {
	for _, b := range a.p.Blocks {
		for _, l := range b.Lets {
			for _, v := range l.Outs {
				if a.p.TypeOf(v) == il.I64 {
					a.lower(v, a.resultObject(l, v))
				}
			}
		}
		for _, e := range b.Succs {
			for i, arg := range e.Args {
				if a.lower(e.To.Params[i], a.objectOf[arg]) && e.To.ID <= b.ID {
					again = true
				}
			}
		}
	}
	return again
}

// giveUpOnParameters keeps tracing linear on very deep nests of loops.
func (a *Aliases) giveUpOnParameters() {
	for _, b := range a.p.Blocks[1:] {
		for _, v := range b.Params {
			a.objectOf[v] = UnknownObject
		}
	}
}

// lower records that v may point into o, and reports whether that is news.
func (a *Aliases) lower(v il.Value, o Object) bool {
	old := a.objectOf[v]
	a.objectOf[v] = either(old, o)
	return a.objectOf[v] != old
}

func either(x, y Object) Object {
	switch {
	case x == noObject:
		return y
	case y == noObject || x == y:
		return x
	}
	return UnknownObject
}

func (a *Aliases) resultObject(l *il.Let, v il.Value) Object {
	switch l.Op {
	case il.Copy, il.Freeze, il.ThreadAddr:
		return a.objectOf[l.Args[0]]
	case il.Select:
		return either(a.objectOf[l.Args[1]], a.objectOf[l.Args[2]])
	case il.Add:
		return a.sumObject(a.objectOf[l.Args[0]], a.objectOf[l.Args[1]])
	case il.Mul, il.Shl, il.Neg, il.SExt, il.ZExt, il.Cmp, il.DivS, il.DivU, il.RemS, il.RemU, il.ShrS:
		return offsetObject
	case il.And:
		if mask, ok := a.p.IntValue(l.Args[1]); ok && uint64(mask) <= math.MaxInt32 {
			return offsetObject
		}
	case il.Alloca:
		return a.freshObject(v, frame)
	case il.Call:
		if callee := a.p.Callee(l); callee != nil && callee.Is(il.Allocates) {
			return a.freshObject(v, allocation)
		}
	}
	return UnknownObject
}

func (a *Aliases) freshObject(v il.Value, kind objectKind) Object {
	if o := a.objectOf[v]; o != noObject {
		return o
	}
	return a.newObject(objectInfo{kind: kind})
}

// sumObject relies on C's rule that arithmetic on a pointer stays within its
// object: if one operand is surely an address, the other is an offset.
func (a *Aliases) sumObject(x, y Object) Object {
	switch xSure, ySure := a.objects[x].identified(), a.objects[y].identified(); {
	case x < UnknownObject && y < UnknownObject:
		return offsetObject
	case y < UnknownObject || xSure && !ySure:
		return x
	case x < UnknownObject || ySure && !xSure:
		return y
	}
	return UnknownObject
}

// findEscapes marks each object whose address goes where tracing does not follow.
func (a *Aliases) findEscapes() {
	// Each call has a hidden edge back to one that returns twice, and the code
	// there may use any object. So to a call, none is private.
	if a.p.CallsReturnsTwice() {
		for i := range a.objects {
			a.objects[i].escapes = a.objects[i].escapes || a.objects[i].kind != global
		}
	}
	for _, b := range a.p.Blocks {
		for l := range b.All() {
			for i, v := range l.Args {
				if o := a.objectOf[v]; o > UnknownObject && a.loses(l, i, o) {
					a.escape(o)
				}
			}
		}
		for _, e := range b.Succs {
			for i, v := range e.Args {
				if o := a.objectOf[v]; o > UnknownObject && a.objectOf[e.To.Params[i]] != o {
					a.escape(o)
				}
			}
		}
	}
}

func (a *Aliases) escape(o Object) {
	info := &a.objects[o]
	if info.kind == global && !info.escapes {
		a.lostPrivate = true
	}
	info.escapes = true
}

// loses reports whether l lets go of operand i, which points into o.
func (a *Aliases) loses(l *il.Let, i int, o Object) bool {
	switch l.Op {
	case il.Copy, il.Freeze, il.ThreadAddr, il.Add:
		return a.objectOf[l.Dst()] != o
	case il.Select:
		return i > 0 && a.objectOf[l.Dst()] != o
	case il.Load, il.MemCopy, il.MemSet, il.Cmp, il.If:
		return false
	case il.Store:
		return i == 1
	case il.Call:
		if i == 0 || isCopiedArgument(l.Sig, i-1) {
			return false
		}
		// A callee takes its parameters to point to no private global.
		return a.objects[o].kind == global || a.effectsOf(l).captures.has(i-1)
	}
	return true
}

// isCopiedArgument reports whether the callee sees only a copy of what argument i points to.
func isCopiedArgument(sig *il.Signature, i int) bool {
	return i < len(sig.Params) && sig.Params[i].Agg != nil
}
