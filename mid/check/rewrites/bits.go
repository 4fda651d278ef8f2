package rewrites

import (
	"math/bits"
	"slices"

	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// The facts in this file are about values of the procedure after. Each says nothing of a value that is poison.

type knownBits struct {
	ones    uint64
	isFound bool
}

// ones returns the bits that may be set in the integer v. It depends only on what comes before v.
func (c *Checker) ones(v il.Value) uint64 {
	info := &c.now.Values[v]
	if info.Kind == il.Number {
		return info.Type.Unsigned(info.Bits)
	}
	if len(c.bits) == 0 {
		c.bits = shadow.Cleared(c.bits, len(c.by))
	}
	if known := &c.bits[v]; !known.isFound {
		known.ones, known.isFound = info.Type.AllOnes(), true
		if info.Def != nil && info.Def.Op.Is(il.Computes) {
			known.ones = c.possibleOnes(info.Def)
		} else if b := c.now.Home(v); info.Def == nil && b != nil && b.ID > 0 && !b.ClosesCycle() {
			known.ones = 0
			i := slices.Index(b.Params, v)
			for _, pred := range b.Preds {
				known.ones |= c.ones(pred.Edge().Args[i])
			}
		}
	}
	return c.bits[v].ones
}

// upTo returns the bits that a number no greater than n may have.
func upTo(n uint64) uint64 { return 1<<bits.Len64(n) - 1 }

// possibleOnes is ones for the integer result of l, which computes it from its operands.
func (c *Checker) possibleOnes(l *il.Let) uint64 {
	first, last, all := l.Args[0], l.Args[len(l.Args)-1], l.Type.AllOnes()
	switch {
	case l.Op == il.Cmp:
		return 1
	case l.Op == il.Select:
		return c.ones(l.Args[1]) | c.ones(l.Args[2])
	case !c.now.TypeOf(first).IsInt():
		return all
	}
	_, isExact := c.now.IntValue(last)
	return all & transfer(l.Op, c.now.TypeOf(first), c.ones(first), c.ones(last), isExact)
}

// transfer returns the bits that op may set, if its first operand is a t within
// the bits of x, and its last is within those of y. If isExact, that one is y.
func transfer(op il.Op, t il.Type, x, y uint64, isExact bool) uint64 {
	const all = ^uint64(0)
	count, signed := y%uint64(t.Bits()), t.Wrap(int64(x))
	switch {
	case op == il.ZExt, op == il.Trunc, op == il.Opaque:
		return x
	case op == il.SExt:
		return uint64(signed)
	case op == il.And:
		return x & y
	case op == il.Or, op == il.Xor, op == il.MinS, op == il.MaxU:
		return x | y
	case op == il.MaxS: // negative only if both are
		return (x|y)&uint64(t.Max()) | x&y
	case op == il.MinU, op == il.RemU:
		return upTo(min(x, y))
	case op == il.Popcount:
		return upTo(uint64(t.Bits()))
	case op == il.Add:
		sum, carry := bits.Add64(x, y, 0)
		return upTo(sum|-carry) & (all << bits.TrailingZeros64(x|y))
	case op == il.Mul:
		high, product := bits.Mul64(x, y)
		return upTo(product|-min(high, 1)) & (all << (bits.TrailingZeros64(x) + bits.TrailingZeros64(y)))
	case op == il.Shl && isExact:
		return x << count
	case op == il.Shl:
		return all << bits.TrailingZeros64(x)
	case op == il.ShrU && isExact:
		return x >> count
	case op == il.ShrS && isExact:
		return uint64(signed >> count)
	case op == il.DivU && isExact && y != 0:
		return upTo(x / y)
	case op == il.ShrU, op == il.ShrS, op == il.DivU:
		return upTo(x)
	}
	return all
}

func (c *Checker) isNonNegative(x il.Value) bool { return c.ones(x) <= uint64(c.now.TypeOf(x).Max()) }

// alwaysGives reports whether l, a comparison with a constant, gives the number truth.
func (c *Checker) alwaysGives(l *il.Let, truth int64) bool {
	x, t := l.Args[0], c.now.TypeOf(l.Args[0])
	k, isInteger := c.now.IntValue(l.Args[1])
	if !isInteger {
		return false
	}
	least, most := t.Min(), t.Max()
	if c.isNonNegative(x) {
		least, most = 0, int64(c.ones(x))
	} else if wide := c.now.DefBy(x, il.SExt); wide != nil {
		least, most = c.now.TypeOf(wide.Args[0]).Min(), c.now.TypeOf(wide.Args[0]).Max()
	}
	if l.Cond.IsEquality() && t.Unsigned(k)&^c.ones(x) != 0 {
		return truth == compare(l.Cond, t, ^k, k)
	}
	// The result can change only at k, and where the sign does.
	return !slices.ContainsFunc([]int64{least, -1, 0, k, most}, func(n int64) bool {
		return least <= n && n <= most && compare(l.Cond, t, n, k) != truth
	})
}

// agree reports whether x is computed from y, and has its bits in mask.
func (c *Checker) agree(x, y il.Value, mask uint64) bool {
	l := c.now.Def(x)
	if x == y || l == nil {
		return x == y
	}
	switch mask &= l.Type.AllOnes(); l.Op {
	case il.And:
		k, isInteger := c.now.IntValue(l.Args[1])
		return isInteger && c.ones(l.Args[0])&mask&^uint64(k) == 0 && c.agree(l.Args[0], y, mask)
	case il.Or, il.Xor:
		return c.ones(l.Args[1])&mask == 0 && c.agree(l.Args[0], y, mask) || c.ones(l.Args[0])&mask == 0 && c.agree(l.Args[1], y, mask)
	case il.Add, il.Sub:
		return c.ones(l.Args[1])&upTo(mask) == 0 && c.agree(l.Args[0], y, mask)
	case il.SExt, il.ZExt, il.Trunc:
		return mask <= c.now.TypeOf(l.Args[0]).AllOnes() && c.agree(l.Args[0], y, mask)
	}
	return false
}

// sameTruth reports whether the integer x is computed from y, and is zero exactly when y is.
func (c *Checker) sameTruth(x, y il.Value) bool {
	l := c.now.Def(x)
	if x == y || l == nil {
		return x == y
	}
	keepsZero := l.Op == il.SExt || l.Op == il.ZExt || l.Op == il.Neg || l.Op == il.Trunc && c.ones(l.Args[0]) <= l.Type.AllOnes()
	return keepsZero && c.sameTruth(l.Args[0], y)
}

// isNeverPoison looks at a few of the lets that v is computed from. Poison is not in memory, and crosses no call.
func (c *Checker) isNeverPoison(v il.Value) bool {
	const maxValues = 32
	values := append(make([]il.Value, 0, maxValues), v)
	for i := 0; i < len(values); i++ {
		switch l, b := c.now.Def(values[i]), c.now.Home(values[i]); {
		case len(values) > maxValues, l == nil && b != nil && b.ID > 0, l != nil && l.NoWrap:
			return false
		case l != nil && l.Op != il.Freeze && c.now.IsPure(l):
			values = append(values, l.Args...)
		}
	}
	return true
}
