package sema

import (
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// frameBuiltin returns the rule for a builtin that concerns the stack, or the function's own arguments.
func frameBuiltin(stem string) builtinRule {
	switch stem {
	case "frame_address":
		return takes(1, func(b *builtinCall) tree.Expr { return b.outerFrame(tree.FrameAddress) })
	case "return_address":
		return takes(1, func(b *builtinCall) tree.Expr { return b.withoutSignature(b.outerFrame(tree.ReturnAddress)) })
	case "extract_return_addr", "frob_return_addr":
		return takes(1, func(b *builtinCall) tree.Expr { return b.arg(0, voidPointer()) })
	case "stack_save":
		return takes(0, func(b *builtinCall) tree.Expr { return builtin(b.pos, voidPointer(), tree.StackSave) })
	case "stack_restore":
		return takes(1, func(b *builtinCall) tree.Expr {
			return builtin(b.pos, voidType(), tree.StackRestore, b.arg(0, voidPointer()))
		})
	case "setjmp":
		return takes(1, (*builtinCall).setjmp)
	case "longjmp":
		return takes(2, (*builtinCall).longjmp)
	case "va_arg_pack":
		return takes(0, func(b *builtinCall) tree.Expr { return b.usePack(tree.VaPack) })
	case "va_arg_pack_len":
		return takes(0, func(b *builtinCall) tree.Expr { return b.usePack(tree.VaPackLength) })
	}
	return builtinRule{}
}

// outerFrame follows the chain of frames, each of which starts with its caller's address and its own
// return address. As in gcc, that is right only if those callers keep a frame pointer.
func (b *builtinCall) outerFrame(op tree.BuiltinOp) tree.Expr {
	const deepest = 1 << 10
	level, ok := b.arg(0, ctype.Basic(ctype.UInt)).(*tree.IntConst)
	if !ok || level.Lo > deepest {
		return b.wrong(0, "a constant from 0 to 1024")
	}
	if level.Lo == 0 {
		return builtin(b.pos, voidPointer(), op)
	}
	var frame tree.Expr = builtin(b.pos, voidPointer(), tree.FrameAddress)
	for range level.Lo {
		frame = b.c.value(b.pointerAt(frame, 0))
	}
	if op == tree.ReturnAddress {
		return b.c.value(b.pointerAt(frame, 1))
	}
	return frame
}

// pointerAt returns the lvalue of one of the pointers at an address.
func (b *builtinCall) pointerAt(address tree.Expr, index int64) tree.Expr {
	words := ctype.PointerTo(voidPointer().Qualified(ctype.Volatile).Aliasing())
	return b.c.subscript(b.pos, b.c.convert(address, words), b.number(index))
}

// setjmp gets five words, which cannot hold all the registers. So it fills a jump buffer in the
// frame, which lasts as long as a jump to it is allowed, and the first word points to that.
func (b *builtinCall) setjmp() tree.Expr {
	c := b.c
	buffer := c.addressOf(b.pos, varRef(b.pos, c.newVar(b.pos, "", jumpBufferType())))
	b.do(c.assignment(b.pos, b.pointerAt(b.arg(0, voidPointer()), 0), buffer))
	return c.fillJumpBuffer(b.pos, buffer)
}

func (b *builtinCall) longjmp() tree.Expr {
	if k, ok := b.args[1].(*tree.IntConst); !ok || k.Lo != 1 {
		return b.wrong(1, "1")
	}
	return b.c.jumpThrough(b.pos, b.c.value(b.pointerAt(b.arg(0, voidPointer()), 0)))
}

// jumpBufferType is at least as large as the jmp_buf of any C library on the targets.
func jumpBufferType() *ctype.Type { return ctype.ArrayOf(longType(), 40) }

// fillJumpBuffer and jumpThrough are setjmp and longjmp, without the mask of signals.
func (c *checker) fillJumpBuffer(pos diag.Pos, buffer tree.Expr) tree.Expr {
	return c.callHelper(pos, "_setjmp", intType(), buffer)
}

func (c *checker) jumpThrough(pos diag.Pos, buffer tree.Expr) tree.Expr {
	return comma(c.callHelper(pos, "_longjmp", voidType(), buffer, intConst(pos, intType(), 1)), builtin(pos, voidType(), tree.Unreachable))
}
