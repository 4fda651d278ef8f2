package syntax

import "strings"

// After a nested function, the parser declares labels in that function's scope, and then misses them.

// hideGotos rewrites every "goto name" as "goto *&&name", which the parser does not check, if the
// fault is about a label that does stand somewhere. It reports whether it has.
func (s *stream) hideGotos(fault *syntaxError) bool {
	if !strings.HasPrefix(fault.message, "label undefined") || !s.isLabelled(fault.index) {
		return false
	}
	word := s.Names.Intern("goto")
	for i, t := range s.Tokens {
		if t.Name == word && s.isName(i+1) && s.is(i+2, ";") {
			s.insert(i+1, "* &&")
		}
	}
	s.applyEdits()
	return true
}

// isLabelled reports whether the name at i stands before a colon anywhere.
func (s *stream) isLabelled(name int) bool {
	for i, t := range s.Tokens {
		if t.Name == s.at(name).Name && s.is(i+1, ":") {
			return true
		}
	}
	return false
}
