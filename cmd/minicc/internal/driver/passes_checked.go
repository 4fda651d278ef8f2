package driver

import (
	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/opt/scalar"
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
	liveness := scalar.FindTrueLiveness(u.p)
	return u.verify(func() error { return check.TrueLiveness(u.p, liveness) }) && scalar.RemoveDead(u.p, liveness)
}

func (u *unit) sccp() bool {
	constants := scalar.FindConstants(u.p)
	return u.verify(func() error { return check.Constants(u.p, constants) }) && scalar.ReplaceConstants(u.p, constants)
}

func (u *unit) gvn() bool {
	numbering := scalar.FindNumbering(u.p)
	return scalar.FindsRedundancy(numbering) &&
		u.verify(func() error { return check.Numbering(u.p, numbering) }) && scalar.ReplaceRedundant(u.p, numbering)
}

func (u *unit) addParameters() bool {
	u.p.Nest()
	source := record(u, check.TakeSnapshot)
	ssa.AddParameters(u.p)
	u.verify(func() error { return check.AddedParameters(source, u.p) })
	return true
}

func (u *unit) renameApart() bool {
	source := record(u, check.TakeSnapshot)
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

// record returns the procedure as it is now, for a checker to compare with, or nil if the checkers are off.
func record[T any](u *unit, take func(*il.Proc) *T) (source *T) {
	u.verify(func() error {
		source = take(u.p)
		return nil
	})
	return source
}
