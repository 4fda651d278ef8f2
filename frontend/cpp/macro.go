package cpp

import (
	"math"
	"slices"
	"strings"

	"minicc/frontend/diag"
)

// A macro is the result of one #define.
type macro struct {
	name         Token
	params       []Name
	body         []Token
	functionLike bool
	variadic     bool // the last parameter takes the remaining arguments
	dynamic      bool // computed at each use, as __LINE__ is
	isSystem     bool // predefined, or from a system header
	expanding    bool
}

func (o *Output) macro(name Name) *macro {
	if int(name) < len(o.macros) {
		return o.macros[name]
	}
	return nil
}

func (p *preprocessor) setMacro(name Name, m *macro) {
	if missing := int(name) + 1 - len(p.macros); missing > 0 {
		p.macros = append(p.macros, make([]*macro, missing)...)
	}
	p.macros[name] = m
}

// define obeys #define (C11 6.10.3).
func (p *preprocessor) define(directive Token) {
	name, ok := p.macroName(directive)
	if !ok {
		return
	}
	m := &macro{name: name, functionLike: p.input.peek(0) == '('}
	if m.functionLike && !p.readParameters(m) {
		p.input.skipLine()
		return
	}
	m.isSystem = p.input.source.Name == builtInName || p.input.system
	switch {
	case !m.variadic || !p.log.IsPedantic():
	case m.params[len(m.params)-1] != nameVaArgs:
		p.log.Violationf(name.Pos, "variadic-macros", "ISO C has no names for the variable arguments of a macro")
	case p.Dialect.Year < 1999:
		p.log.Violationf(name.Pos, "variadic-macros", "C89 has no macros with variable arguments")
	}
	if p.cfg.KeepMacroComments {
		m.body = p.readLineWithComments()
	} else {
		m.body = slices.Clone(p.readLine())
	}
	for i := range m.body {
		if index := slices.Index(m.params, m.body[i].Name); index >= 0 {
			m.body[i].Kind, m.body[i].param = parameter, uint16(index)
		}
	}
	if len(m.body) > 0 {
		m.body[0].flags = 0
	}
	if p.isAssembly {
		m.disarmHashes()
	}
	if pos, fault := m.checkBody(m.body); fault != "" {
		p.log.Errorf(pos, "%s", fault)
		return
	}
	if old := p.macro(name.Name); old != nil && !p.sameDefinition(old, m) {
		p.log.Violationf(name.Pos, "macro-redefined", "'%s' redefined", p.text(name))
		p.log.Notef(old.name.Pos, "the previous definition of '%s'", p.text(name))
	}
	if p.cfg.OnlyStandardMacros && p.input.source.Name == builtInName && !isStandardMacro(p.text(name)) {
		return
	}
	if p.setMacro(name.Name, m); p.cfg.KeepDefinitions {
		p.noteDefinition(name.Pos, p.spellDefinition(m))
	}
}

func isStandardMacro(name string) bool {
	return strings.HasPrefix(name, "__STDC") || name == "__ASSEMBLER__"
}

// noteDefinition keeps a #define or an #undef for the output.
func (p *preprocessor) noteDefinition(pos diag.Pos, text string) {
	p.addEvent(definition, pos, []Token{{Kind: Other, Name: p.Names.Add(text)}})
}

func (p *preprocessor) readParameters(m *macro) bool {
	p.input.next() // the (
	t := p.input.next()
	if t.Name == ')' {
		return true
	}
	for ; ; t = p.input.next() {
		switch {
		case t.Name == Ellipsis:
			m.params = append(m.params, nameVaArgs)
		case t.Kind != Identifier:
			p.log.Errorf(t.Pos, "expected a parameter name")
			return false
		case slices.Contains(m.params, t.Name):
			p.log.Errorf(t.Pos, "duplicate macro parameter '%s'", p.text(t))
			return false
		case len(m.params) == math.MaxInt16:
			p.log.Errorf(t.Pos, "a macro has more than the limit of %d parameters", math.MaxInt16)
			return false
		default:
			m.params = append(m.params, t.Name)
			t = p.input.next()
		}
		if m.variadic = t.Name == Ellipsis; m.variadic {
			t = p.input.next()
		}
		if t.Name == ')' {
			return true
		}
		if t.Name != ',' || m.variadic {
			p.log.Errorf(t.Pos, "expected ')' in the list of macro parameters")
			return false
		}
	}
}

// checkBody returns what is wrong with the uses of #, ## and __VA_OPT__, if anything.
func (m *macro) checkBody(body []Token) (pos diag.Pos, fault string) {
	for i, t := range body {
		isLast := i == len(body)-1
		switch {
		case t.Name == hashHash && (i == 0 || isLast):
			return t.Pos, "'##' cannot appear at either end of a macro expansion"
		case t.Name == '#' && t.Kind == Punctuator && m.functionLike && (isLast || body[i+1].Kind != parameter && !m.isVaOpt(body[i+1])):
			return t.Pos, "'#' is not followed by a macro parameter"
		case m.isVaOpt(t):
			n := parenthesised(body[i+1:])
			if n == 0 {
				return t.Pos, "__VA_OPT__ must be followed by tokens in parentheses"
			}
			inner := body[i+2 : i+n]
			if slices.ContainsFunc(inner, m.isVaOpt) {
				return t.Pos, "__VA_OPT__ cannot appear inside __VA_OPT__"
			}
			if pos, fault = m.checkBody(inner); fault != "" {
				return pos, fault
			}
		}
	}
	return 0, ""
}

func (m *macro) isVaOpt(t Token) bool { return t.Name == nameVaOpt && m.variadic }

// parenthesised returns the length of the parenthesised group that tokens start with, or zero.
func parenthesised(tokens []Token) int {
	depth := 0
	for i, t := range tokens {
		switch {
		case t.Name == '(':
			depth++
		case depth == 0:
			return 0
		case t.Name == ')':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// sameDefinition reports whether b may follow a without a warning (C11 6.10.3p2).
func (p *preprocessor) sameDefinition(a, b *macro) bool {
	return a.functionLike == b.functionLike && a.variadic == b.variadic && slices.Equal(a.params, b.params) &&
		slices.EqualFunc(a.body, b.body, func(s, t Token) bool { return s.flags == t.flags && p.text(s) == p.text(t) })
}

// MacroNames yields the macros that are defined at the end of the unit, and whether each takes arguments.
func (o *Output) MacroNames(yield func(name string, isFunctionLike bool) bool) {
	for name, m := range o.macros {
		if m != nil && !yield(o.Names.Text(Name(name)), m.functionLike) {
			return
		}
	}
}
