package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// declaration checks a declaration at any scope. In a block, the code that it
// needs is added to the block.
func (c *checker) declaration(d *cc.Declaration) {
	switch d.Case {
	case cc.DeclarationAssert:
		c.staticAssert(d.StaticAssertDeclaration)
		return
	case cc.DeclarationAuto:
		c.autoTypeDeclaration(d)
		return
	}
	mark := len(c.pendingSizes)
	s := c.declarationSpecifiers(d.DeclarationSpecifiers, d.InitDeclaratorList == nil)
	c.emitSizes(mark)
	if d.InitDeclaratorList == nil {
		c.checkEmptyDeclaration(d, s)
	} else if s.infers {
		c.inferType(&s, d.InitDeclaratorList)
	}
	for list := d.InitDeclaratorList; list != nil; list = list.InitDeclaratorList {
		syntax := list.InitDeclarator
		name := c.declarator(s, syntax.Declarator, ordinaryPlace, list.AttributeSpecifierList, syntax.AttributeSpecifierList)
		c.emitSizes(mark)
		c.initDeclarator(&name, syntax)
	}
	if stray := d.AttributeSpecifierList; stray != nil {
		c.log.Errorf(c.pos(stray.AttributeSpecifier.Token), "an attribute cannot follow an initialiser")
	}
}

func (c *checker) staticAssert(s *cc.StaticAssertDeclaration) {
	if tree.IsZeroBits(c.anyIntegerConstant(s.ConstantExpression, "the condition of a static assertion")) {
		message := c.source.Spelling(s.Token4)
		if message == `""` {
			c.log.Errorf(c.pos(s.Token), "static assertion failed")
		} else {
			c.log.Errorf(c.pos(s.Token), "static assertion failed: %s", message)
		}
	}
}

func (c *checker) initDeclarator(d *declared, syntax *cc.InitDeclarator) {
	if d.storage == registerStorage && syntax.Asm != nil {
		c.registerVariable(d, syntax)
		return
	}
	if c.isNestedDeclaration(d) && syntax.Initializer == nil {
		c.declareNested(d)
		return
	}
	init := syntax.Initializer
	if d.constexpr {
		c.checkConstexpr(d, init != nil)
	}
	c.checkStorage(d)
	if init != nil && (d.storage == typedefStorage || d.typ.Kind == ctype.Func) {
		c.log.Errorf(d.pos, "'%s' is not an object, and cannot be initialised", d.name)
		init = nil
	}
	var g *global
	switch {
	case d.storage == typedefStorage:
		c.declareTypedef(d)
	case d.typ.Kind == ctype.Func || d.storage == externStorage || c.depth == 0:
		g = c.declareLinked(d, syntax.Declarator.NameTok())
		c.defineLinkedObject(g, d, init)
	case d.storage == staticStorage:
		g = c.declareStaticLocal(d, init)
	case d.typ.IsVLA():
		if c.declareVariableArray(d); init != nil {
			c.initialiseVariableArray(d, init)
		}
		c.registerCleanup(d)
	default:
		c.declareAutomatic(d, init)
		c.registerCleanup(d)
	}
	if g == nil && (d.attrs.unavailable != nil || d.attrs.deprecated != nil || d.attrs.isSpare || d.attrs.used) {
		c.names.lookup(d.name).applyAttributes(d)
	}
	if d.typ.IsVariablyModified() && c.depth > 0 {
		c.pushGuard(guard{kind: variablyModifiedGuard, name: d.name})
	}
	if syntax.Asm != nil {
		c.asmLabel(g, d, syntax.Asm)
	}
}

