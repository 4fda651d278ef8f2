package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// A complex number is a pair: first is the real part, second the imaginary. An
// operand that is real has no second, and no zero is made up for it, because
// that would change the signs of zeros and turn infinities into NaNs (C11 G.5).

func (f *function) complexUnary(op tree.Op, x value) value {
	if op == tree.Neg {
		x.first = f.negate(x.first)
	}
	return value{x.first, f.negate(x.second)}
}

func (f *function) complexBinary(e *tree.Binary, x, y value) value {
	op := operations[e.Op].float
	additive := op == il.Add || op == il.Sub
	switch {
	case additive && y.second == il.None:
		return value{f.Binary(op, x.first, y.first), x.second}
	case op == il.Add && x.second == il.None:
		return value{f.Binary(op, x.first, y.first), y.second}
	case op == il.Sub && x.second == il.None:
		return value{f.Binary(op, x.first, y.first), f.negate(y.second)}
	case additive:
		return value{f.Binary(op, x.first, y.first), f.Binary(op, x.second, y.second)}
	case y.second == il.None:
		return value{f.Binary(op, x.first, y.first), f.Binary(op, x.second, y.first)}
	case op == il.Mul && x.second == il.None:
		return value{f.Binary(op, x.first, y.first), f.Binary(op, x.first, y.second)}
	case op == il.Mul:
		return f.complexProduct(e.T, x, y)
	case x.second == il.None:
		x.second = f.floatConstant(partType(e.T), 0, 0)
	}
	return f.complexHelper("__div", e.T, x, y)
}

// complexProduct uses the school formula, and leaves it to the helper to
// recover an infinity from two NaNs (C11 G.5.1).
func (f *function) complexProduct(t *ctype.Type, x, y value) value {
	product := place{t: t, home: home{variables: f.declareValue(t, "product")}}
	re := f.Binary(il.Sub, f.Binary(il.Mul, x.first, y.first), f.Binary(il.Mul, x.second, y.second))
	im := f.Binary(il.Add, f.Binary(il.Mul, x.first, y.second), f.Binary(il.Mul, x.second, y.first))
	f.store(product, value{re, im})
	f.rarely(f.Cmp(il.Unordered, re, im), func() { f.store(product, f.complexHelper("__mul", t, x, y)) })
	return f.load(product)
}

func (f *function) complexHelper(stem string, t *ctype.Type, x, y value) value {
	part := func(v il.Value) typed { return typed{scalar(v), t.Elem} }
	return f.callHelper(stem+modeName(t)+"3", t, part(x.first), part(x.second), part(y.first), part(y.second))
}

func (f *function) complexCompare(op tree.Op, x, y value) il.Value {
	cond, both := il.FEq, il.And
	if op == tree.Ne {
		cond, both = il.FNe, il.Or
	}
	return f.Binary(both, f.Cmp(cond, x.first, y.first), f.Cmp(cond, x.second, y.second))
}
