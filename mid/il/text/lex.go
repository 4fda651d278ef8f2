package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Position is a place in IL text. Lines and columns start at 1.
type Position struct {
	File         string
	Line, Column int
}

func (p Position) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

// Error is a syntax, scope or type error.
type Error struct {
	Position Position
	Message  string
}

func (e *Error) Error() string { return fmt.Sprintf("%s: error: %s", e.Position, e.Message) }

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	word                // an identifier
	keyword
	punctuation
	number
	quoted   // a string, with its quotes
	symbol   // @name or @"name", and an offset
	slot     // $name, and an offset
	location // %register or [spilled]
)

type token struct {
	text         string
	line, column int32
	kind         tokenKind
}

func (t token) String() string {
	if t.kind == endOfFile {
		return "the end of the file"
	}
	const longest = 40
	if len(t.text) > longest {
		return "'" + strings.ToValidUTF8(t.text[:longest], "") + "...'"
	}
	return "'" + t.text + "'"
}

// A scanner is a cursor in the tokens of a file. Its methods report an error
// by a panic with an *Error, which Parse recovers.
type scanner struct {
	file   string
	tokens []token
	at     int
}

func (s *scanner) position(t token) Position { return Position{s.file, int(t.line), int(t.column)} }

func (s *scanner) failf(t token, format string, args ...any) {
	panic(&Error{s.position(t), fmt.Sprintf(format, args...)})
}

// scan splits src into tokens. The last is endOfFile.
func (s *scanner) scan(src string) {
	s.tokens = make([]token, 0, len(src)/4+1)
	t := token{line: 1, column: 1}
	for src = strings.TrimPrefix(src, "\ufeff"); src != ""; {
		n := 1
		switch {
		case src[0] == '\n':
			t.line, t.column = t.line+1, 0
		case strings.IndexByte(" \t\r\f\v", src[0]) >= 0:
		case src[0] == '#' || strings.HasPrefix(src, "//"):
			if n = strings.IndexByte(src, '\n'); n < 0 {
				n = len(src)
			}
		default:
			t.kind, n = s.measure(t, src)
			t.text = src[:n]
			s.tokens = append(s.tokens, t)
		}
		t.column += int32(utf8.RuneCountInString(src[:n]))
		src = src[n:]
	}
	s.tokens = append(s.tokens, token{line: t.line, column: t.column})
}

// measure returns the kind and length of the token that src starts with.
func (s *scanner) measure(here token, src string) (tokenKind, int) {
	first, _ := utf8.DecodeRuneInString(src)
	switch {
	case isNameStart(first):
		n := nameLength(src)
		if isKeyword(src[:n]) {
			return keyword, n
		}
		return word, n
	case isDigit(src, 0):
		return number, numberLength(src)
	case first == '"':
		return quoted, s.stringLength(here, src)
	case strings.HasPrefix(src, `@"`):
		return symbol, withOffset(src, 1+s.stringLength(here, src[1:]))
	}
	switch n := 1 + nameLength(src[1:]); {
	case n == 1:
	case first == '@':
		return symbol, withOffset(src, n)
	case first == '$':
		return slot, withOffset(src, n)
	case first == '%' && !s.followsOperand(here):
		return location, n
	case first == '[' && strings.HasPrefix(src[n:], "]"):
		return location, n + 1
	}
	for _, long := range [...]string{"...", "..", ":=", "->", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||"} {
		if strings.HasPrefix(src, long) {
			return punctuation, len(long)
		}
	}
	if !strings.ContainsRune("(){},;:=+-*/%&|^~!<>", first) {
		s.failf(here, "unexpected %s (%U)", describe(first), first)
	}
	return punctuation, 1
}

// describe names a character, by its kind if it is one that web pages put in the place of ASCII.
func describe(r rune) string {
	switch {
	case r == '\u00a0' || r == '\u202f':
		return "non-breaking space"
	case unicode.In(r, unicode.Zs, unicode.Cf):
		return "invisible character"
	case unicode.In(r, unicode.Pi, unicode.Pf):
		return "curly quote"
	case unicode.Is(unicode.Pd, r) || r == '−':
		return "typographic dash"
	}
	return "character " + strconv.QuoteRune(r)
}

