package opt

import (
	"slices"

	"minicc/mid/il"
)

// ApplyRanges uses the intervals that integers lie in, and the tests that have
// been passed on the way, to decide comparisons and to choose cheaper operations.
//
//	if i >= 0 then                        if i >= 0 then
//	  let q = divs (i, 3) in       =>       let q = divu (i, 3) in q
//	  if i > -5 then q else 0
func ApplyRanges(p *il.Proc) bool { return (&rangeUser{p: p}).run() }

// DropSignExtensions is ApplyRanges, and also makes a ZExt, which is often
// free, of each SExt of a number that is not negative. It is for after the loop
// passes, which can do more with an SExt.
func DropSignExtensions(p *il.Proc) bool { return (&rangeUser{p: p, dropSigns: true}).run() }

type rangeUser struct {
	p         *il.Proc
	dropSigns bool
	changed   bool
	decided   bool
	switches  []boundedSwitch
}

// boundedSwitch is a Switch and the interval of its operand.
type boundedSwitch struct {
	block *il.Block
	interval
}

func (u *rangeUser) run() bool {
	walkFacts(u.p, u.block, nil)
	for _, s := range u.switches {
		u.decided = s.trim(u.p) || u.decided
	}
	if u.decided {
		u.p.FindPreds()
		UCE(u.p)
		u.p.Nest()
	}
	return u.changed || u.decided
}

func (u *rangeUser) block(f *facts, b *il.Block) {
	for _, l := range b.Lets {
		f.learn(l)
		if len(l.Outs) == 1 && l.Op != il.Copy && len(l.Args) > 0 && u.p.IsPure(l) && u.p.TypeOf(l.Args[0]).IsInt() {
			u.changed = u.let(f, l) || u.changed
		}
	}
	switch b.Term.Op {
	case il.If:
		if holds, known := f.truth(b.Term.Args[0]); known {
			b.Term.Args[0], u.decided = u.p.Int(il.I32, truth(holds)), true
		}
	case il.Switch:
		u.switches = append(u.switches, boundedSwitch{b, f.rangeOf(b.Term.Args[0])})
	}
}

// let improves l, whose first operand is an integer, and reports whether it did.
func (u *rangeUser) let(f *facts, l *il.Let) bool {
	first, last := l.Args[0], l.Args[len(l.Args)-1]
	x, y := f.rangeOf(first), f.rangeOf(last)
	if r := f.rangeOf(l.Dst()); l.Type.IsInt() && r.lo == r.hi {
		l.Become(il.Copy, u.p.Int(l.Type, r.lo))
		return true
	}
	if same := u.equalOperand(f, l); same != il.None {
		l.Become(il.Copy, same)
		return true
	}
	shift, isPower := log2(il.I64, y.lo)
	switch {
	case l.Op == il.DivS && isPower && y.lo == y.hi && y.lo > 0 && int(first) < len(f.known) && int64(f.known[first].zeros) >= shift:
		l.Become(il.ShrS, first, u.p.Int(l.Type, shift))
		return true
	case x.lo < 0:
	case l.Op == il.DivS && y.lo >= 0:
		l.Op = il.DivU
		return true
	case l.Op == il.RemS && y.lo >= 0:
		l.Op = il.RemU
		return true
	case l.Op == il.SExt && u.dropSigns:
		l.Op = il.ZExt
		return true
	case l.Op == il.UToF:
		l.Op = il.SToF
		return true
	}
	if !l.NoWrap && (l.Op == il.Add || l.Op == il.Sub || l.Op == il.Mul) {
		_, l.NoWrap = f.arithmetic(l)
		return l.NoWrap
	}
	return false
}

// equalOperand returns an existing value that equals the result of l here, or None.
func (u *rangeUser) equalOperand(f *facts, l *il.Let) il.Value {
	first, last := l.Args[0], l.Args[len(l.Args)-1]
	x, y := f.rangeOf(first), f.rangeOf(last)
	pick := func(cond il.Cond) il.Value {
		switch holds, known := f.decide(condition{cond, first, last}); {
		case !known:
			return il.None
		case holds:
			return first
		}
		return last
	}
	switch l.Op {
	case il.Select:
		if holds, known := f.truth(first); known {
			return l.Args[2-truth(holds)]
		}
	case il.MinS:
		return pick(il.LeS)
	case il.MaxS:
		return pick(il.GeS)
	case il.Abs:
		if x.lo >= 0 {
			return first
		}
	case il.RemS, il.RemU:
		if x.lo >= 0 && x.hi < y.lo {
			return first
		}
	case il.And:
		if y.lo == y.hi && y.lo&(y.lo+1) == 0 && x.within(interval{0, y.lo}) {
			return first
		}
	case il.SExt, il.ZExt:
		cut := u.p.DefBy(first, il.Trunc)
		if cut != nil && u.p.TypeOf(cut.Args[0]) == l.Type && f.rangeOf(cut.Args[0]).within(f.rangeOf(l.Dst())) {
			return cut.Args[0]
		}
	}
	return il.None
}

// trim drops the cases that cannot occur. If no value is left for the default,
// that becomes stuck, so that a jump table needs no bounds check.
func (s boundedSwitch) trim(p *il.Proc) bool {
	term := s.block.Term
	before := len(term.Cases)
	term.Cases = slices.DeleteFunc(term.Cases, func(c il.Case) bool { return s.meet(interval{c.Lo, c.Hi}).isEmpty() })
	covered := len(term.Cases) > 0 && term.Cases[0].Lo <= s.lo && term.Cases[len(term.Cases)-1].Hi >= s.hi
	for i, c := range term.Cases {
		covered = covered && c.Succ != 0 && (i == 0 || term.Cases[i-1].Hi+1 == c.Lo)
	}
	if !covered || isStuck(s.block.Succs[0].To) {
		return len(term.Cases) < before
	}
	stuck := &il.Builder{Proc: p, Block: p.NewBlock(""), Line: term.Pos}
	stuck.End(il.Unreachable, nil)
	s.block.Succs[0] = il.Edge{To: stuck.Block}
	return true
}
