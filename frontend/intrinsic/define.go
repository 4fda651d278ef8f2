package intrinsic

import (
	"fmt"
	"strconv"
	"strings"
)

// A Param is a parameter, as its row writes it.
type Param struct {
	Type string
	// Low and High bound an immediate, as expressions. They are empty for any other parameter.
	Low, High string
}

// Signature returns the types of f, as its row writes them.
func (f *Function) Signature() (result string, params []Param) {
	head, _, _ := strings.Cut(f.row, " = ")
	head, list, _ := strings.Cut(f.bindings.substitute(head), "(")
	for t := range strings.SplitSeq(strings.TrimSuffix(strings.TrimSpace(list), ")"), ",") {
		t = strings.TrimSpace(t)
		if low, high, isImmediate := strings.Cut(t, ".."); isImmediate {
			params = append(params, Param{"int", low, high})
		} else if t != "" {
			params = append(params, Param{Type: t})
		}
	}
	return strings.TrimSpace(strings.TrimSuffix(head, f.Name)), params
}

// Define appends to out the definition of f, after those of the functions that it calls.
// It leaves out what t has defined already. If isStrict, floating point may look at the environment.
func (t *Table) Define(out []byte, f *Function, isStrict bool) []byte {
	if t.defined[f] {
		return out
	}
	t.defined[f] = true
	text := spellTypes(f.definition(isStrict))
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !isInWord(byte(r)) }) {
		if callee := t.byName[word]; callee != nil {
			out = t.Define(out, callee, isStrict)
		}
	}
	return append(out, text...)
}

func parameterName(i int) string {
	if i < 26 {
		return string(rune('a' + i))
	}
	return "a" + strconv.Itoa(i)
}

func (f *Function) definition(isStrict bool) string {
	result, params := f.Signature()
	// One with an immediate means nothing unless it is inlined, so it must never be emitted.
	storage, bounds, declared := "static", "", []string{}
	for i, p := range params {
		declared = append(declared, p.Type+" "+parameterName(i))
		if p.Low != "" {
			storage, bounds = "extern __attribute__((gnu_inline))", fmt.Sprintf("%s, %d, %s, %s", bounds, i, p.Low, p.High)
		}
	}
	if len(params) == 0 {
		declared = []string{"void"}
	}
	_, body, _ := strings.Cut(f.row, " = ")
	body = statements(result, strings.TrimSpace(f.bindings.substitute(body)), isStrict)
	return fmt.Sprintf("%s __inline__ __attribute__((minicc_intrinsic(%q%s))) %s %s(%s) %s\n",
		storage, f.Needs, bounds, result, f.Name, strings.Join(declared, ", "), body)
}

// statements returns a row's body as that of a function.
func statements(result, body string, isStrict bool) string {
	switch kind, instruction, isAsm := strings.Cut(body, `asm "`); {
	case body[0] == '{':
		return body
	case isAsm:
		return asmStatement(result, instruction, kind == "volatile " || kind == "float " && isStrict)
	case result == "void":
		return "{ " + body + "; }"
	}
	return "{ return (" + result + ")(" + body + "); }"
}

// asmStatement takes a template without its first quote, and the constraints.
func asmStatement(result, instruction string, isVolatile bool) string {
	template, rest, _ := strings.Cut(instruction, `"`)
	constraints := fields(rest)
	var inputs []string
	for i, each := range constraints[1:] {
		constraint, operand, isGiven := strings.Cut(each, "(")
		if !isGiven {
			operand = parameterName(i) + ")"
		}
		inputs = append(inputs, `"`+constraint+`"(`+operand)
	}
	keyword := "__asm__"
	if isVolatile {
		keyword += " __volatile__"
	}
	if constraints[0] == "-" {
		return fmt.Sprintf(`{ %s("%s" : : %s : "memory"); }`, keyword, template, strings.Join(inputs, ", "))
	}
	return fmt.Sprintf(`{ %s __r; %s("%s" : "=%s"(__r) : %s); return __r; }`, result, keyword, template, constraints[0], strings.Join(inputs, ", "))
}

// fields splits text at the spaces that are outside parentheses.
func fields(text string) []string {
	depth := 0
	var list []string
	for word := range strings.FieldsSeq(text) {
		if depth > 0 {
			list[len(list)-1] += " " + word
		} else {
			list = append(list, word)
		}
		depth += strings.Count(word, "(") - strings.Count(word, ")")
	}
	return list
}

func isInWord(c byte) bool { return c == '_' || c-'0' < 10 || (c|0x20)-'a' < 26 }

// spellTypes replaces the short names of types, outside string literals.
func spellTypes(text string) string {
	var out []byte
	previous := "" // the last word
	for i, end := 0, 0; i < len(text); i = end {
		switch end = i + 1; {
		case text[i] == '"':
			end += strings.IndexByte(text[end:], '"') + 1
		case isInWord(text[i]):
			for end < len(text) && isInWord(text[end]) {
				end++
			}
		}
		word := text[i:end]
		lane, count, isVector := strings.Cut(word, "x")
		switch scalar, size := scalarType(lane); {
		case size == 0:
			out = append(out, word...)
		case isVector:
			out = fmt.Appendf(out, "__typeof__(%s __attribute__((vector_size(%d * %s))))", scalar, size, count)
		case i > 0 && text[i-1] == '.':
			out = fmt.Appendf(out[:len(out)-len(previous)-1], "((%s __attribute__((vector_size(sizeof %s))))%[2]s)", scalar, previous)
		default:
			out = append(out, scalar...)
		}
		if isInWord(word[0]) {
			previous = word
		}
	}
	return string(out)
}

// scalarType returns the C for a name such as u8, and its size, or else zero.
func scalarType(name string) (string, int) {
	switch name {
	case "i8":
		return "signed char", 1
	case "u8":
		return "unsigned char", 1
	case "i16":
		return "short", 2
	case "u16":
		return "unsigned short", 2
	case "i32":
		return "int", 4
	case "u32":
		return "unsigned", 4
	case "i64":
		return "long long", 8
	case "u64":
		return "unsigned long long", 8
	case "f32":
		return "float", 4
	case "f64":
		return "double", 8
	}
	return "", 0
}
