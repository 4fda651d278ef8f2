// Package simplify rewrites each let by algebraic rules. Package opt says what a pass takes and gives.
package simplify

//go:generate go run minicc/mid/rule/generate rules.go *.rules

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt"
)

// Simplifier is the pass. It runs many times on a procedure, so it keeps its tables. The zero Simplifier is ready for use.
type Simplifier struct{ state simplifier }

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
// The rules are in the files *.rules, and docs/rules.md describes their language.
// What a rule builds is simplified in its turn.
func (pass *Simplifier) Simplify(p *il.Proc, env *opt.Env) bool {
	s := &pass.state
	s.Reset(p)
	s.env, s.Log.Legalized = env, env.Legalized
	s.facts = slices.Grow(s.facts[:0], len(p.Values)+32)[:len(p.Values)]
	clear(s.facts)
	s.countUses()
	decided := false
	for _, b := range p.Blocks {
		s.learnParams(b)
		s.RewriteBlock(b, func(l *il.Let) {
			s.addressing = s.facts[l.Dst()].inAddress
			s.place(l)
		})
		s.addressing = false
		decided = s.branch(b) || decided
	}
	if s.Changed || decided {
		p.Debug.Follow(&s.Subst)
		p.Justify(s.Log)
	}
	if decided {
		opt.UCE(p)
		p.Nest()
		opt.Moved(p, true, nil)
	}
	return s.Changed || decided
}

type simplifier struct {
	opt.Rewriter
	env   *opt.Env
	facts []valueFacts
	// addressing is set while the let at hand is part of an address.
	addressing bool
	depth      int
	// nothing is what a pattern finds in a value that it may not look into.
	nothing il.Let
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

// place appends l, or what it simplifies to.
func (s *simplifier) place(l *il.Let) {
	const maxDepth = 24
	dst, better, why := l.Dst(), il.None, annot.Justification("")
	if s.depth++; s.depth < maxDepth {
		better, why = s.rewrite(l)
	}
	if better != il.None || why == annot.ByIdleness {
		s.replace(l, annot.Result, better, why)
	} else if s.Append(l); dst != il.None && s.TypeOf(dst).IsInt() {
		s.factsOf(dst).zeros = ^s.possibleOnes(l)
	}
	if s.depth--; better == il.None {
		return
	}
	for _, v := range l.Args {
		s.factsOf(v).uses--
	}
	uses := s.factsOf(dst).uses
	s.factsOf(s.Subst.Get(better)).uses += uses
}

// replace takes a step, and simplifies the lets that have been built for it.
func (s *simplifier) replace(l *il.Let, operand int, by il.Value, why annot.Justification) {
	s.Replace(l, operand, by, why, func(built *il.Let) {
		for _, v := range built.Args {
			s.factsOf(v).uses++
		}
		s.place(built)
	})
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
		first := l.Args[0]
		s.replace(l, 0, l.Args[1], annot.ByExchanging)
		l.Args[1], l.Cond = first, l.Cond.Swapped()
	}
}

// rewrite returns a simpler value that equals the result of l, or None, and why.
func (s *simplifier) rewrite(l *il.Let) (il.Value, annot.Justification) {
	switch {
	case l.Op == il.Copy, l.Op == il.Freeze && !analysis.MayBePoison(s.Proc, l.Args[0]):
		return l.Args[0], annot.ByCopy
	case l.Op == il.Load:
		return s.load(l), annot.ByData
	case l.Dst() == il.None && s.isIdle(l):
		return il.None, annot.ByIdleness
	case l.Op == il.Store:
		s.narrowUpdate(l)
		return il.None, ""
	case !s.IsPure(l) || l.Op.Is(il.Assembles) || l.Op == il.Freeze || len(l.Args) == 0:
		return il.None, ""
	case l.Type.IsVector() || s.TypeOf(l.Args[0]).IsVector():
		return s.vector(l)
	case l.Op.Info().Shape != il.Convert && l.Op != il.Cmp && !s.canCompute(l.Type):
		return il.None, ""
	}
	if v := s.settleUndefs(l); v != il.None {
		return v, annot.ByUndef
	}
	if c := analysis.Fold(s.Proc, l, l.Args); c != il.None {
		return c, annot.ByFolding
	}
	s.orderOperands(l)
	if c := s.foldAddresses(l); c != il.None {
		return c, annot.ByAddresses
	}
	return s.applyRules(l)
}

// applyRules gives l, whose operands are in order, to the table for its kind.
func (s *simplifier) applyRules(l *il.Let) (better il.Value, why annot.Justification) {
	switch from := s.TypeOf(l.Args[0]); {
	case l.Op == il.Select:
		better, _ = s.choice(l)
	case l.Op.Info().Shape == il.Convert:
		better, _ = s.conversion(l)
	case from.IsFloat():
		better, _ = s.floating(l)
	case !s.canCompute(from):
	case l.Op == il.Cmp:
		if holds, known := s.decide(l); known {
			return s.Int(l.Type, il.Truth(holds)), annot.ByBits
		}
		better, _ = s.comparison(l)
	case s.possibleOnes(l) == 0:
		return s.Int(l.Type, 0), annot.ByBits
	default:
		if better, _ = s.arithmetic(l); better == il.None {
			better, _ = s.bitwise(l)
		}
	}
	return better, s.Rule
}

// settleUndefs takes zero for the indeterminate operands of arithmetic. Of a Select with
// an indeterminate arm it returns the other arm, since no undef matters to the procedure.
func (s *simplifier) settleUndefs(l *il.Let) il.Value {
	for i, v := range l.Args {
		switch info := &s.Values[v]; {
		case info.Kind != il.Undef:
		case l.Op == il.Select && i > 0:
			return l.Args[3-i]
		case l.Op != il.Select && info.Type.HasConstants():
			s.replace(l, i, s.FromBits(info.Type, 0), annot.ByUndef)
		}
	}
	return il.None
}

// branch simplifies the operand of an If, and reports whether b ends in an If or a Switch that is decided.
func (s *simplifier) branch(b *il.Block) bool {
	if test := b.Term; test.Op == il.If {
		if s.isNonNull(test.Args[0]) {
			s.replace(test, 0, s.Int(il.I32, 1), annot.ByTruth)
		}
		if simplest := s.truthOf(test.Args[0]); simplest != test.Args[0] {
			s.replace(test, 0, simplest, annot.ByTruth)
		}
		if c := test.Args[0]; s.wantsComparison(c) {
			s.factsOf(c).uses--
			s.replace(test, 0, s.build(il.Cmp, il.I32, il.Ne, false, c, s.Int(s.TypeOf(c), 0)), annot.ByTruth)
		}
	}
	_, decided := s.DecidedSuccessor(b)
	return decided
}
