package interp

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math/bits"
	"slices"

	"minicc/mid/il"
)

// maxCells bounds the variables of all frames together, and so the depth of recursion.
const maxCells = 1 << 23

// argumentAlignment is the least alignment of an unnamed argument, and of a frame.
const argumentAlignment = 16

// A procedure holds what all the calls of one have in common.
type procedure struct {
	proc      *il.Proc
	constants []datum // by Value
	isLibrary bool
}

func (m *machine) procedureOf(p *il.Proc) *procedure {
	if known := m.procedures[p]; known != nil {
		return known
	}
	constants := make([]datum, len(p.Values))
	for v := range constants {
		switch info := &p.Values[v]; info.Kind {
		case il.Number, il.Packed:
			constants[v].Value = Constant(info)
		case il.SymAddr:
			constants[v] = m.addressOf(info.Sym).plus(info.Bits)
		}
	}
	m.procedures[p] = &procedure{p, constants, m.Library[p.Sym]}
	return m.procedures[p]
}

func (m *machine) calleeAt(address *datum) *il.Symbol {
	at, o := m.decide(address, "a callee"), address.object
	if o == nil || o.address != at {
		o = m.objectAt(at)
	}
	if m.AsC && at == 0 {
		m.stuck("a call through a null pointer")
	}
	if o != nil && o.kind == outside && m.protections[at/pageSize]&mayExecute != 0 {
		m.unsupported("a call of machine code that the program has written")
	}
	if o == nil || o.kind != symbol || o.sym.Data != nil {
		m.stuck("a call of %#x, which is not the address of a procedure", uint64(at))
	}
	return o.sym
}

func (m *machine) call(l *il.Let, args []datum) {
	sym, args := m.calleeAt(&args[0]), args[1:]
	if (sym.Proc == nil || m.Library[sym]) && m.callAllocator(sym, args) {
		return
	}
	if m.AsC && m.Library[sym] && m.callBlockFunction(sym.Name, args) {
		return
	}
	if sym.Proc == nil || m.Library[sym] && sym.Name == "siglongjmp" { // which must know what sigsetjmp has kept
		m.callUndefined(sym, args)
		return
	}
	p, base := sym.Proc, m.sp
	named, varargs := min(len(p.Sig.Params), len(args)), number(0)
	if p.Sig.Variadic && m.AsC && m.Library[sym] && optionalWords(sym.Name) > 0 {
		varargs = m.passWords(args[named:], optionalWords(sym.Name))
	} else if p.Sig.Variadic {
		varargs = m.passUnnamed(l.Sig.Params[named:], args[named:])
	}
	for i, param := range p.Sig.Params[:named] {
		if agg := param.Agg; agg != nil {
			private := m.newOnStack(slot, p.Values[p.Entry().Params[i]].Name, agg.Size, agg.Align).pointer(0)
			m.copyMemory(&private, &args[i], agg.Size)
			args[i] = private
		}
	}
	m.push(p, args, base)
	m.varargs = varargs
}

// extent returns the size and alignment of an unnamed argument.
func extent(param il.Param) (size, align int64) {
	if param.Agg != nil {
		return param.Agg.Size, max(param.Agg.Align, argumentAlignment)
	}
	return param.Type.Size(), argumentAlignment
}

// passUnnamed puts the arguments for "..." on the stack, and returns the address
// of the first. The interpreter's va_list is simply the address of the next.
func (m *machine) passUnnamed(params []il.Param, args []datum) datum {
	offsets, total, strictest := make([]int64, len(params)), int64(0), int64(argumentAlignment)
	for i, param := range params {
		size, align := extent(param)
		offsets[i] = il.AlignUp(total, align)
		total, strictest = offsets[i]+size, max(strictest, align)
	}
	area := m.newOnStack(temporary, unnamedArguments, il.AlignUp(total, argumentAlignment), strictest)
	for i, param := range params {
		if at := area.pointer(offsets[i]); param.Agg != nil {
			m.copyMemory(&at, &args[i], param.Agg.Size)
		} else {
			m.store(&at, &args[i], il.Access{})
		}
	}
	return area.pointer(0)
}

const unnamedArguments = "the arguments for '...'"

// passWords passes so many whole words, as registers would.
func (m *machine) passWords(args []datum, count int64) datum {
	params, words := slices.Repeat([]il.Param{{Type: il.I64}}, int(count)), slices.Repeat([]datum{number(0)}, int(count))
	for i := range min(len(args), len(words)) {
		words[i] = args[i].as(il.I64)
	}
	return m.passUnnamed(params, words)
}

func (m *machine) nextArgument(list datum, param il.Param) datum {
	size, align := extent(param)
	at := m.loadWord(list)
	at = at.plus(il.AlignUp(at.Bits(), align) - at.Bits())
	m.storeWord(list, at.plus(size))
	return at
}

