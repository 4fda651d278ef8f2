package sema

import (
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// This file holds what _FORTIFY_SOURCE is made of: the sizes of objects, the calls that check them, and their wrappers.

// objectSize is a constant if the pointer is plainly into a named object, or has effects, which must not happen.
func (b *builtinCall) objectSize() tree.Expr {
	const ofMember, atLeast = 1, 2
	c := b.c
	pointer := c.value(c.unevaluated(b.syntax[0]))
	kind, ok := c.integerConstant(b.syntax[1], "the kind of object size")
	if ok && (kind < 0 || kind > ofMember|atLeast) {
		return b.wrong(1, "from 0 to 3")
	}
	room, isKnown := tree.ConstantRoom(pointer)
	switch {
	case isKnown && kind&ofMember != 0:
		return intConst(b.pos, sizeType(), max(room.Member, 0))
	case isKnown:
		return intConst(b.pos, sizeType(), max(room.Whole, 0))
	case ok && pointer.Type().Kind == ctype.Pointer && !isConstant(pointer) && !hasEffects(pointer) && !c.inStatic && c.fn.global != nil && !c.KeepUndefined:
		op := tree.ObjectSize
		if strings.Contains(b.name, "dynamic") {
			op = tree.DynamicObjectSize
		}
		c.fn.global.asksSizes = true
		return builtin(b.pos, sizeType(), op, c.rvalue(b.syntax[0]), b.number(kind))
	case kind&atLeast != 0:
		return intConst(b.pos, sizeType(), 0)
	}
	return intConst(b.pos, sizeType(), -1)
}

func hasEffects(e tree.Expr) (found bool) {
	tree.Walk(e, func(part tree.Element) {
		switch part := part.(type) {
		case *tree.Call, *tree.Assign, *tree.Update, *tree.StmtExpr, *tree.Temporary, *tree.Builtin:
			found = true
		case *tree.Load:
			found = found || part.From.Type().Quals&(ctype.Volatile|ctype.Atomic) != 0
		}
	})
	return found
}

// checkedCopy calls the plain function where that is safe, or where the size of the destination is not known.
// Otherwise it calls the library's checked one. The size is the last argument.
func (b *builtinCall) checkedCopy() tree.Expr {
	c, last := b.c, len(b.args)-1
	name := strings.TrimPrefix(b.name, "__builtin_")
	for i, param := range c.libraryType(name).Sig.Params {
		if b.args[i] = b.arg(i, param); isInvalid(b.args[i]) {
			return invalid(b.pos)
		}
		b.args[i] = b.hold(b.args[i])
	}
	isSafe := b.op(b.args[last], tree.Eq, intConst(b.pos, sizeType(), -1))
	if last == 3 && name != "__strncat_chk" { // it writes just as many bytes as it is told
		isSafe = b.op(b.args[2], tree.Le, b.args[last])
	}
	plain := c.callBuiltin(b.pos, strings.TrimSuffix(name[len("__"):], "_chk"), b.args[:last:last]...)
	if call, ok := plain.(*tree.Call); ok {
		call.Builtin = true
	}
	return b.choose(isSafe, plain, b.callLibrary())
}

// isWrapper reports whether g has a body that only checks the arguments of its external definition. See [tree.Symbol.Forwarder].
func isWrapper(g *global) bool {
	return g.Function != nil && g.Function.InlineOnly && g.AlwaysInline && (g.packs != nil || g.asksSizes && !g.Type.Sig.Variadic)
}

// allocSize reads the arguments of the attribute alloc_size.
func (c *checker) allocSize(pos diag.Pos, args []cc.ExpressionNode) (positions [2]int) {
	for i, arg := range args {
		position, ok := c.integerConstant(arg, "the position of a size")
		if !ok || position < 1 || position > anyNumber {
			c.log.Warnf(pos, "attributes", "attribute 'alloc_size' is ignored: it names no parameter")
			return [2]int{}
		}
		positions[i] = int(position)
	}
	return positions
}
