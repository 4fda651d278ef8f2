package asm

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// expansion is the state of what turns statements into others.
type expansion struct {
	macros     map[string]*macro // by name in lower case
	conditions []condition
	included   map[string]bool
	depth      int  // of calls of run
	macroDepth int  // how many of those are for macros
	expansions int  // how many macros have been used: the value of \@
	exiting    bool // the rest of the macro, or of the text, is to be left out
}

type macro struct {
	name       string
	parameters []parameter
	body       []statement
}

type parameter struct {
	name, value         string
	required, takesRest bool
}

// cutBlock splits the statements after a .macro or a repetition at its end.
func (a *assembler) cutBlock(opener string, statements []statement) (body, rest []statement) {
	openers, closer := []string{".rept", ".rep", ".irp", ".irpc"}, ".endr"
	if opener == ".macro" {
		openers, closer = []string{opener}, ".endm"
	}
	depth := 1
	for i, s := range statements {
		text, isLabelled := s.text, true
		for isLabelled {
			_, text, isLabelled = cutLabel(text)
		}
		if name, _ := cutMnemonic(text); slices.Contains(openers, name) {
			depth++
		} else if name == closer {
			depth--
		}
		if a.spend(1 + int64(len(s.text))/16); depth == 0 {
			labels := statement{trim(strings.TrimSuffix(s.text, text)), s.pos}
			return append(statements[:i:i], labels), statements[i+1:]
		}
	}
	a.failf("'%s' has no '%s'", opener, closer)
	return nil, nil
}

func (a *assembler) defineMacro(header string, body []statement) {
	name, rest := cutMnemonic(header)
	if name == "" {
		a.failf("the macro has no name")
	} else if a.macros[name] != nil {
		a.failf("the macro '%s' is already defined", name)
	}
	m := &macro{name: name, body: body}
	for rest = skipComma(rest); rest != "" && a.err == nil; {
		var p parameter
		p, rest = a.cutParameter(rest)
		m.parameters = append(m.parameters, p)
	}
	a.needsContext = true
	put(&a.macros, name, m)
}

func skipComma(text string) string { return trim(strings.TrimPrefix(trim(text), ",")) }

// cutParameter reads name[:req|:vararg][=value].
func (a *assembler) cutParameter(text string) (p parameter, rest string) {
	if p.name, rest = cutName(text); p.name == "" {
		a.failf("expected the name of a parameter, not '%s'", text)
	}
	if after, ok := strings.CutPrefix(trim(rest), ":"); ok {
		var qualifier string
		qualifier, rest = cutName(trim(after))
		if p.required, p.takesRest = qualifier == "req", qualifier == "vararg"; !p.required && !p.takesRest {
			a.failf("a parameter can be ':req' or ':vararg', but not ':%s'", qualifier)
		}
	}
	if after, ok := strings.CutPrefix(trim(rest), "="); ok {
		p.value, rest = a.cutArgument(trim(after))
		return p, rest
	}
	return p, skipComma(rest)
}

// cutArgument splits text after an argument, which ends at a comma, or at a space between two operands.
func (a *assembler) cutArgument(text string) (argument, rest string) {
	if strings.HasPrefix(text, `"`) {
		end := endOfString(text, 0)
		return strings.ReplaceAll(strings.TrimSuffix(text[1:end], `"`), `\"`, `"`), skipComma(text[end:])
	}
	isOperand := func(c byte) bool { return isNamePart(c) || strings.IndexByte(a.dialect.ArgumentMarks, c) >= 0 }
	var bytes []byte
	for depth := 0; text != "" && text[0] != ','; {
		n := 1
		switch c := text[0]; {
		case c == '"':
			n = endOfString(text, 0)
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		case isSpace(c):
			text = trim(text)
			if separates := text != "" && len(bytes) > 0 && isOperand(bytes[len(bytes)-1]) && isOperand(text[0]); separates && depth <= 0 {
				return string(bytes), text
			} else if separates {
				bytes = append(bytes, ' ')
			}
			continue
		}
		bytes, text = append(bytes, text[:n]...), text[n:]
	}
	return string(bytes), skipComma(text)
}

