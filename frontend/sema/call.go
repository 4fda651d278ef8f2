package sema

import (
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

func arguments(list *cc.ArgumentExpressionList) (args []cc.ExpressionNode) {
	for ; list != nil; list = list.ArgumentExpressionList {
		args = append(args, list.AssignmentExpression)
	}
	return args
}

func (c *checker) rvalues(syntax []cc.ExpressionNode) []tree.Expr {
	values := make([]tree.Expr, len(syntax))
	for i, each := range syntax {
		values[i] = c.rvalue(each)
	}
	return values
}

func (c *checker) callExpression(n *cc.PostfixExpression) tree.Expr {
	name, args := identifierOf(n.PostfixExpression), arguments(n.ArgumentExpressionList)
	if name != "" {
		pos, declared := c.pos(n.PostfixExpression.(*cc.PrimaryExpression).Token), c.names.lookup(name)
		isExternal := declared == nil || declared.kind == linked && declared.global.Linkage == tree.External
		if isExternal && !c.Freestanding && (name == "alloca" || c.inStatic && foldsAsBuiltin(name) || c.isTrappingCall(name, args)) {
			name = "__builtin_" + name
		}
		if b, ok := findBuiltin(name); ok && isExternal {
			return c.builtinCall(pos, name, b, args)
		}
		switch {
		case declared != nil || libraryBuiltin(name) != "":
		case strings.HasPrefix(name, "__builtin_"):
			return c.refuse(pos, "the builtin '%s'", name)
		default:
			c.declareImplicitly(pos, name)
		}
	}
	callee := c.rvalue(n.PostfixExpression)
	result := c.call(callee.Position(), callee, c.rvalues(args))
	if call, ok := result.(*tree.Call); ok {
		call.Builtin = strings.HasPrefix(name, "__builtin_")
		return c.withLandings(call)
	}
	return result
}

// foldsAsBuiltin reports whether a library function, such as sqrt, may give a
// constant. As in gcc, a static initialiser may call those.
func foldsAsBuiltin(name string) bool {
	_, ok := findBuiltin("__builtin_" + name)
	return ok && libraryBuiltin("__builtin_"+name) != ""
}

// declareImplicitly declares a function that is called without a declaration,
// as C89 allows. A function of the C library gets its real result type.
func (c *checker) declareImplicitly(pos diag.Pos, name string) {
	c.warnf(c.isC89(), pos, "implicit-function-declaration", "implicit declaration of function '%s'%s", name, calleeSuggestion{c, name})
	g := c.globals.linked[name]
	if g == nil {
		result, known := intType(), c.libraryType(name)
		if known != nil && !c.Freestanding {
			result = known.Elem
		}
		g = c.globals.addLinked(name, pos, ctype.FuncOf(result, &ctype.Signature{NoPrototype: true}))
		g.implicit, g.provisional = true, known != nil
	}
	c.names.bind(name, c.depth, entity{kind: linked, pos: pos, typ: g.Type, global: g})
}

// directCallee returns the function that callee names, or nil.
func (c *checker) directCallee(callee tree.Expr) *global {
	if s := tree.AddressedSymbol(callee); s != nil {
		return c.globals.of(s)
	}
	return nil
}

func describeCallee(name string) string {
	if name == "" {
		return "the function"
	}
	return "'" + name + "'"
}

// call is C11 6.5.2.2.
func (c *checker) call(pos diag.Pos, callee tree.Expr, args []tree.Expr) tree.Expr {
	if isInvalid(callee) || isInvalid(args...) {
		return invalid(pos)
	}
	if t := callee.Type(); t.Kind != ctype.Pointer || t.Elem.Kind != ctype.Func {
		return c.errorf(pos, "a call needs a function, not '%s'", t)
	}
	t, g, name := callee.Type().Elem, c.directCallee(callee), ""
	if g != nil {
		name = g.identifier
	}
	var params []*ctype.Type
	switch sig := t.Sig; {
	case t.Elem.Kind != ctype.Void && !t.Elem.IsComplete():
		return c.errorf(pos, "%s returns the incomplete type '%s'", describeCallee(name), t.Elem)
	case sig.NoPrototype:
		params = c.libraryParameters(g, args)
	case len(args) < len(sig.Params):
		return c.errorf(pos, "too few arguments for %s: it takes %d, and has %d", describeCallee(name), len(sig.Params), len(args))
	case len(args) > len(sig.Params) && !sig.Variadic:
		return c.errorf(pos, "too many arguments for %s: it takes %d, and has %d", describeCallee(name), len(sig.Params), len(args))
	default:
		params = sig.Params
	}
	forwards := c.notePackArgument(t.Sig, args)
	for i, arg := range args {
		why := purpose{name, i + 1}
		switch {
		case i < len(params):
			args[i] = c.passArgument(arg, params[i], why)
		case arg.Type().Kind == ctype.Void:
			args[i] = c.errorf(arg.Position(), "%s uses a value of type void", why)
		default:
			args[i] = c.promoteArgument(arg)
		}
		if isVariableRecord(args[i].Type()) {
			args[i] = c.temporaryCopy(args[i])
		}
	}
	if g != nil && c.checksFormats && !isInvalid(args...) && !forwards {
		c.checkFormat(g, args)
	}
	call := &tree.Call{Node: node(pos, t.Elem), Callee: callee, Args: args, Cleanups: c.fn.guard.cleanups()}
	switch {
	case g != nil && g.intrinsic != nil:
		c.requireFeatures(pos, "'"+name+"'", g.features)
		return c.checkImmediates(g, call)
	case g != nil && g.AlwaysInline:
		c.requireFeatures(pos, "the always_inline function '"+name+"'", g.features)
	case g != nil && passesWideVector(t): // gcc would pass it in memory, where the callee does not look
		c.requireFeatures(pos, "passing a vector of 32 bytes to or from '"+name+"'", g.features&c.Target.WideVectors)
	}
	return call
}

func (c *checker) passArgument(arg tree.Expr, param *ctype.Type, why purpose) tree.Expr {
	if from := arg.Type(); param.Transparent && !ctype.SameRecord(from, param) {
		for i := range param.Record.Fields {
			field := &param.Record.Fields[i]
			t := field.Type
			if ctype.CompatibleUnqualified(t, from) ||
				t.Kind == ctype.Pointer && (isNullPointerConstant(arg) || from.Kind == ctype.Pointer && pointersAgree(from, t)) {
				return c.unionHolding(arg.Position(), param.Unqualified(), field, arg)
			}
		}
	}
	return c.convertAsIfAssigned(arg, param, why)
}
