package warn

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// An optimiser may decide a condition that is not a constant, and remove the code that it guards.
// gcc gives some warnings only after that, so a walker counts the conditions around it that may go this way.

// guard notes that what follows depends on a condition. It returns the count to go back to afterwards.
func (k *walker) guard(cond tree.Expr) (outer int) {
	if outer = k.guards; (k.uninitialised || k.bounds) && !k.isUnknowable(cond, maxDepth) {
		k.guards++
	}
	return outer
}

// isUnknowable reports whether e is computed from what other units supply.
func (k *walker) isUnknowable(e tree.Expr, depth int) bool {
	either := func(x, y tree.Expr) bool {
		return k.isUnknowable(x, depth) && (isConstant(y) || k.isUnknowable(y, depth))
	}
	if depth--; depth < 0 {
		return false
	}
	switch e := e.(type) {
	case *tree.Load:
		return k.isForeign(e.From, depth)
	case *tree.PointerAdd:
		return k.isUnknowable(e.Pointer, depth)
	case *tree.Call:
		return callsElsewhere(e) && !tree.AddressedSymbol(e.Callee).HasLibraryType
	case *tree.Convert:
		return k.isUnknowable(e.X, depth)
	case *tree.Unary:
		return k.isUnknowable(e.X, depth)
	case *tree.Binary:
		return either(e.X, e.Y) && !tree.IsZeroBits(e.Y)
	case *tree.Compare:
		return either(e.X, e.Y)
	case *tree.Logical:
		return either(e.X, e.Y)
	}
	return false
}

// isForeign reports whether other units supply the contents of object.
func (k *walker) isForeign(object tree.Lvalue, depth int) bool {
	for whole := wholeOf(object); whole != nil; whole = wholeOf(object) {
		object = whole
	}
	switch object := object.(type) {
	case *tree.VarRef:
		return object.Var.Index < len(k.isArgument) && k.isArgument[object.Var.Index]
	case *tree.SymbolRef:
		return object.Symbol.Linkage == tree.External && object.T.Quals&ctype.Const == 0
	case *tree.Deref:
		return k.isUnknowable(object.Pointer, depth)
	}
	return false
}
