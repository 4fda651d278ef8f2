package operations

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"

	"minicc/mid/il"
)

// cell is the room for one value in the input and the output.
const cell = 32

const inputCells = 64

// A program has a procedure for each type, which stores result after result.
type program struct {
	module *il.Module
	// results describes the cells of the output.
	results []string
}

type generator struct {
	il.Builder
	random *rand.Rand
	*program
	types                []il.Type
	widest               int64                  // of the vector registers
	inputs               map[il.Type]*il.Symbol // by the type of a lane
	output, pause, index il.Value
	pool                 map[il.Type][]il.Value
}

var (
	edgeInts   = []int64{0, 1, -1, 2, 3, 5, 7, 8, 9, 12, 15, 17, 31, 32, 63, 127, 128, 255, 256, 4095, 4096, 0xffff, 0x7fff, 1<<31 - 1, 1 << 31, 1<<32 - 1, 1 << 32, math.MaxInt64, math.MinInt64}
	edgeFloats = []float64{0, math.Copysign(0, -1), 1, -1, 0.5, -2.5, 3, 1e-3, 1e9, -1e30, math.Inf(1), math.NaN()}
)

func pick[T any](g *generator, choices ...T) T { return choices[g.random.IntN(len(choices))] }

// bits returns the bits of some scalar of at most eight bytes.
func (g *generator) bits(t il.Type) int64 {
	if t.IsInt() {
		return pick(g, pick(g, edgeInts...), -pick(g, edgeInts...), int64(g.random.Uint64()))
	}
	x := pick(g, pick(g, edgeFloats...), g.random.NormFloat64()*100)
	if t == il.F32 {
		return int64(math.Float32bits(float32(x)))
	}
	return int64(math.Float64bits(x))
}

func generate(seed uint64, target string, types []il.Type, widest int64) *program {
	m := &il.Module{Target: target}
	g := &generator{random: rand.New(rand.NewPCG(seed, 0)), program: &program{module: m}, types: types, widest: widest, inputs: map[il.Type]*il.Symbol{}}
	for t := il.I8; t <= il.F64; t++ {
		var data []byte
		for range inputCells * cell / t.Size() {
			data = append(data, binary.LittleEndian.AppendUint64(nil, uint64(g.bits(t)))[:t.Size()]...)
		}
		g.inputs[t] = m.NewSymbol("input_"+t.String(), il.Local)
		g.inputs[t].Data = &il.Data{Size: int64(len(data)), Align: cell, Bytes: data}
	}
	output, pause := m.NewSymbol("output", il.Local), m.NewSymbol("pause", il.Global)
	g.begin(pause, &il.Signature{})
	g.Return()

	sig := &il.Signature{Params: []il.Param{{Type: il.I64}, {Type: il.I64}}}
	var procs []*il.Symbol
	for _, t := range types {
		procs = append(procs, m.NewSymbol("test_"+t.String(), il.Global))
		g.begin(procs[len(procs)-1], sig)
		g.output, g.index, g.pause = g.Block.Params[0], g.Block.Params[1], g.Addr(pause, 0)
		g.exercise(t)
	}
	output.Data = &il.Data{Size: int64(len(g.results)) * cell, Align: cell}

	g.begin(m.NewSymbol("main", il.Global), &il.Signature{Results: []il.Type{il.I32}})
	for _, proc := range procs {
		g.Call(sig, g.Addr(proc, 0), g.Addr(output, 0), g.Int(il.I64, 3))
	}
	write := map[string]int64{"amd64": 1, "arm64": 64}[target]
	g.Op(il.Syscall, il.I64, g.Int(il.I64, write), g.Int(il.I64, 1), g.Addr(output, 0), g.Int(il.I64, output.Data.Size))
	g.Return(g.Int(il.I32, 0))
	for _, p := range m.Procs() {
		p.Nest()
	}
	return g.program
}

func (g *generator) begin(sym *il.Symbol, sig *il.Signature) {
	g.Proc = il.NewProc(sym, sig)
	g.Block, g.pool = g.Entry(), map[il.Type][]il.Value{}
}

// exercise applies each operation that gives a t a few times.
func (g *generator) exercise(t il.Type) {
	const rounds = 3
	for range rounds {
		for op := range il.NumOps {
			repeats := 1
			if op == il.Cmp || op == il.Select || op == il.If || op == il.Store || op == il.Copy || op == il.Shuffle {
				repeats = 6
			}
			for range repeats {
				if v := g.apply(op, t); v != il.None {
					g.record(fmt.Sprintf("%s in @%s", op.Info().Name, g.Sym.Name), v)
				}
			}
			if g.random.IntN(40) == 0 {
				g.Call(&il.Signature{}, g.pause)
			}
		}
	}
	g.Return()
}