// push starts a call of p, whose objects lie below base. A parameter without an argument has no value.
func (m *machine) push(p *il.Proc, args []datum, base int64) {
	if m.cellsUsed += len(p.Values); m.cellsUsed > maxCells {
		m.unsupported("stack overflow")
	}
	shared, young := m.procedureOf(p), m.births+1
	// A frame that an earlier call left beyond the top still has its storage.
	frames := slices.Grow(m.frames, 1)[:len(m.frames)+1]
	if frames[len(frames)-1] == nil {
		frames[len(frames)-1] = new(frame)
	}
	f := frames[len(frames)-1]
	m.calls++
	f.procedure, f.block, f.next, f.serial, f.base = shared, p.Entry(), 0, m.calls, base
	f.cells, f.closures = resized(f.cells, len(p.Values)), resized(f.closures, len(p.Blocks))
	f.trail, f.slots, f.interrupted = f.trail[:0], f.slots[:0], nil
	m.frames, m.frame = frames, f
	m.sp = (m.sp - argumentAlignment) &^ (argumentAlignment - 1) // so that frames have distinct addresses
	for _, s := range p.Slots {
		f.slots = append(f.slots, m.newOnStack(slot, s.Name, s.Size, s.Align))
	}
	for i, v := range p.Entry().Params {
		if i >= len(args) || args[i].Type == il.Void {
			continue
		}
		arg := args[i].as(p.TypeOf(v))
		if arg.limit == 0 {
			arg.limit = young
		}
		if i == 0 && p.Sig.ResultAgg != nil {
			m.restrict(&arg, "the address of an aggregate result")
		} else if i < len(p.Sig.Params) && p.Sig.Params[i].Restrict {
			m.restrict(&arg, "the restrict parameter "+cmp.Or(p.Values[v].Name, "without a name"))
		}
		m.bind(v, arg)
	}
}

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (m *machine) pop() {
	m.endPromises()
	m.endReentries()
	m.cutStack(m.base)
	m.cellsUsed -= len(m.proc.Values)
	m.frames, m.frame = m.frames[:len(m.frames)-1], nil
	if len(m.frames) > 0 {
		m.frame = m.frames[len(m.frames)-1]
	}
}

func (m *machine) leave(results []datum) {
	if len(m.frames) == 1 {
		m.outcome.Results, m.outcome.unsettled = m.show("a result", results)
	}
	interrupted := m.interrupted
	if m.pop(); interrupted != nil {
		m.blocked = interrupted.blocked
		m.endSystemCall(interrupted.result)
	} else if m.frame != nil {
		m.complete(results...)
	}
}

// callUndefined supplies what the back end writes in machine code, and in an open world all else.
func (m *machine) callUndefined(sym *il.Symbol, args []datum) {
	switch name := sym.Name; {
	case len(args) > 0 && (name == "setjmp" || name == "_setjmp" || name == "sigsetjmp" || sym.Is(il.ReturnsTwice) && args[0].object != nil):
		m.setjmp(args[0], name == "sigsetjmp" && len(args) > 1 && args[1].Bits() != 0)
	case len(args) > 1 && (name == "longjmp" || name == "_longjmp" || name == "siglongjmp"):
		m.longjmp(args[0], args[1])
	case name == "__minicc_get_fp_state":
		m.complete(m.floatState())
	case name == "__minicc_set_fp_state" && len(args) == 1:
		m.setFloatState(&args[0])
		m.complete()
	case name == "__minicc_divide_wide" && len(args) == 3 && args[2].unsigned() < args[0].unsigned():
		operand := func(i int) uint64 { return uint64(m.decide(&args[i], "a division")) }
		quotient, _ := bits.Div64(operand(2), operand(1), operand(0))
		m.complete(number(int64(quotient)))
	case !m.OpenWorld && name == "vfork":
		m.unsupported("vfork starts another process")
	case !m.OpenWorld:
		m.unsupported("@%s is called, but not defined", name)
	case sym.Is(il.NoMemory | il.NoWrites):
		m.complete(m.someFunction(name, args))
	case sym.Is(il.Allocates) && m.hasRoom(pageSize):
		m.event(name, args)
		m.complete(m.allocate(pageSize, allocationAlignment).pointer(0))
	default:
		m.complete(m.event(name, args))
	}
}

// someFunction stands for a procedure that has no effect, so that a call of it is no event.
func (m *machine) someFunction(name string, args []datum) datum {
	hash := fnv.New32a()
	fmt.Fprint(hash, name)
	for i := range args {
		if !isOnStack(m.decide(&args[i], "an argument")) {
			fmt.Fprint(hash, args[i].words)
		}
	}
	return number(int64(hash.Sum32() >> 24))
}
