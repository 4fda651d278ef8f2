package loop_test

import (
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/opt"
	"minicc/mid/opt/control"
	"minicc/mid/opt/loop"
	"minicc/mid/opt/scalar"
	"minicc/mid/opt/simplify"
	"minicc/mid/ssa"
)

var update = flag.Bool("update", false, "rewrite the expected IL in testdata")

type pass struct {
	name string
	run  func(*il.Proc, *loop.Env) bool
}

// passes lists the passes in an order that the driver might run them in.
func passes() []pass {
	return []pass{
		{"rotate", loop.Rotate}, {"hoist", loop.Hoist}, {"unswitch", loop.Unswitch}, {"delete", loop.Delete},
		{"unroll-fully", loop.UnrollFully}, {"hoist-bounds", loop.HoistBounds}, {"split", loop.Split}, {"idioms", loop.RecogniseIdioms}, {"vectorise-nests", loop.VectoriseNests},
		{"vectorise", loop.Vectorise}, {"promote", loop.Promote}, {"unroll-rest", loop.UnrollRest},
		{"widen", loop.Widen}, {"unroll", loop.Unroll},
		{"strength", loop.ReduceStrength},
		{"sink-steps", func(p *il.Proc, _ *loop.Env) bool { return loop.SinkSteps(p) }},
	}
}

// machine describes a target that has every vector operation but integer
// division, with addressing modes like those of amd64.
func machine(vectorBytes int) *il.Features {
	return &il.Features{
		IntRegisters: 14, FloatRegisters: 16, VectorBytes: vectorBytes, IndexWithOffset: true,
		ScaledIndex: func(_ il.Type, scale int64) bool { return scale <= 8 },
		VectorCost: func(op il.Op, _, _ il.Type) int {
			if op.Is(il.Divides) {
				return 0
			}
			return 1
		},
	}
}

