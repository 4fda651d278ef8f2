package syntax

import (
	"iter"
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/cpp"
	"minicc/frontend/diag"
)

// The parser spends a kilobyte on each element of an initialiser, and a file
// embedded as an array has millions. So it is shown only the ends of a run:
//
//	= { 1, 2, 3, ..., 98, 99, x }   =>   = { 1, 99, x }

// shortestRun is the fewest numbers that are worth taking out.
const shortestRun = 16

// hideNumberRuns takes the middle out of each long run of plain numbers in an
// initialiser, and notes it under the comma that is left.
func (s *stream) hideNumberRuns() {
	isInitialiser := []bool{false} // for each open bracket
	openers := []cpp.Name{0}
	for i := 0; i < len(s.Tokens); i++ {
		inside := isInitialiser[len(isInitialiser)-1]
		switch t := s.Tokens[i]; {
		case t.Name == '(' || t.Name == '[' || t.Name == '{':
			isInitialiser = append(isInitialiser, t.Name == '{' && (s.is(i-1, "=") || inside && s.is(i-1, "{,")))
			openers = append(openers, t.Name)
		case t.Name == ')' || t.Name == ']' || t.Name == '}':
			isInitialiser, openers = isInitialiser[:len(isInitialiser)-1], openers[:len(openers)-1]
		case t.Kind == cpp.Bytes && openers[len(openers)-1] == '{': // in a block, constants between commas do nothing
			s.hide(i-1, i+2)
		case t.Kind == cpp.Bytes:
			s.replace(i, i+1, s.SpellOut(t))
		case inside && t.Kind == cpp.Number && s.is(i-1, "{,"):
			i = s.hideRun(i)
		}
	}
}

// hideRun deals with the run that starts at the number first, and returns the index of its last number.
func (s *stream) hideRun(first int) (last int) {
	for last = first; s.is(last+1, ",") && s.at(last+2).Kind == cpp.Number && s.is(last+3, ",}"); {
		last += 2
	}
	if last-first >= 2*shortestRun {
		s.hide(first+1, last)
	}
	return last
}

// hide leaves only the comma with which Tokens[from:to] begin.
func (s *stream) hide(from, to int) {
	comma := s.Tokens[from]
	comma.Name = s.Names.Add(",")
	s.hidden[comma.Name] = slices.Clone(s.Tokens[from+1 : to])
	s.replace(from, to, []cpp.Token{comma})
}

func (u *Unit) hiddenAfter(comma cc.Token) []cpp.Token {
	if len(u.stream.hidden) == 0 || comma.Ch != ',' {
		return nil
	}
	return u.stream.hidden[u.stream.at(u.index(comma)).Name]
}

// BytesAfter is NumbersAfter for the elements that come from #embed.
func (u *Unit) BytesAfter(comma cc.Token) string {
	if hidden := u.hiddenAfter(comma); len(hidden) > 0 && hidden[0].Kind == cpp.Bytes {
		return u.stream.Names.Text(hidden[0].Name)
	}
	return ""
}

// NumbersAfter yields the position and the text of each element that follows
// this comma of an initialiser in the source, but is not in the tree.
func (u *Unit) NumbersAfter(comma cc.Token) iter.Seq2[diag.Pos, string] {
	return func(yield func(diag.Pos, string) bool) {
		for _, t := range u.hiddenAfter(comma) {
			if t.Kind == cpp.Number && !yield(t.Pos, u.stream.Names.Text(t.Name)) {
				return
			}
		}
	}
}
