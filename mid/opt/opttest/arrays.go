package opttest

import (
	"math/rand/v2"
	"slices"

	"minicc/mid/il"
	"minicc/mid/interp"
)

// memorySize is the size of the object that pointers point into.
const memorySize = 1 << 13

// An Input gives a procedure its arguments, by the names of its parameters: a, b
// and c point into one object, and the others are small numbers.
type Input struct {
	offsets [3]int64
	numbers [3]int64
	// arrays, unless it is nil, gives each pointer an object of its own: a copy of that part of the memory.
	arrays []span
}

type span struct{ start, end int64 }

// Inputs returns arguments under which arrays are apart, the same, or a few bytes from each other.
func Inputs(r *rand.Rand, count int) []Input {
	all := make([]Input, count)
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

// WithFitted adds a copy of each input whose arrays are far apart. There each array is an object that ends
// where p's accesses do. So a pass that reads too far, or goes from one array to another, gets stuck.
func WithFitted(all []Input, p *il.Proc) []Input {
	p = p.Clone()
	touch := p.Addr(&il.Symbol{Name: "touch"}, 0)
	p.ExpandLets(p.Blocks, func(b *il.Builder, _ *il.Block, l *il.Let) bool {
		switch l.Op {
		case il.Load, il.Store:
			b.Let(il.Extern, il.I64, il.None, touch, l.Args[0], p.Int(il.I64, l.Type.StoredSize()))
		case il.MemCopy:
			b.Let(il.Extern, il.I64, il.None, touch, l.Args[1], l.Args[2])
			fallthrough
		case il.MemSet:
			b.Let(il.Extern, il.I64, il.None, touch, l.Args[0], l.Args[2])
		}
		return true
	})
	for i, in := range all {
		if i%4 == 0 || i%4 == 3 {
			in.arrays = in.touched(p)
			all = append(all, in)
		}
	}
	return all
}

// touched returns what p says it touches near each pointer.
func (in Input) touched(p *il.Proc) (arrays []span) {
	for _, offset := range in.offsets {
		arrays = append(arrays, span{offset, offset})
	}
	var memory int64
	in.Run(p)(interp.Config{Fuel: 1 << 20, Observe: func(e interp.Event) {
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

// Record runs p, for other versions of it to be compared with.
func (in Input) Record(p *il.Proc) interp.Original { return interp.Record(in.Run(p), 1<<20) }

// Run calls p. The first event gives the address of the memory, and the last the results.
func (in Input) Run(p *il.Proc) interp.Run {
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
