package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// A function is the definition being checked. At file scope there is one too,
// without a global, to take the temporaries of operands that are never evaluated.
type function struct {
	tree.Function
	lifting
	global   *global
	result   *ctype.Type
	variadic bool

	block *tree.Block // to which statements are added
	guard *guard      // innermost
	// allocas and temporaries count the calls of alloca so far, and the values of variable size that are kept on the stack.
	allocas, temporaries int

	breakTo, continueTo *label
	cases               *switchBody
	named               map[string]*label
	localLabels         namespace[*label] // from __label__
	mentioned           []*label          // all named labels, in order
	jumps               []jump
}

func newFunction() *function { return &function{block: &tree.Block{}, named: map[string]*label{}} }

func (c *checker) functionDefinition(syntax *cc.FunctionDefinition) {
	around := c.fn
	if c.fn = newFunction(); around.global != nil {
		c.fn.outer = around
	}
	defer func() { c.fn = around }()

	mark := len(c.pendingSizes)
	d := c.declarator(c.declarationSpecifiers(syntax.DeclarationSpecifiers, false), syntax.Declarator, definitionPlace)
	resultSizes := c.takeSizes(mark)
	if d.params == nil || d.storage == typedefStorage {
		c.log.Errorf(d.pos, "'%s' has a body, but is not declared as a function", d.name)
		return
	}
	result := d.typ.Elem
	if c.fn.outer == nil {
		c.checkStorage(&d)
	}
	if d.typ.Kind == ctype.Invalid {
		d.typ = ctype.FuncOf(d.typ, d.params.sig)
	}
	if result.Kind != ctype.Void && !result.IsComplete() {
		d.typ.Elem = c.errorf(d.pos, "'%s' returns the incomplete type '%s'", d.name, result).Type()
	}
	if d.params.sig.NoPrototype {
		c.oldStyleParameters(&d, syntax.DeclarationList)
	} else if syntax.DeclarationList != nil {
		c.log.Errorf(d.pos, "'%s' has both a prototype and old-style parameter declarations", d.name)
	}

	c.checkDefinition(&d)

	f, name := c.fn, syntax.Declarator.NameTok()
	f.global = c.defineFunction(&d, name)
	f.global.dialect |= c.dialectOf(d.pos, c.source.Optimize(name))
	f.Symbol, f.Pos, f.End, f.Body = &f.global.Symbol, d.pos, c.pos(syntax.CompoundStatement.Token2), f.block
	f.Features, f.Intrinsic = f.global.features, f.global.intrinsic != nil
	f.StrictFloat = c.isStrict(f.global.dialect, syntax.CompoundStatement)
	f.global.NoInline = f.global.NoInline || f.global.dialect&unoptimised != 0 && !f.global.AlwaysInline
	f.result, f.variadic = d.typ.Elem, d.params.sig.Variadic
	f.Body.Pos = c.pos(syntax.CompoundStatement.Token)
	if len(resultSizes) > 0 && f.result.IsVariablyModified() {
		c.refuse(d.pos, "a result whose array lengths are computed in the declaration of the function")
	}
	c.functionBody(&d, syntax.CompoundStatement)
	f.global.Function = &f.Function
	if f.outer == nil && c.nest != nil {
		c.liftNested()
	}
}

// defineFunction declares the function that d begins to define.
func (c *checker) defineFunction(d *declared, name cc.Token) *global {
	if c.fn.outer != nil {
		return c.defineNested(d)
	}
	// GNU C lets a real definition replace an "extern inline" one.
	isExternInline := d.inline && d.storage == externStorage
	if g := c.globals.linked[d.name]; g != nil && !isExternInline && (g.gnuInline || c.GNU89Inline) && c.isInlineOnly(g) {
		g.definedAt, g.refusals, g.packs = 0, nil, nil
	}
	g := c.declareLinked(d, name)
	g.needsExternalGNU = g.needsExternalGNU || !isExternInline
	c.define(g, d)
	return g
}

