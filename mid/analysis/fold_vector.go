package analysis

import "minicc/mid/il"

// FoldVector is [Fold] for a bitcast from or to a vector, and for an operation that works lane by lane.
func FoldVector(p *il.Proc, l *il.Let) il.Value {
	x, y := p.Values[l.Args[0]], p.Values[l.Args[len(l.Args)-1]]
	switch {
	case len(l.Args) > 2 || !x.HasBytes() || !y.HasBytes() || l.Op.Is(il.MovesLanes) || !l.Type.Elem().HasConstants():
		return il.None
	case l.Op == il.Bitcast:
		return p.FromBytes(l.Type, x.Bytes())
	}
	lanes := make([]int64, l.Type.Lanes())
	for i := range lanes {
		var ok bool
		if lanes[i], ok = foldScalars(l.Op, l.Type.Elem(), l.Cond, x.Type.Elem(), x.Lane(i), y.Lane(i)); !ok {
			return il.None
		} else if l.Op == il.Cmp {
			lanes[i] = -lanes[i]
		}
	}
	return p.FromLanes(l.Type, func(i int) int64 { return lanes[i] })
}