func (g *generator) record(what string, v il.Value) {
	t := g.TypeOf(v)
	g.pool[t] = append(g.pool[t], v)
	at := g.Offset(g.output, int64(len(g.results))*cell)
	if g.Store(at, g.withoutNaN(v), il.Access{}); t == il.F80 {
		g.Store(g.Offset(at, 10), g.Int(il.I16, 0), il.Access{})
		g.Store(g.Offset(at, 12), g.Int(il.I32, 0), il.Access{})
	}
	g.results = append(g.results, what)
}

// withoutNaN hides which NaN an operation has made, since IL leaves that open.
func (g *generator) withoutNaN(v il.Value) il.Value {
	t := g.TypeOf(v)
	if t.Elem().IsInt() {
		return v
	}
	return g.Select(g.compare(il.Unordered, v, v), g.constant(t, 77), v)
}

func (g *generator) compare(cond il.Cond, x, y il.Value) il.Value {
	t := il.I32
	if g.TypeOf(x).IsVector() {
		t = il.MaskType(g.TypeOf(x))
	}
	c := g.Op(il.Cmp, t, x, y)
	g.Def(c).Cond = cond
	return c
}

func (g *generator) constant(t il.Type, x float64) il.Value {
	switch {
	case t.IsVector():
		return g.Op(il.Splat, t, g.constant(t.Elem(), x))
	case t.IsInt():
		return g.Int(t, int64(x))
	case t > il.F64:
		return g.Op(il.FConv, t, g.Float(il.F64, x))
	}
	return g.Float(t, x)
}

// operand returns some value of type t.
func (g *generator) operand(t il.Type) il.Value {
	switch pool, kind := g.pool[t], g.random.IntN(6); {
	case kind < 2 && len(pool) > 0:
		return pick(g, pool...)
	case t > il.F64 && !t.IsVector():
		return g.Op(il.FConv, t, g.operand(il.F64))
	case kind == 2 && t.IsVector():
		return g.Op(il.Splat, t, g.FromBits(t.Elem(), g.bits(t.Elem())))
	case kind == 3 && t.IsVector() && g.random.IntN(2) == 0:
		return g.FromLanes(t, func(int) int64 { return g.bits(t.Elem()) })
	case kind == 2:
		return g.FromBits(t, g.bits(t))
	case kind == 3 && t.IsInt():
		return g.pattern(t)
	}
	at := g.Addr(g.inputs[t.Elem()], g.random.Int64N(inputCells/2)*cell)
	if g.random.IntN(2) == 0 && t.Elem().Size() > 1 {
		at = g.Binary(il.Add, g.BinaryInt(il.Mul, g.index, t.Elem().Size()), at)
	}
	return g.Load(t, at, il.Access{})
}

// pattern returns an integer of a shape that instructions tend to absorb.
func (g *generator) pattern(t il.Type) il.Value {
	switch x := g.operand(t); g.random.IntN(10) {
	case 8:
		return g.compound(t)
	case 0:
		return g.BinaryInt(pick(g, il.Shl, il.ShrU, il.ShrS), x, pick(g, 1, 2, 3, g.random.Int64N(t.Bits())))
	case 1:
		return g.BinaryInt(pick(g, il.Add, il.And, il.Mul), x, pick(g, edgeInts...))
	case 2:
		return g.Binary(pick(g, il.Add, il.Mul, il.And), x, g.operand(t))
	case 3:
		return g.Op(pick(g, il.Not, il.Neg), t, x)
	case 4:
		return g.Binary(il.And, x, g.Binary(il.Shl, g.Int(t, 1), g.operand(g.someInt())))
	case 6:
		return g.Binary(pick(g, il.Add, il.Sub), x, g.Resize(il.ZExt, t, g.condition(g.someInt())))
	case 7: // both halves of a product
		y := g.operand(t)
		return g.Binary(il.Xor, g.Binary(il.Mul, x, y), g.Binary(pick(g, il.MulHiS, il.MulHiU), x, y))
	case 5:
		return g.BinaryInt(il.And, g.Binary(il.ShrU, x, g.operand(g.someInt())), pick[int64](g, 1, 15, 255))
	}
	return g.Resize(pick(g, il.SExt, il.ZExt), t, g.operand(g.someInt()))
}

