package main

import (
	"cmp"
	"fmt"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"minicc/mid/il"
	"minicc/mid/rule"
	"minicc/mid/rule/prove/internal/gosym"
	"minicc/mid/rule/prove/internal/smt"
)

// ruleSet is the rules of one package.
type ruleSet struct {
	*rule.Set
	program *gosym.Program
	dir     string
	// inRegisters is set for selection. A register is never poison, and has bits above its value.
	inRegisters bool
}

// rewrite is an instance of a rule.
type rewrite struct {
	*world
	*ruleSet
	// operand is the first of the let at hand.
	operand *value
	loads   []load
	// asPointers is what the pattern must do with pointers, for the claim about their objects to apply.
	asPointers []*smt.Term
	// escaped has the objects that the result lets escape.
	escaped []*smt.Term
}

func (r *rewrite) objectsMatter() *smt.Term { return smt.Var("objects matter", 0) }

// loadRules reads the rules that the package in dir generates its Go from.
func loadRules(program *gosym.Program, root, dir string) (*ruleSet, error) {
	set, err := rule.LoadCurrent(filepath.Join(root, dir))
	if set == nil {
		return nil, cmp.Or(err, fmt.Errorf("%s has no rules", dir))
	}
	return &ruleSet{set, program, dir, strings.HasPrefix(dir, "backend/")}, nil
}

// claims returns one for each word whose Go can be held against its meaning, and one for each rule.
func (set *ruleSet) claims() (list []claim) {
	for _, name := range slices.Sorted(maps.Keys(set.Words)) {
		if word := set.Words[name]; set.uses(name) && set.isClosed(name, word) {
			list = append(list, claim{name + "()", word.Pos, func(w *world) { set.scopeIn(w).stateWord(name, word) }})
		}
	}
	for _, table := range set.Tables {
		for _, r := range table.Rules {
			list = append(list, claim{r.Name, r.Pos, func(w *world) { set.scopeIn(w).stateRule(table, r) }})
		}
	}
	return list
}

// uses reports whether the generated Go has a word.
func (set *ruleSet) uses(word string) bool {
	var within func(*rule.Term) bool
	within = func(t *rule.Term) bool {
		return t != nil && (t.Text == word || within(t.Relation) || within(t.NoWrap) || slices.ContainsFunc(t.Args, within))
	}
	return slices.ContainsFunc(set.Tables, func(table *rule.Table) bool {
		return within(table.If) || slices.ContainsFunc(table.Rules, func(r *rule.Rule) bool {
			return within(r.Pattern) || within(r.Result) || within(r.If) || within(r.When)
		})
	})
}

func (set *ruleSet) scopeIn(w *world) scope {
	return scope{rewrite: &rewrite{world: w, ruleSet: set}, names: map[string]item{"T": {}}, path: yes(), calls: map[*rule.Term]item{}}
}

// stateRule claims that wherever the pattern matches and the conditions hold, the result is what the table promises.
func (s scope) stateRule(table *rule.Table, r *rule.Rule) {
	names, goTypes := paramsOf(table)
	args := make([]item, len(names))
	for i := 1; i < len(names); i++ {
		args[i] = s.anyOf(names[i], goTypes[i])
		s.names[names[i]] = args[i]
	}
	args[0] = s.matchSubject(r.Pattern, goTypes[0])
	meaning := s.enter(names, args, s.typeNamed("T"))
	s.assume(meaning.truth(table.Needs))
	s.premise = s.truth(table.If)
	if !s.premise.Is(false) {
		s.premise = smt.All(s.premise, s.where(s.premise).truth(r.If))
	}
	if s.premise.Is(false) {
		return
	}
	s, meaning = s.where(s.premise), meaning.where(s.premise)
	result := s.eval(r.Result, s.typeNamed("T"))
	if want, isPromised := meaning.promised(table); isPromised {
		s.require(s.stands(result, want), "the result does not refine the pattern")
		s.keepsObject(result.value, want.value)
	}
	s.require(meaning.meets(table, result), "the result is not what "+table.Name+" gives")
}

func (s scope) matchSubject(t *rule.Term, goType string) item {
	switch op, isOp := rule.OpNamed(t.Text); {
	case s.makerOf(t.Text) != nil:
		return s.supposing().meaningOf(item{maker: t.Text, parts: s.matchFields(t.Text, t.Args)}, il.I64)
	case goType != "il.Value" && goType != "*il.Let":
		s.names[t.Text] = s.anyOf(t.Text, goType)
		return s.names[t.Text]
	case goType == "il.Value":
		s.names["T"] = item{typ: s.pickType("T", scalarTypes)}
		return item{value: s.match(t, s.typeNamed("T"))}
	case !isOp:
		fail("%s is no operation", t.Text)
		return item{}
	default:
		s.names["T"] = item{typ: s.pickType("T", scalarTypes)}
		s.bind(t.Type, s.names["T"])
		it := s.matchLet(t, op, s.typeNamed("T"), true)
		s.bind(t.Alias, it)
		return it
	}
}

// keepsObject requires that got belongs to what want does, or to none while that has escaped.
func (s scope) keepsObject(got, want *value) {
	if s.inRegisters || got == nil || want == nil || want.t != il.I64 {
		return
	}
	kept := smt.Equal(got.object, want.object)
	for _, object := range s.escaped {
		kept = smt.Any(kept, smt.All(got.object.Equals(0), smt.Equal(object, want.object)))
	}
	s.where(smt.All(s.objectsMatter(), smt.All(s.asPointers...), smt.Not(want.poison))).require(kept, "the result belongs to another object")
}

// fieldTypes returns the types in Go of the parts of a struct.
func (set *ruleSet) fieldTypes(name string) (list []string) {
	for field := range set.program.Type(set.dir, name).Underlying().(*types.Struct).Fields() {
		list = append(list, types.TypeString(field.Type(), (*types.Package).Name))
	}
	return list
}
