// Package warn finds what is valid C but is probably a mistake.
//
// In come the pieces of a unit as package sema checks them, since folding soon erases what an
// operator was applied to, and then the whole tree of each function. Out go warnings, under gcc's
// names. Nothing here changes the tree.
//
// Projects make errors of warnings, so each analysis errs towards silence: where it cannot tell
// whether gcc would warn, it does not. Each takes linear time, and none runs unless it is asked for.
package warn

import (
	"regexp"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/tree"
)

// Options is what the analyses must know of the command line, and of the checker.
type Options struct {
	// Level is what follows -O, and empty without that flag. Some of gcc's warnings depend on it.
	Level string
	// Wraps says that signed arithmetic wraps.
	Wraps bool
	// Contents returns the value of a const object, or nil if that is not known.
	Contents func(tree.Lvalue) tree.Expr
}

// Asked says which of the analyses that are off by default must run.
type Asked struct {
	Unused, Shadow, Values, Parentheses, Signs, Switches bool
	// These need the flow of control.
	returns, fallthroughs, uninitialised, bounds bool
}

// Flow reports whether [Watcher.Function] has anything to do.
func (a Asked) Flow() bool { return a.returns || a.fallthroughs || a.uninitialised || a.bounds }

// A Watcher looks at one translation unit.
type Watcher struct {
	Asked
	options Options
	source  *syntax.Unit
	log     *diag.Log

	enumerators map[*ctype.Enum][]Enumerator
	announced   map[*tree.Block]bool // the empty statements that have the attribute fallthrough
	excuse      *regexp.Regexp       // what a comment must say for that; nil until it is needed
}

// New returns a Watcher that reports to log.
func New(source *syntax.Unit, options Options, log *diag.Log) *Watcher {
	w := &Watcher{options: options, source: source, log: log}
	if !log.HasRequests() {
		return w
	}
	w.enumerators, w.announced = map[*ctype.Enum][]Enumerator{}, map[*tree.Block]bool{}
	w.Asked = Asked{
		Unused: log.Asks("unused-variable", "unused-const-variable", "unused-but-set-variable", "unused-parameter",
			"unused-but-set-parameter", "unused-function", "unused-label", "unused-local-typedefs"),
		Shadow:        log.Asks("shadow", "shadow=local", "shadow=compatible-local"),
		Values:        log.Asks("unused-value"),
		Parentheses:   log.Asks("parentheses"),
		Signs:         log.Asks("sign-compare"),
		Switches:      log.Asks("switch", "switch-enum", "switch-default"),
		returns:       log.Asks("return-type"),
		fallthroughs:  log.Asks("implicit-fallthrough"),
		uninitialised: log.Asks("uninitialized", "maybe-uninitialized"),
		// gcc needs -O2 for this one. Without any -O, minicc optimises as much.
		bounds: log.Asks("array-bounds") && options.Level != "0" && options.Level != "1" && options.Level != "g",
	}
	return w
}

// isOptimising reports whether gcc would optimise, given the same flags.
func (w *Watcher) isOptimising() bool { return w.options.Level != "" && w.options.Level != "0" }
