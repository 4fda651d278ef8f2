package cpp

import (
	"slices"
	"strings"
)

// With Config.KeepComments a comment is a token, except in a directive or in the arguments of a macro.

// comment returns the comment that comes next, if there is one. It leaves one that a directive follows.
func (l *lexer) comment(acrossLines bool) (Token, bool) {
	for c := l.peek(0); isBlank(c) || c == '\n' && acrossLines; c = l.peek(0) {
		if l.at, l.flags = l.at+1, l.flags|spaceBefore; c == '\n' {
			l.flags |= lineStart
		}
	}
	t, start := Token{Kind: comment, flags: l.flags, Pos: l.pos()}, l.at
	switch {
	case l.peek(0) == '/' && l.peek(1) == '*':
		l.skipBlockComment()
	case l.peek(0) == '/' && l.peek(1) == '/':
		l.at = l.lineEnd()
	default:
		return Token{}, false
	}
	if t.flags&lineStart != 0 && strings.HasPrefix(strings.TrimLeft(l.text[l.at:], " \t"), "#") {
		return Token{}, false
	}
	t.Name, l.flags = l.names.Add(l.text[start:l.at]), 0
	return t, true
}

// readLineWithComments returns the body of a macro with the comments that can stay in it.
func (p *preprocessor) readLineWithComments() (body []Token) {
	isOperator := func(t Token) bool { return t.Name == '#' || t.Name == hashHash }
	for {
		t, isComment := p.input.comment(false)
		if !isComment {
			if t = p.input.next(); t.Kind == End {
				return body
			}
		} else if text, ok := strings.CutPrefix(p.text(t), "//"); ok { // which would swallow what follows the macro
			t.Name = p.Names.Add("/*" + strings.ReplaceAll(text, "*/", "* /") + "*/")
		}
		for t.Name == hashHash && len(body) > 0 && body[len(body)-1].Kind == comment {
			body = body[:len(body)-1]
		}
		if !isComment || !slices.ContainsFunc(body[max(len(body)-1, 0):], isOperator) {
			body = append(body, t)
		}
	}
}
