package driver

import (
	"slices"

	"minicc/backend"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// The attributes error and warning forbid the calls of a function that are left
// after optimisation. Programs count on that, to assert what is not a constant
// expression: if (sizeof x > limit) too_large();

// A forbiddenCall is such a call, as the source has it.
type forbiddenCall struct {
	callSite
	log *diag.Log
	pos diag.Pos
	// The messages of the attributes, or nil.
	asError, asWarning *string
}

// A callSite is what IL still knows of a call.
type callSite struct {
	file   string
	line   int
	callee string
}

func forbiddenCalls(unit *tree.Unit, log *diag.Log) (calls []forbiddenCall) {
	isForbidden := func(s *tree.Symbol) bool { return s.CallError != nil || s.CallWarning != nil }
	if !slices.ContainsFunc(unit.Symbols, isForbidden) {
		return nil
	}
	bodies := slices.Clone(unit.Functions)
	for _, s := range unit.Symbols {
		if s.Forwarder != nil {
			bodies = append(bodies, s.Forwarder)
		}
	}
	for _, f := range bodies {
		tree.Walk(f.Body, func(e tree.Element) {
			if ref, ok := e.(*tree.SymbolRef); ok && isForbidden(ref.Symbol) {
				file, line := log.Line(ref.Pos)
				calls = append(calls, forbiddenCall{callSite{file, line, ref.Symbol.Name}, log, ref.Pos, ref.Symbol.CallError, ref.Symbol.CallWarning})
			}
		})
	}
	return calls
}

// watchCalls makes a pipeline fill in the result with the calls of m that reach the back end.
func watchCalls(compiler *backend.Compiler, m *il.Module) (left map[callSite]bool) {
	left, files := map[callSite]bool{}, slices.Clone(m.Files)
	compiler.Observe = func(pass string, p *il.Proc) {
		if pass != "generator" { // which is run once, for the whole module
			return
		}
		for _, b := range p.Blocks {
			for _, l := range b.Lets {
				if l.Op == il.Call && l.Pos.File != 0 && p.Callee(l) != nil {
					left[callSite{files[l.Pos.File-1], int(l.Pos.Line), p.Callee(l).Name}] = true
				}
			}
		}
	}
	return left
}

// reportForbiddenCalls reports those that are left.
func (j *job) reportForbiddenCalls(left map[callSite]bool) (err error) {
	for _, call := range j.forbidden {
		if !left[call.callSite] {
			continue
		}
		delete(left, call.callSite)
		if call.log.Clear(); call.asError != nil {
			call.log.Errorf(call.pos, "'%s' must not be called: %s", call.callee, *call.asError)
		} else {
			call.log.Warnf(call.pos, "attribute-warning", "'%s' should not be called: %s", call.callee, *call.asWarning)
		}
		if call.log.Print(j.stderr, j.useColour()); call.log.Failed() {
			err = errReported
		}
	}
	return err
}
