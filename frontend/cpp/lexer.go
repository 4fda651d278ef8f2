package cpp

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"minicc/frontend/diag"
)

// A lexer divides spliced text into tokens (translation phase 3).
type lexer struct {
	splicedText
	names *Names
	log   *diag.Log // nil for text that is not in a file
	base  diag.Pos  // of the first byte
	shift int       // of the last cut passed
	at    int
	flags flags // of the next token, as far as is known

	lacksLineComments bool // the dialect has them only as an extension
	isAssembly        bool
}

// pos returns the position of the next byte.
func (l *lexer) pos() diag.Pos {
	for len(l.cuts) > 0 && l.cuts[0].offset <= l.at {
		l.shift, l.cuts = l.cuts[0].shift, l.cuts[1:]
	}
	return l.base + diag.Pos(l.at+l.shift)
}

// peek returns a byte ahead, or zero past the end.
func (l *lexer) peek(ahead int) byte {
	if l.at+ahead < len(l.text) {
		return l.text[l.at+ahead]
	}
	return 0
}

func isBlank(c byte) bool  { return c == ' ' || c == '\t' || c == '\f' || c == '\v' }
func isDigit(c byte) bool  { return c-'0' < 10 }
func isLetter(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' || c == '$' }

// skipBlanks passes over blanks and comments, and over line ends if acrossLines.
// It returns the byte at which it stops.
func (l *lexer) skipBlanks(acrossLines bool) byte {
	for {
		switch c := l.peek(0); {
		case isBlank(c):
			l.at++
		case c == 0 && l.at < len(l.text):
			l.skipZeros()
		case c == '\n' && acrossLines:
			l.at++
			l.flags |= lineStart
		case c == '/' && l.peek(1) == '*':
			l.skipBlockComment()
		case c == '/' && l.peek(1) == '/':
			if l.lacksLineComments {
				l.log.Violationf(l.pos(), "pedantic", "C89 has no // comments")
				l.lacksLineComments = false // once for each file
			}
			l.at = l.lineEnd()
		default:
			return c
		}
		l.flags |= spaceBefore
	}
}

// skipZeros passes over zero bytes, which gcc takes for blanks.
func (l *lexer) skipZeros() {
	if l.log != nil {
		l.log.Warnf(l.pos(), "null-character", "a zero byte is ignored")
	}
	l.at = len(l.text) - len(strings.TrimLeft(l.text[l.at:], "\x00"))
}

func (l *lexer) skipBlockComment() {
	if n := strings.Index(l.text[l.at+2:], "*/"); n >= 0 {
		l.at += n + len("/**/")
		return
	}
	if l.log != nil {
		l.log.Errorf(l.pos(), "unterminated comment")
	}
	l.at = len(l.text)
}

// lineEnd returns the offset at which the current line ends.
func (l *lexer) lineEnd() int {
	if n := strings.IndexByte(l.text[l.at:], '\n'); n >= 0 {
		return l.at + n
	}
	return len(l.text)
}

// skipLine passes over the tokens of the current line without making them.
func (l *lexer) skipLine() {
	for {
		switch c := l.skipBlanks(false); c {
		case 0, '\n':
			return
		case '"', '\'':
			l.scanQuoted(c)
		default:
			l.at++
		}
	}
}

// atDirective passes over white space, and reports whether a directive comes next.
func (l *lexer) atDirective() bool {
	c := l.skipBlanks(true)
	return l.flags&lineStart != 0 && (c == '#' && l.peek(1) != '#' || c == '%' && l.peek(1) == ':')
}

// next returns the next token of the current line, or End.
func (l *lexer) next() Token {
	c := l.skipBlanks(false)
	t := Token{flags: l.flags, Pos: l.pos()}
	l.flags = 0
	start := l.at
	switch {
	case c == 0 || c == '\n':
	case c == '$' && l.isAssembly:
		l.at++
		t.Kind, t.Name = Other, '$'
	case isLetter(c) || l.extendedLetterSize() > 0:
		t.Kind, t.Name = l.scanWord()
		l.names.checkNotPoisoned(t, l.log)
	case isDigit(c) || c == '.' && isDigit(l.peek(1)):
		l.scanNumber()
		t.Kind, t.Name = Number, Name(c)
		if l.at > start+1 {
			t.Name = l.names.Add(l.text[start:l.at])
		}
	case c == '"' || c == '\'':
		t.Kind = l.scanQuoted(c)
		t.Name = l.literal(start)
	default:
		t.Kind, t.Name = l.scanPunctuator(c)
	}
	return t
}

// restOfLine appends the remaining tokens of the current line to tokens.
func (l *lexer) restOfLine(tokens []Token) []Token {
	for t := l.next(); t.Kind != End; t = l.next() {
		tokens = append(tokens, t)
	}
	return tokens
}

// scanWord scans an identifier, or a literal with a prefix.
func (l *lexer) scanWord() (Kind, Name) {
	start, extended := l.at, false
	for {
		text, at := l.text, l.at
		for at < len(text) && (isLetter(text[at]) || isDigit(text[at])) {
			at++
		}
		l.at = at
		size := l.extendedLetterSize()
		if size == 0 {
			break
		}
		l.at += size
		extended = true
	}
	if l.isAssembly {
		l.endAtDollar(start)
	}
	word := l.text[start:l.at]
	if c := l.peek(0); (c == '"' || c == '\'') && (word == "L" || word == "u" || word == "U" || word == "u8") {
		kind := l.scanQuoted(c)
		return kind, l.literal(start)
	}
	if extended && strings.Contains(word, `\`) {
		word, _ = strconv.Unquote(`"` + word + `"`) // Go spells universal character names as C does
	}
	return Identifier, l.names.Intern(word)
}

// extendedLetterSize returns the length of the letter or digit beyond ASCII that
// comes next, in UTF-8 or as a universal character name (C11 6.4.3), or zero.
func (l *lexer) extendedLetterSize() int {
	if c := l.peek(0); c < utf8.RuneSelf && c != '\\' {
		return 0
	}
	r, rest := utf8.RuneError, l.text[l.at:]
	if rest[0] != '\\' || l.peek(1)|0x20 == 'u' {
		r, _, rest, _ = strconv.UnquoteChar(rest, 0)
	}
	if r < utf8.RuneSelf || !unicode.IsLetter(r) && !unicode.IsDigit(r) {
		return 0
	}
	return len(l.text) - len(rest) - l.at
}

// scanNumber scans a preprocessing number (C11 6.4.8).
func (l *lexer) scanNumber() {
	l.scanDigits()
	plainEnd := l.at
	for l.peek(0) == '\'' && l.names.allowsSeparators && (isDigit(l.peek(1)) || isLetter(l.peek(1))) {
		l.at++
		l.scanDigits()
	}
	if l.peek(0) == '\'' { // as in 1'a', which ends in a character constant
		l.at = plainEnd
	} else if l.at > plainEnd {
		l.names.hasSeparators = true
	}
}

func (l *lexer) scanDigits() {
	for l.at++; ; l.at++ {
		c, previous := l.peek(0), l.text[l.at-1]|0x20
		isSign := (c == '+' || c == '-') && (previous == 'e' || previous == 'p')
		if !isDigit(c) && !isLetter(c) && c != '.' && !isSign {
			return
		}
	}
}

// scanQuoted scans from an opening quote to the closing one, or else to the line's end.
func (l *lexer) scanQuoted(quote byte) Kind {
	for l.at++; ; l.at++ {
		switch c := l.peek(0); {
		case l.at == len(l.text) || c == '\n':
			return Other
		case c == '\\' && l.peek(1) != 0 && l.peek(1) != '\n':
			l.at++
		case c == quote && quote == '"':
			l.at++
			return String
		case c == quote:
			l.at++
			return Char
		}
	}
}

// literal returns a Name for the literal that has just been scanned. A zero byte in it becomes an escape.
func (l *lexer) literal(start int) Name {
	return l.names.Add(strings.ReplaceAll(l.text[start:l.at], "\x00", `\000`))
}

// scanPunctuator scans the longest punctuator (C11 6.4.6), or one stray character.
func (l *lexer) scanPunctuator(c byte) (Kind, Name) {
	switch c {
	case '(', ')', '[', ']', '{', '}', ',', ';', '?', '~':
		l.at++
		return Punctuator, Name(c)
	}
	rest := l.text[l.at:]
	for size := min(4, len(rest)); size > 1; size-- {
		if spelling := longPunctuator(rest[:size]); spelling != "" {
			l.at += size
			return Punctuator, l.names.Intern(spelling)
		}
	}
	if strings.IndexByte(".&*+-!/%<>^|:=#", c) >= 0 {
		l.at++
		return Punctuator, Name(c)
	}
	_, size := utf8.DecodeRuneInString(rest)
	l.at += size
	return Other, l.names.Add(rest[:size])
}

// longPunctuator returns the usual spelling of s if it is a punctuator of several characters.
func longPunctuator(s string) string {
	switch s {
	case "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "...", "##",
		"*=", "/=", "%=", "+=", "-=", "<<=", ">>=", "&=", "^=", "|=":
		return s
	case "<:":
		return "["
	case ":>":
		return "]"
	case "<%":
		return "{"
	case "%>":
		return "}"
	case "%:":
		return "#"
	case "%:%:":
		return "##"
	}
	return ""
}

// headerName scans <name> or "name", in which backslashes and slashes are ordinary (C11 6.4.7).
func (l *lexer) headerName() (name string, ok bool) {
	closer := l.skipBlanks(false)
	if closer == '<' {
		closer = '>'
	} else if closer != '"' {
		return "", false
	}
	n := strings.IndexByte(l.text[l.at+1:l.lineEnd()], closer)
	if n < 0 {
		return "", false
	}
	name = l.text[l.at : l.at+n+2]
	l.at += len(name)
	return name, true
}
