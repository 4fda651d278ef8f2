package ilgen

import (
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/target"
	"minicc/mid/il"
)

// The conventions say little about GNU C's records, and there gcc's code is the standard.
// An il.Aggregate has no types, so what gcc makes of one is put in terms of plain scalars.

// layout describes a struct, a union or a pair to the calling convention.
func (g *generator) layout(t *ctype.Type) *il.Aggregate {
	agg := g.memberLayout(t)
	if inner := soleMember(t); g.unit.Target.Records == target.ByHomogeneity && inner != t && (inner.Kind == ctype.Complex || isMachineVector(inner)) {
		// gcc takes this for the complex number or the vector, however irregular its members of no size are.
		return &il.Aggregate{Size: agg.Size, Align: agg.Align, Fields: g.addFields(nil, inner, 0)}
	}
	return agg
}

// isMachineVector is false for a vector of one integer, which gcc for arm64 keeps as that integer.
func isMachineVector(t *ctype.Type) bool { return t.IsShortVector() && (t.Len > 1 || t.Elem.IsFloat()) }

// soleMember returns the innermost member or element that fills t, which may be t itself.
func soleMember(t *ctype.Type) *ctype.Type {
	if t.Kind == ctype.Array && t.Len == 1 {
		return soleMember(t.Elem)
	}
	if t.Kind != ctype.Struct || slices.ContainsFunc(t.Record.Fields, isFlexible) {
		return t
	}
	for _, member := range t.Record.Fields {
		if !member.IsBitField && member.Type.Size() == t.Size() {
			return soleMember(member.Type)
		}
	}
	return t
}

func isFlexible(member ctype.Field) bool {
	return member.Type.Kind == ctype.Array && member.Type.Len == ctype.Unknown
}

// memberLayout is layout, as it counts for a record that holds the t.
func (g *generator) memberLayout(t *ctype.Type) *il.Aggregate {
	if agg := g.layouts[t.Record]; agg != nil {
		return agg
	}
	agg := &il.Aggregate{Size: t.Size(), Complex: t.Kind == ctype.Complex, Hollow: g.isHollow(t)}
	switch {
	case t.Kind == ctype.Vector && g.unit.Target.Records == target.ByEightbytes:
		g.describeForSystemV(agg, t)
		return agg
	case t.Kind == ctype.Vector:
		agg.Align, agg.Fields = t.NaturalAlign(), addVector(nil, t, 0)
		agg.InMemory = t.Size() < 8 && t.Elem.IsFloat()
		return agg
	case !t.IsRecord():
		agg.Align, agg.Fields = t.Part().Unqualified().NaturalAlign(), g.addFields(nil, t, 0)
		return agg
	case g.unit.Target.Records == target.ByHomogeneity:
		g.describeForAAPCS(agg, t)
	default:
		g.describeForSystemV(agg, t)
	}
	g.layouts[t.Record] = agg
	return agg
}

func (g *generator) describeForAAPCS(agg *il.Aggregate, t *ctype.Type) {
	// An attribute on the record itself is ignored, and so is the packing of a bit-field.
	agg.Align = t.Record.MemberAlign
	for _, member := range t.Record.Fields {
		if member.IsBitField {
			agg.Align = max(agg.Align, member.Type.Align())
		}
	}
	if agg.Size > il.MaxListedSize {
		return
	}
	if agg.Fields = g.fieldsOf(t); g.isIrregular(t, agg) {
		agg.Fields = addField(agg.Fields, 0, il.I8)
	}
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
		return inner.IsRecord() && inner.Size() == 0 && len(g.memberLayout(inner).Fields) > 0
	})
}

// fieldsOf lists the scalars of a record. Those that the members of a
// union have in common appear once, so that nesting cannot make the list grow.
func (g *generator) fieldsOf(t *ctype.Type) (fields []il.Field) {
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
	case isHalf(t):
		fields = addField(fields, offset, il.F16)
	case t.Kind == ctype.Vector:
		fields = addVector(fields, t, offset)
	case shapeOf(t) == scalarShape:
		fields = addField(fields, offset, scalarType(t))
	case isInt128(t) || t.IsWide():
		fields = addField(addField(fields, offset, il.I64), offset+8, il.I64)
	case t.Kind == ctype.Complex:
		fields = g.addFields(g.addFields(fields, t.Elem, offset), t.Elem, offset+t.Elem.Size())
	case t.Kind == ctype.Array:
		for i := range t.Len {
			fields = g.addFields(fields, t.Elem, offset+i*t.Elem.Size())
		}
	default:
		for _, inner := range g.memberLayout(t).Fields {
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
