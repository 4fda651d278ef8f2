// Package simplify rewrites each let by algebraic rules. Package opt says what a pass takes and gives.
package simplify

import (
	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt"
)

// Simplify rewrites each let by algebraic rules, folds constants and propagates copies.
//
//	let a = x + 3 in
//	let b = a - 1 in       =>     let b = x + 2 in
//	let c = b * 8 in              let c = b << 3 in
//
// Other passes rely on the forms that it leaves. Constants stand on the right,
// x - c is x + -c, and a product with a power of two is a shift. In an address
// the constants are added last, where an addressing mode can take them. An
// address less an integer stays a sum with a negation, which alias analysis
// can trace and a Sub it cannot.
//
// The rules are in the files simplify_*.go. Each is given a let's operands, and
// returns an equal value or None. What a rule builds is simplified in its turn.
func Simplify(p *il.Proc, env *opt.Env) bool {
	s := &simplifier{Builder: il.Builder{Proc: p}, env: env, facts: make([]valueFacts, len(p.Values), len(p.Values)+32)}
	s.countUses()
	var old []*il.Let
	decided := false
	for _, b := range p.Blocks {
		s.Block = b
		s.learnParams(b)
		old, b.Lets = append(old[:0], b.Lets...), b.Lets[:0]
		for _, l := range old {
			s.Line, s.inAddress = l.Pos, s.facts[l.Dst()].inAddress
			s.subst.Rewrite(l.Args)
			s.place(l)
		}
		s.Line, s.inAddress = b.Term.Pos, false
		s.subst.Rewrite(b.Term.Args)
		for i := range b.Succs {
			s.subst.Rewrite(b.Succs[i].Args)
		}
		decided = s.branch(b) || decided
	}
	if decided {
		opt.UCE(p)
		p.Nest()
	}
	return s.changed || decided
}

type simplifier struct {
	il.Builder
	env   *opt.Env
	subst il.Subst
	facts []valueFacts
	// inAddress is set while the let at hand is part of an address.
	inAddress bool
	depth     int
	changed   bool
}

type valueFacts struct {
	zeros     uint64 // the bits that are known to be clear
	uses      int32  // an estimate, to judge whether a rule pays
	inAddress bool
}

// countUses goes backwards, so that it counts no use by a let that is itself unused.
func (s *simplifier) countUses() {
	use := func(operands []il.Value) {
		for _, v := range operands {
			s.facts[v].uses++
		}
	}
	for i := len(s.Blocks) - 1; i >= 0; i-- {
		b := s.Blocks[i]
		use(b.Term.Args)
		for j := range b.Succs {
			use(b.Succs[j].Args)
		}
		for j := len(b.Lets) - 1; j >= 0; j-- {
			l := b.Lets[j]
			if s.facts[l.Dst()].uses > 0 || s.IsAction(l) {
				use(l.Args)
				s.markAddresses(l)
			}
		}
	}
}

func (s *simplifier) markAddresses(l *il.Let) {
	switch l.Op {
	case il.Load, il.Store:
		s.facts[l.Args[0]].inAddress = true
	case il.Copy, il.Add, il.Sub, il.Mul, il.Shl, il.Neg, il.SExt:
		for _, v := range l.Args {
			s.facts[v].inAddress = s.facts[v].inAddress || s.facts[l.Dst()].inAddress
		}
	}
}

func (s *simplifier) factsOf(v il.Value) *valueFacts {
	for int(v) >= len(s.facts) {
		s.facts = append(s.facts, valueFacts{})
	}
	return &s.facts[v]
}

// place appends l, or what it simplifies to, and returns the value of its result.
func (s *simplifier) place(l *il.Let) il.Value {
	const maxDepth = 24
	dst, better := l.Dst(), il.None
	if s.depth++; s.depth < maxDepth {
		if dst == il.None && s.isIdle(l) {
			s.depth--
			s.changed = true
			return il.None
		}
		better = s.rewrite(l)
	}
	s.depth--
	if better == il.None {
		s.Append(l)
		if dst != il.None && s.TypeOf(dst).IsInt() {
			s.factsOf(dst).zeros = ^s.possibleOnes(l)
		}
		return dst
	}
	s.changed = true
	s.subst.Set(dst, better)
	for _, v := range l.Args {
		s.factsOf(v).uses--
	}
	uses := s.factsOf(dst).uses
	s.factsOf(better).uses += uses
	if s.IsVar(better) && s.Values[better].Name == "" {
		s.Values[better].Name = s.Values[dst].Name
	}
	return better
}

// build places a new let.
func (s *simplifier) build(op il.Op, t il.Type, cond il.Cond, noWrap bool, args ...il.Value) il.Value {
	l := s.NewLet(op, t, s.NewVar(t, ""), args...)
	l.Pos, l.Cond, l.NoWrap = s.Line, cond, noWrap
	for _, v := range args {
		s.factsOf(v).uses++
	}
	return s.place(l)
}

func (s *simplifier) op(op il.Op, x, y il.Value) il.Value {
	return s.build(op, s.TypeOf(x), 0, false, x, y)
}

func (s *simplifier) opInt(op il.Op, x il.Value, n int64) il.Value {
	return s.op(op, x, s.Int(s.TypeOf(x), n))
}

// exact is opInt with a promise of no overflow, if noWrap holds.
func (s *simplifier) exact(noWrap bool, op il.Op, x il.Value, n int64) il.Value {
	return s.build(op, s.TypeOf(x), 0, noWrap, x, s.Int(s.TypeOf(x), n))
}

func (s *simplifier) unary(op il.Op, x il.Value) il.Value { return s.convert(op, s.TypeOf(x), x) }

