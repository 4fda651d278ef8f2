package track

import (
	"minicc/mid/il"
	"slices"
)

// Order places the stops of a block among its lets. The zero Order is ready for use.
type Order struct {
	block *il.Block
	owner []*il.Block // by site
	index []int32     // by site: that of its stop in the owner's
	at    []int
}

func (o *Order) enter(d *il.Debug, b *il.Block) {
	if short := len(d.Sites) - len(o.owner); short > 0 {
		o.owner, o.index = append(o.owner, make([]*il.Block, short)...), append(o.index, make([]int32, short)...)
	}
	o.block = b
	for k := range b.Stops {
		site := b.Stops[k].Pos.Site
		o.owner[site], o.index[site] = b, int32(k)
	}
}

// StopOf returns the index of the stop to which l belongs in the block last placed, or -1 if l has come from elsewhere.
func (o *Order) StopOf(l *il.Let) int {
	if site := l.Pos.Site; int(site) < len(o.owner) && o.owner[site] == o.block {
		return int(o.index[site])
	}
	return -1
}

// Place returns, for each stop of b, how many of the given lets of b come before it. It stands before the first
// that belongs to it or to a later stop, or else before the terminator. The next call overwrites the list.
func (o *Order) Place(d *il.Debug, b *il.Block, lets []*il.Let) []int {
	o.enter(d, b)
	o.at = o.at[:0]
	for i := 0; i < len(lets) && len(o.at) < len(b.Stops); i++ {
		for k := o.StopOf(lets[i]); len(o.at) <= k; {
			o.at = append(o.at, i)
		}
	}
	for len(o.at) < len(b.Stops) {
		o.at = append(o.at, len(lets))
	}
	return o.at
}

// disownEarly cuts the tie between a stop and a let that has moved above an action of an earlier
// stop. If that let writes, memory is not as the source has it at the stops that it has passed.
func (o *Order) disownEarly(p *il.Proc, b *il.Block) {
	o.enter(p.Debug, b)
	earliest := len(b.Stops)
	for i := len(b.Lets) - 1; i >= 0; i-- {
		l := b.Lets[i]
		switch k := o.StopOf(l); {
		case k > earliest:
			if l.Pos.Site = p.Debug.NewSite(p.Debug.Sites[l.Pos.Site]); isWrite(p, l) {
				forgetMemory(b.Stops[earliest+1:k+1], anywhere)
			}
		case k >= 0 && p.IsAction(l):
			earliest = k
		}
	}
}

// disownStrays cuts the tie between a store and a stop in another block, as in the vector version of a loop.
// If the blocks were joined, the stop would else stand before the store.
func disownStrays(p *il.Proc, b *il.Block, origins []Origin) {
	for _, l := range b.Lets {
		if from := origins[l.Pos.Site].Block; from != nil && from != b && isStore(l) {
			l.Pos.Site = p.Debug.NewSite(p.Debug.Sites[l.Pos.Site])
		}
	}
}

// Join gives b the stops of next, whose lets are about to follow its own. If those
// begin with a write that has no stop, that gets one, so that none of b can pass it.
func (o *Order) Join(p *il.Proc, b, next *il.Block) {
	if len(b.Stops) > 0 {
		o.enter(p.Debug, next)
		if i := slices.IndexFunc(next.Lets, func(l *il.Let) bool { return o.StopOf(l) >= 0 || isWrite(p, l) }); i >= 0 && o.StopOf(next.Lets[i]) < 0 {
			write := next.Lets[i]
			write.Pos.Site = p.Debug.NewSite(p.Debug.Sites[write.Pos.Site])
			b.Stops = append(b.Stops, il.Stop{Pos: write.Pos})
		}
	}
	b.Stops, next.Stops = append(b.Stops, next.Stops...), nil
}

// An Origin is where the stop of a site is. Its Block is nil if that is nowhere.
type Origin struct {
	Block *il.Block
	Index int
}

// FindOrigins returns them by site. There must be an [il.Debug].
func FindOrigins(p *il.Proc) []Origin {
	origins := make([]Origin, len(p.Debug.Sites))
	for _, b := range p.Blocks {
		for k := range b.Stops {
			origins[b.Stops[k].Pos.Site] = Origin{b, k}
		}
	}
	return origins
}

// indexIn returns -1 if the stop is not in b.
func (o Origin) indexIn(b *il.Block) int {
	if o.Block != b {
		return -1
	}
	return o.Index
}
