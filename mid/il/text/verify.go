package text

import (
	"errors"

	"minicc/mid/check"
	"minicc/mid/il"
)

// Verify checks that each procedure is well-typed. The parser does not, so that
// it can read what a faulty pass has left. The error, if there is one, is an *Error.
func (f *File) Verify() error {
	for _, p := range f.Procs() {
		if violation, ok := errors.AsType[*check.Violation](check.WellTyped(p)); ok {
			return &Error{f.PositionOf(p, violation), violation.Message}
		}
	}
	return nil
}

// PositionOf returns where the text of p breaks a rule.
func (f *File) PositionOf(p *il.Proc, v *check.Violation) Position {
	if at, ok := f.Lets[v.Let]; ok {
		return at
	}
	if at, ok := f.Blocks[v.Block]; ok {
		return at
	}
	return f.Blocks[p.Entry()]
}
