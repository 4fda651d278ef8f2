package opttest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
)

// Calling runs p on the numbers with the given bits. A call of an undefined procedure is an action.
func Calling(p *il.Proc, semantics interp.Semantics, bits ...int64) interp.Run {
	args := make([]interp.Value, len(bits))
	for i, n := range bits {
		args[i] = interp.FromBits(p.TypeOf(p.Entry().Params[i]), n)
	}
	return func(config interp.Config) interp.Outcome {
		config.Semantics, config.OpenWorld = semantics, true
		return interp.Call(p, config, args...)
	}
}

// RefineOn checks that after refines before, for the arguments with the given bits.
func RefineOn(t *testing.T, before, after *il.Proc, args ...int64) {
	t.Helper()
	if err := refines(before, after, args...); err != nil {
		t.Fatal(err)
	}
}

func refines(before, after *il.Proc, args ...int64) error {
	if err := interp.Record(Calling(before, interp.Imperative, args...), 0).RefinedBy(Calling(after, interp.Imperative, args...)); err != nil {
		return fmt.Errorf("on %v, %w:\n%sbecomes\n%s", args, err, text.Proc(before), text.Proc(after))
	}
	return nil
}

// evaluate runs one block of pure lets as if none were nowrap, unless one has no one result. It is a short cut
// for the millions of exhaustive runs: where it gives two equal values, a block with no nowrap refines the other.
func evaluate(p *il.Proc, values []interp.Value, args []int64) (result interp.Value, ok bool) {
	b := p.Entry()
	for i, v := range b.Params {
		values[v] = interp.FromBits(p.TypeOf(v), args[i])
	}
	var operands [3]interp.Value
	for _, l := range b.Lets {
		for i, v := range l.Args {
			operands[i] = values[v]
		}
		v, err := interp.Eval(l.Op, l.Type, l.Cond, operands[:len(l.Args)]...)
		if err != nil {
			return v, false
		}
		values[l.Dst()] = v
	}
	return values[b.Term.Args[0]], true
}

func constantsOf(p *il.Proc) []interp.Value {
	values := make([]interp.Value, len(p.Values))
	for v, info := range p.Values {
		if p.IsConst(il.Value(v)) {
			values[v] = interp.FromBits(info.Type, info.Bits)
		}
	}
	return values
}

// Boundaries returns the bits of numbers of type t at which rules tend to go wrong.
func Boundaries(t il.Type) []int64 {
	if t.IsFloat() {
		var all []int64
		for _, x := range []float64{0, 1, 2, 0.5, 3, 0.1, 1 << 24, 1<<24 + 1, 1 << 31, 1 << 32, 1 << 63, 1e-310, 1e300, math.Inf(1), math.NaN()} {
			all = append(all, interp.Float(t, x).Bits(), interp.Float(t, -x).Bits())
		}
		return all
	}
	all := []int64{0, 1, 2, 3, 4, 5, 7, 8, 10, 16, 24, 31, 32, 33, 63, -1, -2, -3, -4, -8, -16, t.Min(), t.Min() + 1, t.Max(), t.Max() - 1}
	for width := int64(8); width < t.Bits(); width *= 2 {
		all = append(all, 1<<width, 1<<width-1, 1<<(width-1), 1<<(width-1)-1, -1<<width, -1<<(width-1))
	}
	return all
}

// SomeNumber returns one of the edges, or now and then any number.
func SomeNumber(rng *rand.Rand, edges []int64) int64 {
	if rng.IntN(4) > 0 {
		return edges[rng.IntN(len(edges))]
	}
	return int64(rng.Uint64()) >> rng.IntN(64)
}

// CompareExpressions fails the test if there is a [Counterexample].
func CompareExpressions(t *testing.T, rng *rand.Rand, before, after *il.Proc, exhaustiveBits int64) {
	t.Helper()
	if err := Counterexample(rng, before, after, exhaustiveBits); err != nil {
		t.Fatal(err)
	}
}

