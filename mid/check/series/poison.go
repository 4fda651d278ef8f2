package series

import (
	"slices"

	"minicc/mid/il"
)

// MayBePoison is false if v is no poison in a run that has left b, which may be nil, since v or its operands were bound.
// It follows v through all that passes poison on, back to values that the run has branched on or that never are,
// or that are listed: the answer then holds unless the present value of one of those is poison.
func (a *Analysis) MayBePoison(v il.Value, b *il.Block, unless ...il.Value) bool {
	type place struct {
		v         il.Value
		b         *il.Block
		isEarlier bool
	}
	const maxPlaces = 1024
	places := append(make([]place, 0, 16), place{v, b, false})
	add := func(p place) {
		if a.poison.May(p.v) && !slices.Contains(places, p) {
			places = append(places, p)
		}
	}
	for i := 0; i < len(places); i++ {
		v, b, isEarlier := places[i].v, places[i].b, places[i].isEarlier
		def, home := a.s.Def(v), a.s.Home(v)
		switch {
		case !a.poison.MayAfter(b, v) || slices.Contains(unless, v) && !isEarlier:
		case len(places) > maxPlaces || def != nil && def.NoWrap:
			return true
		case def != nil:
			for _, arg := range def.Args {
				if a.poison.MayAfter(home.Parent, arg) {
					add(place{arg, b, isEarlier})
				}
			}
		default:
			for _, pred := range home.Preds {
				add(place{pred.Edge().Through(v), pred.From, true})
			}
		}
	}
	return false
}
