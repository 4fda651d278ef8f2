package interp

import (
	"math/bits"
	"slices"

	"minicc/mid/il"
)

// maxCells bounds the variables of all frames together, and so the depth of recursion.
const maxCells = 1 << 23

// argumentAlignment is the least alignment of an unnamed argument, and of a frame.
const argumentAlignment = 16

func (m *machine) call(l *il.Let, args []Value) {
	sym := m.procedureAt(args[0].Bits())
	if args = args[1:]; sym.Proc == nil {
		m.callUndefined(sym, args)
		return
	}
	base, named := m.sp, len(sym.Proc.Sig.Params)
	varargs := m.passUnnamed(l.Sig.Params[min(named, len(args)):], args[min(named, len(args)):])
	for i, param := range sym.Proc.Sig.Params[:min(named, len(args))] {
		if agg := param.Agg; agg != nil {
			private := m.allocate(agg.Size, agg.Align)
			copy(m.writable(private, agg.Size), m.readable(args[i].Bits(), agg.Size))
			args[i] = Int(private)
		}
	}
	m.push(sym.Proc, args)
	m.base, m.varargs = base, varargs
}

// extent returns the size and alignment of an unnamed argument.
func extent(param il.Param) (size, align int64) {
	if param.Agg != nil {
		return param.Agg.Size, max(param.Agg.Align, argumentAlignment)
	}
	return param.Type.Size(), argumentAlignment
}

func alignUp(n, align int64) int64 { return (n + align - 1) &^ (align - 1) }

// passUnnamed puts the arguments for "..." on the stack, and returns the address
// of the first. The interpreter's va_list is simply the address of the next.
func (m *machine) passUnnamed(params []il.Param, args []Value) int64 {
	total := int64(0)
	for _, param := range params {
		size, align := extent(param)
		total += size + align
	}
	first := m.allocate(total, argumentAlignment)
	at := first
	for i, param := range params {
		size, align := extent(param)
		if at = alignUp(at, align); param.Agg != nil {
			copy(m.writable(at, size), m.readable(args[i].Bits(), size))
		} else {
			m.store(at, args[i])
		}
		at += size
	}
	return first
}

func (m *machine) nextArgument(list int64, param il.Param) int64 {
	size, align := extent(param)
	at := alignUp(m.loadWord(list), align)
	m.store(list, Int(at+size))
	return at
}

// push starts a call of p. A parameter without an argument has no value.
func (m *machine) push(p *il.Proc, args []Value) {
	if m.cellsUsed += len(p.Values); m.cellsUsed > maxCells {
		m.stuck("stack overflow")
	}
	// A frame that an earlier call left beyond the top still has its storage.
	m.frames = slices.Grow(m.frames, 1)[:len(m.frames)+1]
	if m.frames[len(m.frames)-1] == nil {
		m.frames[len(m.frames)-1] = new(frame)
	}
	f := m.frames[len(m.frames)-1]
	m.calls++
	f.proc, f.block, f.next, f.serial, f.base = p, p.Entry(), 0, m.calls, m.sp
	f.cells, f.closures = resized(f.cells, len(p.Values)), resized(f.closures, len(p.Blocks))
	f.trail, f.slots, f.fixed = f.trail[:0], f.slots[:0], m.constantsOf(p)
	m.allocate(argumentAlignment, argumentAlignment) // so that frames have distinct addresses
	for _, slot := range p.Slots {
		f.slots = append(f.slots, m.allocate(slot.Size, slot.Align))
	}
	m.frame = f
	for i, v := range p.Entry().Params {
		if i < len(args) && args[i].Type != il.Void {
			m.bind(v, args[i].as(p.TypeOf(v)))
		}
	}
}

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (m *machine) constantsOf(p *il.Proc) []Value {
	values, ok := m.constants[p]
	if ok {
		return values
	}
	values = make([]Value, len(p.Values))
	for v := range values {
		switch info := &p.Values[v]; info.Kind {
		case il.Number:
			values[v] = FromBits(info.Type, info.Bits)
		case il.SymAddr:
			values[v] = Int(m.addressOf(info.Sym) + info.Bits)
		case il.Undef:
			values[v].Type = info.Type
		}
	}
	m.constants[p] = values
	return values
}

func (m *machine) pop() {
	m.sp, m.cellsUsed = m.base, m.cellsUsed-len(m.proc.Values)
	m.frames, m.frame = m.frames[:len(m.frames)-1], nil
	if len(m.frames) > 0 {
		m.frame = m.frames[len(m.frames)-1]
	}
}

func (m *machine) leave(results []Value) {
	if m.pop(); m.frame == nil {
		m.outcome.Results = slices.Clone(results)
		return
	}
	m.complete(results...)
}

// callUndefined supplies what the back end writes in machine code.
func (m *machine) callUndefined(sym *il.Symbol, args []Value) {
	switch name := sym.Name; {
	case (name == "setjmp" || name == "_setjmp") && len(args) > 0:
		m.setjmp(args[0].Bits())
	case (name == "longjmp" || name == "_longjmp") && len(args) > 1:
		m.longjmp(args[0].Bits(), args[1])
	case name == "__minicc_divide_wide" && len(args) == 3 && uint64(args[2].Bits()) < uint64(args[0].Bits()):
		quotient, _ := bits.Div64(uint64(args[2].Bits()), uint64(args[1].Bits()), uint64(args[0].Bits()))
		m.complete(Int(int64(quotient)))
	case m.OpenWorld:
		m.complete(m.event(name, args))
	default:
		m.stuck("@%s is called, but not defined", name)
	}
}

// A resumption is what setjmp saves: a frame and its place on the stack.
type resumption struct {
	saved frame
	depth int
	sp    int64
}

func (f *frame) clone() frame {
	c := *f
	c.cells, c.trail, c.closures = slices.Clone(f.cells), slices.Clone(f.trail), slices.Clone(f.closures)
	return c
}

// setjmp keeps the resumption itself. The buffer holds its key, so that a copy of the buffer works too.
func (m *machine) setjmp(buffer int64) {
	if m.resumptions == nil {
		m.resumptions = make(map[int64]resumption)
	}
	m.resumptions[buffer] = resumption{m.frame.clone(), len(m.frames), m.sp}
	m.store(buffer, Int(buffer))
	m.complete()
}

func (m *machine) longjmp(buffer int64, result Value) {
	r, ok := m.resumptions[m.loadWord(buffer)]
	if !ok || r.depth > len(m.frames) || m.frames[r.depth-1].serial != r.saved.serial {
		m.stuck("longjmp to a procedure that has returned, or that never called setjmp")
	}
	for len(m.frames) > r.depth {
		m.pop()
	}
	*m.frame, m.sp = r.saved.clone(), r.sp
	if result.Bits() == 0 {
		result = Int(1)
	}
	m.complete(result)
}
