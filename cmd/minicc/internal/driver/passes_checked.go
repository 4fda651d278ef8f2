package driver

import (
	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/ssa"
)

// The hard steps of the middle end. In each, an analysis proposes, a checker
// decides, and only then does the transformation go ahead.

func (u *unit) uce() bool {
	reachable := opt.FindReachable(u.p)
	if !u.verify(func() error { return check.Reachability(u.p, reachable) }) || !opt.RemoveUnreachable(u.p, reachable) {
		return false
	}
	u.p.Nest()
	return true
}

func (u *unit) dve() bool {
	liveness := opt.FindTrueLiveness(u.p)
	return u.verify(func() error { return check.TrueLiveness(u.p, liveness) }) && opt.RemoveDead(u.p, liveness)
}

func (u *unit) sccp() bool {
	constants := opt.FindConstants(u.p)
	return u.verify(func() error { return check.Constants(u.p, constants) }) && opt.ReplaceConstants(u.p, constants)
}

func (u *unit) gvn() bool {
	numbering := opt.FindNumbering(u.p)
	return opt.FindsRedundancy(numbering) &&
		u.verify(func() error { return check.Numbering(u.p, numbering) }) && opt.ReplaceRedundant(u.p, numbering)
}

func (u *unit) addParameters() bool {
	u.p.Nest()
	source := u.snapshot()
	ssa.AddParameters(u.p)
	u.verify(func() error { return check.AddedParameters(source, u.p) })
	return true
}

func (u *unit) renameApart() bool {
	source := u.snapshot()
	ssa.RenameApart(u.p)
	u.verify(func() error { return check.Renaming(source, u.p) })
	u.renamedApart = true
	return true
}

// checkOptimised is the last word on the optimiser, whichever of its passes have run.
func (u *unit) checkOptimised() bool {
	u.checkForm()
	return false
}

// checkForm checks what holds between any two passes.
func (u *unit) checkForm() {
	if u.renamedApart {
		u.verify(func() error { return check.WellFormed(u.p) })
	} else {
		u.verify(func() error { return check.WellTyped(u.p) })
	}
}

// snapshot returns a copy of the procedure for a checker to compare with, or nil if the checkers are off.
func (u *unit) snapshot() (source *il.Proc) {
	u.verify(func() error {
		source = u.p.Clone()
		return nil
	})
	return source
}
