package scalar

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/annot"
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
	analysis.Interval
}

func (u *rangeUser) run() bool {
	witness := annot.Paths{Bounds: analysis.WalkFacts(u.p, u.block, nil)}
	for _, s := range u.switches {
		u.decided = s.trim(u.p) || u.decided
	}
	if u.decided {
		witness.Decided = u.removeBranches()
		u.p.Nest()
	}
	if !u.changed && !u.decided {
		return false
	}
	u.p.Justify(annot.Ranges{Paths: witness})
	return true
}

// removeBranches turns the tests of numbers into jumps.
func (u *rangeUser) removeBranches() annot.Decisions {
	decided := annot.Decisions{}
	for _, b := range u.p.Blocks {
		if succ, ok := u.p.DecidedSuccessor(b); ok {
			b.JumpTo(b.Succs[succ])
			decided[b] = annot.Decision{Succ: succ, Reason: annot.ByRanges}
		}
	}
	return decided
}

func (u *rangeUser) block(f *analysis.Facts, b *il.Block) {
	for _, l := range b.Lets {
		f.Learn(l)
		if len(l.Outs) == 1 && l.Op != il.Copy && len(l.Args) > 0 && u.p.IsPure(l) && u.p.TypeOf(l.Args[0]).IsInt() {
			u.changed = u.let(f, l) || u.changed
		}
	}
	switch b.Term.Op {
	case il.If:
		if holds, known := f.Truth(b.Term.Args[0]); known {
			b.Term.Args[0], u.decided = u.p.Int(il.I32, il.Truth(holds)), true
		}
	case il.Switch:
		u.switches = append(u.switches, boundedSwitch{b, f.RangeOf(b.Term.Args[0])})
	}
}

// let improves l, whose first operand is an integer, and reports whether it did.
func (u *rangeUser) let(f *analysis.Facts, l *il.Let) bool {
	first, last := l.Args[0], l.Args[len(l.Args)-1]
	x, y := f.RangeOf(first), f.RangeOf(last)
	if r := f.RangeOf(l.Dst()); l.Type.IsInt() && r.Lo == r.Hi {
		l.Become(il.Copy, u.p.Int(l.Type, r.Lo))
		return true
	}
	if same := u.equalOperand(f, l); same != il.None {
		l.Become(il.Copy, same)
		return true
	}
	shift, isPower := il.I64.Log2(y.Lo)
	switch {
	case l.Op == il.DivS && isPower && y.Lo == y.Hi && y.Lo > 0 && f.ClearBits(first) >= shift:
		l.Become(il.ShrS, first, u.p.Int(l.Type, shift))
		return true
	case x.Lo < 0:
	case l.Op == il.DivS && y.Lo >= 0:
		l.Op = il.DivU
		return true
	case l.Op == il.RemS && y.Lo >= 0:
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
		_, l.NoWrap = analysis.IntervalOfLet(u.p, l, f.RangeOf)
		return l.NoWrap
	}
	return false
}

// equalOperand returns an existing value that equals the result of l here, or None.
func (u *rangeUser) equalOperand(f *analysis.Facts, l *il.Let) il.Value {
	first, last := l.Args[0], l.Args[len(l.Args)-1]
	x, y := f.RangeOf(first), f.RangeOf(last)
	pick := func(cond il.Cond) il.Value {
		switch holds, known := f.Decide(il.Relation{Cond: cond, X: first, Y: last}); {
		case !known:
			return il.None
		case holds:
			return first
		}
		return last
	}
	switch l.Op {
	case il.Select:
		if holds, known := f.Truth(first); known {
			return l.Args[2-il.Truth(holds)]
		}
	case il.MinS:
		return pick(il.LeS)
	case il.MaxS:
		return pick(il.GeS)
	case il.Abs:
		if x.Lo >= 0 {
			return first
		}
	case il.RemS, il.RemU:
		if x.Lo >= 0 && x.Hi < y.Lo {
			return first
		}
	case il.And:
		if y.Lo == y.Hi && y.Lo&(y.Lo+1) == 0 && x.Within(analysis.UpTo(y.Lo)) {
			return first
		}
	case il.SExt, il.ZExt:
		cut := u.p.DefBy(first, il.Trunc)
		if cut != nil && u.p.TypeOf(cut.Args[0]) == l.Type && f.RangeOf(cut.Args[0]).Within(f.RangeOf(l.Dst())) {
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
	term.Cases = slices.DeleteFunc(term.Cases, func(c il.Case) bool { return s.Meet(analysis.Interval{Lo: c.Lo, Hi: c.Hi}).IsEmpty() })
	covered := len(term.Cases) > 0 && term.Cases[0].Lo <= s.Lo && term.Cases[len(term.Cases)-1].Hi >= s.Hi
	for i, c := range term.Cases {
		covered = covered && c.Succ != 0 && (i == 0 || term.Cases[i-1].Hi+1 == c.Lo)
	}
	if !covered || s.block.Succs[0].To.IsStuck() {
		return len(term.Cases) < before
	}
	stuck := &il.Builder{Proc: p, Block: p.NewBlock(""), Line: term.Pos}
	stuck.End(il.Unreachable, nil)
	s.block.Succs[0] = il.Edge{To: stuck.Block}
	return true
}