// followsOperand reports whether an operand ends just before here on the same line, so that a % is an operator.
func (s *scanner) followsOperand(here token) bool {
	if len(s.tokens) == 0 || s.tokens[len(s.tokens)-1].line != here.line {
		return false
	}
	last := s.tokens[len(s.tokens)-1]
	return last.kind == number || last.text == ")" || last.kind == word && last.text != "var"
}

func isDigit(src string, i int) bool { return i < len(src) && '0' <= src[i] && src[i] <= '9' }

func numberLength(src string) int {
	n := nameLength(src)
	isDecimal := !strings.HasPrefix(src, "0x")
	if isDecimal && src[n-1] == 'e' && isDigit(src, n+1) && (src[n] == '+' || src[n] == '-') {
		n += 1 + nameLength(src[n+1:])
	}
	return n
}

// withOffset extends a token of n bytes by an offset such as +8 that follows at once.
func withOffset(src string, n int) int {
	if isDigit(src, n+1) && (src[n] == '+' || src[n] == '-') {
		return n + 1 + nameLength(src[n+1:])
	}
	return n
}

func (s *scanner) stringLength(here token, src string) int {
	prefix, err := strconv.QuotedPrefix(src)
	if err != nil {
		s.failf(here, "malformed string")
	}
	return len(prefix)
}

func (s *scanner) peek() token { return s.tokens[s.at] }

// ahead returns the token n places after the next one.
func (s *scanner) ahead(n int) token { return s.tokens[min(s.at+n, len(s.tokens)-1)] }

func (s *scanner) next() token {
	t := s.peek()
	if t.kind != endOfFile {
		s.at++
	}
	return t
}

func (s *scanner) is(text string) bool { return s.peek().text == text }

func (s *scanner) accept(text string) bool {
	if !s.is(text) {
		return false
	}
	s.at++
	return true
}

func (s *scanner) expected(what string) {
	s.failf(s.peek(), "expected %s, found %s", what, s.peek())
}

func (s *scanner) expect(text string) {
	if !s.accept(text) {
		s.expected("'" + text + "'")
	}
}

func (s *scanner) expectKind(kind tokenKind, what string) token {
	if s.peek().kind != kind {
		s.expected(what)
	}
	return s.next()
}

// list reads elements, separated by commas, between two brackets.
func (s *scanner) list(left, right string, element func()) {
	s.expect(left)
	for first := true; !s.accept(right); first = false {
		if !first && !s.accept(",") {
			s.expected("',' or '" + right + "'")
		}
		element()
	}
}

// integer reads an integer from least to most.
func (s *scanner) integer(least, most int64) int64 {
	sign := ""
	if s.accept("-") {
		sign = "-"
	}
	t := s.expectKind(number, "an integer")
	n, err := strconv.ParseInt(sign+t.text, integerBase(t.text), 64)
	if err != nil || n < least || n > most {
		s.failf(t, "expected an integer from %d to %d, found %s", least, most, t)
	}
	return n
}

// integerBase returns the base for strconv: a leading zero does not mean octal.
func integerBase(digits string) int {
	if strings.HasPrefix(digits, "0x") {
		return 0
	}
	return 10
}

func (s *scanner) string() string { return unquote(s.expectKind(quoted, "a string").text) }

// unquote returns the contents of a string that scan has checked. As in C, a byte that is not UTF-8 stands for itself.
func unquote(literal string) string {
	var escaped strings.Builder
	for literal != "" {
		r, n := utf8.DecodeRuneInString(literal)
		if r == utf8.RuneError && n == 1 {
			fmt.Fprintf(&escaped, `\x%02x`, literal[0])
		} else {
			escaped.WriteRune(r)
		}
		literal = literal[n:]
	}
	text, _ := strconv.Unquote(escaped.String())
	return text
}

// address splits a symbol or slot token into its name and offset.
func (s *scanner) address(t token) (name string, offset int64) {
	rest := t.text[1:]
	if prefix, err := strconv.QuotedPrefix(rest); err == nil && rest[0] == '"' {
		name = unquote(prefix)
		rest = rest[len(prefix):]
	} else {
		n := nameLength(rest)
		name, rest = rest[:n], rest[n:]
	}
	if rest == "" {
		return name, 0
	}
	offset, err := strconv.ParseInt(rest, integerBase(rest[1:]), 64)
	if err != nil {
		s.failf(t, "malformed offset in %s", t)
	}
	return name, offset
}
