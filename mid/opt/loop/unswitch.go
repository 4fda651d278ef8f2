package loop

import (
	"slices"

	"minicc/mid/annot"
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
//
// It does the same to the invariant guard of an inner loop, if that stands
// between a load and its way out of the nest.
//
// The new branch runs even if the old one would not have, so a condition that
// may be poison is frozen. If it is poison, the old branch was stuck, and either loop will do.
func Unswitch(p *il.Proc, env *Env) bool {
	const rounds = 2
	budget, decided := 4*maxUnswitchedSize+p.Size()/4, annot.Decisions{}
	return rewrite(p, env, rounds, func(f *facts, l *form.Loop) bool {
		if len(l.Inner) > 1 || !l.IsHot() || l.Size() > min(maxUnswitchedSize, budget) {
			return false
		}
		i := slices.IndexFunc(l.Blocks, func(b *il.Block) bool { return isWorthUnswitching(l, b) })
		if i < 0 {
			return false
		}
		budget -= l.Size()
		branch := l.Blocks[i]
		other := form.Version(l, conditionBefore(f, l, branch)).Of(branch)
		branch.JumpTo(branch.Succs[0])
		other.JumpTo(other.Succs[1])
		decided[branch], decided[other] = annot.Decision{Succ: 0, Reason: annot.ByTest}, annot.Decision{Succ: 1, Reason: annot.ByTest}
		f.witness = annot.Paths{Decided: decided}
		return true
	})
}

// conditionBefore computes in the preheader what branch tests.
func conditionBefore(f *facts, l *form.Loop, branch *il.Block) il.Value {
	poison := f.affine().Poison
	test, _ := l.Proc.RelationOn(il.Pred{From: branch})
	before := l.Proc.At(l.Preheader)
	c := form.OnFirstTrip(l, before, branch.Term.Args[0])
	mayBePoison := poison.MayAfter(l.Preheader, test.X) || poison.MayAfter(l.Preheader, test.Y)
	if !mayBePoison || slices.Contains(slices.Collect(f.certain(l)), branch.Term) {
		return c
	}
	return before.Op(il.Freeze, l.Proc.TypeOf(c), c)
}

func isWorthUnswitching(l *form.Loop, b *il.Block) bool {
	test, ok := l.Proc.RelationOn(il.Pred{From: b})
	if !ok || l.Share(b) < 0.5 {
		return false
	}
	if len(l.Inner) > 0 && !guardsLoad(l, b) {
		return false
	}
	c := b.Term.Args[0]
	return l.Invariant(test.X) && l.Invariant(test.Y) && (l.Invariant(c) || l.Proc.IsPure(l.Proc.Def(c)))
}

// guardsLoad reports whether b decides on entering the inner loop of l, by way of a load from an invariant address.
func guardsLoad(l *form.Loop, b *il.Block) bool {
	preheader := l.Inner[0].Preheader
	return len(l.Inner[0].Inner) == 0 && preheader.Parent == b && slices.ContainsFunc(preheader.Lets, func(let *il.Let) bool {
		if let.Op != il.Load {
			return false
		}
		sum := l.Proc.DefBy(let.Args[0], il.Add)
		return l.Invariant(let.Args[0]) || sum != nil && l.Invariant(sum.Args[0]) && l.Invariant(sum.Args[1])
	})
}
