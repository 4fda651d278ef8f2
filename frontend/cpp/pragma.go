package cpp

import (
	"strings"

	"minicc/frontend/diag"
)

// pragmaOperator obeys _Pragma("...") (C11 6.10.9).
func (p *preprocessor) pragmaOperator(operator Token) {
	open, literal, closing := p.expanded(), p.expanded(), p.expanded()
	if open.Name != '(' || literal.Kind != String || closing.Name != ')' {
		p.log.Errorf(operator.Pos, "_Pragma takes a string literal in parentheses")
		return
	}
	text := p.text(literal)
	text = text[strings.IndexByte(text, '"')+1 : len(text)-1]
	l := p.lex(strings.NewReplacer(`\\`, `\`, `\"`, `"`).Replace(text))
	tokens := l.restOfLine(nil)
	for i := range tokens {
		tokens[i].Pos = operator.Pos
	}
	p.pragma(operator.Pos, tokens)
}

// pragma obeys the pragmas that concern the preprocessor, and passes the rest on.
func (p *preprocessor) pragma(pos diag.Pos, tokens []Token) {
	word := func(i int) string {
		if i < len(tokens) {
			return p.text(tokens[i])
		}
		return ""
	}
	name, message := word(0), ""
	if name == "GCC" {
		name += " " + word(1)
	}
	for _, t := range tokens {
		if t.Kind == String {
			message += unquote(p.text(t))
		}
	}
	switch name {
	case "once":
		p.onceOnly = append(p.onceOnly, p.input.file)
	case "push_macro", "pop_macro":
		p.pushOrPopMacro(p.Names.Intern(message), name == "push_macro")
	case "GCC system_header":
		p.input.system = p.input.includer != nil
		p.input.source.System = p.input.system
	case "GCC poison":
		p.poison(tokens[2:])
	case "GCC error":
		p.log.Errorf(pos, "%s", message)
	case "GCC warning":
		p.log.Warnf(pos, "cpp", "%s", message)
	case "GCC target", "GCC push_options", "GCC pop_options", "GCC reset_options":
		p.targetPragma(pos, word(1), tokens[2:])
		p.addEvent(Pragma, pos, tokens)
	case "GCC diagnostic":
		p.diagnosticPragma(pos, word(2), strings.TrimPrefix(message, "-W"))
		fallthrough
	default:
		p.addEvent(Pragma, pos, tokens)
	}
}

// poison makes it an error to write these names from now on. Macros that are defined already may still give them.
func (p *preprocessor) poison(names []Token) {
	if p.Names.poisoned == nil {
		p.Names.poisoned = map[Name]bool{}
	}
	for _, t := range names {
		if t.Kind != Identifier {
			p.log.Errorf(t.Pos, "#pragma GCC poison takes only identifiers")
			return
		}
		if p.macro(t.Name) != nil {
			p.log.Warnf(t.Pos, "cpp", "the macro '%s' is poisoned", p.text(t))
			p.setMacro(t.Name, nil)
		}
		p.Names.poisoned[t.Name] = true
	}
}

// checkNotPoisoned reports t to log, which may be nil, if it is a poisoned name.
func (n *Names) checkNotPoisoned(t Token, log *diag.Log) {
	if n.poisoned != nil && n.poisoned[t.Name] && log != nil {
		log.Errorf(t.Pos, "'%s' is poisoned", n.Text(t.Name))
	}
}

func (p *preprocessor) pushOrPopMacro(name Name, push bool) {
	switch stack := p.pushedMacros[name]; {
	case push:
		p.pushedMacros[name] = append(stack, p.macro(name))
	case len(stack) > 0:
		p.setMacro(name, stack[len(stack)-1])
		p.pushedMacros[name] = stack[:len(stack)-1]
	}
}

// diagnosticPragma decides what becomes of a warning, until the matching pop. If it is from a macro, positions
// cannot tell which tokens of the expansion come before it, so those are pinned to the pragmas as they were.
func (p *preprocessor) diagnosticPragma(pos diag.Pos, verb, warning string) {
	if len(p.contexts) > 0 && !p.cfg.ForText {
		for pos = p.outermostUse; p.unpinned < len(p.Tokens); p.unpinned++ {
			t := &p.Tokens[p.unpinned]
			t.Pos = p.log.Pin(t.Pos)
		}
	}
	p.log.Pragma(pos, verb, warning)
}
