package loop

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
	"minicc/mid/ssa"
)

// maxRotatedHeader bounds the lets that rotation copies.
const maxRotatedHeader = 24

// Rotate moves the test at the top of a loop to its bottom, and puts a copy of
// it before the loop.
//
//	fun head (i) =                       fun body (i) =
//	  if i < n then                        ...
//	    ...; head (i + 1)         =>       if i + 1 < n then body (i + 1) else done ()
//	  else done ()                       in if 0 < n then body (0) else done ()
//	in head (0)
//
// A trip then takes one branch, and not two. And the body runs whenever the
// preheader does, so a load may move there. The other passes count on that.
// Every path runs the lets that it ran before, in the same order.
func Rotate(p *il.Proc, env *Env) (changed bool) {
	for _, l := range env.loops(p).Loops {
		if testsAtTop(l) {
			repeatIndexing(l)
			l.Entry().To = p.CloneBlock(l.Header)
			changed = true
		}
	}
	if changed {
		ssa.Reconstruct(p, annot.Paths{})
	}
	return changed
}

// repeatIndexing makes the body compute again what the header derives from its
// parameters by cheap arithmetic. Such a value would otherwise become a parameter
// too, and neither it nor the counter behind it would look like a counter.
func repeatIndexing(l *form.Loop) {
	var repeated []*il.Let
	isAtHand := func(v il.Value) bool {
		return l.Invariant(v) || l.Proc.Def(v) == nil || slices.Contains(repeated, l.Proc.Def(v))
	}
	for _, let := range l.Header.Lets {
		switch let.Op {
		case il.Mul, il.Shl:
			if !l.Proc.IsConst(let.Args[1]) {
				continue
			}
		case il.Add, il.Sub, il.SExt, il.ZExt:
		default:
			continue
		}
		if let.Type.IsInt() && isAtHand(let.Args[0]) && isAtHand(let.Args[len(let.Args)-1]) {
			repeated = append(repeated, let)
		}
	}
	if len(repeated) > 0 {
		into := slices.IndexFunc(l.Header.Succs, func(e il.Edge) bool { return l.Contains(e.To) })
		body := l.Proc.SplitEdge(&l.Header.Succs[into])
		for _, let := range repeated {
			body.Lets = append(body.Lets, l.Proc.CloneLet(let))
		}
	}
}

func testsAtTop(l *form.Loop) bool {
	header := l.Header
	return header.Term.Op == il.If && len(header.Lets) <= maxRotatedHeader && l.LatchExit() == nil &&
		l.Contains(header.Succs[0].To) != l.Contains(header.Succs[1].To)
}
