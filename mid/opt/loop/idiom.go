package loop

import (
	"slices"

	"minicc/mid/analysis/affine"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// RecogniseIdioms turns a loop that only fills or copies memory into a MemSet or a MemCopy.
//
//	fun body (i) =
//	  store.i32 (a + i*4, 0);     =>     memset (a, 0, n*4)
//	  if i + 1 < n then body (i + 1)
//
// The library knows the widest stores of the machine, but a call has a price. So
// the loop stays for short ranges, and for ranges that overlap, whatever their
// types. The same bytes get the same values, and agree with every type afterwards.
func RecogniseIdioms(p *il.Proc, env *Env) bool {
	return rewrite(p, env, 1, func(f *facts, l *form.Loop) bool {
		if len(l.Blocks) > 1 || !isCountable(l) {
			return false
		}
		store, load := soleTransfer(l)
		return store != nil && replaceTransfer(f, l, store, load)
	})
}

// minTransfer is the least number of bytes for which a call is no slower than a vectorised loop.
const minTransfer = 512

// soleTransfer returns the loop's store if that is its only one, and writes a
// repeated byte or what its only load has read.
func soleTransfer(l *form.Loop) (store, load *il.Let) {
	for _, let := range l.Lets() {
		switch {
		case let.Op == il.Store && store == nil:
			store = let
		case let.Op == il.Load && load == nil:
			load = let
		case isAccess(let):
			return nil, nil
		}
	}
	if store == nil || store.Type > il.F64 {
		return nil, nil
	}
	v := store.Args[1]
	info := &l.Proc.Values[v]
	fills := store.Type == il.I8 && l.Invariant(v) ||
		info.Kind == il.Number && info.Bits == store.Type.Wrap(int64(uint8(info.Bits))*0x0101010101010101)
	if load == nil && fills || load != nil && load.Dst() == v {
		return store, load
	}
	return nil, nil
}

func replaceTransfer(f *facts, l *form.Loop, store, load *il.Let) bool {
	polys, aliases, size := f.affine(), f.aliases(), store.Type.Size()
	setup := form.Before(l, polys)
	sweep := func(let *il.Let) (affine.Range, affine.Series, bool) {
		series, isAffine := polys.Series(l, let.Args[0], affine.Wrapping)
		r, ok := setup.Sweep(l, polys.RangeOf(l, let))
		return r, series, ok && isAffine && series.Step.Magnitude().Equal(affine.Constant(size))
	}
	lowest := func(r affine.Range, series affine.Series) il.Value {
		return setup.Value(setup.Advance(series.Start, r.Low.Minus(series.Start)))
	}
	to, written, ok := sweep(store)
	if !ok || !setup.RequireBetween(to.Length, minTransfer, 1<<62) {
		return false
	}
	op, source := il.MemSet, il.None
	if load != nil {
		from, read, ok := sweep(load)
		if !ok || !read.Step.Equal(written.Step) ||
			!aliases.Disjoint(aliases.Ref(load), aliases.Ref(store)) && (from.Low.SameTerms(to.Low) || !setup.RequireApart(to, from)) {
			return false
		}
		op, source = il.MemCopy, lowest(from, read)
	} else if source = store.Args[1]; l.Proc.IsConst(source) {
		source = l.Proc.Int(il.I8, l.Proc.Values[source].Bits)
	}
	address, length := lowest(to, written), setup.Value(to.Length)
	last, ok := lastValues(setup)
	if !ok {
		return false
	}
	finish := &il.Builder{Proc: l.Proc, Block: l.Proc.NewBlock(""), Line: store.Pos}
	finish.Let(op, il.Void, il.None, address, source, length)
	for i, v := range l.Results() {
		form.Rebind(finish, v, last[i])
	}
	finish.Jump(l.LatchExit().To, slices.Clone(l.LatchExit().Args)...)
	divert(setup, finish.Block)
	f.addBatch(annot.Batch{Way: annot.AtOnce, Preheader: l.Preheader, Finish: finish.Block})
	return true
}

// divert commits the set-up code, and sends the runs that pass its checks to a block in place of the loop.
func divert(setup *form.Setup, to *il.Block) {
	l, passed := setup.Loop, setup.Passed()
	setup.Commit()
	toLoop := *l.Entry()
	l.Preheader.JumpTo(il.Edge{To: to})
	if setup.Checks() > 0 {
		start := l.Proc.SplitEdge(l.Entry())
		l.Proc.At(l.Preheader).End(il.If, []il.Value{passed}, il.Edge{To: start}, toLoop)
	}
}
