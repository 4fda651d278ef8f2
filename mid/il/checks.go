package il

import "time"

// Checks says how the steps that change a procedure are checked. The zero Checks
// has the papers' checkers run, which need nothing but a pass's annotation.
type Checks struct {
	Off bool
	// Time, if not nil, adds up the time that the checkers take.
	Time *time.Duration
	// Audit, if not nil, compares the procedure with what it was at the last call. It panics unless the witness explains the difference.
	Audit func(Witness)
	// Certify, if not nil, is given each step of the papers, as package certificate writes it.
	Certify func(step []byte)
}

// A Witness tells a checker what a pass has done, and is not trusted. Package annot has the kinds.
type Witness interface {
	// Checker names the checker that reads it.
	Checker() string
}

// IsAudited reports whether a witness would be read, so that a pass need not make one in vain.
func (p *Proc) IsAudited() bool { return p.Checks.Audit != nil }

// Justify ends a step of a pass: w accounts for all that has changed in p since the step before.
func (p *Proc) Justify(w Witness) {
	if p.IsAudited() {
		p.Checks.Audit(w)
	}
}

// A Mark is the number, from 1, that a block or a let had at the end of the last
// step. A copy has the mark of its original, and what is new has none. Marks are
// the part of every witness that passes need not write.
type Mark int32
