package pipeline

import (
	"minicc/mid/analysis"
	"minicc/mid/check"
	"minicc/mid/check/objects"
	"minicc/mid/il"
	"minicc/mid/opt/calls"
)

// The passes on the whole module, and how the ledger is kept while they run and between the stages.

func onModule(run func(*il.Module)) func(*Unit) bool {
	return func(u *Unit) bool { run(u.Module); return true }
}

func internaliseModule(u *Unit) bool {
	if u.Exported != nil {
		calls.Internalise(u.Module, u.Exported)
	}
	return u.Exported != nil
}

func pairSines(u *Unit) bool {
	if u.Exported != nil {
		calls.PairSines(u.Module, u.Exported, u.edit)
	}
	return u.Exported != nil
}

func trimArguments(u *Unit) bool {
	plan, trim := calls.PlanTrims(u.Module)
	var changing []*il.Proc
	u.enforce(func() (err error) {
		changing, err = u.ledger.Trims(plan)
		return err
	})
	trim()
	for _, p := range changing {
		u.enforce(func() error { return u.ledger.PickUp(p) })
	}
	u.summaries, u.verified = nil, nil // they number the old parameters
	return true
}

func summariseModule(u *Unit) bool {
	u.summaries = analysis.Summarise(u.Module)
	u.enforce(func() (err error) {
		u.verified, err = objects.Verify(u.Module, u.summaries.Claims())
		return err
	})
	return true
}

// edit is the [opt.Edit] that audits the change.
func (u *Unit) edit(p *il.Proc, change func(*il.Proc)) {
	p.Checks.Off, p.Checks.Time = u.Check == CheckNone, u.checks().Time
	u.enforce(func() error { return u.ledger.PickUp(p) })
	u.openAudit(p)
	change(p)
	u.auditor.Close()
	u.enforce(func() error { u.ledger.PutDown(p); return nil })
}

// pickUp comes before the rows of a stage.
func (u *Unit) pickUp() {
	if u.Proc != nil {
		u.keepLedger(func() error { return u.ledger.PickUp(u.Proc) })
	}
}

// putDown comes after them.
func (u *Unit) putDown() {
	if u.Proc != nil && u.Proc.Machine == nil {
		u.keepLedger(func() error { u.ledger.PutDown(u.Proc); return nil })
	}
}

func (u *Unit) keepLedger(work func() error) {
	if u.ledger != nil {
		defer u.Times.start(u.checks())("ledger")
		u.enforce(work)
	}
}

func (u *Unit) checks() *il.Checks {
	if u.Proc == nil {
		return &u.moduleChecks
	}
	return &u.Proc.Checks
}

// enforce is [check.Enforce] for a unit that may have no procedure.
func (u *Unit) enforce(checker func() error) {
	check.Enforce(&il.Proc{Checks: il.Checks{Off: u.Check == CheckNone, Time: u.checks().Time}}, checker)
}
