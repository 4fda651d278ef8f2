package sema

import (
	"cmp"

	"minicc/frontend/tree"
)

// An address is an address constant (C11 6.6p9). Without a symbol it is a plain number.
type address struct {
	symbol *tree.Symbol
	offset int64
}

// constantAddress evaluates a pointer, or a 64-bit integer made from one.
func constantAddress(e tree.Expr) (a address, known bool) {
	for e.Type().Size() == 8 && !e.Type().IsFloat() && e.Type().Precision%64 == 0 {
		switch n := e.(type) {
		case *tree.IntConst:
			return address{nil, a.offset + int64(n.Lo)}, true
		case *tree.Convert:
			e = n.X
		case *tree.PointerAdd:
			index, ok := n.Index.(*tree.IntConst)
			if !ok {
				return a, false
			}
			e, a.offset = n.Pointer, a.offset+int64(index.Lo)*n.Scale
		case *tree.Binary:
			left, leftIsConstant := n.X.(*tree.IntConst)
			right, rightIsConstant := n.Y.(*tree.IntConst)
			switch {
			case n.Op == tree.Add && leftIsConstant:
				e, a.offset = n.Y, a.offset+int64(left.Lo)
			case n.Op == tree.Add && rightIsConstant:
				e, a.offset = n.X, a.offset+int64(right.Lo)
			case n.Op == tree.Sub && rightIsConstant:
				e, a.offset = n.X, a.offset-int64(right.Lo)
			default:
				return a, false
			}
		case *tree.Address:
			place, known := constantPlace(n.Of)
			return address{place.symbol, place.offset + a.offset}, known
		default:
			return a, false
		}
	}
	return a, false
}

// constantPlace evaluates the address of an lvalue.
func constantPlace(object tree.Lvalue) (a address, known bool) {
	root, offset := rootOf(object)
	switch root := root.(type) {
	case *tree.SymbolRef:
		a, known = address{symbol: root.Symbol}, !root.Symbol.ThreadLocal
	case *tree.Deref:
		a, known = constantAddress(root.Pointer)
	}
	return address{a.symbol, a.offset + offset}, known
}

// constantDistance returns x - y in bytes, if both are constant addresses in one object.
func constantDistance(x, y tree.Expr) (int64, bool) {
	b, known := constantAddress(y)
	if !known {
		return 0, false
	}
	a, known := constantAddress(x)
	return a.offset - b.offset, known && a.symbol == b.symbol
}

func compareAddresses(op tree.Op, x, y tree.Expr) (result, known bool) {
	if distance, known := constantDistance(x, y); known {
		return holds(op, cmp.Compare(distance, 0)), true
	}
	a, xKnown := constantAddress(x)
	b, yKnown := constantAddress(y)
	if a.symbol == nil {
		a, b = b, a
	}
	if !xKnown || !yKnown || op > tree.Ne || a.symbol.Weak {
		return false, false
	}
	// Only a weak symbol can be null, or begin where another does.
	distinct := b == address{} || b.symbol != nil && !b.symbol.Weak && a.offset == 0 && b.offset == 0
	return op == tree.Ne, distinct
}
