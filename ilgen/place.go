package ilgen

import (
	"fmt"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// A place is an evaluated lvalue: where an object is, and how to get at it.
type place struct {
	home
	t      *ctype.Type
	bits   ctype.BitField // of a bit-field, whose storage unit is at the address
	access il.Access
	atomic bool
	// recasts is set if the bytes may be both a pointer and an integer, so that an access is also a cast.
	recasts bool
	// lane, if not zero, is one more than the number of a lane of the variable.
	lane int
}

// placeAt returns plain memory, which may overlap any other.
func placeAt(address il.Value, t *ctype.Type) place {
	return place{home: home{address: address}, t: t}
}

// variablePlace returns the place of v, for its initialisation.
func (f *function) variablePlace(v *tree.Var) place {
	return place{home: f.homeOf(v), t: v.Type, access: il.Access{Volatile: isVolatile(v.Type)}}
}

// place evaluates an lvalue.
func (f *function) place(e tree.Lvalue) place {
	p := place{home: f.locate(e, f.options.Watch), t: e.Type(), atomic: e.Type().Quals&ctype.Atomic != 0}
	if member, ok := e.(*tree.Member); ok {
		p.bits, p.lane = member.Field.Bits, f.laneOfVariable(member, p.home)
	}
	if p.address != il.None {
		p.access, p.recasts = f.accessTo(e), p.bits.Width == 0 && punsPointer(e)
	}
	return p
}

// locate finds where e is, and checks its subscript if asked.
func (f *function) locate(e tree.Lvalue, checked bool) home {
	switch e := e.(type) {
	case *tree.VarRef:
		return f.homeOf(e.Var)
	case *tree.Temporary:
		f.quietly(e.Init)
		return f.homeOf(e.Var)
	case *tree.SymbolRef:
		address := f.Addr(f.symbol(e.Symbol), 0)
		if e.Symbol.ThreadLocal {
			address = f.Op(il.ThreadAddr, il.I64, address)
		}
		return home{address: address}
	case *tree.Deref:
		if sum, ok := e.Pointer.(*tree.PointerAdd); ok && checked && isInnerElement(sum) {
			return home{address: f.watchedElement(sum)}
		}
		return home{address: f.scalar(e.Pointer)}
	case *tree.Member:
		switch whole := f.locate(e.Of, checked); {
		case whole.address != il.None:
			return home{address: f.Offset(whole.address, e.Field.Offset)}
		case e.Field.Offset == 0 || e.Of.Type().Kind == ctype.Vector: // a part of a complex variable, or a lane
			return home{variables: scalar(whole.variables.first)}
		default:
			return home{variables: scalar(whole.variables.second)}
		}
	}
	panic(fmt.Sprintf("ilgen: unknown lvalue %T", e))
}

// load reads the object at p. The value of an aggregate stays where it is.
func (f *function) load(p place) value {
	switch {
	case p.lane != 0:
		return scalar(f.Lane(p.variables.first, p.lane-1))
	case p.address == il.None:
		return p.variables
	case p.atomic:
		return f.atomicLoad(p)
	case isReversed(p.t):
		return f.loadReversed(p)
	case p.bits.Width != 0:
		return f.loadBitField(p)
	}
	if hasSpareBits(p.t) {
		return f.cut(f.loadWhole(p), p.t, int64(p.t.Bits()))
	}
	return f.loadWhole(p)
}

// loadWhole reads all the bytes of an object in memory.
func (f *function) loadWhole(p place) value {
	switch shapeOf(p.t) {
	case scalarShape:
		return scalar(f.recast(p, f.Load(scalarType(p.t), p.address, p.access)))
	case pairShape:
		part := partType(p.t)
		return value{f.Load(part, p.address, p.access), f.Load(part, f.Offset(p.address, part.Size()), p.access)}
	case memoryShape:
		if p.access.Volatile {
			duplicate := f.scratch(p.t).address
			f.copyBytes(duplicate, p.address, p.t.Size(), true)
			return scalar(duplicate)
		}
		return scalar(p.address)
	}
	return value{}
}

func (f *function) recast(p place, x il.Value) il.Value {
	if p.recasts {
		return f.opaque(x)
	}
	return x
}

// store writes v to p, and returns the value that p then has. It uses v up.
func (f *function) store(p place, v value) value {
	switch shape := shapeOf(p.t); {
	case p.lane != 0:
		f.assignVariable(p.variables.first, f.SetLane(p.variables.first, p.lane-1, v.first))
	case p.address == il.None && shape == pairShape:
		v = f.snapshot(v) // The halves may be changing places.
		f.Assign(p.variables.first, v.first)
		f.Assign(p.variables.second, v.second)
	case p.address == il.None:
		f.assignVariable(p.variables.first, v.first)
		return p.variables
	case p.atomic:
		f.atomicStore(p, v)
	case isReversed(p.t):
		return f.storeReversed(p, v)
	case p.bits.Width != 0:
		f.storeBitField(p, v)
		return f.cut(v, p.t, int64(p.bits.Width))
	case shape == scalarShape:
		f.Store(p.address, f.recast(p, v.first), p.access)
	case shape == pairShape:
		f.Store(p.address, v.first, p.access)
		f.Store(f.Offset(p.address, partType(p.t).Size()), v.second, p.access)
	default:
		f.copyBytes(p.address, v.first, p.t.Size(), p.access.Volatile)
	}
	return v
}

func (f *function) copyBytes(dst, src il.Value, size int64, volatile bool) {
	if size != 0 {
		f.Let(il.MemCopy, il.Void, il.None, dst, src, f.Int(il.I64, size)).Mem.Volatile = volatile
	}
}

// inMemory returns the address of some memory that holds v.
func (f *function) inMemory(v value, t *ctype.Type) il.Value {
	if shapeOf(t) == memoryShape {
		return v.first
	}
	p := f.scratch(t)
	f.store(p, v)
	return p.address
}
