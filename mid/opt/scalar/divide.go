package scalar

//go:generate go run minicc/mid/rule/generate divide_rules.go ../simplify/words.rules divide.rules

import (
	"math/big"
	"math/bits"

	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt"
)

// ExpandDivisions turns division and remainder by a constant into
// multiplication by its reciprocal, after Granlund and Montgomery. The schemes are in divide.rules.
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
	s := &divider{derived: findDerivable(p)}
	s.Reset(p)
	for _, b := range p.Blocks {
		s.RewriteBlock(b, s.place)
	}
	if s.Changed {
		p.Justify(s.Log)
	}
	return s.Changed
}

type divider struct {
	opt.Rewriter
	derived map[*il.Let]bool
}

// findDerivable returns the remainders by variables whose quotients stand in a block before or after theirs.
func findDerivable(p *il.Proc) map[*il.Let]bool {
	type division struct {
		signed bool
		x, y   il.Value
	}
	quotients, derivable := map[division]*il.Block{}, map[*il.Let]bool{}
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			if (l.Op == il.DivS || l.Op == il.DivU) && p.IsVar(l.Args[1]) {
				quotients[division{l.Op == il.DivS, l.Args[0], l.Args[1]}] = b
			}
		}
	}
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			if l.Op == il.RemS || l.Op == il.RemU {
				home := quotients[division{l.Op == il.RemS, l.Args[0], l.Args[1]}]
				derivable[l] = home != nil && home != b && (home.Dominates(b) || b.Dominates(home))
			}
		}
	}
	return derivable
}

// place appends l, or what it expands to.
func (s *divider) place(l *il.Let) {
	if expansion, ok := s.expand(l); ok {
		s.Replace(l, annot.Result, expansion, s.Rule, s.place)
	} else {
		s.Append(l)
	}
}

func (s *divider) expand(l *il.Let) (expansion il.Value, ok bool) {
	if !l.Op.Is(il.Divides) || l.Type != il.I32 && l.Type != il.I64 {
		return il.None, false
	}
	d, isConstant := s.IntValue(l.Args[1])
	if !s.derived[l] && (!isConstant || -1 <= d && d <= 1) {
		return il.None, false
	}
	if expansion, ok = s.reduction(l); ok {
		return expansion, true
	}
	if l.Op == il.DivU {
		return s.unsignedQuotient(l, uint64(d))
	}
	s.Make(il.ShrS, l.Type, 0, false, l.Args[0], s.Int(l.Type, l.Type.Bits()-1)) // the sign comes first, so that the dividend dies early
	m, shift := reciprocal(uint64(d), l.Type.Bits()-1, l.Type.Bits())
	if l.Type == il.I32 {
		return s.byProduct(l, lowWord(m), shift)
	}
	return s.byHighProduct(l, lowWord(m), shift-64)
}

// unsignedQuotient takes the cheapest scheme whose multiplier fits.
func (s *divider) unsignedQuotient(l *il.Let, d uint64) (expansion il.Value, ok bool) {
	significant := significantBits(s.Proc, l.Args[0])
	if m, shift := reciprocal(d, significant, significant); m.IsUint64() {
		if expansion, ok = s.byProduct(l, lowWord(m), shift); ok {
			return expansion, true
		}
	}
	m, shift := reciprocal(d, significant, 64)
	switch zeros := int64(bits.TrailingZeros64(d)); {
	case m.BitLen() <= 64:
		return s.byHighProduct(l, lowWord(m), shift-64)
	case zeros > 0 && d>>zeros > 1:
		return s.byShifting(l, zeros)
	}
	return s.byLongProduct(l, lowWord(m), shift-65)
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

func (s *divider) productFits(x il.Value, m int64) bool {
	return significantBits(s.Proc, x)+int64(bits.Len64(uint64(m))) <= 64
}

// What the generated matcher needs.

func (s *divider) isInteger(v il.Value) bool { _, ok := s.IntValue(v); return ok }
func (s *divider) fired(rule string)         { s.Rule = annot.Justification(rule) }

func (s *divider) build(op il.Op, t il.Type, cond il.Cond, noWrap bool, args ...il.Value) il.Value {
	return s.Make(op, t, cond, noWrap, args...)
}
