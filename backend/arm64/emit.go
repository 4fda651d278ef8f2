package arm64

import (
	"minicc/backend/emit"
	"minicc/mid/il"
)

// emitter writes the instructions for machine operations.
type emitter struct {
	assembler
	p     *il.Proc
	frame frame
	flags flagsState
}

func (*target) NewEmitter(a *emit.Assembler, shared *emit.Frame) emit.Emitter {
	return &emitter{assembler: assembler{a}, p: shared.Proc, frame: newFrame(shared)}
}

// reg returns the register of v, read as a t. The constant zero is the zero register.
func (e *emitter) reg(v il.Value, t il.Type) operand {
	if !e.p.IsVar(v) {
		return register(zr, t)
	}
	return register(e.p.Values[v].Loc, t)
}

func (e *emitter) result(l *il.Let) operand { return e.reg(l.Dst(), l.Type) }

func (e *emitter) constant(v il.Value) int64 { return e.p.Values[v].Bits }

// ref returns the constant address of a symbol that v is.
func (e *emitter) ref(v il.Value) emit.Ref {
	return emit.Ref{Sym: e.p.Values[v].Sym, Offset: e.constant(v)}
}

func (e *emitter) Let(l *il.Let) {
	start := e.Position()
	switch l.Op {
	case il.Copy:
		e.copy(l)
	case il.Trap, il.Unreachable:
		e.trap()
	default:
		e.operation(l)
	}
	e.noteEffects(l, start)
}

func (e *emitter) operation(l *il.Let) {
	o, _ := split(l.Op)
	switch r := &rows[o]; r.shape {
	case uniform:
		e.registers(r.enc, e.result(l), l.Type, l.Args)
	case converting:
		e.registers(r.enc, e.result(l), l.From, l.Args)
	case arranged:
		e.registers(r.enc, e.reg(l.Dst(), l.From), l.From, l.Args)
	case bytewise:
		e.registers(r.enc, e.reg(l.Dst(), bytes16), bytes16, l.Args)
	case accumulating:
		e.registers(r.enc, e.tied(l), l.Type, l.Args[1:])
	case flexible:
		e.flexible(o, l)
	case conditional:
		e.choose(o, l)
	case laneShift:
		e.shiftLanes(o, l)
	case widening:
		e.widen(o, l)
	default:
		e.special(o, l)
	}
}

// registers writes an instruction whose first two sources have the type from, and whose third is like dst.
func (e *emitter) registers(enc encoding, dst operand, from il.Type, sources []il.Value) {
	operands := [4]operand{dst}
	for i, v := range sources {
		operands[1+i] = e.reg(v, [...]il.Type{from, from, dst.t}[i])
	}
	e.put(enc, operands[:1+len(sources)]...)
}

// tied moves the first operand of l to its result, and returns the result.
func (e *emitter) tied(l *il.Let) operand {
	dst := e.result(l)
	e.move(dst, e.reg(l.Args[0], l.Type))
	return dst
}

func (e *emitter) flexible(o operation, l *il.Let) {
	enc, dst, x := rows[o].enc, e.result(l), e.reg(l.Args[0], l.Type)
	if len(l.Args) == 2 {
		e.compute(enc, modifier(e.constant(l.Args[1])), dst, x)
		return
	}
	switch y := l.Args[1]; {
	case e.p.IsVar(y):
		e.compute(enc, modifier(e.constant(l.Args[2])), dst, x, e.reg(y, l.Type))
	case o == opAdd:
		e.addConstant(dst, x, e.constant(y))
	default:
		e.computeWith(enc, e.constant(y), dst, x)
	}
}

