package sema

import (
	"cmp"
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/tree"
)

// A declared is one name with all that its declaration says about it.
type declared struct {
	specifiers
	name string // empty if the declarator is abstract
	// arrayQuals are the qualifiers within the brackets of a parameter.
	arrayQuals ctype.Qualifiers
	// params is set if the name is directly followed by a list of parameters.
	params *parameterList
}

// A derivation is one step from the type of the specifiers towards the type of
// the name: pointer to, array of, or function returning. Declarators with and
// without a name have different syntax trees, and both become a list of these.
type derivation struct {
	kind       ctype.Kind
	token      cc.Token
	qualifiers *cc.TypeQualifiers
	static     bool
	length     cc.ExpressionNode
	star       bool // [*]
	params     *cc.ParameterTypeList
	oldParams  *cc.IdentifierList
}

func appendPointers(steps []derivation, p *cc.Pointer) []derivation {
	for ; p != nil; p = p.Pointer {
		steps = append(steps, derivation{kind: ctype.Pointer, token: p.Token, qualifiers: p.TypeQualifiers})
	}
	return steps
}

// derivations flattens a declarator, and finds its name.
func derivations(d *cc.Declarator) (steps []derivation, name cc.Token) {
	steps = appendPointers(steps, d.Pointer)
	for dd := d.DirectDeclarator; ; {
		switch dd.Case {
		case cc.DirectDeclaratorIdent:
			return steps, dd.Token
		case cc.DirectDeclaratorDecl:
			steps = appendPointers(steps, dd.Declarator.Pointer)
			dd = dd.Declarator.DirectDeclarator
			continue
		case cc.DirectDeclaratorFuncParam, cc.DirectDeclaratorFuncIdent:
			steps = append(steps, derivation{kind: ctype.Func, token: dd.Token, params: dd.ParameterTypeList, oldParams: dd.IdentifierList})
		default:
			steps = append(steps, derivation{
				kind: ctype.Array, token: dd.Token, qualifiers: dd.TypeQualifiers, length: dd.AssignmentExpression,
				static: dd.Case == cc.DirectDeclaratorStaticArr || dd.Case == cc.DirectDeclaratorArrStatic,
				star:   dd.Case == cc.DirectDeclaratorStar,
			})
		}
		dd = dd.DirectDeclarator
	}
}

// abstractDerivations flattens a declarator without a name, which may be nil.
func abstractDerivations(d *cc.AbstractDeclarator) (steps []derivation) {
	for d != nil {
		steps = appendPointers(steps, d.Pointer)
		dd := d.DirectAbstractDeclarator
		for d = nil; dd != nil; dd = dd.DirectAbstractDeclarator {
			switch dd.Case {
			case cc.DirectAbstractDeclaratorDecl:
				d = dd.AbstractDeclarator
			case cc.DirectAbstractDeclaratorFunc:
				steps = append(steps, derivation{kind: ctype.Func, token: dd.Token, params: dd.ParameterTypeList})
			default:
				steps = append(steps, derivation{
					kind: ctype.Array, token: dd.Token, qualifiers: dd.TypeQualifiers, length: dd.AssignmentExpression,
					static: dd.Case == cc.DirectAbstractDeclaratorStaticArr,
					star:   dd.Case == cc.DirectAbstractDeclaratorArrStar,
				})
			}
		}
	}
	return steps
}

// The place of a declarator decides what it may contain.
type place uint8

const (
	ordinaryPlace place = iota
	parameterPlace
	definitionPlace // the head of a function definition
)

// declarator applies a declarator, and the attributes around it, to specifiers.
func (c *checker) declarator(s specifiers, d *cc.Declarator, where place, attrs ...*cc.AttributeSpecifierList) declared {
	steps, name := derivations(d)
	result := declared{specifiers: s, name: syntax.Identifier(name)}
	result.pos = c.pos(name)
	if s.implicitInt && (s.pos != 0 || where != parameterPlace) {
		c.warnf(c.isC89(), result.pos, "implicit-int", "the type of '%s' defaults to 'int'", result.name)
	}
	c.derive(&result, steps, where, attrs)
	return result
}