func (s *simplifier) convert(op il.Op, t il.Type, x il.Value) il.Value {
	return s.build(op, t, 0, false, x)
}

// resize converts the integer x to t, by extend if t is wider.
func (s *simplifier) resize(extend il.Op, t il.Type, x il.Value) il.Value {
	switch from := s.TypeOf(x); {
	case from == t:
		return x
	case from > t:
		return s.convert(il.Trunc, t, x)
	}
	return s.convert(extend, t, x)
}

// canCompute reports whether new arithmetic may have the type t.
func (s *simplifier) canCompute(t il.Type) bool { return t >= il.I32 || !s.env.Legalized }

// term is a value, opened up for matching.
type term struct {
	v    il.Value
	op   il.Op    // of its let, or Invalid
	a, b il.Value // the let's first two operands
	cond il.Cond
	// isInt and n describe v, and hasK and k describe b, if they are integer constants.
	isInt, hasK bool
	noWrap      bool
	once        bool // v seems to have no other use
	n, k        int64
}

func (s *simplifier) open(v il.Value) term {
	info := &s.Values[v]
	t := term{v: v, isInt: info.Kind == il.Number && info.Type.IsInt(), n: info.Bits}
	if l := info.Def; l != nil && len(l.Args) > 0 && !l.Mem.Volatile {
		t.op, t.a, t.cond, t.noWrap, t.once = l.Op, l.Args[0], l.Cond, l.NoWrap, s.factsOf(v).uses <= 1
		if len(l.Args) > 1 {
			t.b = l.Args[1]
			t.k, t.hasK = s.IntValue(t.b)
		}
	}
	return t
}

// is reports whether the term is the integer n.
func (t *term) is(n int64) bool { return t.isInt && t.n == n }

// with reports whether the term applies op to something and a constant.
func (t *term) with(op il.Op) bool { return t.op == op && t.hasK }

// other returns the operand beside v, if the term applies op to v, and otherwise None.
func (t *term) other(op il.Op, v il.Value) il.Value {
	switch {
	case t.op == op && t.a == v:
		return t.b
	case t.op == op && t.b == v:
		return t.a
	}
	return il.None
}

// rank orders the operands of a commutative operation: variables, addresses, numbers.
func (s *simplifier) rank(v il.Value) int {
	switch s.Values[v].Kind {
	case il.Variable:
		return 0
	case il.Number:
		return 2
	}
	return 1
}

func (s *simplifier) orderOperands(l *il.Let) {
	if (l.Op == il.Cmp || l.Op.Info().Is(il.Commutative)) && s.rank(l.Args[0]) > s.rank(l.Args[1]) {
		l.Args[0], l.Args[1], l.Cond = l.Args[1], l.Args[0], l.Cond.Swapped()
		s.changed = true
	}
}

// rewrite returns a simpler value that equals the result of l, or None.
func (s *simplifier) rewrite(l *il.Let) il.Value {
	switch {
	case l.Op == il.Copy:
		return l.Args[0]
	case l.Op == il.Freeze && !s.mayBePoison(l.Args[0]):
		return l.Args[0]
	case l.Op == il.Load:
		return s.load(l)
	case l.Op == il.Store:
		s.narrowUpdate(l)
		return il.None
	case !s.IsPure(l) || l.Op == il.Freeze || len(l.Args) == 0 || l.Type.IsVector() || s.TypeOf(l.Args[0]).IsVector():
		return il.None
	case l.Op.Info().Shape != il.Convert && l.Op != il.Cmp && !s.canCompute(l.Type):
		return il.None
	}
	s.zeroUndefs(l)
	if c := analysis.Fold(s.Proc, l, l.Args); c != il.None {
		return c
	}
	s.orderOperands(l)
	x, y := s.open(l.Args[0]), s.open(l.Args[min(1, len(l.Args)-1)])
	switch {
	case l.Op == il.Select:
		return s.choice(l.Type, &x, l.Args[1], l.Args[2])
	case l.Op == il.Cmp:
		return s.comparison(l.Type, l.Cond, &x, &y)
	case l.Op.Info().Shape == il.Convert:
		return s.conversion(l.Op, l.Type, &x)
	case l.Type.IsFloat():
		return s.floating(l.Op, l.Type, &x, &y)
	case s.possibleOnes(l) == 0:
		return s.Int(l.Type, 0)
	}
	return s.integer(l, &x, &y)
}

// zeroUndefs settles on zero for the indeterminate operands of arithmetic.
func (s *simplifier) zeroUndefs(l *il.Let) {
	if l.Op == il.Select {
		return
	}
	for i, v := range l.Args {
		if t := s.TypeOf(v); s.Values[v].Kind == il.Undef && t.HasConstants() {
			l.Args[i], s.changed = s.FromBits(t, 0), true
		}
	}
}

func (s *simplifier) integer(l *il.Let, x, y *term) il.Value {
	switch t := l.Type; l.Op {
	case il.Add:
		return s.add(t, l.NoWrap, x, y)
	case il.Sub:
		return s.sub(t, l.NoWrap, x, y)
	case il.Mul:
		return s.mul(t, l.NoWrap, x, y)
	case il.DivS, il.DivU, il.RemS, il.RemU:
		return s.division(l.Op, t, x, y)
	case il.And:
		return s.and(t, x, y)
	case il.Or:
		return s.or(t, x, y)
	case il.Xor:
		return s.xor(t, x, y)
	case il.Shl, il.ShrU, il.ShrS, il.RotL:
		return s.shift(l.Op, t, l.NoWrap, x, y)
	case il.MinS, il.MaxS, il.MinU, il.MaxU:
		return s.extremum(l.Op, x, y)
	}
	return s.unaryInteger(l.Op, l.Type, x)
}
