package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
)

type storageClass uint8

const (
	noStorage storageClass = iota
	typedefStorage
	externStorage
	staticStorage
	autoStorage
	registerStorage
)

// specifiers is the part of a declaration that its declarators share.
type specifiers struct {
	pos         diag.Pos
	typ         *ctype.Type
	storage     storageClass
	threadLocal bool
	constexpr   bool
	infers      bool // auto is there, and no type
	inline      bool
	implicitInt bool
	isSigned    bool // the keyword signed is there, or in the typedef
	untagged    bool // the type is a struct or union defined here without a tag
	attrs       attributes
	// restriction is that of the typedef name or tag. It does not hold for a declaration that has such a one itself.
	restriction *restriction
}

// A specifierReader gathers specifiers, which may come in any order.
type specifierReader struct {
	specifiers
	c     *checker
	alone bool // no declarator follows
	quals ctype.Qualifiers
	auto  bool

	base                   *ctype.Type // what sign, short, long and _Complex modify
	baseIsKeyword          bool
	signed, unsigned       int
	short, long, isComplex int
	enum                   *cc.EnumSpecifier // waits for the attributes after its body
	enumAttrs              attributes
}

// declarationSpecifiers reads a list; alone says that no declarator follows it.
func (c *checker) declarationSpecifiers(list *cc.DeclarationSpecifiers, alone bool) specifiers {
	r := specifierReader{c: c, alone: alone}
	for ; list != nil; list = list.DeclarationSpecifiers {
		if list.Case != cc.DeclarationSpecifiersAttr {
			r.finishEnum()
		}
		switch list.Case {
		case cc.DeclarationSpecifiersStorage:
			r.storageClass(list.StorageClassSpecifier.Token)
		case cc.DeclarationSpecifiersTypeSpec:
			r.typeSpecifier(list.TypeSpecifier)
		case cc.DeclarationSpecifiersTypeQual:
			r.qualifier(list.TypeQualifier)
		case cc.DeclarationSpecifiersFunc:
			r.see(list.FunctionSpecifier.Token)
			r.inline = r.inline || list.FunctionSpecifier.Case == cc.FunctionSpecifierInline
			r.attrs.noReturn = r.attrs.noReturn || list.FunctionSpecifier.Case == cc.FunctionSpecifierNoreturn
		case cc.DeclarationSpecifiersAlignSpec:
			r.alignas(list.AlignmentSpecifier)
		case cc.DeclarationSpecifiersAttr:
			r.attributes(list.AttributeSpecifierList)
		}
	}
	return r.finish()
}

// typeSpecifiers reads the specifiers of a member or of a type name.
func (c *checker) typeSpecifiers(list *cc.SpecifierQualifierList) specifiers {
	r := specifierReader{c: c}
	for ; list != nil; list = list.SpecifierQualifierList {
		if list.TypeQualifier != nil && list.TypeQualifier.Case == cc.TypeQualifierAttr {
			r.attributes(list.TypeQualifier.AttributeSpecifierList)
			continue
		}
		r.finishEnum()
		switch list.Case {
		case cc.SpecifierQualifierListTypeSpec:
			r.typeSpecifier(list.TypeSpecifier)
		case cc.SpecifierQualifierListTypeQual:
			r.qualifier(list.TypeQualifier)
		case cc.SpecifierQualifierListAlignSpec:
			r.alignas(list.AlignmentSpecifier)
		}
	}
	return r.finish()
}

// see returns the position of a token, and notes it if it is the first.
func (r *specifierReader) see(t cc.Token) diag.Pos {
	pos := r.c.pos(t)
	if r.pos == 0 {
		r.pos = pos
	}
	return pos
}

func (r *specifierReader) attributes(list *cc.AttributeSpecifierList) {
	if r.enum != nil {
		r.c.readAttributes(&r.enumAttrs, list)
	} else {
		r.c.readAttributes(&r.attrs, list)
	}
}

