package scalar

import (
	"math/big"
	"math/bits"

	"minicc/mid/il"
)

// ExpandDivisions turns division and remainder by a constant into
// multiplication by its reciprocal, after Granlund and Montgomery.
//
//	                              let w = zext x in
//	let q = divu (x, 10)    =>    let m = w * 0xcccccccd in
//	                              let q = trunc (m >> 35)
//
// A remainder by a variable is derived from the quotient, if another block needs that.
// Within a block, that is left to the target.
//
// It is apart from Simplify because a division tells more about its result
// than the expansion does, and because it is shorter once ranges have shown
// that the dividend is not negative.
func ExpandDivisions(p *il.Proc) bool {
	quotients := findQuotients(p)
	return p.ExpandLets(p.Blocks, func(b *il.Builder, block *il.Block, l *il.Let) bool {
		if !l.Op.Is(il.Divides) || l.Type != il.I32 && l.Type != il.I64 {
			return false
		}
		x, y := l.Args[0], l.Args[1]
		if d, ok := p.IntValue(y); ok && (d > 1 || d < -1) {
			l.Become(il.Copy, divideByConstant(b, l.Op, x, d))
		} else if home := quotients[division{l.Op, x, y}]; home != nil && home != block && (home.Dominates(block) || block.Dominates(home)) {
			l.Become(il.Sub, x, b.Binary(il.Mul, b.Binary(partner(l.Op), x, y), y))
		} else {
			return false
		}
		return true
	})
}

type division struct {
	op   il.Op
	x, y il.Value
}

// partner returns the remainder that goes with a quotient, and the other way round.
func partner(op il.Op) il.Op {
	return [...]il.Op{il.DivS: il.RemS, il.DivU: il.RemU, il.RemS: il.DivS, il.RemU: il.DivU}[op]
}

// findQuotients returns a block for each division by a variable, under the remainder that it serves.
func findQuotients(p *il.Proc) map[division]*il.Block {
	homes := map[division]*il.Block{}
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			if (l.Op == il.DivS || l.Op == il.DivU) && p.IsVar(l.Args[1]) {
				homes[division{partner(l.Op), l.Args[0], l.Args[1]}] = b
			}
		}
	}
	return homes
}

func divideByConstant(b *il.Builder, op il.Op, x il.Value, d int64) il.Value {
	t := b.TypeOf(x)
	var quotient il.Value
	if op == il.DivU || op == il.RemU {
		quotient = unsignedQuotient(b, x, t.Unsigned(d))
	} else if quotient = signedQuotient(b, x, uint64(max(d, -d))); d < 0 {
		quotient = b.Op(il.Neg, t, quotient)
	}
	if op == il.DivS || op == il.DivU {
		return quotient
	}
	return b.Binary(il.Sub, x, b.BinaryInt(il.Mul, quotient, d))
}

// reciprocal returns the least shift, of at least minShift, and the m for which
// x*m >> shift is x/d for every x of the given number of bits.
func reciprocal(d uint64, significant, minShift int64) (m *big.Int, shift int64) {
	divisor, one := new(big.Int).SetUint64(d), big.NewInt(1)
	for shift = minShift; ; shift++ {
		m, remainder := new(big.Int).QuoRem(new(big.Int).Lsh(one, uint(shift)), divisor, new(big.Int))
		// Rounding up adds excess/d to each unit of x, and that must not add up to 1/d.
		if excess := d - remainder.Uint64(); int64(bits.Len64(excess-1)) <= shift-significant {
			return m.Add(m, one), shift
		}
	}
}

// lowWord returns the low 64 bits of m.
func lowWord(m *big.Int) int64 {
	return int64(new(big.Int).And(m, new(big.Int).SetUint64(^uint64(0))).Uint64())
}

// significantBits bounds the width of x by the operation that gives it.
func significantBits(p *il.Proc, x il.Value) int64 {
	width := p.TypeOf(x).Bits()
	l := p.Def(x)
	if l == nil || len(l.Args) == 0 {
		return width
	}
	switch n, ok := p.IntValue(l.Args[len(l.Args)-1]); {
	case l.Op == il.ZExt:
		return p.TypeOf(l.Args[0]).Bits()
	case l.Op == il.ShrU && ok:
		return width - n&(width-1)
	case l.Op == il.And && ok:
		return int64(bits.Len64(l.Type.Unsigned(n)))
	}
	return width
}

func unsignedQuotient(b *il.Builder, x il.Value, d uint64) il.Value {
	t, significant := b.TypeOf(x), significantBits(b.Proc, x)
	if d>>(t.Bits()-1) != 0 {
		return b.Resize(il.ZExt, t, b.Cmp(il.GeU, x, b.Int(t, int64(d))))
	}
	if m, shift := reciprocal(d, significant, significant); significant+int64(m.BitLen()) <= 64 && shift < 64 {
		product := b.BinaryInt(il.Mul, b.Resize(il.ZExt, il.I64, x), lowWord(m))
		return b.Resize(il.ZExt, t, b.BinaryInt(il.ShrU, product, shift))
	}
	m, shift := reciprocal(d, significant, 64)
	if zeros := int64(bits.TrailingZeros64(d)); m.BitLen() > 64 && zeros > 0 && d>>zeros > 1 {
		return unsignedQuotient(b, b.BinaryInt(il.ShrU, x, zeros), d>>zeros)
	}
	high := b.BinaryInt(il.MulHiU, b.Resize(il.ZExt, il.I64, x), lowWord(m))
	if m.BitLen() > 64 { // add x for the 65th bit, and halve without overflow
		high = b.Binary(il.Add, b.BinaryInt(il.ShrU, b.Binary(il.Sub, x, high), 1), high)
		shift--
	}
	return b.Resize(il.ZExt, t, b.BinaryInt(il.ShrU, high, shift-64))
}

// signedQuotient divides by the magnitude d, rounding towards zero.
func signedQuotient(b *il.Builder, x il.Value, d uint64) il.Value {
	t := b.TypeOf(x)
	width := t.Bits()
	sign := b.BinaryInt(il.ShrS, x, width-1)
	if shift, isPower := il.I64.Log2(int64(d)); isPower {
		return b.BinaryInt(il.ShrS, b.Binary(il.Add, x, b.BinaryInt(il.ShrU, sign, width-shift)), shift)
	}
	m, shift := reciprocal(d, width-1, width)
	if t == il.I32 {
		product := b.BinaryInt(il.Mul, b.Resize(il.SExt, il.I64, x), lowWord(m))
		return b.Binary(il.Sub, b.Resize(il.SExt, t, b.BinaryInt(il.ShrS, product, shift)), sign)
	}
	high := b.BinaryInt(il.MulHiS, x, lowWord(m))
	if lowWord(m) < 0 {
		high = b.Binary(il.Add, high, x)
	}
	return b.Binary(il.Sub, b.BinaryInt(il.ShrS, high, shift-64), sign)
}
