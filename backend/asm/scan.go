package asm

import (
	"errors"
	"strconv"
	"strings"
)

// A statement is what stands between two newlines or semicolons, without comments
// or space at its ends, and with numbers for character constants.
type statement struct {
	text string
	pos  Position
}

type scanner struct {
	*assembler
	text       string
	at         Position
	statements []statement
	// The statement so far is rewritten, and then text from start on.
	rewritten []byte
	start     int
}

// scan cuts text, which starts at pos, into statements.
func (a *assembler) scan(text string, pos Position) []statement {
	s := scanner{assembler: a, text: text, at: pos, statements: make([]statement, 0, strings.Count(text, "\n")+1)}
	for i := 0; i < len(text) && a.err == nil; {
		switch c := text[i]; c {
		case '\n', ';':
			if s.endStatement(i, i+1); c == '\n' {
				s.at.Line++
			}
			i++
		case '"':
			end := endOfString(text, i)
			s.at.Line, i = s.at.Line+strings.Count(text[i:end], "\n"), end
		case '\'':
			i = s.character(i)
		case '#', '/':
			i = s.comment(i)
		default:
			i++
		}
	}
	s.endStatement(len(text), len(text))
	return s.statements
}

// replace puts something else for the text from one index to another.
func (s *scanner) replace(from, to int, with string) int {
	s.rewritten, s.start = append(append(s.rewritten, s.text[s.start:from]...), with...), to
	return to
}

func (s *scanner) endStatement(end, next int) {
	text := s.text[s.start:end]
	if len(s.rewritten) > 0 {
		text, s.rewritten = string(s.rewritten)+text, s.rewritten[:0]
	}
	if text, s.start = trim(text), next; text != "" {
		s.statements = append(s.statements, statement{text, s.at})
	}
}

// character replaces the constant at i, whose closing quote is optional.
func (s *scanner) character(i int) int {
	rest := s.text[i+1:]
	if rest == "" || rest[0] == '\n' {
		return i + 1
	}
	c, rest := rest[0], rest[1:]
	if c == '\\' && rest != "" {
		c, rest = cutEscape(rest)
	}
	return s.replace(i, len(s.text)-len(strings.TrimPrefix(rest, "'")), strconv.Itoa(int(c)))
}

// comment drops the comment at i, if there is one, and returns where to go on.
func (s *scanner) comment(i int) int {
	rest := s.text[i:]
	if strings.HasPrefix(rest, "/*") {
		body, after, closed := strings.Cut(rest[2:], "*/")
		if !closed {
			s.failAt(s.at, errors.New("the comment has no end"))
		}
		s.at.Line += strings.Count(body, "\n")
		return s.replace(i, len(s.text)-len(after), " ")
	}
	isHash := rest[0] == '#'
	opensLine := (isHash || s.dialect.HashComments) && s.isBlankBefore(i)
	if !opensLine && !(isHash && s.dialect.HashComments) && !strings.HasPrefix(rest, "//") {
		return i + 1
	}
	line, _, _ := strings.Cut(rest, "\n")
	if isHash && (i == 0 || s.text[i-1] == '\n') {
		s.lineMarker(line[1:])
	}
	return s.replace(i, i+len(line), "")
}

// isBlankBefore reports whether the statement has nothing before i.
func (s *scanner) isBlankBefore(i int) bool {
	for i > s.start && isSpace(s.text[i-1]) {
		i--
	}
	last := len(s.rewritten)
	for i == s.start && last > 0 && isSpace(s.rewritten[last-1]) && s.spend(1) {
		last--
	}
	return i == s.start && last == 0
}

// lineMarker obeys a comment of the form `12 "file"`.
func (s *scanner) lineMarker(text string) {
	number, rest := cutName(trim(text))
	line, err := strconv.ParseUint(number, 10, 31)
	if name, _, ok := cutString(trim(rest)); err == nil && ok && name != "" {
		s.at = Position{name, int(line) - 1}
	}
}

func isSpace(c byte) bool { return c == ' ' || c >= '\t' && c <= '\r' }
func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isNamePart(c byte) bool {
	return c|' ' >= 'a' && c|' ' <= 'z' || isDigit(c) || c == '_' || c == '.' || c == '$' || c >= 0x80
}

func trim(text string) string {
	for text != "" && isSpace(text[0]) {
		text = text[1:]
	}
	for text != "" && isSpace(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

// cutName splits text after the letters and digits with which it starts.
func cutName(text string) (name, rest string) {
	n := 0
	for n < len(text) && isNamePart(text[n]) {
		n++
	}
	return text[:n], text[n:]
}

// cutSymbol is cutName for a name that may be in quotes.
func cutSymbol(text string) (name, rest string) {
	if name, rest, ok := cutString(text); ok {
		return name, rest
	}
	return cutName(text)
}

// cutString returns the value of the string with which text starts.
func cutString(text string) (value, rest string, ok bool) {
	rest, ok = strings.CutPrefix(text, `"`)
	var bytes []byte
	for ok && rest != "" {
		c := rest[0]
		if rest = rest[1:]; c == '"' {
			return string(bytes), rest, true
		}
		if c == '\\' && rest != "" {
			c, rest = cutEscape(rest)
		}
		bytes = append(bytes, c)
	}
	return "", text, false
}

// cutEscape reads what follows a backslash.
func cutEscape(text string) (c byte, rest string) {
	n := 1
	switch first := text[0]; {
	case isDigit(first):
		for n = 0; n < 3 && n < len(text) && isDigit(text[n]); n++ {
			c = c*8 + text[n] - '0'
		}
	case first == 'x' || first == 'X':
		for ; n < len(text); n++ {
			digit, err := strconv.ParseUint(text[n:n+1], 16, 8)
			if err != nil {
				break
			}
			c = c*16 + byte(digit)
		}
	case strings.IndexByte("bfnrtv", first) >= 0:
		c = "\b\f\n\r\t\v"[strings.IndexByte("bfnrtv", first)]
	default:
		c = first
	}
	return c, text[n:]
}
