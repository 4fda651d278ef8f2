package sema

import (
	"cmp"
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// enumKind stands beside ctype.Struct and ctype.Union for the third kind of tag.
const enumKind = ctype.Int

func tagKind(t *ctype.Type) ctype.Kind {
	if t.Enum != nil {
		return enumKind
	}
	return t.Kind
}

// findTag returns the tag that a specifier refers to, and declares it if need
// be (C11 6.7.2.3). With here set, tags of outer scopes do not count.
func (c *checker) findTag(kind ctype.Kind, token cc.Token, here bool) *tag {
	name, pos := token.SrcStr(), c.pos(token)
	found := c.tags.lookup(name)
	if here {
		found = c.tags.lookupAt(name, c.depth)
	}
	if found != nil && tagKind(found.typ) == kind {
		return found
	}
	fresh := newTag(kind, name, pos)
	switch {
	case name == "":
		return &fresh
	case found != nil:
		c.log.Errorf(pos, "'%s' is the wrong kind of tag: it names '%s'", name, found.typ)
		c.notePrevious(found.pos)
		if !here {
			fresh.typ = invalidType()
			return &fresh
		}
	case c.inPrototype:
		c.log.Warnf(pos, "visibility", "'%s' is declared in a parameter list, and is not visible outside it", fresh.typ)
	}
	return c.tags.bind(name, c.depth, fresh)
}

func newTag(kind ctype.Kind, name string, pos diag.Pos) tag {
	if kind == enumKind {
		return tag{typ: ctype.NewEnum(name), pos: pos}
	}
	return tag{typ: ctype.NewRecord(kind, name), pos: pos}
}

// defineTag returns the incomplete type that a body is about to complete.
func (c *checker) defineTag(kind ctype.Kind, token cc.Token) *ctype.Type {
	t := c.findTag(kind, token, true)
	if t.defined {
		c.log.Errorf(c.pos(token), "redefinition of '%s'", t.typ)
		c.notePrevious(t.pos)
		return newTag(kind, token.SrcStr(), 0).typ
	}
	t.defined, t.pos = true, c.pos(token)
	return t.typ
}

// recordSpecifier reads a struct or union; alone says that no declarator follows.
func (c *checker) recordSpecifier(s *cc.StructOrUnionSpecifier, alone bool) *ctype.Type {
	kind := ctype.Struct
	if s.StructOrUnion.Case == cc.StructOrUnionUnion {
		kind = ctype.Union
	}
	if s.Case == cc.StructOrUnionSpecifierTag {
		return c.findTag(kind, s.Token, alone).typ
	}
	t := c.defineTag(kind, s.Token)
	body := recordBody{c: c, kind: kind, record: t.Record, seen: map[string]bool{}}
	for list := s.StructDeclarationList; list != nil; list = list.StructDeclarationList {
		body.declaration(list.StructDeclaration)
	}
	if body.flexible != 0 && len(body.seen) == 1 {
		c.log.Errorf(body.flexible, "a flexible array member needs a named member before it")
	}
	c.checkMembers(c.pos(s.StructOrUnion.Token), &body)

	var attrs attributes
	c.readAttributes(&attrs, s.AttributeSpecifierList)
	c.readAttributes(&attrs, s.AttributeSpecifierList2)
	packing := ctype.Packing{Packed: attrs.packed || c.dialectAt(s.Token3)&packStructs != 0, Align: attrs.lastAligned, MaxAlign: int64(cmp.Or(c.source.Pack(s.Token3), c.DefaultPack))}
	packing.UnnamedBitFieldsAlign = c.Target.UnnamedBitFieldsAlign
	t.Define(packing, body.members)
	if t.Record.IsVariable {
		c.layOutVariably(c.pos(s.Token3), t, packing, body.members)
	}
	t.Record.MayAlias = attrs.mayAlias
	c.withholdTag(s.Token, &attrs)
	t.Transparent = attrs.transparent && c.canBeTransparent(c.pos(s.Token3), t)
	return t
}

// A recordBody gathers the members of a struct or union.
type recordBody struct {
	c        *checker
	kind     ctype.Kind
	record   *ctype.Record
	members  []ctype.Member
	seen     map[string]bool
	flexible diag.Pos // of a flexible array member, until something follows it
	size     int64    // at least that of the members so far
}

func (b *recordBody) declaration(d *cc.StructDeclaration) {
	c := b.c
	if d.Case == cc.StructDeclarationAssert {
		c.staticAssert(d.StaticAssertDeclaration)
		return
	}
	s := c.typeSpecifiers(d.SpecifierQualifierList)
	if d.StructDeclaratorList == nil && (s.untagged || c.MSExtensions) && s.typ.IsRecord() {
		c.since(2011, s.pos, "anonymous members")
		s.attrs = attributes{alignas: s.attrs.alignas} // as in gcc, attributes need a declarator to apply to
		b.add(&declared{specifiers: s}, nil)
	} else if d.StructDeclaratorList == nil && s.pos != 0 {
		c.extension(s.pos, "declarations that declare nothing")
	}
	for list := d.StructDeclaratorList; list != nil; list = list.StructDeclaratorList {
		var trailing *cc.AttributeSpecifierList
		if list.StructDeclaratorList == nil {
			trailing = d.AttributeSpecifierList
		}
		member, syntax := declared{specifiers: s}, list.StructDeclarator
		if syntax.Declarator != nil {
			member = c.declarator(s, syntax.Declarator, ordinaryPlace, trailing)
			if d.SpecifierQualifierList == nil {
				c.log.Errorf(member.pos, "member '%s' has no type", member.name)
			}
		} else {
			member.pos = c.pos(syntax.Token)
			c.readAttributes(&member.attrs, trailing)
		}
		b.add(&member, syntax.ConstantExpression)
	}
}

func (b *recordBody) add(d *declared, width cc.ExpressionNode) {
	c := b.c
	if b.flexible != 0 {
		c.log.Errorf(b.flexible, "a flexible array member must be the last member")
		b.flexible = 0
	}
	m := ctype.Member{Name: d.name, Type: b.memberType(d), Packed: d.attrs.packed}
	m.Align = max(d.attrs.aligned, c.checkedAlignas(d))
	if d.attrs.unavailable != nil {
		c.unavailableMembers[memberKey{b.record, d.name}] = d.unavailability()
	}
	if width != nil {
		m.Width, m.IsBitField = c.bitFieldWidth(d, m.Type, width)
		if c.UnsignedBitFields && m.IsBitField && m.Type.IsSigned() && m.Type.Enum == nil && !d.isSigned {
			m.Type = m.Type.Unsigned().Qualified(m.Type.Quals)
		}
		if !m.IsBitField && m.Name == "" {
			return
		}
	}
	(&ctype.Field{Name: m.Name, Type: m.Type, IsBitField: m.IsBitField}).EachName(func(name string) {
		if b.seen[name] {
			c.log.Errorf(d.pos, "duplicate member '%s'", name)
		}
		b.seen[name] = true
	})
	if b.size+m.Type.Size() > maxTypeSize {
		c.log.Errorf(d.pos, "the struct or union is too large: the limit is 2^56 bytes")
		return
	}
	if b.kind == ctype.Struct {
		b.size += m.Type.Size()
	}
	b.members = append(b.members, m)
}

// memberType returns the type of d, if a member may have it (C11 6.7.2.1p3).
func (b *recordBody) memberType(d *declared) *ctype.Type {
	c, t := b.c, d.typ
	switch {
	case t.Kind == ctype.Func:
		return c.errorf(d.pos, "member '%s' is declared as a function", d.name).Type()
	case t.IsVariablyModified() && c.depth == 0:
		return c.errorf(d.pos, "member '%s' has a variably modified type at file scope", d.name).Type()
	case t.Kind == ctype.Array && t.Len == ctype.Unknown && b.kind == ctype.Union:
		return c.errorf(d.pos, "flexible array member in a union").Type()
	case t.Kind == ctype.Array && t.Len == ctype.Unknown:
		b.flexible = d.pos
	case !t.IsComplete():
		return c.errorf(d.pos, "member '%s' has the incomplete type '%s'", d.name, t).Type()
	}
	return t
}

func (c *checker) bitFieldWidth(d *declared, t *ctype.Type, syntax cc.ExpressionNode) (int64, bool) {
	width, ok := c.integerConstant(syntax, "the width of a bit-field")
	switch {
	case !ok || t.Kind == ctype.Invalid:
	case !t.IsInteger() || t.Quals&ctype.Atomic != 0:
		c.log.Errorf(d.pos, "a bit-field cannot have type '%s'", t)
	case d.attrs.alignas != 0:
		c.log.Errorf(d.pos, "_Alignas on a bit-field")
	case width < 0:
		c.log.Errorf(d.pos, "the width of a bit-field is negative")
	case width > int64(t.Bits()):
		c.log.Errorf(d.pos, "the bit-field is wider than its type '%s'", t)
	case width == 0 && d.name != "":
		c.log.Errorf(d.pos, "bit-field '%s' has a name and no width", d.name)
	default:
		if t.Enum != nil || t.Kind != ctype.Int && t.Kind != ctype.UInt {
			c.since(1999, d.pos, "bit-fields of type '"+t.String()+"'")
		}
		return width, true
	}
	return 0, false
}

func (c *checker) enumReference(s *cc.EnumSpecifier) *ctype.Type {
	if s.EnumTypeSpecifier != nil {
		return c.refuse(c.pos(s.Token), "an enumeration with a fixed type and no body").Type()
	}
	found := c.findTag(enumKind, s.Token2, false)
	if !found.defined {
		c.extension(c.pos(s.Token2), "enumerations that are named before they are defined")
	}
	return found.typ
}

// enumDefinition reads an enumeration. As in gcc, its type is the first of
// unsigned int, int, unsigned long and long that holds every value, and an
// enumerator is an int if it fits in one.
func (c *checker) enumDefinition(s *cc.EnumSpecifier, attrs *attributes) *ctype.Type {
	t, wide := c.defineTag(enumKind, s.Token2), ctype.Basic(ctype.Int128)
	var members []*entity
	next, nextType := constant.Int{}, intType()
	for list := s.EnumeratorList; list != nil; list = list.EnumeratorList {
		e := entity{kind: enumerator, pos: c.pos(list.Enumerator.Token), typ: nextType, value: next}
		if syntax := list.Enumerator.ConstantExpression; syntax != nil {
			if k := c.integerConstantExpr(syntax, "the value of an enumerator"); k != nil {
				e.typ, e.value = k.T.Promoted(), intOf(k)
			}
		} else if !next.Fits(wide, nextType) {
			c.log.Errorf(e.pos, "overflow in the values of an enumeration")
			e.value = constant.Int{}
		}
		if e.value.Fits(e.typ, intType()) {
			e.typ = intType()
		} else {
			c.since(2023, e.pos, "enumerators beyond the range of 'int'")
		}
		if name := list.Enumerator.Token; c.source.HasAttribute(name, "unavailable") {
			e.unavailable = unavailableBecause(name.SrcStr(), new(""))
		}
		members = append(members, c.declare(list.Enumerator.Token.SrcStr(), e))
		next, nextType = e.value.Add(constant.Int{Lo: 1}), e.typ
	}
	if s.Token4.Ch == ',' {
		c.since(1999, c.pos(s.Token4), "commas after the last enumerator")
	}
	c.withholdTag(s.Token2, attrs)
	t.MayAlias = attrs.mayAlias
	t.Enum.Define(c.enumRepresentation(s, attrs, members).Kind)
	for _, e := range members {
		if e.typ.Kind != ctype.Int || s.EnumTypeSpecifier != nil {
			e.typ = t
		}
	}
	return t
}

func (c *checker) enumRepresentation(s *cc.EnumSpecifier, attrs *attributes, members []*entity) *ctype.Type {
	pos := c.pos(s.Token)
	candidates := []ctype.Kind{ctype.UChar, ctype.SChar, ctype.UShort, ctype.Short, ctype.UInt, ctype.Int, ctype.ULong, ctype.Long}
	switch {
	case s.EnumTypeSpecifier != nil:
		candidates = []ctype.Kind{c.typeSpecifiers(s.EnumTypeSpecifier.SpecifierQualifierList).typ.Kind}
	case attrs.mode != "":
		sized := c.applyMode(pos, intType(), attrs.mode)
		candidates = []ctype.Kind{sized.Unsigned().Kind, sized.Kind}
	case !attrs.packed && c.dialectAt(s.Token)&shortEnums == 0:
		candidates = candidates[4:]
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

func holdsAll(t *ctype.Type, members []*entity) bool {
	return !slices.ContainsFunc(members, func(e *entity) bool { return !e.value.Fits(e.typ, t) })
}

// integerConstantExpr checks an integer constant expression. If there is none
// it says that what must be one, and returns nil.
func (c *checker) integerConstantExpr(syntax cc.ExpressionNode, what string) *tree.IntConst {
	e := c.constantValue(syntax)
	if k, ok := e.(*tree.IntConst); ok && k.T.IsInteger() {
		return k
	}
	if !isInvalid(e) {
		c.log.Errorf(e.Position(), "%s is not an integer constant", what)
	}
	return nil
}

// integerConstant is integerConstantExpr for a value that must fit in an int64.
func (c *checker) integerConstant(syntax cc.ExpressionNode, what string) (int64, bool) {
	k := c.integerConstantExpr(syntax, what)
	if k == nil {
		return 0, false
	}
	n, fits := intOf(k).Int64(k.T)
	if !fits {
		c.log.Errorf(k.Pos, "%s is too large", what)
	}
	return n, fits
}
