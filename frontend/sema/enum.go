package sema

import (
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
)

// enumReference reads an enumeration without a body; alone says that no declarator follows.
func (c *checker) enumReference(s *cc.EnumSpecifier, alone bool) *ctype.Type {
	if s.EnumTypeSpecifier != nil && (!alone || s.Token2.Ch == 0) {
		return c.errorf(c.pos(s.Token), "an enumeration with an underlying type needs a body, or a tag and nothing more").Type()
	}
	found := c.findTag(enumKind, s.Token2, s.EnumTypeSpecifier != nil)
	if s.EnumTypeSpecifier != nil {
		c.fixUnderlyingType(found.typ, s)
	} else if !found.defined && !found.typ.IsComplete() {
		c.extension(c.pos(s.Token2), "enumerations that are named before they are defined")
	}
	return found.typ
}

// fixUnderlyingType applies the ": type" of a specifier, which completes the enumeration t (C23 6.7.3.3).
func (c *checker) fixUnderlyingType(t *ctype.Type, s *cc.EnumSpecifier) {
	pos, underlying := c.pos(s.Token), c.typeSpecifiers(s.EnumTypeSpecifier.SpecifierQualifierList).typ
	c.since(2023, pos, "enumerations with an underlying type")
	if !underlying.IsInteger() || underlying.IsBitInt() || underlying.Enum != nil {
		if underlying.Kind != ctype.Invalid {
			c.log.Errorf(pos, "'%s' cannot be the underlying type of an enumeration", underlying)
		}
		underlying = longType()
	}
	if !t.Enum.Complete {
		t.Enum.IsFixed = true
		t.Enum.Define(underlying.Kind)
	} else if !t.Enum.IsFixed || t.Kind != underlying.Kind {
		c.log.Errorf(pos, "the underlying type of '%s' conflicts with an earlier declaration", t)
	}
}

// enumDefinition reads an enumeration. As in gcc, its type is the first of
// unsigned int, int, unsigned long and long that holds every value, and an
// enumerator is an int if it fits in one: from C23 on, only if all do.
func (c *checker) enumDefinition(s *cc.EnumSpecifier, attrs *attributes) *ctype.Type {
	t, earlier := c.defineTag(enumKind, s.Token2)
	if s.EnumTypeSpecifier != nil {
		c.fixUnderlyingType(t, s)
	} else if t.Enum.IsFixed {
		c.log.Errorf(c.pos(s.Token), "'%s' was declared with an underlying type, and is defined without one", t)
	}
	members := c.enumerators(s.EnumeratorList, t, earlier != nil)
	if s.Token4.Ch == ',' {
		c.since(1999, c.pos(s.Token4), "commas after the last enumerator")
	}
	c.withholdTag(s.Token2, attrs)
	c.noteSpareType(t, attrs)
	t.MayAlias = attrs.mayAlias
	if !t.Enum.IsFixed {
		t.Enum.Define(c.enumRepresentation(s, attrs, members).Kind)
	}
	if earlier == nil {
		c.noteDefinition(c.pos(s.Token), t, members)
	}
	t = c.settleTag(definedTag{t, members}, earlier, s.Token2)
	c.watchEnumeration(t, members)
	allHaveType := t.Enum.IsFixed || c.isC23() && !holdsAll(intType(), members)
	for _, e := range members {
		if e.typ.Kind != ctype.Int || allHaveType {
			e.typ = t
		}
	}
	return t
}

// An enumMember is an enumerator, with its name.
type enumMember struct {
	name string
	*entity
}

// enumerators declares the members of t. If it is a repeated definition, they have been declared before.
func (c *checker) enumerators(list *cc.EnumeratorList, t *ctype.Type, isRepeated bool) (members []enumMember) {
	previous := &entity{typ: intType(), value: constant.FromInt64(-1)}
	for ; list != nil; list = list.EnumeratorList {
		token := list.Enumerator.Token
		e, name := entity{kind: enumerator, pos: c.pos(token), typ: intType()}, token.SrcStr()
		if syntax := list.Enumerator.ConstantExpression; syntax == nil {
			e.typ, e.value = c.successor(e.pos, previous)
		} else if k := c.integerConstantExpr(syntax, "the value of an enumerator"); k != nil {
			e.typ, e.value = k.T.Promoted(), intOf(k)
		}
		switch {
		case t.Enum.IsFixed:
			if !e.value.Fits(e.typ, t) {
				c.log.Errorf(e.pos, "the value of '%s' is outside the range of the underlying type", name)
			}
			e.typ = t
		case e.value.Fits(e.typ, intType()):
			e.typ = intType()
		default:
			c.since(2023, e.pos, "enumerators beyond the range of 'int'")
		}
		if c.source.HasAttribute(token, "unavailable") {
			e.restriction = restrictionOf(name, &attributes{unavailable: new("")})
		} else if c.source.HasAttribute(token, "deprecated") {
			e.restriction = restrictionOf(name, &attributes{deprecated: new("")})
		}
		e.ownUsage.IsSpare = c.watch.Switches && (c.source.HasAttribute(token, "unused") || c.source.HasAttribute(token, "maybe_unused"))
		if old := c.names.lookupAt(name, c.depth); isRepeated && old != nil && old.kind == enumerator {
			previous = c.names.bind(name, c.depth, e)
		} else {
			previous = c.declare(name, e)
		}
		members = append(members, enumMember{name, previous})
	}
	return members
}

// successor returns the type and the value of an enumerator that is one more than the previous.
func (c *checker) successor(pos diag.Pos, previous *entity) (*ctype.Type, constant.Int) {
	t, next := previous.typ, previous.value.Add(constant.Int{Lo: 1})
	switch wide := ctype.Basic(ctype.Int128); {
	case next.Fits(wide, t):
		return t, next
	case t.Enum == nil && t.Size() < 8 && c.hasC23():
		return ctype.IntegerOfSize(8, t.IsSigned()), next
	}
	c.log.Errorf(pos, "overflow in the values of an enumeration")
	return t, constant.Int{}
}

func (c *checker) enumRepresentation(s *cc.EnumSpecifier, attrs *attributes, members []enumMember) *ctype.Type {
	pos := c.pos(s.Token)
	candidates := []ctype.Kind{ctype.UChar, ctype.SChar, ctype.UShort, ctype.Short, ctype.UInt, ctype.Int, ctype.ULong, ctype.Long}
	switch {
	case attrs.mode != "":
		sized := c.applyMode(pos, intType(), attrs.mode)
		candidates = []ctype.Kind{sized.Unsigned().Kind, sized.Kind}
	case !attrs.packed && c.dialectAt(s.Token)&shortEnums == 0:
		candidates = candidates[4:]
	}
	if attrs.vectorSize > 0 {
		c.refuse(pos, "the attribute 'vector_size' on the definition of an enumeration")
	}
	if attrs.aligned != 0 {
		c.log.Warnf(pos, "attributes", "attribute 'aligned' has no effect on an enumeration")
	}
	for _, kind := range candidates {
		if ctype.Bool <= kind && kind <= ctype.UInt128 && holdsAll(ctype.Basic(kind), members) {
			return ctype.Basic(kind)
		}
	}
	c.log.Errorf(pos, "no integer type can represent this enumeration")
	return longType()
}

func holdsAll(t *ctype.Type, members []enumMember) bool {
	return !slices.ContainsFunc(members, func(e enumMember) bool { return !e.value.Fits(e.typ, t) })
}
