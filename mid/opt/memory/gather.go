package memory

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt"
)

// GatherBytes finds integers that are put together piece by piece. If the pieces
// are neighbours in memory they become one load, and if they are in reverse
// order, a byte swap.
//
//	let a = zext (load.i8 (p)) in
//	let b = zext (load.i8 (p + 1)) in     =>     zext (bswap (load.i16 (p)))
//	a << 8 | b
//
// Like all of IL, it takes memory to be little-endian.
func GatherBytes(p *il.Proc, env *opt.Env) bool {
	g := &gatherer{p: p, env: env}
	for _, b := range p.Blocks {
		g.block, g.position, g.before = b, nil, nil
		// Backwards, so that a whole comes before its parts.
		for _, l := range slices.Backward(b.Lets) {
			if mayGather(p, l) && !g.isPart(l) {
				g.gather(l)
			}
		}
		b.InsertBefore(g.before)
	}
	return opt.Moved(p, g.parts != nil, nil)
}

type gatherer struct {
	p       *il.Proc
	env     *opt.Env
	aliases *analysis.Aliases
	uses    []int32
	parts   []bool // by value: it served only a whole that has been replaced

	block    *il.Block
	position map[*il.Let]int
	before   map[*il.Let][]*il.Let
}

// mayGather reports whether l combines pieces, or cuts such a combination to size.
func mayGather(p *il.Proc, l *il.Let) bool {
	if !l.Type.IsInt() || l.Type == il.I8 {
		return false
	}
	if l.Op == il.Trunc && p.Def(l.Args[0]) != nil {
		l = p.Def(l.Args[0])
	}
	isPiece := func(v il.Value) bool {
		def := p.Def(v)
		return def != nil && slices.Contains([]il.Op{il.Shl, il.ShrU, il.And, il.RotL, il.ZExt, il.Or, il.Xor, il.Add}, def.Op)
	}
	return (l.Op == il.Or || l.Op == il.Xor || l.Op == il.Add) && isPiece(l.Args[0]) && isPiece(l.Args[1])
}

func (g *gatherer) isPart(l *il.Let) bool { return int(l.Dst()) < len(g.parts) && g.parts[l.Dst()] }

func (g *gatherer) gather(l *il.Let) {
	all := traceBytes(g.p, l.Dst())
	bytes, low := all[:l.Type.Size()], int64(0)
	for ; len(bytes) > 0 && bytes[0].v == il.None; low++ {
		bytes = bytes[1:]
	}
	for len(bytes) > 0 && bytes[len(bytes)-1].v == il.None {
		bytes = bytes[:len(bytes)-1]
	}
	if len(bytes) < 2 || bytes[0].v == l.Dst() {
		return
	}
	if g.uses == nil {
		g.uses = g.p.UseCounts()
	}
	whole := bytes[0].v
	run, ok := runWithin(bytes)
	if ok && (!run.reversed && run.size != g.p.TypeOf(whole).Size() || g.p.Def(whole) == g.p.Def(l.Args[0])) {
		return // nothing is gained
	}
	if !ok {
		if whole, run = g.loadAtOnce(bytes); whole == il.None {
			return
		}
	}
	b := &il.Builder{Proc: g.p, Block: &il.Block{}, Line: l.Pos}
	result := b.Resize(il.ZExt, l.Type, run.extract(b, whole))
	g.markParts(l)
	l.Become(il.Copy, b.BinaryInt(il.Shl, result, 8*low))
	g.insert(b.Block.Lets, l)
}

func (g *gatherer) insert(lets []*il.Let, before *il.Let) {
	if g.before == nil {
		g.before = make(map[*il.Let][]*il.Let)
	}
	g.before[before] = append(g.before[before], lets...)
}

func (g *gatherer) markParts(whole *il.Let) {
	if g.parts == nil {
		g.parts = make([]bool, len(g.uses))
	}
	for work, steps := slices.Clone(whole.Args), 0; len(work) > steps; steps++ {
		v := work[steps]
		if l := g.p.Def(v); l != nil && int(v) < len(g.uses) && g.uses[v] == 1 && !g.parts[v] && g.p.IsPure(l) {
			g.parts[v], work = true, append(work, l.Args...)
		}
	}
}

// loadAtOnce loads the bytes with one access, beside the last of the loads that they come from. It returns None if it cannot.
func (g *gatherer) loadAtOnce(bytes []byteOf) (il.Value, byteRun) {
	first, last, ok := g.span(bytes)
	if !ok {
		return il.None, byteRun{}
	}
	if g.aliases == nil {
		g.aliases = analysis.FindAliases(g.p, g.env.Summaries)
	}
	anchor := g.block.Lets[last]
	ref := g.aliases.Ref(anchor)
	positions := make([]int64, 0, 8)
	for _, b := range bytes {
		part := g.aliases.Ref(g.p.Def(b.v))
		if !part.SameBase(ref.Place) {
			return il.None, byteRun{}
		}
		positions, ref.Mem = append(positions, part.Offset+b.index-ref.Offset), ref.Mem.Common(part.Mem)
	}
	run, ok := findRun(positions)
	ref.Offset, ref.Size = ref.Offset+run.first, run.size
	if !ok || slices.ContainsFunc(g.block.Lets[first:last], func(l *il.Let) bool { return g.aliases.MayWrite(l, ref) }) {
		return il.None, byteRun{}
	}
	b := &il.Builder{Proc: g.p, Block: &il.Block{}, Line: anchor.Pos}
	whole := b.Load(il.IntOfSize(run.size), b.Offset(anchor.Args[0], run.first), ref.Mem)
	g.insert(b.Block.Lets, anchor)
	return whole, byteRun{0, run.size, run.reversed}
}

// span returns the positions in the block of the first and the last load, if
// all the bytes come from loads that stand close together there.
func (g *gatherer) span(bytes []byteOf) (first, last int, ok bool) {
	if slices.ContainsFunc(bytes, func(b byteOf) bool { l := g.p.DefBy(b.v, il.Load); return l == nil || l.Mem.Volatile }) {
		return 0, 0, false
	}
	if g.position == nil {
		g.position = make(map[*il.Let]int)
		for i, l := range g.block.Lets {
			if l.Op == il.Load {
				g.position[l] = i
			}
		}
	}
	first = len(g.block.Lets)
	for _, b := range bytes {
		at, here := g.position[g.p.Def(b.v)]
		if !here {
			return 0, 0, false
		}
		first, last = min(first, at), max(last, at)
	}
	return first, last, last-first <= searchBudget
}
