// Package certificate writes the steps that the papers' checkers decide, so that the
// checkers which are proved in mid/proofs can decide them again. docs/proofs.md has the format.
//
// A step has an input, an annotation, an output, and the verdict of package check, which is
// asked here so that a certificate says no more than is so, whichever checks the compiler runs.
// A pass starts one before it changes the procedure, and ends it afterwards:
//
//	step := certificate.UCE(p, reachable)
//	...
//	step.End()
//
// The step goes to the procedure's Checks.Certify. If that is nil, so is the step, and nothing is done.
package certificate

import (
	"fmt"
	"net/url"
	"slices"

	"minicc/mid/il"
)

// File returns the certificate that holds steps.
func File(steps []byte) []byte {
	return slices.Concat([]byte("minicc certificate 1\n"), steps, []byte("end\n"))
}

// Append adds a step, which the named pass has made, to those of a certificate.
func Append(steps []byte, pass string, step []byte) []byte {
	return append(fmt.Appendf(steps, "step %s ", pass), step...)
}

// A Step is one that has started.
type Step struct {
	writer
	kind string
	p    *il.Proc
	// finish writes what is left of the annotation and the output, and returns the verdict.
	finish func() error
}

func newStep(kind string, p *il.Proc) *Step { return &Step{writer: newWriter(p), kind: kind, p: p} }

// start writes the input.
func start(kind string, p *il.Proc) *Step {
	s := newStep(kind, p)
	s.proc("input", p)
	return s
}

// End completes the step with the procedure as it is now.
func (s *Step) End() {
	if s == nil {
		return
	}
	verdict := "accepted"
	if s.finish() != nil {
		verdict = "rejected"
	}
	head := fmt.Appendf(nil, "%s %s %s", url.QueryEscape(s.p.Sym.Name), s.kind, verdict)
	s.p.Checks.Certify(slices.Concat(head, s.tables(), s.text, []byte("\n")))
}
