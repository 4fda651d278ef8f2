package sema

import (
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// A builtinRule says how a call of a builtin is checked, and what it becomes.
type builtinRule struct {
	fewest, most int // arguments
	expand       func(*builtinCall) tree.Expr
	// raw rules look at the syntax of their arguments, and get no values.
	raw bool
}

// A builtinCall is a call being expanded. Its sequence collects effects that
// come before whatever the rule returns.
type builtinCall struct {
	sequence
	pos    diag.Pos
	name   string
	syntax []cc.ExpressionNode
	args   []tree.Expr
}

const anyNumber = 1 << 16

func takes(n int, expand func(*builtinCall) tree.Expr) builtinRule {
	return builtinRule{fewest: n, most: n, expand: expand}
}

func takesRaw(n int, expand func(*builtinCall) tree.Expr) builtinRule {
	return builtinRule{fewest: n, most: n, expand: expand, raw: true}
}

// HasBuiltin reports whether a builtin is supported, for __has_builtin.
func HasBuiltin(name string) bool {
	_, ok := findBuiltin(name)
	return ok || libraryBuiltin(name) != ""
}

// findBuiltin returns the rule for a builtin that is more than a library function.
func findBuiltin(name string) (rule builtinRule, ok bool) {
	if stem, ok := strings.CutPrefix(name, "__builtin_"); ok {
		for _, family := range [...]func(string) builtinRule{generalBuiltin, frameBuiltin, genericBitBuiltin, integerBuiltin, floatBuiltin, mathBuiltin, objectBuiltin, machineBuiltin, vectorBuiltin} {
			if rule = family(stem); rule.expand != nil {
				break
			}
		}
	} else if stem, ok := strings.CutPrefix(name, "__atomic_"); ok {
		rule = atomicBuiltin(stem)
	} else if stem, ok := strings.CutPrefix(name, "__sync_"); ok {
		rule = syncBuiltin(stem)
	}
	return rule, rule.expand != nil
}

func generalBuiltin(stem string) builtinRule {
	switch stem {
	case "constant_p":
		return takesRaw(1, (*builtinCall).constantP)
	case "types_compatible_p":
		return takesRaw(2, (*builtinCall).typesCompatible)
	case "choose_expr":
		return takesRaw(3, (*builtinCall).chooseExpr)
	case "classify_type":
		return takesRaw(1, (*builtinCall).classifyType)
	case "offsetof":
		return takesRaw(2, (*builtinCall).offsetof)
	case "object_size", "dynamic_object_size":
		return takesRaw(2, (*builtinCall).objectSize)
	case "va_start", "c23_va_start":
		return builtinRule{fewest: 1, most: anyNumber, expand: (*builtinCall).vaStart, raw: true}
	case "va_arg":
		return takesRaw(2, (*builtinCall).vaArg)
	case "va_copy":
		return takesRaw(2, (*builtinCall).vaCopy)
	case "va_end":
		return takesRaw(1, func(b *builtinCall) tree.Expr { return b.c.convert(b.vaList(0), voidType()) })
	case "expect":
		return takes(2, (*builtinCall).expect)
	case "expect_with_probability":
		return takes(3, (*builtinCall).expect)
	case "assume_aligned":
		return builtinRule{fewest: 2, most: 3, expand: (*builtinCall).assumeAligned}
	case "prefetch":
		return builtinRule{fewest: 1, most: 3, expand: (*builtinCall).prefetch}
	case "unreachable":
		return takes(0, func(b *builtinCall) tree.Expr { return builtin(b.pos, voidType(), tree.Unreachable) })
	case "trap":
		return takes(0, func(b *builtinCall) tree.Expr { return builtin(b.pos, voidType(), tree.Trap) })
	case "alloca":
		return takes(1, (*builtinCall).alloca)
	case "alloca_with_align":
		return takes(2, (*builtinCall).alloca)
	case "alloca_with_align_and_max":
		return takes(3, (*builtinCall).alloca)
	case "strlen":
		return takes(1, (*builtinCall).strlen)
	case "syscall":
		return builtinRule{fewest: 1, most: 7, expand: (*builtinCall).syscall}
	case "match_byte":
		return takes(2, func(b *builtinCall) tree.Expr { return b.match(ctype.Basic(ctype.UChar)) })
	case "match_bytes":
		return takes(2, func(b *builtinCall) tree.Expr { return b.match(constVoidPointer()) })
	case "LINE", "FILE", "FUNCTION":
		return takes(0, (*builtinCall).whereabouts)
	}
	return builtinRule{}
}

func (c *checker) builtinCall(pos diag.Pos, name string, rule builtinRule, syntax []cc.ExpressionNode) tree.Expr {
	switch {
	case len(syntax) < rule.fewest:
		return c.errorf(pos, "too few arguments for '%s'", name)
	case len(syntax) > rule.most:
		return c.errorf(pos, "too many arguments for '%s'", name)
	}
	b := &builtinCall{sequence: sequence{c: c}, pos: pos, name: name, syntax: syntax}
	if !rule.raw {
		if b.args = c.rvalues(syntax); isInvalid(b.args...) {
			return invalid(pos)
		}
		if i := slices.IndexFunc(b.args, func(e tree.Expr) bool { return e.Type().Kind == ctype.Void }); i >= 0 {
			return b.wrong(i, "a value, not void")
		}
	}
	e := rule.expand(b)
	return b.result(e)
}

func builtin(pos diag.Pos, t *ctype.Type, op tree.BuiltinOp, args ...tree.Expr) *tree.Builtin {
	return &tree.Builtin{Node: node(pos, t), Op: op, Args: args}
}

// arg returns an argument, converted as for a parameter of type t.
func (b *builtinCall) arg(i int, t *ctype.Type) tree.Expr {
	return b.c.convertAsIfAssigned(b.args[i], t, purpose{b.name, i + 1})
}

// wrong reports that an argument is not what it must be.
func (b *builtinCall) wrong(i int, want string) tree.Expr {
	return b.c.errorf(b.pos, "argument %d of '%s' must be %s", i+1, b.name, want)
}

// op applies a binary operator, by the rules of C.
func (b *builtinCall) op(x tree.Expr, op tree.Op, y tree.Expr) tree.Expr {
	return b.c.binary(b.pos, op, x, y)
}

func (b *builtinCall) number(n int64) tree.Expr { return intConst(b.pos, intType(), n) }

func (b *builtinCall) choose(cond, x, y tree.Expr) tree.Expr {
	return b.c.conditional(b.pos, cond, x, y)
}

// ignoreFrom evaluates the arguments from i on only for their effects, and returns a void value.
func (b *builtinCall) ignoreFrom(i int) tree.Expr {
	for _, arg := range b.args[i:] {
		if !isConstant(arg) {
			b.do(arg)
		}
	}
	return b.nothing()
}

func (b *builtinCall) nothing() tree.Expr { return b.c.convert(b.number(0), voidType()) }

// typeArg returns an argument that is a type. Package syntax passes those as sizeof(type).
func (b *builtinCall) typeArg(i int) *ctype.Type {
	if n, ok := b.syntax[i].(*cc.UnaryExpression); ok && n.Case == cc.UnaryExpressionSizeofType {
		t, sizes := b.c.evaluatedTypeName(n.TypeName)
		if b.name == "__builtin_va_arg" {
			b.effects = append(b.effects, sizes...)
		}
		return t
	}
	return b.wrong(i, "a type").Type()
}

func (b *builtinCall) constantP() tree.Expr {
	e := b.c.value(b.c.unevaluated(b.syntax[0]))
	_, isString := literalText(e)
	return truthConst(b.pos, isConstant(e) || isString)
}

func (b *builtinCall) typesCompatible() tree.Expr {
	return truthConst(b.pos, b.c.seemCompatible(b.typeArg(0).Unqualified(), b.typeArg(1).Unqualified()))
}

func (b *builtinCall) chooseExpr() tree.Expr {
	cond := b.c.integerConstantExpr(b.syntax[0], "the condition of __builtin_choose_expr")
	x, y := b.c.expr(b.syntax[1]), b.c.expr(b.syntax[2])
	switch {
	case cond == nil:
		return invalid(b.pos)
	case intOf(cond).IsZero():
		return y
	}
	return x
}

// classifyType gives the numbers of gcc's typeclass.h.
func (b *builtinCall) classifyType() tree.Expr {
	switch t := b.c.value(b.c.unevaluated(b.syntax[0])).Type(); {
	case t.IsBitInt():
		return b.number(18)
	case t.IsInteger():
		return b.number(1)
	case t.IsFloat():
		return b.number(8)
	default:
		return b.number(map[ctype.Kind]int64{ctype.Pointer: 5, ctype.Complex: 9, ctype.Struct: 12, ctype.Union: 13}[t.Kind])
	}
}

func (b *builtinCall) offsetof() tree.Expr {
	t := b.typeArg(0)
	if t.Kind == ctype.Invalid {
		return invalid(b.pos)
	}
	whole := b.c.dereference(b.pos, intConst(b.pos, ctype.PointerTo(t), 0))
	return b.c.convert(b.c.addressOperator(b.pos, b.designated(whole, b.syntax[1])), sizeType())
}

// designated applies a member designator, which package syntax roots at the constant 0.
func (b *builtinCall) designated(whole tree.Expr, syntax cc.ExpressionNode) tree.Expr {
	c := b.c
	n, ok := syntax.(*cc.PostfixExpression)
	if !ok {
		if p, ok := syntax.(*cc.PrimaryExpression); ok && p.Case == cc.PrimaryExpressionInt {
			return whole
		}
		return b.wrong(1, "a member designator")
	}
	switch pos, outer := c.pos(n.Token), b.designated(whole, n.PostfixExpression); {
	case isInvalid(outer):
		return outer
	case n.Case == cc.PostfixExpressionSelect:
		return c.member(pos, outer, n.Token2.SrcStr())
	case n.Case == cc.PostfixExpressionIndex && outer.Type().Kind == ctype.Array:
		return c.subscript(pos, c.value(outer), c.rvalue(n.ExpressionList))
	case n.Case == cc.PostfixExpressionPSelect && outer.Type().Kind == ctype.Array:
		return c.member(pos, c.dereference(pos, c.value(outer)), n.Token2.SrcStr())
	}
	return b.wrong(1, "a member designator")
}

// vaList returns a pointer to the struct of an argument that is a va_list.
func (b *builtinCall) vaList(i int) tree.Expr {
	c := b.c
	e, record := c.expr(b.syntax[i]), c.vaList.Record
	if c.vaList.Kind == ctype.Array {
		e, record = c.value(e), c.vaList.Elem.Record
	} else if object := c.asLvalue(e); object != nil {
		e = c.addressOf(b.pos, object)
	}
	if t := e.Type(); !isInvalid(e) && (t.Kind != ctype.Pointer || t.Elem.Record != record) {
		return b.wrong(i, "a va_list")
	}
	return e
}

func (b *builtinCall) vaStart() tree.Expr {
	if !b.c.fn.variadic {
		return b.c.errorf(b.pos, "va_start in a function that has no variable arguments")
	}
	if len(b.syntax) == 2 {
		b.c.unevaluated(b.syntax[1])
	} else if !b.c.hasC23() {
		return b.c.errorf(b.pos, "before C23, va_start takes two arguments")
	}
	return builtin(b.pos, voidType(), tree.VaStart, b.vaList(0))
}

func (b *builtinCall) vaArg() tree.Expr {
	list, t := b.vaList(0), b.typeArg(1).Unqualified()
	switch {
	case isInvalid(list) || t.Kind == ctype.Invalid:
		return invalid(b.pos)
	case !t.IsComplete():
		return b.c.errorf(b.pos, "va_arg of the incomplete type '%s'", t)
	case t.Kind == ctype.Array:
		return b.c.refuse(b.pos, "va_arg of an array type")
	case isVariableRecord(t):
		return b.c.recordAt(b.pos, t, builtin(b.pos, ctype.PointerTo(t), tree.VaArg, list))
	case t.IsReal() && t.DefaultPromoted().Kind != t.Kind:
		b.c.log.Warnf(b.pos, "varargs", "'%s' is promoted to '%s' when it is passed through '...'", t, t.DefaultPromoted())
		return b.c.convert(builtin(b.pos, t.DefaultPromoted(), tree.VaArg, list), t)
	}
	return builtin(b.pos, t, tree.VaArg, list)
}

func (b *builtinCall) vaCopy() tree.Expr {
	c := b.c
	to, from := c.dereference(b.pos, b.vaList(0)), c.dereference(b.pos, b.vaList(1))
	return c.convert(c.assignment(b.pos, to, c.value(from)), voidType())
}

func (b *builtinCall) expect() tree.Expr {
	value, likely := b.arg(0, longType()), b.arg(1, longType())
	if isConstant(value) || !isConstant(likely) {
		b.ignoreFrom(1)
		return value
	}
	return builtin(b.pos, longType(), tree.Expect, value, likely)
}

// prefetch takes the default for a hint that is no constant, or out of range.
func (b *builtinCall) prefetch() tree.Expr {
	hint := func(i int, most, standard uint64) tree.Expr {
		if i < len(b.args) {
			if k, ok := b.args[i].(*tree.IntConst); ok && k.Lo <= most {
				return b.number(int64(k.Lo))
			}
		}
		return b.number(int64(standard))
	}
	anyPointer := ctype.PointerTo(voidType().Qualified(ctype.Const | ctype.Volatile))
	address := b.arg(0, anyPointer)
	b.ignoreFrom(1)
	return builtin(b.pos, voidType(), tree.Prefetch, address, hint(1, 1, 0), hint(2, 3, 3))
}

func (b *builtinCall) assumeAligned() tree.Expr {
	b.ignoreFrom(1)
	return b.c.retype(b.arg(0, constVoidPointer()), voidPointer())
}

func (b *builtinCall) alloca() tree.Expr {
	var align int64
	if len(b.args) > 1 {
		bits, ok := b.args[1].(*tree.IntConst)
		if !ok || bits.Lo < 8 || bits.Lo&(bits.Lo-1) != 0 || bits.Lo > maxAlignment {
			return b.wrong(1, "a constant power of two, at least 8")
		}
		align = int64(bits.Lo / 8)
	}
	b.c.keepStack(nil)
	b.c.fn.allocas++
	return b.c.alignedAlloca(b.pos, b.arg(0, sizeType()), align)
}

func (b *builtinCall) strlen() tree.Expr {
	if text, ok := literalText(b.args[0]); ok {
		return intConst(b.pos, sizeType(), int64(len(text)))
	}
	return b.callLibrary()
}

// callLibrary calls the library function of the same name.
func (b *builtinCall) callLibrary() tree.Expr {
	return b.c.call(b.pos, b.c.value(b.c.libraryFunction(b.pos, libraryBuiltin(b.name))), b.args)
}

func (b *builtinCall) syscall() tree.Expr {
	for i, arg := range b.args {
		if t := arg.Type(); !t.IsInteger() && t.Kind != ctype.Pointer {
			return b.wrong(i, "an integer or a pointer")
		}
		b.args[i] = b.c.convert(arg, longType())
	}
	return builtin(b.pos, longType(), tree.Syscall, b.args...)
}

func constVoidPointer() *ctype.Type { return ctype.PointerTo(voidType().Qualified(ctype.Const)) }

func (b *builtinCall) match(other *ctype.Type) tree.Expr {
	return builtin(b.pos, ctype.Basic(ctype.UInt), tree.Match, b.arg(0, constVoidPointer()), b.arg(1, other))
}

func (b *builtinCall) whereabouts() tree.Expr {
	file, line := b.c.log.Line(b.pos)
	switch b.name {
	case "__builtin_LINE":
		return b.number(int64(line))
	case "__builtin_FILE":
		return b.c.value(b.c.narrowString(b.pos, file))
	}
	return b.c.value(b.c.functionName(b.pos))
}
