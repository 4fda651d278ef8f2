package loop

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// maxUnswitchedSize bounds a loop that is copied to take a branch out of it.
const maxUnswitchedSize = 80

// Unswitch takes a branch on an invariant out of an innermost loop, by making a
// loop for each way that it can go.
//
//	fun body (i) =                       fun body1 (i) = A; ... body1 (i + 1)
//	  if c then A else B;         =>     and body2 (i) = B; ... body2 (i + 1)
//	  ... body (i + 1)                   in if c then body1 (0) else body2 (0)
//	in body (0)
func Unswitch(p *il.Proc, env *Env) bool {
	const rounds = 2
	budget := 4*maxUnswitchedSize + p.Size()/4
	return rewrite(p, env, rounds, func(_ *facts, l *form.Loop) bool {
		if len(l.Inner) > 0 || !l.IsHot() || l.Size() > min(maxUnswitchedSize, budget) {
			return false
		}
		i := slices.IndexFunc(l.Blocks, func(b *il.Block) bool { return isWorthUnswitching(l, b) })
		if i < 0 {
			return false
		}
		budget -= l.Size()
		branch := l.Blocks[i]
		other := l.Version(l.OnFirstTrip(l.At(l.Preheader), branch.Term.Args[0])).Of(branch)
		branch.JumpTo(branch.Succs[0])
		other.JumpTo(other.Succs[1])
		return true
	})
}

func isWorthUnswitching(l *form.Loop, b *il.Block) bool {
	if b.Term.Op != il.If || l.Share(b) < 0.5 {
		return false
	}
	test := form.TestOn(l.Proc, b, 0)
	return l.Invariant(test.X) && l.Invariant(test.Y)
}