// TestPasses runs the cases in testdata/PASS.txtar. The section NAME holds a
// procedure, and "NAME after" what the pass makes of it, unless it is to leave it alone.
func TestPasses(t *testing.T) {
	for _, pass := range passes() {
		path := filepath.Join("testdata", pass.name+".txtar")
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for i, file := range archive.Files {
			if strings.HasSuffix(file.Name, " after") {
				continue
			}
			t.Run(pass.name+"/"+file.Name, func(t *testing.T) {
				got, changed := runCase(t, pass, string(file.Data))
				if expected := i+1 < len(archive.Files) && archive.Files[i+1].Name == file.Name+" after"; changed != expected {
					t.Fatalf("the pass reports %v, and leaves:\n%s", changed, got)
				}
				if changed && *update {
					archive.Files[i+1].Data = []byte(got)
				} else if changed {
					if diff := cmp.Diff(string(archive.Files[i+1].Data), got); diff != "" {
						t.Error(diff)
					}
				}
			})
		}
		if *update {
			if err := os.WriteFile(path, txtar.Format(archive), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func runCase(t *testing.T, pass pass, source string) (after string, changed bool) {
	file, err := text.Parse("case.il", "il 1\n"+source)
	if err != nil {
		t.Fatal(err)
	}
	p := file.Module.Procs()[0]
	ssa.Construct(p)
	before := p.Clone()
	tidy(p)
	changed = pass.run(p, &loop.Env{Features: machine(16)})
	if err := check.WellFormed(p); err != nil {
		t.Fatalf("%v\n%s", err, text.Proc(p))
	}
	tidy(p)
	finished := 0
	for _, in := range withFitted(inputs(rand.New(rand.NewPCG(1, 2)), 40), before) {
		original := in.record(before)
		if original.IsComplete() {
			finished++
		}
		if err := original.RefinedBy(in.run(p)); err != nil {
			t.Fatalf("on %v: %v\n%s", in, err, text.Proc(p))
		}
	}
	if finished < 10 {
		t.Fatalf("only %d runs of the source come to a certain end", finished)
	}
	return text.Proc(p), changed
}

// tidy does what the general optimiser does between the loop passes.
func tidy(p *il.Proc) {
	for range 2 {
		simplify.Simplify(p, &opt.Env{})
		scalar.GVN(p)
		scalar.DVE(p)
		control.CleanFlow(p)
	}
}

// memorySize is the size of the object that pointers point into.
const memorySize = 1 << 13

// An input gives a procedure its arguments, by the names of its parameters: a, b
// and c point into one object, and the others are small numbers.
type input struct {
	offsets [3]int64
	numbers [3]int64
	// arrays, unless it is nil, gives each pointer an object of its own: a copy of that part of the memory.
	arrays []span
}

type span struct{ start, end int64 }

// inputs returns arguments under which arrays are apart, the same, or a few bytes from each other.
func inputs(r *rand.Rand, count int) []input {
	all := make([]input, count)
	for i := range all {
		in := &all[i]
		in.offsets = [3]int64{memorySize / 8, 3 * memorySize / 8, 5 * memorySize / 8}
		in.numbers = [3]int64{r.Int64N(42), r.Int64N(6), r.Int64N(5) - 1}
		switch to, from := r.IntN(3), r.IntN(3); i % 4 {
		case 1:
			in.offsets[to] = in.offsets[from] + (r.Int64N(19)-9)<<r.IntN(4)
		case 2:
			in.offsets[to] = in.offsets[from] + (r.Int64N(129)-64)*8
		case 3:
			in.numbers[0] = 16 * (r.Int64N(4) + 1) / (r.Int64N(2) + 1)
		}
	}
	return all
}

// withFitted adds a copy of each input whose arrays are far apart. There each array is an object that ends
// where p's accesses do. So a pass that reads too far, or goes from one array to another, gets stuck.
func withFitted(all []input, p *il.Proc) []input {
	p = p.Clone()
	touch := p.Addr(&il.Symbol{Name: "touch"}, 0)
	for _, b := range p.Blocks {
		var lets []*il.Let
		for _, l := range b.Lets {
			var addresses []il.Value
			size := p.Int(il.I64, l.Type.StoredSize())
			switch l.Op {
			case il.Load, il.Store:
				addresses = l.Args[:1]
			case il.MemSet:
				addresses, size = l.Args[:1], l.Args[2]
			case il.MemCopy:
				addresses, size = l.Args[:2], l.Args[2]
			}
			for _, address := range addresses {
				lets = append(lets, p.NewLet(il.Extern, il.I64, il.None, touch, address, size))
			}
			lets = append(lets, l)
		}
		b.Lets = lets
	}
	for i, in := range all {
		if i%4 == 0 || i%4 == 3 {
			in.arrays = in.touched(p)
			all = append(all, in)
		}
	}
	return all
}

// touched returns what p says it touches near each pointer.
func (in input) touched(p *il.Proc) (arrays []span) {
	for _, offset := range in.offsets {
		arrays = append(arrays, span{offset, offset})
	}
	var memory int64
	in.run(p)(interp.Config{Fuel: 1 << 20, Observe: func(e interp.Event) {
		if e.Action == "start" {
			memory = e.Args[0].Bits()
		} else if e.Action == "touch" {
			start := e.Args[0].Bits() - memory
			if end := start + e.Args[1].Bits(); 0 <= start && start < end && end <= memorySize {
				array := &arrays[min(max(start-memorySize/16, 0)/(memorySize/4), 2)]
				array.start, array.end = min(array.start, start), max(array.end, end)
			}
		}
	}})
	return arrays
}

func (in input) record(p *il.Proc) interp.Original { return interp.Record(in.run(p), 1<<20) }

// run calls p. The first event gives the address of the memory, and the last the results.
func (in input) run(p *il.Proc) interp.Run {
	data := &il.Data{Size: memorySize, Align: 16, Bytes: make([]byte, memorySize)}
	r := rand.NewChaCha8([32]byte{byte(in.numbers[0])})
	r.Read(data.Bytes)
	for i := 3; i < memorySize; i += 4 {
		data.Bytes[i] = data.Bytes[i]&0x80 + 0x3f + data.Bytes[i]&1 // as a float, near 1 or -1
	}
	memory, callee := &il.Symbol{Name: "memory", Data: data}, &il.Symbol{Name: "f", Proc: p}
	main := il.NewProc(&il.Symbol{Name: "main"}, &il.Signature{})
	b := &il.Builder{Proc: main, Block: main.Entry()}
	b.Op(il.Extern, il.I64, b.Addr(&il.Symbol{Name: "start"}, 0), b.Addr(memory, 0))
	var args []il.Value
	numbers := in.numbers[:]
	for _, param := range p.Entry().Params {
		if i := slices.Index([]string{"a", "b", "c"}, p.Values[param].Name); i >= 0 && in.arrays != nil {
			array := in.arrays[i]
			own := &il.Data{Size: array.end - array.start, Align: 1, Bytes: data.Bytes[array.start:array.end]}
			args = append(args, b.Addr(&il.Symbol{Name: p.Values[param].Name, Data: own}, in.offsets[i]-array.start))
		} else if i >= 0 {
			args = append(args, b.Addr(memory, in.offsets[i]))
		} else {
			args, numbers = append(args, b.Int(p.TypeOf(param), numbers[0])), numbers[1:]
		}
	}
	report := b.Addr(&il.Symbol{Name: "report"}, 0)
	b.Op(il.Extern, il.I64, append([]il.Value{report}, b.Call(p.Sig, b.Addr(callee, 0), args...).Outs...)...)
	b.Return()
	main.Nest()
	return func(config interp.Config) interp.Outcome { return interp.Call(main, config) }
}
