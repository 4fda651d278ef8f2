package simplify_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"minicc/mid/check/audit"
	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/opt/opttest"
	"minicc/mid/opt/scalar"
	"minicc/mid/opt/simplify"
)

var scale = flag.Int("scale", 1, "multiply the number of random tests")

var intTypes = []il.Type{il.I8, il.I16, il.I32, il.I64}

// expressionMaker builds expressions that reuse their parts often, as the rules' patterns do.
type expressionMaker struct {
	*il.Builder
	rng   *rand.Rand
	types []il.Type
	made  []il.Value
}

func (m *expressionMaker) operand(t il.Type, depth int) il.Value {
	if depth > 0 && m.rng.IntN(5) > 0 {
		v := m.operation(t, depth-1)
		m.made = append(m.made, v)
		return v
	}
	if m.rng.IntN(3) > 0 {
		for range 6 {
			if v := opttest.Pick(m.rng, m.made...); m.TypeOf(v) == t {
				return v
			}
		}
	}
	constant := m.FromBits(t, opttest.SomeNumber(m.rng, opttest.Boundaries(t)))
	m.made = append(m.made, constant)
	return constant
}

func (m *expressionMaker) operation(t il.Type, depth int) il.Value {
	from := opttest.Pick(m.rng, m.types...)
	shallow := func(t il.Type) il.Value { return m.operand(t, depth*m.rng.IntN(2)) }
	for {
		op := opttest.Pick(m.rng, il.OpsWith(il.Computes)...)
		if m.rng.IntN(2) == 0 {
			op = opttest.Pick(m.rng, il.Add, il.Sub, il.And, il.Or, il.Xor, il.Shl, il.ShrU, il.Cmp, il.Select, il.SExt, il.ZExt, il.Trunc, il.Mul)
		}
		switch info := op.Info(); {
		case !opttest.AppliesTo(op, t) || op == il.MulAdd || op.Is(il.MovesLanes):
		case op == il.Cmp:
			return m.comparison(t, m.operand(from, depth), shallow(from))
		case op == il.Select:
			return m.Select(m.operand(il.I32, depth+1), shallow(t), shallow(t))
		case info.Shape == il.Convert:
			// A NaN that an operation makes may signal. The interpreter's never does, so its bits are not looked at.
			if opttest.Convertible(op, t, from) && (op != il.Bitcast || from.IsInt()) {
				return m.Op(op, t, m.operand(from, depth))
			}
		default:
			v := m.Op(op, t, []il.Value{m.operand(t, depth), shallow(t)}[:info.Arity]...)
			m.Def(v).NoWrap = t.IsInt() && op.Is(il.Overflows) && m.rng.IntN(3) == 0
			return v
		}
	}
}

func (m *expressionMaker) comparison(t il.Type, x, y il.Value) il.Value {
	v := m.Op(il.Cmp, t, x, y)
	m.Def(v).Cond = opttest.Pick(m.rng, il.CondsOn(m.TypeOf(x))...)
	return v
}

// simplified returns a copy of p after the passes that rewrite expressions. With
// inAddress, the rules for addresses apply too.
func simplified(p *il.Proc, env *opt.Env, inAddress bool) *il.Proc {
	p = p.Clone()
	b, result := &il.Builder{Proc: p, Block: p.Entry()}, p.Entry().Term.Args[0]
	if inAddress && p.TypeOf(result) == il.I64 {
		b.Store(result, result, il.Access{})
	}
	auditor := audit.New()
	auditor.Open(p)
	new(simplify.Simplifier).Simplify(p, env)
	auditor.Close()
	p.Entry().RemoveLets(func(l *il.Let) bool { return l.Op == il.Store })
	scalar.DVE(p)
	return p
}

func TestRandomExpressionsKeepTheirValues(t *testing.T) {
	t.Parallel()
	for seed := range uint64(*scale * 12000) {
		rng := rand.New(rand.NewPCG(seed, 2))
		types := opttest.Pick(rng, []il.Type{il.I8}, []il.Type{il.I32}, []il.Type{il.I64}, []il.Type{il.I32, il.I64}, intTypes, opttest.ScalarTypes(), []il.Type{il.F32, il.F64})
		m := &expressionMaker{Builder: opttest.NewExpression(opttest.Pick(rng, types...), opttest.Pick(rng, types...)), rng: rng, types: types}
		m.made = slices.Clone(m.Entry().Params)
		before := opttest.FinishExpression(m.Builder, m.operation(opttest.Pick(rng, types...), 1+rng.IntN(3)))
		scalar.DVE(before)
		after := simplified(before, &opt.Env{Legalized: seed%8 == 0}, seed%2 == 1)
		opttest.CompareExpressions(t, rng, before, after, 0)
		after = before.Clone()
		scalar.DropSignExtensions(after)
		opttest.CompareExpressions(t, rng, before, after, 0)
	}
}
