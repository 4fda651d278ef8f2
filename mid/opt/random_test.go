package opt_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/opt/opttest"
	"minicc/mid/pipeline"
	"minicc/mid/ssa"
)

// programMaker builds modules of IL/I with any control flow, and with loads,
// stores, copies and calls whose addresses often overlap. Every run ends. Some are stuck
// by an overflow or a broken promise, and some depend on an arbitrary value.
type programMaker struct {
	il.Builder
	rng      *rand.Rand
	module   *il.Module
	globals  []*il.Symbol
	callees  []*il.Proc
	ints     []il.Value // I32 variables
	pointers []il.Value // each with room for objectSize/2 bytes
	blocks   []*il.Block
	fuel     il.Value
	// The kinds of hazard, of which a module has few, so that most of its runs come to a certain end.
	overflows, undefs, classes, promises bool
}

const objectSize = 32

func randomModule(seed uint64) *il.Module {
	m := &programMaker{rng: rand.New(rand.NewPCG(seed, 5)), module: &il.Module{}}
	m.overflows, m.undefs, m.classes, m.promises = m.rng.IntN(2) == 0, m.rng.IntN(4) == 0, m.rng.IntN(3) == 0, m.rng.IntN(3) == 0
	for i := range 3 {
		sym := m.module.NewSymbol(fmt.Sprint("g", i), il.Local)
		sym.Data = &il.Data{Size: objectSize, Align: 8, Bytes: []byte{1, 2, 3, 4, 5, 6, 7, 8, byte(i)}}
		m.globals = append(m.globals, sym)
	}
	for i := range m.rng.IntN(3) {
		m.callees = append(m.callees, m.procedure(fmt.Sprint("f", i), il.Local, il.I32, il.I32, il.I64))
	}
	m.procedure("main", il.Global, il.I32, il.I32)
	return m.module
}

func (m *programMaker) procedure(name string, linkage il.Linkage, params ...il.Type) *il.Proc {
	sig := &il.Signature{Results: []il.Type{il.I32}}
	for _, t := range params {
		sig.Params = append(sig.Params, il.Param{Type: t, Restrict: t == il.I64 && m.promises})
	}
	p := il.NewProc(m.module.NewSymbol(name, linkage), sig)
	m.Builder, m.blocks = il.Builder{Proc: p, Block: p.Entry()}, nil
	m.ints = []il.Value{p.Entry().Params[0], p.Entry().Params[1], m.Op(il.Copy, il.I32, m.Int(il.I32, 0)), m.Op(il.Copy, il.I32, m.Int(il.I32, 1))}
	for range 2 {
		m.Let(il.MemSet, il.Void, il.None, m.SlotAddr(m.NewSlot("s", objectSize, 8), 0), m.Int(il.I8, 3), m.Int(il.I64, objectSize))
	}
	m.pointers = append([]il.Value{m.Op(il.Copy, il.I64, m.object())}, p.Entry().Params[2:]...)
	m.fuel = m.Op(il.Copy, il.I32, m.Int(il.I32, 0))
	for range 2 + m.rng.IntN(9) {
		m.blocks = append(m.blocks, p.NewBlock(""))
	}
	m.Jump(m.blocks[0])
	for i, b := range m.blocks {
		m.Block = b
		for range m.rng.IntN(5) {
			m.statement()
		}
		m.terminator(i)
	}
	return p
}

func (m *programMaker) object() il.Value {
	if m.rng.IntN(2) == 0 {
		return m.SlotAddr(m.rng.Int32N(2), 0)
	}
	return m.Addr(opttest.Pick(m.rng, m.globals...), 0)
}

// address returns one with room for eight bytes.
func (m *programMaker) address() il.Value {
	base := opttest.Pick(m.rng, m.object(), m.object(), opttest.Pick(m.rng, m.pointers...))
	if m.rng.IntN(8) == 0 {
		base = m.Binary(il.Add, base, m.Resize(il.ZExt, il.I64, m.BinaryInt(il.And, opttest.Pick(m.rng, m.ints...), 4)))
		return m.Offset(base, opttest.Pick[int64](m.rng, 0, 4))
	}
	return m.Offset(base, opttest.Pick[int64](m.rng, 0, 0, 0, 4, 4, 8, 1, 6))
}

// access returns the marks for a load or a store.
func (m *programMaker) access() il.Access {
	if !m.classes {
		return il.Access{Volatile: m.rng.IntN(24) == 0}
	}
	return opttest.Pick(m.rng, il.Access{}, il.Access{Class: 1}, il.Access{Class: 1}, il.Access{Class: 2}, il.Access{Class: 1, Record: 8}, il.Access{Record: 8, Field: 4})
}

