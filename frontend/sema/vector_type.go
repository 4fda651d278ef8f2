package sema

import (
	"slices"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// This file has the types of GNU C's vectors, and the conversions among them.

// maxFoldedLanes bounds the vectors that a static initialiser can compute with. It can only copy longer ones.
const maxFoldedLanes = 1 << 12

// vectorSize checks the argument of the attribute vector_size. It returns -1 after an error.
func (c *checker) vectorSize(pos diag.Pos, syntax cc.ExpressionNode) int64 {
	size, ok := c.integerConstant(syntax, "the size of a vector")
	if ok && (size <= 0 || size > maxAutomaticSize) {
		c.log.Errorf(pos, "the size of a vector must be from 1 to %d", maxAutomaticSize)
	} else if ok {
		return size
	}
	return -1
}

// applyVectorSize makes a vector, unless size is zero, of the type from which t is derived.
func (c *checker) applyVectorSize(pos diag.Pos, t *ctype.Type, size int64) *ctype.Type {
	switch {
	case size == 0 || t.Kind == ctype.Invalid:
		return t
	case size < 0:
		return invalidType()
	case t.IsVLA():
		return c.refuse(pos, "the attribute 'vector_size' on a variable-length array").Type()
	case t.Kind == ctype.Pointer || t.Kind == ctype.Array || t.Kind == ctype.Func:
		derived := t.Variant()
		if derived.Elem = c.applyVectorSize(pos, t.Elem, size); derived.Elem.Kind == ctype.Invalid {
			return derived.Elem
		} else if t.Kind == ctype.Array && t.Len > maxTypeSize/derived.Elem.Size() {
			return c.errorf(pos, "the array is too large").Type()
		}
		return derived
	case !t.IsReal() || t.Kind == ctype.Bool || !t.IsComplete() || t.Precision != 0 || !isPowerOfTwo(t.Size()):
		return c.errorf(pos, "a vector cannot have elements of type '%s'", t).Type()
	case size%t.Size() != 0 || !isPowerOfTwo(size):
		return c.errorf(pos, "the size of a vector must be that of its element, which is %d, times a power of two", t.Size()).Type()
	}
	return c.vectorOf(t, size/t.Size()).Qualified(t.Quals)
}

func isPowerOfTwo(n int64) bool { return n > 0 && n&(n-1) == 0 }

func (c *checker) vectorOf(elem *ctype.Type, lanes int64) *ctype.Type {
	return ctype.VectorOf(elem, lanes, c.Target.MaxVectorAlign)
}

// splitVectorMode takes a mode such as V4SI apart. For any other mode, lanes is zero.
func splitVectorMode(mode string) (lanes int64, elem string) {
	const mostLanes = 128
	rest, isVector := strings.CutPrefix(mode, "V")
	elem = strings.TrimLeft(rest, "0123456789")
	lanes, _ = strconv.ParseInt(rest[:len(rest)-len(elem)], 10, 64)
	if !isVector || len(elem) != 2 || !isPowerOfTwo(lanes) || lanes > mostLanes {
		return 0, mode
	}
	return lanes, elem
}

func isVector(e tree.Expr) bool { return e.Type().Kind == ctype.Vector }

// passesWideVector reports whether a function of type t takes or gives a vector that fills a register of 32 bytes.
func passesWideVector(t *ctype.Type) bool {
	isWide := func(t *ctype.Type) bool { return t.IsShortVector() && t.Size() == ctype.MaxShortVector }
	return isWide(t.Elem) || slices.ContainsFunc(t.Sig.Params, isWide)
}

// maskType returns the type of the comparisons of vectors of type t.
func (c *checker) maskType(t *ctype.Type) *ctype.Type {
	mask := c.vectorOf(ctype.IntegerOfSize(t.Elem.Size(), true), t.Len)
	mask.Opaque = true
	return mask
}

// convertsToVector reports whether a value of type from can be assigned to a vector.
func (c *checker) convertsToVector(from, to *ctype.Type) bool {
	if from.Kind != ctype.Vector || to.Kind != ctype.Vector || from.Size() != to.Size() {
		return false
	}
	return ctype.CompatibleUnqualified(from, to) || from.Opaque || to.Opaque ||
		c.LaxVectorConversions && from.Elem.IsInteger() == to.Elem.IsInteger() && (from.Elem.IsInteger() || from.Len == to.Len)
}

// vectorCast is a cast from or to a vector.
func (c *checker) vectorCast(pos diag.Pos, e tree.Expr, to *ctype.Type) tree.Expr {
	from := e.Type()
	isBits := func(t *ctype.Type) bool { return t.Kind == ctype.Vector || t.IsInteger() && t.Kind != ctype.Bool }
	switch {
	case !isBits(from) || !isBits(to):
		return c.errorf(pos, "cannot convert '%s' to '%s'", from, to)
	case from.Size() != to.Size():
		return c.errorf(pos, "cannot convert '%s' to '%s', whose size is different", from, to)
	}
	return c.reinterpret(e, to.Unqualified())
}

// reinterpret returns the bits of a vector or an integer as another of the same size.
func (c *checker) reinterpret(e tree.Expr, to *ctype.Type) tree.Expr {
	isWhole := func(t *ctype.Type) bool { return t.IsShortVector() || t.IsLane() }
	switch pos, from := e.Position(), e.Type(); {
	case from == to:
		return e
	case isConstant(e):
		image := newImage(c, &tree.Data{})
		image.store(tree.Store{Value: e})
		return constantFromBytes(pos, to, image.data.Bytes)
	case isWhole(from) && isWhole(to):
		return builtin(pos, to, tree.Reinterpret, e)
	default:
		return c.value(c.part(c.materialise(e), to.Aliasing(), intConst(pos, longType(), 0)))
	}
}

// constantFromBytes returns the real number or the vector that has the given bytes, and then zeros.
func constantFromBytes(pos diag.Pos, t *ctype.Type, bytes []byte) tree.Expr {
	if t.Kind == ctype.Vector {
		size, stored := t.Elem.Size(), int64(len(bytes))
		return makeVector(pos, t, func(i int64) tree.Expr {
			return constantFromBytes(pos, t.Elem, bytes[min(i*size, stored):min((i+1)*size, stored)])
		})
	} else if t.IsFloat() {
		x := readInt(bytes)
		return &tree.FloatConst{Node: node(pos, t), Lo: x.Lo, Hi: x.Hi}
	}
	return makeInt(pos, t, readInt(bytes))
}

func makeVector(pos diag.Pos, t *ctype.Type, lane func(i int64) tree.Expr) tree.Expr {
	v := &tree.Vector{Node: node(pos, t), Lanes: make([]tree.Expr, t.Len)}
	for i := range t.Len {
		if v.Lanes[i] = lane(i); isInvalid(v.Lanes[i]) {
			return v.Lanes[i]
		}
	}
	return v
}

// A laneList is the destination of the list in braces that initialises a short vector.
type laneList struct {
	lanes []tree.Expr
	size  int64 // of a lane
}

func (l *laneList) store(s tree.Store)         { l.lanes[s.Offset/l.size] = s.Value }
func (*laneList) clear(diag.Pos, int64, int64) {}

// vectorInBraces returns the short vector that a list in braces stands for.
func (in *initializer) vectorInBraces(t *ctype.Type, pos diag.Pos, list *cc.InitializerList) tree.Expr {
	given := &laneList{lanes: make([]tree.Expr, t.Len), size: t.Elem.Size()}
	inner := initializer{c: in.c, to: given, static: in.static}
	inner.elements(subobject{typ: t}, pos, list, false)
	return makeVector(pos, t.Unqualified(), func(i int64) tree.Expr {
		if given.lanes[i] == nil {
			return in.c.zero(pos, t.Elem)
		}
		return given.lanes[i]
	})
}

// literalVector returns the value of object if that is a compound literal of a short vector, and otherwise nil.
func literalVector(object tree.Lvalue) tree.Expr {
	if literal, ok := object.(*tree.Temporary); ok && literal.T.Kind == ctype.Vector && literal.T.Quals&ctype.Volatile == 0 {
		if init, ok := literal.Init.(*tree.Eval); ok {
			if assign, ok := init.X.(*tree.Assign); ok {
				return assign.Value
			}
		}
	}
	return nil
}