func (r *specifierReader) finishEnum() {
	if r.enum != nil {
		r.setBase(r.c.pos(r.enum.Token), r.c.enumDefinition(r.enum, &r.enumAttrs), false)
		r.enum = nil
	}
}

func (r *specifierReader) storageClass(t cc.Token) {
	switch pos, word := r.see(t), r.c.source.Word(t); {
	case word == "_Thread_local":
		r.threadLocal = true
	case word == "__constexpr" && !r.constexpr:
		r.constexpr = true
	case word == "auto" && !r.auto:
		r.auto = true
	case r.storage != noStorage || word == "auto" || word == "__constexpr":
		r.c.log.Errorf(pos, "more than one storage class in a declaration")
	case word == "typedef":
		r.storage = typedefStorage
	case word == "extern":
		r.storage = externStorage
	case word == "static":
		r.storage = staticStorage
	case word == "register":
		r.storage = registerStorage
	}
}

// finishAuto settles whether auto is the storage class, or stands beside one for a type.
func (r *specifierReader) finishAuto() {
	r.infers = r.implicitInt && r.c.hasC23() && r.storage != typedefStorage
	if r.storage == noStorage {
		r.storage = autoStorage
	} else if !r.infers {
		r.c.log.Errorf(r.pos, "more than one storage class in a declaration")
	}
}

func (r *specifierReader) qualifier(q *cc.TypeQualifier) {
	if q.Case == cc.TypeQualifierNonnull { // in a compound literal
		r.storageClass(q.Token)
	}
	r.see(q.Token)
	r.quals |= qualifierOf(q)
}

func qualifierOf(q *cc.TypeQualifier) ctype.Qualifiers {
	switch q.Case {
	case cc.TypeQualifierConst:
		return ctype.Const
	case cc.TypeQualifierVolatile:
		return ctype.Volatile
	case cc.TypeQualifierRestrict:
		return ctype.Restrict
	case cc.TypeQualifierAtomic:
		return ctype.Atomic
	}
	return 0
}

func (r *specifierReader) alignas(s *cc.AlignmentSpecifier) {
	pos := r.see(s.Token)
	var align int64
	if s.Case == cc.AlignmentSpecifierType {
		align = r.c.alignmentOfType(pos, r.c.unevaluatedTypeName(s.TypeName))
	} else {
		align = r.c.alignment(s.ConstantExpression)
	}
	r.attrs.alignas = max(r.attrs.alignas, align)
}

func (r *specifierReader) typeSpecifier(s *cc.TypeSpecifier) {
	switch s.Case {
	case cc.TypeSpecifierStructOrUnion:
		record := s.StructOrUnionSpecifier
		r.untagged = record.Token.Ch == 0
		r.setBase(r.see(record.StructOrUnion.Token), r.c.recordSpecifier(record, r.alone), false)
		if record.Case == cc.StructOrUnionSpecifierTag {
			r.restriction = r.c.tagRestriction(record.Token)
		}
	case cc.TypeSpecifierEnum:
		if pos := r.see(s.EnumSpecifier.Token); s.EnumSpecifier.EnumeratorList == nil {
			r.setBase(pos, r.c.enumReference(s.EnumSpecifier, r.alone), false)
			r.restriction = r.c.tagRestriction(s.EnumSpecifier.Token2)
		} else {
			r.enum = s.EnumSpecifier
		}
	case cc.TypeSpecifierAtomic:
		pos := r.see(s.AtomicTypeSpecifier.Token)
		t := r.c.typeName(s.AtomicTypeSpecifier.TypeName)
		if t.Quals != 0 {
			r.c.log.Errorf(pos, "_Atomic applied to the qualified type '%s'", t)
		}
		r.setBase(pos, r.c.qualify(pos, t, ctype.Atomic), false)
	case cc.TypeSpecifierTypeName:
		named := r.c.typedefNamed(s.Token)
		r.isSigned, r.restriction = named.isSigned, named.restriction
		named.ownUsage.Mentions++
		r.attrs.isSpare = r.attrs.isSpare || named.ownUsage.IsSpare
		r.setBase(r.see(s.Token), named.typ, false)
	case cc.TypeSpecifierTypeofType, cc.TypeSpecifierTypeofExpr:
		r.typeOperator(r.see(s.Token), s)
	default:
		r.keyword(r.see(s.Token), s)
	}
}