func (c *checker) derive(d *declared, steps []derivation, where place, attrs []*cc.AttributeSpecifierList) {
	last := len(steps) - 1
	for last >= 0 && steps[last].isPlaceholder() {
		last--
	}
	for i, step := range steps {
		outermost, quals := i == last, derivedQualifiers(step.qualifiers)
		pos := c.pos(step.token)
		switch step.kind {
		case ctype.Pointer:
			if step.token.Ch == '^' {
				d.typ = c.refuse(pos, "a block pointer").Type()
			} else if !step.isPlaceholder() && d.typ.Kind != ctype.Invalid {
				d.typ = c.qualify(pos, ctype.PointerTo(d.typ), quals)
			}
		case ctype.Array:
			if quals != 0 || step.static {
				if !outermost || where != parameterPlace {
					c.log.Errorf(pos, "static and qualifiers belong only in the first brackets of a parameter")
				}
				c.since(1999, pos, "qualifiers or static in the brackets of a parameter")
			}
			d.typ, d.arrayQuals = c.arrayType(pos, d.typ, step), quals
		case ctype.Func:
			params := c.parameters(step, outermost && where == definitionPlace)
			d.typ = c.functionType(pos, d.typ, params.sig)
			if outermost {
				d.params = params
			}
		}
		c.innerAttributes(d, pos, step.qualifiers)
		if d.typ.Depth() > maxTypeDepth {
			d.typ = c.errorf(pos, "the type is too deep: the limit is %d pointers, arrays and functions", maxTypeDepth).Type()
		}
	}
	shared := d.attrs // gcc applies the attributes among the specifiers last
	for _, list := range attrs {
		c.readAttributes(&d.attrs, list)
	}
	d.attrs.mode, d.attrs.lastAligned = cmp.Or(shared.mode, d.attrs.mode), cmp.Or(shared.lastAligned, d.attrs.lastAligned)
	if r := d.restriction; r != nil && d.attrs.unavailable == nil && (d.attrs.deprecated == nil || r.isUnavailable) {
		c.checkUsable(d.pos, d.restriction)
	}
	d.typ = c.applyVectorSize(d.pos, c.applyMode(d.pos, d.typ, d.attrs.mode), d.attrs.vectorSize)
	if d.attrs.bigEndian {
		c.log.Errorf(d.pos, "attribute 'scalar_storage_order' is supported only in the definition of a struct or union")
	}
	if d.attrs.mayAlias {
		d.typ = aliasing(d.typ)
	}
	if (d.attrs.mustUseResult || d.attrs.noReturn) && (d.params == nil || d.storage == typedefStorage) {
		d.typ = withCallAttributes(d.typ, &d.attrs)
	}
}

// isPlaceholder reports whether step is one of the pointers marked _Nonnull that
// package syntax inserts, which derive no type.
func (step derivation) isPlaceholder() bool {
	for list := step.qualifiers; list != nil; list = list.TypeQualifiers {
		if list.TypeQualifier.Case == cc.TypeQualifierNonnull {
			return step.kind == ctype.Pointer
		}
	}
	return false
}

// derivedQualifiers reads the qualifiers of a pointer or array.
func derivedQualifiers(list *cc.TypeQualifiers) (quals ctype.Qualifiers) {
	for ; list != nil; list = list.TypeQualifiers {
		quals |= qualifierOf(list.TypeQualifier)
	}
	return quals
}

// innerAttributes reads the attributes within a declarator. Those that a type can
// have belong to the type so far, and the others to what is declared.
func (c *checker) innerAttributes(d *declared, pos diag.Pos, list *cc.TypeQualifiers) {
	for ; list != nil; list = list.TypeQualifiers {
		if list.TypeQualifier.AttributeSpecifierList == nil {
			continue
		}
		a := &d.attrs
		outer := *a
		a.aligned, a.mode, a.mayAlias = 0, "", false
		c.readAttributes(a, list.TypeQualifier.AttributeSpecifierList)
		if d.typ = c.applyMode(pos, d.typ, a.mode); d.typ.Kind == ctype.Func {
			outer.aligned = max(outer.aligned, a.aligned)
		} else if a.aligned != 0 && d.typ.Kind != ctype.Invalid {
			d.typ = d.typ.Aligned(a.lastAligned)
		}
		if a.mayAlias {
			d.typ = aliasing(d.typ)
		}
		a.aligned, a.lastAligned, a.mode, a.mayAlias, a.packed = outer.aligned, outer.lastAligned, outer.mode, outer.mayAlias, outer.packed
	}
}

// aliasing applies the attribute may_alias. Programs put it on a pointer and
// mean its target, so that is exempt as well.
func aliasing(t *ctype.Type) *ctype.Type {
	if t.Kind == ctype.Invalid || t.Kind == ctype.Func {
		return t
	}
	if t = t.Aliasing(); t.Kind == ctype.Pointer {
		t.Elem = aliasing(t.Elem)
	}
	return t
}

