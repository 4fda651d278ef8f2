package arm64

import (
	"minicc/backend/arm64/isa"
	"minicc/mid/il"
)

// laneField returns the field that holds the size of a lane, and above that its index.
func laneField(elem il.Type, index int64) uint32 { return uint32((2*index+1)*elem.Size()) << 16 }

// halfOf returns the operand that names half 0 or 1 of the vector r. The upper one is spelt as the whole.
func halfOf(r operand, half int64) operand {
	return r.as(il.Vector(r.t.Elem(), r.t.Lanes()/2<<half))
}

func (e *emitter) shiftLanes(o operation, l *il.Let) {
	n := e.constant(l.Args[1])
	field := 2*l.Type.Bits() - n
	if o == opVShl {
		field = l.Type.Bits() + n
	}
	e.put(rows[o].enc, e.result(l), e.reg(l.Args[0], l.Type), decimal(n, uint32(field)<<16))
}

func (e *emitter) widen(o operation, l *il.Let) {
	sources, half := l.Args[:len(l.Args)-1], e.constant(l.Args[len(l.Args)-1])
	enc := rows[o].enc.onHalf(half)
	if o == opVWidenS || o == opVWidenU { // these are shifts by zero
		enc = enc.with(uint32(l.From.Bits()) << 16)
	}
	e.registers(enc, e.result(l), halfOf(register(v0, l.From), half).t, sources)
}

// lanes writes the operations that move lanes about.
func (e *emitter) lanes(o operation, l *il.Let) {
	dst, elem, first := e.result(l), l.Type.Elem(), e.p.Values[l.Args[0]].Loc
	switch o {
	case opVBlend:
		e.blend(dst.as(bytes16), e.reg(l.Args[0], bytes16), e.reg(l.Args[2], bytes16), e.reg(l.Args[1], bytes16))
	case opVSplat:
		if elem.IsInt() {
			e.put(dupGeneral.with(laneField(elem, 0)), dst, register(first, elem))
		} else {
			e.put(dupLane.with(laneField(elem, 0)), dst, lane(first, elem, 0))
		}
	case opVLane:
		enc, i := movScalar, e.constant(l.Args[1])
		if elem == il.I64 {
			enc = umovDouble
		} else if elem.IsInt() {
			enc = umov
		}
		e.put(enc.with(laneField(elem, i)), dst, lane(first, elem, i))
	case opVSetLane:
		i, from := e.constant(l.Args[1]), e.reg(l.Args[2], elem)
		if to := lane(e.tied(l).reg, elem, i); elem.IsInt() {
			e.put(movGeneral.with(laneField(elem, i)), to, from)
		} else {
			e.put(movLane.with(laneField(elem, i)), to, lane(from.reg, elem, 0))
		}
	case opVSlide:
		n := e.constant(l.Args[2])
		e.put(ext, dst.as(l.From), register(first, l.From), e.reg(l.Args[1], l.From), decimal(n, uint32(n)<<11))
	case opVSpread:
		i := e.constant(l.Args[1])
		e.put(dupLane.with(laneField(elem, i)), dst, lane(first, elem, i))
	case opVCopyLane:
		to, from := e.constant(l.Args[2]), e.constant(l.Args[3])
		enc := movLane.with(laneField(elem, to) | uint32(from*elem.Size())<<11)
		e.put(enc, lane(e.tied(l).reg, elem, to), lane(e.p.Values[l.Args[1]].Loc, elem, from))
	case opVTable:
		table := register(first, bytes16)
		table.text = "{" + registerName(first, bytes16) + "}"
		e.put(tbl, dst, table, e.reg(l.Args[1], bytes16))
	case opVShlEach, opVShrEach, opVSarEach: // the instructions shift left, by the signed lowest byte of each lane
		counts := register(floatScratch, bytes16)
		e.setLanes(floatScratch, isa.Repeated(uint64(elem.Bits()-1), 8))
		if e.put(rows[opVAnd].enc, counts, counts, e.reg(l.Args[1], bytes16)); o != opVShlEach {
			e.put(rows[opVNeg].enc, counts, counts)
		}
		e.put(rows[o].enc, dst, register(first, l.Type), counts.as(l.Type))
	case opVFScale:
		e.put(rows[o].enc, dst, register(first, l.Type), lane(e.p.Values[l.Args[1]].Loc, elem, 0))
	case opVToSingle:
		for half := range int64(2) {
			e.put(fcvtnVector.onHalf(half), halfOf(dst, half), e.reg(l.Args[half], l.From))
		}
	}
}

// blend picks the instruction that overwrites whichever operand dst holds.
func (e *emitter) blend(dst, mask, then, otherwise operand) {
	switch dst {
	case otherwise:
		e.put(bitVector, dst, then, mask)
	case then:
		e.put(bifVector, dst, otherwise, mask)
	default:
		e.move(dst, mask)
		e.put(bslVector, dst, then, otherwise)
	}
}
