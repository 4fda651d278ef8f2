package main

import (
	"cmp"
	"fmt"
	"maps"
	"strings"

	"minicc/mid/rule"
)

// A sort is the Go type of a term.
type sort string

const (
	number   sort = "int64"
	truth    sort = "bool"
	typ      sort = "il.Type"
	relation sort = "il.Cond"
	kind     sort = "machine.Kind"
	value    sort = "machine.Value"
	results  sort = "machine.Results"
)

// code is an expression of Go that needs no parentheses around it.
type code struct {
	src  string
	sort sort
}

// builtIn holds the words that have no definition, or whose definition leaves out vectors. A %s stands for an argument.
var builtIn = map[string]code{
	"T": {"T", typ}, "R": {"R", relation}, "F": {"my.Let.From", typ}, "outs": {"int64(len(my.Let.Outs))", number},
	"second": {"int64(machine.SecondOperand)", number}, "zero": {"int64(machine.ZeroByte)", number},
	"true": {"true", truth}, "false": {"false", truth},
	"absent": {"machine.Absent", kind}, "variable": {"machine.Variable", kind}, "integer": {"machine.Integer", kind},
	"real": {"machine.Real", kind}, "symbol": {"machine.Symbol", kind}, "slot": {"machine.Slot", kind},

	"bits":             {"%s.Bits()", number},
	"bytes":            {"%s.Size()", number},
	"laneOf":           {"%s.Elem()", typ},
	"intOf":            {"il.Vector(il.IntOfSize(%[1]s.Elem().Size()), %[1]s.Lanes())", typ},
	"floatOf":          {"il.Vector(il.F32+il.Type(%[1]s.Bits()/64), %[1]s.Lanes())", typ},
	"vectorOf":         {"il.Vector(%[1]s, int(16/%[1]s.Size()))", typ},
	"halved":           {"(%[1]s.Elem()-1).Resized(%[1]s.Size())", typ},
	"doubled":          {"(%[1]s.Elem()+1).Resized(%[1]s.Size())", typ},
	"typeOf":           {"%s.Type", typ},
	"kindOf":           {"%s.Kind", kind},
	"homeOf":           {"int64(%s.Home)", number},
	"homeOfResult":     {"int64(my.Let.Regs.Out(int(%s)))", number},
	"relationNumbered": {"il.Cond(%s)", relation},
	"num":              {"my.Num(%s)", number},
	"register":         {"my.As(%s, il.I64)", value},
}

// scope translates the terms of one line or one word.
type scope struct {
	*generator
	names map[string]code
	// wordsFirst is set in a line. In the definition of a word, IL's operations hide the words of their names.
	wordsFirst bool
}

func (in scope) of(t *rule.Term, want sort) string {
	c := in.term(t)
	if c.sort != want {
		fail("%s is a %s, not a %s", t.Text, c.sort, want)
	}
	return c.src
}

// typeOf returns the type that t is given, or the one with the name.
func (in scope) typeOf(t *rule.Term, otherwise string) string {
	return in.of(&rule.Term{Text: cmp.Or(t.Type, otherwise)}, typ)
}

func (in scope) term(t *rule.Term) code {
	switch t.Kind {
	case rule.Number:
		return code{"int64(" + t.Text + ")", number}
	case rule.Constant:
		return code{"machine.Constant(" + in.typeOf(t, "i64") + ", " + in.of(t.Args[0], number) + ")", value}
	case rule.Operator:
		x := in.term(t.Args[0])
		if len(t.Args) == 1 {
			return code{"(" + t.Text + x.src + ")", x.sort}
		}
		c := code{"(" + x.src + " " + t.Text + " " + in.of(t.Args[1], x.sort) + ")", x.sort}
		if strings.Contains(" == != < <= > >= ", " "+t.Text+" ") {
			c.sort = truth
		}
		return c
	case rule.Name:
		return in.name(t)
	}
	return in.application(t)
}

func (in scope) name(t *rule.Term) code {
	_, isType := rule.TypeNamed(t.Text)
	_, isRelation := rule.RelationNamed(t.Text)
	switch c := cmp.Or(in.names[t.Text], builtIn[t.Text]); {
	case t.Type != "":
		return code{"my.As(" + in.of(&rule.Term{Text: t.Text}, value) + ", " + in.typeOf(t, "") + ")", value}
	case c.src != "":
		return c
	case strings.HasPrefix(t.Text, "with_"): // with_sse4_1 asks for the extension sse4.1
		return code{`my.Target.Extensions.Has("` + strings.ReplaceAll(t.Text[len("with_"):], "_", ".") + `")`, truth}
	case isType:
		return code{in.spelling[t.Text], typ}
	case isRelation:
		return code{in.spelling[t.Text], relation}
	}
	return in.application(t)
}

func (in scope) application(t *rule.Term) code {
	if t.Text == "gathered" { // its last argument is a function of the byte i
		inner := scope{in.generator, maps.Clone(in.names), in.wordsFirst}
		inner.names["i"] = code{"i", number}
		return code{fmt.Sprintf("my.Gathered(%s, %s, %s, func(i int64) int64 {\nreturn %s\n})",
			in.typeOf(t, "T"), in.of(t.Args[0], value), in.of(t.Args[1], value), inner.of(t.Args[2], number)), value}
	}
	var args []code
	var list []string
	for _, arg := range t.Args {
		args = append(args, in.term(arg))
		list = append(list, args[len(args)-1].src)
	}
	given := []string{in.typeOf(t, "T"), in.of(cmp.Or(t.Relation, &rule.Term{Text: "R"}), relation)}
	_, isOp := rule.OpNamed(t.Text)
	switch c, isBuiltIn := builtIn[t.Text]; {
	case t.Text == "either":
		src := fmt.Sprintf("func() %s {\nif %s {\nreturn %s\n}\nreturn %s\n}()", args[1].sort, list[0], list[1], list[2])
		return code{src, args[1].sort}
	case t.Text == "results":
		return code{"machine.Results{" + strings.Join(list, ", ") + "}", results}
	case isBuiltIn:
		return code{fmt.Sprintf(c.src, list[0]), c.sort}
	case isOp && (!in.wordsFirst || in.Words[t.Text] == nil):
		return code{"my.Op(" + in.spelling[t.Text] + ", " + strings.Join(append(given, list...), ", ") + ")", value}
	}
	return code{"my." + t.Text + "(" + strings.Join(append(given, list...), ", ") + ")", in.method(t.Text, args)}
}
