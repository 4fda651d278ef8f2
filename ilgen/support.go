package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// callSupport calls one of the functions that the checker adds to a unit, from its folder support.
func (f *function) callSupport(name string, args ...il.Value) il.Value {
	s := f.mentioned("__minicc_" + name)
	operands := make([]typed, len(args))
	for i, arg := range args {
		operands[i] = typed{scalar(arg), s.Type.Sig.Params[i]}
	}
	return f.emitCall(f.conventionFor(nil), f.Addr(f.symbol(s), 0), s.Type.Elem, il.None, operands, notVariadic).first
}

// defineSupport translates those of the functions that have been called. Each calls only earlier ones.
func (g *generator) defineSupport(functions []*tree.Function) {
	for i := len(functions) - 1; i >= 0; i-- {
		if definition := functions[i]; definition.OnDemand && g.symbols[definition.Symbol.Index] != nil {
			g.defineFunction(definition)
		}
	}
}

// A _Float16 is held as the I16 with its bits, and passed in the low bits of an F32.

func isHalf(t *ctype.Type) bool { return t.Kind == ctype.Float16 }

// toHalf rounds a floating-point number, once.
func (f *function) toHalf(x il.Value) il.Value {
	if isLongDouble(f.TypeOf(x)) {
		return f.callSupport("half_from_binary128", f.reformat(x, il.F128))
	}
	return f.callSupport("half_from_double", f.reformat(x, il.F64))
}

func (f *function) fromHalf(x il.Value) il.Value { return f.callSupport("float_from_half", x) }
