package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// Bounds on the stores that the range designators of one initialiser stand for.
const (
	maxStaticRepeats    = 1 << 26
	maxAutomaticRepeats = 1 << 20
)

// A destination receives an initialiser as writes, in order, to memory that starts as zeros.
type destination interface {
	store(tree.Store)
	clear(pos diag.Pos, offset, size int64)
}

// An initializer walks the nested lists of C11 6.7.9 and flattens them.
type initializer struct {
	c           *checker
	to          destination
	static      bool
	inArray     bool  // the whole object is an array
	inAggregate bool  // the whole object is an aggregate, with a list in braces
	written     int64 // nothing is written from here on
	extent      int64 // nothing is mentioned from here on
	length      int64 // of the outermost array

	activeMember map[unionPlace]int

	// Within a range designator, writes are noted, to be repeated.
	ranges  int
	noted   []write
	before  sequence // what must be evaluated before all stores
	repeats int64    // that are still allowed
}

type unionPlace struct {
	record *ctype.Record
	offset int64
}

// A write is a store, or if that has no value, the clearing of size bytes.
type write struct {
	tree.Store
	size int64
	pos  diag.Pos
}

// A subobject is the object being initialised, or a part of it.
type subobject struct {
	typ    *ctype.Type
	offset int64
	bits   ctype.BitField
}

// A cursor points at one element or member of an aggregate. A stack of them
// leads from the object of a pair of braces down to the current subobject.
type cursor struct {
	subobject
	index int64
}

// atEnd reports whether nothing is left, after skipping any unnamed bit-fields.
func (k *cursor) atEnd() bool {
	if !k.typ.IsRecord() {
		return k.typ.Len >= 0 && k.index >= k.typ.Len
	}
	fields := k.typ.Record.Fields
	for k.index < int64(len(fields)) && fields[k.index].Name == "" && fields[k.index].IsBitField {
		k.index++
	}
	return k.index >= int64(len(fields))
}

func (k *cursor) advance() {
	if k.index++; k.typ.Kind == ctype.Union {
		k.index = int64(len(k.typ.Record.Fields))
	}
}

// run initialises a whole object, and returns its type, now complete.
func (in *initializer) run(t *ctype.Type, init *cc.Initializer) *ctype.Type {
	whole := subobject{typ: t}
	in.inArray, in.inAggregate = t.Kind == ctype.Array, t.IsAggregate() && init.Case == cc.InitializerInitList
	if init.Case == cc.InitializerInitList {
		in.braces(whole, in.c.pos(init.Token), init.InitializerList, true)
	} else if e := in.c.wholeInitialiser(init.AssignmentExpression); t.Kind != ctype.Array || initialisesWhole(t, e) {
		in.value(whole, e, true)
	} else if isInvalid(e) {
		return e.Type()
	} else {
		return in.c.errorf(e.Position(), "an array is initialised by a list in braces or by a string literal").Type()
	}
	if t.Kind == ctype.Array && t.Len == ctype.Unknown {
		return ctype.ArrayOf(t.Elem, in.length)
	}
	return t
}

// initialisesWhole reports whether e is for all of an aggregate, and not for its first scalar.
func initialisesWhole(t *ctype.Type, e tree.Expr) bool {
	if t.Kind == ctype.Vector {
		return isInvalid(e) || isVector(e)
	} else if t.Kind != ctype.Array {
		return isInvalid(e) || ctype.SameRecord(e.Type(), t)
	}
	if asStringLiteral(e) != nil {
		return t.Elem.IsInteger()
	}
	// GNU C lets a compound literal initialise a static array.
	ref, ok := e.(*tree.SymbolRef)
	return ok && ref.Symbol.Name == anonymousName && ctype.CompatibleUnqualified(t, ref.T)
}

// braces initialises an object from the list in a pair of braces.
func (in *initializer) braces(object subobject, pos diag.Pos, list *cc.InitializerList, outermost bool) {
	switch {
	case !hasElements(object.typ):
		in.scalarInBraces(object, pos, list)
	case object.typ.IsShortVector():
		in.value(object, in.vectorInBraces(object.typ, pos, list), false)
	default:
		in.elements(object, pos, list, outermost)
	}
}

func hasElements(t *ctype.Type) bool { return t.IsAggregate() || t.Kind == ctype.Vector }

