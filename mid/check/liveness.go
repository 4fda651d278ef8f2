package check

import (
	"math"
	"slices"

	"minicc/mid/il"
)

// A table holds a list of numbers for each of a range of keys, in one slice.
type table[T ~int32] struct {
	ends  []int32
	items []T
}

type entry[T ~int32] struct {
	key  int32
	item T
}

// newTable sorts entries by key, and otherwise keeps their order.
func newTable[T ~int32](keys int, entries []entry[T]) table[T] {
	t := table[T]{make([]int32, keys+2), make([]T, len(entries))}
	for _, e := range entries {
		t.ends[e.key+2]++
	}
	for i := 2; i < len(t.ends); i++ {
		t.ends[i] += t.ends[i-1]
	}
	for _, e := range entries {
		t.items[t.ends[e.key+1]] = e.item
		t.ends[e.key+1]++
	}
	return t
}

func (t table[T]) of(key int) []T { return t.items[t.ends[key]:t.ends[key+1]] }

// Globals returns, by block ID, the variables that a function may read before it
// binds them: the least annotation for which the papers' liveness judgment holds.
// Where an annotation is written, its variables count as read.
func Globals(p *il.Proc) [][]il.Value {
	sets, lists := findGlobals(p), make([][]il.Value, len(p.Blocks))
	for id := range lists {
		lists[id] = sets.of(id)
	}
	return lists
}

// findGlobals is Globals as a table.
func findGlobals(p *il.Proc) table[il.Value] {
	return newGlobalsFinder(p, nil).more(math.MaxInt)
}

// A globalsFinder follows each variable backwards from its reads to its bindings, so its
// cost is the size of its answer.
type globalsFinder struct {
	readers, binders, callers table[int32]
	marks                     []lastVariables // by block
	next, end                 il.Value
}

// lastVariables holds the last that was found to be a global of a block, and the last that it binds.
type lastVariables struct{ global, bound il.Value }

// newGlobalsFinder is about the variables that wanted marks, or all if it is nil.
func newGlobalsFinder(p *il.Proc, wanted []bool) *globalsFinder {
	f := &globalsFinder{marks: make([]lastVariables, len(p.Blocks)), end: il.Value(len(p.Values))}
	f.readers, f.binders, f.callers = occurrences(p, wanted)
	return f
}

// more returns the globals among the next variables. It stops after the one with which the table has enough items.
func (f *globalsFinder) more(enough int) table[il.Value] {
	var found []entry[il.Value]
	for mark := f.marks; f.next < f.end && len(found) < enough; f.next++ {
		v := f.next
		if len(f.readers.of(int(v))) == 0 {
			continue
		}
		if len(found)+len(mark) > cap(found) {
			found = slices.Grow(found, len(found)+2*len(mark))
		}
		for _, b := range f.binders.of(int(v)) {
			mark[b].bound = v
		}
		next := len(found)
		for _, b := range f.readers.of(int(v)) {
			mark[b].global, found = v, append(found, entry[il.Value]{b, v})
		}
		for ; next < len(found); next++ {
			for _, b := range f.callers.of(int(found[next].key)) {
				if mark[b].bound != v && mark[b].global != v { // Live-App, and then Live-Op
					mark[b].global, found = v, append(found, entry[il.Value]{b, v})
				}
			}
		}
	}
	return newTable(len(f.marks), found)
}

// occurrences lists, by variable, the blocks that read it before they bind it,
// and those that bind it; and by block, those that apply it.
func occurrences(p *il.Proc, wanted []bool) (readers, binders, callers table[int32]) {
	var reads, binds []entry[int32]
	if wanted == nil {
		reads, binds = make([]entry[int32], 0, len(p.Values)), make([]entry[int32], 0, len(p.Values))
	}
	applications := make([]entry[int32], 0, 2*len(p.Blocks))
	type marks struct{ read, bound int32 } // one more than the last block that did so
	mark := make([]marks, len(p.Values))
	for _, b := range p.Blocks {
		id := int32(b.ID)
		read := func(operands []il.Value) {
			for _, v := range operands {
				if m := &mark[v]; m.bound != id+1 && m.read != id+1 && (wanted == nil && p.IsVar(v) || wanted != nil && wanted[v]) {
					m.read, reads = id+1, append(reads, entry[int32]{int32(v), id})
				}
			}
		}
		bind := func(variables []il.Value) {
			for _, v := range variables {
				if m := &mark[v]; m.bound != id+1 && (wanted == nil || wanted[v]) {
					m.bound, binds = id+1, append(binds, entry[int32]{int32(v), id})
				}
			}
		}
		bind(b.Params)
		read(b.Globals)
		for _, l := range b.Lets {
			read(l.Args)
			bind(l.Outs)
		}
		read(b.Term.Args)
		for i := range b.Succs {
			read(b.Succs[i].Args)
			applications = append(applications, entry[int32]{int32(b.Succs[i].To.ID), id})
		}
	}
	return newTable(len(p.Values), reads), newTable(len(p.Values), binds), newTable(len(p.Blocks), applications)
}

// LargestLiveSet returns the k of the register bound: the most variables that
// are live at once. As in the papers, a variable is live where it is bound,
// unless it is an input.
func LargestLiveSet(p *il.Proc) (k int) {
	globals, live := findGlobals(p), newValueSet(p)
	for _, b := range p.Blocks {
		size := 0
		live.reset(nil)
		add := func(values []il.Value) {
			for _, v := range values {
				if p.IsVar(v) && !live.has(v) {
					live.add(v)
					size++
				}
			}
			k = max(k, size)
		}
		for _, e := range b.Succs {
			add(globals.of(e.To.ID))
			add(e.Args)
		}
		for i := len(b.Lets); i >= 0; i-- {
			l := letAt(b, i)
			add(l.Outs)
			for _, v := range l.Outs {
				live.remove(v)
				size--
			}
			add(l.Args)
		}
		if b.ID != 0 {
			add(b.Params)
		}
	}
	return k
}
