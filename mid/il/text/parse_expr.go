package text

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"minicc/mid/il"
)

// An expr is a parsed expression. It becomes lets only when it is complete,
// because its numbers take their types from what surrounds them.
type expr struct {
	kind exprKind
	at   token
	// own is the type that the expression has anywhere, or Void if it adapts.
	own    il.Type
	height int

	value    il.Value // of a valueExpr
	negative bool     // of a literalExpr

	spelledOp           // of an operationExpr
	operator  *operator // if that is written infix
	args      []*expr
	fixed     int // the number of a call's arguments before its "...", or -1
}

type exprKind uint8

const (
	valueExpr   exprKind = iota // a variable, an address, or _
	literalExpr                 // a number, or undef
	operationExpr
)

// maxHeight bounds the nesting of an expression, and so the parser's recursion.
const maxHeight = 10_000

func (e *expr) isOpen() bool { return e.kind == literalExpr && e.own == il.Void }

func (p *procParser) expression() *expr { return p.binary(1) }

// binary reads an expression whose operators have at least the given precedence.
func (p *procParser) binary(precedence int) *expr {
	left := p.unary()
	for {
		o := operatorSpelled(p.peek().text)
		if p.is("=") { // an assignment's sign has been read before its expression
			o = operatorSpelled("==")
		}
		if o == nil || o.precedence < precedence {
			return left
		}
		at := p.next()
		right := p.binary(o.precedence + 1)
		if o.isLogical() {
			left, right = p.againstZero("!=", at, left), p.againstZero("!=", at, right)
		}
		left = p.infix(o, at, left, right)
	}
}

func (p *procParser) infix(o *operator, at token, left, right *expr) *expr {
	return p.node(&expr{at: at, spelledOp: spelledOp{op: o.onInts}, operator: o, args: []*expr{left, right}})
}

func (p *procParser) againstZero(relation string, at token, e *expr) *expr {
	zero := at
	zero.text = "0"
	return p.infix(operatorSpelled(relation), at, e, &expr{kind: literalExpr, at: zero})
}

// node completes an operation: it finds its height, and its type if its operands give it one.
func (p *procParser) node(e *expr) *expr {
	e.kind, e.own = operationExpr, typeAt(e.types, 0)
	first, end := typedBy(e.op)
	for i, arg := range e.args {
		e.height = max(e.height, arg.height+1)
		if first <= i && i < end {
			e.own = cmp.Or(e.own, arg.own)
		}
	}
	if e.op == il.Lane && len(e.args) > 0 {
		e.own = cmp.Or(e.own, e.args[0].own.Elem())
	}
	p.limitNesting(e.height, e.at)
	return e
}

func (p *procParser) limitNesting(depth int, at token) {
	if depth > maxHeight {
		p.failf(at, "this expression is nested more than %d deep", maxHeight)
	}
}

func (p *procParser) unary() *expr {
	at := p.peek()
	p.depth++
	defer func() { p.depth-- }()
	p.limitNesting(p.depth, at)
	switch {
	case p.ahead(1).kind != number && p.accept("-"):
		return p.node(&expr{at: at, spelledOp: spelledOp{op: il.Neg}, args: []*expr{p.unary()}})
	case p.accept("~"):
		return p.node(&expr{at: at, spelledOp: spelledOp{op: il.Not}, args: []*expr{p.unary()}})
	case p.accept("!"):
		return p.againstZero("==", at, p.unary())
	case p.accept("("):
		e := p.expression()
		p.expect(")")
		return e
	case p.is("extern") || p.is("call") || at.kind == word && (p.ahead(1).text == "(" || strings.HasPrefix(at.text, "call.")):
		return p.prefixOperation()
	}
	return p.atom()
}

