package cpp

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// escape returns text as it is written between the quotes of a string literal.
func escape(text string) string {
	if !strings.ContainsAny(text, "\\\"\n") {
		return text
	}
	return strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(text)
}

func quote(text string) string { return `"` + escape(text) + `"` }

// unquote returns the bytes of a string literal.
func unquote(literal string) string {
	var text []byte
	for _, c := range characters(literal, false) {
		text = append(text, byte(c))
	}
	return string(text)
}

// characters returns the elements of a character constant or string literal:
// code points if wide, and otherwise bytes.
func characters(literal string, wide bool) []uint32 {
	var values []uint32
	for s := literal[strings.IndexAny(literal, `"'`)+1 : len(literal)-1]; s != ""; {
		value, size, isCodePoint := uint32(s[0]), 1, false
		if s[0] == '\\' && len(s) > 1 {
			value, size = escapeSequence(s)
			isCodePoint = s[1]|0x20 == 'u'
		} else if r, n := utf8.DecodeRuneInString(s); n > 1 {
			value, size, isCodePoint = uint32(r), n, true
		}
		if s = s[size:]; wide || !isCodePoint {
			values = append(values, value)
			continue
		}
		for _, b := range utf8.AppendRune(nil, rune(value)) {
			values = append(values, uint32(b))
		}
	}
	return values
}

// escapeSequence returns the value and the length of the escape sequence that s starts with (C11 6.4.4.4).
func escapeSequence(s string) (value uint32, size int) {
	digits := func(start, limit, base int) (uint32, int) {
		for size = start; size < min(len(s), limit); size++ {
			digit, err := strconv.ParseUint(s[size:size+1], base, 8)
			if err != nil {
				break
			}
			value = value*uint32(base) + uint32(digit)
		}
		return value, size
	}
	switch c := s[1]; {
	case c == 'x':
		return digits(2, len(s), 16)
	case c == 'u':
		return digits(2, len(`\u1234`), 16)
	case c == 'U':
		return digits(2, len(`\U12345678`), 16)
	case '0' <= c && c <= '7':
		return digits(1, len(`\123`), 8)
	}
	if i := strings.IndexByte("abefnrtv", s[1]); i >= 0 {
		return uint32("\a\b\x1b\f\n\r\t\v"[i]), 2
	}
	return uint32(s[1]), 2
}

// ReportStray reports a token of kind Other, which no C program holds.
func (o *Output) ReportStray(t Token) {
	text := o.Names.Text(t.Name)
	r, size := utf8.DecodeRuneInString(text)
	switch quoteAt := strings.IndexAny(text, `"'`); {
	case quoteAt >= 0:
		o.log.Errorf(t.Pos, "missing terminating %c character", text[quoteAt])
	case r == utf8.RuneError && size == 1:
		o.log.Errorf(t.Pos, "stray byte 0x%02X in program; in Windows-1252 it is %s", text[0], describe(fromWindows1252(text[0])))
	case r < utf8.RuneSelf && unicode.IsPrint(r):
		o.log.Errorf(t.Pos, "stray '%c' in program", r)
	default:
		o.log.Errorf(t.Pos, "stray %s in program", describe(r))
	}
}

// fromWindows1252 decodes the quotes and dashes of that code page; for the rest it is Latin-1.
func fromWindows1252(b byte) rune {
	if 0x91 <= b && b <= 0x97 {
		return []rune("‘’“”•–—")[b-0x91]
	}
	return rune(b)
}

// describe names the characters that word processors and web pages put in place of ASCII.
func describe(r rune) string {
	name := "character"
	switch {
	case unicode.IsSpace(r):
		name = "typographic space"
	case unicode.IsControl(r):
		name = "control character"
	case '！' <= r && r <= '～':
		name = "full-width character"
	}
	for _, known := range [...]struct{ characters, name string }{
		{"\u00a0\u202f", "non-breaking space"},
		{"\u200b\u2060", "zero-width space"},
		{"\ufeff", "byte-order mark"},
		{"\u00ad", "soft hyphen"},
		{"‘’", "curly single quote"},
		{"“”„", "curly double quote"},
		{"‐‑–—", "typographic dash"},
		{"−", "typographic minus sign"},
		{"…", "ellipsis character"},
		{"\u037e", "Greek question mark"},
	} {
		if strings.ContainsRune(known.characters, r) {
			name = known.name
		}
	}
	return fmt.Sprintf("%s (%#U)", name, r)
}

// WithoutSeparators returns the text of a number without its digit separators (C23 6.4.4.2),
// and reports any that does not stand between two digits.
func (o *Output) WithoutSeparators(t Token) string {
	text, digits := o.Names.Text(t.Name), "0123456789"
	if strings.HasPrefix(text, "0x") || strings.HasPrefix(text, "0X") {
		digits += "abcdefABCDEF"
	}
	for i := range len(text) {
		if text[i] == '\'' && (!strings.Contains(digits, text[i-1:i]) || !strings.Contains(digits, text[i+1:i+2])) {
			o.log.Errorf(t.Pos, "a digit separator must stand between two digits")
		}
	}
	return strings.ReplaceAll(text, "'", "")
}

// HasSeparators reports whether any number may have digit separators.
func (o *Output) HasSeparators() bool { return o.Names.hasSeparators }
