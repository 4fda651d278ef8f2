package simplify_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"

	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/opt/opttest"
	"minicc/mid/rule"
)

// A recipe holds the choices that make an expression of a pattern: its types, constants, relations and promises.
type recipe map[string]int64

// nearby returns r with one choice made anew, or off by one.
func (r recipe) nearby(rng *rand.Rand) recipe {
	r = maps.Clone(r)
	key := opttest.Pick(rng, slices.Sorted(maps.Keys(r))...)
	if r[key] += opttest.Pick[int64](rng, -1, 1); rng.IntN(2) == 0 {
		delete(r, key)
	}
	return r
}

// An instance is an expression under construction. It adds to its recipe the choices that this lacks.
type instance struct {
	*il.Builder
	recipe
	rng    *rand.Rand
	values map[string]il.Value
	last   il.Value // the variable of the pattern that was made last
	// exact is set to make a term just as it is written.
	exact bool
}

func newInstance(rng *rand.Rand, r recipe) *instance {
	return &instance{Builder: opttest.NewExpression(), recipe: r, rng: rng, values: map[string]il.Value{}}
}

// procedure returns a procedure that computes the term, which shares the values of any before it. It is nil if ill typed.
func (in *instance) procedure(term *rule.Term, t il.Type) *il.Proc {
	if p := opttest.FinishExpression(in.Builder, in.value(term, "", t)); check.WellTyped(p) == nil {
		return p.Clone()
	}
	return nil
}

func (in *instance) choose(key string, fresh int64) int64 {
	if _, ok := in.recipe[key]; !ok {
		in.recipe[key] = fresh
	}
	return in.recipe[key]
}

func chooseFrom[T any](in *instance, key string, options ...T) T {
	return options[uint64(in.choose(key, in.rng.Int64N(int64(len(options)))))%uint64(len(options))]
}

// strays is a choice to depart from the pattern, which only a nearby recipe makes.
func (in *instance) strays(key string) bool { return !in.exact && in.choose(key+" strays", 0) != 0 }

func (in *instance) typeNamed(name string) il.Type {
	if t, ok := rule.TypeNamed(name); ok {
		return t
	}
	if name != "T" && chooseFrom(in, name+" is T", true, false) {
		name = "T"
	}
	return chooseFrom(in, name, append(opttest.ScalarTypes(), il.I8, il.I8)...)
}

func (in *instance) constant(key string, t il.Type) il.Value {
	n := opttest.SomeNumber(in.rng, opttest.Boundaries(t))
	return in.FromBits(t, in.choose(key, opttest.Pick(in.rng, n, n, n, n, t.Min(), t.Max())))
}

func (in *instance) param(t il.Type) il.Value {
	v := in.NewVar(t, "")
	in.Block.Params, in.Sig.Params = append(in.Block.Params, v), append(in.Sig.Params, il.Param{Type: t})
	return v
}

// value makes the term at the given path. Its type is t, unless it names another.
func (in *instance) value(term *rule.Term, path string, t il.Type) (v il.Value) {
	if term.Type != "" && !in.strays(path+" type") {
		t = in.typeNamed(term.Type)
	}
	switch term.Kind {
	case rule.Number:
		n, _ := strconv.ParseInt(term.Text, 0, 64)
		v = in.FromBits(t, n+il.Truth(in.strays(path))*in.recipe[path+" strays"])
	case rule.Constant:
		v = in.constant("#"+term.Args[0].Text, t)
	case rule.Name:
		if v = in.values[term.Text]; v == il.None || in.strays(path) {
			v = in.variable(term.Text, t)
			in.values[term.Text], in.last = v, v
		}
	default:
		v = in.operation(term, path, t)
	}
	in.values[term.Alias] = v
	return v
}

// variable makes a value of which little is known, or one of the facts that conditions ask about.
func (in *instance) variable(name string, t il.Type) il.Value {
	switch shape := chooseFrom(in, name, "", "", "", "", "constant", "masked", "masked", "set", "poison", "poison", "widened", "test", "negated"); {
	case shape == "constant":
		return in.constant(name+" constant", t)
	case shape == "widened" && t == il.F64:
		return in.Op(il.FConv, t, in.param(il.F32))
	case t.IsFloat():
	case shape == "masked":
		return in.Op(il.And, t, in.param(t), in.constant(name+" constant", t))
	case shape == "set":
		return in.Op(il.Or, t, in.param(t), in.constant(name+" constant", t))
	case shape == "poison":
		v := in.Op(il.Mul, t, in.param(t), in.param(t))
		in.Def(v).NoWrap = true
		return v
	case shape == "widened" && t != il.I8:
		return in.Op(chooseFrom(in, name+" sign", il.SExt, il.ZExt), t, in.param(il.IntOfSize(t.Size()/2)))
	case shape == "test":
		return in.operation(&rule.Term{Text: "cmp", Relation: &rule.Term{Text: name}, Args: []*rule.Term{{Text: name + "0"}, {Text: name + "1"}}}, name, t)
	case shape == "negated":
		if in.last == il.None {
			in.last = in.param(t)
		}
		return in.Op(il.Sub, t, in.constant(name+" constant", t), in.last)
	}
	return in.param(t)
}

func (in *instance) operation(term *rule.Term, path string, t il.Type) il.Value {
	op, _ := rule.OpNamed(term.Text)
	if sibling, ok := map[il.Op]il.Op{il.SExt: il.ZExt, il.ZExt: il.SExt, il.ShrS: il.ShrU, il.ShrU: il.ShrS}[op]; ok && in.strays(path) {
		op = sibling
	}
	var args []il.Value
	for i, arg := range term.Args {
		from, shape := t, op.Info().Shape
		if op == il.Cmp && i == 1 {
			from = in.TypeOf(args[0])
		} else if op == il.Cmp || shape == il.Convert || shape == il.Shift && i == 1 || op == il.Select && i == 0 {
			from = in.typeNamed(path + " from")
		}
		args = append(args, in.value(arg, path+strconv.Itoa(i), from))
	}
	l := in.Def(in.Op(op, t, args...))
	if op == il.Cmp {
		fixed, isFixed := rule.RelationNamed(term.Relation.Text)
		if l.Cond = fixed; !isFixed || in.strays(path) {
			l.Cond = chooseFrom(in, "["+term.Relation.Text, il.CondsOn(in.TypeOf(args[0]))...)
		}
	}
	if op.Is(il.Overflows) && t.IsInt() {
		isAsked := term.NoWrap != nil && term.NoWrap.Text == "true" && !in.strays(path)
		l.NoWrap = isAsked || !in.exact && chooseFrom(in, path+" nowrap", false, true)
	}
	in.mirror(l, path)
	return l.Dst()
}

// mirror may write l in the other way that a pattern matches.
func (in *instance) mirror(l *il.Let, path string) {
	switch {
	case in.exact || !chooseFrom(in, path+" mirrored", false, true):
	case l.Op == il.Cmp || l.Op.Is(il.Commutative):
		l.Args[0], l.Args[1], l.Cond = l.Args[1], l.Args[0], l.Cond.Swapped()
	case l.Op == il.Select && in.DefBy(l.Args[0], il.Cmp) != nil:
		test := in.Def(l.Args[0])
		l.Args[1], l.Args[2], test.Cond = l.Args[2], l.Args[1], test.Cond.Negated()
	}
}
