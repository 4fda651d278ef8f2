package dwarf

import (
	"debug/dwarf"
	"slices"

	"minicc/mid/decl"
	"minicc/mid/decl/types"
)

const attrVector dwarf.Attr = 0x2107 // DW_AT_GNU_vector

const bigEndian = 1 // DW_END_big

// encodings holds the values of DW_AT_encoding (DWARF 5, §7.8). That of complex integers is GNU's.
var encodings = [...]int64{
	types.Boolean: 0x02, types.ComplexFloat: 0x03, types.Float: 0x04, types.Signed: 0x05, types.SignedCharacter: 0x06,
	types.Unsigned: 0x07, types.UnsignedCharacter: 0x08, types.ComplexInteger: 0x80,
}

var derivations = [...]dwarf.Tag{
	types.Pointer: dwarf.TagPointerType, types.Const: dwarf.TagConstType, types.Volatile: dwarf.TagVolatileType,
	types.Restrict: dwarf.TagRestrictType, types.Atomic: dwarf.TagAtomicType,
}

// A pendingType has been referred to, and will be written at the end of the unit.
type pendingType struct {
	decl.Type
	label label
	copy  *functionCopy
}

func (u *unit) writeTypeOf(t decl.Type) { u.reference(dwarf.AttrType, u.typeLabel(t)) }

func (u *unit) typeLabel(t decl.Type) label {
	if d, ok := t.(*types.Derived); ok && d.How == types.Atomic && u.version == 4 {
		t = d.Of
	}
	if t == nil {
		return 0
	}
	labels := u.labelsFor(t)
	if (*labels)[t] == 0 {
		put(labels, t, u.newLabel())
		u.pending = append(u.pending, pendingType{t, (*labels)[t], u.copy})
	}
	return (*labels)[t]
}

// labelsFor returns the table that has the label of t.
func (u *unit) labelsFor(t decl.Type) *map[decl.Type]label {
	if u.copy != nil && u.copy.variables != nil && u.varies(t) {
		return &u.copy.types
	}
	return &u.types
}

// varies reports whether the length of an array is a variable in t.
func (u *unit) varies(t decl.Type) bool {
	if u.copy.variables == nil {
		return false
	}
	if known, ok := u.isVarying[t]; ok {
		return known
	}
	u.isVarying[t] = false // while on the way round a cycle
	var result bool
	switch t := t.(type) {
	case *types.Derived:
		result = u.varies(t.Of)
	case *types.Typedef:
		result = u.varies(t.Of)
	case *types.Array:
		result = t.LengthIn != nil || u.varies(t.Of)
	case *types.Record:
		result = slices.ContainsFunc(t.Members, func(m types.Member) bool { return u.varies(m.Type) })
	}
	u.isVarying[t] = result
	return result
}

func (u *unit) writePendingTypes() {
	for i := 0; i < len(u.pending); i++ {
		t := u.pending[i]
		u.copy = t.copy
		u.place(t.label)
		u.writeType(t.Type)
	}
}

// writeTypeHere writes a type within the scope that declares it.
func (u *unit) writeTypeHere(t decl.Type) {
	l := u.newLabel()
	put(u.labelsFor(t), t, l)
	u.place(l)
	u.writeType(t)
}

func (u *unit) writeType(t decl.Type) {
	switch t := t.(type) {
	case *types.Base:
		u.leaf(dwarf.TagBaseType, func() { u.writeBase(t) })
	case *types.Derived:
		u.leaf(derivations[t.How], func() {
			if u.writeTypeOf(t.Of); t.How == types.Pointer {
				u.number(dwarf.AttrByteSize, t.Size())
			}
		})
	case *types.Typedef:
		u.leaf(dwarf.TagTypedef, func() {
			u.declaration(t.Name, t.Position)
			u.writeTypeOf(t.Of)
		})
	case *types.Array:
		u.writeArray(t)
	case *types.Record:
		u.writeRecord(t)
	case *types.Enum:
		u.writeEnum(t)
	case *types.Function:
		u.writeFunctionType(t)
	default:
		u.leaf(dwarf.TagUnspecifiedType, func() {})
	}
}

func (u *unit) writeBase(t *types.Base) {
	u.text(dwarf.AttrName, t.Name)
	u.number(dwarf.AttrEncoding, encodings[t.Encoding])
	if u.number(dwarf.AttrByteSize, t.Size()); t.Bits != 0 {
		u.number(dwarf.AttrBitSize, t.Bits)
	}
	if t.BigEndian {
		u.number(dwarf.AttrEndianity, bigEndian)
	}
}

func (u *unit) writeArray(t *types.Array) {
	u.parent(dwarf.TagArrayType, func() {
		u.writeTypeOf(t.Of)
		u.flag(attrVector, t.IsVector)
	}, func() {
		u.leaf(dwarf.TagSubrangeType, func() {
			if t.Length >= 0 {
				u.number(dwarf.AttrCount, t.Length)
			} else if u.copy != nil {
				u.reference(dwarf.AttrCount, u.copy.variables[t.LengthIn])
			}
		})
	})
}

func (u *unit) writeRecord(t *types.Record) {
	tag := dwarf.TagStructType
	if t.IsUnion {
		tag = dwarf.TagUnionType
	}
	u.parent(tag, func() {
		u.declaration(t.Tag, t.Position)
		u.writeSize(t, t.IsComplete)
	}, func() {
		for _, m := range t.Members {
			u.leaf(dwarf.TagMember, func() { u.writeMember(m) })
		}
	})
}

func (u *unit) writeSize(t decl.Type, isComplete bool) {
	if u.flag(dwarf.AttrDeclaration, !isComplete); isComplete {
		u.number(dwarf.AttrByteSize, t.Size())
	}
}

func (u *unit) writeMember(m types.Member) {
	u.text(dwarf.AttrName, m.Name)
	if u.writeTypeOf(m.Type); m.Width == 0 {
		u.number(dwarf.AttrDataMemberLoc, m.Offset)
		return
	}
	u.number(dwarf.AttrBitSize, m.Width)
	u.number(dwarf.AttrDataBitOffset, 8*m.Offset+m.Shift)
}

func (u *unit) writeEnum(t *types.Enum) {
	u.parent(dwarf.TagEnumerationType, func() {
		u.declaration(t.Tag, t.Position)
		if u.writeSize(t, t.Of != nil); t.Of != nil {
			u.writeTypeOf(t.Of)
		}
	}, func() {
		for _, e := range t.Enumerators {
			u.leaf(dwarf.TagEnumerator, func() {
				if u.text(dwarf.AttrName, e.Name); t.Of.Encoding == types.Signed || t.Of.Encoding == types.SignedCharacter {
					u.attribute(dwarf.AttrConstValue, formSigned).signed(e.Value)
				} else {
					u.number(dwarf.AttrConstValue, e.Value)
				}
			})
		}
	})
}

func (u *unit) writeFunctionType(t *types.Function) {
	u.parent(dwarf.TagSubroutineType, func() {
		u.flag(dwarf.AttrPrototyped, t.HasPrototype)
		u.writeTypeOf(t.Result)
	}, func() {
		for _, p := range t.Parameters {
			u.leaf(dwarf.TagFormalParameter, func() { u.writeTypeOf(p) })
		}
		if t.IsVariadic || !t.HasPrototype {
			u.leaf(dwarf.TagUnspecifiedParameters, func() {})
		}
	})
}
