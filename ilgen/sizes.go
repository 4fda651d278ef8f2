package ilgen

import (
	"slices"
	"strconv"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/ilgen/room"
	"minicc/mid/il"
)

// This file tells package room what the source knows of the sizes of objects. In a unit that asks for none, g.rooms is nil.

func (f *function) objectSize(e *tree.Builtin, pointer il.Value) il.Value {
	measure := room.Measure(e.Args[1].(*tree.IntConst).Lo)
	if e.Op == tree.DynamicObjectSize {
		measure |= room.Dynamic
	}
	return f.rooms.Ask(&f.Builder, pointer, measure)
}

// noteAddress returns the address of an object, with what its being a member says.
func (f *function) noteAddress(address il.Value, object tree.Lvalue) il.Value {
	switch member, ok := object.(*tree.Member); {
	case !ok || f.rooms == nil:
		return address
	case member.HasOwnEnd():
		return f.rooms.Member(&f.Builder, address, member.T.Size())
	}
	return f.rooms.Whole(&f.Builder, address)
}

// noteAllocation returns the result of a call, with its size if the callee allocates.
func (f *function) noteAllocation(c *preparedCall, result value) value {
	if f.rooms == nil || c.direct == nil || c.T.Kind != ctype.Pointer {
		return result
	}
	positions := c.direct.AllocSize
	switch f.libraryName(c) {
	case "malloc":
		positions = [2]int{1}
	case "calloc":
		positions = [2]int{1, 2}
	case "realloc", "aligned_alloc":
		positions = [2]int{2}
	}
	size := il.None
	for _, position := range positions {
		if position == 0 {
			break
		} else if position > len(c.args) || !c.args[position-1].t.IsInteger() || shapeOf(c.args[position-1].t) != scalarShape {
			return result
		}
		if factor := f.Resize(il.ZExt, il.I64, c.args[position-1].first); size == il.None {
			size = factor
		} else {
			size = f.Binary(il.Mul, size, factor)
		}
	}
	if size == il.None {
		return result
	}
	return scalar(f.rooms.Object(&f.Builder, result.first, size))
}

// offerCopy lets package room have a procedure translated again, if it is one that may be inlined.
func (g *generator) offerCopy(sym *il.Symbol, definition *tree.Function, pack []*tree.Var) {
	p := sym.Proc
	if g.rooms == nil || !sym.IsFinal() || sym.Is(il.NoInline) || p.Sig.Variadic || p.HasLet(il.Asm) || p.CallsReturnsTwice() {
		return
	}
	wrappers := slices.Clone(g.wrappers)
	g.rooms.Copiers[sym] = func() *il.Symbol {
		duplicate := g.module.NewSymbol(sym.Name+".sized."+strconv.Itoa(len(g.module.Symbols)), il.Local)
		duplicate.Section, duplicate.Traits = sym.Section, sym.Traits&(il.NoReturn|il.AlwaysInline|il.InlineHint|il.Canary|il.NoCanary)
		plain := *definition
		plain.Constructor, plain.Destructor, g.wrappers = 0, 0, wrappers
		g.translate(duplicate, &plain, pack)
		return duplicate
	}
}

func (g *generator) answerSizes() {
	for _, s := range g.unit.Symbols {
		if size, known := s.KnownSize(); known {
			g.rooms.Sizes[g.symbols[s.Index]] = size
		}
	}
	g.rooms.Answer(g.module)
}

// plainlyFits reports whether c is of a function of the library that writes a constant number
// of bytes to an object with room for them. It then needs no wrapper to check that.
func (f *function) plainlyFits(c *preparedCall) bool {
	if !f.isLibraryFunction(c.direct) || len(c.Args) < 2 {
		return false
	}
	space, isKnown := tree.ConstantRoom(c.Args[0])
	switch c.direct.Name {
	case "memcpy", "memmove", "memset":
		length, isConstant := c.Args[len(c.Args)-1].(*tree.IntConst)
		return isKnown && isConstant && length.Lo <= uint64(max(space.Whole, 0))
	case "strcpy":
		text, isConstant := literalText(c.Args[1])
		return isKnown && isConstant && int64(len(text)) < space.Member
	}
	return false
}
