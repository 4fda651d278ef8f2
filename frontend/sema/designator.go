package sema

import (
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// An indexRange is GNU C's [first ... last]. The last element is initialised,
// and its writes are then repeated for the others.
type indexRange struct {
	others int64
	stride int64
}

// designate moves a stack of one cursor to the subobject that a list of designators names.
func (in *initializer) designate(stack []cursor, list *cc.DesignatorList, pos diag.Pos, outermost bool) (_ []cursor, ranges []indexRange, ok bool) {
	descend := func() bool {
		object, ok := in.enter(&stack[len(stack)-1], pos, outermost && len(stack) == 1)
		stack = append(stack, cursor{subobject: object})
		return ok
	}
	for ; list != nil; list = list.DesignatorList {
		d, top := list.Designator, &stack[len(stack)-1]
		switch {
		case top.typ.Kind == ctype.Invalid:
			return nil, nil, false
		case d.Case == cc.DesignatorIndex || d.Case == cc.DesignatorIndex2:
			r, ok := in.designateIndex(top, d)
			if !ok {
				return nil, nil, false
			}
			if r.others > 0 {
				ranges = append(ranges, r)
			}
		default:
			name, ok := in.designatedMember(top, d)
			if !ok {
				return nil, nil, false
			}
			for ; ; top = &stack[len(stack)-1] {
				top.index = int64(top.typ.Record.Find(name))
				if !top.typ.Record.Fields[top.index].IsAnonymous() {
					break
				}
				descend()
			}
		}
		if list.DesignatorList != nil && !descend() {
			return nil, nil, false
		}
	}
	return stack, ranges, true
}

func (in *initializer) designatedMember(k *cursor, d *cc.Designator) (string, bool) {
	token := d.Token2
	if d.Case == cc.DesignatorField2 {
		token = d.Token
		in.c.extension(in.c.pos(token), "designators with ':'")
	}
	name := token.SrcStr()
	if !k.typ.IsRecord() || k.typ.Record.Find(name) < 0 {
		in.c.log.Errorf(in.c.pos(token), "'%s' has no member '%s'%s", k.typ, name, in.c.suggestMember(k.typ, name))
		return "", false
	}
	if r := in.c.restrictedMembers[memberKey{k.typ.Record, name}]; r != nil && r.isUnavailable {
		in.c.checkUsable(in.c.pos(token), r)
	}
	return name, true
}

func (in *initializer) designateIndex(k *cursor, d *cc.Designator) (indexRange, bool) {
	c, pos := in.c, in.c.pos(d.Token)
	first, ok := c.integerConstant(d.ConstantExpression, "the index of a designator")
	last := first
	if ok && d.Case == cc.DesignatorIndex2 {
		last, ok = c.integerConstant(d.ConstantExpression2, "the index of a designator")
	}
	switch {
	case !ok:
	case k.typ.Kind != ctype.Array:
		c.log.Errorf(pos, "an index designator cannot be applied to '%s'", k.typ)
	case first < 0 || k.typ.Len >= 0 && last >= k.typ.Len:
		c.log.Errorf(pos, "the index of a designator is outside '%s'", k.typ)
	case last < first:
		c.log.Errorf(pos, "the range of a designator is empty")
	default:
		k.index = last
		return indexRange{last - first, k.typ.Elem.Size()}, true
	}
	return indexRange{}, false
}

// repeat applies the writes noted from first on to the other elements of some
// ranges, innermost first. Nothing from offset before on had been written earlier.
func (in *initializer) repeat(ranges []indexRange, first int, before int64, pos diag.Pos) bool {
	for i := len(ranges) - 1; i >= 0; i-- {
		in.ranges--
		r, writes := ranges[i], in.noted[first:]
		allZero := !slices.ContainsFunc(writes, func(w write) bool { return w.Value != nil && !tree.IsZeroBits(w.Value) })
		if allZero && (len(writes) == 0 || in.ranges == 0 && writes[0].Offset-r.others*r.stride >= before) {
			continue
		}
		if in.repeats -= r.others * int64(len(writes)); in.repeats < 0 {
			in.c.log.Errorf(pos, "the range designators of this initialiser stand for too many elements")
			return false
		}
		for n := r.others; n > 0; n-- {
			for _, w := range writes {
				w.Offset -= n * r.stride
				in.put(w)
			}
		}
	}
	if in.ranges == 0 {
		in.noted = in.noted[:0]
	}
	return true
}