func (e *emitter) special(o operation, l *il.Let) {
	switch o {
	case opLoad, opLoadSigned, opStore, opLoadUpdate, opStoreUpdate:
		e.loadOrStore(o, l)
	case opAtomicLoad, opAtomicStore, opAtomicSwap, opAtomicAdd, opAtomicCAS:
		e.atomic(o, l)
	case opPage:
		e.setPage(e.result(l).reg, e.ref(l.Args[0]))
	case opPrefetch:
		e.access(prfm, il.I64, prefetchKind(e.constant(l.Args[1])), memory(e.p.Values[l.Args[0]].Loc, 0))
	case opFence:
		e.put(dmb, ish)
	case opFieldS, opFieldU:
		e.bitField(o, e.result(l), l.Args)
	case opInsert:
		e.bitField(o, e.tied(l), l.Args[1:])
	case opExtract:
		e.extract(l)
	case opReverseBytes:
		const allEight = 1 << 10
		enc := rows[o].enc
		if l.Type == il.I64 {
			enc = enc.with(allEight)
		}
		e.registers(enc, e.result(l), l.Type, l.Args)
	case opPopcount:
		e.popcount(l)
	case opRetype:
		e.tied(l)
	case opVBlend, opVSplat, opVLane, opVSetLane, opVSlide, opVSpread, opVCopyLane, opVTable, opVShlEach, opVShrEach, opVSarEach, opVFScale, opVToSingle:
		e.lanes(o, l)
	default:
		e.control(o, l)
	}
}

// fieldAliases holds the names of the bit-field instructions for what they do.
var fieldAliases = map[operation]struct{ extract, insert, shiftRight, extend string }{
	opFieldS: {"sbfx", "sbfiz", "asr", "sxt"},
	opFieldU: {"ubfx", "ubfiz", "lsr", "uxt"},
	opInsert: {extract: "bfxil", insert: "bfi"},
}

// bitField writes the instruction for the field that args describe.
func (e *emitter) bitField(o operation, dst operand, args []il.Value) {
	lsb, width, shift := e.constant(args[1]), e.constant(args[2]), e.constant(args[3])
	if dst.t = computed(dst.t); lsb+width > 32 {
		dst.t = il.I64
	} else if o == opFieldU && shift+width <= 32 {
		dst.t = il.I32
	}
	src, size, names := e.reg(args[0], dst.t), dst.t.Bits(), fieldAliases[o]
	enc := rows[o].enc.with(uint32((lsb-shift)&(size-1))<<16 | uint32(lsb+width-1)<<10)
	switch isWhole := lsb == 0 && shift == 0; {
	case o == opFieldU && isWhole && width == size:
		e.put(mov, dst, src)
	case o == opFieldU && shift > 0 && shift+width == size:
		e.put(enc.as("lsl"), dst, src, decimal(shift, 0))
	case shift > 0:
		e.put(enc.as(names.insert), dst, src, decimal(shift, 0), decimal(width, 0))
	case o != opInsert && lsb+width == size:
		e.put(enc.as(names.shiftRight), dst, src, decimal(lsb, 0))
	case o != opInsert && isWhole && (width == 8 || width == 16 || width == 32):
		e.put(enc.as(names.extend+[...]string{"b", "h", "w"}[log2(width/8)]), dst, src.as(il.I32))
	default:
		e.put(enc.as(names.extract), dst, src, decimal(lsb, 0), decimal(width, 0))
	}
}

func (e *emitter) extract(l *il.Let) {
	high, low, n := e.reg(l.Args[0], l.Type), e.reg(l.Args[1], l.Type), e.constant(l.Args[2])
	if first := decimal(n, uint32(n)<<10); high == low {
		e.put(extr.as("ror").with(uint32(low.reg)<<rm), e.result(l), high, first)
	} else {
		e.put(extr, e.result(l), high, low, first)
	}
}

// popcount counts in a vector register, since the general ones cannot.
func (e *emitter) popcount(l *il.Let) {
	bytes := register(floatScratch, il.Vector(il.I8, 8))
	e.put(fmovToFloat, bytes.as(l.Type-il.I32+il.F32), e.reg(l.Args[0], l.Type))
	e.put(cntVector, bytes, bytes)
	e.put(addvVector, bytes.as(il.I8), bytes)
	e.put(fmovToInt, e.reg(l.Dst(), il.I32), bytes.as(il.F32))
}
