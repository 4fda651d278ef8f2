package cpp

import (
	"cmp"
	"strconv"
	"strings"

	"minicc/frontend/ctype"
)

// An integer is a value in #if, where every type acts as intmax_t or uintmax_t (C11 6.10.1p4).
type integer struct {
	bits     int64
	unsigned bool
}

func truth(b bool) integer {
	if b {
		return integer{bits: 1}
	}
	return integer{}
}

// An evaluator computes the expression of an #if as it reads it.
type evaluator struct {
	*preprocessor
	directive Token
	next      Token
	depth     int
	dead      int // how many enclosing operands are not evaluated, as the right one of 0 && x
	failed    bool
}

// evaluate reports whether the expression of an #if is true.
func (p *preprocessor) evaluate(directive Token, tokens []Token) bool {
	return p.valueOf(directive, tokens).bits != 0
}

// valueOf returns the value of an expression, or zero after an error.
func (p *preprocessor) valueOf(directive Token, tokens []Token) integer {
	e := evaluator{preprocessor: p, directive: directive}
	var result integer
	p.within(tokens, func() {
		e.advance()
		if result = e.binary(1); e.next.Kind != End {
			e.fail("an operator")
		}
	})
	if e.failed {
		return integer{}
	}
	return result
}

func (e *evaluator) advance() Token {
	t := e.next
	e.next = e.expanded()
	return t
}

func (e *evaluator) errorf(at Token, format string, args ...any) {
	if !e.failed {
		e.log.Errorf(cmp.Or(at.Pos, e.directive.Pos), format, args...)
	}
	e.failed = true
}

// fail reports that the next token is not what was expected.
func (e *evaluator) fail(expected string) {
	switch {
	case e.next.Kind == Other && !e.failed:
		e.ReportStray(e.next)
		e.failed = true
	case e.next.Kind == End:
		e.errorf(e.next, "expected %s at the end of #%s", expected, e.text(e.directive))
	default:
		e.errorf(e.next, "expected %s before '%s' in #%s", expected, e.text(e.next), e.text(e.directive))
	}
}

func (e *evaluator) expect(c Name) {
	if e.next.Name != c {
		e.fail("'" + e.Names.Text(c) + "'")
	}
	e.advance()
}

// precedence returns how tightly a binary operator binds, or zero for any other token.
func precedence(operator string) int {
	switch operator {
	case "*", "/", "%":
		return 12
	case "+", "-":
		return 11
	case "<<", ">>":
		return 10
	case "<", ">", "<=", ">=":
		return 9
	case "==", "!=":
		return 8
	case "&":
		return 7
	case "^":
		return 6
	case "|":
		return 5
	case "&&":
		return 4
	case "||":
		return 3
	case "?":
		return 2
	case ",":
		return 1
	}
	return 0
}

// binary evaluates operators that bind at least as tightly as lowest.
func (e *evaluator) binary(lowest int) integer {
	left := e.unary()
	for !e.failed && precedence(e.text(e.next)) >= lowest {
		operator := e.advance()
		text := e.text(operator)
		if text == "?" {
			then := e.operand(1, left.bits == 0)
			e.expect(':')
			otherwise := e.operand(precedence("?"), left.bits != 0)
			if left.bits == 0 {
				then.bits = otherwise.bits
			}
			left = integer{then.bits, then.unsigned || otherwise.unsigned}
			continue
		}
		right := e.operand(precedence(text)+1, text == "&&" && left.bits == 0 || text == "||" && left.bits != 0)
		if right.bits == 0 && (text == "/" || text == "%") {
			if right.bits = 1; e.dead == 0 {
				e.errorf(operator, "division by zero in #%s", e.text(e.directive))
			}
		}
		left = apply(text, left, right)
	}
	return left
}

func (e *evaluator) operand(lowest int, dead bool) integer {
	if e.depth++; e.depth > maxNesting {
		e.fatalf(e.directive.Pos, "the expression is nested deeper than the limit of %d", maxNesting)
	}
	e.dead += int(truth(dead).bits)
	result := e.binary(lowest)
	e.dead -= int(truth(dead).bits)
	e.depth--
	return result
}

