package moves

import (
	"slices"
	"sort"

	"minicc/mid/check/integers"
	"minicc/mid/il"
	"minicc/mid/interp"
)

// A new branch must test one integer, its subject, and so must the old branches that it
// replaces. Their paths are followed for one interval of the subject's values at a
// time, within which every branch goes one way. Its first value shows which way.

// An interval holds the values of the subject for which a path is followed.
type interval struct {
	isSet   bool
	subject il.Value
	lo, hi  int64
}

// maxSingles bounds the values that are followed one by one, as they are into a table or a mask.
const maxSingles = 1 << 20

// A test is a branch on x + offset, for a new value x.
type test struct {
	x      il.Value
	offset int64
	term   *il.Let
	// The comparison of an If: x + offset, with the bit set if there is one, stands in cond to n.
	cond   il.Cond
	n, bit int64
}

// readTest reads a branch whose operand is the new value v.
func (c *Checker) readTest(term *il.Let, v il.Value) test {
	t := test{x: v, term: term, cond: il.Ne}
	constant := func(l *il.Let) (int64, bool) { return c.now.IntValue(l.Args[1]) }
	if l := c.now.DefBy(v, il.Cmp); l != nil && term.Op == il.If {
		if n, ok := constant(l); ok {
			t.x, t.cond, t.n = l.Args[0], l.Cond, n
		}
	}
	if l := c.now.DefBy(t.x, il.Or); l != nil && c.original(l) == nil && t.cond.IsEquality() && term.Op == il.If {
		if bit, ok := constant(l); ok && bit&(bit-1) == 0 {
			t.x, t.bit = l.Args[0], bit
		}
	}
	return c.withoutOffsets(t)
}

func (c *Checker) withoutOffsets(t test) test {
	for l := c.now.Def(t.x); l != nil && (l.Op == il.Add || l.Op == il.Sub); l = c.now.Def(t.x) {
		n, ok := c.now.IntValue(l.Args[1])
		if !ok {
			break
		}
		if l.Op == il.Sub {
			n = -n
		}
		t.x, t.offset = l.Args[0], t.offset+n
	}
	return t
}

// readOldTest is readTest for an old branch, whose comparison and offset may be gone.
func (c *Checker) readOldTest(term *il.Let) test {
	v := term.Args[0]
	l := c.old.DefBy(v, il.Cmp)
	if c.standIn[v] != il.None || l == nil || term.Op != il.If {
		return c.readTest(term, c.standIn[v])
	}
	n, ok := c.old.IntValue(l.Args[1])
	if !ok {
		return test{}
	}
	t, x := test{term: term, cond: l.Cond, n: n}, l.Args[0]
	if sum := c.old.DefBy(x, il.Add); sum != nil && c.standIn[x] == il.None && c.old.Values[sum.Args[1]].Kind == il.Number {
		x, t.offset = sum.Args[0], c.old.Values[sum.Args[1]].Bits
	}
	t.x = c.standIn[x]
	return c.withoutOffsets(t)
}

// at returns the successor that the test takes if x is lo, and a value up to which it takes the same.
func (t test) at(typ il.Type, lo int64) (succ int, hi int64) {
	y := typ.Wrap(lo + t.offset)
	// The way may change only on getting to one of these.
	turns := []int64{typ.Min(), 0, t.n, t.n + 1, t.n &^ t.bit, t.n&^t.bit + 1}
	if t.term.Op == il.Switch {
		if i := caseFrom(t.term, y); i < len(t.term.Cases) {
			turns = append(turns, t.term.Cases[i].Lo, t.term.Cases[i].Hi+1)
		}
		succ = successor(t.term, y)
	} else {
		holds, _ := interp.Eval(il.Cmp, il.I32, t.cond, interp.FromBits(typ, y|t.bit), interp.FromBits(typ, t.n))
		succ = successor(t.term, holds.Bits())
	}
	steps := uint64(typ.Max() - lo)
	for _, turn := range turns {
		steps = min(steps, typ.Unsigned(turn-y-1))
	}
	return succ, lo + int64(steps)
}

// caseFrom returns the index of the first case of a Switch that does not end below n.
func caseFrom(term *il.Let, n int64) int {
	return sort.Search(len(term.Cases), func(i int) bool { return term.Cases[i].Hi >= n })
}

// successor returns the edge that an If or a Switch takes on n.
func successor(term *il.Let, n int64) int {
	if i := caseFrom(term, n); i < len(term.Cases) && term.Cases[i].Lo <= n {
		return term.Cases[i].Succ
	}
	return int(il.Truth(term.Op == il.If && n == 0))
}

// testsSubject reports whether the old procedure's branch is one that the end of the new block stands for.
func (c *Checker) testsSubject(p *path) bool {
	term, subject := p.now.Term, c.readOldTest(p.old.Term).x
	switch original := c.original(term); {
	case subject == il.None || p.nowNext < len(p.now.Lets):
		return false
	case original == nil && p.old.Term.Op == il.Switch && c.jumpTables:
	case p.arrival != nil || !term.IsBranch() || c.readTest(term, term.Args[0]).x != subject:
		return false
	case original != nil && c.isSameDecision(c.old.BlockOf(original), p.now):
		return false
	}
	if !p.values.isSet {
		r := c.rangeOf(subject, 1)
		p.values = interval{true, subject, r.Lo, r.Hi}
	}
	return p.values.subject == subject
}

