package sema

import (
	"strings"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// floatNamed returns the floating type with a suffix such as f32x, which ends the
// names of constants, builtins and keywords alike. It returns nil for any other text.
func (c *checker) floatNamed(suffix string) *ctype.Type {
	switch strings.ToLower(suffix) {
	case "":
		return ctype.Basic(ctype.Double)
	case "f":
		return ctype.Basic(ctype.Float)
	case "l", "w":
		return c.Target.LongDouble()
	case "f16":
		c.needSupport("half.c")
		return ctype.Basic(ctype.Float16)
	case "f32":
		return ctype.FloatOf(ctype.Float, ctype.Interchange)
	case "f64":
		return ctype.FloatOf(ctype.Double, ctype.Interchange)
	case "f128":
		return ctype.FloatOf(ctype.Float128, ctype.Interchange)
	case "f32x":
		return ctype.FloatOf(ctype.Double, ctype.Extended)
	case "f64x":
		return ctype.FloatOf(c.Target.LongDoubleKind, ctype.Extended)
	case "q":
		if c.Target.LongDoubleKind == ctype.Float128 {
			return c.Target.LongDouble()
		}
		return c.floatNamed("f128")
	}
	return nil
}

// As in gcc, a _Float16 has excess precision (C11 5.2.4.2.2p9). Its constants and operators
// give a float, which is rounded only where it is assigned, cast, passed or returned:
//
//	h = a * b + c      h = (_Float16)((float)a * (float)b + (float)c)
//
// So that the type is right meanwhile, each such float stands within an implied conversion.

// evaluationType returns the type in which arithmetic on a t is done.
func evaluationType(t *ctype.Type) *ctype.Type {
	switch {
	case t.Part().Kind != ctype.Float16:
		return t
	case t.Kind == ctype.Complex:
		return ctype.ComplexOf(ctype.Basic(ctype.Float))
	}
	return ctype.Basic(ctype.Float)
}

// withExcess gives the type t to a value of its evaluation type.
func (c *checker) withExcess(e tree.Expr, t *ctype.Type) tree.Expr {
	if t.Part().Kind != ctype.Float16 || e.Type().Part().Kind != ctype.Float {
		return e
	}
	if k, ok := e.(*tree.FloatConst); ok && floatOf(k).IsExactIn(t) {
		return c.convert(e, t)
	}
	return &tree.Convert{Node: node(e.Position(), t), X: e, Implied: true}
}

// excessOf returns the value that withExcess has wrapped, or nil.
func excessOf(e tree.Expr) tree.Expr {
	if conversion, ok := e.(*tree.Convert); ok && conversion.Implied {
		return conversion.X
	}
	return nil
}

// widened converts a value to its evaluation type.
func (c *checker) widened(e tree.Expr) tree.Expr { return c.convert(e, evaluationType(e.Type())) }