func (g *generator) someInt() il.Type { return pick(g, il.I8, il.I16, il.I32, il.I64) }

// someType returns one of the target's types for which suits holds, or Void.
func (g *generator) someType(suits func(il.Type) bool) il.Type {
	for _, i := range g.random.Perm(len(g.types)) {
		if suits(g.types[i]) {
			return g.types[i]
		}
	}
	return il.Void
}

// condition compares two values of type t.
func (g *generator) condition(t il.Type) il.Value {
	if t.IsInt() && g.random.IntN(5) == 0 {
		return g.Binary(pick(g, il.And, il.Or), g.condition(t), g.condition(g.someInt()))
	}
	if t.Elem().IsFloat() {
		return g.compare(pick(g, il.CondsOn(t)...), g.operand(t), g.operand(t))
	}
	if g.random.IntN(3) == 0 {
		return g.compare(pick(g, il.Eq, il.Ne, il.LtS), g.operand(t), g.constant(t, 0))
	}
	return g.compare(pick(g, il.CondsOn(il.I64)...), g.operand(t), g.operand(t))
}

// apply returns the result of op where that involves t and is specified, and otherwise None.
func (g *generator) apply(op il.Op, t il.Type) il.Value {
	info, isInt := op.Info(), t.Elem().IsInt()
	switch {
	case op == il.If && !t.IsVector():
		return g.diamond(t)
	case op == il.Cmp:
		return g.condition(t)
	case isInt && !info.Is(il.OnInts), !isInt && !info.Is(il.OnFloats):
		return il.None
	case info.Shape == il.Convert:
		return g.convert(op, t)
	case info.Shape == il.Shift && t.IsVector() && g.random.IntN(2) == 0:
		return g.Binary(op, g.operand(t), g.operand(t))
	case info.Shape == il.Shift:
		return g.Op(op, t, g.operand(t), g.operand(g.someInt()))
	case op.Is(il.MovesLanes) && t.IsVector():
		return g.rearrange(op, t)
	}
	switch op {
	case il.Select:
		compared := t
		if !t.IsVector() && g.random.IntN(2) == 0 {
			compared = g.someType(func(t il.Type) bool { return !t.IsVector() })
		}
		return g.Select(g.condition(compared), g.operand(t), g.operand(t))
	case il.Store:
		return pick(g, g.update, g.walk)(t)
	case il.Copy:
		if t.IsInt() {
			return g.compound(t)
		}
	case il.DivS, il.DivU, il.RemS, il.RemU: // an even divisor that is not zero
		return g.Op(op, t, g.operand(t), g.Binary(il.Or, g.Op(il.Shl, t, g.operand(t), g.Int(il.I32, 1)), g.constant(t, 2)))
	case il.Clz, il.Ctz:
		return g.Op(op, t, g.Binary(il.Or, g.operand(t), g.constant(t, 16)))
	case il.Sqrt, il.MulAdd, il.Floor, il.Ceil, il.Chop:
		if t.Elem() > il.F64 {
			return il.None
		}
	}
	if info.Shape != il.Uniform || !op.Is(il.Computes) {
		return il.None
	}
	var args []il.Value
	for range info.Arity {
		args = append(args, g.operand(t))
	}
	return g.Op(op, t, args...)
}

// diamond branches on a comparison of t, and passes a t to the join.
func (g *generator) diamond(t il.Type) il.Value {
	x, y, c := g.operand(t), g.operand(t), g.condition(t)
	join := g.NewBlock("")
	join.Params = []il.Value{g.NewVar(t, "")}
	g.End(il.If, []il.Value{c}, il.Edge{To: join, Args: []il.Value{x}}, il.Edge{To: join, Args: []il.Value{y}})
	g.Block = join
	return join.Params[0]
}

// update changes an integer in memory.
func (g *generator) update(t il.Type) il.Value {
	if !t.IsInt() {
		return il.None
	}
	at, y := g.Addr(g.inputs[t], g.random.Int64N(inputCells)*cell), g.operand(t)
	g.Store(at, g.Binary(pick(g, il.Add, il.Sub, il.And, il.Or, il.Xor), g.Load(t, at, il.Access{}), y), il.Access{})
	return g.Load(t, at, il.Access{})
}

