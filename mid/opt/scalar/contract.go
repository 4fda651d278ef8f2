package scalar

import (
	"minicc/mid/annot"
	"minicc/mid/il"
)

// Contract fuses a product of floats with the sum or difference that is its only use.
//
//	let m = x * y in m + z     =>     muladd (x, y, z)
//
// That rounds once and not twice, so unlike every other pass it changes results.
// It is for programs that allow it, on targets where MulAdd is an instruction.
func Contract(p *il.Proc) bool {
	uses, home := p.UseCounts(), p.DefBlocks()
	changed := p.ExpandLets(p.Blocks, func(b *il.Builder, block *il.Block, l *il.Let) bool {
		for i := 0; i < 2 && (l.Op == il.Add || l.Op == il.Sub) && (l.Type.Elem() == il.F32 || l.Type.Elem() == il.F64); i++ {
			product := p.DefBy(l.Args[i], il.Mul)
			if product == nil || !p.IsPure(l) || !p.IsPure(product) || uses[l.Args[i]] > 1 || home[l.Args[i]] != block {
				continue
			}
			x, y, z := product.Args[0], product.Args[1], l.Args[1-i]
			if l.Op == il.Sub && i == 0 {
				z = b.Op(il.Neg, l.Type, z)
			} else if l.Op == il.Sub {
				x = b.Op(il.Neg, l.Type, x)
			}
			l.Become(il.MulAdd, x, y, z)
			return true
		}
		return false
	})
	if changed {
		p.Justify(annot.Rewrites{InPlace: annot.ByContracting})
	}
	return changed
}
