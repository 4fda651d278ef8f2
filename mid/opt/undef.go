package opt

import (
	"minicc/mid/annot"
	"minicc/mid/il"
)

// SettleUndef chooses zero for each undef.
//
//	let x = undef in x ^ x       =>     let x = 0 in x ^ x
//
// An undef is chosen anew each time that it is read, so a pass that copied it, as
// all passes copy constants, would make two choices of one. This pass comes before
// them. An undef that a later one makes stands where no run will use its value.
func SettleUndef(p *il.Proc) bool {
	var subst il.Subst
	b := il.Builder{Proc: p, Block: &il.Block{}, Line: p.Pos}
	for v := range il.Value(len(p.Values)) {
		if p.Values[v].Kind == il.Undef {
			subst.Set(v, zero(&b, p.TypeOf(v)))
		}
	}
	changed := subst.Apply(p)
	if changed {
		p.Entry().Lets = append(b.Block.Lets, p.Entry().Lets...)
		p.Justify(annot.Rewrites{InPlace: annot.BySettling})
	}
	return changed
}

func zero(b *il.Builder, t il.Type) il.Value {
	if !t.Elem().HasConstants() {
		return b.Op(il.FConv, t, b.Float(il.F64, 0))
	}
	return b.FromBits(t, 0)
}