// bind returns the parameters of m with the values that the arguments give them.
func (a *assembler) bind(m *macro, arguments string) []parameter {
	bound := slices.Clone(m.parameters)
	for next := 0; arguments != "" && a.spend(1+int64(len(bound))/8); {
		i := next
		name, rest := cutName(arguments)
		if rest = trim(rest); strings.HasPrefix(rest, "=") && !strings.HasPrefix(rest, "==") && indexOf(bound, name) >= 0 {
			i, arguments = indexOf(bound, name), trim(rest[1:])
		} else if next++; i >= len(bound) {
			a.failf("the macro '%s' has too many arguments", m.name)
			break
		}
		var value string
		if bound[i].takesRest {
			value, arguments = arguments, ""
		} else {
			value, arguments = a.cutArgument(arguments)
		}
		bound[i].value = cmp.Or(value, bound[i].value)
	}
	for _, p := range bound {
		if p.required && p.value == "" {
			a.failf("the macro '%s' needs a value for '%s'", m.name, p.name)
		}
	}
	return bound
}

func indexOf(parameters []parameter, name string) int {
	return slices.IndexFunc(parameters, func(p parameter) bool { return p.name == name })
}

func (a *assembler) expand(m *macro, arguments string) {
	body, open := a.substitute(m.body, a.bind(m, arguments)), len(a.conditions)
	a.expansions++
	a.macroDepth++
	a.run(body)
	if a.macroDepth--; a.exiting {
		a.exiting, a.conditions = false, a.conditions[:min(open, len(a.conditions))]
	}
}

// substitute returns body with values for \name. It drops \(), which is there to end a name.
func (a *assembler) substitute(body []statement, values []parameter) []statement {
	result := make([]statement, 0, len(body))
	a.spend(int64(len(body) + len(values)))
	for _, s := range body {
		before, rest, found := strings.Cut(s.text, `\`)
		if !found {
			result = append(result, s)
			continue
		}
		var text strings.Builder
		for ; found && a.spend(1+int64(len(values))/8); before, rest, found = strings.Cut(rest, `\`) {
			var value string
			value, rest = a.cutReference(rest, values)
			a.spend(int64(len(before)+len(value)) / 4)
			text.WriteString(before)
			text.WriteString(value)
		}
		result = append(result, a.scan(text.String()+before, s.pos)...) // a value may hold several statements
	}
	return result
}

// cutReference reads what follows a backslash in the body of a macro.
func (a *assembler) cutReference(text string, values []parameter) (value, rest string) {
	if rest, ok := strings.CutPrefix(text, "()"); ok {
		return "", rest
	}
	if rest, ok := strings.CutPrefix(text, "@"); ok {
		a.needsContext = true
		return strconv.Itoa(a.expansions), rest
	}
	name, rest := cutName(text)
	if i := indexOf(values, name); i >= 0 {
		return values[i].value, rest
	}
	return `\`, text
}

// repeat obeys .rept, .irp and .irpc.
func (a *assembler) repeat(directive, operands string, body []statement) {
	if !strings.HasPrefix(directive, ".irp") {
		for n := a.bounded(operands, 0, 0, math.MaxInt64); n > 0 && !a.exiting && a.err == nil; n-- {
			a.run(body)
		}
		return
	}
	name, rest := cutName(operands)
	if rest = skipComma(rest); name == "" {
		a.failf("'%s' needs the name of a parameter", directive)
	}
	if directive == ".irpc" {
		rest = strings.Trim(rest, `"`)
	}
	for again := true; again; again = rest != "" && !a.exiting && a.err == nil {
		var value string
		if directive == ".irp" {
			value, rest = a.cutArgument(rest)
		} else if rest != "" {
			value, rest = rest[:1], trim(rest[1:])
		}
		a.run(a.substitute(body, []parameter{{name: name, value: value}}))
	}
}
