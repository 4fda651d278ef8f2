package driver

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"minicc/backend"
	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/opt/calls"
)

// Pipeline says how to take a module through the pass table.
type Pipeline struct {
	Target  backend.Target
	Backend backend.Options
	// Optimise runs the optional passes, except those that are Disabled.
	Optimise bool
	Disabled map[string]bool
	// Exported is nil unless the module is the whole program. It then tells the
	// names that other objects refer to, main among them.
	Exported        func(name string) bool
	FuseMultiplyAdd bool
	Check           CheckLevel
	// Threads bounds the procedures that are worked on at once. It does not affect the result.
	Threads int
	// StopAfter, if not empty, is one of PassNames.
	StopAfter string
	// Observe, if not nil, is shown each procedure after each pass, perhaps from several threads.
	Observe func(pass string, p *il.Proc)
	// Assigned, if not nil, is shown each procedure's locations before they replace its variables.
	Assigned func(p *il.Proc, locations []il.Location)
	// Times may be nil.
	Times *PassTimes
}

// CheckLevel says which checkers run.
type CheckLevel int

// The levels.
const (
	CheckDefault CheckLevel = iota // the checker of each hard step
	CheckNone
	CheckAll // those, and that every pass leaves well-formed IL
)

// PassError is a failure within the pipeline.
type PassError struct {
	Pass string
	// Proc is empty for a pass that works on the whole module.
	Proc string
	Err  error
	// Checker is set if a checker has rejected the result of the pass.
	Checker bool
	// Stack is set if the pass panicked.
	Stack []byte
}

func (e *PassError) Error() string {
	if e.Proc == "" {
		return fmt.Sprintf("pass %s: %v", e.Pass, e.Err)
	}
	return fmt.Sprintf("pass %s, function %s: %v", e.Pass, e.Proc, e.Err)
}

func (e *PassError) Unwrap() error { return e.Err }

// runner is the state of one run of a Pipeline.
type runner struct {
	*Pipeline
	module    *il.Module
	generator *backend.Generator
	graph     *analysis.CallGraph // as of the start of a calleesFirst stage
	inliner   *calls.Inliner
	summaries *analysis.Summaries
	passCount int
	// inSSA is set once every procedure has been renamed apart.
	inSSA bool
}

// unit is a procedure on its way through a stage. For a pass on the whole module, p is nil.
type unit struct {
	*runner
	p   *il.Proc
	env opt.Env
	// version counts the changes to p, and ranAt holds its value after the last run of each pass.
	version int
	ranAt   []int
	// renamedApart tells which form p has, for the checkers.
	renamedApart bool
	// rejection is what a checker has said of the running pass.
	rejection error
	checkTime time.Duration
	backendState
}

// Run takes m through the passes and returns the generator that holds its code.
// With StopAfter it returns nil, and leaves m as it is after that row.
func (pl *Pipeline) Run(m *il.Module) (*backend.Generator, error) {
	stages, ids := labelledTable()
	r := &runner{Pipeline: pl, module: m, passCount: ids}
	for _, s := range stages {
		stop := slices.IndexFunc(s.passes, func(row pass) bool { return row.label == pl.StopAfter })
		if stop >= 0 {
			s.passes = s.passes[:stop+1]
		}
		s.passes = slices.DeleteFunc(s.passes, func(row pass) bool { return !row.required && (!pl.Optimise || pl.Disabled[row.name]) })
		if err := r.runStage(s); err != nil || stop >= 0 {
			return nil, err
		}
		r.inSSA = r.inSSA || s.order != wholeModule
	}
	return r.generator, nil
}

func (r *runner) runStage(s stage) error {
	if len(s.passes) == 0 {
		return nil
	}
	if s.order == wholeModule {
		return r.newUnit(nil).runPasses(s.passes)
	}
	procs := r.module.Procs()
	waitsFor := make([][]int, len(procs))
	if s.order == calleesFirst {
		r.graph = analysis.FindCallGraph(r.module)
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
	errs, newData := make([]error, len(procs)), make([][]*il.Symbol, len(procs))
	schedule(r.Threads, waitsFor, func(i int) bool {
		u := r.newUnit(procs[i])
		errs[i] = u.runPasses(s.passes)
		newData[i] = u.env.NewData
		return errs[i] == nil
	})
	r.module.Symbols = append(r.module.Symbols, slices.Concat(newData...)...)
	return cmp.Or(errs...)
}

func (r *runner) newUnit(p *il.Proc) *unit {
	env := opt.Env{Features: *r.Target.Features(), Summaries: r.summaries}
	return &unit{runner: r, p: p, env: env, version: 1, renamedApart: r.inSSA, ranAt: make([]int, r.passCount)}
}

// runPasses is the one loop that runs, times, checks and shows every pass.
func (u *unit) runPasses(passes []pass) (err error) {
	var row *pass
	defer func() {
		if cause := recover(); cause != nil {
			err = u.failure(row, cause)
		}
	}()
	for i := range passes {
		if row = &passes[i]; u.ranAt[row.id] == u.version && !row.required {
			continue
		}
		stop := u.Times.start()
		if u.checkTime = 0; row.run(u) {
			u.version++
			if u.Check == CheckAll && u.p != nil && u.rejection == nil {
				u.checkForm()
			}
		}
		u.ranAt[row.id] = u.version
		stop(row.name, u.checkTime)
		if u.rejection != nil {
			return &PassError{Pass: row.label, Proc: u.p.Sym.Name, Err: u.rejection, Checker: true}
		}
		u.show(row)
	}
	return nil
}

// failure describes a panic. A pass refuses its input by panicking with an error of its own.
func (u *unit) failure(row *pass, cause any) *PassError {
	e := &PassError{Pass: row.label, Stack: debug.Stack()}
	if u.p != nil {
		e.Proc = u.p.Sym.Name
	}
	if e.Err, _ = cause.(error); e.Err == nil {
		e.Err = fmt.Errorf("%v", cause)
	}
	return e
}

func (u *unit) show(row *pass) {
	switch {
	case u.Observe == nil:
	case u.p != nil:
		u.Observe(row.label, u.p)
	default:
		for _, p := range u.module.Procs() {
			u.Observe(row.label, p)
		}
	}
}

// verify runs a checker, unless they are off, and reports whether the pass may go on.
func (u *unit) verify(checker func() error) bool {
	if u.Check == CheckNone || u.rejection != nil {
		return u.rejection == nil
	}
	if u.Times != nil {
		defer func(start time.Time) { u.checkTime += time.Since(start) }(time.Now())
	}
	u.rejection = checker()
	return u.rejection == nil
}
