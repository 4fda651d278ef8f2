package loop_test

import (
	"flag"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/opt/opttest"
	"minicc/mid/pipeline"
	"minicc/mid/ssa"
)

var (
	programs  = flag.Uint64("programs", 500, "the number of random loops")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first random loop")
)

// passes lists the loop passes, which are those with a file of cases, in the order of the pass table.
func passes() []string {
	own, _ := filepath.Glob("testdata/*.txtar")
	vector, _ := filepath.Glob("vector/testdata/*.txtar")
	return pipeline.Names(pipeline.List(pipeline.Backend{}), func(e pipeline.Entry) bool {
		return slices.ContainsFunc(slices.Concat(own, vector), func(path string) bool { return filepath.Base(path) == e.Name+".txtar" })
	})
}

// TestRandomLoops takes random nests through all the passes, and runs them
// before and after on arrays that overlap in various ways.
func TestRandomLoops(t *testing.T) {
	passes, fired, complete := passes(), map[string]int{}, uint64(0)
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		r := rand.New(rand.NewPCG(seed, 0))
		p := randomProc(r)
		addPromises(r, p)
		ssa.Construct(p)
		opttest.Tidy(t, p)
		stages, names := []*il.Proc{p.Clone()}, []string{"the source"}
		module, features := &il.Module{Symbols: []*il.Symbol{p.Sym}}, randomMachine(r)
		for _, pass := range passes {
			if r.IntN(12) == 0 || !opttest.Run(t, module, features, pass) {
				continue
			}
			opttest.Tidy(t, p)
			stages, names = append(stages, p.Clone()), append(names, pass)
			fired[pass]++
		}
		for _, in := range opttest.WithFitted(opttest.Inputs(r, 8), stages[0]) {
			original := in.Record(stages[0])
			if original.IsComplete() {
				complete++
			}
			if original.RefinedBy(in.Run(p)) == nil {
				continue
			}
			for i := 1; ; i++ {
				if err := original.RefinedBy(in.Run(stages[i])); err != nil {
					t.Fatalf("seed %d, %s, on %v: %v\n%s\n%s", seed, names[i], in, err, text.Proc(stages[i-1]), text.Proc(stages[i]))
				}
			}
		}
	}
	t.Log(fired, complete)
	if complete < 6**programs {
		t.Errorf("only %d runs came to a certain end", complete)
	}
	for _, pass := range passes {
		if fired[pass] == 0 {
			t.Errorf("no loop was of any use to %s", pass)
		}
	}
}

// randomMachine returns a target that lacks a few vector operations.
func randomMachine(r *rand.Rand) *il.Features {
	features := opttest.Machine(16 << r.IntN(2))
	features.IndexWithOffset = r.IntN(2) == 0
	if cost := features.VectorCost; r.IntN(2) == 0 {
		features.VectorCost = func(op il.Op, t, from il.Type) int {
			switch lane := t.Elem(); {
			case op == il.RotL, op == il.SToF && lane == il.F64, op == il.MinU && lane > il.I8, op == il.MaxS && lane == il.I8,
				lane == il.I8 && (op == il.Mul || op.Info().Shape == il.Shift):
				return 0
			}
			return cost(op, t, from)
		}
	}
	return features
}

// generator writes loops as IL/I, much as the front end would.
type generator struct {
	il.Builder
	random   *rand.Rand
	arrays   [3]il.Value
	elements [3]il.Type
	numbers  [3]il.Value
	counters []il.Value
	length   il.Value // the last bound that was read from memory
	sum      il.Value // an integer that the loops collect in, by sumOp
	sumOp    il.Op
	real     il.Value // and a float
	// tidy makes the program keep to what can be vectorised, most of the time.
	tidy bool
	// matrix, if it is set, makes the program one nest over one array, which it indexes with these scales.
	matrix []il.Value
}

func pick[T any](g *generator, choices ...T) T { return choices[g.random.IntN(len(choices))] }