// typeOperator reads typeof, typeof_unqual or _BitInt.
func (r *specifierReader) typeOperator(pos diag.Pos, s *cc.TypeSpecifier) {
	var t *ctype.Type
	word := r.c.source.Word(s.Token)
	switch {
	case word == "_BitInt":
		t = r.c.bitIntSpecifier(s)
	case s.Case == cc.TypeSpecifierTypeofType:
		t = r.c.typeName(s.TypeName)
	default:
		t = r.c.typeOf(s.ExpressionList)
	}
	if word == "__typeof_unqual__" {
		t = t.Unqualified()
	}
	r.setBase(pos, t, word == "_BitInt")
}

func (r *specifierReader) keyword(pos diag.Pos, s *cc.TypeSpecifier) {
	switch s.Case {
	case cc.TypeSpecifierSigned:
		r.signed, r.isSigned = r.signed+1, true
	case cc.TypeSpecifierUnsigned:
		r.unsigned++
	case cc.TypeSpecifierShort:
		r.short++
	case cc.TypeSpecifierLong:
		r.long++
	case cc.TypeSpecifierComplex:
		r.isComplex++
	default:
		r.setBase(pos, r.c.keywordType(pos, s), true)
	}
}

func (c *checker) keywordType(pos diag.Pos, s *cc.TypeSpecifier) *ctype.Type {
	switch s.Case {
	case cc.TypeSpecifierVoid:
		return voidType()
	case cc.TypeSpecifierBool:
		return boolType()
	case cc.TypeSpecifierChar:
		return c.Target.Char()
	case cc.TypeSpecifierInt:
		return intType()
	case cc.TypeSpecifierInt128:
		return ctype.Basic(ctype.Int128)
	case cc.TypeSpecifierUint128:
		return ctype.Basic(ctype.UInt128)
	case cc.TypeSpecifierFloat:
		return ctype.Basic(ctype.Float)
	case cc.TypeSpecifierDouble:
		return ctype.Basic(ctype.Double)
	}
	switch word := c.source.Word(s.Token); word {
	case "__nullptr_t":
		return nullptrType()
	case "__float80":
		if long := c.Target.LongDouble(); long.Kind == ctype.Float80 {
			return long
		}
	case "_Float16", "_Float32", "_Float64", "_Float128", "_Float32x", "_Float64x":
		return c.floatNamed("f" + word[len("_Float"):])
	case "__float128":
		return c.floatNamed("q")
	case "__fp16":
		return ctype.FloatOf(c.floatNamed("f16").Kind, ctype.Storage)
	}
	return c.refuse(pos, "the type %s", c.source.Word(s.Token)).Type()
}

func (r *specifierReader) setBase(pos diag.Pos, t *ctype.Type, isKeyword bool) {
	r.attrs.isSpare = r.attrs.isSpare || r.c.spareTypes[t]
	if r.base != nil {
		t = r.c.errorf(pos, "more than one type in a declaration").Type()
	}
	r.base, r.baseIsKeyword = t, isKeyword
}

func (r *specifierReader) finish() specifiers {
	r.finishEnum()
	t := r.combine()
	if t == nil {
		t = r.c.errorf(r.pos, "invalid combination of type specifiers").Type()
	}
	if t.Kind == ctype.BitInt && t.Bits() == 1 {
		t = r.c.errorf(r.pos, "a signed _BitInt needs at least 2 bits").Type()
	}
	if r.auto {
		r.finishAuto()
	}
	r.typ = r.c.qualify(r.pos, t, r.quals)
	return r.specifiers
}

