// Package sema checks a syntax tree and builds the typed tree.
package sema

import (
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/tree"
)

// Options is what the command line says about the meaning of C.
type Options struct {
	Target       ctype.Target
	GNU89Inline  bool
	Freestanding bool
}

// Check checks a translation unit.
func Check(unit *syntax.Unit, options Options, log *diag.Log) *tree.Unit {
	log.Errorf(0, "the checker is not implemented yet")
	return nil
}

// HasBuiltin reports whether name is a supported builtin.
func HasBuiltin(name string) bool { return false }

// HasAttribute reports whether name is a supported attribute.
func HasAttribute(name string) bool { return false }
