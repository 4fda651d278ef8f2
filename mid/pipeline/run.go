// Package pipeline is the heart of the compiler: the table of its passes, in
// table.go, and the one loop that runs, times, checks and shows them.
//
// A module goes in as IL/I. It comes out as machine code in the hands of the
// [Backend], whose rows stand in the table although this package knows no target.
// The result does not depend on the number of threads.
package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"

	"minicc/mid/analysis"
	"minicc/mid/check"
	"minicc/mid/check/audit"
	"minicc/mid/check/certificate"
	"minicc/mid/check/module"
	"minicc/mid/check/objects"
	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/opt/calls"
	"minicc/mid/opt/loop"
	rewriting "minicc/mid/opt/simplify"
	"minicc/mid/track"
)

// Pipeline says how to take a module through the table.
type Pipeline struct {
	Features il.Features
	// FeaturesWith, if not nil, gives those that hold instead for a procedure with extensions.
	FeaturesWith func(il.Extensions) *il.Features
	// Optimise runs the optional passes, except those that are Disabled.
	Optimise bool
	Disabled map[string]bool
	// Exported is nil unless the module is the whole program. It then tells the
	// names that other objects refer to, main among them.
	Exported        func(name string) bool
	FuseMultiplyAdd bool
	Check           CheckLevel
	// Threads bounds the procedures that are worked on at once.
	Threads int
	// StopAfter, if not empty, is the label of the last row to run.
	StopAfter string
	// Observe, if not nil, is shown each procedure after each row, perhaps from several threads.
	Observe func(label string, p *il.Proc)
	// Accepted, if not nil, is told before that which checkers decide on the row. The procedure is nil for a row on the module.
	Accepted func(p *il.Proc, checkers []string)
	// Assigned, if not nil, is shown each procedure's locations before they replace its variables.
	Assigned func(p *il.Proc, locations []il.Location)
	// Fired, if not nil, is told the name of each rule that is applied, perhaps from several threads.
	Fired func(rule string)
	// Undone, if not nil, lets the compile go on without a step that the row allows to be taken back. It is told why, perhaps from several threads.
	Undone func(*Error)
	// Certified, if not nil, is given the steps of a certificate, in an order that does not depend on the threads.
	Certified func(steps []byte)
	// Times may be nil.
	Times *Times
}

// CheckLevel says which checkers run.
type CheckLevel int

// The levels.
const (
	CheckDefault CheckLevel = iota // the checker of each hard step
	CheckNone
	CheckAll // those, and that every pass leaves well-formed IL
)

// Error is a failure within a pass.
type Error struct {
	Pass string
	// Proc is empty for a pass that works on the whole module.
	Proc string
	// Err is a *check.Violation if a checker has rejected what the pass made.
	Err   error
	Stack []byte
}

// Recovered describes a panic in a pass, from within the deferred call that has recovered it.
func Recovered(pass, proc string, cause any) *Error {
	err, _ := cause.(error)
	if err == nil {
		err = fmt.Errorf("%v", cause)
	}
	return &Error{pass, proc, err, debug.Stack()}
}