// checkStorage applies the constraints on storage classes (C11 6.7.1, 6.9p2),
// and leaves d in a state from which checking can go on.
func (c *checker) checkStorage(d *declared) {
	isFunction := d.typ.Kind == ctype.Func && d.storage != typedefStorage
	isAutomatic := d.storage == autoStorage || d.storage == registerStorage
	switch {
	case isFunction && (isAutomatic || d.constexpr || d.threadLocal || d.storage == staticStorage && c.depth > 0):
		c.log.Errorf(d.pos, "invalid storage class for function '%s'", d.name)
		d.storage, d.threadLocal = noStorage, false
	case isAutomatic && c.depth == 0:
		c.log.Errorf(d.pos, "'%s' is auto or register at file scope", d.name)
		d.storage = noStorage
	case d.threadLocal && (isAutomatic || d.storage == typedefStorage || d.storage == noStorage && c.depth > 0):
		c.log.Errorf(d.pos, "'%s' is thread-local, and must be static or extern", d.name)
	case d.attrs.alignas != 0 && (isFunction || d.storage == typedefStorage || d.storage == registerStorage):
		c.log.Errorf(d.pos, "_Alignas on a function, typedef or register variable")
	case d.inline && !isFunction:
		c.log.Violationf(d.pos, "inline", "'%s' is declared inline, but is not a function", d.name)
	}
	switch t := d.typ; {
	case !t.IsVariablyModified():
	case c.depth == 0:
		d.typ = c.errorf(d.pos, "'%s' has a variably modified type at file scope", d.name).Type()
	case isFunction || d.storage == externStorage:
		d.typ = c.errorf(d.pos, "'%s' has linkage and a variably modified type", d.name).Type()
	case t.IsVLA() && d.storage == staticStorage:
		d.typ = c.errorf(d.pos, "the size of the static array '%s' is not constant", d.name).Type()
	}
	if d.attrs.cleanup != nil && (c.depth == 0 || isFunction || !isAutomatic && d.storage != noStorage) {
		c.log.Warnf(d.pos, "attributes", "attribute 'cleanup' has no effect on '%s', which is not automatic", d.name)
	}
}

func (c *checker) declareTypedef(d *declared) {
	t := c.named(d.name, d.pos, c.attributedType(d))
	e := entity{kind: typedefName, pos: d.pos, typ: t, isSigned: d.isSigned || c.log.InSystemHeader(d.pos)}
	old := c.names.lookupAt(d.name, c.depth)
	switch {
	case old == nil || old.kind != typedefName:
		c.declare(d.name, e)
	case !ctype.Compatible(old.typ, t) || old.typ.Len != t.Len || old.typ.Enum != t.Enum || t.IsVariablyModified():
		if old.typ.Kind != ctype.Invalid && t.Kind != ctype.Invalid {
			c.conflictingTypes(d, old.typ, old.pos)
		}
	default:
		if !c.log.InSystemHeader(old.pos) {
			c.since(2011, d.pos, "repeated definitions of a typedef")
		}
		if t.Align() > old.typ.Align() {
			*old = e
		}
	}
}

func (c *checker) conflictingTypes(d *declared, old *ctype.Type, oldPos diag.Pos) {
	c.log.Errorf(d.pos, "conflicting types for '%s': '%s' here, and '%s' before", d.name, d.typ, old)
	c.notePrevious(oldPos)
}

// requireObjectType checks that an object can be defined with type t.
func (c *checker) requireObjectType(d *declared, t *ctype.Type, limit int64) *ctype.Type {
	switch {
	case !t.IsComplete():
		return c.errorf(d.pos, "'%s' has the incomplete type '%s'", d.name, t).Type()
	case t.Size() > limit:
		return c.errorf(d.pos, "'%s' is too large: %d bytes, and the limit is %d", d.name, t.Size(), limit).Type()
	}
	return t
}

// initialisableType returns the type of d, if it is complete or an initialiser can complete it.
func (c *checker) initialisableType(d *declared, hasInit bool, limit int64) *ctype.Type {
	if hasInit && d.typ.Kind == ctype.Array && d.typ.Len == ctype.Unknown {
		if d.typ.Elem.IsVLA() {
			return c.errorf(d.pos, "the variable-length array '%s' cannot be initialised", d.name).Type()
		}
		return d.typ
	}
	return c.requireObjectType(d, d.typ, limit)
}

func (c *checker) declareStaticLocal(d *declared, init *cc.Initializer) *global {
	t := c.initialisableType(d, init != nil, maxStaticSize)
	g := c.globals.addPrivate(d.name, d.pos, t)
	g.ThreadLocal = d.threadLocal
	c.applyAttributes(g, d)
	c.checkStaticLocal(d)
	c.noteStaticLocal(g)
	e := c.declare(d.name, entity{kind: staticLocal, pos: d.pos, typ: t, global: g})
	c.defineObject(g, d, init)
	e.typ = g.Type
	return g
}