func (c *checker) functionBody(d *declared, body *cc.CompoundStatement) {
	f, params := c.fn, d.params
	c.openScope()
	c.names.reenter(params.names, c.depth)
	c.tags.reenter(params.tags, c.depth)
	c.watchParameters(len(params.names))
	for i, v := range params.vars {
		if !v.Type.IsComplete() {
			c.log.Errorf(v.Pos, "parameter '%s' has the incomplete type '%s'", v.Name, v.Type)
			c.forget(v.Name)
		}
		// An old-style parameter may arrive in another type than it is declared with.
		if arriving := params.sig.Params[i]; arriving.Kind != v.Type.Kind && arriving.IsScalar() && v.Type.IsScalar() {
			argument := c.newVar(v.Pos, "", arriving.Unqualified())
			c.emitEval(setVar(v, c.convert(loadVar(v.Pos, argument), v.Type)))
			argument.Becomes, v = v, argument
		}
		f.Params = append(f.Params, v)
	}
	for _, size := range params.sizes {
		c.emitEval(size)
	}
	c.blockItems(withoutInjectedName(body.BlockItemList))
	c.leaveGuards(nil, true)
	if d.name == "main" && f.outer == nil && f.result.Kind == ctype.Int {
		c.emit(&tree.Return{At: at(f.End), Value: intConst(f.End, f.result, 0)})
	}
	c.closeScope()
	c.resolveJumps()
	c.watchLabels()
}

// forget makes further uses of a name that was declared wrongly pass in silence.
func (c *checker) forget(name string) {
	if e := c.names.lookup(name); e != nil {
		e.kind = undeclared
	}
}

// withoutInjectedName skips the declaration of __func__ with which the parser
// begins every function body. The checker makes that array only on demand.
func withoutInjectedName(items *cc.BlockItemList) *cc.BlockItemList {
	if items != nil && items.BlockItem.Declaration != nil {
		if list := items.BlockItem.Declaration.InitDeclaratorList; list != nil && list.InitDeclarator.Declarator.Name() == "__func__" {
			return items.BlockItemList
		}
	}
	return items
}

// oldStyleParameters reads the declarations between "f(a, b)" and the body (C11 6.9.1p6).
func (c *checker) oldStyleParameters(d *declared, declarations *cc.DeclarationList) {
	p := d.params
	listed := map[string]bool{}
	for _, name := range p.oldNames {
		if listed[name.SrcStr()] {
			c.log.Errorf(c.pos(name), "more than one parameter is named '%s'", name.Src())
		}
		listed[name.SrcStr()] = true
	}
	mark := len(c.pendingSizes)
	c.openScope()
	for ; declarations != nil; declarations = declarations.DeclarationList {
		c.oldStyleDeclaration(declarations.Declaration, listed)
	}
	p.sig.Params = []*ctype.Type{}
	for _, name := range p.oldNames {
		v := c.oldStyleParameter(name.SrcStr(), c.pos(name))
		p.vars, p.sig.Params = append(p.vars, v), append(p.sig.Params, v.Type.DefaultPromoted())
	}
	p.sizes = c.takeSizes(mark)
	c.keepScope(p)
	c.closeScope()

	// GNU C lets an earlier prototype give the unpromoted types.
	if g := c.globals.linked[d.name]; g != nil && !g.provisional && g.Type.Kind == ctype.Func {
		if earlier := g.Type.Sig; !earlier.NoPrototype && len(earlier.Params) == len(p.vars) {
			p.sig.Variadic = earlier.Variadic
			for i, v := range p.vars {
				if ctype.CompatibleUnqualified(earlier.Params[i], v.Type) {
					p.sig.Params[i] = earlier.Params[i]
				}
			}
		}
	}
}

func (c *checker) oldStyleDeclaration(syntax *cc.Declaration, listed map[string]bool) {
	if syntax.Case != cc.DeclarationDecl {
		c.log.Errorf(c.fn.Pos, "expected the declaration of a parameter")
		return
	}
	s := c.declarationSpecifiers(syntax.DeclarationSpecifiers, false)
	for list := syntax.InitDeclaratorList; list != nil; list = list.InitDeclaratorList {
		d := c.declarator(s, list.InitDeclarator.Declarator, parameterPlace, list.InitDeclarator.AttributeSpecifierList)
		if !listed[d.name] {
			c.log.Errorf(d.pos, "'%s' is not in the list of parameters", d.name)
		} else if list.InitDeclarator.Initializer != nil {
			c.log.Errorf(d.pos, "parameter '%s' is initialised", d.name)
		}
		c.declareParameter(&d)
	}
}

func (c *checker) oldStyleParameter(name string, pos diag.Pos) *tree.Var {
	if e := c.names.lookupAt(name, c.depth); e != nil && (e.kind == automatic || e.kind == variableArray) {
		return e.variable
	}
	c.warnf(c.isC89(), pos, "implicit-int", "the type of '%s' defaults to 'int'", name)
	return c.declareParameter(&declared{specifiers: specifiers{pos: pos, typ: intType()}, name: name})
}