// combine returns the type that the specifiers name (C11 6.7.2p2), or nil.
func (r *specifierReader) combine() *ctype.Type {
	signs, sizes := r.signed+r.unsigned, r.short+r.long
	t := r.base
	switch {
	case t == nil && r.isComplex > 0 && signs+sizes == 0:
		r.c.extension(r.pos, "'_Complex' without a floating type")
		t = ctype.Basic(ctype.Double)
	case t == nil:
		t, r.implicitInt = intType(), signs+sizes == 0
	case t.Kind == ctype.Invalid || signs+sizes+r.isComplex == 0:
		return t
	case !r.baseIsKeyword:
		return nil
	}
	switch {
	case signs > 1 || r.isComplex > 1 || signs == 1 && (!t.IsInteger() || t.Kind == ctype.Bool):
		return nil
	case sizes == 0:
	case t.Kind == ctype.Int && r.short == 1 && r.long == 0:
		t = ctype.Basic(ctype.Short)
	case t.Kind == ctype.Int && r.short == 0 && r.long == 1:
		t = longType()
	case t.Kind == ctype.Int && r.short == 0 && r.long == 2:
		t = ctype.Basic(ctype.LongLong)
	case t == ctype.Basic(ctype.Double) && r.short == 0 && r.long == 1:
		t = r.c.Target.LongDouble()
	default:
		return nil
	}
	switch {
	case r.unsigned > 0:
		t = t.Unsigned()
	case r.signed > 0 && t.IsCharacter():
		t = ctype.Basic(ctype.SChar)
	}
	switch {
	case r.isComplex == 0:
		return t
	case !t.IsReal() || t.Kind == ctype.Bool || t.IsBitInt() || t.Family == ctype.Storage:
		return nil
	case t.IsInteger() && t.Size() > 8:
		return r.c.refuse(r.pos, "a complex 128-bit integer").Type()
	case t.IsInteger():
		r.c.extension(r.pos, "complex integers")
	}
	return ctype.ComplexOf(t)
}

// qualify adds qualifiers to a type, within the constraints of C11 6.7.3.
func (c *checker) qualify(pos diag.Pos, t *ctype.Type, q ctype.Qualifiers) *ctype.Type {
	if q == 0 || t.Kind == ctype.Invalid {
		return t
	}
	element := t
	for element.Kind == ctype.Array {
		element = element.Elem
	}
	switch {
	case q&ctype.Restrict != 0 && (element.Kind != ctype.Pointer || element.Elem.Kind == ctype.Func):
		c.log.Errorf(pos, "restrict needs a pointer to an object, not '%s'", t)
	case q&ctype.Atomic != 0 && (t.Kind == ctype.Array || t.Kind == ctype.Func):
		c.log.Errorf(pos, "_Atomic applied to the array or function type '%s'", t)
	case q&ctype.Atomic != 0 && t.IsVLA():
		c.log.Errorf(pos, "_Atomic applied to '%s', which has a variable size", t)
	case t.Kind != ctype.Func:
		return t.Qualified(q)
	default:
		c.extension(pos, "qualified function types")
	}
	return t
}

func (c *checker) typedefNamed(name cc.Token) *entity {
	e := c.names.lookup(syntax.Identifier(name))
	if e == nil || e.kind != typedefName {
		return &entity{typ: c.errorf(c.pos(name), "'%s' is not a type here", syntax.Identifier(name)).Type()}
	}
	return e
}

// typeOf is GNU C's typeof, which evaluates an operand of variably modified type.
func (c *checker) typeOf(operand cc.ExpressionNode) *ctype.Type {
	e := c.unevaluated(operand)
	if bitFieldOf(e) != nil {
		return c.errorf(e.Position(), "typeof applied to a bit-field").Type()
	}
	if e.Type().IsVariablyModified() {
		c.pendingSizes = append(c.pendingSizes, c.value(e))
	}
	return e.Type().WithQualifiers(e.Type().Quals &^ ctype.Reversed)
}
