package opt

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/il"
)

// Rewriter is the base of a pass that applies rules. It holds the lets that a
// rule makes until the step is logged, and then hands them to the pass.
type Rewriter struct {
	il.Builder
	Subst il.Subst
	Log   annot.Rewrites
	// Rule is the last that has fired.
	Rule annot.Justification
	// Changed is set by the first step.
	Changed bool
	// made is a stack, of which the first logged belong to steps that are under way.
	made   []*il.Let
	logged int
	old    []*il.Let
}

// Reset starts on p, with the memory of the last run.
func (r *Rewriter) Reset(p *il.Proc) {
	*r = Rewriter{Builder: il.Builder{Proc: p}, Log: annot.Rewrites{Steps: r.Log.Steps[:0], Made: r.Log.Made[:0]}, made: r.made[:0], old: r.old}
}

// RewriteBlock replaces the operands in b, and gives each let to place, which must append it or replace it.
func (r *Rewriter) RewriteBlock(b *il.Block, place func(*il.Let)) {
	r.Block, r.old, b.Lets = b, append(r.old[:0], b.Lets...), b.Lets[:0]
	for _, l := range r.old {
		r.Line = l.Pos
		r.Subst.Rewrite(l.Args)
		place(l)
	}
	r.Line = b.Term.Pos
	r.Subst.Rewrite(b.Term.Args)
	for i := range b.Succs {
		r.Subst.Rewrite(b.Succs[i].Args)
	}
}

// Make returns the result of a new let, which belongs to the next step. No step makes the same let twice.
func (r *Rewriter) Make(op il.Op, t il.Type, cond il.Cond, noWrap bool, args ...il.Value) il.Value {
	for _, l := range r.made[r.logged:] {
		if l.Op == op && l.Type == t && l.Cond == cond && l.NoWrap == noWrap && slices.Equal(l.Args, args) {
			return l.Dst()
		}
	}
	l := r.NewLet(op, t, r.NewVar(t, ""), args...)
	l.Pos, l.Cond, l.NoWrap = r.Line, cond, noWrap
	r.made = append(r.made, l)
	return l.Dst()
}

// Resized returns x if it is a t, and otherwise makes a truncation or an extension.
func (r *Rewriter) Resized(extend il.Op, t il.Type, x il.Value) il.Value {
	switch from := r.TypeOf(x); {
	case from == t:
		return x
	case from > t:
		return r.Make(il.Trunc, t, 0, false, x)
	}
	return r.Make(extend, t, 0, false, x)
}

// IsPower reports whether n, cut to t, has exactly one bit set.
func (*Rewriter) IsPower(t il.Type, n int64) bool { _, ok := t.Log2(n); return ok }

// Log2 returns the position of that bit.
func (*Rewriter) Log2(t il.Type, n int64) int64 { k, _ := t.Log2(n); return k }

// Replace is a step: by replaces the given operand of l, or [annot.Result]. Each let
// that has been made for it goes to place in its turn.
func (r *Rewriter) Replace(l *il.Let, operand int, by il.Value, why annot.Justification, place func(*il.Let)) {
	start, end := r.logged, len(r.made)
	if r.Changed, r.logged = true, end; r.IsAudited() {
		r.Log.Steps = append(r.Log.Steps, annot.Step{Why: why, Mark: l.Mark, Dst: l.Dst(), By: by, Operand: int8(operand), Made: uint8(end - start)})
		for _, l := range r.made[start:] {
			made := annot.Made{Op: l.Op, Type: l.Type, Cond: l.Cond, NoWrap: l.NoWrap, Outs: [1]il.Value{l.Dst()}}
			copy(made.Args[:], l.Args)
			r.Log.Made = append(r.Log.Made, made)
		}
	}
	for i := start; i < end; i++ {
		r.Subst.Rewrite(r.made[i].Args)
		place(r.made[i])
	}
	r.made, r.logged, by = r.made[:start], start, r.Subst.Get(by)
	if operand != annot.Result {
		l.Args[operand] = by
	} else if r.Subst.Set(l.Dst(), by); r.IsVar(by) && r.Values[by].Name == "" {
		r.Values[by].Name = r.Values[l.Dst()].Name
	}
}
