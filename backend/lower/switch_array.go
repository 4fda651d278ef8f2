package lower

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
)

// Labels shortens computed gotos. A label's address is a small integer, and such a goto
// is a Switch on one. If that comes from a constant array, as it does in most
// interpreters, the Switch may as well be on the index.
//
//	switch (load (labels + (i << 3)))    =>    switch i
func Labels(p *il.Proc) (changed bool) {
	for _, b := range p.Blocks {
		if b.Term.Op != il.Switch || !b.Succs[0].To.IsStuck() {
			continue
		}
		if index, elements := seeThroughArray(p, b); elements != nil {
			b.Term.Args[0], b.Term.Cases, changed = index, composed(elements, b.Term.Cases), true
		}
	}
	if changed {
		p.Justify(annot.Labels)
	}
	return changed
}

// lookup is a load of the element of an array at an index.
type lookup struct {
	array *il.Symbol
	index il.Value
}

// seeThroughArray returns the index and the elements of the array, if there is one.
func seeThroughArray(p *il.Proc, b *il.Block) (index il.Value, elements []int64) {
	x := b.Term.Args[0]
	param := slices.Index(b.Params, x)
	if param < 0 {
		found := lookupOf(p, x)
		return found.index, elementsOf(found.array, p.TypeOf(x))
	}
	var all []lookup
	for _, pred := range b.Preds {
		if all = append(all, lookupOf(p, pred.Edge().Args[param])); all[len(all)-1].array != all[0].array {
			return il.None, nil
		}
	}
	if len(all) == 0 {
		return il.None, nil
	}
	if elements = elementsOf(all[0].array, p.TypeOf(x)); elements != nil {
		index = p.NewVar(il.I64, "")
		b.Params = append(b.Params, index)
		for i, pred := range b.Preds {
			pred.Edge().Args = append(pred.Edge().Args, all[i].index)
		}
	}
	return index, elements
}

func lookupOf(p *il.Proc, v il.Value) lookup {
	load := p.DefBy(v, il.Load)
	if load == nil || load.Mem.Volatile {
		return lookup{}
	}
	sum := p.DefBy(load.Args[0], il.Add)
	if sum == nil {
		return lookup{}
	}
	array, scaled := &p.Values[sum.Args[1]], p.DefBy(sum.Args[0], il.Shl)
	if array.Kind != il.SymAddr || array.Bits != 0 || scaled == nil || !p.IsInt(scaled.Args[1], int64(bits.TrailingZeros64(uint64(load.Type.Size())))) {
		return lookup{}
	}
	isShort := p.DefBy(scaled.Args[0], il.SExt) != nil || rangeOf(p, scaled.Args[0]).Within(analysis.UpTo(math.MaxUint32))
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
