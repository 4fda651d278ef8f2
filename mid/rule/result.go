package rule

import (
	"cmp"
	"fmt"
	"go/ast"
	goparser "go/parser"
	"strings"

	"minicc/mid/il"
)

// lookUp returns the Go for a name, or "" if it has no meaning yet.
func (w way) lookUp(name string) string {
	if word := w.Words[name]; word != nil && word.Params == nil {
		return cmp.Or(w.names[name], word.Go)
	}
	return cmp.Or(w.names[name], w.spelling[name])
}

// expression returns t in Go. If t is to be a value of IL, typ is the type that its place
// asks for, or "". With open, an unknown function is a method of the host.
func (w way) expression(t *Term, typ string, open bool) string {
	operands := func(typ string) (list []string) {
		for _, arg := range t.Args {
			list = append(list, w.expression(arg, typ, open))
		}
		return list
	}
	_, isOp := OpNamed(t.Text)
	switch {
	case t.Alias != "":
		fail("only a pattern can bind %s", t.Alias)
	case t.Kind == Name && w.lookUp(t.Text) == "":
		fail("%s is not bound", t.Text)
	case t.Kind == Name:
		return w.lookUp(t.Text)
	case t.Kind == Number && cmp.Or(t.Type, typ) == "":
		return t.Text
	case t.Kind == Number:
		return fmt.Sprintf("s.Int(%s, %s)", cmp.Or(w.typeOf(t), typ), t.Text)
	case t.Kind == Constant:
		return fmt.Sprintf("s.Int(%s, %s)", cmp.Or(w.typeOf(t), typ, w.names["T"]), operands("")[0])
	case t.Kind == Operator && len(t.Args) == 1:
		return "(" + t.Text + operands("")[0] + ")"
	case t.Kind == Operator:
		return "(" + strings.Join(operands(""), " "+t.Text+" ") + ")"
	case w.Words[t.Text] != nil:
		return w.call(t, operands(""))
	case w.TableNamed(t.Text) != nil:
		return fmt.Sprintf("sure(s.%s(%s))", t.Text, strings.Join(operands(""), ", "))
	case open && !isOp:
		return fmt.Sprintf("s.%s(%s)", t.Text, strings.Join(operands(""), ", "))
	}
	return w.build(t, typ)
}

// call returns the Go that applies the word of t. In the word's Go, T and R are the type and the relation of t.
func (w way) call(t *Term, args []string) string {
	name := t.Text
	params, replacement := w.Words[name].Params, map[string]string{"T": w.expression(&Term{Text: cmp.Or(t.Type, "T")}, "", false)}
	if t.Relation != nil {
		replacement["R"] = w.expression(t.Relation, "", false)
	}
	if last := len(params) - 1; last >= 0 && last <= len(args) && strings.HasSuffix(params[last], "...") {
		args = append(args[:last:last], strings.Join(args[last:], ", "))
	}
	if len(args) != len(params) {
		fail("%s takes %d arguments", name, len(params))
	}
	for i, param := range params {
		replacement[strings.TrimSuffix(param, "...")] = args[i]
	}
	if goExpr := w.Words[name].Go; !isPrimary(goExpr) {
		return "(" + substitute(goExpr, replacement) + ")"
	}
	return substitute(w.Words[name].Go, replacement)
}

// isPrimary reports whether a Go expression needs no parentheses as an operand.
func isPrimary(goExpr string) bool {
	e, _ := goparser.ParseExpr(goExpr)
	_, isCall := e.(*ast.CallExpr)
	return isCall
}

// build returns the Go that makes a new let.
func (w way) build(t *Term, typ string) string {
	op := operation(t)
	if t.Type != "" || typ == "" {
		typ = cmp.Or(w.typeOf(t), "l.Type")
	}
	parts := []string{w.spelling[t.Text], typ, "0", "false"}
	for i, attribute := range []*Term{t.Relation, t.NoWrap} {
		if attribute != nil {
			parts[2+i] = w.expression(attribute, "", false)
		}
	}
	for i, arg := range t.Args {
		switch shape := op.Info().Shape; {
		case op == il.Cmp:
			parts = append(parts, w.expression(arg, cmp.Or(w.typeOf(t.Args[0]), w.typeOf(t.Args[1]), "l.Type"), false))
		case shape == il.Convert, op == il.Select && i == 0, shape == il.Shift && i == 1 && arg.Kind == Apply:
			parts = append(parts, w.expression(arg, "", false))
		default:
			parts = append(parts, w.expression(arg, typ, false))
		}
	}
	return "s.build(" + strings.Join(parts, ", ") + ")"
}

// typeOf returns the Go for the type that the value t has wherever it stands, or "".
func (w way) typeOf(t *Term) string {
	op, _ := OpNamed(t.Text)
	switch {
	case t.Type != "":
		return w.expression(&Term{Text: t.Type}, "", false)
	case t.Kind == Name || t.Kind == Apply && w.Words[t.Text] != nil:
		return "s.TypeOf(" + w.expression(t, "", false) + ")"
	case t.Kind != Apply || len(t.Args) == 0:
	case op == il.Select:
		return w.typeOf(t.Args[len(t.Args)-1])
	case op.Info().Shape == il.Uniform || op.Info().Shape == il.Shift:
		return w.typeOf(t.Args[0])
	}
	return ""
}
