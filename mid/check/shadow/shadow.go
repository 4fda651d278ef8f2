// Package shadow keeps the checkers' own copy of a procedure, which no pass can change.
//
// A copy is taken only of IL/F that is renamed apart and well-scoped. It takes on
// trust nothing that a pass maintains: it finds its own Defs and Preds, and verifies
// that each block's Parent dominates it. So in a copy the equational lemma holds:
// wherever the result of a pure let is in scope, it equals the let's operation on
// the present values of the operands.
package shadow

import (
	"minicc/mid/check"
	"minicc/mid/il"
)

// Proc is a copy of a procedure, with the same handles and block IDs. The zero
// Proc is ready for use, and each Take reuses its memory.
//
// Its lets and terminators have the marks 1, 2, and so on, in the order of the
// blocks. A block's mark is one more than its ID.
type Proc struct {
	il.Proc
	lets      []il.Let // by mark
	places    []place  // by mark
	home      []int32  // by value: the mark of the block that binds it
	blocks    []il.Block
	blockWas  []il.Mark // by ID
	letPool   []*il.Let
	valuePool []il.Value
	kept      int // of valuePool
	edgePool  []il.Edge
	predPool  []il.Pred
	entries   []int32 // by ID: the number of edges into the block
}

type place struct {
	block int32
	was   il.Mark
}

// NumLets bounds the marks of lets and terminators.
func (s *Proc) NumLets() int { return len(s.lets) }

// Let returns the let or terminator with the mark, or nil if there is none.
func (s *Proc) Let(m il.Mark) *il.Let {
	if m <= 0 || int(m) >= len(s.lets) {
		return nil
	}
	return &s.lets[m]
}

// Block returns the block with the mark, or nil if there is none.
func (s *Proc) Block(m il.Mark) *il.Block {
	if m <= 0 || int(m) > len(s.Blocks) {
		return nil
	}
	return s.Blocks[m-1]
}

// BlockOf returns the block that holds l.
func (s *Proc) BlockOf(l *il.Let) *il.Block { return s.Blocks[s.places[l.Mark].block] }

// Index returns the position of l in its block. That of a terminator is the number of lets.
func (s *Proc) Index(l *il.Let) int {
	b := s.BlockOf(l)
	return len(b.Lets) - int(b.Term.Mark-l.Mark)
}

// Home returns the block that binds v, or nil. The handle may be one that only a later copy has.
func (s *Proc) Home(v il.Value) *il.Block {
	if int(v) >= len(s.home) {
		return nil
	}
	return s.Block(il.Mark(s.home[v]))
}

// NumHandles returns the number of values that the original had. Up to there, a handle means the same
// in every later copy. The handles of constants that a checker adds mean something in s alone.
func (s *Proc) NumHandles() int { return len(s.home) }

// Trim forgets the constants that checkers have added.
func (s *Proc) Trim() {
	s.Proc = il.Proc{Sym: s.Sym, Sig: s.Sig, Bare: s.Bare, Machine: s.Machine, Pos: s.Pos, Blocks: s.Blocks, Values: s.Values[:len(s.home)], Slots: s.Slots}
}

// LetWas returns the mark that the original of l claimed to have in the copy before.
func (s *Proc) LetWas(l *il.Let) il.Mark { return s.places[l.Mark].was }

// BlockWas is LetWas for a block.
func (s *Proc) BlockWas(b *il.Block) il.Mark { return s.blockWas[b.ID] }

// Take makes s a copy of p, and gives the blocks and lets of p their new marks.
func (s *Proc) Take(p *il.Proc) error {
	if err := s.copyNesting(p); err != nil {
		return err
	}
	s.copyValues(p)
	for _, b := range p.Blocks {
		if err := s.copyBlock(p, b); err != nil {
			return err
		}
	}
	s.findPreds()
	return nil
}

// Room returns the number of lets that s can take without more memory.
func (s *Proc) Room() int { return cap(s.letPool) }