// hazard returns an operation that overflows for some of the inputs.
func (m *programMaker) hazard(x il.Value) il.Value {
	v := m.Binary(opttest.Pick(m.rng, il.Add, il.Add, il.Sub, il.Mul, il.Shl), x, opttest.Pick(m.rng, m.integer(), m.Int(il.I32, 1), m.Int(il.I32, math.MaxInt32-2)))
	m.Def(v).NoWrap = m.overflows
	return v
}

func (m *programMaker) integer() il.Value {
	if m.undefs && m.rng.IntN(24) == 0 {
		return m.Undef(il.I32)
	}
	if m.rng.IntN(3) == 0 {
		return m.Int(il.I32, opttest.Pick[int64](m.rng, 0, 1, 2, 3, 4, 5, 7, -1, 255))
	}
	return opttest.Pick(m.rng, m.ints...)
}

func (m *programMaker) condition() il.Value {
	return m.Cmp(opttest.Pick(m.rng, il.CondsOn(il.I64)...), opttest.Pick(m.rng, m.ints[:1+m.rng.IntN(4)]...), m.integer())
}

func (m *programMaker) statement() {
	dst, t := opttest.Pick(m.rng, m.ints...), opttest.Pick(m.rng, il.I32, il.I32, il.I32, il.I32, il.I8, il.I16, il.I64)
	switch choice := m.rng.IntN(25); {
	case choice >= 23:
		m.Assign(dst, m.hazard(m.integer()))
	case choice == 20:
		m.Assign(dst, m.gathered())
	case choice == 21:
		m.scatter()
	case choice == 22:
		op, sum := opttest.Pick(m.rng, il.Add, il.Add, il.Xor, il.Mul, il.MinS, il.MaxU), m.integer()
		for range 2 + m.rng.IntN(4) {
			sum = m.Binary(opttest.Pick(m.rng, op, op, il.Sub), sum, m.integer())
		}
		m.Assign(dst, sum)
	case choice < 4:
		m.Assign(dst, m.Binary(opttest.Pick(m.rng, il.Add, il.Add, il.Sub, il.Mul, il.And, il.Or, il.Xor, il.Shl, il.ShrS, il.ShrU), m.integer(), m.integer()))
	case choice < 6:
		m.Assign(dst, opttest.Pick(m.rng, m.integer(), m.integer(), m.condition()))
	case choice < 7:
		m.Assign(dst, m.BinaryInt(opttest.Pick(m.rng, il.DivS, il.RemS, il.DivU, il.RemU), m.integer(), 2+m.rng.Int64N(7)))
	case choice < 11:
		m.Assign(dst, m.Resize(il.SExt, il.I32, m.Load(t, m.address(), m.access())))
	case choice < 15:
		m.Store(m.address(), m.Resize(il.SExt, t, m.integer()), m.access())
	case choice < 16:
		m.Let(il.MemCopy, il.Void, il.None, m.Offset(m.object(), objectSize/2), m.object(), m.Int(il.I64, opttest.Pick[int64](m.rng, 3, 8, 12, 16)))
		m.Let(il.MemCopy, il.Void, il.None, m.object(), m.Offset(m.object(), objectSize/2), m.Int(il.I64, opttest.Pick[int64](m.rng, 0, 7, 16)))
	case choice < 17:
		m.Assign(opttest.Pick(m.rng, m.pointers...), m.Offset(m.object(), opttest.Pick[int64](m.rng, 0, 4)))
	case choice < 19 && len(m.callees) > 0:
		callee := opttest.Pick(m.rng, m.callees...)
		m.Assign(dst, m.Call(callee.Sig, m.Addr(callee.Sym, 0), m.integer(), m.integer(), opttest.Pick(m.rng, m.object(), m.pointers[0])).Dst())
	}
}

// byteOrder returns the places of the bytes of an integer: in order, reversed, or nearly so.
func (m *programMaker) byteOrder() []int64 {
	return opttest.Pick(m.rng, [][]int64{{0, 1}, {1, 0}, {1, 2}, {0, 1, 2, 3}, {3, 2, 1, 0}, {0, 2, 1, 3}, {0, 1, 2}, {0, 0}}...)
}

// gathered returns an integer made of the bytes of another, or of bytes in memory.
func (m *programMaker) gathered() il.Value {
	from, whole, inMemory, sum := m.address(), m.integer(), m.rng.IntN(2) == 0, m.Int(il.I32, 0)
	for i, place := range m.byteOrder() {
		piece := m.BinaryInt(il.And, m.BinaryInt(opttest.Pick(m.rng, il.ShrU, il.ShrS), whole, 8*int64(i)), 255)
		if inMemory {
			piece = m.Resize(opttest.Pick(m.rng, il.ZExt, il.ZExt, il.ZExt, il.SExt), il.I32, m.Load(il.I8, m.Offset(from, int64(i)), il.Access{}))
		}
		sum = m.Binary(opttest.Pick(m.rng, il.Or, il.Add, il.Xor), sum, m.BinaryInt(il.Shl, piece, 8*place))
		m.perhapsInterfere()
	}
	return sum
}

