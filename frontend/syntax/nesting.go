package syntax

import (
	"slices"

	"minicc/frontend/cpp"
)

// The parser recurses, and a Go program cannot recover from a stack overflow,
// so depth is limited before it starts.
const (
	maxBrackets = 2000   // open at once
	maxChain    = 50_000 // operators, labels and statements that nest without brackets, such as else if
)

// matchBrackets pairs the brackets, or reports the first that has no partner.
func (s *stream) matchBrackets() {
	s.partners = slices.Grow(s.partners, len(s.Tokens))[:len(s.Tokens)]
	var open []int
	for i, t := range s.Tokens {
		switch t.Name {
		case '(', '[', '{':
			if len(open) == maxBrackets {
				s.log.Errorf(t.Pos, "brackets are nested deeper than the limit of %d", maxBrackets)
				return
			}
			open = append(open, i)
		case ')', ']', '}', ';':
			opener := -1
			if len(open) > 0 {
				opener = open[len(open)-1]
			}
			if t.Name == ';' && (!s.is(opener, "([") || s.text(opener-1) == "for") {
				continue
			}
			if closerOf(s.at(opener).Name) != t.Name {
				s.reportUnmatched(opener, i)
				return
			}
			s.partners[i], s.partners[opener] = int32(opener), int32(i)
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		s.reportUnmatched(open[len(open)-1], len(s.Tokens))
	}
}

func closerOf(opener cpp.Name) cpp.Name {
	switch opener {
	case '(':
		return ')'
	case '[':
		return ']'
	}
	return opener + '}' - '{'
}

// reportUnmatched reports that token i came where the bracket at opener, if any, had to be closed.
func (s *stream) reportUnmatched(opener, i int) {
	if opener < 0 || s.is(opener, "{") && s.is(i, ")]") {
		s.log.Errorf(s.at(i).Pos, "unmatched '%s'", s.text(i))
		return
	}
	// In "if (x { ... }" the fault is at the brace.
	if brace := s.seek(opener+1, "{;"); !s.is(opener, "{") && brace < i && s.is(brace, "{") {
		i = brace
	}
	s.log.Errorf(s.at(min(i, len(s.Tokens)-1)).Pos, "expected '%c' %s", closerOf(s.at(opener).Name), s.describe(i))
	s.log.Notef(s.at(opener).Pos, "to match this '%s'", s.text(opener))
}

// checkChains limits the nesting that brackets do not show. It counts the tokens
// that can make the parser go deeper before the current statement ends.
func (s *stream) checkChains() {
	type level struct{ statements, operators int }
	var outer []level
	var here level
	depth := 0 // the sum of outer
	for i, t := range s.Tokens {
		switch {
		case t.Kind != cpp.Punctuator:
			if s.class(i) == keyword && s.text(i) != "case" && s.text(i) != "else" {
				here.statements++
			}
		case t.Name == '(' || t.Name == '[' || t.Name == '{':
			outer, depth = append(outer, here), depth+here.statements+here.operators
			here = level{}
		case t.Name == ')' || t.Name == ']' || t.Name == '}':
			here, outer = outer[len(outer)-1], outer[:len(outer)-1]
			depth -= here.statements + here.operators
			if t.Name == ')' && s.is(i+1, "(") {
				here.operators++ // a cast
			} else if t.Name == '}' && s.text(i+1) != "else" && !s.is(i+1, ",") {
				here = level{}
			}
		case t.Name == ';' || t.Name == ',':
			// A comma ends an initialiser such as sizeof x, but not a chain of statements.
			if here.operators = 0; t.Name == ';' && s.text(i+1) != "else" || t.Name == ',' && here.statements < maxChain/100 {
				here.statements = 0
			}
		case t.Name == ':':
			here.statements++
		case s.isRightRecursive(i):
			here.operators++
		}
		if depth+here.statements+here.operators > maxChain {
			s.log.Errorf(t.Pos, "operators, labels or statements are chained beyond the limit of %d", maxChain)
			return
		}
	}
}

// isRightRecursive reports whether operator i is an assignment or follows another operator.
func (s *stream) isRightRecursive(i int) bool {
	text := s.text(i)
	return text[len(text)-1] == '=' || s.at(i-1).Kind == cpp.Punctuator && !s.is(i-1, ")]") || s.is(i, "*") && s.class(i+1) == qualifier
}
