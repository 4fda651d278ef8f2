package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// This file holds the attributes by which a program forbids itself something.

// An unavailability is the error for any use of a name. It is empty if the name may be used.
type unavailability string

type memberKey struct {
	record *ctype.Record
	name   string
}

// unavailableBecause returns the unavailability that an attribute with the given message makes; nil stands for no attribute.
func unavailableBecause(name string, message *string) unavailability {
	switch {
	case message == nil:
		return ""
	case *message == "":
		return unavailability("'" + name + "' is unavailable")
	}
	return unavailability("'" + name + "' is unavailable: " + *message)
}

func (d *declared) unavailability() unavailability {
	return unavailableBecause(d.name, d.attrs.unavailable)
}

func (c *checker) tagUnavailability(name cc.Token) unavailability {
	if t := c.tags.lookup(name.SrcStr()); t != nil {
		return t.unavailable
	}
	return ""
}

// withholdTag applies the attribute unavailable to a tag that has just been defined.
func (c *checker) withholdTag(name cc.Token, attrs *attributes) {
	if t := c.tags.lookup(name.SrcStr()); t != nil {
		t.unavailable = unavailableBecause(name.SrcStr(), attrs.unavailable)
	}
}

// checkUsable reports the use of a name that is unavailable.
func (c *checker) checkUsable(pos diag.Pos, why unavailability) {
	if why != "" {
		c.log.Errorf(pos, "%s", why)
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

// withUsedResult returns a function type, or a pointer to one, with the attribute warn_unused_result.
func withUsedResult(t *ctype.Type) *ctype.Type {
	v := t.Variant()
	switch t.Kind {
	case ctype.Pointer:
		v.Elem = withUsedResult(t.Elem)
	case ctype.Func:
		sig := *t.Sig
		sig.MustUseResult, v.Sig = true, &sig
	}
	return v
}