// rarely is true less often in a tidy program.
func (g *generator) rarely() bool { return g.random.IntN(4) == 0 && (!g.tidy || g.random.IntN(8) == 0) }

func randomProc(r *rand.Rand) *il.Proc {
	g := &generator{random: r, tidy: r.IntN(3) > 0}
	counter := pick(g, il.I32, il.I32, il.I64)
	sig := &il.Signature{Results: []il.Type{il.I64, il.F64}}
	for _, t := range []il.Type{il.I64, il.I64, il.I64, counter, counter, counter} {
		sig.Params = append(sig.Params, il.Param{Type: t})
	}
	g.Proc = il.NewProc(&il.Symbol{Name: "f"}, sig)
	g.Block = g.Entry()
	for i, v := range g.Block.Params {
		g.Values[v].Name = "abcnmk"[i : i+1]
	}
	copy(g.arrays[:], g.Block.Params)
	copy(g.numbers[:], g.Block.Params[3:])
	for i := range g.elements {
		if g.elements[i] = pick(g, il.I8, il.I8, il.I16, il.I32, il.I64, il.F32, il.F64); i > 0 && g.random.IntN(3) > 0 {
			g.elements[i] = g.elements[0]
		}
	}
	g.sum, g.real = g.NewVar(pick(g, il.I32, il.I64), "sum"), g.NewVar(pick(g, il.F32, il.F64), "real")
	g.sumOp = pick(g, il.Add, il.Add, il.Sub, il.Xor, il.And, il.Or, il.Mul, il.MinS, il.MaxS, il.MinU, il.MaxU)
	g.length = g.NewVar(il.I8, "length")
	g.Assign(g.length, g.Int(il.I8, 5))
	g.Assign(g.sum, g.Int(g.TypeOf(g.sum), 77))
	g.Assign(g.real, g.Float(g.TypeOf(g.real), 0.5))
	if g.random.IntN(3) == 0 {
		return g.matrixNest()
	}
	last := g.loop(1 + g.random.IntN(2))
	if g.random.IntN(3) == 0 {
		last = g.loop(1)
	}
	result := g.convert(g.sum, il.I64)
	if g.random.IntN(3) == 0 {
		result = g.Binary(il.Add, result, g.convert(last, il.I64))
	}
	if g.random.IntN(2) == 0 {
		g.Return(result, g.convert(g.real, il.F64))
	} else {
		g.Return(result, g.Float(il.F64, 0))
	}
	return g.Proc
}

// addPromises may make some pointers restrict, and may give each access the class of its type.
// Inputs that break the promises are then of no use, but the passes can do more with the others.
func addPromises(r *rand.Rand, p *il.Proc) {
	if r.IntN(5) == 0 {
		for i := range 3 {
			p.Sig.Params[i].Restrict = r.IntN(2) == 0
		}
	}
	if r.IntN(3) == 0 {
		for _, b := range p.Blocks {
			for _, l := range b.Lets {
				if (l.Op == il.Load || l.Op == il.Store) && l.Type != il.I8 {
					l.Mem.Class = uint8(l.Type)
				}
			}
		}
	}
}

// matrixNest finishes the procedure with a nest whose trips are likely to depend on each other.
func (g *generator) matrixNest() *il.Proc {
	t, element := g.TypeOf(g.numbers[0]), g.TypeOf(g.real)
	g.arrays, g.elements = [3]il.Value{g.arrays[0], g.arrays[0], g.arrays[0]}, [3]il.Type{element, element, element}
	one, row := g.Int(t, 1), pick(g, g.Int(t, 3), g.Int(t, 6), g.Int(t, 12), g.numbers[0], g.numbers[1])
	g.tidy, g.matrix = true, pick(g, []il.Value{one, row}, []il.Value{row, one})
	g.loop(2)
	g.Return(g.Int(il.I64, 0), g.Float(il.F64, 0))
	return g.Proc
}

