package cpp

import "strings"

// In assembly text, '#' starts a comment or marks a number, and '$' marks a number too. So, as in gcc:
//
//   - a line that starts with '#' is text, unless the name of a directive follows;
//   - '#' in a macro is itself, unless a parameter follows;
//   - '$' is no part of a name, so that the macro in $SIZE is expanded;
//   - ## may join tokens that do not make one;
//   - a line of the source is never broken in the output;
//   - __ASSEMBLER__ is defined, and __STDC_VERSION__ is not.

// atKnownDirective reports whether the '#' that comes next starts a directive or a line marker.
func (l *lexer) atKnownDirective() bool {
	ahead := *l
	ahead.log = nil
	ahead.at++
	if isDigit(ahead.skipBlanks(false)) {
		ahead.scanNumber()
		return ahead.skipBlanks(false) == '"'
	}
	start := ahead.at
	for isLetter(ahead.peek(0)) || isDigit(ahead.peek(0)) {
		ahead.at++
	}
	switch l.text[start:ahead.at] {
	case "define", "undef", "if", "ifdef", "ifndef", "elif", "elifdef", "elifndef", "else", "endif",
		"include", "include_next", "import", "line", "error", "warning", "pragma", "ident", "sccs":
		return true
	}
	return false
}

// endAtDollar gives back what follows a '$' in the word that has just been scanned.
func (l *lexer) endAtDollar(start int) {
	if n := strings.IndexByte(l.text[start:l.at], '$'); n > 0 {
		l.at = start + n
	}
}

// disarmHashes makes plain text of each '#' in the body of m that has no parameter to work on.
func (m *macro) disarmHashes() {
	for i, t := range m.body {
		if t.Name == '#' && (i+1 == len(m.body) || m.body[i+1].Kind != parameter && !m.isVaOpt(m.body[i+1])) {
			m.body[i].Kind = Other
		}
	}
}