func (e *Error) Error() string {
	if e.Proc == "" {
		return fmt.Sprintf("pass %s: %v", e.Pass, e.Err)
	}
	return fmt.Sprintf("pass %s, function %s: %v", e.Pass, e.Proc, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// IsRejection reports whether e is a checker's verdict.
func (e *Error) IsRejection() bool { return errors.As(e.Err, new(*check.Violation)) }

// Run takes m, which is nested IL/I, through the table.
func (pl *Pipeline) Run(m *il.Module, back Backend) error {
	stages, ids := number(table(back))
	if err := checkOrder(stages); err != nil {
		return &Error{Pass: "table", Err: err}
	}
	r := pl.newRunner(m, ids)
	for _, s := range stages {
		stop := slices.IndexFunc(s.rows, func(row Row) bool { return row.label == pl.StopAfter })
		if stop >= 0 {
			s.rows = s.rows[:stop+1]
		}
		s.rows = slices.DeleteFunc(s.rows, func(row Row) bool { return !row.required && (!pl.Optimise || pl.Disabled[row.name]) })
		if _, err := r.runStage(s); err != nil || stop >= 0 {
			return err
		}
		r.inSSA = r.inSSA || s.order != wholeModule
	}
	return nil
}

// RunOnly runs the named passes of the optimiser on m, which is nested and renamed
// apart. It reports whether one of them changed a procedure.
func (pl *Pipeline) RunOnly(m *il.Module, names ...string) (changed bool, err error) {
	known, ids := number(table(Backend{}))
	var stages []numberedStage
	for _, name := range names {
		isNamed := func(row Row) bool { return row.name == name }
		home := slices.IndexFunc(known, func(s numberedStage) bool { return slices.ContainsFunc(s.rows, isNamed) })
		if home < 0 {
			return false, fmt.Errorf("there is no pass called '%s'", name)
		}
		order := calleesFirst
		if known[home].order == wholeModule {
			order = wholeModule
		}
		if len(stages) == 0 || stages[len(stages)-1].order != order {
			stages = append(stages, numberedStage{order: order})
		}
		last := &stages[len(stages)-1]
		last.rows = append(last.rows, known[home].rows[slices.IndexFunc(known[home].rows, isNamed)].always())
	}
	r := pl.newRunner(m, ids)
	r.inSSA = true
	for _, s := range stages {
		changes, err := r.runStage(s)
		if changed = changed || changes; err != nil {
			return changed, err
		}
	}
	return changed, nil
}

// runner is the state of one run of a Pipeline.
type runner struct {
	*Pipeline
	Module    *il.Module
	graph     *analysis.CallGraph // as of the start of a stage whose callees come first
	inliner   *calls.Inliner
	summaries *analysis.Summaries
	verified  *objects.Summaries // the checkers' copy of them
	ledger    *module.Ledger     // nil if checks are off
	passCount int
	order     order // of the current stage
	auditors  auditors
	// inSSA is set once every procedure has been renamed apart.
	inSSA bool
	// definesBlockFunctions tells whether calls of memset or memcpy might be the module's calls of itself.
	definesBlockFunctions func() bool
}

func (pl *Pipeline) newRunner(m *il.Module, ids int) *runner {
	defines := func(name string) bool { return m.Lookup(name) != nil && m.Lookup(name).IsDefined() }
	var ledger *module.Ledger
	if pl.Check != CheckNone {
		ledger = module.NewLedger(m, pl.Exported)
	}
	return &runner{
		Pipeline: pl, Module: m, ledger: ledger, passCount: ids,
		definesBlockFunctions: sync.OnceValue(func() bool { return defines("memset") || defines("memcpy") }),
	}
}

// Unit is a procedure on its way through a stage. For a pass on the whole module, Proc is nil.
type Unit struct {
	*runner
	Proc *il.Proc
	Env  opt.Env
	// version counts the changes to Proc, and ranAt holds its value after the last run of each pass.
	version int
	ranAt   []int
	// renamedApart tells which form Proc has, for the checkers.
	renamedApart bool
	isSpilled    bool // kept only with debug information
	auditor      *audit.Auditor
	checkers     []string // that have decided on the latest row
	simplifier   rewriting.Simplifier
	loops        *loop.Env // as the last pass on loops left it
	loopsAt      int       // the version that it found
	moduleChecks il.Checks // if there is no Proc
	selected     *il.Proc  // as it was before spilling
	assignment   []il.Location
	allocation   *certificate.Step // from spilling to de-SSA
	steps        []byte            // of a certificate
}

// Finished returns a test for the procedures that are sure to be through the stage,
// in one whose callees come first. Its answers do not depend on timing.
func (u *Unit) Finished() func(*il.Proc) bool {
	earlier := u.graph.Node(u.Proc.Sym).Earlier()
	return func(p *il.Proc) bool { return earlier[p.Sym] != nil }
}

func (r *runner) runStage(s numberedStage) (changed bool, err error) {
	if len(s.rows) == 0 {
		return false, nil
	}
	if r.order = s.order; s.order == wholeModule {
		u := r.newUnit(nil)
		err := u.run(s.rows)
		r.certify(u.steps)
		return false, err
	}
	procs := r.Module.Procs()
	waitsFor := make([][]int, len(procs))
	if s.order != anyOrder {
		r.graph = analysis.FindCallGraph(r.Module)
		r.inliner = calls.NewInliner(r.graph)
		for i, node := range r.graph.Nodes {
			procs[i] = node.Proc
			for _, callee := range node.Mentions {
				if callee.Index < i {
					waitsFor[i] = append(waitsFor[i], callee.Index)
				}
			}
		}
	}
	errs, changes, newData := make([]error, len(procs)), make([]bool, len(procs)), make([][]*il.Symbol, len(procs))
	steps := make([][]byte, len(procs))
	schedule(r.Threads, waitsFor, func(i int) bool {
		u := r.newUnit(procs[i])
		errs[i] = u.run(s.rows)
		changes[i], newData[i], steps[i] = u.version > 0, u.Env.NewData, u.steps
		return errs[i] == nil
	})
	r.certify(steps...)
	r.Module.Symbols = append(r.Module.Symbols, slices.Concat(newData...)...)
	if r.ledger != nil {
		r.ledger.Add(slices.Concat(newData...))
	}
	return slices.Contains(changes, true), cmp.Or(errs...)
}

func (r *runner) newUnit(p *il.Proc) *Unit {
	features, size := &r.Features, 0
	if p != nil {
		p.Checks.Off, size = r.Check == CheckNone, p.Size()
		if r.FeaturesWith != nil {
			features = r.FeaturesWith(p.Sym.Extensions)
		}
	}
	return &Unit{
		runner: r, Proc: p, Env: opt.Env{Features: *features, Summaries: r.summaries, Fired: r.Fired},
		auditor: r.auditors.take(size), renamedApart: r.inSSA, ranAt: slices.Repeat([]int{-1}, r.passCount),
	}
}

// run is the one loop that runs, times, checks and shows every pass. A checker
// that objects panics, and so does a pass that refuses its input.
func (u *Unit) run(rows []Row) (err error) {
	row := &rows[0]
	defer func() {
		if cause := recover(); cause != nil && u.Proc != nil {
			err = Recovered(row.label, u.Proc.Sym.Name, cause)
		} else if cause != nil {
			err = Recovered(row.label, "", cause)
		}
	}()
	if u.Certified != nil {
		defer u.collectSteps(func() string { return row.label })()
	}
	if u.pickUp(); u.Proc != nil && u.inSSA {
		track.Settle(u.Proc) // after the passes on the module
	}
	for i := range rows {
		if row = &rows[i]; !row.required && (u.ranAt[row.id] == u.version || row.tidies && u.version == 0) {
			continue
		}
		stop := u.Times.start(u.checks())
		u.packBefore(row)
		run := u.runAudited
		if u.Proc != nil && u.Proc.Debug != nil {
			run = u.runTracked
		}
		if run(row) {
			if u.version++; u.Check == CheckAll && u.Proc != nil {
				u.checkForm()
			} else if u.Proc == nil {
				u.enforce(func() error { return u.ledger.Symbols(u.verified) })
			}
		}
		u.ranAt[row.id] = u.version
		stop(row.name)
		u.show(row)
	}
	u.auditor.Close()
	u.putDown()
	u.auditors.give(u.auditor)
	return nil
}

// packBefore packs a large procedure, so that time stays in proportion to size once that outgrows the caches.
// It does so under the audit, and not in a stage whose callees come first: there the call graph
// points to lets, and the back end's rows hand each other pointers to blocks.
func (u *Unit) packBefore(row *Row) {
	if p := u.Proc; p != nil && p.IsStrewn() && u.order == anyOrder && u.renamedApart && row.audited {
		u.openAudit(p)
		p.Pack()
		u.loops = nil
	}
}

// runAudited runs a row. An audit covers a run of rows that give witnesses.
func (u *Unit) runAudited(row *Row) bool {
	u.checkers = u.checkers[:0]
	switch {
	case row.retired:
		return false
	case !row.audited || !u.renamedApart || u.Proc == nil:
		if u.auditor.Close(); row.checker != "" && u.Check != CheckNone {
			u.checkers = append(u.checkers, row.checker)
		}
		return row.run(u)
	}
	u.openAudit(u.Proc)
	u.auditor.Ran()
	changed, undone := u.runOrUndo(row)
	if u.checkers = append(u.checkers, u.auditor.Ran()...); undone != nil {
		u.Undone(undone)
		return true // its earlier steps stay
	}
	if changed && u.Check != CheckNone && !slices.Contains(u.checkers, row.checker) {
		panic(check.Site{Proc: u.Proc}.Violates("witness", "the pass has made a change, and given no witness"))
	}
	return changed
}

// runOrUndo runs an audited row. If it may, it takes back a step that is rejected, and returns why.
func (u *Unit) runOrUndo(row *Row) (changed bool, undone *Error) {
	if row.mayBeUndone && u.Undone != nil && u.Check == CheckDefault {
		defer func() {
			cause := recover()
			if _, isRejection := cause.(*audit.Rejection); isRejection && u.auditor.Undo() {
				undone = Recovered(row.label, u.Proc.Sym.Name, cause)
			} else if cause != nil {
				panic(cause)
			}
		}()
	}
	return row.run(u), nil
}

func (u *Unit) openAudit(p *il.Proc) {
	u.auditor.Summaries, u.auditor.Ledger = u.verified, u.ledger
	u.auditor.Open(p)
}

// checkForm checks what holds between any two passes.
func (u *Unit) checkForm() {
	check.Enforce(u.Proc, func() error {
		if u.renamedApart {
			return check.WellFormed(u.Proc)
		}
		return check.WellTyped(u.Proc)
	})
}

func (u *Unit) show(row *Row) {
	if u.Accepted != nil {
		u.Accepted(u.Proc, u.checkers)
	}
	switch {
	case u.Observe == nil:
	case u.Proc != nil:
		u.Observe(row.label, u.Proc)
	default:
		for _, p := range u.Module.Procs() {
			u.Observe(row.label, p)
		}
	}
}