// loop adds a nest of the given height, and returns its counter.
func (g *generator) loop(height int) il.Value {
	t := g.TypeOf(g.numbers[0])
	i, low, high := g.NewVar(t, "i"), g.Int(t, g.random.Int64N(3)), pick(g, g.numbers[0], g.numbers[0], g.Int(t, 1+g.random.Int64N(40)), g.Int(t, 64))
	if len(g.counters) > 0 {
		if high = pick(g, g.numbers[1], g.Int(t, 1+g.random.Int64N(20))); g.rarely() {
			low = g.counters[0]
		}
	}
	step, cond := pick[int64](g, 1, 1, 1, 1, 2, 3), pick(g, il.LtS, il.LtS, il.LeS, il.LtU)
	if g.random.IntN(4) == 0 {
		low, high, step, cond = high, low, -step, pick(g, il.GtS, il.GeS)
	}
	bias := il.None
	if step > 0 && g.random.IntN(8) == 0 { // the same trips, but as near to overflow as they can be
		last := g.Int(t, int64(t.Unsigned(-1)>>1)-step+pick[int64](g, 0, 1))
		bias = g.Binary(il.Sub, last, high)
		low, high = g.Binary(il.Add, low, bias), last
	}
	head, body, done := g.NewBlock(""), g.NewBlock(""), g.NewBlock("")
	g.Assign(i, low)
	g.Jump(head)
	g.Block = head
	if step > 0 && bias == il.None && g.random.IntN(8) == 0 {
		g.Let(il.Load, il.I8, g.length, g.Offset(g.arrays[1], 8))
		high = g.BinaryInt(il.And, g.Resize(il.ZExt, t, g.length), 31)
	}
	g.If(g.Cmp(cond, i, high), body, done)
	if g.Block, g.counters = body, append(g.counters, i); bias != il.None {
		g.counters[len(g.counters)-1] = g.exact(il.Sub, i, bias)
	}
	switch {
	case height > 1:
		g.Assign(g.real, g.expression(g.TypeOf(g.real), 0))
		g.loop(height - 1)
		if g.random.IntN(2) == 0 {
			array := g.random.IntN(3)
			g.Store(g.address(array), g.convert(g.real, g.elements[array]), il.Access{})
		}
	case g.matrix != nil:
		g.Let(il.Add, g.TypeOf(g.real), g.real, g.real, g.load(0, g.elements[0]))
		g.Store(g.address(0), g.real, il.Access{})
	case g.random.IntN(12) == 0:
		g.Store(g.address(0), pick(g, g.convert(g.Int(il.I32, 0), g.elements[0]), g.load(1, g.elements[0])), il.Access{})
	case len(g.counters) == 1 && g.random.IntN(12) == 0:
		t := g.elements[0]
		fixed := g.Binary(il.Add, g.arrays[0], g.BinaryInt(il.Mul, g.convert(g.numbers[1], il.I64), t.Size()))
		g.Store(g.address(0), g.Binary(il.Add, g.Load(t, fixed, il.Access{}), g.expression(t, 0)), il.Access{})
	default:
		for range 1 + g.random.IntN(2) {
			g.statement(done, 2)
		}
	}
	add := g.Let(il.Add, t, i, i, g.Int(t, step))
	add.NoWrap = cond != il.LtU
	g.Jump(head)
	g.Block, g.counters = done, g.counters[:len(g.counters)-1]
	return i
}

