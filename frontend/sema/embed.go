package sema

import (
	"bytes"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// embedded handles the items of a list that come from #embed. Those for an array of characters are one copy.
func (in *initializer) embedded(stack []cursor, pos diag.Pos, contents string, outermost bool) (_ []cursor, ok bool) {
	const shortestCopy = 64
	for item := new(cc.InitializerList); contents != ""; {
		top, count := &stack[len(stack)-1], int64(len(contents))
		if top.typ.Kind == ctype.Array && top.typ.Len >= 0 {
			count = min(count, top.typ.Len-top.index)
		}
		switch t := top.typ; {
		case len(stack) == 1 && top.atEnd():
			in.warnExcess(pos)
			return stack, true
		case t.Kind == ctype.Array && t.Elem.IsCharacter() && count >= shortestCopy && !(in.c.inConstexpr && t.Elem.IsSigned()):
			ok = in.copyBytes(top, pos, contents[:count], outermost && len(stack) == 1)
		default:
			count = 1
			stack, ok = in.element(stack, item, intConst(pos, intType(), int64(contents[0])), outermost)
		}
		if contents = contents[count:]; !ok {
			return nil, false
		}
	}
	return stack, true
}

// copyBytes initialises the next elements of an array of characters.
func (in *initializer) copyBytes(k *cursor, pos diag.Pos, contents string, outermost bool) bool {
	start, t := k.offset+k.index, ctype.ArrayOf(ctype.Basic(ctype.UChar), int64(len(contents)))
	k.index += t.Len - 1
	if _, ok := in.enter(k, pos, outermost); !ok {
		return false
	}
	k.advance()
	source := in.c.anonymousObject(pos, t.Qualified(ctype.Const))
	source.Data.Bytes = bytes.TrimRight([]byte(contents), "\x00")
	in.put(write{Store: tree.Store{Offset: start, Value: loadArray(pos, &source.Symbol, t)}, size: t.Len, pos: pos})
	return true
}
