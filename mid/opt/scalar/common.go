package scalar

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/opt"
)

// HoistCommon moves what both arms of an If compute to before it. GVN cannot
// merge the two, since neither is in the other's scope.
//
//	if c then                            let a = p + i in
//	  let a = p + i in f (a)      =>     if c then f (a) else g (a)
//	else let b = p + i in g (b)
//
// No let passes a call, and no load passes a store.
func HoistCommon(p *il.Proc) bool {
	var subst il.Subst
	changed := false
	// Backwards, so that a let can rise through several levels.
	for _, b := range slices.Backward(p.Blocks) {
		if b.Term.Op != il.If || len(b.Succs[0].To.Preds) > 1 || len(b.Succs[1].To.Preds) > 1 {
			continue
		}
		then, otherwise := b.Succs[0].To, b.Succs[1].To
		twins := movableLets(p, otherwise)
		for _, l := range movableLets(p, then) {
			subst.Rewrite(l.Args)
			at := slices.IndexFunc(twins, func(twin *il.Let) bool { subst.Rewrite(twin.Args); return sameLet(l, twin) })
			if at < 0 {
				continue
			}
			twin := twins[at]
			l.NoWrap, l.Mem = l.NoWrap && twin.NoWrap, l.Mem.Common(twin.Mem)
			subst.Set(twin.Dst(), l.Dst())
			twins, b.Lets, changed = slices.Delete(twins, at, at+1), append(b.Lets, l), true
			then.RemoveLets(func(other *il.Let) bool { return other == l })
			otherwise.RemoveLets(func(other *il.Let) bool { return other == twin })
		}
	}
	subst.Apply(p)
	return opt.Moved(p, changed, &subst)
}

// movableLets returns those of the first lets of b that could run before all the others, if their operands were there.
func movableLets(p *il.Proc, b *il.Block) (lets []*il.Let) {
	const maxLets = 16
	stored := false
	for _, l := range b.Lets[:min(len(b.Lets), maxLets)] {
		switch {
		case l.Op == il.Store && !l.Mem.Volatile:
			stored = true
		case p.IsAction(l):
			return lets
		case len(l.Outs) == 1 && l.Op != il.Cmp && (p.IsPure(l) || !stored): // a comparison is best beside its use
			lets = append(lets, l)
		}
	}
	return lets
}

// sameLet reports whether two lets apply one operation to the same operands.
func sameLet(x, y *il.Let) bool {
	return x.Op == y.Op && x.Type == y.Type && x.Cond == y.Cond && slices.Equal(x.Args, y.Args)
}
