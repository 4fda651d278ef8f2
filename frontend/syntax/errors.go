package syntax

import (
	"strings"

	"minicc/frontend/cpp"
	"minicc/frontend/diag"
)

// expected returns what the parser wanted, in a user's words, or "".
func (e *syntaxError) expected() string {
	_, what, _ := strings.Cut(e.message, ", expected ")
	switch what {
	case "asm expression", "cast expression", "unary expression", "postfix expression", "primary expression",
		"designation or initializer", "alignment specifier", "unary expression or (type name)":
		return "an expression"
	case "block item", "statement":
		return "a statement"
	case "external declaration", "EOF":
		return "';'"
	case "direct declarator", "direct-declarator", "struct declarator list", "type qualifier", "identifier":
		return "an identifier"
	case "abstract declarator", "direct abstract declarator", "declarator or abstract declarator", "parameter declaration":
		return "a declarator or ')'"
	case "enumerator":
		return "an enumerator, ',' or '}'"
	case "enum specifier", "struct or union specifier":
		return "a tag or '{'"
	}
	return what
}

func (s *stream) report(e *syntaxError) {
	i, expected := e.index, e.expected()
	switch unknown := s.unknownTypeName(i); {
	case s.isCPlusPlus(i):
		s.log.Errorf(s.at(i).Pos, "syntax error %s: this looks like C++, and minicc compiles only C", s.describe(i))
	case expected != "" && unknown >= 0:
		s.log.Errorf(s.at(unknown).Pos, "unknown type name '%s'%s", s.text(unknown), s.log.Suggest(s.text(unknown), s.typeWords))
	case s.lacksSemicolon(e):
		s.log.Errorf(s.endOf(i-1), "expected ';' %s", s.describe(i))
	case expected != "":
		s.log.Errorf(s.at(i).Pos, "expected %s %s", expected, s.describe(i))
	case strings.HasPrefix(e.message, "label undefined"):
		s.log.Errorf(s.at(i).Pos, "label '%s' is used but not defined%s", s.text(i), s.log.Suggest(s.text(i), s.labelsAround(i)))
	case strings.HasPrefix(e.message, "LHS must be"):
		s.log.Errorf(s.at(i).Pos, "the left operand of '%s' is not an lvalue", s.text(i))
	case e.message == "expected hexadecimal digit":
		s.log.Errorf(s.at(i).Pos, "an escape sequence lacks hexadecimal digits")
	case strings.HasPrefix(e.message, "typedef"):
		s.log.Errorf(s.at(i).Pos, "%s", e.message)
	default:
		s.log.Errorf(s.at(i).Pos, "syntax error %s", s.describe(i))
	}
}

// endOf returns the position just after token i, or its start if it came from a macro.
func (s *stream) endOf(i int) diag.Pos {
	pos, text := s.log.Plain(s.at(i).Pos), s.text(i)
	if f := s.log.FileOf(pos); f != nil && strings.HasPrefix(f.Text[pos-f.Pos(0):], text) {
		return pos + diag.Pos(len(text))
	}
	return pos
}

func (s *stream) startsLine(i int) bool {
	_, line := s.log.Line(s.at(i).Pos)
	_, previous := s.log.Line(s.at(i - 1).Pos)
	return line != previous || i == len(s.Tokens)
}

// lacksSemicolon reports whether the error is best explained by a semicolon missing before its token.
func (s *stream) lacksSemicolon(e *syntaxError) bool {
	return e.expected() == "';'" && e.index > 0 && (s.startsLine(e.index) || s.is(e.index, "}"))
}

// unknownTypeName returns the index of a name that is used as a type just before the error at i, or -1.
func (s *stream) unknownTypeName(i int) int {
	name := i - 1
	if s.class(name) != identifier || !s.isName(i) && !s.is(i, "*") && s.class(i) != qualifier || s.startsLine(i) {
		return -1
	}
	if before := s.class(name - 1); name == 0 || s.is(name-1, ";{}") || before == qualifier || before == storageClass {
		return name
	}
	if s.is(name-1, "(,") && s.is(s.declaredName(i)+1, ",)[") { // a parameter
		return name
	}
	return -1
}

// isCPlusPlus reports whether the error at i is at something that only C++ has.
func (s *stream) isCPlusPlus(i int) bool {
	switch s.text(i - 1) {
	case "class", "namespace", "using", "template":
		return true
	case "extern":
		return s.at(i).Kind == cpp.String
	}
	return s.is(i, ":") && (s.is(i+1, ":") || s.is(i-1, ":"))
}

// mend edits the error away, and reports whether it could do so without causing others.
func (s *stream) mend(e *syntaxError) bool {
	if s.lacksSemicolon(e) && !s.is(e.index-1, ";") {
		s.insert(e.index, ";")
		return true
	}
	for from := 0; from <= e.index && from < len(s.Tokens); {
		to, body := s.externalDeclaration(from)
		if body != 0 && body < e.index && e.index < to && body+2 < to {
			s.replace(body+1, to-1, nil)
			return true
		}
		from = to
	}
	return false
}
