package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// An atomic object that fits no IL integer is left to libatomic's generic
// functions, which take its size and pass values through memory.

const sequentiallyConsistent = 5 // __ATOMIC_SEQ_CST

// callAtomic calls name(size, object, buffers..., an order for each buffer).
func (f *function) callAtomic(name string, result ctype.Kind, object place, buffers ...il.Value) value {
	word, integer := ctype.Basic(ctype.ULong), ctype.Basic(ctype.Int)
	args := []typed{{scalar(f.Int(il.I64, object.t.Size())), word}, {scalar(object.address), word}}
	for _, buffer := range buffers {
		args = append(args, typed{scalar(buffer), word})
	}
	for range buffers {
		args = append(args, typed{scalar(f.Int(il.I32, sequentiallyConsistent)), integer})
	}
	return f.callLibrary(name, 0, ctype.Basic(result), args...)
}

// wideAtomicCopy returns a new place that holds the value of p.
func (f *function) wideAtomicCopy(p place) place {
	duplicate := f.scratch(p.t)
	f.callAtomic("__atomic_load", ctype.Void, p, duplicate.address)
	return duplicate
}

// wideCompareAndSwapLoop is compareAndSwapLoop for such an object.
func (f *function) wideCompareAndSwapLoop(p place, formula tree.Expr) {
	seen := f.wideAtomicCopy(p)
	retry, done := f.NewBlock("retry"), f.NewBlock("done")
	f.enter(retry)
	f.oldValue = f.load(seen)
	// The call leaves in seen what p did hold.
	swapped := f.callAtomic("__atomic_compare_exchange", ctype.Bool, p, seen.address, f.inMemory(f.expr(formula), p.t))
	f.If(f.compareWithZero(il.Ne, swapped.first), done, retry)
	f.Block = done
}