func apply(operator string, a, b integer) integer {
	x, y, unsigned := a.bits, b.bits, a.unsigned || b.unsigned
	order := cmp.Compare(x, y)
	if unsigned {
		order = cmp.Compare(uint64(x), uint64(y))
	}
	switch operator {
	case "*":
		x *= y
	case "/", "%":
		quotient := x / y
		if unsigned {
			quotient = int64(uint64(x) / uint64(y))
		}
		if operator == "/" {
			return integer{quotient, unsigned}
		}
		x -= quotient * y
	case "+":
		x += y
	case "-":
		x -= y
	case "&":
		x &= y
	case "^":
		x ^= y
	case "|":
		x |= y
	case "<<", ">>":
		return shift(a, b, operator == "<<")
	case "&&":
		return truth(x != 0 && y != 0)
	case "||":
		return truth(x != 0 || y != 0)
	case ",":
		return b
	case "!=":
		return truth(order != 0)
	default: // a comparison is true if it names the order
		return truth(strings.Contains(operator, "<=>"[order+1:order+2]))
	}
	return integer{x, unsigned}
}

// shift shifts the other way for a negative count, as gcc does.
func shift(a, count integer, left bool) integer {
	n := uint64(count.bits)
	if count.bits < 0 && !count.unsigned {
		n, left = -n, !left
	}
	switch {
	case left:
		a.bits <<= n
	case a.unsigned:
		a.bits = int64(uint64(a.bits) >> n)
	default:
		a.bits >>= n
	}
	return a
}

func (e *evaluator) unary() integer {
	const tightest = 13
	switch t := e.next; {
	case t.Name == nameDefined:
		return e.defined()
	case t.Kind == Identifier:
		e.advance()
		if e.next.Name == '(' {
			e.errorf(t, "function-like macro '%s' is not defined", e.text(t))
		}
		return truth(e.Dialect.Year >= 2023 && e.text(t) == "true")
	case t.Kind == Number:
		return e.number(e.advance())
	case t.Kind == Char:
		return e.character(e.advance())
	case t.Name == '(':
		e.advance()
		defer e.expect(')')
		return e.operand(1, false)
	case t.Name == '!':
		e.advance()
		return truth(e.operand(tightest, false).bits == 0)
	case t.Name == '+' || t.Name == '-':
		return apply(e.text(e.advance()), integer{}, e.operand(tightest, false))
	case t.Name == '~':
		e.advance()
		return apply("^", integer{bits: -1}, e.operand(tightest, false))
	}
	e.fail("a value")
	return integer{}
}

func (e *evaluator) defined() integer {
	name := e.unexpanded()
	inParentheses := name.Name == '('
	if inParentheses {
		name = e.unexpanded()
	}
	if name.Kind != Identifier {
		e.errorf(e.next, "'defined' needs an identifier")
	}
	if e.advance(); inParentheses {
		e.expect(')')
	}
	return truth(e.macro(name.Name) != nil)
}

func (e *evaluator) number(t Token) integer {
	text := strings.ToLower(e.WithoutSeparators(t))
	if strings.HasSuffix(text, "wb") || strings.HasSuffix(text, "wbu") {
		text = strings.Replace(text, "wb", "", 1)
	}
	digits := strings.TrimRight(text, "ul")
	suffix := strings.Replace(text[len(digits):], "u", "", 1)
	bits, err := strconv.ParseUint(digits, 0, 64)
	if err != nil || strings.ContainsAny(digits, "_o") || !strings.HasPrefix("ll", suffix) {
		e.errorf(t, "'%s' is not a valid integer constant in #%s", e.text(t), e.text(e.directive))
	}
	return integer{int64(bits), int64(bits) < 0 || strings.Contains(text, "u")}
}

func (e *evaluator) character(t Token) integer {
	text := e.text(t)
	wide := text[0] != '\'' && !strings.HasPrefix(text, "u8")
	values := characters(text, wide)
	switch {
	case len(values) == 0:
		e.errorf(t, "empty character constant")
		return integer{}
	case text[0] == 'L' && e.cfg.Target.WideCharKind == ctype.Int:
		return integer{bits: int64(int32(values[len(values)-1]))}
	case text[0] != '\'':
		return integer{int64(values[len(values)-1]), true}
	case len(values) == 1 && e.cfg.Target.CharKind == ctype.CharS:
		return integer{bits: int64(int8(values[0]))}
	}
	var packed int32
	for _, v := range values {
		packed = packed<<8 | int32(v&0xff)
	}
	return integer{int64(packed), len(values) == 1}
}