func (c *checker) declareAutomatic(d *declared, init *cc.Initializer) {
	v := c.newAutomatic(d, c.initialisableType(d, init != nil, maxAutomaticSize))
	e := c.declare(d.name, entity{kind: automatic, pos: d.pos, typ: v.Type, variable: v})
	if init != nil {
		c.emit(c.initialiseAutomatic(v, init, d.constexpr, nil))
		e.typ = c.requireObjectType(d, v.Type, maxAutomaticSize)
	} else {
		c.prefill(v, d)
	}
}

func (c *checker) newAutomatic(d *declared, t *ctype.Type) *tree.Var {
	v := c.newVar(d.pos, d.name, t)
	v.Align = c.objectAlignment(d)
	c.fn.block.Vars = append(c.fn.block.Vars, v)
	if d.storage == registerStorage {
		c.varFacts[v] = varFacts{register: true}
	}
	if d.attrs.section != "" || d.attrs.alias != "" || d.attrs.weak {
		c.log.Errorf(d.pos, "the automatic variable '%s' cannot have a section, be an alias or be weak", d.name)
	}
	return v
}

// autoTypeDeclaration is GNU C's "__auto_type name = value".
func (c *checker) autoTypeDeclaration(syntax *cc.Declaration) {
	steps, name := derivations(syntax.Declarator)
	d := declared{name: name.SrcStr()}
	d.pos = c.pos(name)
	value := invalid(d.pos)
	if len(steps) > 0 || syntax.Initializer.Case != cc.InitializerExpr {
		c.log.Errorf(d.pos, "__auto_type needs a plain name and an expression")
	} else if e := c.expr(syntax.Initializer.AssignmentExpression); isBitField(e) {
		c.log.Errorf(d.pos, "__auto_type cannot take the type of a bit-field")
	} else {
		value = c.value(e)
	}
	d.typ = c.requireObjectType(&d, value.Type(), maxAutomaticSize)
	if c.depth == 0 {
		c.defineLinkedObject(c.declareLinked(&d, name), &d, syntax.Initializer)
		return
	}
	v := c.newAutomatic(&d, d.typ)
	c.declare(d.name, entity{kind: automatic, pos: d.pos, typ: v.Type, variable: v})
	c.emitEval(setVar(v, value))
}

// registerCleanup arranges the call that the attribute cleanup asks for.
func (c *checker) registerCleanup(d *declared) {
	callee := d.attrs.cleanup
	if callee == nil || isInvalid(callee) {
		return
	}
	if callee.Type().Kind != ctype.Func {
		c.log.Errorf(callee.Position(), "the argument of attribute 'cleanup' is not a function")
		return
	}
	object := c.addressOperator(d.pos, c.entityRef(d.pos, c.names.lookup(d.name)))
	if call, ok := c.call(d.pos, c.value(callee), []tree.Expr{object}).(*tree.Call); ok {
		c.pushGuard(guard{kind: cleanupGuard, exit: call, cleanup: &tree.Cleanup{Object: object, Call: call}})
		c.fn.HasCleanups, c.fn.cleanupCalls = true, append(c.fn.cleanupCalls, call)
	}
}

// asmLabel handles `int name asm("label")`; g is nil unless the name is a symbol.
func (c *checker) asmLabel(g *global, d *declared, syntax *cc.Asm) {
	label, _ := literalText(c.stringLiteral(syntax.Token3))
	switch {
	case d.typ.Kind == ctype.Invalid:
	case g == nil:
		c.log.Warnf(d.pos, "attributes", "the asm label of '%s' has no effect", d.name)
	case label == "":
		c.log.Errorf(d.pos, "the asm label of '%s' is empty", d.name)
	case g.hasLabel && g.Name != label:
		c.log.Warnf(d.pos, "attributes", "the asm label of '%s' is ignored, since it has one already", d.name)
	default:
		g.Name, g.hasLabel = label, true
	}
}