// scatter stores an integer byte by byte.
func (m *programMaker) scatter() {
	to, whole := m.address(), m.integer()
	for i, place := range m.byteOrder() {
		m.Store(m.Offset(to, int64(i)), m.Resize(il.ZExt, il.I8, m.BinaryInt(il.ShrU, whole, 8*place)), il.Access{})
		m.perhapsInterfere()
	}
}

func (m *programMaker) perhapsInterfere() {
	switch m.rng.IntN(12) {
	case 0:
		m.Store(m.address(), m.integer(), m.access())
	case 1:
		m.Assign(m.ints[3], m.Load(il.I32, m.address(), m.access()))
	}
}

// terminator goes backwards only while fuel lasts.
func (m *programMaker) terminator(i int) {
	later := func() il.Edge { return il.Edge{To: opttest.Pick(m.rng, m.blocks[i+1:min(len(m.blocks), i+4)]...)} }
	switch choice := m.rng.IntN(16); {
	case i == len(m.blocks)-1:
		m.finish()
	case choice >= 14:
		m.guardedTest(later().To, later().To)
	case choice == 12:
		m.similarArms(later().To)
	case choice == 13:
		m.stateMachine(later().To)
	case choice == 10:
		m.testChain(later().To, later().To)
	case choice == 11:
		m.chooseConstant(later().To)
	case choice < 2:
		m.Jump(later().To)
	case choice < 7:
		m.End(il.If, []il.Value{opttest.Pick(m.rng, m.condition(), m.condition(), m.integer())}, later(), later())
	case choice < 8:
		m.End(il.Switch, []il.Value{opttest.Pick(m.rng, m.integer(), m.BinaryInt(il.And, m.integer(), 3))}, later(), later(), later()).Cases =
			[]il.Case{{Lo: 0, Hi: 0, Succ: 1}, {Lo: 1, Hi: 2, Succ: 2}, {Lo: 3, Hi: 3, Succ: 1}}
	default:
		m.Let(il.Add, il.I32, m.fuel, m.fuel, m.Int(il.I32, 1)).NoWrap = true
		m.If(m.Cmp(il.LtS, m.fuel, m.Int(il.I32, 5)), opttest.Pick(m.rng, m.blocks[:i+1]...), later().To)
	}
}

// guardedTest goes to hit if a guard holds, and then a test that may overflow where the guard does not.
func (m *programMaker) guardedTest(hit, miss *il.Block) {
	x, guarded := opttest.Pick(m.rng, m.ints[:2]...), m.NewBlock("")
	m.If(opttest.Pick(m.rng, m.Cmp(il.LtU, x, m.Int(il.I32, 3)), m.condition()), guarded, miss)
	m.Block = guarded
	m.If(m.Cmp(opttest.Pick(m.rng, il.LtS, il.Eq, il.GtU), m.hazard(x), m.integer()), hit, miss)
}

// similarArms makes an If whose arms have a statement in common.
func (m *programMaker) similarArms(join *il.Block) {
	rng, seed, arms := m.rng, m.rng.Uint64(), []*il.Block{m.NewBlock(""), m.NewBlock("")}
	m.If(m.condition(), arms[0], arms[1])
	for _, m.Block = range arms {
		m.perhapsInterfere()
		m.rng = rand.New(rand.NewPCG(seed, 0))
		m.statement()
		m.rng = rng
		m.perhapsInterfere()
		m.Jump(join)
	}
}

// stateMachine makes a loop of a few trips that switches on a state.
func (m *programMaker) stateMachine(exit *il.Block) {
	someState := func() il.Value { return m.Int(il.I32, m.rng.Int64N(4)) }
	state, trips := m.Op(il.Copy, il.I32, opttest.Pick(m.rng, someState(), m.integer())), m.Op(il.Copy, il.I32, m.Int(il.I32, 0))
	header, latch := m.NewBlock(""), m.NewBlock("")
	m.Jump(header)
	m.Block = header
	m.End(il.Switch, []il.Value{state}).Cases = []il.Case{{Lo: 0, Hi: 0, Succ: 1}, {Lo: 1, Hi: 1, Succ: 2}}
	for range 3 {
		arm, change := m.NewBlock(""), m.NewBlock("")
		header.Succs, m.Block = append(header.Succs, il.Edge{To: arm}), arm
		m.statement()
		m.If(m.condition(), change, latch)
		m.Block = change
		m.Assign(state, someState())
		m.Jump(latch)
	}
	m.Block = latch
	m.Let(il.Add, il.I32, trips, trips, m.Int(il.I32, 1))
	m.Let(il.Add, il.I32, m.ints[2], m.ints[2], state)
	m.If(m.Cmp(il.LtS, trips, m.Int(il.I32, 5)), header, exit)
}

