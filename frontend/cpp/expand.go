package cpp

import (
	"slices"
	"strings"
)

// A context is a list of tokens that is read before the rest of the file. It is
// either a macro's replacement, during which that macro is not expanded again,
// or an argument or directive, which is expanded by itself and so ends in End.
type context struct {
	tokens []Token
	next   int
	macro  *macro
	// spaceAfter is that of an empty argument at the end.
	spaceAfter bool
}

// unfinishedContext ends the replacements that have been read, and returns the
// innermost context left, or nil.
func (p *preprocessor) unfinishedContext() *context {
	for n := len(p.contexts); n > 0; n-- {
		c := &p.contexts[n-1]
		if c.next < len(c.tokens) || c.macro == nil {
			return c
		}
		c.macro.expanding = false
		p.spaceIsOwed, p.seamIsOwed = p.spaceIsOwed || c.spaceAfter, true
		p.release(c.tokens)
		p.contexts = p.contexts[:n-1]
	}
	return nil
}

// unexpanded returns the next token as it is.
func (p *preprocessor) unexpanded() (t Token) {
	switch c := p.unfinishedContext(); {
	case c == nil:
		t = p.fromFile()
	case c.next < len(c.tokens):
		t = c.tokens[c.next]
		c.next++
		if m := p.macro(t.Name); m != nil && m.expanding {
			t.flags |= painted
		}
	}
	if p.seamIsOwed {
		t.flags |= seam
		p.seamIsOwed = false
	}
	return t
}

func (p *preprocessor) nextIsParenthesis() bool {
	if c := p.unfinishedContext(); c != nil {
		return c.next < len(c.tokens) && c.tokens[c.next].Name == '('
	}
	return len(p.embedded) == 0 && p.input.skipBlanks(true) == '('
}

// expanded returns the next token that is not a macro to expand (C11 6.10.3.4).
func (p *preprocessor) expanded() Token {
	for {
		t := p.unexpanded()
		if p.spaceIsOwed {
			t.flags |= spaceBefore
			p.spaceIsOwed = false
		}
		if p.cfg.ForText && len(p.contexts) == 0 {
			p.noteLayout(&t)
		} else if t.Kind == comment && p.nesting > 0 {
			continue
		}
		m := p.macro(t.Name)
		switch {
		case m == nil || t.flags&painted != 0 || m.functionLike && !p.nextIsParenthesis():
			return t
		case m.dynamic:
			t.flags |= seam
			t = p.dynamicValue(t)
			p.seamIsOwed = true
			return t
		}
		p.expand(m, t)
	}
}

// within calls read with tokens as the only input.
func (p *preprocessor) within(tokens []Token, read func()) {
	if p.nesting++; p.nesting > maxNesting && len(tokens) > 0 {
		p.fatalf(tokens[0].Pos, "macro arguments are nested deeper than the limit of %d", maxNesting)
	}
	p.contexts = append(p.contexts, context{tokens: tokens})
	read()
	for p.unexpanded().Kind != End {
	}
	p.contexts = p.contexts[:len(p.contexts)-1]
	p.nesting--
}

// expandAll appends the expansion of tokens to out.
func (p *preprocessor) expandAll(out, tokens []Token) []Token {
	p.within(tokens, func() {
		for t := p.expanded(); t.Kind != End; t = p.expanded() {
			out = append(out, t)
		}
	})
	return out
}

// An invocation is one use of a macro.
type invocation struct {
	*macro
	use       Token
	args      []argument
	noVarargs bool // the variable arguments are absent, not just empty
}

type argument struct {
	raw, expanded []Token // expanded is nil until it is needed
}

// expand replaces the use of m, whose name has just been read.
func (p *preprocessor) expand(m *macro, use Token) {
	if len(p.contexts) == 0 {
		p.outermostUse, p.unpinned = use.Pos, len(p.Tokens)
	}
	if m.isSystem && !p.input.system && !p.cfg.ForText {
		use.Pos = p.log.MarkSystemMacro(use.Pos)
	}
	call := invocation{macro: m, use: use}
	if m.isSystem && p.needsExcuses {
		p.log.Excuse(use.Pos)
	}
	if m.functionLike && !p.readArguments(&call) {
		return
	}
	replacement, spaceAfter := p.substitute(p.newList(), m.body, &call)
	p.spend(use, 1)
	for _, arg := range call.args {
		p.release(arg.raw)
		p.release(arg.expanded)
	}
	if p.spaceIsOwed = use.flags&spaceBefore != 0; len(replacement) > 0 {
		replacement[0].flags &^= spaceBefore
	}
	m.expanding, p.seamIsOwed = true, true
	p.contexts = append(p.contexts, context{tokens: replacement, macro: m, spaceAfter: spaceAfter&spaceBefore != 0})
}