// Counterexample looks for an input on which after does not refine before: among
// all if they come to no more than exhaustiveBits, and otherwise in a sample.
func Counterexample(rng *rand.Rand, before, after *il.Proc, exhaustiveBits int64) error {
	beforeValues, afterValues := constantsOf(before), constantsOf(after)
	params := before.Entry().Params
	args, edges := make([]int64, len(params)), make([][]int64, len(params))
	var inputBits int64
	for i, v := range params {
		inputBits += before.TypeOf(v).Bits()
		edges[i] = Boundaries(before.TypeOf(v))
	}
	mayBePoison := slices.ContainsFunc(after.Entry().Lets, func(l *il.Let) bool { return l.NoWrap })
	runs := 48
	if inputBits <= exhaustiveBits {
		runs = 1 << inputBits
	}
	for run := range runs {
		for i := range args {
			if args[i] = int64(run >> (8 * i)); inputBits > exhaustiveBits {
				args[i] = SomeNumber(rng, edges[i])
			}
		}
		want, wantIsPlain := evaluate(before, beforeValues, args)
		if got, gotIsPlain := evaluate(after, afterValues, args); mayBePoison || !wantIsPlain || !gotIsPlain || got != want {
			if err := refines(before, after, args...); err != nil {
				return err
			}
		}
	}
	return nil
}

// NewExpression starts a procedure of one block.
func NewExpression(params ...il.Type) *il.Builder {
	sig := &il.Signature{}
	for _, t := range params {
		sig.Params = append(sig.Params, il.Param{Type: t})
	}
	p := il.NewProc(&il.Symbol{Name: "f"}, sig)
	return &il.Builder{Proc: p, Block: p.Entry()}
}

// FinishExpression makes the procedure return result.
func FinishExpression(b *il.Builder, result il.Value) *il.Proc {
	b.Sig.Results = []il.Type{b.TypeOf(result)}
	b.Return(result)
	b.Nest()
	return b.Proc
}

// Convertible reports whether the conversion op is well-typed.
func Convertible(op il.Op, to, from il.Type) bool {
	switch op {
	case il.SExt, il.ZExt:
		return to.IsInt() && from < to
	case il.Trunc:
		return from.IsInt() && to < from
	case il.FConv:
		return to.IsFloat() && from.IsFloat() && to != from
	case il.SToF, il.UToF:
		return to.IsFloat() && from.IsInt()
	case il.FToS, il.FToU:
		return to.IsInt() && from.IsFloat()
	}
	return to != from && to.Size() == from.Size()
}

// AppliesTo reports whether op may have the type t.
func AppliesTo(op il.Op, t il.Type) bool {
	return t.IsInt() && op.Info().Is(il.OnInts) || t.IsFloat() && op.Info().Is(il.OnFloats)
}

// Pick returns one of its operands.
func Pick[T any](rng *rand.Rand, from ...T) T { return from[rng.IntN(len(from))] }

// ScalarTypes returns the types that have constants.
func ScalarTypes() []il.Type { return []il.Type{il.I8, il.I16, il.I32, il.I64, il.F32, il.F64} }

// ParseExpression makes a procedure of an expression in IL text, over the variables in params. T stands for typ.
func ParseExpression(t *testing.T, src string, typ il.Type) *il.Proc {
	t.Helper()
	const params = "x: T, y: T, z: T, a: i32, b: i32, p: i64, q: i64, s: i8, f: f32, g: f32, d: f64, e: f64"
	lets, result := "", src
	if i := strings.LastIndex(src, " in "); i >= 0 {
		lets, result = src[:i+4], src[i+4:]
	}
	src = fmt.Sprintf("proc @f (%s) = %s let r = %s in barrier(r); return", params, lets, result)
	p, err := text.ParseProc(strings.ReplaceAll(src, "T", typ.String()))
	if err != nil {
		t.Fatalf("%s: %v", src, err)
	}
	entry := p.Entry()
	last := len(entry.Lets) - 1
	entry.Term.Args, entry.Lets = entry.Lets[last].Args, entry.Lets[:last]
	p.Nest()
	uses := p.UseCounts()
	entry.Params = slices.DeleteFunc(entry.Params, func(v il.Value) bool { return uses[v] == 0 })
	p.Sig = &il.Signature{Results: []il.Type{p.TypeOf(entry.Term.Args[0])}}
	for _, v := range entry.Params {
		p.Sig.Params = append(p.Sig.Params, il.Param{Type: p.TypeOf(v)})
	}
	return p
}
