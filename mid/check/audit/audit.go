// Package audit follows a procedure through the optimiser, and has each step checked.
//
// It holds a copy of the procedure as it was last accepted. A pass ends each step with a
// witness, whose kind chooses the checker that compares the procedure with that copy. Only
// a checker's verdict renews the copy, so a change that no witness accounts for is
// rejected at the next step, or when the audit is closed.
package audit

import (
	"fmt"
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/cells"
	"minicc/mid/check/counters"
	"minicc/mid/check/lowering"
	"minicc/mid/check/module"
	"minicc/mid/check/moves"
	"minicc/mid/check/objects"
	"minicc/mid/check/paths"
	"minicc/mid/check/rewrites"
	"minicc/mid/check/selection"
	"minicc/mid/check/shadow"
	"minicc/mid/check/trips"
	"minicc/mid/il"
)

// Auditor audits one procedure at a time, and keeps its memory for the next.
type Auditor struct {
	// Summaries are those of the module, or nil.
	Summaries *objects.Summaries
	// Ledger, if not nil, vouches for the other procedures of the module.
	Ledger *module.Ledger

	p *il.Proc
	// before is the accepted copy, and after the room for the next.
	before, after *shadow.Proc
	state         state
	ran           []string
	// The facts about memory in before and in after. They cost nothing until a checker asks.
	objectsBefore, objectsAfter objects.Facts

	paths     paths.Checker
	inliner   paths.Inliner
	rewrites  rewrites.Checker
	moves     moves.Checker
	pieces    cells.Pieces
	promotion cells.Promotion
	counters  counters.Checker
	selected  selection.Checker
	trips     trips.Checker
}

type state int

const (
	closed     state = iota
	accepted         // before is what the last step left
	imperative       // the last step left IL/I, and SSA construction comes next
)

// Rejection is a checker's verdict on a step, with the procedure before and after it.
type Rejection struct {
	error
	Before, After *il.Proc
}

func (r *Rejection) Unwrap() error { return r.error }

// New returns an auditor that follows no procedure.
func New() *Auditor { return &Auditor{before: new(shadow.Proc), after: new(shadow.Proc)} }

// Room returns the number of lets that a can follow without more memory.
func (a *Auditor) Room() int { return max(a.before.Room(), a.after.Room()) }

// Open starts to follow p, which is nested and renamed apart, unless the audit is open already.
func (a *Auditor) Open(p *il.Proc) {
	if a.state == closed && !p.Checks.Off {
		a.p, a.state, p.Checks.Audit = p, accepted, a.step
		check.Enforce(p, func() error { return a.before.Take(p) })
	}
}

// Close ends the audit, if it is open. The procedure must be what the last step left.
func (a *Auditor) Close() {
	if a.state != closed {
		a.step(annot.Renumbering{})
	}
}

// Undo makes the procedure what it was when it was last accepted, after a rejection, and reports
// whether it could. It is not for a step of [annot.Rewrites], whose checker uses up the copy.
func (a *Auditor) Undo() bool {
	if a.state == closed {
		return false
	}
	a.before.Trim()
	restored := a.before.Clone()
	restored.Checks = a.p.Checks
	*a.p, a.state = *restored, accepted
	return true
}

// Ran returns the checkers that have accepted a step since the last call. The next step overwrites the list.
func (a *Auditor) Ran() (names []string) {
	names, a.ran = a.ran, a.ran[:0]
	return names
}

func (a *Auditor) step(w il.Witness) {
	a.objectsBefore.Reset(a.before, a.Summaries)
	check.Enforce(a.p, func() error {
		if err := a.decide(w); err != nil {
			return &Rejection{err, &a.before.Proc, a.p}
		}
		return nil
	})
	if !slices.Contains(a.ran, w.Checker()) {
		a.ran = append(a.ran, w.Checker())
	}
}