func (c *checker) arrayType(pos diag.Pos, elem *ctype.Type, step derivation) *ctype.Type {
	var length tree.Expr
	switch {
	case step.length != nil:
		length = c.narrowed(c.constantValue(step.length))
	case step.star && !c.inPrototype:
		return c.errorf(pos, "[*] outside a function prototype").Type()
	case step.star:
		length, c.unspecifiedSize = intConst(pos, intType(), 1), pos
	}
	if endsInFlexibleArray(elem) {
		c.extension(pos, "arrays of structs that have a flexible array member")
	}
	switch {
	case elem.Kind == ctype.Invalid || length != nil && isInvalid(length):
		return invalidType()
	case elem.Kind == ctype.Func:
		return c.errorf(pos, "array of functions").Type()
	case !elem.IsComplete():
		return c.errorf(pos, "array of the incomplete type '%s'", elem).Type()
	case elem.Size()%elem.Align() != 0:
		return c.errorf(pos, "the size of an array element is not a multiple of its alignment").Type()
	case length == nil:
		return ctype.ArrayOf(elem, ctype.Unknown)
	case !length.Type().IsInteger():
		return c.errorf(length.Position(), "the size of an array has type '%s', not an integer type", length.Type()).Type()
	}
	k, isConstant := length.(*tree.IntConst)
	if isConstant && intOf(k).IsNegative(k.T) {
		return c.errorf(k.Pos, "the size of an array is negative").Type()
	}
	switch {
	case step.star:
	case !isConstant:
		c.warnf(!c.isC89(), pos, "vla", "the array has a variable length")
	case intOf(k).IsZero():
		c.extension(pos, "arrays of length 0")
	}
	if !isConstant || step.star || elem.IsVLA() {
		return c.variableArrayType(pos, elem, length)
	}
	n, fits := intOf(k).Int64(k.T)
	if !fits || n > maxTypeSize/max(elem.Size(), 1) {
		return c.errorf(k.Pos, "the array is too large: the limit is 2^56 bytes").Type()
	}
	return ctype.ArrayOf(elem, n)
}

func (c *checker) functionType(pos diag.Pos, result *ctype.Type, sig *ctype.Signature) *ctype.Type {
	switch result.Kind {
	case ctype.Array:
		result = c.errorf(pos, "a function cannot return an array").Type()
	case ctype.Func:
		result = c.errorf(pos, "a function cannot return a function").Type()
	}
	if isVariableRecord(result) {
		result = c.errorf(pos, "a function that returns a struct or union of variable size is not supported").Type()
	}
	t := ctype.FuncOf(result.Unqualified(), sig)
	if t.Parts(maxTypeParts) > maxTypeParts {
		return c.errorf(pos, "the function type is too large: the limit is %d parts, with typedefs written out", maxTypeParts).Type()
	}
	return t
}

// typeName reads a type name. The sizes in it are left in pendingSizes.
func (c *checker) typeName(n *cc.TypeName) *ctype.Type {
	d := c.abstractDeclaration(n)
	if d.attrs.alignas != 0 {
		c.log.Errorf(d.pos, "_Alignas in a type name")
	}
	c.noteMention(d.typ)
	return d.typ
}

// abstractDeclaration reads a type name, or what a compound literal has in its place.
func (c *checker) abstractDeclaration(n *cc.TypeName) *declared {
	d := &declared{specifiers: c.typeSpecifiers(n.SpecifierQualifierList)}
	if d.implicitInt {
		c.warnf(c.isC89(), d.pos, "implicit-int", "the type defaults to 'int'")
	}
	c.derive(d, abstractDerivations(n.AbstractDeclarator), ordinaryPlace, nil)
	d.typ = c.attributedType(d)
	return d
}

// evaluatedTypeName reads a type name, and returns the computations of its sizes.
func (c *checker) evaluatedTypeName(n *cc.TypeName) (*ctype.Type, []tree.Expr) {
	mark := len(c.pendingSizes)
	t := c.typeName(n)
	return t, c.takeSizes(mark)
}

func (c *checker) unevaluatedTypeName(n *cc.TypeName) *ctype.Type {
	t, _ := c.evaluatedTypeName(n)
	return t
}

