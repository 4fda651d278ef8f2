package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// This file holds the attributes by which a program forbids itself something.

// A restriction is what the attribute unavailable or deprecated says of any use of a name. Other names have nil.
type restriction struct {
	message       string
	isUnavailable bool
}

type memberKey struct {
	record *ctype.Record
	name   string
}

// restrictionOf returns the restriction that attributes put on a name.
func restrictionOf(name string, a *attributes) *restriction {
	word, reason := "unavailable", a.unavailable
	if reason == nil {
		word, reason = "deprecated", a.deprecated
	}
	if reason == nil {
		return nil
	}
	r := &restriction{"'" + name + "' is " + word, a.unavailable != nil}
	if *reason != "" {
		r.message += ": " + *reason
	}
	return r
}

func (d *declared) ownRestriction() *restriction { return restrictionOf(d.name, &d.attrs) }

// stricter returns the restriction that holds after two declarations. Of two that are alike, it is the later.
func stricter(earlier, later *restriction) *restriction {
	if later == nil || earlier != nil && earlier.isUnavailable && !later.isUnavailable {
		return earlier
	}
	return later
}

func (c *checker) tagRestriction(name cc.Token) *restriction {
	if t := c.tags.lookup(name.SrcStr()); t != nil {
		return t.restriction
	}
	return nil
}

// withholdTag applies the attributes unavailable and deprecated to a tag that has just been defined.
func (c *checker) withholdTag(name cc.Token, attrs *attributes) {
	if t := c.tags.lookup(name.SrcStr()); t != nil {
		t.restriction = restrictionOf(name.SrcStr(), attrs)
	}
}

// checkUsable reports the use of a name that has a restriction.
func (c *checker) checkUsable(pos diag.Pos, r *restriction) {
	switch {
	case r == nil:
	case r.isUnavailable:
		c.log.Errorf(pos, "%s", r.message)
	default:
		c.log.Warnf(pos, "deprecated-declarations", "%s", r.message)
	}
}

// discarded returns an expression whose value is not used, and notes the calls
// in it that have the attribute warn_unused_result. As in gcc, a cast to void does not help.
func (c *checker) discarded(e tree.Expr) tree.Expr {
	switch e := e.(type) {
	case *tree.Call:
		c.noteUnusedResult(e)
	case *tree.Convert:
		c.discarded(e.X)
	case *tree.StmtExpr:
		c.discarded(e.Result)
	case *tree.Comma:
		c.discarded(e.Second)
	case *tree.Conditional:
		if e.T.Kind == ctype.Void {
			c.discarded(e.Then)
			c.discarded(e.Else)
		}
	}
	return e
}

// An unusedResult is a call that should have its value used.
type unusedResult struct {
	pos    diag.Pos
	callee string // empty for a call through a pointer
}

func (c *checker) noteUnusedResult(call *tree.Call) {
	unused, isNeeded := unusedResult{pos: call.Pos}, call.Callee.Type().Elem.Sig.MustUseResult
	if g := c.directCallee(call.Callee); g != nil {
		unused.callee, isNeeded = g.identifier, isNeeded || g.mustUseResult
	}
	if owner := c.fn.global; owner != nil && isNeeded && !c.isUnevaluated && call.T.Kind != ctype.Void {
		owner.unusedResults = append(owner.unusedResults, unused)
	}
}

// reportUnusedResults reports what discarded has noted, now that g is known to be needed.
func (c *checker) reportUnusedResults(g *global) {
	for _, unused := range g.unusedResults {
		c.log.Warnf(unused.pos, "unused-result", "the result of %s must be used", describeCallee(unused.callee))
	}
}

// withCallAttributes returns a function type, or a pointer to one, with the attributes warn_unused_result and noreturn that a has.
func withCallAttributes(t *ctype.Type, a *attributes) *ctype.Type {
	v := t.Variant()
	switch t.Kind {
	case ctype.Pointer:
		v.Elem = withCallAttributes(t.Elem, a)
	case ctype.Func:
		sig := *t.Sig
		sig.MustUseResult, sig.NoReturn, v.Sig = sig.MustUseResult || a.mustUseResult, sig.NoReturn || a.noReturn, &sig
	}
	return v
}
