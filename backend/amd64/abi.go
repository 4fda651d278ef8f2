package amd64

import (
	"minicc/backend/lower"
	"minicc/mid/il"
)

// class is the psABI's class of eight bytes of an aggregate (§3.2.3).
type class uint8

const (
	noClass class = iota
	sseClass
	sseUpClass
	x87Class
	x87UpClass
	integerClass
	memoryClass
)

func (c class) merge(d class) class {
	switch {
	case c == d || c == noClass:
		return d
	case max(c, d) >= integerClass:
		return max(c, d)
	case max(c, d) >= x87Class:
		return memoryClass
	}
	return sseClass
}

// classes returns those of the two halves of agg, or memoryClass first.
func classes(agg *il.Aggregate) (halves [2]class) {
	if agg.Size > 16 && !isOneVector(agg) || agg.InMemory {
		return [2]class{memoryClass}
	}
	for _, f := range agg.Fields {
		half := &halves[f.Offset/8]
		switch {
		case f.Offset%f.Type.Size() != 0:
			return [2]class{memoryClass}
		case f.Type.IsInt():
			*half = half.merge(integerClass)
		case f.Type == il.F80:
			halves = [2]class{halves[0].merge(x87Class), halves[1].merge(x87UpClass)}
		case f.Type.Size() >= 16:
			halves = [2]class{halves[0].merge(sseClass), halves[1].merge(sseUpClass)}
		default:
			*half = half.merge(sseClass)
		}
	}
	switch {
	case halves[1] == memoryClass, halves[1] == x87UpClass && halves[0] != x87Class:
		halves[0] = memoryClass
	case halves[1] == sseUpClass && halves[0] != sseClass:
		halves[1] = sseClass
	case halves == [2]class{}:
		halves[0] = integerClass // all padding
	}
	return halves
}

// isOneVector reports whether agg is a vector that fills a register.
func isOneVector(agg *il.Aggregate) bool {
	return len(agg.Fields) == 1 && agg.Fields[0].Type.IsVector() && agg.Fields[0].Type.Size() == agg.Size && agg.Size >= 16
}

// pieces cuts agg up for the given registers. It returns nil if they do not
// suffice, or if agg does not travel in such registers.
func pieces(agg *il.Aggregate, ints, floats []il.Location) (all []lower.Piece) {
	halves := classes(agg)
	for i, c := range halves {
		offset := 8 * int64(i)
		switch {
		case c == noClass || c == sseUpClass:
		case c == integerClass && len(ints) > 0:
			all, ints = append(all, lower.IntPiece(agg, offset, ints[0])), ints[1:]
		case c == sseClass && len(floats) > 0:
			t := il.F64
			if isOneVector(agg) {
				t = agg.Fields[0].Type
			} else if halves[1] == sseUpClass {
				t = il.F128
			} else if agg.Size-offset <= 4 || endsInPadding(agg, offset) {
				t = il.F32
			}
			all, floats = append(all, lower.FloatPiece(t, offset, min(t.Size(), agg.Size-offset), floats[0])), floats[1:]
		default:
			return nil
		}
	}
	return all
}

// endsInPadding reports whether no field reaches the upper half of the eight bytes at offset.
func endsInPadding(agg *il.Aggregate, offset int64) bool {
	for _, f := range agg.Fields {
		if f.Offset < offset+8 && f.Offset+f.Type.Size() > offset+4 {
			return false
		}
	}
	return true
}

func (t *target) Classify(sig *il.Signature) *lower.Passing {
	ps := &lower.Passing{Params: make([]lower.Place, len(sig.Params)), Results: results(sig), ResultAddress: rax}
	ints, floats := t.registers.IntArgs, t.registers.FloatArgs
	for i, param := range sig.Params {
		place := &ps.Params[i]
		switch {
		case i == 0 && sig.ResultAgg != nil && len(ps.Results) > 0:
			place.Reg = il.Nowhere
		case param.Agg != nil:
			if place.Reg, place.Pieces = il.Nowhere, pieces(param.Agg, ints[ps.Ints:], floats[ps.Floats:]); place.Pieces == nil {
				*place = ps.OnStack(stackRoom(param.Agg))
			}
			for _, piece := range place.Pieces {
				if piece.Type.IsInt() {
					ps.Ints++
				} else {
					ps.Floats++
				}
			}
		case param.Type.IsInt() && ps.Ints < len(ints):
			place.Reg = ints[ps.Ints]
			ps.Ints++
		case !param.Type.IsInt() && param.Type != il.F80 && ps.Floats < len(floats):
			place.Reg = floats[ps.Floats]
			ps.Floats++
		default:
			*place = ps.OnStack(param.Type.Size(), param.Type.Size())
		}
	}
	return ps
}

