package sema

import (
	"strings"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// The __atomic and __sync builtins become accesses to an _Atomic lvalue. Those
// are sequentially consistent, which satisfies any memory order that is asked for.

// An atomicExpansion gets the object that the first argument points to.
type atomicExpansion func(b *builtinCall, object tree.Lvalue) tree.Expr

// The kinds of object that an atomic builtin accepts.
type atomicOperand uint8

const (
	wordOperand atomicOperand = iota // an integer or pointer
	anyOperand                       // anything of a suitable size
	byteOperand                      // the first byte of anything
)

// atomicRule makes a rule with some operands, then from fewest to most arguments that are ignored.
func atomicRule(kind atomicOperand, operands, fewest, most int, expand atomicExpansion) builtinRule {
	return builtinRule{fewest: operands + fewest, most: operands + most, expand: func(b *builtinCall) tree.Expr {
		pointer := b.args[0].Type()
		if pointer.Kind != ctype.Pointer {
			return b.wrong(0, "a pointer")
		}
		t := pointer.Elem
		switch {
		case kind == byteOperand:
			t = ctype.Basic(ctype.UChar)
		case kind == wordOperand && !t.IsInteger() && t.Kind != ctype.Pointer:
			return b.wrong(0, "a pointer to an integer or to a pointer")
		case !t.IsComplete() || t.Kind == ctype.Array:
			return b.wrong(0, "a pointer to a complete type other than an array")
		}
		object := b.objectAt(b.args[0], t.Qualified(ctype.Atomic))
		b.ignoreFrom(operands)
		return expand(b, object)
	}}
}

func atomicBuiltin(stem string) builtinRule {
	ordered := func(kind atomicOperand, operands int, expand atomicExpansion) builtinRule {
		return atomicRule(kind, operands, 1, 1, expand)
	}
	switch stem {
	case "load_n":
		return ordered(wordOperand, 1, func(b *builtinCall, object tree.Lvalue) tree.Expr { return b.c.value(object) })
	case "load":
		return ordered(anyOperand, 2, func(b *builtinCall, object tree.Lvalue) tree.Expr {
			return b.store(b.pointee(1, object), b.c.value(object))
		})
	case "store_n":
		return ordered(wordOperand, 2, func(b *builtinCall, object tree.Lvalue) tree.Expr { return b.store(object, b.args[1]) })
	case "store":
		return ordered(anyOperand, 2, func(b *builtinCall, object tree.Lvalue) tree.Expr {
			return b.store(object, b.c.value(b.pointee(1, object)))
		})
	case "exchange_n":
		return ordered(wordOperand, 2, (*builtinCall).exchangeValue)
	case "exchange":
		return ordered(anyOperand, 3, func(b *builtinCall, object tree.Lvalue) tree.Expr {
			return b.store(b.pointee(2, object), b.exchange(object, b.c.value(b.pointee(1, object))))
		})
	case "compare_exchange_n":
		return atomicRule(wordOperand, 3, 3, 3, func(b *builtinCall, object tree.Lvalue) tree.Expr {
			return b.compareExchange(object, b.word(2, object))
		})
	case "compare_exchange":
		return atomicRule(anyOperand, 3, 3, 3, func(b *builtinCall, object tree.Lvalue) tree.Expr {
			if !ctype.IsLockFree(object.Type().Size()) {
				return b.compareExchangeInLibrary(object, b.pointee(1, object), b.pointee(2, object))
			}
			return b.compareExchange(object, b.c.value(b.pointee(2, b.objectAt(b.args[0], wordType(object)))))
		})
	case "test_and_set":
		return ordered(byteOperand, 1, func(b *builtinCall, object tree.Lvalue) tree.Expr {
			return b.c.convert(b.exchange(object, b.number(1)), boolType())
		})
	case "clear":
		return ordered(byteOperand, 1, (*builtinCall).release)
	case "thread_fence":
		return takes(1, func(b *builtinCall) tree.Expr { return b.fence(tree.Fence) })
	case "signal_fence":
		return takes(1, func(b *builtinCall) tree.Expr { return b.fence(tree.Barrier) })
	case "always_lock_free", "is_lock_free":
		return takes(2, (*builtinCall).lockFree)
	}
	if expand := fetchExpansion(stem, "fetch_", "_fetch"); expand != nil {
		return ordered(wordOperand, 2, expand)
	}
	return builtinRule{}
}

func syncBuiltin(stem string) builtinRule {
	rule := func(operands int, expand atomicExpansion) builtinRule {
		return atomicRule(wordOperand, operands, 0, anyNumber, withFullBarrier(expand))
	}
	switch stem {
	case "val_compare_and_swap":
		return rule(3, func(b *builtinCall, object tree.Lvalue) tree.Expr {
			return b.c.convert(b.compareAndSwap(object, b.word(1, object), b.word(2, object)), object.Type())
		})
	case "bool_compare_and_swap":
		return rule(3, func(b *builtinCall, object tree.Lvalue) tree.Expr {
			expected := b.hold(b.word(1, object))
			return b.c.convert(b.op(b.compareAndSwap(object, expected, b.word(2, object)), tree.Eq, expected), boolType())
		})
	case "lock_test_and_set":
		return rule(2, (*builtinCall).exchangeValue)
	case "lock_release":
		return atomicRule(wordOperand, 1, 0, anyNumber, (*builtinCall).release)
	case "synchronize":
		return takes(0, func(b *builtinCall) tree.Expr { return b.fence(tree.Fence) })
	}
	if expand := fetchExpansion(stem, "fetch_and_", "_and_fetch"); expand != nil {
		return rule(2, expand)
	}
	return builtinRule{}
}

// withFullBarrier makes an update order all the accesses around it, as the __sync builtins promise.
// One that is sequentially consistent may let a later plain access pass its store, and on arm64 it does.
func withFullBarrier(expand atomicExpansion) atomicExpansion {
	return func(b *builtinCall, object tree.Lvalue) tree.Expr {
		result := expand(b, object)
		if b.c.Target.UpdatesAreBarriers || isInvalid(result) {
			return result
		}
		return comma(builtin(b.pos, voidType(), tree.Fence), b.hold(result))
	}
}

// fetchExpansion covers the arithmetic builtins, which give the old value if
// their name has the prefix, and the new one if it has the suffix.
func fetchExpansion(stem, prefix, suffix string) atomicExpansion {
	operation, yieldsOld := strings.CutPrefix(stem, prefix)
	if !yieldsOld {
		operation = strings.TrimSuffix(stem, suffix)
	}
	op, known := operationNamed(operation)
	if operation == "nand" {
		op, known = tree.And, true
	}
	if !known || operation == stem {
		return nil
	}
	return func(b *builtinCall, object tree.Lvalue) tree.Expr {
		c, word := b.c, wordType(object)
		if object.Type().IsBitInt() { // whose arithmetic wraps at its own width
			word = object.Type().Unqualified()
		}
		if object.Type().Kind == ctype.Bool || object.Type().Quals&ctype.Const != 0 {
			return b.wrong(0, "a pointer to a modifiable integer or pointer, other than a _Bool")
		}
		// As in gcc, the arithmetic wraps, and is not scaled for pointers.
		result := c.update(b.pos, b.objectAt(b.args[0], word.Qualified(ctype.Atomic)), c.convert(b.word(1, object), word), yieldsOld, func(old, operand tree.Expr) tree.Expr {
			value := b.op(old, op, operand)
			if operation == "nand" {
				value = c.unaryArithmetic(b.pos, '~', value)
			}
			return c.convert(value, word)
		})
		return c.convert(result, object.Type())
	}
}

func (b *builtinCall) objectAt(pointer tree.Expr, t *ctype.Type) tree.Lvalue {
	return &tree.Deref{Node: node(b.pos, t), Pointer: b.c.convert(pointer, ctype.PointerTo(t))}
}

// wordType returns an unsigned type through which the bits of an object can be accessed.
func wordType(object tree.Lvalue) *ctype.Type {
	if t := object.Type(); t.IsWide() {
		return t.Unqualified()
	}
	return ctype.IntegerOfSize(object.Type().Size(), false).Aliasing()
}

// word returns the bits of an argument that is a value for object.
func (b *builtinCall) word(i int, object tree.Lvalue) tree.Expr {
	return b.c.convert(b.c.cast(b.pos, b.args[i], object.Type()), wordType(object))
}

// pointee returns what an argument points to, as a plain object of the type of like.
func (b *builtinCall) pointee(i int, like tree.Lvalue) tree.Expr {
	if t := b.args[i].Type(); t.Kind != ctype.Pointer || t.Elem.Kind != ctype.Void && t.Elem.Size() != like.Type().Size() {
		return b.wrong(i, "a pointer to an object of the same size as the atomic one")
	}
	return b.objectAt(b.args[i], like.Type().Unqualified())
}

func (b *builtinCall) store(object, value tree.Expr) tree.Expr {
	return b.c.convert(b.c.assignment(b.pos, object, value), voidType())
}

func (b *builtinCall) release(object tree.Lvalue) tree.Expr { return b.store(object, b.number(0)) }

func (b *builtinCall) exchangeValue(object tree.Lvalue) tree.Expr {
	return b.exchange(object, b.args[1])
}

func (b *builtinCall) exchange(object tree.Lvalue, value tree.Expr) tree.Expr {
	if b.c.modifiable(b.pos, object, "an exchange") == nil {
		return invalid(b.pos)
	}
	value = b.c.convertAsIfAssigned(value, object.Type(), purpose{b.name, 2})
	return b.c.update(b.pos, object, value, true, func(_, value tree.Expr) tree.Expr { return b.c.convert(value, object.Type()) })
}

func (b *builtinCall) compareAndSwap(object tree.Lvalue, expected, desired tree.Expr) tree.Expr {
	t := wordType(object)
	if ctype.IsLockFree(t.Size()) {
		return builtin(b.pos, t, tree.CompareAndSwap, b.args[0], expected, desired)
	}
	old, replacement := b.c.newVar(b.pos, "", t), b.c.newVar(b.pos, "", t)
	swap := b.compareExchangeInLibrary(object, varRef(b.pos, old), varRef(b.pos, replacement))
	return after([]tree.Expr{setVar(old, expected), setVar(replacement, desired), swap}, loadVar(b.pos, old))
}

// compareExchangeInLibrary has libatomic work on an object that is too wide for any instruction.
func (b *builtinCall) compareExchangeInLibrary(object tree.Lvalue, expected, desired tree.Expr) tree.Expr {
	const sequentiallyConsistent = 5
	c, order := b.c, b.number(sequentiallyConsistent)
	address := func(e tree.Expr) tree.Expr { return c.convert(c.addressOperator(b.pos, e), voidPointer()) }
	args := []tree.Expr{b.number(object.Type().Size()), c.convert(b.args[0], voidPointer()), address(expected), address(desired), order, order}
	return c.call(b.pos, c.value(c.libraryFunction(b.pos, "__atomic_compare_exchange")), args)
}

// compareExchange is
//
//	old = *expected, found = CompareAndSwap(object, old, desired),
//	found == old || (*expected = found, 0)
func (b *builtinCall) compareExchange(object tree.Lvalue, desired tree.Expr) tree.Expr {
	c := b.c
	b.args[0], b.args[1], desired = b.hold(b.args[0]), b.hold(b.args[1]), b.hold(desired)
	expected := b.pointee(1, b.objectAt(b.args[0], wordType(object)))
	old := b.hold(c.value(expected))
	found := b.hold(b.compareAndSwap(object, old, desired))
	failure := comma(b.store(expected, found), b.number(0))
	return c.convert(c.logical(b.pos, tree.Or, b.op(found, tree.Eq, old), failure), boolType())
}

func (b *builtinCall) fence(op tree.BuiltinOp) tree.Expr {
	b.ignoreFrom(0)
	return builtin(b.pos, voidType(), op)
}

func (b *builtinCall) lockFree() tree.Expr {
	size, ok := b.arg(0, sizeType()).(*tree.IntConst)
	if !ok {
		return b.wrong(0, "a constant")
	}
	return b.c.convert(truthConst(b.pos, ctype.IsLockFree(int64(size.Lo))), boolType())
}
