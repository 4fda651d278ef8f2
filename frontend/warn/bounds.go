package warn

import (
	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// A stray is an access to an array at a constant index that is out of bounds.
type stray struct {
	at    node
	pos   diag.Pos
	index constant.Int
	array *ctype.Type
}

// subscript looks at an element that is read or written.
func (k *walker) subscript(pos diag.Pos, array tree.Lvalue, index tree.Expr) {
	t := array.Type()
	i, isKnown := k.valueOf(index)
	if !isKnown || t.Len <= 0 || k.guards > 0 || isLiteral(array) {
		return
	}
	if compare(i, constant.Int{}) < 0 || compare(i, constant.FromInt64(t.Len)) >= 0 && !mayBeLonger(array) {
		k.strays = append(k.strays, stray{k.here, pos, i, t})
	}
}

// isLiteral reports whether array is a string, on whose earlier characters a macro may have made the access depend.
func isLiteral(array tree.Lvalue) bool {
	ref, ok := array.(*tree.SymbolRef)
	return ok && ref.Symbol.Data != nil && ref.Symbol.Data.Literal
}

// mayBeLonger reports whether array ends an object of unknown size, as in the old way to write a flexible array member.
func mayBeLonger(array tree.Lvalue) bool {
	for {
		member, ok := array.(*tree.Member)
		if !ok {
			_, isPointedTo := array.(*tree.Deref)
			return isPointedTo && wholeOf(array) == nil
		}
		whole := member.Of.Type()
		if whole.Kind == ctype.Union {
			return true
		}
		if whole.Kind != ctype.Struct || member.Field != &whole.Record.Fields[len(whole.Record.Fields)-1] {
			return false
		}
		array = member.Of
	}
}

func (k *walker) reportStrays(reached []bool) {
	for _, s := range k.strays {
		if reached[s.at] {
			k.log.Warnf(s.pos, "array-bounds", "the index %s is outside the bounds of '%s'", s.index.Big(ctype.Basic(ctype.Int128)), s.array)
		}
	}
}
