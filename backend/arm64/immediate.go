package arm64

import (
	"math"
	"math/bits"

	"minicc/backend/arm64/isa"
	"minicc/mid/il"
)

// This file knows which constants the instructions can hold, and builds the others.

// fitsAddition reports whether n is twelve bits, perhaps shifted left by twelve.
func fitsAddition(n int64) bool { return n&^0xfff == 0 || n&^0xfff000 == 0 }

// fitsEitherWay reports whether one instruction can add n, or subtract its negation.
func fitsEitherWay(n int64) bool { return fitsAddition(n) || fitsAddition(-n) }

// fitsTwoAdditions reports whether two can.
func fitsTwoAdditions(n int64) bool { return -1<<24 < n && n < 1<<24 }

func fitsSigned(n int64, width int) bool { return -1<<(width-1) <= n && n < 1<<(width-1) }

func ones(width int64) uint64 { return 1<<width - 1 }

// runOf reports whether the ones of n stand together, and where.
func runOf(n uint64) (lsb, width int64, ok bool) {
	lsb, width = int64(bits.TrailingZeros64(n)), int64(bits.OnesCount64(n))
	return lsb, width, n != 0 && n>>lsb == ones(width)
}

func fitsLogic(n int64, t il.Type) bool {
	_, ok := isa.LogicalFields(uint64(n), t.Bits())
	return ok
}

func floatOf(t il.Type, n uint64) float64 {
	if t == il.F32 {
		return float64(math.Float32frombits(uint32(n)))
	}
	return math.Float64frombits(n)
}

// compute writes addition or logic whose last operand is a register with a modifier.
func (a assembler) compute(enc encoding, mod modifier, operands ...operand) {
	var all [4]operand
	n := copy(all[:], operands)
	all[n-1].t = mod.applied(all[n-1].t)
	switch {
	case mod.isExtension():
		enc, all[n], n = enc.like(addExtended), modified(mod, mod.option()<<13|uint32(mod.amount())<<10), n+1
	case mod != 0:
		all[n], n = modified(mod, mod.option()<<22|uint32(mod.amount())<<10), n+1
	}
	a.put(enc, all[:n]...)
}

// shiftedByTwelve follows the immediate of an addition that is in the upper twelve of 24 bits.
var shiftedByTwelve = modified(lsl+12, 1<<22)

// computeWith writes addition or logic on some registers and on n, which fits.
func (a assembler) computeWith(enc encoding, n int64, registers ...operand) {
	var buffer [4]operand
	all, t := append(buffer[:0], registers...), registers[0].t
	fields, isLogical := isa.LogicalFields(uint64(n), max(t, il.I32).Bits())
	switch {
	case !enc.isAddition() && isLogical:
		a.put(enc.like(andImmediate), append(all, hex(max(t, il.I32).Unsigned(n), fields))...)
	case !enc.isAddition() || !fitsAddition(n):
		panic("an immediate does not fit " + enc.mnemonic)
	case n < 1<<12:
		a.put(enc.like(addImmediate), append(all, decimal(n, uint32(n)<<10))...)
	default:
		a.put(enc.like(addImmediate), append(all, decimal(n>>12, uint32(n>>12)<<10), shiftedByTwelve)...)
	}
}

// addConstant sets dst to src + n, for any n. Either may be sp.
func (a assembler) addConstant(dst, src operand, n int64) {
	enc := add
	if n < 0 {
		enc, n = sub, -n
	}
	switch {
	case n == 0 && dst.t == il.I64:
		a.move(dst, src)
	case fitsAddition(n):
		a.computeWith(enc, n, dst, src)
	case fitsTwoAdditions(n):
		a.computeWith(enc, n&^0xfff, dst, src)
		a.computeWith(enc, n&0xfff, dst, dst)
	default:
		a.setInteger(addressScratch, uint64(n))
		a.compute(enc, uxtx, dst, src, x(addressScratch))
	}
}

// move copies a register to another of the same kind.
func (a assembler) move(dst, src operand) {
	switch {
	case dst.reg == src.reg:
	case dst.reg == sp || src.reg == sp:
		a.put(add.like(addImmediate).as("mov"), dst, src)
	case isGeneral(dst.reg):
		a.put(mov, dst, src)
	case dst.t.Size() <= 8:
		a.put(fmov, dst, src)
	default:
		a.put(movVector.with(uint32(src.reg&31)<<rm), dst.as(bytes16), src.as(bytes16))
	}
}

