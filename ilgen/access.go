package ilgen

import (
	"math"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// accessTo returns what C's aliasing rules (C11 6.5p7) say about reading or
// writing e. Where real programs commonly break the rules in plain sight, it
// says nothing.
func (g *generator) accessTo(e tree.Lvalue) il.Access {
	access := il.Access{Volatile: isVolatile(e.Type())}
	if g.options.NoStrictAliasing || mayBePunned(e) {
		return access
	}
	if access.Class = aliasClasses[e.Type().Part().Kind]; e.Type().Kind == ctype.Vector {
		access.Class = aliasClasses[e.Type().Elem.Kind]
	}
	if member := innermostMember(e); member != nil {
		if size := member.Of.Type().Size(); size <= math.MaxUint16 {
			access.Record, access.Field = uint16(size), uint16(member.Field.Offset)
		}
	}
	return access
}

func isVolatile(t *ctype.Type) bool { return t.DeepQualifiers()&ctype.Volatile != 0 }

// aliasClasses gives the il.Access.Class of a kind. It ignores signs, and takes
// all the 64-bit integers and pointers as one. Objects from -flto hold these numbers, which must never change.
var aliasClasses = [math.MaxUint8 + 1]uint8{
	ctype.Bool:  1,
	ctype.Short: 2, ctype.UShort: 2,
	ctype.Int: 3, ctype.UInt: 3,
	ctype.Long: 4, ctype.ULong: 4, ctype.LongLong: 4, ctype.ULongLong: 4, ctype.Pointer: 4,
	ctype.Int128: 5, ctype.UInt128: 5,
	ctype.Float:   6,
	ctype.Double:  7,
	ctype.Float80: 8, ctype.Float128: 8,
	ctype.Float16: 9,
}

// mayBePunned reports whether the way to e leads through a union, a pointer
// cast or a may_alias type, or ends in a bit-field, which shares its storage.
func mayBePunned(e tree.Expr) bool {
	for !e.Type().IsAliasing() {
		switch step := e.(type) {
		case *tree.Member:
			if step.Field.IsBitField || step.Of.Type().Kind == ctype.Union {
				return true
			}
			e = step.Of
		case *tree.Deref:
			e = step.Pointer
		case *tree.PointerAdd:
			e = step.Pointer
		case *tree.Address:
			if !pointsToWholeOrElement(step) {
				return true
			}
			e = step.Of
		case *tree.Comma:
			e = step.Second
		case *tree.Convert:
			return true
		default:
			return false
		}
	}
	return true
}

// pointsToWholeOrElement reports whether no cast has been folded into an address.
func pointsToWholeOrElement(e *tree.Address) bool {
	pointee, object := e.T.Elem, e.Of.Type()
	if object.Kind == ctype.Array && pointee.Kind == object.Elem.Kind {
		object = object.Elem
	}
	return pointee.Kind == object.Kind && pointee.Record == object.Record
}

// innermostMember returns the struct member that e is, or that e is an element
// or a complex part of, or nil.
func innermostMember(e tree.Lvalue) *tree.Member {
	for {
		switch step := e.(type) {
		case *tree.Member:
			if step.Of.Type().Kind == ctype.Struct {
				return step
			}
			e = step.Of
		case *tree.Deref:
			e = indexedArray(step.Pointer)
		default:
			return nil
		}
	}
}

// indexedArray returns the array that the pointer is formed from, or nil. Arrays
// of fewer than two elements do not count: programs index them past the end.
func indexedArray(pointer tree.Expr) tree.Lvalue {
	for {
		switch step := pointer.(type) {
		case *tree.PointerAdd:
			pointer = step.Pointer
		case *tree.Address:
			if t := step.Of.Type(); t.Kind == ctype.Array && t.Len >= 2 {
				return step.Of
			}
			return nil
		default:
			return nil
		}
	}
}
