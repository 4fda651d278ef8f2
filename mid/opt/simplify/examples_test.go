package simplify_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/opt/opttest"
)

// formula writes the value v as one nested expression, with constant subexpressions folded.
func formula(p *il.Proc, v il.Value) string {
	l := p.Def(v)
	switch info := &p.Values[v]; {
	case info.Kind == il.Number:
		return fmt.Sprintf("%d:%v", info.Bits, info.Type)
	case l == nil:
		return info.Name
	case l.Op == il.Copy:
		return formula(p, l.Args[0])
	case analysis.Fold(p, l, l.Args) != il.None:
		return formula(p, analysis.Fold(p, l, l.Args))
	}
	var operands []string
	for _, arg := range l.Args {
		operands = append(operands, formula(p, arg))
	}
	if l.Op.Info().Is(il.Commutative) && !p.IsConst(l.Args[0]) {
		slices.Sort(operands) // a constant on the left is left there, to be noticed
	}
	return fmt.Sprintf("%s%v.%v%s(%s)", l.Op.Info().Name, l.Cond, l.Type, strings.Repeat("!", int(il.Truth(l.NoWrap))), strings.Join(operands, ", "))
}

// variant returns a copy of p with some constants, relations and promises changed.
func variant(rng *rand.Rand, p *il.Proc) *il.Proc {
	p = p.Clone()
	other := make(map[il.Value]il.Value)
	for _, l := range p.Entry().Lets {
		for i, v := range l.Args {
			if info := p.Values[v]; info.Kind == il.Number {
				if other[v] == il.None || rng.IntN(4) == 0 {
					other[v] = p.FromBits(info.Type, opttest.Pick(rng, info.Bits, info.Bits, info.Bits+1, info.Bits-1, opttest.SomeNumber(rng, opttest.Boundaries(info.Type))))
				}
				l.Args[i] = other[v]
			}
		}
		switch {
		case rng.IntN(3) > 0:
		case l.Cond.IsFloat():
			l.Cond = opttest.Pick(rng, il.CondsOn(il.F64)...)
		case l.Op == il.Cmp:
			l.Cond = opttest.Pick(rng, il.CondsOn(il.I64)...)
		case l.Op == il.SExt || l.Op == il.ZExt:
			l.Op = opttest.Pick(rng, il.SExt, il.ZExt)
		case l.Op == il.ShrS || l.Op == il.ShrU:
			l.Op = opttest.Pick(rng, il.ShrS, il.ShrU)
		case l.Op == il.Add && l.Type.IsInt():
			l.NoWrap = !l.NoWrap
		}
	}
	return p
}

// poisonable returns a copy of p in which parameter i has become a let that is often poison, as no parameter can be.
func poisonable(p *il.Proc, i int) *il.Proc {
	p = p.Clone()
	entry := p.Entry()
	v, t := entry.Params[i], p.TypeOf(entry.Params[i])
	factor := p.NewVar(t, "factor")
	entry.Params[i] = p.NewVarLike(v)
	product := p.NewLet(il.Mul, t, v, entry.Params[i], factor)
	product.NoWrap = true
	entry.Params, entry.Lets = append(entry.Params, factor), slices.Insert(entry.Lets, 0, product)
	p.Sig = &il.Signature{Params: append(slices.Clone(p.Sig.Params), il.Param{Type: t}), Results: p.Sig.Results}
	return p
}

func TestRules(t *testing.T) {
	src, err := os.ReadFile("testdata/examples.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(src)) {
		rule, inAddress := strings.CutPrefix(strings.TrimSpace(line), "address ")
		left, right, isRule := strings.Cut(rule, " => ")
		if !isRule {
			continue
		}
		t.Run(rule, func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(4, 4))
			for _, typ := range intTypes {
				before, want := opttest.ParseExpression(t, left, typ), opttest.ParseExpression(t, right, typ)
				after := simplified(before, &opt.Env{}, inAddress)
				if got, want := formula(after, after.Entry().Term.Args[0]), formula(want, want.Entry().Term.Args[0]); got != want {
					t.Fatalf("got %s, want %s", got, want)
				}
				opttest.CompareExpressions(t, rng, before, after, 16)
				for i, param := range before.Sig.Params {
					if param.Type.IsInt() {
						changed := poisonable(before, i)
						opttest.CompareExpressions(t, rng, changed, simplified(changed, &opt.Env{}, inAddress), 0)
					}
				}
				for range *scale * 12 {
					changed := variant(rng, before)
					opttest.CompareExpressions(t, rng, changed, simplified(changed, &opt.Env{}, inAddress), 8)
				}
			}
		})
	}
}
