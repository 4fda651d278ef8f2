package main

import (
	"cmp"
	"fmt"
	"strings"

	"minicc/mid/il"
	"minicc/mid/rule"
	"minicc/mid/rule/prove/internal/smt"
)

// enter returns the scope of a meaning, whose parameters have these items.
func (s scope) enter(params []string, args []item, t il.Type) scope {
	if len(params) != len(args) {
		fail("expected %d arguments, for %v", len(params), params)
	}
	s.names, s.calls, s.inMeaning = map[string]item{"T": {typ: t}}, map[*rule.Term]item{}, true
	for i, param := range params {
		s.names[param] = args[i]
	}
	return s
}

// call applies a word or a table, and knows of it only what it is declared to mean.
func (s scope) call(t *rule.Term, args []item) item {
	word := s.Words[t.Text]
	if table := s.TableNamed(t.Text); word == nil && table != nil {
		inner := s.enterTable(table, args)
		return inner.resultOf(table, inner.needs(t.Text, table.Meaning))
	} else if word == nil {
		fail("%s is neither an operation nor a declared word", t.Text)
	} else if s.makerOf(t.Text) != nil && !s.inMeaning {
		return item{maker: t.Text, parts: args}
	}
	inner := s.enter(word.Params, args, s.typeNamed(cmp.Or(t.Type, "T")))
	if t.Relation != nil {
		inner.names["R"] = s.eval(t.Relation, il.Void)
	} else if r, ok := s.names["R"]; ok && s.inMeaning {
		inner.names["R"] = r
	}
	switch needs := inner.needs(t.Text, word.Meaning); {
	case word.Is != nil:
		return inner.eval(word.Is, il.Void)
	case word.Implies != nil:
		return item{term: smt.All(smt.Var(factName(t.Text, args), 0), inner.truth(word.Implies))}
	case word.Gives != nil:
		it := item{value: s.variable("", s.pickType(t.Text, scalarTypes))}
		it.value.object, inner.names[word.Gives.Text] = smt.Number(0, objectBits), it
		s.assume(smt.Implies(smt.All(s.path, needs), inner.truth(word.Where)))
		return it
	}
	fail("%s: %s has no formal meaning", word.Pos, t.Text)
	return item{}
}

func (s scope) needs(name string, m rule.Meaning) *smt.Term {
	needs := s.truth(m.Needs)
	s.require(needs, name+" lacks what it needs")
	return needs
}

// factName is the same whenever a fact is asked of the same arguments.
func factName(word string, args []item) string {
	for _, arg := range args {
		if word += fmt.Sprint(" ", arg.typ); arg.value != nil {
			word += fmt.Sprintf("%x", arg.value.above.Key)
		} else if arg.term != nil {
			word += fmt.Sprintf("%x", arg.term.Key)
		}
	}
	return word
}

// paramsOf returns the names of a table's parameters, and their types in Go.
func paramsOf(table *rule.Table) (names, types []string) {
	for param := range strings.SplitSeq(table.Params, ", ") {
		name, goType, _ := strings.Cut(param, " ")
		names, types = append(names, name), append(types, goType)
	}
	return names, types
}

func (s scope) enterTable(table *rule.Table, args []item) scope {
	names, _ := paramsOf(table)
	if len(args) > 0 && args[0].value != nil {
		return s.enter(names, args, args[0].value.t)
	}
	return s.enter(names, args, il.Void)
}

// makerOf returns the word that makes a struct of that type from its parts, or nil.
func (s scope) makerOf(goType string) *rule.Word {
	if word := s.Words[goType]; word != nil && strings.HasPrefix(word.Go, goType+"{") {
		return word
	}
	return nil
}

// promised returns what the result of a table refines, unless the table only describes it. The scope is that of its meaning.
func (s scope) promised(table *rule.Table) (it item, ok bool) {
	if table.Is != nil {
		return s.eval(table.Is, il.Void), true
	}
	names, _ := paramsOf(table)
	return s.names[names[0]], table.Gives == nil
}

// meets says whether a result is what its table gives.
func (s scope) meets(table *rule.Table, result item) *smt.Term {
	if table.Gives == nil {
		return yes()
	} else if table.Gives.Kind == rule.Name {
		s.names[table.Gives.Text] = result
	} else if len(table.Gives.Args) != len(result.parts) {
		fail("%s does not give a %s", table.Name, table.Gives.Text)
	}
	for i, part := range table.Gives.Args {
		s.names[part.Text] = result.parts[i]
	}
	return s.truth(table.Where)
}

// resultOf returns any result that a table may give where it has what it needs.
func (s scope) resultOf(table *rule.Table, needs *smt.Term) item {
	s = s.where(needs)
	result, isPromised := s.promised(table)
	switch {
	case s.makerOf(table.Result) != nil && result.term == nil:
		result = item{maker: table.Result}
		for _, goType := range s.fieldTypes(table.Result) {
			result.parts = append(result.parts, s.anyOf("", goType))
		}
		s.supposeResult(table, result)
		return result
	case !isPromised:
		result = s.anyOf("", table.Result)
	case result.value != nil: // the same, in any register
		v := *result.value
		v.above, v.isConstant = s.fresh("", registerBits), s.fresh("", 0)
		result.value = &v
	}
	s.assume(smt.Implies(s.path, s.meets(table, result)))
	return result
}

// supposing returns the scope in which what would be a duty is taken for granted, because some rule has had that duty.
func (s scope) supposing() scope {
	s.isSupposed = true
	return s
}

// supposeResult takes it for granted that the table has given this result.
func (s scope) supposeResult(table *rule.Table, result item) {
	s.assume(smt.Implies(s.path, s.meets(table, result)))
	if want, isPromised := s.promised(table); isPromised {
		s.assume(smt.Implies(s.path, s.supposing().stands(result, want)))
	}
}

// meaningOf returns what a struct stands for at the type t.
func (s scope) meaningOf(it item, t il.Type) item {
	return s.enter(nil, nil, t).call(&rule.Term{Text: it.maker}, it.parts)
}

// stands says whether got may stand for want.
func (s scope) stands(got, want item) *smt.Term {
	switch {
	case got.maker != "" && want.value != nil:
		return s.stands(s.meaningOf(got, want.value.t), want)
	case got.value != nil && want.value != nil:
		return refines(s.as(got.value, want.value.t), want.value)
	case got.action != nil && want.action != nil:
		return got.action.does(want.action)
	case got.term != nil && want.term != nil && got.term.Sort == want.term.Sort:
		return smt.Equal(got.term, want.term)
	}
	return no()
}

// anyOf returns any item that has that type in Go.
func (s scope) anyOf(name, goType string) item {
	switch goType {
	case "il.Value":
		return item{value: s.variable(name, s.pickType(cmp.Or(name, "part"), scalarTypes))}
	case "il.Type":
		return item{typ: s.pickType(name, scalarTypes)}
	case "il.Cond":
		return item{term: s.fresh(name, 8)}
	case "bool", "condition":
		return item{term: s.fresh(name, 0)}
	}
	return item{term: s.fresh(name, 64)}
}
