package cpp

import (
	"slices"
	"strconv"
	"strings"
)

// directive obeys the directive that comes next, up to the end of its line.
func (p *preprocessor) directive() {
	in := p.input
	in.next() // the #
	t := in.next()
	isFirst := len(in.conditions) == 0 && !in.unguarded && in.guard == 0
	if len(in.conditions) == 0 && !(isFirst && p.text(t) == "ifndef") {
		in.unguarded = true
	}
	word := p.text(t)
	switch word {
	case "warning", "embed":
		if !p.Dialect.Has(2023) {
			p.log.Violationf(t.Pos, "pedantic", "%s has no #%s", p.Dialect.Lacking(2023), word)
		}
	case "include_next", "import", "ident", "sccs":
		p.log.Violationf(t.Pos, "pedantic", "ISO C has no #%s", word)
	}
	switch word {
	case "":
	case "define":
		p.define(t)
	case "undef":
		if name, ok := p.macroName(t); ok {
			if p.setMacro(name.Name, nil); p.cfg.KeepDefinitions {
				p.noteDefinition(name.Pos, "#undef "+p.text(name))
			}
			p.endDirective(t)
		}
	case "if", "ifdef", "ifndef":
		p.openCondition(t)
	case "elif", "elifdef", "elifndef", "else", "endif":
		if p.continueCondition(t) {
			p.skipGroups()
		}
	case "include", "include_next", "import":
		p.includeDirective(t)
	case "embed":
		p.embedDirective(t)
	case "line":
		p.lineDirective(t, p.expandAll(nil, p.readLine()))
	case "error":
		p.log.Errorf(t.Pos, "#error %s", p.Names.Spell(p.readLine()))
	case "warning":
		p.log.Warnf(t.Pos, "cpp", "#warning %s", p.Names.Spell(p.readLine()))
	case "pragma":
		poisoned := p.Names.poisoned
		p.Names.poisoned = nil // a name may be poisoned twice
		tokens := slices.Clone(p.readLine())
		p.Names.poisoned = poisoned
		p.pragma(t.Pos, tokens)
	case "ident", "sccs":
		in.skipLine()
	default:
		if t.Kind == Number { // a line marker, as -E writes them
			p.lineDirective(t, in.restOfLine([]Token{t}))
			break
		}
		p.log.Errorf(t.Pos, "invalid preprocessing directive #%s", word)
		in.skipLine()
	}
}

// readLine returns the rest of the directive. The next call overwrites it.
func (p *preprocessor) readLine() []Token {
	p.line = p.input.restOfLine(p.line[:0])
	return p.line
}

// endDirective passes over what should not be there.
func (p *preprocessor) endDirective(directive Token) {
	if t := p.input.next(); t.Kind != End {
		p.log.Violationf(t.Pos, "extra-tokens", "extra tokens at end of #%s directive", p.text(directive))
		p.input.skipLine()
	}
}

// macroName reads the name that a directive is about.
func (p *preprocessor) macroName(directive Token) (Token, bool) {
	t := p.input.next()
	switch {
	case t.Kind == End:
		p.log.Errorf(t.Pos, "no macro name given in #%s directive", p.text(directive))
	case t.Kind == Other:
		p.ReportStray(t)
	case t.Kind != Identifier:
		p.log.Errorf(t.Pos, "macro names must be identifiers")
	case t.Name == nameDefined:
		p.log.Errorf(t.Pos, "'defined' cannot be used as a macro name")
	default:
		return t, true
	}
	p.input.skipLine()
	return t, false
}

// lineDirective obeys #line (C11 6.10.4) or a line marker, whose flag 3 means a system header.
func (p *preprocessor) lineDirective(directive Token, operands []Token) {
	if len(operands) == 0 {
		p.log.Errorf(directive.Pos, "#line needs a line number")
		return
	}
	line, err := strconv.ParseUint(strings.ReplaceAll(p.text(operands[0]), "'", ""), 10, 31)
	if err != nil {
		p.log.Errorf(operands[0].Pos, "'%s' is not a valid line number", p.text(operands[0]))
		return
	}
	name, _ := p.log.Line(directive.Pos)
	if len(operands) > 1 {
		quoted := p.text(operands[1])
		if operands[1].Kind != String || quoted[0] != '"' {
			p.log.Errorf(operands[1].Pos, "'%s' is not a valid file name", quoted)
			return
		}
		name = unquote(quoted)
	}
	system := len(operands) > 2 && slices.ContainsFunc(operands[2:], func(t Token) bool { return t.Name == '3' })
	p.input.source.Renumber(int(p.input.pos()-p.input.base), name, int(line), system)
}

// A condition is an #if whose #endif has not come yet.
type condition struct {
	directive Token
	decided   bool // one of its groups has been chosen
	hadElse   bool
}

func (p *preprocessor) openCondition(directive Token) {
	holds := p.test(directive)
	p.input.conditions = append(p.input.conditions, condition{directive: directive, decided: holds})
	if !holds {
		p.skipGroups()
	}
}

// test reads and decides the condition of a directive such as #if or #elifdef.
func (p *preprocessor) test(directive Token) bool {
	word := p.text(directive)
	if word == "if" || word == "elif" {
		return p.evaluate(directive, p.readLine())
	}
	name, ok := p.macroName(directive)
	if !ok {
		return false
	}
	p.endDirective(directive)
	if word == "ifndef" && p.input.guard == 0 {
		p.input.guard = name.Name
	}
	return (p.macro(name.Name) != nil) == (word == "ifdef" || word == "elifdef")
}

// continueCondition obeys #elif, #else or #endif, and reports whether the lines after it are to be skipped.
func (p *preprocessor) continueCondition(directive Token) (skip bool) {
	in, word := p.input, p.text(directive)
	defer in.skipLine()
	if len(in.conditions) == 0 {
		p.log.Errorf(directive.Pos, "#%s without #if", word)
		return false
	}
	last := len(in.conditions) - 1
	if (word == "endif" || word == "else") && in.skipBlanks(false) != '\n' && in.at < len(in.text) {
		p.log.Violationf(in.pos(), "endif-labels", "extra tokens at end of #%s directive", word)
	}
	if word == "endif" {
		in.conditions = in.conditions[:last]
		return false
	}
	c := &in.conditions[last]
	if c.hadElse {
		p.log.Errorf(directive.Pos, "#%s after #else", word)
	}
	c.hadElse = word == "else"
	in.unguarded = in.unguarded || last == 0
	if c.decided {
		return true
	}
	c.decided = word == "else" || p.test(directive)
	return !c.decided
}

// skipGroups passes over lines until a group of the innermost condition is chosen, or the condition ends.
func (p *preprocessor) skipGroups() {
	in := p.input
	defer func(was bool) { in.lacksLineComments = was }(in.lacksLineComments)
	in.lacksLineComments = false
	for depth := 0; in.at < len(in.text); in.skipLine() {
		if !in.atDirective() {
			in.flags = 0
			continue
		}
		in.next()
		switch t := in.next(); p.text(t) {
		case "if", "ifdef", "ifndef":
			depth++
		case "elif", "elifdef", "elifndef", "else", "endif":
			if depth == 0 && !p.continueCondition(t) {
				return
			}
			if p.text(t) == "endif" {
				depth--
			}
		}
	}
}
