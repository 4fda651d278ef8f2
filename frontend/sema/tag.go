package sema

import (
	"cmp"

	"modernc.org/cc/v4"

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
	case c.inPrototype && !(here && (c.isC23() || c.definedTags[name] != nil)):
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

// defineTag returns the type that a body is about to define, and the tag's earlier definition in this scope, if C23 allows one.
func (c *checker) defineTag(kind ctype.Kind, token cc.Token) (_ *ctype.Type, earlier *tag) {
	t := c.findTag(kind, token, true)
	switch {
	case !t.defined:
		t.defined, t.pos = true, c.pos(token)
		return t.typ, nil
	case c.hasC23() && t.typ.IsComplete():
		earlier = t
	default:
		c.redefinedTag(t, token)
	}
	return newTag(kind, token.SrcStr(), 0).typ, earlier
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
	t, earlier := c.defineTag(kind, s.Token)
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
	c.applyVectorSize(c.pos(s.Token3), t, attrs.vectorSize) // which is an error
	packing := ctype.Packing{Packed: attrs.packed || c.dialectAt(s.Token3)&packStructs != 0, Align: attrs.lastAligned, MaxAlign: int64(cmp.Or(c.source.Pack(s.Token3), c.DefaultPack))}
	packing.UnnamedBitFieldsAlign = c.Target.UnnamedBitFieldsAlign
	if attrs.bigEndian {
		c.reverseMembers(c.pos(s.Token3), body.members)
	}
	t.Define(packing, body.members)
	if t.Record.IsVariable {
		c.layOutVariably(c.pos(s.Token3), t, packing, body.members)
	}
	t.Record.MayAlias = attrs.mayAlias
	c.withholdTag(s.Token, &attrs)
	c.noteSpareType(t, &attrs)
	t.Transparent = attrs.transparent && c.canBeTransparent(c.pos(s.Token3), t)
	if earlier == nil {
		c.noteDefinition(c.pos(s.StructOrUnion.Token), t, nil)
	}
	return c.settleTag(definedTag{typ: t}, earlier, s.Token)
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
	if r := d.ownRestriction(); r != nil {
		c.restrictedMembers[memberKey{b.record, d.name}] = r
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

// integerConstantExpr checks an integer constant expression. If there is none
// it says that what must be one, and returns nil.
func (c *checker) integerConstantExpr(syntax cc.ExpressionNode, what string) *tree.IntConst {
	e := c.anyIntegerConstant(syntax, what)
	k, ok := c.narrowed(e).(*tree.IntConst)
	if !ok && e != nil {
		c.log.Errorf(e.Position(), "%s is too large", what)
	}
	return k
}

// anyIntegerConstant is integerConstantExpr for a constant that may be wide.
func (c *checker) anyIntegerConstant(syntax cc.ExpressionNode, what string) tree.Expr {
	e := c.constantValue(syntax)
	if isConstant(e) && e.Type().IsInteger() {
		return e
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
