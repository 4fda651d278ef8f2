package main

import (
	"math"
	"math/rand/v2"
	"testing"

	"minicc/mid/il"
	"minicc/mid/interp"
	"minicc/mid/opt/opttest"
	"minicc/mid/rule/prove/internal/smt"
)

// outcome is what the interpreter makes of a let.
type outcome struct {
	result                    interp.Value
	isStuck, isPoison, isOpen bool
}

// interpret runs a let on numbers. Those that are marked as poison come from an overflow.
func interpret(l let, operands []interp.Value, poisoned int) (o outcome) {
	var params []il.Type
	var bits []int64
	for _, v := range operands {
		params, bits = append(params, v.Type), append(bits, v.Bits())
	}
	cond, _ := l.relation.Int64()
	isStuck := func(returnsIt bool) bool {
		b := opttest.NewExpression(params...)
		args := append([]il.Value{}, b.Entry().Params...)
		if poisoned >= 0 {
			t := params[poisoned]
			overflow := b.Binary(il.Add, b.Int(t, t.Max()), b.Int(t, 1))
			b.Def(overflow).NoWrap = true
			args[poisoned] = b.Binary(il.Xor, b.Binary(il.Xor, args[poisoned], overflow), b.Int(t, t.Min()))
		}
		v := b.Op(l.op, l.t, args...)
		b.Def(v).Cond, b.Def(v).NoWrap = il.Cond(cond), l.noWrap.Is(true)
		if !returnsIt {
			v = b.Int(il.I32, 0)
		}
		return opttest.Calling(opttest.FinishExpression(b, v), interp.Imperative, bits...)(interp.Config{Fuel: 100}).End == interp.Stuck
	}
	result, err := interp.Eval(l.op, l.t, il.Cond(cond), operands...)
	return outcome{result, isStuck(false), isStuck(true), err == interp.ErrUnspecified}
}

func sample(rng *rand.Rand, t il.Type) interp.Value {
	if t.IsInt() {
		return interp.FromBits(t, opttest.SomeNumber(rng, opttest.Boundaries(t)))
	}
	return interp.Float(t, opttest.Pick(rng, 1.0, -1)*opttest.Pick(rng,
		0, 0.5, 1, 1.5, 1.0/3, 127.5, 128, 255.5, 256, 0x1p31, 0x1p32, 0x1p63, 0x1p64, 0x1p-149, 0x1p-1074, math.MaxFloat64, math.Inf(1), math.NaN()))
}

// bitsOf has the bits of any scalar.
func bitsOf(v interp.Value) *smt.Term {
	if v.Type.Size() <= 8 {
		return smt.Number(v.Bits(), int(v.Type.Bits()))
	}
	halves, _ := interp.Eval(il.Bitcast, il.Vector(il.I64, 2), 0, v)
	return smt.Concat(smt.Number(halves.Lane(1).Bits(), 64), smt.Number(halves.Lane(0).Bits(), 64)).Extract(0, int(8*v.Type.StoredSize()))
}

// Each operation, at all its types, must give what the interpreter gives. Half of the
// operands are constants, which package smt folds, and the others are left to z3.
func TestMeaningIsTheInterpreters(t *testing.T) {
	p, rng := start(t), rand.New(rand.NewPCG(12, 12))
	for _, op := range scalarOps(0) {
		instances := 0
		for w := (&world{}); w != nil; w = w.next() {
			w.limit = 128
			w.states(claim{state: func(w *world) {
				l, args := w.anyLet(op, scalarTypes)
				if op != il.Cmp {
					l.relation = relation(0)
				}
				tries := 32
				if op.Info().Shape == il.Special || op.Info().Shape == il.Shift { // these have many instances
					tries = 8
				}
				var equations, wrong []*smt.Term
				for try := range tries {
					equation, disagrees := w.tryLet(rng, l, args, try%2 == 0)
					equations, wrong = append(equations, equation), append(wrong, disagrees)
				}
				formula := smt.All(smt.All(equations...), smt.Any(wrong...))
				if verdict, _ := p.ByBits(formula, 1e8); verdict != smt.Impossible {
					t.Errorf("%v, for %v: the bit vectors may disagree", op.Info().Name, w.picked)
				}
				instances++
			}})
		}
		if instances == 0 {
			t.Errorf("%v has no types", op.Info().Name)
		}
	}
}

// tryLet returns equations that give the operands values, and the condition that the meaning of l then disagrees with the interpreter.
func (w *world) tryLet(rng *rand.Rand, l let, like []*value, folded bool) (equations, disagrees *smt.Term) {
	equations, poisoned, isPlain := yes(), rng.IntN(4*len(like)), true
	if poisoned >= len(like) || !like[poisoned].t.IsInt() {
		poisoned = -1
	}
	operands, args := make([]interp.Value, len(like)), make([]*value, len(like))
	for i, arg := range like {
		operands[i] = sample(rng, arg.t)
		bits := bitsOf(operands[i])
		if !folded {
			variable := w.fresh("", bits.Bits)
			bits, equations = variable, smt.All(equations, smt.Equal(variable, bits))
		}
		args[i], isPlain = w.valueOf(arg.t, bits), isPlain && arg.t.Size() <= 8
	}
	var want outcome
	if l.noWrap = smt.Truth(l.op.Is(il.Overflows) && l.t.IsInt() && rng.IntN(2) == 0); isPlain {
		if want = interpret(l, operands, poisoned); poisoned >= 0 {
			args[poisoned].poison = yes()
		}
	} else { // a run takes no such arguments
		cond, _ := l.relation.Int64()
		result, err := interp.Eval(l.op, l.t, il.Cond(cond), operands...)
		want = outcome{result: result, isOpen: err == interp.ErrUnspecified}
	}
	got, stuck := w.compute(l, args...)
	agrees := smt.Equal(stuck, smt.Truth(want.isStuck))
	if !want.isStuck {
		agrees = smt.All(agrees, smt.Equal(got.poison, smt.Truth(want.isPoison)))
	}
	if isOpen := want.isOpen || l.op == il.Freeze && poisoned >= 0; !want.isPoison {
		agrees = smt.All(agrees, smt.Equal(got.isArbitrary, smt.Truth(isOpen)), refines(w.valueOf(l.t, bitsOf(want.result)), got))
		if got.float != nil && !isOpen { // its bits and its number must agree too
			agrees = smt.All(agrees, smt.Equal(got.float, w.floatOf(l.t, got.bits)))
		}
	}
	return equations, smt.Not(agrees)
}