func (p *procParser) prefixOperation() *expr {
	e := &expr{at: p.peek(), fixed: -1}
	var ok bool
	if e.spelledOp, ok = p.ops.lookup(e.at.text); !ok {
		switch {
		case p.functions[e.at.text]:
			p.failf(e.at, "%s is applied within an expression, but a function can be applied only in tail position", e.at)
		case p.ahead(1).text == "(":
			p.failf(e.at, "unknown operation %s", e.at)
		}
		return p.atom()
	}
	if e.at.kind == word && p.ahead(1).text != "(" && !isOperand(p.ahead(1)) {
		return p.atom() // a variable with a name like call.i32
	}
	p.next()
	if e.op == il.Extern && p.peek().kind == word {
		name := p.next()
		e.args = []*expr{p.known(name, p.Addr(p.declare(name.text), 0))}
	} else if e.op == il.Call || e.op == il.Extern {
		e.args = []*expr{p.atom()}
	}
	if e.op == il.Extern && !p.is("(") {
		return p.node(e)
	}
	p.list("(", ")", func() {
		if e.op == il.Call && p.accept("...") {
			e.fixed = len(e.args) - 1
		} else {
			e.args = append(e.args, p.expression())
		}
	})
	if e.op == il.Call && len(e.types) == 0 && e.args[0].kind == valueExpr {
		defer func() { e.own = typeAt(calleeSignature(p.Proc, e.args[0].value).Results, 0) }()
	}
	return p.node(e)
}

func isOperand(t token) bool {
	return isVariable(t) || t.kind == number || t.kind == symbol || t.kind == slot || t.text == "undef" || t.text == "-"
}

func (p *procParser) known(at token, v il.Value) *expr {
	return &expr{kind: valueExpr, at: at, value: v, own: p.TypeOf(v)}
}

func (p *procParser) atom() *expr {
	switch at := p.peek(); {
	case isVariable(at):
		return p.known(at, p.variable(p.next(), il.I64))
	case at.kind == symbol:
		return p.known(at, p.Addr(p.symbol()))
	case at.kind == quoted:
		return p.known(at, p.code())
	case at.kind == slot:
		name, offset := p.address(p.next())
		index, ok := p.slots[name]
		if !ok {
			p.failf(at, "the slot $%s is not declared", name)
		}
		return p.known(at, p.SlotAddr(index, offset))
	case p.is("<"):
		return p.known(at, p.vectorLiteral())
	case p.Machine != nil && p.accept("_"):
		return p.known(at, il.None)
	}
	return p.literal()
}

// vectorLiteral reads a constant such as <1, 2>:i64x2.
func (p *procParser) vectorLiteral() il.Value {
	var lanes []*expr
	at := p.peek()
	p.list("<", ">", func() { lanes = append(lanes, p.literal()) })
	t := p.annotation()
	if !t.IsVector() || t.Lanes() != len(lanes) {
		p.failf(at, "a vector of %d numbers must be followed by a type with that many lanes", len(lanes))
	}
	return p.FromLanes(t, func(i int) int64 {
		lane := p.constant(lanes[i], t.Elem())
		if lane.Kind != il.Number || lane.Type != t.Elem() {
			p.failf(lanes[i].at, "%s is not a number of the type %s", lanes[i].at, t.Elem())
		}
		return lane.Bits
	})
}

func (p *parser) literal() *expr {
	e := &expr{kind: literalExpr, negative: p.accept("-")}
	if p.peek().kind != number && !p.is("undef") {
		p.expected("an expression")
	}
	e.at = p.next()
	e.own = p.annotation()
	return e
}

// constant returns the value of a literal where the type want is expected.
// Hexadecimal digits give the bits of a floating-point number.
func (p *parser) constant(e *expr, want il.Type) il.ValueInfo {
	digits := e.at.text
	base := integerBase(digits)
	t := cmp.Or(e.own, want, defaultType(e))
	if digits == "undef" {
		return il.ValueInfo{Kind: il.Undef, Type: t}
	}
	info := il.ValueInfo{Kind: il.Number, Type: t}
	t = t.Elem() // a vector has the number in every lane
	switch {
	case !t.IsInt() && t != il.F32 && t != il.F64:
		p.failf(e.at, "a number cannot have the type %s", t)
	case t.IsInt() || base != 10:
		n, err := strconv.ParseUint(digits, base, int(t.Bits()))
		if err != nil || e.negative && (n > 1<<(t.Bits()-1) || !t.IsInt()) {
			p.failf(e.at, "%s is not a number of the type %s", e.at, t)
		}
		if info.Bits = int64(n); e.negative {
			info.Bits = -info.Bits
		}
	default:
		x, err := strconv.ParseFloat(digits, int(t.Bits()))
		if err != nil {
			p.failf(e.at, "%s is not a number of the type %s", e.at, t)
		}
		if e.negative {
			x = -x
		}
		if info.Bits = int64(math.Float64bits(x)); t == il.F32 {
			info.Bits = int64(math.Float32bits(float32(x)))
		}
	}
	info.Bits = t.Wrap(info.Bits)
	return info
}

