package program

import (
	"iter"
	"strings"
)

// pieces cuts C text into identifiers and other pieces. It knows as much C as the generators write:
// strings hold no escaped quote, and a directive is one line.
func pieces(text string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		for text != "" {
			c, size := text[0], 1
			switch {
			case c == '"':
				size = 2 + strings.IndexByte(text[1:], '"')
			case c == '#':
				size = max(1, strings.IndexByte(text, '\n'))
			case isWordByte(c):
				for size < len(text) && (isWordByte(text[size]) || isDigit(c) && text[size] == '.') {
					size++
				}
			}
			if !yield(text[:size], isWordByte(c) && !isDigit(c)) {
				return
			}
			text = text[size:]
		}
	}
}

func addIdentifiers(set map[string]bool, text string) {
	for piece, isIdentifier := range pieces(text) {
		if isIdentifier {
			set[piece] = true
		}
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isWordByte(c byte) bool {
	return isDigit(c) || c == '_' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}
