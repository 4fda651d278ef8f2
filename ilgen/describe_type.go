package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/mid/decl"
	"minicc/mid/decl/types"
)

// debugType describes t. Types that C makes anew each time that they are written get one description.
func (g *generator) debugType(t *ctype.Type) decl.Type { return g.describeQualified(t, t.Quals) }

// describeQualified describes t as if it had only the given ones of its qualifiers.
func (g *generator) describeQualified(t *ctype.Type, quals ctype.Qualifiers) decl.Type {
	var described decl.Type
	if name := g.typedefOf(t, quals); name != 0 {
		described, quals = g.describeTypedef(name), quals&^g.unit.Declarations.Typedefs[name-1].Type.Quals
	} else if described = g.describeBare(t); t.Kind == ctype.Array {
		return described // its elements have the qualifiers
	}
	for _, q := range [...]struct {
		ctype.Qualifiers
		types.Derivation
	}{{ctype.Atomic, types.Atomic}, {ctype.Restrict, types.Restrict}, {ctype.Volatile, types.Volatile}, {ctype.Const, types.Const}} {
		if quals&q.Qualifiers != 0 {
			described = shared(g.description.derived, types.Derived{Bytes: sizeOf(t), How: q.Derivation, Of: described})
		}
	}
	return described
}

func sizeOf(t *ctype.Type) types.Bytes { return types.Bytes(t.Size()) }

// shared returns the one copy of a description.
func shared[T comparable](all map[T]*T, t T) *T {
	if all[t] == nil {
		all[t] = new(t)
	}
	return all[t]
}

// typedefOf returns the number of the typedef by which t was written, or 0. A type that is made from
// a copy of another still has its number, but only qualifiers may be added under that name.
func (g *generator) typedefOf(t *ctype.Type, quals ctype.Qualifiers) int32 {
	if t.Typedef == 0 {
		return 0
	}
	of := g.unit.Declarations.Typedefs[t.Typedef-1].Type
	if of.Quals&^quals != 0 || quals&ctype.Reversed != 0 || of.Size() != t.Size() || of.Len != t.Len || !ctype.CompatibleUnqualified(of, t) {
		return 0
	}
	if t.Kind == ctype.Array && quals != of.Quals {
		return 0 // they belong to the elements
	}
	return t.Typedef
}

func (g *generator) describeTypedef(number int32) *types.Typedef {
	d := g.description
	if d.typedefs[number] == nil {
		name := g.unit.Declarations.Typedefs[number-1]
		d.typedefs[number] = &types.Typedef{Bytes: sizeOf(name.Type), Name: name.Name, Position: g.declared(name.Pos)}
		d.typedefs[number].Of = g.debugType(name.Type)
	}
	return d.typedefs[number]
}

// describeBare describes t without its name and its qualifiers.
func (g *generator) describeBare(t *ctype.Type) decl.Type {
	d := g.description
	switch {
	case t.Kind == ctype.Void:
		return nil
	case t.Kind == ctype.Pointer:
		return shared(d.derived, types.Derived{Bytes: sizeOf(t), How: types.Pointer, Of: g.debugType(t.Elem)})
	case t.Kind == ctype.Array, t.Kind == ctype.Vector:
		array := types.Array{Bytes: sizeOf(t), Of: g.debugType(t.Elem), Length: t.Len, IsVector: t.Kind == ctype.Vector}
		if t.Len == ctype.Variable {
			array.LengthIn = d.lengths[t.SizeVar]
		}
		return shared(d.arrays, array)
	case t.Kind == ctype.Func:
		return g.describeSignature(t)
	case t.IsRecord():
		return g.describeRecord(t)
	case t.Enum != nil && t.Quals&ctype.Reversed == 0:
		return g.describeEnum(t)
	}
	return g.describeNumber(t)
}

func (g *generator) describeNumber(t *ctype.Type) *types.Base {
	part := t.Part().Plain()
	base := types.Base{Bytes: sizeOf(t), Name: part.String(), Encoding: encodingOf(t), BigEndian: t.Quals&ctype.Reversed != 0}
	if part.Kind == ctype.Float128 && part.Family == ctype.Standard && g.unit.Target.LongDoubleKind != ctype.Float128 {
		base.Name = "_Float128" // a debugger tells the formats of 16 bytes by their names
	}
	if t.Kind == ctype.Complex {
		base.Name = "complex " + base.Name
	}
	if t.IsBitInt() && t.Size() <= 8 { // gdb can mask no larger one
		base.Bits = int64(t.Bits())
	}
	return shared(g.description.bases, base)
}

func encodingOf(t *ctype.Type) types.Encoding {
	switch {
	case t.Kind == ctype.Bool:
		return types.Boolean
	case t.IsFloat():
		return types.Float
	case t.Kind == ctype.Complex && t.Elem.IsFloat():
		return types.ComplexFloat
	case t.Kind == ctype.Complex:
		return types.ComplexInteger
	case t.IsCharacter() && t.IsSigned():
		return types.SignedCharacter
	case t.IsCharacter():
		return types.UnsignedCharacter
	case t.IsSigned():
		return types.Signed
	}
	return types.Unsigned
}

func (g *generator) describeSignature(t *ctype.Type) *types.Function {
	d, key := g.description, signatureKey{t.Sig, t.Elem}
	if known := d.signatures[key]; known != nil {
		return known
	}
	f := &types.Function{HasPrototype: !t.Sig.NoPrototype, IsVariadic: t.Sig.Variadic}
	d.signatures[key] = f
	if f.Result = g.describeQualified(t.Elem, 0); f.HasPrototype {
		for _, p := range t.Sig.Params {
			f.Parameters = append(f.Parameters, g.debugType(p))
		}
	}
	return f
}

func (g *generator) describeRecord(t *ctype.Type) *types.Record {
	d, r := g.description, t.Record
	if known := d.records[r]; known != nil {
		return known
	}
	record := &types.Record{
		Bytes: sizeOf(t), Tag: r.Tag, Position: g.declared(g.unit.Declarations.Records[r]),
		IsUnion: t.Kind == ctype.Union, IsComplete: r.Complete,
	}
	d.records[r] = record
	for _, f := range r.Fields {
		if f.Name != "" || f.IsAnonymous() {
			member := types.Member{Name: f.Name, Type: g.debugType(f.Type), Offset: f.Offset, Shift: int64(f.Bits.Shift), Width: int64(f.Bits.Width)}
			record.Members = append(record.Members, member)
		}
		if f.Type.IsVLA() && !record.IsUnion {
			break // the rest have no fixed offset
		}
	}
	return record
}

func (g *generator) describeEnum(t *ctype.Type) *types.Enum {
	d := g.description
	if known := d.enums[t.Enum]; known != nil {
		return known
	}
	body := g.unit.Declarations.Enums[t.Enum]
	enum := &types.Enum{Tag: t.Enum.Tag, Position: g.declared(body.Pos)}
	if d.enums[t.Enum] = enum; t.Enum.Complete {
		enum.Bytes, enum.Of = sizeOf(t), g.describeNumber(t.Plain())
	}
	for _, e := range body.Enumerators {
		enum.Enumerators = append(enum.Enumerators, types.Enumerator(e))
	}
	return enum
}
