package main

import (
	"cmp"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"minicc/mid/il"
	"minicc/mid/rule"
	"minicc/mid/rule/prove/internal/gosym"
	"minicc/mid/rule/prove/internal/smt"
)

var (
	looksAtTerm = regexp.MustCompile(`\b[TRl]\b|^s\.[\w.]+$`)
	plainParam  = regexp.MustCompile(`^([A-Z]|[jkmnr]|signed)$`)
)

// isClosed reports whether a word says something, and has Go of its own that works on numbers, types and relations alone.
func (set *ruleSet) isClosed(name string, word *rule.Word) bool {
	says := word.Is != nil || word.Implies != nil && word.Implies.Text != "true"
	if !says || strings.HasPrefix(word.Go, "s."+name+"(") || looksAtTerm.MatchString(word.Go) ||
		slices.ContainsFunc(word.Params, func(param string) bool { return !plainParam.MatchString(param) }) {
		return false
	}
	_, result := set.lambda(word)
	return result.String() != "minicc/mid/il.Value"
}

// goTypeOf tells the type of a word's parameter by its name.
func goTypeOf(param string) string {
	if unicode.IsUpper(rune(param[0])) {
		return "il.Type"
	}
	return cmp.Or(map[string]string{"r": "il.Cond", "signed": "bool", "m": "modifier"}[param], "int64")
}

// lambda returns the Go of a word as a function of the tables' receiver and of its parameters, and the type of its result.
func (set *ruleSet) lambda(word *rule.Word) (gosym.Value, types.Type) {
	params := set.Tables[0].Receiver
	for _, param := range word.Params {
		params += ", " + param + " " + goTypeOf(param)
	}
	return set.program.Lambda(set.dir, params, word.Go)
}

// stateWord claims that a word's Go gives what its meaning says.
func (s scope) stateWord(name string, word *rule.Word) {
	var args []item
	goArgs := []gosym.Value{gosym.Record(s.program.Type(s.dir, strings.TrimPrefix(s.Tables[0].Receiver, "s *")), nil)}
	for _, param := range word.Params {
		var it item
		switch goType := goTypeOf(param); goType {
		case "il.Type":
			it.typ = s.pickType(param, scalarTypes)
			goArgs = append(goArgs, goNumber(it.typ, 8))
		case "il.Cond":
			it.term = s.anyRelation()
			goArgs = append(goArgs, gosym.Of(it.term))
		default:
			it.term = s.fresh(param, gosym.Width(s.program.Type(s.dir, goType)))
			if goArgs = append(goArgs, gosym.Of(it.term)); goType != "bool" {
				it.term = it.term.Resize(64, false)
			}
		}
		args = append(args, it)
	}
	meaning := s.enter(word.Params, args, il.Void)
	s.assume(meaning.truth(word.Needs))
	function, gotType := s.lambda(word)
	result, panics := s.program.Call(function, goArgs...)
	s.require(smt.Not(panics), "its Go panics")
	got := result.Term
	if word.Is == nil {
		s.require(smt.Implies(got, meaning.truth(word.Implies)), "its Go holds, but not what that implies")
		return
	}
	want := meaning.eval(word.Is, il.Void)
	if want.typ != il.Void {
		want.term = goNumber(want.typ, 8).Term
	} else if want.term == nil {
		fail("%s must be a number, a truth, a type or a relation", name)
	} else if want.term.Bits == 64 && got.Bits != 0 {
		got = got.Resize(64, gotType.Underlying().(*types.Basic).Info()&types.IsUnsigned == 0)
	}
	s.require(s.stands(item{term: got}, item{term: want.term}), "its Go gives something else")
}
