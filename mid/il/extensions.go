package il

import "strings"

// Extensions names the optional parts of a processor that a procedure may use, such as
// "avx avx2", with single spaces between them. Only the back end knows what a name means.
// Code never moves to a procedure that lacks one of the extensions that it had.
type Extensions string

// Has reports whether name is among e.
func (e Extensions) Has(name string) bool {
	for each := range strings.FieldsSeq(string(e)) {
		if each == name {
			return true
		}
	}
	return false
}

// Includes reports whether e has all of other.
func (e Extensions) Includes(other Extensions) bool { return e == other || e.With(other) == e }

// With returns e, followed by those of other that it lacks.
func (e Extensions) With(other Extensions) Extensions {
	if e == "" {
		return other
	}
	for name := range strings.FieldsSeq(string(other)) {
		if !e.Has(name) {
			e += " " + Extensions(name)
		}
	}
	return e
}
