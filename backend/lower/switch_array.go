package lower

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// A label's address is a small integer, and a computed goto is a Switch on one.
// If that comes from a constant array, as it does in most interpreters, the
// Switch may as well be on the index.
//
//	switch (load (labels + (i << 3)))    =>    switch i

// lookup is a load of the element of an array at an index.
type lookup struct {
	array *il.Symbol
	index il.Value
}

// seeThroughArray returns the index and the elements of the array, if there is one.
func (s *switchLowering) seeThroughArray() (index il.Value, elements []int64) {
	if !s.exhaustive {
		return il.None, nil
	}
	param := slices.Index(s.Block.Params, s.x)
	if param < 0 {
		found := s.lookupOf(s.x)
		return found.index, elementsOf(found.array, s.TypeOf(s.x))
	}
	var all []lookup
	for _, pred := range s.Block.Preds {
		if all = append(all, s.lookupOf(pred.Edge().Args[param])); all[len(all)-1].array != all[0].array {
			return il.None, nil
		}
	}
	if len(all) == 0 {
		return il.None, nil
	}
	if elements = elementsOf(all[0].array, s.TypeOf(s.x)); elements != nil {
		index = s.NewVar(il.I64, "")
		s.Block.Params = append(s.Block.Params, index)
		for i, pred := range s.Block.Preds {
			pred.Edge().Args = append(pred.Edge().Args, all[i].index)
		}
	}
	return index, elements
}

func (s *switchLowering) lookupOf(v il.Value) lookup {
	load := s.DefBy(v, il.Load)
	if load == nil || load.Mem.Volatile {
		return lookup{}
	}
	sum := s.DefBy(load.Args[0], il.Add)
	if sum == nil {
		return lookup{}
	}
	array, scaled := &s.Values[sum.Args[1]], s.DefBy(sum.Args[0], il.Shl)
	if array.Kind != il.SymAddr || array.Bits != 0 || scaled == nil || !s.IsInt(scaled.Args[1], int64(bits.TrailingZeros64(uint64(load.Type.Size())))) {
		return lookup{}
	}
	isShort := s.DefBy(scaled.Args[0], il.SExt) != nil || s.rangeOf(scaled.Args[0]).Within(analysis.UpTo(math.MaxUint32))
	if !scaled.NoWrap && !isShort { // the address may be right although the index is not
		return lookup{}
	}
	return lookup{array.Sym, scaled.Args[0]}
}

// elementsOf returns the contents of a small constant array of t, or nil.
func elementsOf(array *il.Symbol, t il.Type) (elements []int64) {
	if array == nil || array.Data == nil || !array.IsFinal() {
		return nil
	}
	data, size := array.Data, t.Size()
	if !data.ReadOnly || len(data.Relocs) > 0 || data.Size/size > 4*smallTable {
		return nil
	}
	for at := int64(0); at+size <= data.Size; at += size {
		var element [8]byte
		copy(element[:size], data.Bytes[min(at, int64(len(data.Bytes))):])
		elements = append(elements, t.Wrap(int64(binary.LittleEndian.Uint64(element[:]))))
	}
	return elements
}

// composed returns the cases for an index, given those for the element that it selects.
func composed(elements []int64, cases []il.Case) (byIndex []il.Case) {
	for i, n := range elements {
		at, _ := slices.BinarySearchFunc(cases, n, func(c il.Case, n int64) int { return cmp.Compare(c.Hi, n) })
		if at < len(cases) && cases[at].Lo <= n {
			byIndex = append(byIndex, il.Case{Lo: int64(i), Hi: int64(i), Succ: cases[at].Succ})
		}
	}
	return byIndex
}