// sized returns n elements, which may hold anything.
func sized[T any](old []T, n int) []T {
	if n > cap(old) {
		return make([]T, n, n+max(n/3, min(n, 256))) // a procedure grows while it is optimised
	}
	return old[:n]
}

// Cleared returns n zeros, in the memory of old if they fit. Checkers keep their tables so.
func Cleared[T any](old []T, n int) []T {
	old = sized(old, n)
	clear(old)
	return old
}

func isListed(p *il.Proc, b *il.Block) bool {
	return b != nil && uint(b.ID) < uint(len(p.Blocks)) && p.Blocks[b.ID] == b
}

// copyNesting gives s empty blocks that are nested as those of p, and room for what they hold.
func (s *Proc) copyNesting(p *il.Proc) error {
	n := len(p.Blocks)
	s.Proc = il.Proc{
		Sym: p.Sym, Sig: p.Sig, Bare: p.Bare, Machine: p.Machine, Pos: p.Pos,
		Blocks: sized(s.Blocks, n), Values: s.Values, Slots: append(s.Slots[:0], p.Slots...),
	}
	s.blocks, s.blockWas, s.entries = sized(s.blocks, n), sized(s.blockWas, n), Cleared(s.entries, n)
	size, edges, params := 0, 0, 0
	for id, b := range p.Blocks {
		if b.ID != id || id > 0 && (!isListed(p, b.Parent) || b.Parent.ID >= id) {
			return check.Site{Proc: p, Block: b}.Violates("well-scoped", "no earlier block defines %v", b)
		}
		c := &s.blocks[id]
		c.ID, c.Name, c.Remainder = id, b.Name, b.Remainder
		s.Blocks[id], s.blockWas[id] = c, b.Mark
		b.Mark, c.Mark = il.Mark(id+1), il.Mark(id+1)
		if id > 0 {
			c.Parent = &s.blocks[b.Parent.ID]
		}
		size, edges, params = size+len(b.Lets)+1, edges+len(b.Succs), params+len(b.Params)
	}
	s.NumberNesting()
	s.lets, s.places, s.letPool = sized(s.lets, size+1)[:1], sized(s.places, size+1), sized(s.letPool, size)
	s.edgePool = sized(s.edgePool, edges)[:0]
	s.valuePool, s.kept = sized(s.valuePool, max(3*(size+params), len(s.valuePool))), 0
	return nil
}

// copyValues leaves every variable unbound.
func (s *Proc) copyValues(p *il.Proc) {
	s.Values, s.home = sized(s.Values, len(p.Values)), Cleared(s.home, len(p.Values))
	const cached = 256
	for start := 0; start < len(s.Values); start += cached {
		part := s.Values[start:min(start+cached, len(s.Values))]
		copy(part, p.Values[start:])
		for i := range part {
			part[i].Def = nil
		}
	}
}

// room returns n elements of the pool of values. If that is used up, what it holds stays where it is.
func (s *Proc) room(n int) []il.Value {
	if s.kept += n; s.kept > len(s.valuePool) {
		s.valuePool, s.kept = make([]il.Value, 2*s.kept), n
	}
	return s.valuePool[s.kept-n : s.kept : s.kept]
}

// copyBlock comes after the copying of all the blocks that b is nested in. So whatever is in scope has been bound.
func (s *Proc) copyBlock(p *il.Proc, b *il.Block) error {
	c, first := &s.blocks[b.ID], len(s.lets)-1
	c.Params, c.Lets = s.room(len(b.Params)), s.letPool[first:][:len(b.Lets):len(b.Lets)]
	rebound := s.bind(c.Params, b.Params, c, nil)
	for i := 0; i <= len(b.Lets); i++ {
		l := b.Term
		if i < len(b.Lets) {
			l = b.Lets[i]
		}
		copied := s.copyLet(l, c)
		if v := s.read(copied.Args, l.Args, c); v != il.None {
			return check.Site{Proc: p, Block: b, Let: l}.Violates("well-scoped", "%v is read outside the scope of its binding", v)
		}
		if i < len(b.Lets) {
			c.Lets[i], rebound = copied, max(rebound, s.bind(copied.Outs, l.Outs, c, copied))
		} else {
			c.Term = copied
			copy(copied.Outs, l.Outs)
		}
	}
	if rebound != il.None {
		return check.Site{Proc: p, Block: b}.Violates("renamed apart", "%v is bound more than once, or is no variable", rebound)
	}
	return s.copyEdges(p, b, c)
}