func stackRoom(agg *il.Aggregate) (size, align int64) {
	if agg.Hollow {
		return 0, 1
	}
	return agg.Size, agg.Align
}

func results(sig *il.Signature) (all []lower.Piece) {
	ints, floats := []il.Location{rax, rdx}, []il.Location{xmm0, xmm1}
	scalars := sig.Results
	switch agg := sig.ResultAgg; {
	case agg == nil:
	case agg.Complex && agg.Size == 32 && agg.Fields[0].Type == il.F80:
		scalars = []il.Type{il.F80, il.F80}
	case classes(agg)[0] == x87Class:
		scalars = []il.Type{il.F80}
	default:
		return pieces(agg, ints, floats)
	}
	for i, t := range scalars {
		piece := lower.Piece{Offset: int64(i) * t.Size(), Size: t.Size(), Type: t}
		if t.IsInt() {
			piece.Reg, ints = ints[0], ints[1:]
		} else if t == il.F80 {
			piece.Reg = st0 + il.Location(i)
		} else {
			piece.Reg, floats = floats[0], floats[1:]
		}
		all = append(all, piece)
	}
	return all
}

// The members of a va_list, and the ends of the two parts of the register save area.
const (
	intOffsetField, floatOffsetField, stackField, savedField = 0, 4, 8, 16
	intsEnd, floatsEnd                                       = 48, 176
)

func vaStart(e *lower.Expander, list il.Value) {
	set := func(field int64, v il.Value) { e.Store(e.Offset(list, field), v, il.Access{}) }
	set(intOffsetField, e.Int(il.I32, 8*int64(e.Unnamed.Ints)))
	set(floatOffsetField, e.Int(il.I32, intsEnd+16*int64(e.Unnamed.Floats)))
	set(stackField, e.Unnamed.Stack)
	set(savedField, e.Unnamed.Saved)
}

// vaArg returns the address of the next argument, without a branch.
func (t *target) vaArg(e *lower.Expander, list il.Value, param il.Param) il.Value {
	get := func(field int64, t il.Type) il.Value { return e.Load(t, e.Offset(list, field), il.Access{}) }
	set := func(field int64, v il.Value) { e.Store(e.Offset(list, field), v, il.Access{}) }
	size, align := param.Type.Size(), param.Type.Size()
	if param.Agg != nil {
		size, align = stackRoom(param.Agg)
	}
	stack := get(stackField, il.I64)
	onStack := stack
	if align > 8 {
		onStack = e.AlignUp(stack, align)
	}
	stackAfter := e.Offset(onStack, il.AlignUp(size, 8))
	passing := t.Classify(&il.Signature{Params: []il.Param{param}})
	if passing.Ints+passing.Floats == 0 {
		set(stackField, stackAfter)
		return onStack
	}

	files := [...]struct {
		field, need, end int64
		offset           il.Value
	}{{intOffsetField, 8 * int64(passing.Ints), intsEnd, 0}, {floatOffsetField, 16 * int64(passing.Floats), floatsEnd, 0}}
	fits := il.None
	for i := range files {
		if f := &files[i]; f.need > 0 {
			f.offset = get(f.field, il.I32)
			room := e.Cmp(il.LeU, f.offset, e.Int(il.I32, f.end-f.need))
			if fits != il.None {
				room = e.Binary(il.And, fits, room)
			}
			fits = room
		}
	}
	saved := get(savedField, il.I64)
	var next [len(files)]il.Value
	inRegisters := il.None
	for i, f := range files {
		if f.need > 0 {
			next[i] = e.Binary(il.Add, saved, e.Resize(il.ZExt, il.I64, f.offset))
			inRegisters = next[i]
			set(f.field, e.Select(fits, e.BinaryInt(il.Add, f.offset, f.need), f.offset))
		}
	}
	set(stackField, e.Select(fits, stack, stackAfter))
	if parts := passing.Params[0].Pieces; len(parts) > 1 || len(parts) == 1 && size > 8 && parts[0].Size <= 8 {
		inRegisters = gather(e, parts, next[0], next[1])
	}
	return e.Select(fits, inRegisters, onStack)
}

// gather copies the pieces of an aggregate out of the register save area. If
// they are not there it reads at most 32 bytes beyond, which are still stack.
func gather(e *lower.Expander, parts []lower.Piece, nextInt, nextFloat il.Value) il.Value {
	whole := e.SlotAddr(e.NewSlot("argument", 16, 16), 0)
	for _, part := range parts {
		from := nextFloat
		if part.Type.IsInt() {
			from, nextInt = nextInt, e.Offset(nextInt, 8)
		} else {
			nextFloat = e.Offset(nextFloat, 16)
		}
		e.Store(e.Offset(whole, part.Offset), e.Load(il.I64, from, il.Access{}), il.Access{})
	}
	return whole
}
