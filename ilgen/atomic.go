package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// IL's atomic operations are on integers, so other values travel as their bits.

func (f *function) toBits(v value, t *ctype.Type) il.Value {
	word := il.IntOfSize(t.Size())
	switch {
	case isWord(t) || isHalf(t):
		return v.first
	case t.IsFloat():
		return f.Op(il.Bitcast, word, v.first)
	}
	return f.Load(word, f.inMemory(v, t), il.Access{})
}

func (f *function) fromBits(x il.Value, t *ctype.Type) value {
	switch {
	case isWord(t) || isHalf(t):
		return f.toPrecision(scalar(x), t)
	case t.IsFloat():
		return scalar(f.Op(il.Bitcast, scalarType(t), x))
	}
	p := f.scratch(t)
	f.Store(p.address, x, il.Access{})
	return f.load(p)
}

func (f *function) atomicLoad(p place) value {
	if !ctype.IsLockFree(p.t.Size()) {
		return f.load(f.wideAtomicCopy(p))
	}
	return f.fromBits(f.Op(il.AtomicLoad, il.IntOfSize(p.t.Size()), p.address), p.t)
}

func (f *function) atomicStore(p place, v value) {
	if !ctype.IsLockFree(p.t.Size()) {
		f.callAtomic("__atomic_store", ctype.Void, p, f.inMemory(v, p.t))
		return
	}
	x := f.toBits(v, p.t)
	f.Let(il.AtomicStore, f.TypeOf(x), il.None, p.address, x)
}

// atomicUpdate replaces the object at p by the value of formula in one step.
func (f *function) atomicUpdate(p place, formula tree.Expr, yieldOld bool) value {
	// Arithmetic on atomic integers wraps (C11 7.17.7.5).
	defer func(wraps bool) { f.wraps = wraps }(f.wraps)
	f.wraps = true

	word := il.IntOfSize(p.t.Size())
	if !ctype.IsLockFree(p.t.Size()) {
		f.wideCompareAndSwapLoop(p, formula)
	} else if ignoresOldValue(formula) {
		f.oldValue = f.fromBits(f.Op(il.AtomicSwap, word, p.address, f.toBits(f.expr(formula), p.t)), p.t)
	} else if amount := f.increment(formula, p.t); amount != il.None {
		f.oldValue = scalar(f.Op(il.AtomicAdd, word, p.address, amount))
	} else {
		f.compareAndSwapLoop(p, formula)
	}
	if yieldOld {
		return f.oldValue
	}
	return f.expr(formula)
}

func ignoresOldValue(formula tree.Expr) bool {
	switch formula.(type) {
	case *tree.OperandValue, *tree.IntConst:
		return true
	}
	return false
}

// increment returns the amount that formula adds to an integer of type t, or
// None if that is not all it does.
func (f *function) increment(formula tree.Expr, t *ctype.Type) il.Value {
	sum, ok := withoutResizing(formula, t).(*tree.Binary)
	if !ok || !isWord(sum.T) || t.Kind == ctype.Bool || hasSpareBits(t) || sum.Op != tree.Add && sum.Op != tree.Sub {
		return il.None
	}
	if _, ok := withoutResizing(sum.X, t).(*tree.OldValue); !ok || !ignoresOldValue(withoutResizing(sum.Y, t)) {
		return il.None
	}
	amount := f.Resize(il.ZExt, scalarType(t), f.scalar(sum.Y))
	if sum.Op == tree.Sub {
		return f.negate(amount)
	}
	return amount
}

// withoutResizing strips the integer conversions that keep all the bits of a t.
func withoutResizing(e tree.Expr, t *ctype.Type) tree.Expr {
	for {
		conversion, ok := e.(*tree.Convert)
		if !ok || !isWord(conversion.T) || !isWord(conversion.X.Type()) || conversion.T.Size() < t.Size() {
			return e
		}
		e = conversion.X
	}
}

// compareAndSwapLoop tries formula until no other thread gets in between, and
// leaves the value that it replaced in f.oldValue.
func (f *function) compareAndSwapLoop(p place, formula tree.Expr) {
	word := il.IntOfSize(p.t.Size())
	seen := f.declare(word, "seen")
	f.Let(il.AtomicLoad, word, seen, p.address)
	retry, done := f.NewBlock("retry"), f.NewBlock("done")
	f.enter(retry)
	expected := f.Op(il.Copy, word, seen)
	f.oldValue = f.fromBits(expected, p.t)
	f.Let(il.AtomicCAS, word, seen, p.address, expected, f.toBits(f.expr(formula), p.t))
	f.If(f.Cmp(il.Eq, seen, expected), done, retry)
	f.Block = done
}
