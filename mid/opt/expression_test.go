package opt_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/opt"
	"minicc/mid/opt/scalar"
	"minicc/mid/opt/simplify"
)

// refineOn checks that after refines before, for the arguments with the given bits.
func refineOn(t *testing.T, before, after *il.Proc, args ...int64) {
	if err := interp.Record(calling(before, interp.Imperative, args...), 0).RefinedBy(calling(after, interp.Imperative, args...)); err != nil {
		t.Helper()
		t.Fatalf("on %v, %v:\n%sbecomes\n%s", args, err, text.Proc(before), text.Proc(after))
	}
}

// evaluate runs one block of pure lets, unless some let is nowrap or has no one result. It is
// a short cut for the millions of exhaustive runs: where it gives two equal values, one refines the other.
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
		if err != nil || l.NoWrap {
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

// boundaries returns the bits of numbers of type t at which rules tend to go wrong.
func boundaries(t il.Type) []int64 {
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

func someNumber(rng *rand.Rand, edges []int64) int64 {
	if rng.IntN(4) > 0 {
		return edges[rng.IntN(len(edges))]
	}
	return int64(rng.Uint64()) >> rng.IntN(64)
}

// compareExpressions checks that after refines before: on all inputs if
// they come to no more than exhaustiveBits, and otherwise on a sample.
func compareExpressions(t *testing.T, rng *rand.Rand, before, after *il.Proc, exhaustiveBits int64) {
	t.Helper()
	beforeValues, afterValues := constantsOf(before), constantsOf(after)
	params := before.Entry().Params
	args, edges := make([]int64, len(params)), make([][]int64, len(params))
	var inputBits int64
	for i, v := range params {
		inputBits += before.TypeOf(v).Bits()
		edges[i] = boundaries(before.TypeOf(v))
	}
	runs := 48
	if inputBits <= exhaustiveBits {
		runs = 1 << inputBits
	}
	for run := range runs {
		for i := range args {
			if args[i] = int64(run >> (8 * i)); inputBits > exhaustiveBits {
				args[i] = someNumber(rng, edges[i])
			}
		}
		want, wantIsPlain := evaluate(before, beforeValues, args)
		if got, gotIsPlain := evaluate(after, afterValues, args); !wantIsPlain || !gotIsPlain || got != want {
			refineOn(t, before, after, args...)
		}
	}
}

func newExpression(params ...il.Type) *il.Builder {
	sig := &il.Signature{}
	for _, t := range params {
		sig.Params = append(sig.Params, il.Param{Type: t})
	}
	p := il.NewProc(&il.Symbol{Name: "f"}, sig)
	return &il.Builder{Proc: p, Block: p.Entry()}
}

func finishExpression(b *il.Builder, result il.Value) *il.Proc {
	b.Sig.Results = []il.Type{b.TypeOf(result)}
	b.Return(result)
	b.Nest()
	return b.Proc
}

var (
	intTypes    = []il.Type{il.I8, il.I16, il.I32, il.I64}
	scalarTypes = []il.Type{il.I8, il.I16, il.I32, il.I64, il.F32, il.F64}
)

// convertible reports whether the conversion op is well-typed.
func convertible(op il.Op, to, from il.Type) bool {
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

func appliesTo(op il.Op, t il.Type) bool {
	return t.IsInt() && op.Info().Is(il.OnInts) || t.IsFloat() && op.Info().Is(il.OnFloats)
}

// foldableLets returns a let, without operands, for each operation on operands of type from.
func foldableLets(from il.Type) []il.Let {
	var lets []il.Let
	for op := il.Add; op <= il.Bitcast; op++ {
		if shape := op.Info().Shape; (shape == il.Uniform || shape == il.Shift) && appliesTo(op, from) && op != il.MulAdd {
			lets = append(lets, il.Let{Op: op, Type: from})
		}
		for _, to := range scalarTypes {
			if op.Info().Shape == il.Convert && convertible(op, to, from) {
				lets = append(lets, il.Let{Op: op, Type: to})
			}
		}
	}
	for cond := il.Eq; cond < il.NumConds; cond++ {
		if cond.IsFloat() == from.IsFloat() {
			lets = append(lets, il.Let{Op: il.Cmp, Type: il.I32, Cond: cond})
		}
	}
	return lets
}

func TestFoldAgreesWithTheInterpreter(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, from := range scalarTypes {
		numbers := boundaries(from)
		for n := range int64(256) {
			if from == il.I8 {
				numbers = append(numbers, n)
			} else if n < 24 {
				numbers = append(numbers, int64(rng.Uint64())>>rng.IntN(64))
			}
		}
		lets := foldableLets(from)
		for i := range lets {
			checkFolds(t, &lets[i], from, numbers)
		}
	}
}

func checkFolds(t *testing.T, l *il.Let, from il.Type, numbers []int64) {
	p, arity := newExpression().Proc, l.Op.Info().Arity
	for _, x := range numbers {
		for _, y := range numbers[:1+(len(numbers)-1)*int(arity-1)] {
			want, err := interp.Eval(l.Op, l.Type, l.Cond, []interp.Value{interp.FromBits(from, x), interp.FromBits(from, y)}[:arity]...)
			got := analysis.Fold(p, l, []il.Value{p.FromBits(from, x), p.FromBits(from, y)}[:arity])
			mayDecline := err != nil || l.Type.IsFloat() && math.IsNaN(want.Float())
			if got == il.None && !mayDecline || got != il.None && (err != nil || p.Values[got].Bits != want.Bits()) {
				t.Fatalf("%s.%v %v of %v %#x and %#x folds to %+v, want %v (%v)", l.Op.Info().Name, l.Type, l.Cond, from, x, y, p.Values[got], want, err)
			}
		}
	}
}

// expressionMaker builds expressions that reuse their parts often, as the rules' patterns do.
type expressionMaker struct {
	*il.Builder
	rng   *rand.Rand
	types []il.Type
	made  []il.Value
}

func pick[T any](rng *rand.Rand, from ...T) T { return from[rng.IntN(len(from))] }

func (m *expressionMaker) operand(t il.Type, depth int) il.Value {
	if depth > 0 && m.rng.IntN(5) > 0 {
		v := m.operation(t, depth-1)
		m.made = append(m.made, v)
		return v
	}
	if m.rng.IntN(3) > 0 {
		for range 6 {
			if v := pick(m.rng, m.made...); m.TypeOf(v) == t {
				return v
			}
		}
	}
	constant := m.FromBits(t, someNumber(m.rng, boundaries(t)))
	m.made = append(m.made, constant)
	return constant
}

func (m *expressionMaker) operation(t il.Type, depth int) il.Value {
	from := pick(m.rng, m.types...)
	shallow := func(t il.Type) il.Value { return m.operand(t, depth*m.rng.IntN(2)) }
	for {
		op := il.Opaque + il.Op(m.rng.IntN(int(il.Bitcast-il.Opaque+1)))
		if m.rng.IntN(2) == 0 {
			op = pick(m.rng, il.Add, il.Sub, il.And, il.Or, il.Xor, il.Shl, il.ShrU, il.Cmp, il.Select, il.SExt, il.ZExt, il.Trunc, il.Mul)
		}
		switch info := op.Info(); {
		case !appliesTo(op, t) || op == il.MulAdd:
		case op == il.Cmp:
			return m.comparison(t, m.operand(from, depth), shallow(from))
		case op == il.Select:
			return m.Select(m.operand(il.I32, depth+1), shallow(t), shallow(t))
		case info.Shape == il.Convert:
			// A NaN that an operation makes may signal. The interpreter's never does, so its bits are not looked at.
			if convertible(op, t, from) && (op != il.Bitcast || from.IsInt()) {
				return m.Op(op, t, m.operand(from, depth))
			}
		default:
			v := m.Op(op, t, []il.Value{m.operand(t, depth), shallow(t)}[:info.Arity]...)
			m.Def(v).NoWrap = t.IsInt() && slices.Contains([]il.Op{il.Add, il.Sub, il.Mul, il.Neg, il.Shl}, op) && m.rng.IntN(3) == 0
			return v
		}
	}
}

func (m *expressionMaker) comparison(t il.Type, x, y il.Value) il.Value {
	v := m.Op(il.Cmp, t, x, y)
	if m.Def(v).Cond = il.Eq + il.Cond(m.rng.IntN(int(il.FEq-il.Eq))); m.TypeOf(x).IsFloat() {
		m.Def(v).Cond = il.FEq + il.Cond(m.rng.IntN(int(il.NumConds-il.FEq)))
	}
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
	simplify.Simplify(p, env)
	p.Entry().RemoveLets(func(l *il.Let) bool { return l.Op == il.Store })
	scalar.DVE(p)
	return p
}

func TestRandomExpressionsKeepTheirValues(t *testing.T) {
	for seed := range uint64(*scale * 12000) {
		rng := rand.New(rand.NewPCG(seed, 2))
		types := pick(rng, []il.Type{il.I8}, []il.Type{il.I32}, []il.Type{il.I64}, []il.Type{il.I32, il.I64}, intTypes, scalarTypes, []il.Type{il.F32, il.F64})
		m := &expressionMaker{Builder: newExpression(pick(rng, types...), pick(rng, types...)), rng: rng, types: types}
		m.made = slices.Clone(m.Entry().Params)
		before := finishExpression(m.Builder, m.operation(pick(rng, types...), 1+rng.IntN(3)))
		scalar.DVE(before)
		after := simplified(before, &opt.Env{Legalized: seed%8 == 0}, seed%2 == 1)
		compareExpressions(t, rng, before, after, 0)
		after = before.Clone()
		scalar.DropSignExtensions(after)
		compareExpressions(t, rng, before, after, 0)
	}
}

func TestDivisionByConstants(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, typ := range []il.Type{il.I32, il.I64} {
		divisors := boundaries(typ)
		for n := range int64(150) {
			divisors = append(divisors, n-20, int64(rng.Uint64())>>rng.IntN(64))
		}
		for _, d := range divisors {
			for op := il.DivS; op <= il.RemU; op++ {
				for _, shift := range []int64{0, 1, 9} {
					checkDivision(t, rng, op, typ, typ.Wrap(d), shift)
				}
			}
		}
	}
}

// checkDivision also tries the dividends that are hardest: those next to the largest multiples of d.
func checkDivision(t *testing.T, rng *rand.Rand, op il.Op, typ il.Type, d, shift int64) {
	b := newExpression(typ)
	before := finishExpression(b, b.BinaryInt(op, b.BinaryInt(il.ShrU, b.Entry().Params[0], shift), d))
	after := before.Clone()
	if scalar.ExpandDivisions(after) == (-1 <= d && d <= 1) {
		t.Fatalf("the wrong divisions were expanded:\n%s", text.Proc(after))
	}
	if d == 0 {
		return
	}
	compareExpressions(t, rng, before, after, 0)
	for _, top := range []uint64{typ.AllOnes() >> shift, uint64(typ.Max()) >> shift} {
		multiple := int64(top - top%typ.Unsigned(d))
		for _, x := range []int64{multiple, multiple - 1, -multiple, 1 - multiple} {
			refineOn(t, before, after, x<<shift)
		}
	}
}