// testChain goes to hit if any of a few comparisons of one integer holds.
func (m *programMaker) testChain(hit, miss *il.Block) {
	x := opttest.Pick(m.rng, m.ints...)
	for range 2 + m.rng.IntN(3) {
		cond, next := opttest.Pick(m.rng, il.Eq, il.Eq, opttest.Pick(m.rng, il.CondsOn(il.I64)...)), m.NewBlock("")
		m.If(m.Cmp(cond, m.BinaryInt(il.Add, x, opttest.Pick[int64](m.rng, 0, 0, -2)), m.Int(il.I32, m.rng.Int64N(8)-1)), hit, next)
		m.Block = next
	}
	m.Jump(miss)
}

func (m *programMaker) chooseConstant(join *il.Block) {
	dst, first := opttest.Pick(m.rng, m.ints...), m.rng.Int64N(4)-2
	head := m.Block
	term := m.End(il.Switch, []il.Value{opttest.Pick(m.rng, m.ints...)})
	for i := range 6 {
		m.Block = m.NewBlock("")
		m.Assign(dst, m.Int(il.I32, opttest.Pick[int64](m.rng, 0, 1, -1, 127, 128, -40000)))
		m.Jump(join)
		if head.Succs = append(head.Succs, il.Edge{To: m.Block}); i > 0 && m.rng.IntN(6) > 0 {
			term.Cases = append(term.Cases, il.Case{Lo: first + int64(i), Hi: first + int64(i), Succ: i})
		}
	}
}

// finish returns a digest of some variables and some memory.
func (m *programMaker) finish() {
	sum := m.fuel
	for _, v := range m.ints[m.rng.IntN(3):] {
		sum = m.Binary(il.Add, m.BinaryInt(il.Mul, sum, 31), v)
	}
	for range m.rng.IntN(6) {
		sum = m.Binary(il.Add, m.BinaryInt(il.Mul, sum, 31), m.Load(il.I32, m.address(), il.Access{}))
	}
	m.Return(sum)
}

// Each pass must refine the IL just before it, which may promise less than the source did.
var scale = flag.Int("scale", 1, "multiply the number of random programs")

func TestRandomProgramsAreRefined(t *testing.T) {
	pool := append(pipeline.Names(pipeline.List(pipeline.Backend{}), func(e pipeline.Entry) bool { return e.Optional }), "uce", "prune", "always-inline")
	changes, runs, complete := make(map[string]int), 0, 0
	for seed := range uint64(*scale * 300) {
		module, rng := randomModule(seed), rand.New(rand.NewPCG(seed, 6))
		inputs := [][]int64{{0, 0}, {1, 3}, {-1, 2}, {5, 255}, {rng.Int64N(9), rng.Int64()}, {math.MaxInt32, 1}, {2, math.MinInt32}}
		main := func(input []int64) interp.Run {
			return opttest.Calling(module.Lookup("main").Proc, interp.Imperative, input...)
		}
		originals := make([]interp.Original, len(inputs))
		record := func() {
			for i, input := range inputs {
				originals[i] = interp.Record(main(input), 1e6)
				runs, complete = runs+1, complete+int(il.Truth(originals[i].IsComplete()))
			}
		}
		record()
		names := []string{"settle-undef", "simplify", "flow"}
		if seed%4 == 0 { // most other passes spoil its switches
			names = append(names, "switch-tables")
		}
		for range 24 {
			names = append(names, opttest.Pick(rng, pool...))
		}
		for _, p := range module.Procs() {
			ssa.Construct(p)
		}
		before := ""
		for _, name := range names {
			if opttest.Run(t, module, opttest.Machine(16), name); text.Module(module) == before {
				continue
			}
			changes[name]++
			for i, original := range originals {
				if err := original.RefinedBy(main(inputs[i])); err != nil {
					t.Fatalf("seed %d, on %v, after %s: %v\n%s\nbecomes\n%s", seed, inputs[i], name, err, before, text.Module(module))
				}
			}
			before = text.Module(module)
			record()
		}
	}
	if t.Log(complete, runs); 3*complete < 2*runs {
		t.Errorf("only %d of %d runs came to a certain end", complete, runs)
	}
	for _, name := range []string{"sccp", "gvn", "scalarise", "loads", "stores", "ranges", "thread", "if-convert", "inline", "arguments", "globals", "sink", "hoist-common", "states", "reassociate", "merge-stores",
		"gather-bytes", "merge-tests", "switch-tables"} {
		if changes[name] < 5 {
			t.Errorf("%s changed only %d programs", name, changes[name])
		}
	}
}