func (s *Proc) copyEdges(p *il.Proc, b, c *il.Block) error {
	at, start := check.Site{Proc: p, Block: b, Let: b.Term}, len(s.edgePool)
	s.edgePool = s.edgePool[:start+len(b.Succs)]
	c.Succs = s.edgePool[start:len(s.edgePool):len(s.edgePool)]
	for i := range b.Succs {
		e, copied := &b.Succs[i], &c.Succs[i]
		if !isListed(p, e.To) || e.To.ID == 0 || len(e.Args) != len(e.To.Params) {
			return at.Violates("well-formed", "%v cannot be applied so", e.To)
		}
		s.entries[e.To.ID]++
		copied.To, copied.Args, copied.Unlikely = &s.blocks[e.To.ID], s.room(len(e.Args)), e.Unlikely
		if !copied.To.Parent.Dominates(c) {
			return at.Violates("well-scoped", "%v is applied outside its scope", e.To)
		}
		if v := s.read(copied.Args, e.Args, c); v != il.None {
			return at.Violates("well-scoped", "%v is read outside the scope of its binding", v)
		}
	}
	return nil
}

// copyLet copies all but the operands and the results, for which it makes room.
func (s *Proc) copyLet(l *il.Let, b *il.Block) *il.Let {
	mark := il.Mark(len(s.lets))
	s.lets, s.places[mark] = s.lets[:mark+1], place{int32(b.ID), l.Mark}
	c := &s.lets[mark]
	l.Mark, c.Mark = mark, mark
	c.Op, c.Type, c.From, c.Cond, c.NoWrap, c.Mem, c.Pos = l.Op, l.Type, l.From, l.Cond, l.NoWrap, l.Mem, l.Pos
	both := s.room(len(l.Outs) + len(l.Args))
	c.Outs, c.Args = both[:len(l.Outs):len(l.Outs)], both[len(l.Outs):]
	if c.Sig != l.Sig || c.Regs != l.Regs || c.Cases != nil || l.Cases != nil {
		c.Sig, c.Regs, c.Cases = l.Sig, l.Regs, append([]il.Case(nil), l.Cases...)
	}
	return c
}

// read copies operands, and returns one that is not in scope after what b has bound so far, or None.
func (s *Proc) read(to, operands []il.Value, b *il.Block) il.Value {
	for i, v := range operands {
		to[i] = v
		switch home := s.home[v]; {
		case home == int32(b.Mark), v == il.None:
		case home == 0 && !s.IsConst(v), home != 0 && !s.blocks[home-1].Dominates(b):
			return v
		}
	}
	return il.None
}

// bind copies vars and records their binder. It returns one that may not be bound, or None.
func (s *Proc) bind(to, vars []il.Value, b *il.Block, l *il.Let) (rebound il.Value) {
	for i, v := range vars {
		if s.home[v] != 0 || !s.IsVar(v) {
			rebound = v
		}
		to[i], s.home[v], s.Values[v].Def = v, int32(b.Mark), l
	}
	return rebound
}

func (s *Proc) findPreds() {
	s.predPool = sized(s.predPool, len(s.edgePool))
	pool := s.predPool
	for id, b := range s.Blocks {
		b.Preds, pool = pool[:0:s.entries[id]], pool[s.entries[id]:]
	}
	for _, b := range s.Blocks {
		for i := range b.Succs {
			to := b.Succs[i].To
			to.Preds = append(to.Preds, il.Pred{From: b, Index: i})
		}
	}
}

// At returns the site of l, for a verdict.
func (s *Proc) At(l *il.Let) check.Site {
	return check.Site{Proc: &s.Proc, Block: s.BlockOf(l), Let: l}
}
