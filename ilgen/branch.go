package ilgen

import (
	"minicc/frontend/tree"
	"minicc/mid/il"
)

func to(b *il.Block) il.Edge { return il.Edge{To: b} }

// branch ends the block by taking yes if the condition holds, and otherwise no.
// The operators !, &&, || and ?: become control flow and never make a value.
func (f *function) branch(condition tree.Expr, yes, no il.Edge) {
	if f.options.Watch {
		defer f.leaveFor(f.within(condition))
	}
	switch e := condition.(type) {
	case *tree.IntConst:
		if e.Lo == 0 {
			yes = no
		}
		f.Jump(yes.To)
		return
	case *tree.Logical:
		second := f.NewBlock("")
		if e.Op == tree.And {
			f.branch(e.X, to(second), no)
		} else {
			f.branch(e.X, yes, to(second))
		}
		f.Block = second
		f.branch(e.Y, yes, no)
		return
	case *tree.Conditional:
		then, otherwise := f.NewBlock(""), f.NewBlock("")
		f.branch(e.Cond, to(then), to(otherwise))
		f.Block = then
		f.branch(e.Then, yes, no)
		f.Block = otherwise
		f.branch(e.Else, yes, no)
		return
	case *tree.Comma:
		f.effect(e.First)
		f.branch(e.Second, yes, no)
		return
	case *tree.Builtin:
		if e.Op == tree.Expect {
			no.Unlikely = !tree.IsZeroBits(e.Args[1])
			yes.Unlikely = !no.Unlikely
			f.branch(e.Args[0], yes, no)
			return
		}
	}
	if inner, negated := testedOperand(condition); inner != nil {
		if negated {
			yes, no = no, yes
		}
		f.branch(inner, yes, no)
		return
	}
	f.End(il.If, []il.Value{f.truth(condition)}, yes, no)
}

// testedOperand returns x if, as a condition, e is just x or its negation.
func testedOperand(e tree.Expr) (x tree.Expr, negated bool) {
	switch e := e.(type) {
	case *tree.Unary:
		if e.Op == tree.Not {
			return e.X, true
		}
	case *tree.Compare:
		if (e.Op == tree.Eq || e.Op == tree.Ne) && isWord(e.X.Type()) && tree.IsZeroBits(e.Y) {
			return e.X, e.Op == tree.Eq
		}
	case *tree.Convert:
		from := e.X.Type()
		if isWord(from) && (from.Size() <= e.T.Size() && e.T.Precision == 0 || isTruthValue(e.X)) {
			return e.X, false
		}
	}
	return nil, false
}

// isTruthValue reports whether e is an operator that gives the int 0 or 1.
func isTruthValue(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Compare, *tree.Logical:
		return true
	case *tree.Unary:
		return e.Op == tree.Not
	}
	return false
}

// truth returns the I32 1 if the condition holds, and otherwise 0.
func (f *function) truth(condition tree.Expr) il.Value {
	x := f.scalar(condition)
	if isTruthValue(condition) {
		return x
	}
	return f.compareWithZero(il.Ne, x)
}

func (f *function) compareWithZero(cond il.Cond, x il.Value) il.Value {
	return f.Cmp(cond, x, f.Int(f.TypeOf(x), 0))
}

// choose emits the code of then and of otherwise, of which the condition picks one.
func (f *function) choose(condition tree.Expr, then, otherwise func()) {
	yes, no, join := f.NewBlock(""), f.NewBlock(""), f.NewBlock("join")
	f.branch(condition, to(yes), to(no))
	f.Block = yes
	then()
	f.Jump(join)
	f.Block = no
	otherwise()
	f.enter(join)
}

// rarely emits code that runs only if the flag is not zero, which is unlikely.
func (f *function) rarely(flag il.Value, emit func()) {
	rare, join := f.NewBlock(""), f.NewBlock("join")
	f.End(il.If, []il.Value{flag}, il.Edge{To: rare, Unlikely: true}, to(join))
	f.Block = rare
	emit()
	f.enter(join)
}

// logical returns the value of && or ||.
func (f *function) logical(e *tree.Logical) il.Value {
	result := f.declare(il.I32, "truth")
	second, join := f.NewBlock(""), f.NewBlock("join")
	if e.Op == tree.And {
		f.Assign(result, f.Int(il.I32, 0))
		f.branch(e.X, to(second), to(join))
	} else {
		f.Assign(result, f.Int(il.I32, 1))
		f.branch(e.X, to(join), to(second))
	}
	f.Block = second
	f.assignVariable(result, f.truth(e.Y))
	f.enter(join)
	return result
}

// conditional returns the value of ?:.
func (f *function) conditional(e *tree.Conditional) value {
	if f.options.Watch && decidesNothing(e) {
		f.effect(e.Cond)
		return f.expr(e.Then)
	}
	var result place
	switch shapeOf(e.T) {
	case voidShape:
		f.effect(e)
		return value{}
	case memoryShape:
		result = f.scratch(e.T)
	default:
		result = place{t: e.T, home: home{variables: f.declareValue(e.T, "choice")}}
	}
	f.choose(e.Cond, func() { f.buildIn(result, e.Then) }, func() { f.buildIn(result, e.Else) })
	return f.load(result)
}
