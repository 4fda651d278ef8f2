package rewrites

import (
	"math"
	"math/big"
	"math/bits"

	"minicc/mid/il"
)

// The words mean what their declarations in the files of rules say.

type arguments [len(refs{})]int64

// eval returns the number that r stands for. A truth is 1 or 0, and no term is 0.
func (c *Checker) eval(r ref) int64 {
	t := &terms[r]
	switch {
	case t.form == number:
		return t.n
	case t.form == variable && c.isBound[t.n]:
		return c.values[t.n]
	case t.form != word:
		panic("a rule asks for a number that it has not bound")
	case t.name == "&&":
		return il.Truth(c.eval(t.args[0]) != 0 && c.eval(t.args[1]) != 0)
	case t.name == "||":
		return il.Truth(c.eval(t.args[0]) != 0 || c.eval(t.args[1]) != 0)
	}
	var args arguments
	for i := 0; i < len(args) && t.args[i] != 0; i++ {
		args[i] = c.eval(t.args[i])
	}
	if t.args[1] == 0 && (t.name == "-" || t.name == "^") { // 0 - x, and -1 ^ x
		args[0], args[1] = -il.Truth(t.name == "^"), args[0]
	}
	if n, ok := c.number(t.name, args[0], args[1], args[2]); ok {
		return n
	}
	return il.Truth(c.holds(t.name, args))
}

// number has the words that give a number.
func (c *Checker) number(name string, x, y, z int64) (n int64, ok bool) {
	switch typ := il.Type(x); name {
	case "+":
		n = x + y
	case "-":
		n = x - y
	case "*":
		n = x * y
	case "&":
		n = x & y
	case "|":
		n = x | y
	case "^":
		n = x ^ y
	case "&^":
		n = x &^ y
	case "<<":
		n = x << uint64(y)
	case ">>":
		n = x >> uint64(y)
	case "either":
		n = [2]int64{z, y}[x]
	case "typeOf":
		n = int64(c.now.TypeOf(il.Value(x)))
	case "bits":
		n = typ.Bits()
	case "wrap":
		n = typ.Wrap(y)
	case "log2":
		n = int64(bits.TrailingZeros64(uint64(y)))
	case "negated":
		n = int64(il.Cond(x).Negated())
	case "holds":
		n = compare(il.Cond(x), il.I64, y, z)
	default:
		return 0, false
	}
	return n, true
}

// holds has the words that give a truth. A fact is true only if it is known.
func (c *Checker) holds(name string, args arguments) bool {
	x, y, z := args[0], args[1], args[2]
	switch typ, v := il.Type(x), il.Value(x); name {
	case "!":
		return x == 0
	case "==":
		return x == y
	case "!=":
		return x != y
	case "<":
		return x < y
	case "<=":
		return x <= y
	case ">":
		return x > y
	case ">=":
		return x >= y
	case "isPower":
		return bits.OnesCount64(typ.Unsigned(y)) == 1
	case "sumFits":
		return (y^typ.Wrap(y+z))&(z^typ.Wrap(y+z)) >= 0
	case "legalized":
		return c.log.Legalized
	case "within":
		return c.ones(v)&^uint64(y) == 0
	case "nonNegative":
		return c.isNonNegative(v)
	case "opposite":
		return c.negates(il.Value(y), il.Value(z), typ) || c.negates(il.Value(z), il.Value(y), typ)
	case "poisonOnlyWith":
		return x == y || x == z || c.isNeverPoison(v)
	case "productFits":
		high, _ := bits.Mul64(c.ones(v), uint64(y))
		return high == 0
	case "scales":
		excess, unit := excessOf(y, z, args[3], args[4])
		return excess.Sign() >= 0 && excess.Mul(excess, new(big.Int).SetUint64(c.ones(v))).Cmp(unit) < 0
	case "scalesSigned":
		excess, unit := excessOf(y, z, 0, args[3])
		return excess.Sign() > 0 && excess.Lsh(excess, uint(typ.Bits()-1)).Cmp(unit) <= 0
	case "isSingle", "equals", "isMinusZero", "hasReciprocal":
		return c.holdsOfFloat(name, v, y)
	}
	panic("the checker lacks the word " + name)
}

// excessOf returns M*d - 2ⁿ and 2ⁿ, where the multiplier M is m without a sign, plus top*2⁶⁴.
func excessOf(d, m, top, n int64) (excess, unit *big.Int) {
	unit, excess = new(big.Int).Lsh(big.NewInt(1), uint(n)), new(big.Int).Lsh(big.NewInt(top), 64)
	excess.Add(excess, new(big.Int).SetUint64(uint64(m))).Mul(excess, big.NewInt(d))
	return excess.Sub(excess, unit), unit
}

// negates reports whether m + n is a multiple of the width of t, because m is computed so.
func (c *Checker) negates(m, n il.Value, t il.Type) bool {
	l, mask := c.now.Def(m), uint64(t.Bits()-1)
	return l != nil && (l.Op == il.Neg || l.Op == il.Sub && c.ones(l.Args[0])&mask == 0) && c.agree(l.Args[len(l.Args)-1], n, mask)
}

func (c *Checker) holdsOfFloat(name string, v il.Value, k int64) bool {
	x, isConstant := c.now.FloatValue(v)
	switch fraction, exponent := math.Frexp(x); {
	case !isConstant:
		l := c.now.DefBy(v, il.FConv)
		return name == "isSingle" && l != nil && c.now.TypeOf(l.Args[0]) == il.F32
	case name == "isSingle":
		return x == float64(float32(x))
	case name == "equals":
		return math.Float64bits(x) == math.Float64bits(float64(k))
	case name == "isMinusZero":
		return x == 0 && math.Signbit(x)
	default:
		return math.Abs(fraction) == 0.5 && -126 <= exponent-1 && exponent-1 <= 126
	}
}

// gives has the words that stand for a value. It reports whether v is one that t may give.
func (c *Checker) gives(t *term, v il.Value) bool {
	p, arg := c.now, func(i int) il.Value { return il.Value(c.eval(t.args[i])) }
	switch t.name {
	case "demand":
		return p.TypeOf(v) == p.TypeOf(arg(0)) && c.agree(arg(0), v, uint64(c.eval(t.args[1])))
	case "bareCount":
		return c.agree(arg(1), v, uint64(il.Type(c.eval(t.args[0])).Bits()-1))
	case "truthOf":
		return c.sameTruth(arg(0), v)
	case "reciprocal":
		x, _ := p.FloatValue(arg(0))
		y, isConstant := p.FloatValue(v)
		return isConstant && y == 1/x
	case "frozenUnless":
		if l := c.openMade(v); l != nil {
			return l.Op == il.Freeze && l.Args[0] == arg(0)
		}
		return v == arg(0) && c.holds("poisonOnlyWith", arguments{int64(v), int64(arg(1)), int64(arg(2))})
	case "resized":
		if int64(p.TypeOf(v)) != c.eval(t.args[1]) {
			return false
		} else if c.choose() {
			return c.matchValue(t.args[2], v)
		}
		l := c.openMade(v)
		return l != nil && (l.Op == il.Trunc || int64(l.Op) == c.eval(t.args[0])) && c.matchValue(t.args[2], l.Args[0])
	}
	panic("the checker lacks the word " + t.name)
}
