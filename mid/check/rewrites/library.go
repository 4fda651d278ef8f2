package rewrites

import (
	"math"

	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// expandsCall reports whether now copies what may stand for the result of a call of the C library.
// The new loads that compute it must read only bytes that the call may read.
func (c *Checker) expandsCall(call, now *il.Let) bool {
	if call.Op != il.Call || now.Op != il.Copy {
		return false
	}
	callee, args, result := c.old.Callee(call), call.Args[1:], now.Args[0]
	if callee == nil || callee.IsDefined() || !callee.Is(il.Library) {
		return false
	}
	switch size, hasSize := c.now.IntValue(call.Args[len(args)]); {
	case callee.Name == "strlen" && len(args) == 1:
		length, known := c.stringLength(args[0])
		return known && c.now.IsInt(result, length) || c.isOnlyTested(call.Dst()) && c.loadedFrom(result, il.I8) == args[0]
	case callee.Name == "strcmp" && len(args) == 2:
		return c.comparesStrings(result, args[0], args[1], math.MaxUint64)
	case callee.Name == "strncmp" && len(args) == 3:
		return hasSize && c.comparesStrings(result, args[0], args[1], uint64(size))
	case callee.Name == "memcmp" && len(args) == 3:
		test := c.newDef(result, il.Cmp)
		return hasSize && 0 < size && size < 64 && c.isOnlyTested(call.Dst()) && test != nil && test.Cond == il.Ne &&
			c.now.IsInt(test.Args[1], 0) && c.bytesCompared(test.Args[0], args[0], args[1]) == 1<<size-1
	}
	return false
}

// isOnlyTested reports whether all that the procedure asks of v is whether it is zero.
func (c *Checker) isOnlyTested(v il.Value) bool {
	if len(c.hasOtherUse) == 0 {
		c.hasOtherUse = shadow.Cleared(c.hasOtherUse, len(c.by))
		use := func(operands []il.Value) {
			for _, v := range operands {
				c.hasOtherUse[v] = true
			}
		}
		for _, b := range c.now.Blocks {
			for l := range b.All() {
				if l.Op != il.Cmp || !l.Cond.IsEquality() || !c.now.IsInt(l.Args[1], 0) {
					use(l.Args)
				}
			}
			for _, e := range b.Succs {
				use(e.Args)
			}
		}
	}
	return !c.hasOtherUse[v]
}

// stringLength returns the length of the string at address, if that never changes.
func (c *Checker) stringLength(address il.Value) (length int64, known bool) {
	info := &c.now.Values[address]
	data := fixedData(info)
	if data == nil {
		return 0, false
	}
	for ; ; length++ {
		if b, ok := byteAt(data, info.Bits+length); !ok || b == 0 {
			return length, ok
		}
	}
}

// loadedFrom returns the address of the new, plain load of a t that v is or extends with
// zeros, or None. The load stands where the call did, and is then accounted for.
func (c *Checker) loadedFrom(v il.Value, t il.Type) il.Value {
	if wide := c.newDef(v, il.ZExt); wide != nil {
		v = wide.Args[0]
	}
	l := c.newDef(v, il.Load)
	if l == nil || l.Type != t || l.Mem != (il.Access{}) || l.Mark < c.fresh {
		return il.None
	}
	c.opened |= 1 << (l.Mark - c.fresh)
	return l.Args[0]
}

// addend returns what the new let that binds address adds to base, or None.
func (c *Checker) addend(address, base il.Value) il.Value {
	if sum := c.newDef(address, il.Add); sum != nil && !sum.NoWrap && sum.Args[0] == base {
		return sum.Args[1]
	}
	return il.None
}

// isAt reports whether address lies offset bytes after base.
func (c *Checker) isAt(address, base il.Value, offset int64) bool {
	if x, y := &c.now.Values[address], &c.now.Values[base]; c.now.IsConst(base) && y.Kind != il.Undef {
		return x.SameObject(y) && x.Bits == y.Bits+offset
	}
	return address == base && offset == 0 || c.now.IsInt(c.addend(address, base), offset)
}

// bytesCompared returns a set of offsets below 64. The integer v is zero exactly
// if x and y have equal bytes at all of them. It is empty if that is not so.
func (c *Checker) bytesCompared(v, x, y il.Value) uint64 {
	if either := c.newDef(v, il.Or); either != nil {
		left, right := c.bytesCompared(either.Args[0], x, y), c.bytesCompared(either.Args[1], x, y)
		return (left | right) * min(left, right, 1)
	}
	if difference := c.newDef(v, il.Xor); difference != nil {
		for t := il.I8; t <= il.I64; t++ {
			left, right := c.loadedFrom(difference.Args[0], t), c.loadedFrom(difference.Args[1], t)
			for offset := range 64 - t.Size() {
				if left != il.None && right != il.None && c.isAt(left, x, offset) && c.isAt(right, y, offset) {
					return (1<<t.Size() - 1) << offset
				}
			}
		}
	}
	return 0
}

// comparesStrings reports whether v is the difference of the first bytes that differ in the
// strings x and y, among at most limit, or else 0. One of the strings must be a constant.
func (c *Checker) comparesStrings(v, x, y il.Value, limit uint64) bool {
	if difference, known := c.fixedDifference(x, y, limit); known {
		return c.now.TypeOf(v) == il.I32 && c.now.IsInt(v, difference)
	}
	strings := [2]il.Value{x, y}
	for constant, s := range strings {
		length, known := c.stringLength(s)
		if c.opened = 0; known && limit > 0 && c.now.TypeOf(v) == il.I32 && c.differenceUpTo(int64(min(limit-1, uint64(length))), v, strings, constant) {
			return true
		}
	}
	return false
}

// fixedDifference is what comparesStrings asks for, if both strings never change.
func (c *Checker) fixedDifference(x, y il.Value, limit uint64) (difference int64, known bool) {
	length, isFixed := c.stringLength(x)
	if _, isOtherFixed := c.stringLength(y); !isFixed || !isOtherFixed {
		return 0, false
	}
	at := func(s il.Value, i int64) int64 {
		b, _ := byteAt(fixedData(&c.now.Values[s]), c.now.Values[s].Bits+i)
		return int64(b)
	}
	for i := int64(0); i <= length && uint64(i) < limit && difference == 0; i++ {
		difference = at(x, i) - at(y, i)
	}
	return difference, true
}

// differenceUpTo is comparesStrings for the bytes from 0 to i, which lie within the constant
// string. Byte i of the other may be read only if those before are equal, for then it has not ended.
//
//	equal = before == 0
//	v = equal ? other[equal ? i : 0] - constant[i] : before
func (c *Checker) differenceUpTo(i int64, v il.Value, strings [2]il.Value, constant int) bool {
	equal := il.None
	if i > 0 {
		choice := c.newDef(v, il.Select)
		if choice == nil {
			return false
		}
		equal, v = choice.Args[0], choice.Args[1]
		test, before := c.newDef(equal, il.Cmp), choice.Args[2]
		if test == nil || test.Cond != il.Eq || test.Args[0] != before || !c.now.IsInt(test.Args[1], 0) || !c.differenceUpTo(i-1, before, strings, constant) {
			return false
		}
	}
	difference := c.newDef(v, il.Sub)
	if difference == nil || !c.isAt(c.loadedFrom(difference.Args[constant], il.I8), strings[constant], i) {
		return false
	}
	address, other := c.loadedFrom(difference.Args[1-constant], il.I8), strings[1-constant]
	if i == 0 {
		return address == other
	}
	offset := c.newDef(c.addend(address, other), il.Select)
	return offset != nil && offset.Args[0] == equal && c.now.IsInt(offset.Args[1], i) && c.now.IsInt(offset.Args[2], 0)
}