func (g *generator) statement(exit *il.Block, depth int) {
	switch choice, inNest := g.random.IntN(8), len(g.counters) > 1; {
	case choice == 7 && depth > 0 && g.random.IntN(2) == 0:
		g.guardedOverflow(exit, depth-1)
	case choice == 0 && depth > 0:
		then, otherwise, join := g.NewBlock(""), g.NewBlock(""), g.NewBlock("")
		g.If(pick(g, g.condition(1), g.condition(1), g.Cmp(il.Ne, g.numbers[2], g.numbers[1])), then, otherwise)
		for _, g.Block = range []*il.Block{then, otherwise} {
			if g.random.IntN(4) > 0 {
				g.statement(exit, depth-1)
			}
			if g.rarely() {
				g.Jump(exit)
			} else {
				g.Jump(join)
			}
		}
		g.Block = join
	case choice <= 2 && !inNest || g.rarely():
		g.Let(g.sumOp, g.TypeOf(g.sum), g.sum, g.sum, g.expression(g.TypeOf(g.sum), g.random.IntN(3)))
	case choice <= 3 && inNest || g.rarely() || g.random.IntN(16) == 0:
		t := g.TypeOf(g.real)
		x := g.expression(t, 1+g.random.IntN(3))
		g.Let(pick(g, il.Add, il.Add, il.Sub, il.Max, il.Min), t, g.real, pick(g, []il.Value{g.real, x}, []il.Value{g.Op(il.Abs, t, x), g.real})...)
	case choice == 4 && !inNest && g.random.IntN(2) == 0:
		t, here := g.elements[0], g.address(0)
		ahead := g.Offset(here, pick[int64](g, 1, 1, -1, 2)*t.Size())
		x, y := g.Load(t, here, il.Access{}), g.Load(t, pick(g, ahead, g.address(1)), il.Access{})
		then, join := g.NewBlock(""), g.NewBlock("")
		g.If(g.condition(0), then, join)
		g.Block = then
		g.Store(pick(g, here, ahead), y, il.Access{})
		g.Store(ahead, x, il.Access{})
		g.Jump(join)
		g.Block = join
	default:
		array := g.random.IntN(3)
		t, address := g.elements[array], g.address(array)
		v := g.expression(t, g.random.IntN(4))
		if g.random.IntN(3) == 0 {
			v = g.Binary(il.Add, g.Load(t, address, il.Access{}), v)
		}
		g.Store(address, v, il.Access{})
	}
}

// exact returns the result of a nowrap let.
func (g *generator) exact(op il.Op, x, y il.Value) il.Value {
	v := g.Binary(op, x, y)
	g.Def(v).NoWrap = true
	return v
}

// guardedOverflow adds a statement under two tests. The first keeps the second, which may be invariant, from overflowing.
func (g *generator) guardedOverflow(exit *il.Block, depth int) {
	t, x := g.TypeOf(g.numbers[0]), pick(g, g.numbers[1], g.numbers[2], g.counters[0])
	guarded, then, join := g.NewBlock(""), g.NewBlock(""), g.NewBlock("")
	g.If(g.Cmp(il.LtU, g.Binary(il.Or, x, pick(g, x, pick(g, g.counters...))), g.Int(t, 2)), guarded, join)
	g.Block = guarded
	large := g.exact(pick(g, il.Add, il.Mul), x, g.Int(t, int64(t.Unsigned(-1)>>1)-1))
	g.If(g.Cmp(pick(g, il.GtS, il.LtS, il.Ne), large, pick(g, g.numbers[0], g.expression(t, 0))), then, join)
	g.Block = then
	g.statement(exit, depth)
	g.Jump(join)
	g.Block = join
}

// address returns the address of an element whose index is affine in the counters.
func (g *generator) address(array int) il.Value {
	t := g.TypeOf(g.numbers[0])
	index := g.Int(t, pick[int64](g, 0, 0, 0, 1, -1, 2, 5))
	row := pick(g, g.Int(t, 8), g.Int(t, 8), g.Int(t, 3), g.numbers[0], g.numbers[1])
	scales := []il.Value{pick(g, g.Int(t, 1), g.Int(t, 1), g.Int(t, 1), g.Int(t, 1), g.Int(t, -1), g.Int(t, 2))}
	if g.matrix != nil {
		index, scales = g.Int(t, pick[int64](g, 0, 0, 0, 0, 0, 1, 12)), []il.Value{g.matrix[0], pick(g, g.matrix[1], g.matrix[1], g.Int(t, 0))}
	} else if len(g.counters) > 1 {
		one, none := g.Int(t, 1), g.Int(t, 0)
		scales = pick(g, []il.Value{one, row}, []il.Value{one, row}, []il.Value{row, one}, []il.Value{one, none}, []il.Value{none, one})
	} else if g.rarely() {
		scales[0] = pick(g, g.Int(t, 0), g.Int(t, 0), g.numbers[2], row)
	}
	for i, counter := range g.counters {
		index = g.exact(il.Add, g.exact(il.Mul, counter, scales[i]), index)
	}
	return g.Binary(il.Add, g.arrays[array], g.BinaryInt(il.Mul, g.Resize(il.SExt, il.I64, index), g.elements[array].Size()))
}