// elements initialises the members or elements of an object from a list.
func (in *initializer) elements(object subobject, pos diag.Pos, list *cc.InitializerList, outermost bool) {
	if list == nil {
		in.c.since(2023, pos, "empty lists of initialisers")
	}
	in.put(write{Store: tree.Store{Offset: object.offset}, size: object.typ.Size(), pos: pos})
	stack := []cursor{{subobject: object}}
	for first := list; list != nil; list = list.InitializerList {
		var ok bool
		for pos, text := range in.c.source.NumbersAfter(list.Token) {
			if stack, ok = in.element(stack, &cc.InitializerList{}, in.c.number(pos, text), outermost); !ok {
				return
			}
		}
		if bytes := in.c.source.BytesAfter(list.Token); bytes != "" {
			if stack, ok = in.embedded(stack, in.c.pos(list.Token), bytes, outermost); !ok {
				return
			}
		}
		var e tree.Expr
		if list.Initializer.Case == cc.InitializerExpr {
			e = in.c.expr(list.Initializer.AssignmentExpression)
		}
		if list == first && list.Designation == nil && e != nil && object.typ.Kind == ctype.Array && initialisesWhole(object.typ, e) {
			in.value(object, e, outermost)
			if list.InitializerList != nil {
				in.c.log.Errorf(e.Position(), "nothing can follow a string that initialises a whole array")
			}
			return
		}
		if stack, ok = in.element(stack, list, e, outermost); !ok {
			return
		}
	}
}

func (in *initializer) scalarInBraces(object subobject, pos diag.Pos, list *cc.InitializerList) {
	switch {
	case object.typ.Kind == ctype.Invalid:
	case list == nil:
		in.c.since(2023, pos, "empty lists of initialisers")
		if object.typ.IsScalar() {
			in.value(object, in.c.zero(pos, object.typ.Unqualified()), false)
		}
	case list.Designation != nil:
		in.c.log.Errorf(pos, "a designator cannot be applied to '%s'", object.typ)
	default:
		if first := list.Initializer; first.Case == cc.InitializerExpr {
			in.value(object, in.c.expr(first.AssignmentExpression), false)
		} else {
			in.scalarInBraces(object, pos, first.InitializerList)
		}
		if rest := list.InitializerList; rest != nil {
			in.warnExcess(in.c.pos(rest.Token))
		}
	}
}

func (in *initializer) warnExcess(pos diag.Pos) {
	in.c.log.Violationf(pos, "excess-initializers", "excess elements in an initialiser")
}

// element handles one item of a list; e is its expression, unless it is a list itself.
func (in *initializer) element(stack []cursor, item *cc.InitializerList, e tree.Expr, outermost bool) (_ []cursor, ok bool) {
	var pos diag.Pos
	if e != nil {
		pos = e.Position()
	} else {
		pos = in.c.pos(item.Initializer.Token)
	}
	var ranges []indexRange
	if item.Designation != nil {
		in.c.since(1999, pos, "designators")
		if stack, ranges, ok = in.designate(stack[:1], item.Designation.DesignatorList, pos, outermost); !ok {
			return nil, false
		}
	}
	before, firstNoted := in.written, len(in.noted)
	in.ranges += len(ranges)
	for len(stack) > 1 && stack[len(stack)-1].atEnd() {
		stack = stack[:len(stack)-1]
		stack[len(stack)-1].advance()
	}
	for top := &stack[len(stack)-1]; ; top = &stack[len(stack)-1] {
		if top.atEnd() {
			in.warnExcess(pos)
			break
		}
		object, ok := in.enter(top, pos, outermost && len(stack) == 1)
		if !ok {
			return nil, false
		}
		if e != nil && hasElements(object.typ) && !initialisesWhole(object.typ, e) {
			stack = append(stack, cursor{subobject: object}) // braces are elided
			continue
		}
		if e != nil {
			in.value(object, e, false)
		} else {
			in.braces(object, pos, item.Initializer.InitializerList, false)
		}
		top.advance()
		break
	}
	return stack, in.repeat(ranges, firstNoted, before, pos)
}