func (g *generator) convert(op il.Op, t il.Type) il.Value {
	from := g.someType(func(from il.Type) bool {
		if op == il.Bitcast {
			return from != t && from.Size() == t.Size() && from != il.F80 && t != il.F80
		}
		ints := from.Elem().IsInt()
		return from.Lanes() == t.Lanes() && from != t && (t.IsVector() || from.Size() != t.Size()) || from.Lanes() == 1 && t.Lanes() == 1 && ints != t.IsInt()
	})
	switch ints := from.Elem().IsInt(); {
	case from == il.Void:
	case op == il.Bitcast, op == il.FConv && !ints, (op == il.SToF || op == il.UToF) && ints,
		(op == il.SExt || op == il.ZExt) && ints && from < t, op == il.Trunc && ints && from > t:
		return g.Op(op, t, g.withoutNaN(g.operand(from)))
	case (op == il.FToS || op == il.FToU) && !ints: // from a number that is in range
		back := map[il.Op]il.Op{il.FToS: il.SToF, il.FToU: il.UToF}[op]
		return g.Op(op, t, g.Binary(il.Mul, g.Op(back, from, g.operand(t)), g.constant(from, 0.75)))
	}
	return il.None
}

// rearrange applies an operation that moves lanes to a vector of type t.
func (g *generator) rearrange(op il.Op, t il.Type) il.Value {
	elem, lanes := t.Elem(), t.Lanes()
	below := func(n int) il.Value { return g.Int(il.I32, int64(g.random.IntN(n))) }
	switch {
	case op == il.Splat:
		return g.Op(op, t, g.operand(elem))
	case op == il.Lane:
		return g.Op(op, elem, g.operand(t), below(lanes))
	case op == il.SetLane:
		v := g.operand(t)
		for range pick(g, 1, 2, lanes, 2*lanes) {
			v = g.Op(op, t, v, below(lanes), g.operand(elem))
		}
		return v
	case op == il.Permute:
		return g.Binary(op, g.operand(t), g.operand(il.MaskType(t)))
	case op == il.Shuffle:
		return g.shuffle(t)
	case t.Size() != 16 && t.Size() != g.widest: // only the vectoriser makes the rest
	case op == il.SlideOut:
		by := g.random.IntN(lanes)
		return g.Op(il.Lane, elem, g.Op(op, t, g.operand(t), g.Int(il.I32, int64(by))), below(lanes-by))
	case op == il.Narrow && elem.Size() < 8:
		wide := il.Vector(elem+1, lanes/2)
		return g.Op(op, t, g.operand(wide), g.operand(wide))
	case (op == il.WidenS || op == il.WidenU) && elem.Size() < 8:
		wide := g.Op(op, il.Vector(elem+1, lanes/2), g.operand(t), below(2))
		if elem == il.I32 && g.random.IntN(2) == 0 {
			return g.Op(il.SToF, il.Vector(il.F64, lanes/2), wide)
		}
		return wide
	}
	return il.None
}

// shuffle picks runs of lanes, in a pattern that may repeat in each half, since instructions are made for such.
func (g *generator) shuffle(t il.Type) il.Value {
	from := pick(g, t, t, g.someType(func(from il.Type) bool { return from.IsVector() && from.Elem() == t.Elem() }))
	x := g.operand(from)
	y := pick(g, x, g.operand(from), g.operand(from), g.FromBits(from, 0))
	run, period := min(1<<g.random.IntN(5), from.Lanes()), t.Lanes()>>g.random.IntN(2)
	stride, start := g.random.IntN(3), g.random.IntN(2*from.Lanes())
	indices := make([]int, t.Lanes())
	pattern := pick(g,
		func(int) int { return g.random.IntN(2*from.Lanes()) &^ (run - 1) },
		func(i int) int { return i + g.random.IntN(2)*from.Lanes() },
		func(i int) int { return start + stride*i },
		func(i int) int { return start&^(period/2|1) + i/run/2*run + i/run%2*from.Lanes() },
		func(i int) int { return i ^ start })
	for i := range indices {
		switch {
		case i >= period:
			indices[i] = indices[i-period] + period
		case i%run > 0:
			indices[i] = indices[i-1] + 1
		default:
			indices[i] = pattern(i)
		}
	}
	isFree := g.random.Uint64() & g.random.Uint64() * pick[uint64](g, 0, 1)
	v := g.Shuffle(x, y, t.Lanes(), func(i int) int {
		if isFree>>i&1 != 0 {
			return il.AnyLane
		}
		return indices[i] % (2 * from.Lanes())
	})
	if isFree == 0 {
		return v
	}
	return g.Shuffle(v, g.operand(t), t.Lanes(), func(i int) int { return i + int(isFree>>i&1)*t.Lanes() })
}
