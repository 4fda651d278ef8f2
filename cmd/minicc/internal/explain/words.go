package explain

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// splitWords divides s into words and what lies between them. A word is made of letters, digits and the extra characters.
func splitWords(s, extra string) []span {
	var spans []span
	for s != "" {
		inWord := isWord(s, extra)
		end := strings.IndexFunc(s, func(r rune) bool { return isWordPart(r, extra) != inWord })
		if end < 0 {
			end = len(s)
		}
		spans, s = append(spans, span{Text: s[:end]}), s[end:]
	}
	return spans
}

// isWord reports whether s starts with a word.
func isWord(s, extra string) bool {
	first, _ := utf8.DecodeRuneInString(s)
	return isWordPart(first, extra)
}

func isWordPart(r rune, extra string) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(extra, r)
}
