package sema

import (
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/constant"
	"minicc/frontend/cpp"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// This file holds the rules of ISO C that only -pedantic asks about.

// since reports the use of something that C has had since the given year, if the dialect is older.
func (c *checker) since(year int, pos diag.Pos, what string) {
	if dialect := c.source.Dialect(); !dialect.Has(year) {
		c.log.Violationf(pos, "pedantic", "%s has no %s", dialect.Lacking(year), what)
	}
}

// extension reports the use of something that no version of C has.
func (c *checker) extension(pos diag.Pos, what string) { c.since(cpp.Never, pos, what) }

// warnf reports a warning about what is valid C only if isValid.
func (c *checker) warnf(isValid bool, pos diag.Pos, name, format string, args ...any) {
	if isValid {
		c.log.Warnf(pos, name, format, args...)
	} else {
		c.log.Violationf(pos, name, format, args...)
	}
}

// isC23 reports whether even those rules of C23 hold that conflict with earlier ones.
func (c *checker) isC23() bool { return c.source.Dialect().Year >= 2023 }

// isOnlyC23 reports whether what C23 has dropped is gone too.
func (c *checker) isOnlyC23() bool { return c.isC23() && !c.source.Dialect().IsDefault }

// hasC23 reports whether the rules hold that C23 has merely added.
func (c *checker) hasC23() bool { return c.source.Dialect().Has(2023) }

func (c *checker) isC89() bool { return c.source.Dialect().Year == 1989 }

// checkItemOrder looks for declarations that follow a statement or a label.
func (c *checker) checkItemOrder(list *cc.BlockItemList) {
	for ; list != nil && list.BlockItemList != nil; list = list.BlockItemList {
		s, next := list.BlockItem.Statement, list.BlockItemList.BlockItem.Declaration
		if s == nil || next == nil || next.Case == cc.DeclarationAssert || s.ExpressionStatement != nil && c.source.EndsStaticAssertion(s.ExpressionStatement.Token) {
			continue
		}
		pos := c.pos(next.Token)
		c.warnf(!c.isC89(), pos, "declaration-after-statement", "a declaration follows a statement")
		for ; s.Case == cc.StatementLabeled; s = s.LabeledStatement.Statement {
			// The parser gives such a label an empty statement, whose semicolon is the label's colon.
			if body := s.LabeledStatement.Statement.ExpressionStatement; body != nil && c.source.IsMadeUp(body.Token) {
				c.since(2023, pos, "labels before declarations")
			}
		}
	}
}

// checkEmptyDeclaration looks at a declaration that has no declarator.
func (c *checker) checkEmptyDeclaration(d *cc.Declaration, s specifiers) {
	switch {
	case d.DeclarationSpecifiers == nil && !c.source.EndsStaticAssertion(d.Token):
		c.extension(c.pos(d.Token), "semicolons alone outside a function")
	case s.pos != 0 && !s.typ.IsRecord() && s.typ.Enum == nil:
		c.extension(s.pos, "declarations that declare nothing")
	}
}

// checkDefinition looks at the head of a function definition.
func (c *checker) checkDefinition(d *declared) {
	if slices.ContainsFunc(d.params.vars, func(v *tree.Var) bool { return v.Name == "" }) {
		c.since(2023, d.pos, "parameters without a name in a definition")
	}
	if d.name != "main" || c.Freestanding {
		return
	}
	params := d.params.sig.Params
	isStrings := func(t *ctype.Type) bool {
		return t.Kind == ctype.Pointer && t.Elem.Kind == ctype.Pointer && t.Elem.Elem.IsCharacter()
	}
	if d.typ.Elem.Kind != ctype.Int || len(params) == 1 || len(params) > 1 && (params[0].Kind != ctype.Int || !isStrings(params[1])) {
		c.log.Violationf(d.pos, "main", "ISO C does not allow 'main' the type '%s'", d.typ)
	}
}

// checkStaticLocal applies C11 6.7.4p3, to a function that has had only inline declarations so far.
func (c *checker) checkStaticLocal(d *declared) {
	if g := c.fn.global; g != nil && !g.gnuInline && !c.GNU89Inline && c.isInlineOnly(g) && d.typ.Quals&ctype.Const == 0 {
		c.extension(d.pos, "static variables in inline definitions")
	}
}

// checkPointerConversion looks at a conversion between two pointer types.
func (c *checker) checkPointerConversion(pos diag.Pos, e tree.Expr, to *ctype.Type) {
	from := e.Type()
	if from.Kind == ctype.Pointer && to.Kind == ctype.Pointer && (from.Elem.Kind == ctype.Func) != (to.Elem.Kind == ctype.Func) && !isNullPointerConstant(e) && !from.IsNullptr && !to.IsNullptr {
		c.extension(pos, "conversions between pointers to functions and pointers to objects")
	}
}

// checkSizeOf looks at the use of the size of t.
func (c *checker) checkSizeOf(pos diag.Pos, t *ctype.Type) {
	if t.Kind == ctype.Void || t.Kind == ctype.Func {
		c.log.Violationf(pos, "pointer-arith", "ISO C gives '%s' no size", t)
	}
}

// checkConstantOverflow looks at an operation that is folded where C needs a constant (C11 6.6p4).
func (c *checker) checkConstantOverflow(pos diag.Pos, op tree.Op, t *ctype.Type, x, y constant.Int) {
	if c.isUnevaluated || op > tree.Mul || !t.IsSigned() || t.Size() > 8 {
		return
	}
	wide := ctype.Basic(ctype.Int128)
	if exact, _ := constant.IntBinary(op, wide, x, y); !exact.Fits(wide, t) {
		c.extension(pos, "overflow in constant expressions")
	}
}

// checkMembers looks at the members of a struct or union.
func (c *checker) checkMembers(pos diag.Pos, b *recordBody) {
	if len(b.seen) == 0 {
		c.extension(pos, "structs or unions without named members")
	}
	if b.flexible != 0 {
		c.since(1999, b.flexible, "flexible array members")
	}
	if b.kind == ctype.Struct && slices.ContainsFunc(b.members, func(m ctype.Member) bool { return endsInFlexibleArray(m.Type) }) {
		c.extension(pos, "members that have a flexible array member")
	}
}

func endsInFlexibleArray(t *ctype.Type) bool {
	if t.Kind != ctype.Struct || len(t.Record.Fields) == 0 {
		return false
	}
	last := t.Record.Fields[len(t.Record.Fields)-1].Type
	return last.Kind == ctype.Array && last.Len == ctype.Unknown
}

// checkStringLength applies the limits of C11 5.2.4.1.
func (c *checker) checkStringLength(pos diag.Pos, length int64) {
	limit := int64(4095)
	if c.isC89() {
		limit = 509
	}
	if length > limit {
		c.log.Violationf(pos, "overlength-strings", "the string is longer than the %d characters that ISO C promises", limit)
	}
}

// checkAutomaticInitialiser looks at the value of one element of an automatic aggregate.
func (c *checker) checkAutomaticInitialiser(e tree.Expr) {
	if !c.isC89() || isConstant(e) {
		return
	}
	if _, known := constantAddress(e); !known {
		c.since(1999, e.Position(), "lists of initialisers that are not constant")
	}
}
