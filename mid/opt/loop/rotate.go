package loop

import (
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
func Rotate(p *il.Proc, _ *Env) (changed bool) {
	for _, l := range form.Find(p).Loops {
		if testsAtTop(l) {
			l.Entry().To = p.CloneBlock(l.Header)
			changed = true
		}
	}
	if changed {
		ssa.Construct(p)
	}
	return changed
}

func testsAtTop(l *form.Loop) bool {
	header := l.Header
	return header.Term.Op == il.If && len(header.Lets) <= maxRotatedHeader && l.LatchExit() == nil &&
		l.Contains(header.Succs[0].To) != l.Contains(header.Succs[1].To)
}
