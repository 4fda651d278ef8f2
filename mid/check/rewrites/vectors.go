package rewrites

import "minicc/mid/il"

// A lane is one of a vector, or a scalar. The zero lane is an arbitrary one.
type lane struct {
	of    il.Value
	index int64
}

// source returns the lane of an operand that l makes lane i of its result, unless that is not known.
func (c *Checker) source(l *il.Let, i int64) (_ lane, isKnown bool) {
	if l == nil || l.Mem.Volatile || len(l.Args) == 0 {
		return lane{}, false
	}
	x, last := &c.now.Values[l.Args[0]], &c.now.Values[l.Args[len(l.Args)-1]]
	switch lanes := int64(x.Type.Lanes()); {
	case l.Op == il.Splat:
		return lane{l.Args[0], 0}, true
	case l.Op == il.Lane:
		return lane{l.Args[0], last.Bits}, true
	case l.Op == il.SetLane && c.now.IsInt(l.Args[1], i):
		return lane{l.Args[2], 0}, true
	case l.Op == il.SetLane:
		return lane{l.Args[0], i}, true
	case l.Op == il.Permute && last.HasBytes():
		return lane{l.Args[0], int64(uint64(last.Lane(int(i))) % uint64(lanes))}, true
	case l.Op == il.Select && x.HasBytes() && x.Lane(int(i%lanes)) != 0:
		return lane{l.Args[1], i}, true
	case l.Op == il.Select && x.HasBytes():
		return lane{l.Args[2], i}, true
	case l.Op == il.Shuffle && last.Lane(int(i)) != il.AnyLane:
		return lane{l.Args[last.Lane(int(i))/lanes], last.Lane(int(i)) % lanes}, true
	}
	return lane{}, l.Op == il.Shuffle
}

// sameLanes reports whether each lane of by is one that l takes, by way of the lets before it. A constant may stand for a lane that l leaves arbitrary.
func (c *Checker) sameLanes(l *il.Let, by il.Value) bool {
	made := c.openMade(by)
	for i := range int64(l.Type.Lanes()) {
		want, isKnown := lane{by, i}, true
		if made != nil {
			want, isKnown = c.source(made, i)
		}
		got, ok := c.source(l, i)
		if !ok || !isKnown || want.of == il.None || c.isUndef(want.of) || !(got.of == il.None && c.now.Values[want.of].HasBytes() || c.leadsTo(got, want)) {
			return false
		}
	}
	return true
}

func (c *Checker) leadsTo(from, to lane) bool {
	for ok := true; ok && from.of != il.None; from, ok = c.source(c.now.Def(from.of), from.index) {
		x, y := &c.now.Values[from.of], &c.now.Values[to.of]
		if from == to || x.HasBytes() && y.HasBytes() && x.Lane(int(from.index)) == y.Lane(int(to.index)) {
			return true
		}
	}
	return false
}

// isIdentity reports whether by is what l gives, by one of a few laws that hold of each lane.
func (c *Checker) isIdentity(l *il.Let, by il.Value) bool {
	if !l.Op.Is(il.Computes) {
		return false
	}
	x, y, made := l.Args[0], l.Args[len(l.Args)-1], c.openMade(by)
	isAll := func(v il.Value, n int64) bool { return c.now.Values[v].Kind == il.Number && c.now.Values[v].Bits == n }
	applies := func(op il.Op, to il.Value) bool {
		return made != nil && made.Op == op && !made.NoWrap && made.Args[0] == to
	}
	switch inner := c.now.DefBy(x, l.Op); {
	case inner != nil && l.Op == il.Bitcast && inner.Type != il.F80:
		return by == inner.Args[0] || applies(il.Bitcast, inner.Args[0])
	case inner != nil && l.Op == il.Not:
		return by == inner.Args[0]
	case !c.now.TypeOf(x).Elem().IsInt() || !l.Type.IsVector():
		return false
	}
	switch l.Op {
	case il.Add, il.Shl, il.ShrS, il.ShrU, il.RotL:
		return isAll(y, 0) && by == x
	case il.Sub, il.Xor:
		return isAll(y, 0) && by == x || x == y && isAll(by, 0) || l.Op == il.Xor && isAll(y, -1) && applies(il.Not, x)
	case il.And:
		return isAll(y, -1) && by == x || isAll(y, 0) && by == y
	case il.Or:
		return isAll(y, 0) && by == x || isAll(y, -1) && by == y
	case il.Mul:
		if applies(il.Shl, x) {
			count, isKnown := c.now.IntValue(made.Args[1])
			return isKnown && isAll(y, l.Type.Wrap(1<<(count&(l.Type.Bits()-1))))
		}
		return isAll(y, 1) && by == x || isAll(y, 0) && by == y
	}
	return l.Op == il.Cmp && l.Cond == il.Eq && x == y && isAll(by, -1)
}
