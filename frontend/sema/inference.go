package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/syntax"
	"minicc/frontend/tree"
)

// An inference is the state of a declaration "auto name = value" (C23 6.7.10).
type inference struct {
	// While the initialiser is checked, the name cannot be used, and it hides what it meant before.
	name   string
	hidden *entity
	// Afterwards, its value waits for the object to be declared.
	syntax cc.ExpressionNode
	value  tree.Expr
}

// inferType gives specifiers that have auto and no type that of the declaration's initialiser.
// If the declaration has another form, it is one with C89's implicit int, or an error.
func (c *checker) inferType(s *specifiers, list *cc.InitDeclaratorList) {
	steps, name := derivations(list.InitDeclarator.Declarator)
	init := list.InitDeclarator.Initializer
	if len(steps) > 0 || list.InitDeclaratorList != nil || init == nil || init.Case != cc.InitializerExpr {
		if c.isOnlyC23() || s.storage != autoStorage || s.constexpr {
			s.typ, s.implicitInt = c.errorf(c.pos(name), "'auto' needs one plain name and an expression to take the type from").Type(), false
		}
		return
	}
	if s.storage == autoStorage {
		s.storage = noStorage
	}
	if c.depth == 0 || s.storage == staticStorage || s.constexpr {
		defer c.enterStatic(s.constexpr)()
	}
	outer := c.inference
	c.inference = inference{name: syntax.Identifier(name), hidden: c.names.lookup(syntax.Identifier(name))}
	outer.syntax, outer.value = init.AssignmentExpression, c.rvalue(init.AssignmentExpression)
	c.inference = outer
	s.typ, s.implicitInt = c.qualify(s.pos, outer.value.Type(), s.typ.Quals), false
}

// wholeInitialiser checks an initialiser that is one expression, unless inferType has done so.
func (c *checker) wholeInitialiser(syntax cc.ExpressionNode) tree.Expr {
	if c.inference.syntax == syntax {
		return c.inference.value
	}
	return c.expr(syntax)
}

// isBeingInferred reports whether a name stands for an object whose initialiser is still to give its type.
func (c *checker) isBeingInferred(name string) bool {
	return name == c.inference.name && c.names.lookup(name) == c.inference.hidden
}
