package opt

import (
	"minicc/mid/annot"
	"minicc/mid/il"
)

// Rewriter is the base of a pass that applies rules. It holds the lets that a
// rule makes until the step is logged, and then hands them to the pass.
type Rewriter struct {
	il.Builder
	Subst il.Subst
	Log   annot.Rewrites
	// Changed is set by the first step.
	Changed bool
	// made is a stack, of which the first logged belong to steps that are under way.
	made   []*il.Let
	logged int
	// nothing is what a pattern finds in a value that it may not look into.
	nothing il.Let
}

// Opened returns the let that binds v, or one with no operation if there is none or it is volatile.
func (r *Rewriter) Opened(v il.Value) *il.Let {
	if l := r.Values[v].Def; l != nil && !l.Mem.Volatile {
		return l
	}
	return &r.nothing
}

// Make returns the result of a new let, which belongs to the next step.
func (r *Rewriter) Make(op il.Op, t il.Type, cond il.Cond, noWrap bool, args ...il.Value) il.Value {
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

// Replace is a step: by replaces the given operand of l, or [annot.Result]. Each let
// that has been made for it goes to place, which must append it or replace it in its turn.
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
	if r.made, r.logged = r.made[:start], start; operand == annot.Result {
		r.Subst.Set(l.Dst(), by)
	} else {
		l.Args[operand] = r.Subst.Get(by)
	}
}