// rangeOf bounds a new integer by the masks and extensions that it is made of, to the given depth.
func (c *Checker) rangeOf(v il.Value, depth int) integers.Range {
	if n, known := c.now.IntValue(v); known {
		return integers.Only(n)
	}
	l := c.now.Def(v)
	if depth == 0 || l == nil || l.Op != il.And && l.Op != il.ZExt {
		return integers.Full(c.now.TypeOf(v))
	}
	r, _ := integers.Transfer(l.Op, l.Type, c.now.TypeOf(l.Args[0]), c.rangeOf(l.Args[0], depth-1), c.rangeOf(l.Args[len(l.Args)-1], depth-1))
	return r
}

// split follows a path once for each piece of its interval. The piece that starts at lo ends where way says.
func (c *Checker) split(p *path, way func(lo int64) (succ int, hi int64), follow func(*path, int) error) error {
	for lo := p.values.lo; ; lo++ {
		succ, hi := way(lo)
		next := c.fork(p)
		next.values.lo, next.values.hi = lo, min(hi, p.values.hi)
		if err := follow(next, succ); err != nil || hi >= p.values.hi {
			return err
		}
		lo = hi
	}
}

func (c *Checker) splitOld(p *path) error {
	t := c.readOldTest(p.old.Term)
	return c.split(p, func(lo int64) (int, int64) { return t.at(c.now.TypeOf(t.x), lo) }, c.enterOld)
}

// decide takes a new branch, once the old procedure has got to a cut point. That one has tested the subject, so it is no poison.
func (c *Checker) decide(p *path) error {
	term := p.now.Term
	if term.IsBranch() && !p.values.isSet { // the subject may have become a constant
		if n := c.evaluate(term.Args[0], interval{isSet: true}); n.Kind == il.Number {
			return c.advanceNew(p, successor(term, n.Bits))
		}
	}
	if !term.IsBranch() || !p.values.isSet {
		return c.now.At(term).Violates("same decisions", "the %v has no counterpart", term.Op)
	}
	t := c.readTest(term, term.Args[0])
	return c.split(p, func(lo int64) (int, int64) { return c.wayOfNew(p, t, lo) }, func(next *path, succ int) error {
		if succ < 0 {
			return c.now.At(term).Violates("same decisions", "the %v tests something else, or leaves its table", term.Op)
		}
		return c.advanceNew(next, succ)
	})
}

// wayOfNew is [test.at] for the new branch on a path. The successor is -1 if it cannot tell.
func (c *Checker) wayOfNew(p *path, t test, lo int64) (succ int, hi int64) {
	isTable := c.jumpTables && t.term.Op == il.Switch
	if t.x == p.values.subject && !isTable {
		succ, hi = t.at(c.now.TypeOf(t.x), lo)
		if to := p.now.Succs[succ].To; c.origin(to) != nil || !slices.ContainsFunc(to.Lets, func(l *il.Let) bool { return l.Op == il.Load }) {
			return succ, hi
		}
	} else {
		hi = p.values.hi
	}
	n := c.evaluate(t.term.Args[0], interval{true, p.values.subject, lo, lo})
	if n.Kind != il.Number || uint64(min(hi, p.values.hi)-lo) >= maxSingles || isTable && (n.Bits < 0 || caseFrom(t.term, n.Bits) == len(t.term.Cases)) {
		return -1, p.values.hi
	}
	return successor(t.term, n.Bits), lo
}

// lookUp takes a new let that may get stuck, behind a new branch. It must be a load from a table.
func (c *Checker) lookUp(p *path, l *il.Let) error {
	if c.evaluate(l.Dst(), p.values).Kind == il.Absent {
		return c.now.At(l).Violates("safe", "the %v may get stuck", l.Op)
	}
	return nil
}

// evaluate returns the constant that the new value v is, given the one value of the subject. Its kind is Absent if that is not known.
func (c *Checker) evaluate(v il.Value, values interval) il.ValueInfo {
	switch l := c.now.Def(v); {
	case c.now.IsConst(v):
		return c.now.Values[v]
	case !values.isSet || values.lo != values.hi:
	case v == values.subject:
		return number(c.now.TypeOf(v), values.lo)
	case l != nil && l.Op == il.Load && !l.Mem.Volatile:
		return c.tableEntry(c.evaluate(l.Args[0], values), l.Type)
	case l != nil && c.now.IsPure(l):
		return fold(l, func(v il.Value) il.ValueInfo { return c.evaluate(v, values) })
	}
	return il.ValueInfo{}
}

// tableEntry returns the t at a constant address, if that lies within read-only data.
func (c *Checker) tableEntry(address il.ValueInfo, t il.Type) il.ValueInfo {
	if address.Kind != il.SymAddr || address.Sym.Data == nil || !address.Sym.Data.ReadOnly || !address.Sym.IsFinal() {
		return il.ValueInfo{}
	}
	data, at := address.Sym.Data, address.Bits
	if at < 0 || at+t.Size() > min(data.Size, int64(len(data.Bytes))) || !t.HasConstants() {
		return il.ValueInfo{}
	}
	i := sort.Search(len(data.Relocs), func(i int) bool { return data.Relocs[i].Offset+il.I64.Size() > at })
	if i < len(data.Relocs) && data.Relocs[i].Offset < at+t.Size() {
		if r := data.Relocs[i]; r.Offset == at && t == il.I64 && c.objects.HasEscaped(r.Sym) && !r.Sym.Is(il.ThreadLocal) {
			return il.ValueInfo{Kind: il.SymAddr, Type: t, Sym: r.Sym, Bits: r.Addend}
		}
		return il.ValueInfo{}
	}
	var bits int64
	for i, b := range data.Bytes[at : at+t.Size()] {
		bits |= int64(b) << (8 * i)
	}
	return number(t, bits)
}
