package syntax

import (
	"minicc/frontend/cpp"
	"minicc/frontend/diag"
)

// reportExtensions reports the extensions that show in the tokens, if that is
// asked for. The checker reports those for which it takes types or scopes to tell.
func (s *stream) reportExtensions() {
	if !s.log.NeedsExcuses() {
		return
	}
	s.excuseExtensions()
	for _, word := range s.newerWords {
		s.log.Violationf(word.Pos, "pedantic", "%s has no '%s'", s.Dialect.Lacking(word.since), s.Names.Text(word.Name))
	}
	for i, t := range s.Tokens {
		switch what, since := s.featureAt(i); {
		case what == "'long long'" && since <= s.Dialect.Year:
			s.log.Warnf(t.Pos, "long-long", "C89 has no %s", what)
		case what == "" || s.Dialect.Has(since):
		case what == "'long long'":
			s.log.Violationf(t.Pos, "long-long", "%s has no %s", s.Dialect.Lacking(since), what)
		default:
			s.log.Violationf(t.Pos, "pedantic", "%s has no %s", s.Dialect.Lacking(since), what)
		}
	}
}

// excuseExtensions excuses each declaration or operand that __extension__ stood before.
func (s *stream) excuseExtensions() {
	for i := 0; i < len(s.Tokens) && len(s.afterExtension) > 0; {
		if !s.afterExtension[s.Tokens[i].Pos] {
			i++
			continue
		}
		end := s.skipOperand(i)
		if s.startsType(i) {
			end, _ = s.externalDeclaration(i)
		}
		for end = max(end, i+1); i < end; i++ {
			s.log.Excuse(s.at(i).Pos)
		}
	}
}

// featureAt names what starts at token i, if C89 lacks it, and returns the year in which C gained it.
func (s *stream) featureAt(i int) (what string, since int) {
	switch word, next := s.text(i), s.text(i+1); {
	case word == "long" && next == "long":
		return "'long long'", 1999
	case word == "_Bool" || word == "_Complex":
		return "'" + word + "'", 1999
	case word == "_Static_assert" && next == "(" && s.is(s.seek(i+2, ","), ")"):
		return "static assertions without a message", 2023
	case word == "_Generic" || word == "_Static_assert" || word == "_Alignas" || word == "_Noreturn" || word == "_Atomic":
		return "'" + word + "'", 2011
	case word == "_BitInt":
		return "'_BitInt'", 2023
	case word == loneEllipsis:
		return "'...' as the only parameter", 2023
	case word == "[" && next == "[":
		return "attributes in [[ ]]", 2023
	case word == ":" && next == "}":
		return "labels at the end of a block", 2023
	case word == "_Float16" || word == "_Float32" || word == "_Float64" || word == "_Float128":
		return "'" + word + "'", 2023
	case word == "__int128" || word == "__label__":
		return "'" + word + "'", cpp.Never
	case (word == "struct" || word == "union") && s.hasEmptyMember(s.tagBody(i)):
		return "semicolons alone among members", cpp.Never
	case word == "(" && next == "{":
		return "statement expressions", cpp.Never
	case word == "?" && next == ":":
		return "'?:' without a middle operand", cpp.Never
	case word == "goto" && next == "*":
		return "computed goto", cpp.Never
	case word == "..." && next != ")":
		return "ranges", cpp.Never
	case word == "[" && s.is(i-1, "{,") && !s.is(s.after(i), "=[.") && s.at(s.after(i)).Kind != cpp.String:
		return "designators without '='", cpp.Never
	}
	return "", 0
}

func (s *stream) hasEmptyMember(brace int) bool {
	for i := brace; s.is(brace, "{") && s.is(i, "{;"); i = s.seek(i+1, ";") {
		if s.is(i+1, ";") {
			return true
		}
	}
	return false
}

// noteSpellings notes, for reportExtensions, the words that respell is about to remove or make like others.
func (s *stream) noteSpellings() {
	if !s.log.NeedsExcuses() {
		return
	}
	s.afterExtension = map[diag.Pos]bool{}
	for i, t := range s.Tokens {
		since := 0
		switch s.text(i) {
		case "__extension__":
			s.afterExtension[s.at(i+1).Pos] = true
		case "__func__":
			since = 1999
		case "_Alignof", "_Thread_local":
			since = 2011
		case "__FUNCTION__", "__PRETTY_FUNCTION__":
			since = cpp.Never
		}
		if since > s.Dialect.Year {
			s.newerWords = append(s.newerWords, newerWord{t, since})
		}
	}
}

// A newerWord is a keyword that the dialect lacks, with the year in which C gained it.
type newerWord struct {
	cpp.Token
	since int
}
