package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"minicc/mid/il"
	"minicc/mid/rule/prove/internal/gosym"
	"minicc/mid/rule/prove/internal/smt"
)

// claim is something to be proved. Its function states it for the types that the world picks, and is run for every way to pick.
type claim struct {
	name, pos string
	state     func(*world)
}

// world is one instance of a claim: wherever all that is given holds, no duty is broken.
type world struct {
	// choices has the index that is taken at each choice, and options their number.
	choices, options []int
	// No type wider than limit may be picked. The widest so far has widest bits.
	limit, widest int64
	// isMiniature puts formats of 8 and 16 bits in place of f32 and f64.
	isMiniature bool

	given  []*smt.Term
	duties []duty
	// premise must be possible in some instance, or else the claim says nothing.
	premise *smt.Term
	// The rest describes a counterexample.
	picked    []string
	exhibits  []exhibit
	variables int
}

type duty struct {
	broken *smt.Term
	what   string
}

type exhibit struct {
	name         string
	bits, poison *smt.Term
}

// noInstance ends the statement of an instance that cannot occur.
type noInstance struct{}

// mistake is a panic for a claim that cannot be stated.
type mistake string

func fail(format string, args ...any) { panic(mistake(fmt.Sprintf(format, args...))) }

// catch, when deferred, turns a mistake into an error.
func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case mistake, gosym.Refusal:
		*err = fmt.Errorf("%v", r)
	default:
		panic(r)
	}
}

// pick returns each option in one instance or another.
func pick[T any](w *world, options ...T) T {
	if len(options) == 0 {
		panic(noInstance{})
	} else if len(w.options) == len(w.choices) {
		w.choices = append(w.choices, 0)
	}
	w.options = append(w.options, len(options))
	return options[w.choices[len(w.options)-1]]
}

// The types that claims are about.
var (
	intTypes    = []il.Type{il.I8, il.I16, il.I32, il.I64}
	floatTypes  = []il.Type{il.F32, il.F64, il.F80, il.F128}
	scalarTypes = slices.Concat(intTypes, floatTypes)
)

func (w *world) pickType(name string, among []il.Type) il.Type {
	t := pick(w, slices.DeleteFunc(slices.Clone(among), func(t il.Type) bool { return t.Bits() > w.limit })...)
	w.widest, w.picked = max(w.widest, t.Bits()), append(w.picked, name+"."+t.String())
	return t
}

func (w *world) assume(condition *smt.Term) {
	if w.given = append(w.given, condition); condition.Is(false) {
		panic(noInstance{})
	}
}

// require makes it a duty that the condition holds. What says how it is broken.
func (w *world) require(condition *smt.Term, what string) {
	w.duties = append(w.duties, duty{smt.Not(condition), what})
}

// fresh returns a new variable. A counterexample shows it if it has a name.
func (w *world) fresh(name string, bits int) *smt.Term {
	if name == "" {
		w.variables++
		return smt.Var(fmt.Sprint(w.variables), bits)
	}
	v := smt.Var(name, bits)
	if slices.ContainsFunc(w.exhibits, func(e exhibit) bool { return e.name == name }) {
		v = w.fresh("", bits)
	}
	w.exhibits = append(w.exhibits, exhibit{name, v, smt.Truth(false)})
	return v
}

func (w *world) counterexample(model smt.Model) string {
	// Floats are not folded, so the duty that is broken may only be one that is not seen to be kept.
	values, i := slices.Clone(w.picked), slices.IndexFunc(w.duties, func(d duty) bool { return model.Value(d.broken).Is(true) })
	if i < 0 {
		i = max(0, slices.IndexFunc(w.duties, func(d duty) bool { return !model.Value(d.broken).Is(false) }))
	}
	for _, e := range w.exhibits {
		switch v := model.Value(e.bits); {
		case model.Value(e.poison).Is(true):
			values = append(values, e.name+" = poison")
		case v.String() != "":
			values = append(values, e.name+" = "+v.String())
		}
	}
	return w.duties[i].what + ", for " + strings.Join(values, ", ")
}

// prover proves claims.
type prover struct {
	*smt.Solver
	// quick stops at the narrowest types at which a claim says anything.
	quick  bool
	proved map[smt.Key]bool
}

// prove returns the widest type at which it has proved c.
func (p *prover) prove(c claim) (widest int64, err error) {
	defer catch(&err)
	bound := boundOf(c.name)
	for _, limit := range []int64{8, 16, 32, 64, 128} {
		if limit > bound.bits || p.quick && widest > 0 {
			break
		}
		for w := (&world{}); w != nil; w = w.next() {
			w.limit, w.widest, w.isMiniature, w.premise = limit, 8, bound.isMiniature, smt.Truth(true)
			if !w.states(c) || w.widest < limit {
				continue
			} else if err := p.decide(w); err != nil {
				return widest, err
			} else if widest < limit && p.isPossible(w) {
				widest = limit
			}
		}
	}
	if widest == 0 && bound.bits > 0 {
		return 0, errors.New("its conditions never hold")
	}
	return widest, nil
}

func (w *world) states(c claim) (exists bool) {
	defer func() {
		if r := recover(); r != nil && r != (noInstance{}) {
			panic(r)
		}
	}()
	c.state(w)
	return true
}

// next returns the world of the next way to pick, or nil.
func (w *world) next() *world {
	for i := len(w.options) - 1; i >= 0; i-- {
		if w.choices[i]+1 < w.options[i] {
			return &world{choices: append(w.choices[:i], w.choices[i]+1)}
		}
	}
	return nil
}

func (p *prover) isPossible(w *world) bool {
	verdict, _ := p.Decide(smt.All(smt.All(w.given...), w.premise))
	return verdict == smt.Possible
}

// decide takes the duties together, unless they are hard.
func (p *prover) decide(w *world) error {
	var ways []*smt.Term
	for _, d := range w.duties {
		ways = append(ways, d.broken)
	}
	if !smt.Any(ways...).IsHard() {
		ways = []*smt.Term{smt.Any(ways...)}
	}
	for _, broken := range ways {
		formula := smt.All(smt.All(w.given...), broken)
		if p.proved[formula.Key] {
			continue
		}
		switch verdict, model := p.Decide(formula); verdict {
		case smt.Possible:
			return errors.New(w.counterexample(model))
		case smt.Unknown:
			return fmt.Errorf("z3 gives up, for %s", strings.Join(w.picked, ", "))
		}
		p.proved[formula.Key] = true
	}
	return nil
}
