package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// A constexpr object is a const one whose initialiser is constant and exact, and whose value is a
// constant itself, as is that of each member (C23 6.7.2, 6.6). The value is read from the object's
// data. An automatic object has a static twin for that, which is dropped unless it is copied.

// checkConstexpr applies the constraints on a declaration that has the keyword, and what that implies.
func (c *checker) checkConstexpr(d *declared, hasInit bool) {
	switch t := d.typ; {
	case t.Kind == ctype.Invalid:
	case d.storage == typedefStorage || d.storage == externStorage || d.threadLocal || t.Kind == ctype.Func:
		c.log.Errorf(d.pos, "'%s' cannot be constexpr: it is a type, a function, extern or thread-local", d.name)
	case t.IsVariablyModified() || t.DeepQualifiers()&^ctype.Const != 0:
		c.log.Errorf(d.pos, "a constexpr object cannot have the type '%s'", t)
	case !hasInit:
		c.log.Errorf(d.pos, "'%s' is constexpr, and needs an initialiser", d.name)
	default:
		if d.typ = t.Qualified(ctype.Const); c.depth == 0 && d.storage == noStorage {
			d.storage = staticStorage
		}
		return
	}
	d.constexpr = false
}

// initialiseConstexpr is initialiseAutomatic for a constexpr variable.
func (c *checker) initialiseConstexpr(v *tree.Var, init *cc.Initializer) tree.Stmt {
	twin := c.anonymousObject(v.Pos, v.Type)
	twin.Type = c.initialiseStatic(twin.Data, v.Type, init, true)
	v.Type, twin.constexpr = twin.Type, true
	facts := c.varFacts[v]
	facts.constexpr = twin
	c.varFacts[v] = facts
	if v.Type.Kind == ctype.Array {
		return &tree.Init{At: at(v.Pos), Var: v, Stores: []tree.Store{{Value: loadArray(v.Pos, &twin.Symbol, v.Type.Unqualified())}}}
	}
	return eval(setVar(v, c.value(symbolRef(v.Pos, twin, v.Type))))
}

// constexprData returns the static object that has the value of a constexpr object or of its member, or nil.
func (c *checker) constexprData(object tree.Lvalue) tree.Lvalue {
	switch n := object.(type) {
	case *tree.SymbolRef:
		if c.globals.of(n.Symbol).constexpr {
			return n
		}
	case *tree.Member:
		if whole := c.constexprData(n.Of); whole != nil {
			return &tree.Member{Node: n.Node, Of: whole, Field: n.Field}
		}
	case *tree.VarRef, *tree.Temporary:
		if twin := c.varFacts[variableOf(n)].constexpr; twin != nil {
			return symbolRef(n.Position(), twin, n.Type())
		}
	}
	return nil
}

// isExact checks a value in the initialiser of a constexpr object, given what it was converted to.
func (c *checker) isExact(value, converted tree.Expr, bits ctype.BitField) bool {
	pos, t := value.Position(), converted.Type()
	if bits.Width != 0 && isConstant(converted) {
		converted = makeBig(pos, t, constant.WrapBig(bigOf(converted), int(bits.Width), t.IsSigned()))
	}
	switch load, isLoad := converted.(*tree.Load); {
	case isLoad && c.constexprData(load.From) != nil:
		return true
	case t.Kind == ctype.Pointer && !tree.IsZeroBits(converted):
		c.log.Errorf(pos, "a constexpr pointer must be null")
	case !isConstant(converted):
		c.log.Errorf(pos, "the initialiser of a constexpr object is not constant")
	case t.IsArithmetic() && value.Type().IsArithmetic() && !isSameNumber(c.convert(value, value.Type()), converted):
		c.log.Errorf(pos, "the initialiser of a constexpr object must keep its value and its kind as '%s'", t)
	default:
		return true
	}
	return false
}

// isSameNumber reports whether the conversion of a constant has lost nothing.
func isSameNumber(from, to tree.Expr) bool {
	z, wasComplex := from.(*tree.MakeComplex)
	w, isComplex := to.(*tree.MakeComplex)
	x, wasFloat := from.(*tree.FloatConst)
	switch t := to.Type(); {
	case wasComplex:
		return isComplex && isSameNumber(z.Real, w.Real) && isSameNumber(z.Imag, w.Imag)
	case isComplex:
		return isSameNumber(from, w.Real)
	case wasFloat:
		return t.IsFloat() && (floatOf(x).IsNaN() || floatOf(x).IsExactIn(t))
	case t.IsFloat():
		_, isExact := constant.FloatFromBig(t.Kind, bigOf(from))
		return isExact
	}
	return bigOf(from).Cmp(bigOf(to)) == 0
}
