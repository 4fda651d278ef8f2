package calls

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/opt"
)

// RemovePureCalls removes a call that has no effect if its result is unused,
// or if it reads no memory and an equal call has been made on the way to it.
//
//	let a = @f (x) in                  let a = @f (x) in
//	let b = @f (x) in          =>      a + a
//	let c = @f (y) in a + b
func RemovePureCalls(p *il.Proc, env *opt.Env) bool {
	if !p.HasLet(il.Call) {
		return false
	}
	type made struct {
		call  *il.Let
		block *il.Block
	}
	var subst il.Subst
	latest := make(map[uint64]made)
	uses := p.UseCounts()
	changed := false
	for _, b := range p.NestingOrder() {
		changed = b.RemoveLets(func(l *il.Let) bool {
			switch {
			case l.Op != il.Call || len(l.Outs) > 1:
				return false
			case uses[l.Dst()] == 0 && env.Summaries.IsRemovable(p, l):
				return true
			case len(l.Outs) == 0 || !env.Summaries.IsFunction(p, l):
				return false
			}
			subst.Rewrite(l.Args)
			var hash uint64
			for _, v := range l.Args {
				hash = (hash + uint64(v)) * 0x9e3779b97f4a7c15
			}
			if m := latest[hash]; m.call != nil && m.block.Dominates(b) && m.call.Type == l.Type && slices.Equal(m.call.Args, l.Args) {
				subst.Set(l.Dst(), m.call.Dst())
				return true
			}
			latest[hash] = made{l, b}
			return false
		}) ||
			changed
	}
	subst.Apply(p)
	return opt.Moved(p, changed, &subst)
}