// enter returns the subobject at a cursor.
func (in *initializer) enter(k *cursor, pos diag.Pos, outermost bool) (subobject, bool) {
	if !k.typ.IsRecord() {
		size := k.typ.Elem.Size()
		if k.index >= maxStaticSize/max(size, 1) {
			in.c.log.Errorf(pos, "the initialised array is too large")
			return subobject{}, false
		}
		if outermost {
			in.length = max(in.length, k.index+1)
		}
		in.extent = max(in.extent, k.offset+(k.index+1)*size)
		return subobject{typ: k.typ.Elem, offset: k.offset + k.index*size}, true
	}
	field := &k.typ.Record.Fields[k.index]
	if field.Type.Kind == ctype.Array && field.Type.Len == ctype.Unknown {
		if !in.static || !outermost && (k.offset != 0 || in.inArray) {
			in.c.log.Errorf(pos, "a flexible array member can be initialised only in a static object, and not in a nested one")
			return subobject{}, false
		}
		in.c.extension(pos, "initialisers for flexible array members")
	}
	if k.typ.Kind == ctype.Union {
		in.chooseMember(k, pos)
	}
	return subobject{field.Type, k.offset + field.Offset, field.Bits}, true
}

// chooseMember clears a union if another of its members was initialised before.
func (in *initializer) chooseMember(k *cursor, pos diag.Pos) {
	place := unionPlace{k.typ.Record, k.offset}
	if member, known := in.activeMember[place]; !known || member != int(k.index) {
		in.put(write{Store: tree.Store{Offset: k.offset}, size: k.typ.Size(), pos: pos})
	}
	if in.activeMember == nil {
		in.activeMember = map[unionPlace]int{}
	}
	in.activeMember[place] = int(k.index)
}

// value initialises all of a subobject from an expression.
func (in *initializer) value(object subobject, e tree.Expr, outermost bool) {
	if object.typ.Kind == ctype.Array {
		in.array(object, e.(*tree.SymbolRef), outermost)
		return
	}
	value := in.c.value(e)
	if e = in.c.convertAsIfAssigned(value, object.typ, purpose{what: "initialisation"}); isInvalid(e) {
		return
	}
	if in.static && in.c.inConstexpr && !in.c.isExact(value, e, object.bits) {
		return
	}
	if !in.static && in.inAggregate {
		in.c.checkAutomaticInitialiser(e)
	}
	w := write{Store: tree.Store{Offset: object.offset, Bits: object.bits, Value: e, Reversed: isReversed(object.typ)}, size: e.Type().Size(), pos: e.Position()}
	if object.bits.Unit != 0 {
		w.size = int64(object.bits.Unit)
	}
	if in.ranges > 0 && !in.static && !isConstant(e) {
		w.Value = in.before.hold(e) // a range evaluates its expression once
	}
	in.put(w)
}

// array initialises an array from a string or compound literal.
func (in *initializer) array(object subobject, source *tree.SymbolRef, outermost bool) {
	t, pos, length := object.typ, source.Pos, source.T.Len
	if from := source.T.Elem; !(from.IsCharacter() && t.Elem.IsCharacter()) && !ctype.CompatibleUnqualified(from, t.Elem) {
		in.c.log.Errorf(pos, "an array of '%s' cannot be initialised by a string of '%s'", t.Elem, from)
		return
	}
	if t.Len != ctype.Unknown {
		if length-1 > t.Len {
			in.c.log.Violationf(pos, "excess-initializers", "the string is too long for '%s'", t)
		}
		length = min(length, t.Len)
	}
	if outermost {
		in.length = length
	}
	if isReversed(t) {
		in.c.refuse(pos, "a string that initialises a big-endian array")
	}
	part := ctype.ArrayOf(source.T.Elem.Unqualified(), length)
	in.extent = max(in.extent, object.offset+part.Size())
	in.put(write{Store: tree.Store{Offset: object.offset}, size: t.Size(), pos: pos})
	if length > 0 {
		in.put(write{Store: tree.Store{Offset: object.offset, Value: loadArray(pos, source.Symbol, part)}, size: part.Size(), pos: pos})
	}
}

func loadArray(pos diag.Pos, symbol *tree.Symbol, t *ctype.Type) tree.Expr {
	return &tree.Load{Node: node(pos, t), From: &tree.SymbolRef{Node: node(pos, t), Symbol: symbol}}
}

func (in *initializer) put(w write) {
	if in.ranges > 0 {
		in.noted = append(in.noted, w)
	}
	switch {
	case w.Value != nil:
		in.to.store(w.Store)
		in.written = max(in.written, w.Offset+w.size)
	case w.Offset < in.written && w.size > 0:
		in.to.clear(w.pos, w.Offset, w.size)
	}
}
