package arm64

import (
	"minicc/backend/lower"
	"minicc/mid/il"
)

// maxInIntegers is the size of the largest aggregate that travels in integer registers.
const maxInIntegers = 16

// homogeneous returns the type of the members of an aggregate that consists of
// one to four floats or vectors of one type and no padding, and otherwise Void.
func homogeneous(agg *il.Aggregate) il.Type {
	const maxMembers = 4
	if len(agg.Fields) == 0 {
		return il.Void
	}
	t, covered := agg.Fields[0].Type, 0
	if t.IsInt() || agg.Size > maxMembers*t.Size() || agg.Size%t.Size() != 0 {
		return il.Void
	}
	for _, f := range agg.Fields {
		if f.Type != t || f.Offset%t.Size() != 0 {
			return il.Void
		}
		covered |= 1 << (f.Offset / t.Size())
	}
	if covered != 1<<(agg.Size/t.Size())-1 {
		return il.Void
	} else if t.Size() == 8 {
		return il.F64
	}
	return t
}

// pieces cuts agg up for the registers from firstInt or firstFloat on. It returns nil if agg stays in memory.
func pieces(agg *il.Aggregate, firstInt, firstFloat il.Location) (all []lower.Piece) {
	if t := homogeneous(agg); t != il.Void {
		for i := range agg.Size / t.Size() {
			all = append(all, lower.FloatPiece(t, i*t.Size(), t.Size(), firstFloat+il.Location(i)))
		}
	} else if agg.Size <= maxInIntegers {
		for i := range (agg.Size + 7) / 8 {
			all = append(all, lower.IntPiece(agg, 8*i, firstInt+il.Location(i)))
		}
	}
	return all
}

func (*target) Classify(sig *il.Signature) *lower.Passing {
	ps := &lower.Passing{Params: make([]lower.Place, len(sig.Params)), Results: results(sig), ResultAddress: il.Nowhere}
	for i, param := range sig.Params {
		switch {
		case i == 0 && sig.ResultAgg != nil && len(ps.Results) > 0:
			ps.Params[i].Reg = il.Nowhere
		case i == 0 && sig.ResultAgg != nil:
			ps.Params[i].Reg = x8
		case param.Agg != nil:
			ps.Params[i] = placeAggregate(ps, param.Agg)
		default:
			ps.Params[i] = placeScalar(ps, param.Type)
		}
	}
	return ps
}

func placeScalar(ps *lower.Passing, t il.Type) lower.Place {
	first, used := v0, &ps.Floats
	if t.IsInt() {
		first, used = x0, &ps.Ints
	}
	if *used == argumentRegisters {
		return ps.OnStack(t.Size(), t.Size())
	}
	*used++
	return lower.Place{Reg: first + il.Location(*used-1)}
}

// placeAggregate gives agg registers for all of its pieces or for none. Once an
// aggregate has not fitted, no later argument gets a register of that kind.
func placeAggregate(ps *lower.Passing, agg *il.Aggregate) lower.Place {
	if agg.InMemory { // as gcc passes a vector of floats that fills no register
		ps.Ints = argumentRegisters
	}
	skip := 0
	if startsEven(agg) {
		skip = ps.Ints % 2
	}
	parts := pieces(agg, x0+il.Location(ps.Ints+skip), v0+il.Location(ps.Floats))
	if parts == nil {
		place := placeScalar(ps, il.I64)
		place.ByReference = true
		return place
	}
	used := &ps.Floats
	if parts[0].Type.IsInt() {
		used = &ps.Ints
	}
	if *used += skip + len(parts); *used > argumentRegisters {
		*used = argumentRegisters
		return ps.OnStack(agg.Size, min(agg.Align, 16))
	}
	return lower.Place{Reg: il.Nowhere, Pieces: parts, Skips: skip > 0}
}

// startsEven reports whether agg takes an aligned pair of integer registers.
func startsEven(agg *il.Aggregate) bool {
	return agg.Align == 16 && agg.Size > 8 && agg.Size <= maxInIntegers && homogeneous(agg) == il.Void
}

func results(sig *il.Signature) (all []lower.Piece) {
	if sig.ResultAgg != nil {
		return pieces(sig.ResultAgg, x0, v0)
	}
	var used lower.Passing
	for _, t := range sig.Results {
		all = append(all, lower.Piece{Size: t.Size(), Type: t, Reg: placeScalar(&used, t).Reg})
	}
	return all
}