func (g *generator) load(array int, t il.Type) il.Value {
	return g.convert(g.Load(g.elements[array], g.address(array), il.Access{}), t)
}

func (g *generator) convert(v il.Value, t il.Type) il.Value {
	switch from := g.TypeOf(v); {
	case from == t:
		return v
	case from.IsInt() && t.IsInt():
		return g.Resize(pick(g, il.SExt, il.ZExt), t, v)
	case from.IsInt():
		return g.Op(pick(g, il.SToF, il.SToF, il.UToF), t, g.convert(v, max(from, il.I32)))
	case t.IsFloat():
		return g.Op(il.FConv, t, v)
	}
	limit := g.Float(g.TypeOf(v), 1000)
	return g.convert(g.Op(il.FToS, max(t, il.I32), g.Binary(il.Max, g.Binary(il.Min, v, limit), g.Op(il.Neg, g.TypeOf(v), limit))), t)
}

func (g *generator) condition(depth int) il.Value {
	switch t := pick(g, g.elements[0], g.elements[1], il.I32); {
	case g.random.IntN(5) == 0:
		return g.Binary(pick(g, il.And, il.Or, il.Xor), g.condition(0), g.condition(0))
	case t.IsFloat():
		return g.Cmp(pick(g, il.CondsOn(t)...), g.expression(t, depth), g.expression(t, 0))
	default:
		t = max(t, il.I32)
		return g.Cmp(pick(g, il.CondsOn(t)...), g.expression(t, depth), g.expression(t, 0))
	}
}

func (g *generator) expression(t il.Type, depth int) il.Value {
	operand := func() il.Value { return g.expression(t, g.random.IntN(depth)) }
	switch choice := g.random.IntN(12); {
	case t < il.I32:
		return g.convert(g.expression(il.I32, depth), t)
	case depth == 0 && choice < 8:
		return g.load(g.random.IntN(3), t)
	case depth == 0 && choice < 10:
		return g.convert(g.Int(il.I32, pick[int64](g, 0, 1, 3, 7, 100, 127, 128, 255, 256, -1, -128, 32767, 65535)), t)
	case depth == 0:
		return g.convert(pick(g, g.numbers[2], g.length, pick(g, g.counters...)), t)
	case choice == 0:
		return g.Select(g.condition(depth-1), operand(), operand())
	case choice == 1:
		return g.convert(pick(g, g.condition(depth-1), g.expression(pick(g, il.I8, il.I16, il.I32, il.F32), depth-1)), t)
	case choice == 2:
		return g.Op(pick(g, il.Neg, il.Abs), t, operand())
	case t.IsFloat():
		return g.Binary(pick(g, il.Add, il.Sub, il.Mul, il.Min, il.Max), operand(), operand())
	case choice <= 4:
		return g.BinaryInt(pick(g, il.Shl, il.ShrS, il.ShrU, il.ShrS, il.RotL), operand(), pick[int64](g, 1, 2, 4, 7, 8, 9, 16, 31))
	case choice == 5:
		return g.BinaryInt(pick(g, il.DivS, il.DivU, il.RemS, il.RemU), operand(), pick[int64](g, 2, 3, 8, 10, 255, 1000))
	}
	return g.Binary(pick(g, il.Add, il.Add, il.Sub, il.Mul, il.And, il.Or, il.Xor, il.MinS, il.MaxS, il.MinU, il.MaxU), operand(), operand())
}