// defaultType returns the type of e when nothing else says: F64 if it is made of
// numbers with a point or an exponent, and otherwise I64.
func defaultType(e *expr) il.Type {
	if e.kind == literalExpr && e.at.kind == number && integerBase(e.at.text) == 10 && strings.ContainsAny(e.at.text, ".e") {
		return il.F64
	}
	if first, end := typedBy(e.op); e.kind == operationExpr && end <= len(e.args) {
		for _, arg := range e.args[first:end] {
			if defaultType(arg) == il.F64 {
				return il.F64
			}
		}
	}
	return il.I64
}

// value adds the lets that evaluate e, and returns the operand that holds it.
func (p *procParser) value(e *expr, want il.Type) il.Value {
	switch e.kind {
	case valueExpr:
		return e.value
	case literalExpr:
		return p.Constant(p.constant(e, want))
	}
	if p.isTerminator(e) || e.op == il.Extern {
		p.failf(e.at, "%s cannot be part of an expression", e.at)
	}
	l := p.operation(e, []il.Type{want})
	p.Bind(l, p.NewVar(cmp.Or(l.Type, il.I64), ""))
	p.add(l, e.at)
	return l.Dst()
}

// operation adds the lets for the operands of e, and returns a let for e itself
// that is in no block yet. It will have as many results as want has elements.
func (p *procParser) operation(e *expr, want []il.Type) *il.Let {
	if e.kind != operationExpr {
		v := p.value(e, typeAt(want, 0))
		return p.newLet(il.Copy, p.TypeOf(v), e.at, v)
	}
	if e.op == il.Call {
		return p.call(e, want)
	}
	t := e.own
	if t == il.Void && e.op < il.FirstMachineOp && (len(want) > 0 || stores(e.op)) {
		if t = typeAt(want, 0); t == il.Void {
			t = defaultType(e)
		}
	}
	l := p.newLet(e.op, t, e.at)
	l.From, l.Cond = typeAt(e.types, 1), e.cond
	compared := t
	if e.op == il.Cmp && len(e.args) == 2 {
		x, y := e.args[0], e.args[1]
		if compared = cmp.Or(x.own, y.own); compared == il.Void {
			compared = max(defaultType(x), defaultType(y))
		}
	}
	if e.operator != nil {
		if l.Op, l.Cond = e.operator.meaning(compared); l.Op == il.Invalid {
			p.failf(e.at, "%s does not apply to the type %s", e.at, compared)
		}
	}
	for i, arg := range e.args {
		if e.op == il.Cmp {
			l.Args = append(l.Args, p.value(arg, compared))
		} else {
			l.Args = append(l.Args, p.value(arg, literalType(e.op, t, i)))
		}
	}
	return l
}

// call is operation for a call, whose signature follows from its operands and results.
func (p *procParser) call(e *expr, want []il.Type) *il.Let {
	l := p.newLet(il.Call, il.Void, e.at, p.value(e.args[0], il.I64))
	l.Sig = &il.Signature{Results: e.types, Variadic: e.fixed >= 0, Fixed: max(e.fixed, 0)}
	callee := calleeSignature(p.Proc, l.Args[0])
	for i := len(e.types); i < len(want); i++ {
		l.Sig.Results = append(l.Sig.Results, cmp.Or(typeAt(callee.Results, i), want[i], il.I64))
	}
	l.Type = typeAt(l.Sig.Results, 0)
	for i, arg := range e.args[1:] {
		v := p.value(arg, parameterType(callee, i))
		l.Args, l.Sig.Params = append(l.Args, v), append(l.Sig.Params, il.Param{Type: p.TypeOf(v)})
	}
	return l
}

func parameterType(sig *il.Signature, i int) il.Type {
	if i < len(sig.Params) {
		return sig.Params[i].Type
	}
	return il.Void
}
