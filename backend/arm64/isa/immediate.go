package isa

import (
	"math"
	"math/bits"
)

// Repeated fills 64 bits with the low width bits of n.
func Repeated(n uint64, width int64) uint64 {
	for n &= 1<<width - 1; width < 64; width *= 2 {
		n |= n << width
	}
	return n
}

// LogicalFields returns the fields N, immr and imms for n as a number of 32 or 64 bits.
// They describe a run of ones that is rotated within an element, which repeats.
func LogicalFields(n uint64, width int64) (fields uint32, ok bool) {
	if n = Repeated(n, width); n == 0 || n == math.MaxUint64 {
		return 0, false
	}
	// Bring the start of a run down to bit 0. The element then ends where the next run starts.
	rotation := bits.TrailingZeros64(n&(n+1)) % 64
	n = bits.RotateLeft64(n, -rotation)
	run := bits.TrailingZeros64(^n)
	size := run + bits.LeadingZeros64(n)
	if size&(size-1) != 0 || n != Repeated(1<<run-1, int64(size)) {
		return 0, false
	}
	return uint32(size/64<<22 | -rotation&(size-1)<<immr | (-2*size|(run-1))&63<<imms), true
}

// FloatField returns the eight bits that stand for a float with a sign, three bits of exponent and four of fraction.
func FloatField(f float64) (field uint32, ok bool) {
	const smallest, largest, dropped = 1023 - 3, 1023 + 4, 48
	n := math.Float64bits(f)
	exponent := n >> 52 & 0x7ff
	return uint32(n>>63<<7 | n>>dropped&0x7f), n&(1<<dropped-1) == 0 && smallest <= exponent && exponent <= largest
}

// ByteMask returns a bit for each byte of n, if each is all zeros or all ones.
func ByteMask(n uint64) (mask uint8, ok bool) {
	for i := range 8 {
		switch uint8(n >> (8 * i)) {
		case 0xff:
			mask |= 1 << i
		case 0:
		default:
			return 0, false
		}
	}
	return mask, true
}

// ByteFields returns the two fields that hold the immediate of an instruction that fills a vector.
func ByteFields(n uint8) uint32 { return uint32(n)>>5<<16 | uint32(n)&31<<5 }
