package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/frontend/target"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// isEmpty reports whether the calling convention passes and returns nothing for
// t: a record without bytes, or a hollow one that does not travel in registers.
func (g *generator) isEmpty(t *ctype.Type) bool {
	return t.IsRecord() && t.Size() == 0 || g.isHollow(t) && g.layout(t).InMemory
}

// isHollow reports whether t is a record that gcc keeps off the stack, on amd64, for holding no value.
func (g *generator) isHollow(t *ctype.Type) bool {
	return g.unit.Target.Records == target.ByEightbytes && t.IsRecord() && t.Record.Hollow
}

// isNarrow reports whether t is an integer type narrower than int.
func isNarrow(t *ctype.Type) bool { return t.IsInteger() && t.Size() < 4 }

// passedType returns the type in which a scalar is passed or returned.
func passedType(t *ctype.Type) il.Type {
	switch {
	case isNarrow(t):
		return il.I32
	case isHalf(t):
		return il.F32
	case t.Kind == ctype.Vector && t.Size() == 8:
		return il.F64
	}
	return scalarType(t)
}

// toPassed extends a narrow integer, since code from other compilers may count on that.
func (f *function) toPassed(x il.Value, t *ctype.Type) il.Value {
	switch {
	case isNarrow(t):
		return f.Resize(extension(t), il.I32, x)
	case isHalf(t):
		return f.Op(il.Bitcast, il.F32, f.Resize(il.ZExt, il.I32, x))
	case t.Kind == ctype.Vector:
		return f.Bitcast(passedType(t), x)
	}
	return x
}

// fromPassed cuts it again, since they may not have extended it.
func (f *function) fromPassed(x il.Value, t *ctype.Type) il.Value {
	switch {
	case isNarrow(t) || hasSpareBits(t):
		return f.toPrecision(scalar(f.Resize(extension(t), scalarType(t), x)), t).first
	case isHalf(t):
		return f.Resize(il.ZExt, il.I16, f.Op(il.Bitcast, il.I32, x))
	case t.Kind == ctype.Vector:
		return f.Bitcast(scalarType(t), x)
	}
	return x
}

// newSignature returns a signature with the given result, and room for its parameters.
func (c convention) newSignature(result *ctype.Type, params int) *il.Signature {
	sig := &il.Signature{Params: make([]il.Param, 0, params+1)}
	switch {
	case shapeOf(result) == voidShape || c.isEmpty(result):
	case c.passesWhole(result):
		sig.Results = []il.Type{passedType(result)}
	default:
		sig.ResultAgg = c.aggregate(result)
		sig.Params = append(sig.Params, il.Param{Type: il.I64})
	}
	return sig
}

func (c convention) parameter(t *ctype.Type) il.Param {
	if c.passesWhole(t) {
		return il.Param{Type: passedType(t)}
	}
	return il.Param{Type: il.I64, Agg: c.aggregate(t)}
}

func (g *generator) definitionSignature(definition *tree.Function) *il.Signature {
	t, c := definition.Symbol.Type, g.conventionOf(definition)
	sig := c.newSignature(t.Elem, len(definition.Params))
	for _, v := range definition.Params {
		if !g.isEmpty(v.Type) {
			param := c.parameter(v.Type)
			param.Restrict = v.Type.Kind == ctype.Pointer && v.Type.Quals&ctype.Restrict != 0
			sig.Params = append(sig.Params, param)
		}
	}
	if t.Sig.Variadic {
		sig.Variadic, sig.Fixed = true, len(sig.Params)
	}
	return sig
}
