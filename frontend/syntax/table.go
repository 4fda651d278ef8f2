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
	for i := 0; i < len(s.Tokens); i++ {
		inside := isInitialiser[len(isInitialiser)-1]
		switch t := s.Tokens[i]; {
		case t.Name == '(' || t.Name == '[' || t.Name == '{':
			isInitialiser = append(isInitialiser, t.Name == '{' && (s.is(i-1, "=") || inside && s.is(i-1, "{,")))
		case t.Name == ')' || t.Name == ']' || t.Name == '}':
			isInitialiser = isInitialiser[:len(isInitialiser)-1]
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
	if last-first < 2*shortestRun {
		return last
	}
	comma := s.Tokens[first+1]
	comma.Name = s.Names.Add(",")
	s.hidden[comma.Name] = slices.Clone(s.Tokens[first+2 : last])
	s.replace(first+1, last, []cpp.Token{comma})
	return last
}

// NumbersAfter yields the position and the text of each element that follows
// this comma of an initialiser in the source, but is not in the tree.
func (u *Unit) NumbersAfter(comma cc.Token) iter.Seq2[diag.Pos, string] {
	return func(yield func(diag.Pos, string) bool) {
		if len(u.stream.hidden) == 0 || comma.Ch != ',' {
			return
		}
		for _, t := range u.stream.hidden[u.stream.at(u.index(comma)).Name] {
			if t.Kind == cpp.Number && !yield(t.Pos, u.stream.Names.Text(t.Name)) {
				return
			}
		}
	}
}