func (p *preprocessor) readArguments(call *invocation) bool {
	p.unexpanded() // the (
	call.args = make([]argument, 0, len(call.params))
	for end := Name(','); end == ','; {
		var raw []Token
		raw, end = p.readArgument(call.variadic && len(call.args) == len(call.params)-1)
		p.spend(call.use, len(raw)+1)
		call.args = append(call.args, argument{raw: raw})
		if end == 0 {
			p.fatalf(call.use.Pos, "unterminated argument list invoking macro '%s'", p.text(call.use))
		}
	}
	given, wanted := len(call.args), len(call.params)
	isEmpty := given == 1 && len(call.args[0].raw) == 0
	switch {
	case call.variadic && given == wanted-1:
		if p.Dialect.Year < 2023 && !p.Dialect.GNU {
			p.log.Violationf(call.use.Pos, "pedantic", "ISO C needs an argument for the '...' of macro '%s'", p.text(call.use))
		}
		call.args, call.noVarargs = append(call.args, argument{}), true
	case given == wanted || wanted == 0 && isEmpty:
		call.noVarargs = isEmpty
	default:
		p.log.Errorf(call.use.Pos, "macro '%s' takes %d arguments, but is given %d", p.text(call.use), wanted, given)
		p.log.Notef(call.name.Pos, "'%s' is defined here", p.text(call.use))
		return false
	}
	return true
}

// readArgument reads up to a comma, a closing parenthesis or the End, and says which it was.
func (p *preprocessor) readArgument(withCommas bool) (tokens []Token, end Name) {
	tokens, p.inArguments = p.newList(), true
	for depth := 0; ; {
		t := p.unexpanded()
		switch {
		case t.Kind == End || depth == 0 && (t.Name == ')' || t.Name == ',' && !withCommas):
			p.inArguments = false
			return tokens, t.Name
		case t.Kind == Bytes:
			p.embedded = append(p.SpellOut(t), p.embedded...)
			continue
		case t.Name == '(':
			depth++
		case t.Name == ')':
			depth--
		}
		tokens = append(tokens, t)
	}
}

// substitute appends body to out, with arguments for parameters and with # and ## applied.
// The space before an empty argument goes to the next token; if there is none, it is returned.
func (p *preprocessor) substitute(out, body []Token, call *invocation) (_ []Token, space flags) {
	leftIsEmpty := true // the left operand of a ## is a placemarker (C11 6.10.3.3p2)
	for i := 0; i < len(body); {
		pastes := false
		for ; body[i].Name == hashHash; i++ {
			pastes = true
		}
		operand := body[i : i+call.operandLength(body[i:])]
		afterComma := pastes && !leftIsEmpty && out[len(out)-1].Name == ','
		if !pastes {
			space |= operand[0].flags & spaceBefore
		}
		if operand[0].Kind == parameter || len(operand) > 1 || i > 0 && isReplaced(body, i-1) {
			space |= seam
		}
		i += len(operand)
		start := len(out)
		out = p.appendOperand(out, operand, call, pastes || i < len(body) && body[i].Name == hashHash)
		isEmpty := len(out) == start
		p.spend(call.use, len(out)-start+1)
		switch {
		case afterComma && call.variadic && operand[0].Name == call.params[len(call.params)-1]:
			if call.noVarargs { // in GNU C, ", ## __VA_ARGS__" drops the comma
				out = out[:start-1]
			}
			leftIsEmpty = true
		case isEmpty:
		case pastes && !leftIsEmpty:
			out = p.paste(out, start, call.use)
		default:
			out[start].flags = out[start].flags&painted | space
			space = 0
		}
		leftIsEmpty = isEmpty && (leftIsEmpty || !pastes)
	}
	return out, space
}

