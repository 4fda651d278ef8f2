package il

// IsStrewn reports whether p is too large for the processor's caches, and so much of it is new that [Proc.Pack] would pay.
func (p *Proc) IsStrewn() bool {
	const cached = 4096
	return p.strewn > cached+p.packedSize/3
}

// Pack moves the blocks and lets of p, which is nested, to new memory, in the order in
// which passes walk them. The term stays the same, with its handles, IDs and marks, but pointers into it are void.
func (p *Proc) Pack() {
	size, edges, values := 0, 0, 0
	for _, b := range p.Blocks {
		size, edges, values = size+len(b.Lets)+1, edges+len(b.Succs), values+len(b.Params)
		for i := range b.Succs {
			values += len(b.Succs[i].Args)
		}
	}
	for i := range p.Values {
		p.Values[i].Def = nil
	}
	blocks, lets := make([]Block, len(p.Blocks)), make([]Let, size)
	letPool, edgePool, valuePool := make([]*Let, 0, size), make([]Edge, 0, edges), make([]Value, 0, values)
	move := func(l *Let) *Let {
		to := &lets[0]
		*to, lets = *l, lets[1:]
		to.Outs, to.Args = append(to.inline[:0:1], l.Outs...), append(to.inline[1:1], l.Args...)
		for _, v := range to.Outs {
			p.Values[v].Def = to
		}
		return to
	}
	for id, old := range p.Blocks {
		b := &blocks[id]
		*b, p.Blocks[id] = *old, b
		b.Params, b.Lets, b.Succs = pooled(&valuePool, b.Params), pooled(&letPool, b.Lets), pooled(&edgePool, b.Succs)
		if b.Parent != nil {
			b.Parent = &blocks[b.Parent.ID]
		}
		for i, l := range b.Lets {
			b.Lets[i] = move(l)
		}
		b.Term = move(b.Term)
		for i := range b.Succs {
			e := &b.Succs[i]
			e.To, e.Args = &blocks[e.To.ID], pooled(&valuePool, e.Args)
		}
	}
	p.FindPreds()
	p.spareLets, p.strewn, p.packedSize = nil, 0, size
}

// pooled copies list to the end of a pool.
func pooled[T any](pool *[]T, list []T) []T {
	start := len(*pool)
	*pool = append(*pool, list...)
	return (*pool)[start:len(*pool):len(*pool)]
}