// A parameterList is what stands between the parentheses of a function declarator.
type parameterList struct {
	sig      *ctype.Signature
	oldNames []cc.Token // of an old-style list

	// Only for a definition, whose body goes on in the scope of the parameters:
	vars  []*tree.Var
	sizes []tree.Expr
	names []*binding[entity]
	tags  []*binding[tag]
}

func (c *checker) parameters(step derivation, definition bool) *parameterList {
	p := &parameterList{sig: &ctype.Signature{NoPrototype: step.params == nil && (step.oldParams != nil || !c.isOnlyC23())}}
	for list := step.oldParams; list != nil; list = list.IdentifierList {
		p.oldNames = append(p.oldNames, list.Token2)
	}
	if p.oldNames != nil && !definition {
		c.log.Violationf(c.pos(p.oldNames[0]), "old-style-declaration", "parameter names without types in a function declaration")
	}
	if step.params == nil || c.source.HasOnlyEllipsis(step.params) {
		p.sig.Variadic = step.params != nil
		return p
	}

	wasInPrototype, firstVar, firstSize := c.inPrototype, len(c.fn.Vars), len(c.pendingSizes)
	outerUnspecified := c.unspecifiedSize
	c.inPrototype, c.unspecifiedSize = true, 0
	c.openScope()
	p.sig.Variadic = step.params.Case == cc.ParameterTypeListVar
	for list := step.params.ParameterList; list != nil; list = list.ParameterList {
		d := c.parameterDeclaration(list.ParameterDeclaration)
		if d.typ.Kind == ctype.Void && d.name == "" {
			if d.typ.Quals != 0 || d.storage != noStorage || d.attrs.alignas != 0 || len(p.vars) > 0 || list.ParameterList != nil || p.sig.Variadic {
				c.log.Errorf(d.pos, "'void' must be the only parameter, and unqualified")
			}
			continue
		}
		v := c.declareParameter(&d)
		p.vars, p.sig.Params = append(p.vars, v), append(p.sig.Params, v.Type)
		if isVariableRecord(d.typ) {
			p.sig.Params[len(p.vars)-1] = d.typ
		}
	}
	p.sizes = c.takeSizes(firstSize)
	if definition {
		c.keepScope(p)
	} else {
		c.fn.Vars = c.fn.Vars[:firstVar]
	}
	if definition && c.unspecifiedSize != 0 {
		c.log.Errorf(c.unspecifiedSize, "[*] in a function definition")
	}
	c.closeScope()
	c.inPrototype, c.unspecifiedSize = wasInPrototype, outerUnspecified
	return p
}

// keepScope moves what the current scope declares into p, for the body to enter again.
func (c *checker) keepScope(p *parameterList) {
	p.names, p.tags = slices.Clone(c.names.leave(c.depth)), slices.Clone(c.tags.leave(c.depth))
}

func (c *checker) parameterDeclaration(p *cc.ParameterDeclaration) declared {
	s := c.declarationSpecifiers(p.DeclarationSpecifiers, false)
	if p.Declarator != nil {
		d := c.declarator(s, p.Declarator, parameterPlace, p.AttributeSpecifierList)
		if p.DeclarationSpecifiers == nil {
			c.log.Errorf(d.pos, "parameter '%s' has no type", d.name)
		}
		return d
	}
	d := declared{specifiers: s}
	c.derive(&d, abstractDerivations(p.AbstractDeclarator), parameterPlace, nil)
	return d
}

// declareParameter adjusts the type of a parameter (C11 6.7.6.3p7) and declares it.
func (c *checker) declareParameter(d *declared) *tree.Var {
	if d.storage != noStorage && d.storage != registerStorage || d.threadLocal || d.constexpr {
		c.log.Errorf(d.pos, "a parameter can have no storage class but register")
	}
	if d.attrs.alignas != 0 || d.attrs.aligned != 0 {
		c.log.Errorf(d.pos, "a parameter cannot be given an alignment")
	}
	t := d.typ
	switch t.Kind {
	case ctype.Array:
		t = ctype.PointerTo(t.Elem).Qualified(d.arrayQuals)
	case ctype.Func:
		t = ctype.PointerTo(t)
	}
	if isVariableRecord(t) {
		return c.declareRecordParameter(d)
	}
	v := c.newVar(d.pos, d.name, t)
	if d.storage == registerStorage {
		c.varFacts[v] = varFacts{register: true}
	}
	if d.name != "" {
		c.declare(d.name, entity{kind: automatic, pos: d.pos, typ: t, variable: v}).applyAttributes(d)
	}
	return v
}