// isReplaced reports whether token i of a macro's body may not come out as it is.
func isReplaced(body []Token, i int) bool {
	return body[i].Kind == parameter || body[i].Name == hashHash || body[i].Name == ')' || i > 0 && body[i-1].Name == hashHash
}

// operandLength returns how many tokens of a macro's body are replaced as one.
func (m *macro) operandLength(body []Token) int {
	switch {
	case body[0].Name == '#' && body[0].Kind == Punctuator && m.functionLike:
		return 1 + m.operandLength(body[1:])
	case m.isVaOpt(body[0]):
		return 1 + parenthesised(body[1:])
	}
	return 1
}

// appendOperand appends what stands for operand. An argument is expanded first unless raw.
func (p *preprocessor) appendOperand(out, operand []Token, call *invocation, raw bool) []Token {
	switch t := operand[0]; {
	case t.Kind == parameter && raw:
		return append(out, call.args[t.param].raw...)
	case t.Kind == parameter:
		return append(out, p.expandedArgument(&call.args[t.param])...)
	case t.Name == nameCase || t.Name == nameDefault: // a comment before it may excuse a fall-through
		t.Pos = p.log.MarkSpelling(call.use.Pos, t.Pos)
		return append(out, t)
	case len(operand) == 1:
		t.Pos = call.use.Pos
		return append(out, t)
	case t.Name == '#':
		start := len(out)
		out = p.appendOperand(out, operand[1:], call, true)
		return append(out[:start], p.stringize(out[start:], call.use))
	case len(p.expandedArgument(&call.args[len(call.args)-1])) > 0: // __VA_OPT__
		out, _ = p.substitute(out, operand[2:len(operand)-1], call)
	}
	return out
}

func (p *preprocessor) expandedArgument(arg *argument) []Token {
	if arg.expanded == nil {
		arg.expanded = p.expandAll(p.newList(), arg.raw)
	}
	return arg.expanded
}

// paste joins the tokens on either side of index right (C11 6.10.3.3).
func (p *preprocessor) paste(tokens []Token, right int, use Token) []Token {
	a, b := tokens[right-1], tokens[right]
	l := p.lex(p.text(a) + p.text(b))
	p.spend(use, len(l.text))
	joined := l.next()
	if joined.Kind == End || l.at < len(l.text) {
		if tokens[right].flags &^= spaceBefore | seam; !p.isAssembly {
			p.log.Errorf(use.Pos, "pasting '%s' and '%s' does not give a valid preprocessing token", p.text(a), p.text(b))
		}
		return tokens
	}
	joined.flags, joined.Pos = a.flags&^painted, a.Pos
	joined.flags |= seam
	p.Names.checkNotPoisoned(joined, p.log)
	tokens[right-1] = joined
	return slices.Delete(tokens, right, right+1)
}

// stringize applies the # operator (C11 6.10.3.2).
func (p *preprocessor) stringize(tokens []Token, use Token) Token {
	var b strings.Builder
	b.WriteByte('"')
	for i, t := range tokens {
		if i > 0 && t.flags&spaceBefore != 0 {
			b.WriteByte(' ')
		}
		text := p.text(t)
		p.spend(use, len(text))
		if t.Kind == String || t.Kind == Char {
			text = escape(text)
		}
		b.WriteString(text)
	}
	b.WriteByte('"')
	l := p.lex(b.String())
	if l.scanQuoted('"') != String || l.at < len(l.text) {
		p.log.Errorf(use.Pos, "'#' gives %s, which is not a valid string literal", l.text)
	}
	return Token{Kind: String, Name: p.Names.Add(l.text), Pos: use.Pos}
}

// spend counts work towards the limits on macro expansion.
func (p *preprocessor) spend(use Token, tokens int) {
	if p.work += tokens; p.work > p.workCap {
		p.fatalf(use.Pos, "macro expansion exceeds the limit of %d tokens for one use and %d in all", maxMacroWork, maxTotalWork)
	}
}

// newList returns an empty list that is not nil, with room left from an earlier use if possible.
func (p *preprocessor) newList() []Token {
	if n := len(p.spare); n > 0 {
		list := p.spare[n-1]
		p.spare = p.spare[:n-1]
		return list
	}
	return make([]Token, 0, 16)
}

func (p *preprocessor) release(list []Token) {
	if list != nil {
		p.spare = append(p.spare, list[:0])
	}
}
