package ilgen

import (
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// isEmpty reports whether the calling convention passes and returns nothing for
// t: a record without bytes, or a hollow one that is too large for registers.
func (g *generator) isEmpty(t *ctype.Type) bool {
	const twoRegisters = 16
	return t.IsRecord() && t.Size() == 0 || g.isHollow(t) && t.Size() > twoRegisters
}

// isHollow reports whether t is a record that gcc keeps off the stack, on amd64, for holding no value.
func (g *generator) isHollow(t *ctype.Type) bool {
	return g.unit.Target.Arch == ctype.AMD64 && t.IsRecord() && t.Record.Hollow
}

// isNarrow reports whether t is an integer type narrower than int.
func isNarrow(t *ctype.Type) bool { return t.IsInteger() && t.Size() < 4 }

// passedType returns the type in which a scalar is passed or returned.
func passedType(t *ctype.Type) il.Type {
	if isNarrow(t) {
		return il.I32
	}
	return scalarType(t)
}

// toPassed extends a narrow integer, since code from other compilers may count on that.
func (f *function) toPassed(x il.Value, t *ctype.Type) il.Value {
	if isNarrow(t) {
		return f.Resize(extension(t), il.I32, x)
	}
	return x
}

// fromPassed cuts it again, since they may not have extended it.
func (f *function) fromPassed(x il.Value, t *ctype.Type) il.Value {
	if isNarrow(t) {
		return f.Resize(extension(t), scalarType(t), x)
	}
	return x
}

// newSignature returns a signature with the given result, and room for its parameters.
func (g *generator) newSignature(result *ctype.Type, params int) *il.Signature {
	sig := &il.Signature{Params: make([]il.Param, 0, params+1)}
	switch {
	case shapeOf(result) == voidShape || g.isEmpty(result):
	case shapeOf(result) == scalarShape:
		sig.Results = []il.Type{passedType(result)}
	default:
		sig.ResultAgg = g.layout(result)
		sig.Params = append(sig.Params, il.Param{Type: il.I64})
	}
	return sig
}

func (g *generator) parameter(t *ctype.Type) il.Param {
	if shapeOf(t) == scalarShape {
		return il.Param{Type: passedType(t)}
	}
	return il.Param{Type: il.I64, Agg: g.layout(t)}
}

func (g *generator) definitionSignature(definition *tree.Function) *il.Signature {
	t := definition.Symbol.Type
	sig := g.newSignature(t.Elem, len(definition.Params))
	for _, v := range definition.Params {
		if !g.isEmpty(v.Type) {
			param := g.parameter(v.Type)
			param.Restrict = v.Type.Kind == ctype.Pointer && v.Type.Quals&ctype.Restrict != 0
			sig.Params = append(sig.Params, param)
		}
	}
	if t.Sig.Variadic {
		sig.Variadic, sig.Fixed = true, len(sig.Params)
	}
	return sig
}

// layout describes a struct, a union or a pair to the calling convention.
func (g *generator) layout(t *ctype.Type) *il.Aggregate {
	if agg := g.layouts[t.Record]; agg != nil {
		return agg
	}
	agg := &il.Aggregate{Size: t.Size(), Complex: t.Kind == ctype.Complex, Hollow: g.isHollow(t)}
	if agg.Size <= il.MaxListedSize {
		agg.Fields = g.fieldsOf(t)
	}
	if !t.IsRecord() {
		agg.Align = t.Part().Size()
		return agg
	}
	agg.Align = t.Record.Align
	if g.unit.Target.Arch == ctype.ARM64 {
		agg.Align = t.Record.MemberAlign // AAPCS64 ignores an attribute on the record itself.
		if agg.Size <= il.MaxListedSize && g.isIrregular(t, agg) {
			agg.Fields = addField(agg.Fields, 0, il.I8)
		}
	}
	g.layouts[t.Record] = agg
	return agg
}

// isIrregular reports whether gcc denies that a record, and any that holds it, is
// homogeneous for a reason that its scalars do not show: it has padding, or an
// array without elements. An integer among the scalars then says so.
func (g *generator) isIrregular(t *ctype.Type, agg *il.Aggregate) bool {
	covered := int64(0)
	for _, f := range agg.Fields {
		covered += f.Type.Size()
	}
	return covered < agg.Size || slices.ContainsFunc(t.Record.Fields, func(member ctype.Field) bool {
		inner := member.Type
		for ; inner.Kind == ctype.Array; inner = inner.Elem {
			if inner.Len <= 0 {
				return true
			}
		}
		return inner.IsRecord() && inner.Size() == 0 && len(g.layout(inner).Fields) > 0
	})
}

// fieldsOf lists the scalars of a record or a pair. Those that the members of a
// union have in common appear once, so that nesting cannot make the list grow.
func (g *generator) fieldsOf(t *ctype.Type) (fields []il.Field) {
	if !t.IsRecord() {
		return g.addFields(nil, t, 0)
	}
	for i := range t.Record.Fields {
		member := &t.Record.Fields[i]
		if member.IsBitField && t.Kind == ctype.Union { // gcc takes it for an integer, even without bits
			fields = addField(fields, 0, il.I8)
		}
		fields = g.addMember(fields, member)
	}
	return fields
}

// addFields adds the scalars of an object of type t that lies at offset.
func (g *generator) addFields(fields []il.Field, t *ctype.Type, offset int64) []il.Field {
	switch {
	case t.Size() == 0:
	case shapeOf(t) == scalarShape:
		fields = addField(fields, offset, scalarType(t))
	case isInt128(t):
		fields = addField(addField(fields, offset, il.I64), offset+8, il.I64)
	case t.Kind == ctype.Complex:
		fields = g.addFields(g.addFields(fields, t.Elem, offset), t.Elem, offset+t.Elem.Size())
	case t.Kind == ctype.Array:
		for i := range t.Len {
			fields = g.addFields(fields, t.Elem, offset+i*t.Elem.Size())
		}
	default:
		for _, inner := range g.layout(t).Fields {
			fields = addField(fields, offset+inner.Offset, inner.Type)
		}
	}
	return fields
}

func (g *generator) addMember(fields []il.Field, member *ctype.Field) []il.Field {
	if !member.IsBitField {
		return g.addFields(fields, member.Type, member.Offset)
	}
	start := int64(member.Bits.Shift)
	for bit := start; bit < start+int64(member.Bits.Width); bit = bit/8*8 + 8 {
		fields = addField(fields, member.Offset+bit/8, il.I8)
	}
	return fields
}

func addField(fields []il.Field, offset int64, t il.Type) []il.Field {
	if field := (il.Field{Offset: offset, Type: t}); !slices.Contains(fields, field) {
		return append(fields, field)
	}
	return fields
}
