package sema

import (
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// objectBuiltin returns the rule for a builtin that is about the bytes or the declaration of an object.
func objectBuiltin(stem string) builtinRule {
	switch stem {
	case "clear_padding":
		return takes(1, (*builtinCall).clearPadding)
	case "has_attribute":
		return takesRaw(2, (*builtinCall).hasAttribute)
	case "__memcpy_chk", "__memmove_chk", "__mempcpy_chk", "__memset_chk", "__strncpy_chk", "__stpncpy_chk", "__strncat_chk":
		return takes(4, (*builtinCall).checkedCopy)
	case "__strcpy_chk", "__stpcpy_chk", "__strcat_chk":
		return takes(3, (*builtinCall).checkedCopy)
	}
	return builtinRule{}
}

// clearPadding passes the object, or each element of an array, through a mask of the bits that hold values.
func (b *builtinCall) clearPadding() tree.Expr {
	const largestMask = 1 << 24
	c, pointer := b.c, b.args[0].Type()
	if pointer.Kind != ctype.Pointer || !pointer.Elem.IsComplete() || pointer.Elem.Quals&(ctype.Const|ctype.Atomic) != 0 {
		return b.wrong(0, "a pointer to a complete type that is neither const nor atomic")
	}
	unit := pointer.Elem
	for unit.Kind == ctype.Array {
		unit = unit.Elem
	}
	if unit.IsVLA() || unit.Size() > largestMask || endsInFlexibleArray(unit) || unit.DeepQualifiers()&ctype.Reversed != 0 {
		return c.refuse(b.pos, "'%s' of '%s'", b.name, unit)
	}
	mask := make([]byte, unit.Size())
	if markValueBits(mask, unit); !slices.ContainsFunc(mask, func(bits byte) bool { return bits != 0xff }) {
		return b.ignoreFrom(0)
	}
	byteType := ctype.Basic(ctype.UChar)
	table := c.anonymousObject(b.pos, ctype.ArrayOf(byteType.Qualified(ctype.Const), unit.Size()))
	table.Data.Bytes = mask
	bytes := b.hold(c.convert(b.args[0], ctype.PointerTo(byteType.Qualified(pointer.Elem.Quals&ctype.Volatile))))
	left := b.variable(c.sizeInBytes(b.pos, pointer.Elem))
	inUnit := b.op(c.value(left), tree.Rem, intConst(b.pos, sizeType(), unit.Size()))
	kept := c.value(c.subscript(b.pos, c.value(symbolRef(b.pos, table, table.Type)), inUnit))
	b.while(c.increment(b.pos, tree.Sub, left, true), c.compoundAssignment(b.pos, tree.And, c.subscript(b.pos, bytes, c.value(left)), kept))
	return b.nothing()
}

// markValueBits sets the bits of mask that are no padding in an object of type t at its start.
func markValueBits(mask []byte, t *ctype.Type) {
	mark := func(mask []byte, first, count int64) {
		for bit := first; bit < first+count; bit++ {
			mask[bit/8] |= 1 << (bit % 8)
		}
	}
	switch {
	case t.Kind == ctype.Array || t.Kind == ctype.Complex || t.Kind == ctype.Vector:
		for at := int64(0); at < t.Size(); at += t.Elem.Size() {
			markValueBits(mask[at:], t.Elem)
		}
	case t.IsRecord():
		for _, field := range t.Record.Fields {
			if !field.IsBitField {
				markValueBits(mask[field.Offset:], field.Type)
			} else if field.Name != "" {
				mark(mask[field.Offset:], int64(field.Bits.Shift), int64(field.Bits.Width))
			}
		}
	case t.Kind == ctype.Float80:
		mark(mask, 0, 80)
	default:
		mark(mask, 0, 8*t.Size())
	}
}

// hasAttribute answers for the attributes that are recorded. Package syntax passes a type as sizeof(type), and the attribute as a string.
func (b *builtinCall) hasAttribute() tree.Expr {
	c, name := b.c, b.c.stringArgument(b.syntax[1])
	var t *ctype.Type
	if n, ok := b.syntax[0].(*cc.UnaryExpression); ok && n.Case == cc.UnaryExpressionSizeofType {
		t = b.typeArg(0)
	} else {
		e := c.unevaluated(b.syntax[0])
		if ref, ok := e.(*tree.SymbolRef); ok {
			if has, known := c.globals.of(ref.Symbol).hasAttribute(name); known {
				return truthConst(b.pos, has)
			}
		}
		t = e.Type()
	}
	switch name {
	case "vector_size":
		return truthConst(b.pos, t.Kind == ctype.Vector)
	case "may_alias":
		return truthConst(b.pos, t.IsAliasing())
	case "transparent_union":
		return truthConst(b.pos, t.Transparent)
	}
	return c.refuse(b.pos, "'%s' for '%s' of this operand", b.name, name)
}

func (g *global) hasAttribute(name string) (has, known bool) {
	has, known = map[string]bool{
		"alias": g.alias != "" && !g.Indirect, "ifunc": g.Indirect, "weakref": g.weakTarget != "", "weak": g.Weak,
		"section": g.Section != "", "aligned": g.Align != 0, "constructor": g.constructor != 0, "destructor": g.destructor != 0,
		"noreturn": g.NoReturn, "returns_twice": g.ReturnsTwice, "noinline": g.NoInline, "always_inline": g.AlwaysInline,
		"gnu_inline": g.gnuInline, "warn_unused_result": g.mustUseResult, "error": g.CallError != nil, "warning": g.CallWarning != nil,
	}[name]
	return has, known
}