// decide has a case for each kind of change.
func (a *Auditor) decide(w il.Witness) error {
	if _, constructs := w.(annot.Construction); constructs != (a.state == imperative) {
		return check.Site{Proc: a.p}.Violates("witness", "SSA construction must follow just the steps that leave IL/I")
	}
	switch w := w.(type) {
	case annot.Construction:
		a.state = closed // until there is a copy again
		if err := a.before.Take(a.p); err != nil {
			return err
		}
		a.state = accepted
		return nil

	case annot.Renumbering: // the handles of the copy are of no more use
		a.state, a.p.Checks.Audit = closed, nil
		return a.before.Renumbered(a.p)

	case annot.Moves:
		return a.compare(func() error { return a.moves.Check(a.before, a.after, w, &a.objectsBefore) })

	case annot.Inlining:
		if err := a.Ledger.Vouch(a.p, w.Callees); err != nil {
			return err
		}
		return a.compare(func() error { return a.inliner.Check(a.before, a.after, w) })

	case annot.Looping:
		return a.compareImperative(func() error { return paths.Looping(a.before, &a.objectsBefore, a.p, w) })

	case annot.Trips:
		return a.compareImperative(func() error { return a.trips.Check(a.before, &a.objectsBefore, a.p, w) })

	case annot.Rewrites:
		return a.compare(func() error { return a.rewrites.Check(a.before, a.after, w) })

	case annot.Ranges:
		if err := a.decide(w.Paths); err != nil {
			return err
		}
		return a.decide(annot.Construction{}) // which has nothing to do, if the copy can be taken
	case annot.Counters:
		return a.compare(func() error { return a.counters.Counters(a.before, a.after, w) })

	case annot.Invariants:
		return a.compare(func() error { return a.counters.Invariants(a.before, a.after, &a.objectsBefore, w) })

	case annot.Paths:
		return a.compareImperative(func() error { return a.paths.Copies(a.before, &a.objectsBefore, a.p, w) })

	case annot.Pieces:
		return a.compareImperative(func() error { return a.pieces.Check(a.before, a.p, w) })

	case annot.Promotion:
		return a.compareImperative(func() error { return a.promotion.Check(a.before, &a.objectsBefore, a.p) })

	case annot.Selection:
		return a.compare(func() error { return a.selected.Check(a.before, a.after, w) })

	case annot.Combination:
		return a.compare(func() error { return a.selected.CheckCombination(a.before, a.after, w) })

	case annot.Sines:
		return a.compare(func() error { return module.Sines(a.before, a.after) })

	case annot.Unread:
		return a.compare(func() error { return module.Unread(a.before, a.after, &a.objectsBefore) })

	case annot.Lowering:
		if w == annot.Reassignments {
			return a.compareImperative(func() error { return lowering.Reassignments(a.before, a.p) })
		} else if w == annot.Labels {
			return a.compare(func() error { return lowering.Labels(a.before, a.after) })
		}
		return a.compare(func() error { return lowering.BlockOperations(a.before, a.after) })

	default:
		return fmt.Errorf("no checker reads a %T", w)
	}
}

// compare is for a step that leaves IL/F. The checker finds it in a.after.
func (a *Auditor) compare(checker func() error) error {
	if err := a.after.Take(a.p); err != nil {
		return err
	}
	if err := a.sameConstants(); err != nil {
		return err
	}
	a.objectsAfter.Reset(a.after, a.Summaries)
	if err := checker(); err != nil {
		return err
	}
	a.before, a.after = a.after, a.before
	a.before.Trim()
	return nil
}

// compareImperative is for a step that leaves IL/I. The checker reads a.p itself, with the marks of a.before.
func (a *Auditor) compareImperative(checker func() error) error {
	if err := a.sameConstants(); err != nil {
		return err
	}
	a.state = imperative
	return checker()
}

// sameConstants checks that the old handles and slots mean what they did, so that checkers may compare handles.
func (a *Auditor) sameConstants() error {
	old, p := a.before.Values, a.p
	same := len(p.Values) >= len(old) && len(p.Slots) >= len(a.before.Slots) && slices.Equal(p.Slots[:len(a.before.Slots)], a.before.Slots)
	for i := 0; same && i < len(old); i++ {
		x, y := &old[i], &p.Values[i]
		same = x.Type == y.Type && x.Bits == y.Bits && x.SameObject(y)
	}
	if !same || p.Sig != a.before.Sig {
		return check.Site{Proc: p}.Violates("unchanged", "a constant, a type, a slot or the signature has changed in place")
	}
	return nil
}