// halfword returns the 16 bits of n from bit at.
func halfword(n uint64, at int) uint64 { return n >> at & 0xffff }

// halfwordsUnlike counts the halfwords in which n and m differ.
func halfwordsUnlike(n, m uint64) (count int) {
	for at := 0; at < 64; at += 16 {
		if halfword(n^m, at) != 0 {
			count++
		}
	}
	return count
}

// firstStep returns the value closest to n that one instruction can make, and the type for which it can.
func firstStep(n uint64) (first uint64, t il.Type) {
	if t = il.I64; n == uint64(uint32(n)) {
		t = il.I32
	}
	at := bits.TrailingZeros64(n) &^ 15
	first = halfword(n, at) << at
	consider := func(m uint64) {
		if halfwordsUnlike(n, m) < halfwordsUnlike(n, first) {
			first = m
		}
	}
	at = bits.TrailingZeros64(^n) &^ 15
	consider(t.Unsigned(int64(^(halfword(^n, at) << at))))
	if fitsLogic(int64(n), t) {
		consider(n)
	}
	if halfwordsUnlike(n, first) > 1 { // perhaps all but one halfword follow a pattern
		for at := 0; at < 64; at += 16 {
			if m := n&^(0xffff<<at) | halfword(n, at^32)<<at; fitsLogic(int64(m), t) {
				consider(m)
			}
		}
	}
	return first, t
}

// integerCost returns the number of instructions that make n.
func integerCost(n uint64) int {
	first, _ := firstStep(n)
	return 1 + halfwordsUnlike(n, first)
}

// setInteger fills a whole register with n.
func (a assembler) setInteger(reg il.Location, n uint64) {
	first, t := firstStep(n)
	dst, inverse := register(reg, t), t.Unsigned(^int64(first))
	fields := func(m uint64) uint32 {
		at := bits.TrailingZeros64(m) % 64 &^ 15
		return uint32(at/16)<<21 | uint32(halfword(m, at))<<5
	}
	switch {
	case halfwordsUnlike(first, 0) <= 1:
		a.put(movWide, dst, hex(first, fields(first)))
	case halfwordsUnlike(inverse, 0) <= 1:
		a.put(movInverted, dst, hex(first, fields(inverse)))
	default:
		a.computeWith(mov, int64(first), dst)
	}
	for at := 0; at < 64; at += 16 {
		part := hex(halfword(n, at), uint32(halfword(n, at))<<5)
		switch {
		case halfword(n^first, at) == 0:
		case at == 0:
			a.put(movk, dst, part)
		default:
			a.put(movk, dst, part, modified(lsl+modifier(at), uint32(at/16)<<21))
		}
	}
}

// setLanes fills each half of a vector register with n, if one instruction can.
func (a assembler) setLanes(reg il.Location, n uint64) bool {
	if mask, ok := isa.ByteMask(n); ok {
		a.put(moviMask, register(reg, il.Vector(il.I64, 2)), hex(n, isa.ByteFields(mask)))
		return true
	}
	for t := il.I8; t <= il.I32; t++ {
		mode := [...]uint32{il.I8: 0xe000, il.I16: 0x8000, il.I32: 0}[t]
		for i, enc := range [...]encoding{movi, mvni} {
			m := t.Unsigned(int64(n) ^ -int64(i))
			at := log2(int64(m)) &^ 7
			if n != isa.Repeated(n, t.Bits()) || m>>at > 0xff {
				continue
			}
			dst, imm := register(reg, fullVector(t)), hex(m>>at, isa.ByteFields(uint8(m>>at)))
			if at == 0 {
				a.put(enc.with(mode), dst, imm)
			} else {
				a.put(enc.with(mode), dst, imm, modified(lsl+modifier(at), uint32(at/8)<<13))
			}
			return true
		}
	}
	for t := il.F32; t <= il.F64; t++ {
		if field, ok := isa.FloatField(floatOf(t, n)); ok && n == isa.Repeated(n, t.Bits()) {
			a.put([...]encoding{il.F32: fmovSingles, il.F64: fmovDoubles}[t], register(reg, fullVector(t)), float(floatOf(t, n), isa.ByteFields(uint8(field))))
			return true
		}
	}
	return false
}

// fullVector returns the vector of elem that fills a register.
func fullVector(elem il.Type) il.Type { return il.Vector(elem, int(16/elem.Size())) }
