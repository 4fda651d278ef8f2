package arm64

import (
	"minicc/backend/arm64/isa"
	"minicc/backend/lower"
	"minicc/mid/il"
)

// address returns the memory that the first operands of l name, for an access of the given size.
func (e *emitter) address(l *il.Let, size int64) operand {
	base, offset := &e.p.Values[l.Args[baseArg]], &e.p.Values[l.Args[offsetArg]]
	switch {
	case offset.Kind == il.SymAddr:
		return inPage(base.Loc, pageOffsets[log2(size)], e.ref(l.Args[offsetArg]))
	case base.Kind == il.SlotAddr:
		m := e.frame.place(l.Args[baseArg])
		m.value += offset.Bits
		return m
	case offset.Kind == il.Variable:
		return indexed(base.Loc, offset.Loc, modifier(e.constant(l.Args[modifierArg])))
	}
	return memory(base.Loc, offset.Bits)
}

func (e *emitter) loadOrStore(o operation, l *il.Let) {
	m, loaded := e.address(l, l.From.Size()), l.Outs
	switch o {
	case opLoadSigned:
		e.access(signedLoad(l.From, l.Type), l.From, e.result(l), m)
		return
	case opLoadUpdate, opStoreUpdate:
		m, loaded = updating(e.tied(l).reg, m.value, modifier(e.constant(l.Args[modifierArg]))), loaded[1:]
	}
	values := l.Args[addressArgs:]
	if len(loaded) > 0 {
		values = loaded
	}
	var regs [2]operand
	for i, v := range values {
		regs[i] = e.reg(v, l.From)
	}
	e.transfer(len(loaded) > 0, m, regs[:len(values)]...)
}

// atomic uses the exclusive accesses, which every processor has.
func (e *emitter) atomic(o operation, l *il.Let) {
	t, m := l.Type, memory(e.p.Values[l.Args[0]].Loc, 0)
	last := e.reg(l.Args[len(l.Args)-1], t)
	switch o {
	case opAtomicLoad:
		e.put(ldarb.ordered(t), e.result(l), m)
		return
	case opAtomicStore:
		e.put(stlrb.ordered(t), last, m)
		return
	}
	old, failed := e.result(l), w(addressScratch)
	again, done := e.NewLabel(), e.NewLabel()
	e.Bind(again)
	e.put(ldaxrb.ordered(t), old, m)
	switch o {
	case opAtomicAdd:
		e.put(add, register(scratch, t), old, last)
		last = register(scratch, t)
	case opAtomicCAS:
		var mod modifier
		if lower.IsNarrow(t) {
			mod = extension(t, false)
		}
		e.compute(cmp, mod, old, e.reg(l.Args[1], t))
		e.jump(ne.branch(), done)
	}
	e.put(stlxrb.ordered(t), failed, last, m)
	e.jump(ifZero(failed).opposite(), again)
	e.Bind(done)
}

// copy writes a Copy between any two places. An integer fills all eight bytes of its destination.
func (e *emitter) copy(l *il.Let) {
	t, through := l.Type, floatScratch
	if t.IsInt() {
		t, through = il.I64, scratch
	}
	to, from := &e.p.Values[l.Dst()], &e.p.Values[l.Args[0]]
	r := register(to.Loc, t)
	if !to.Loc.IsReg() {
		r.reg = through
	}
	switch {
	case from.Kind == il.Undef:
		return
	case from.Kind == il.Number && from.Bits == 0 && !to.Loc.IsReg() && t.Size() <= 8:
		r = register(zr, il.IntOfSize(t.Size()))
	case from.Kind != il.Variable:
		e.setConstant(r, l.Args[0])
	case !from.Loc.IsReg():
		e.load(r, e.frame.place(l.Args[0]))
	case to.Loc.IsReg():
		e.move(r, register(from.Loc, t))
	default:
		r.reg = from.Loc
	}
	if !to.Loc.IsReg() {
		e.store(r, e.frame.place(l.Dst()))
	}
}

func (e *emitter) setConstant(dst operand, v il.Value) {
	switch info := &e.p.Values[v]; {
	case info.Kind == il.SymAddr:
		e.setAddress(dst.reg, e.ref(v))
	case info.Kind == il.SlotAddr:
		m := e.frame.place(v)
		e.addConstant(dst, x(m.reg), m.value)
	case info.Kind == il.Packed:
		e.load(dst.as(info.Type), e.atRef(e.Pooled(info), info.Type.Size()))
	case info.Type.IsInt():
		e.setInteger(dst.reg, info.Type.Unsigned(info.Bits))
	default:
		e.setFloat(dst.as(info.Type), info.Bits)
	}
}

// setFloat makes a float, or a vector with the same bits in each lane.
func (e *emitter) setFloat(dst operand, bits int64) {
	const quickerThanLoad = 2
	t := dst.t
	n := t.Elem().Unsigned(bits)
	field, isShort := isa.FloatField(floatOf(t, n))
	switch {
	case t.Size() <= 8 && isShort:
		e.put(fmovImmediate, dst, float(floatOf(t, n), field<<13))
	case e.setLanes(dst.reg, isa.Repeated(n, t.Bits())):
	case t.Size() <= 8 && integerCost(n) <= quickerThanLoad:
		e.setInteger(scratch, n)
		e.put(fmovToFloat, dst, register(scratch, il.IntOfSize(t.Size())))
	default:
		e.load(dst, e.atRef(e.Constant(t, bits), t.Size()))
	}
}

// prefetchKind returns the first operand of prfm for the hint of a Prefetch.
func prefetchKind(hint int64) operand {
	cache := [...]operand{keyword("l1strm", 1), keyword("l3keep", 4), keyword("l2keep", 2), keyword("l1keep", 0)}[hint&il.Locality]
	if hint&il.ForWriting != 0 {
		return keyword("pst"+cache.text, 0x10|cache.bits)
	}
	return keyword("pld"+cache.text, cache.bits)
}
