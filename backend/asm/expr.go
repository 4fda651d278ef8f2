package asm

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// A term is a symbol, or an operator with its operands.
type term struct {
	symbol      *symbol
	operator    string
	left, right Expr
}

func (s *symbol) expr() Expr { return Expr{term: &s.term} }

// Expr parses all of text.
func (a *assembler) Expr(text string) (Expr, error) {
	e, rest, err := a.ExprPrefix(text)
	if err == nil && rest != "" {
		err = fmt.Errorf("'%s' follows the end of an expression", rest)
	}
	return e, err
}

// ExprPrefix parses as much of text as makes an expression.
func (a *assembler) ExprPrefix(text string) (e Expr, rest string, err error) {
	p := exprParser{assembler: a, rest: trim(text)}
	if after, ok := strings.CutPrefix(p.rest, ":"); ok {
		name, after := cutName(trim(after))
		if p.modifier, p.rest = name, trim(after); !p.accept(":") {
			p.reject(errors.New("expected ':' after the name of a relocation"))
		}
	}
	e = p.binary(1)
	e.Modifier = strings.ToLower(p.modifier)
	return e, p.rest, p.fault
}

type exprParser struct {
	*assembler
	rest     string // which starts with no space
	modifier string
	nesting  int
	fault    error // an instruction's parser may try something else, so this does not end the run
}

func (p *exprParser) reject(err error) Expr {
	p.fault, p.rest = cmp.Or(p.fault, err), ""
	return Expr{}
}

func (p *exprParser) accept(mark string) bool {
	rest, ok := strings.CutPrefix(p.rest, mark)
	p.rest = trim(rest)
	return ok
}

// precedence returns how tightly an operator binds, which is not as in C; or 0 for other text.
func precedence(operator string) int {
	switch operator {
	case "*", "/", "%", "<<", ">>":
		return 6
	case "|", "&", "^", "!":
		return 5
	case "+", "-":
		return 4
	case "==", "!=", "<>", "<", ">", "<=", ">=":
		return 3
	case "&&":
		return 2
	case "||":
		return 1
	}
	return 0
}

// binary parses operands joined by operators of at least the given precedence.
func (p *exprParser) binary(least int) Expr {
	left := p.unary()
	for p.rest != "" {
		operator := p.rest[:min(2, len(p.rest))]
		if precedence(operator) == 0 {
			operator = p.rest[:1]
		}
		if precedence(operator) < least {
			break
		}
		p.accept(operator)
		left = p.combine(operator, left, p.binary(precedence(operator)+1))
	}
	return left
}

// combine applies an operator, at once if it can.
func (p *exprParser) combine(operator string, x, y Expr) Expr {
	switch {
	case x.term == nil && y.term == nil:
		n, err := compute(operator, x.addend, y.addend)
		if err != nil {
			return p.reject(err)
		}
		return Number(n)
	case operator == "+" && x.term == nil:
		return y.Plus(x.addend)
	case operator == "+" && y.term == nil:
		return x.Plus(y.addend)
	case operator == "-" && y.term == nil:
		return x.Plus(-y.addend)
	}
	p.spend(recordWork)
	return p.fold(Expr{term: &term{operator: operator, left: x, right: y}})
}

func (p *exprParser) unary() Expr {
	if p.nesting++; p.nesting > maxDepth {
		return p.reject(fmt.Errorf("%w: the expression is nested too deeply", ErrLimit))
	}
	defer func() { p.nesting-- }()
	switch {
	case p.rest == "":
		return p.reject(errors.New("an expression is missing or cut short"))
	case p.accept("+"):
		return p.unary()
	case p.accept("-"):
		return p.combine("-", Number(0), p.unary())
	case p.accept("~"):
		return p.combine("^", Number(-1), p.unary())
	case p.accept("!"):
		return p.combine("&", Number(1), p.combine("==", Number(0), p.unary()))
	}
	e := p.primary()
	if p.accept("@") {
		if p.modifier != "" {
			return p.reject(errors.New("an expression can name only one relocation"))
		}
		p.modifier, p.rest = cutName(p.rest)
		p.rest = trim(p.rest)
	}
	return e
}

func (p *exprParser) primary() Expr {
	for _, brackets := range [...]string{"()", "[]"} {
		if p.accept(brackets[:1]) {
			e := p.binary(1)
			if !p.accept(brackets[1:]) {
				return p.reject(fmt.Errorf("'%s' is missing in an expression", brackets[1:]))
			}
			return e
		}
	}
	text := p.rest
	name, rest := cutSymbol(text)
	switch p.rest = trim(rest); {
	case name == "" || strings.Contains(name, "\x00"):
		return p.reject(fmt.Errorf("expected an expression, not '%s'", text))
	case isDigit(text[0]):
		return p.number(name)
	case name == ".":
		return p.here().expr()
	}
	s := p.symbol(name)
	if s.isMentioned = true; s.equals != nil {
		return p.fold(s.expr())
	}
	return s.expr()
}

// number reads a number, or a reference such as 1f or 1b to a numeric label.
func (p *exprParser) number(word string) Expr {
	if digits, direction := word[:len(word)-1], word[len(word)-1]; direction == 'f' || direction == 'b' {
		if n, err := strconv.ParseUint(digits, 10, 63); err == nil {
			s := p.numericLabel(n, direction == 'f')
			if s == nil {
				return p.reject(fmt.Errorf("no label '%s' comes before '%s'", digits, word))
			}
			return s.expr()
		}
	}
	n, err := strconv.ParseUint(strings.TrimRight(word, "uUlL"), 0, 64)
	if errors.Is(err, strconv.ErrRange) {
		return p.reject(fmt.Errorf("%s has more than 64 bits", word))
	} else if err != nil || strings.ContainsAny(word, "_oO") {
		return p.reject(fmt.Errorf("'%s' is not an integer", word))
	}
	return Number(int64(n))
}

// compute applies an operator to numbers. A comparison that holds gives -1.
func compute(operator string, x, y int64) (int64, error) {
	switch operator {
	case "+":
		return x + y, nil
	case "-":
		return x - y, nil
	case "*":
		return x * y, nil
	case "/", "%":
		if y == 0 {
			return 0, errors.New("division by zero")
		} else if operator == "/" {
			return x / y, nil
		}
		return x % y, nil
	case "<<":
		return x << uint64(y), nil
	case ">>":
		return int64(uint64(x) >> uint64(y)), nil
	case "|":
		return x | y, nil
	case "&":
		return x & y, nil
	case "^":
		return x ^ y, nil
	case "!":
		return x | ^y, nil
	case "&&":
		return truth(x != 0 && y != 0), nil
	case "||":
		return truth(x != 0 || y != 0), nil
	case "!=":
		return -truth(x != y), nil
	}
	return -truth(strings.Contains(operator, [...]string{"<", "=", ">"}[cmp.Compare(x, y)+1])), nil
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
