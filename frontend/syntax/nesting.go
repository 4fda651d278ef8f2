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

// A chain counts what makes the parser go deeper within one pair of brackets.
type chain struct {
	statements, operators int
	questions             int // whose colon has not come yet
}

func (c chain) depth() int { return c.statements + c.operators }

// checkChains limits the nesting that brackets do not show.
func (s *stream) checkChains() {
	var outer []chain
	var here chain
	depth := 0 // of outer
	for i, t := range s.Tokens {
		switch t.Name {
		case '(', '[', '{':
			outer, depth, here = append(outer, here), depth+here.depth(), chain{}
		case ')', ']', '}':
			here, outer = outer[len(outer)-1], outer[:len(outer)-1]
			depth -= here.depth()
		}
		s.extendChain(&here, i)
		if depth+here.depth() > maxChain {
			s.log.Errorf(t.Pos, "operators, labels or statements are chained beyond the limit of %d", maxChain)
			return
		}
	}
}

// extendChain accounts for token i.
func (s *stream) extendChain(c *chain, i int) {
	switch text := s.text(i); text {
	case ";", "}":
		if s.text(i+1) != "else" {
			c.statements = 0
		}
		if text == ";" || s.at(i+1).Kind == cpp.Identifier { // a block, not a compound literal
			c.operators, c.questions = 0, 0
		}
	case ",":
		if c.questions == 0 {
			c.operators = 0
		}
	case "if", "for", "while", "do", "switch":
		c.statements++
	case "?":
		c.operators++
		c.questions++
	case ":":
		if c.questions > 0 {
			c.questions--
		} else { // of a label
			c.statements++
		}
	case ")":
		if s.startsType(s.partner(i) + 1) { // a cast
			c.operators++
		}
	case "=", "*=", "/=", "%=", "+=", "-=", "<<=", ">>=", "&=", "^=", "|=", "!", "~", "sizeof", "__real__", "__imag__":
		c.operators++
	case "*", "&", "+", "-", "++", "--":
		if s.at(i-1).Kind == cpp.Punctuator && !s.is(i-1, ")]") || s.class(i-1) == qualifier { // a prefix
			c.operators++
		}
	}
}
