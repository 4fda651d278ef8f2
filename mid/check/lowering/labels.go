package lowering

import (
	"math"
	"slices"

	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Labels checks that now is old, but for switches on an element of a constant array that have
// become switches on its index. A block may have one more parameter, to get that index.
func Labels(old, now *shadow.Proc) error {
	if len(old.Blocks) != len(now.Blocks) {
		return now.At(now.Entry().Term).Violates("unchanged", "the blocks have changed")
	}
	startsWith := func(list, prefix []il.Value) bool {
		return len(list) >= len(prefix) && slices.Equal(list[:len(prefix)], prefix)
	}
	sameEdge := func(was, e il.Edge) bool { return was.To.ID == e.To.ID && startsWith(e.Args, was.Args) }
	for id, was := range old.Blocks {
		b := now.Blocks[id]
		if !startsWith(b.Params, was.Params) || id == 0 && len(b.Params) > len(was.Params) ||
			!slices.EqualFunc(was.Lets, b.Lets, shadow.SameLet) || !slices.EqualFunc(was.Succs, b.Succs, sameEdge) {
			return now.At(b.Term).Violates("unchanged", "more has changed than a switch")
		}
		if !shadow.SameLet(was.Term, b.Term) && !switchesOnIndex(now, b, was.Term) {
			return now.At(b.Term).Violates("same decisions", "the switch on the index is not the one on the element")
		}
	}
	return nil
}

func switchesOnIndex(p *shadow.Proc, b *il.Block, was *il.Let) bool {
	if was.Op != il.Switch || b.Term.Op != il.Switch {
		return false
	}
	element, index := was.Args[0], b.Term.Args[0]
	array := arrayOf(p, element, index)
	if i, j := slices.Index(b.Params, element), slices.Index(b.Params, index); i >= 0 && j >= 0 && len(b.Preds) > 0 {
		passed := func(pred il.Pred) *il.Data { return arrayOf(p, pred.Edge().Args[i], pred.Edge().Args[j]) }
		if array = passed(b.Preds[0]); slices.ContainsFunc(b.Preds, func(pred il.Pred) bool { return passed(pred) != array }) {
			return false
		}
	}
	if array == nil {
		return false
	}
	t := p.TypeOf(element)
	for i := range array.Size / t.Size() {
		var n int64
		for at := i * t.Size(); at < min((i+1)*t.Size(), int64(len(array.Bytes))); at++ {
			n |= int64(array.Bytes[at]) << (8 * (at % t.Size()))
		}
		if b.Term.SuccessorFor(i) != was.SuccessorFor(t.Wrap(n)) {
			return false
		}
	}
	return true
}

// arrayOf returns the constant array from which element was loaded at the index. That load was stuck unless the index is within it.
func arrayOf(p *shadow.Proc, element, index il.Value) *il.Data {
	load := p.DefBy(element, il.Load)
	if load == nil || load.Mem.Volatile || p.DefBy(load.Args[0], il.Add) == nil {
		return nil
	}
	sum := p.Def(load.Args[0])
	start, scaled := &p.Values[sum.Args[1]], p.DefBy(sum.Args[0], il.Shl)
	shift, _ := il.I64.Log2(load.Type.Size())
	if scaled == nil || scaled.Args[0] != index || !p.IsInt(scaled.Args[1], shift) || !scaled.NoWrap && !isShort(p, index) {
		return nil
	}
	if start.Kind != il.SymAddr || start.Bits != 0 || !start.Sym.IsFinal() || start.Sym.Data == nil || !start.Sym.Data.ReadOnly || len(start.Sym.Data.Relocs) > 0 {
		return nil
	}
	return start.Sym.Data
}

// isShort reports whether an I64 is too small for a product with the size of an element to wrap.
func isShort(p *shadow.Proc, v il.Value) bool {
	if mask := p.DefBy(v, il.And); mask != nil {
		return isShortNumber(p, mask.Args[0]) || isShortNumber(p, mask.Args[1])
	}
	return isShortNumber(p, v) || p.DefBy(v, il.SExt) != nil || p.DefBy(v, il.ZExt) != nil
}

func isShortNumber(p *shadow.Proc, v il.Value) bool {
	n, isNumber := p.IntValue(v)
	return isNumber && uint64(n) <= math.MaxUint32
}
