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
	s.reset(p)
	for id, b := range p.Blocks {
		if err := s.copyBlock(p, id, b); err != nil {
			return err
		}
	}
	s.findPreds()
	s.NumberNesting()
	return s.verifyScopes()
}

// sized returns n elements, which may hold anything.
func sized[T any](old []T, n int) []T {
	if n > cap(old) {
		return make([]T, n, max(n+n/2, 2*cap(old))) // a procedure grows while it is optimised
	}
	return old[:n]
}

// Cleared returns n zeros, in the memory of old if they fit. Checkers keep their tables so.
func Cleared[T any](old []T, n int) []T {
	old = sized(old, n)
	clear(old)
	return old
}

func (s *Proc) reset(p *il.Proc) {
	size, blocks := p.Size(), len(p.Blocks)
	s.Proc = il.Proc{
		Sym: p.Sym, Sig: p.Sig, Bare: p.Bare, Machine: p.Machine, Pos: p.Pos,
		Blocks: sized(s.Blocks, blocks), Values: append(sized(s.Values, len(p.Values))[:0], p.Values...), Slots: append(s.Slots[:0], p.Slots...),
	}
	for i := range s.Values {
		s.Values[i].Def = nil
	}
	s.lets, s.places = sized(s.lets, size+1)[:1], sized(s.places, size+1)
	s.blocks, s.blockWas, s.letPool = sized(s.blocks, blocks), sized(s.blockWas, blocks), sized(s.letPool, size)
	s.home, s.entries = Cleared(s.home, len(p.Values)), Cleared(s.entries, blocks)
	s.valuePool, s.edgePool = s.valuePool[:0], s.edgePool[:0]
}

// keep copies list to the end of a pool. If the pool moves, earlier copies stay where they are.
func keep[T any](pool *[]T, list []T) []T {
	start := len(*pool)
	//lint:ignore S1011 the lists have a few elements, for which a loop is quicker than a call of memmove
	for _, item := range list {
		*pool = append(*pool, item)
	}
	return (*pool)[start:len(*pool):len(*pool)]
}

func (s *Proc) copyBlock(p *il.Proc, id int, b *il.Block) error {
	isListed := func(b *il.Block) bool { return b != nil && uint(b.ID) < uint(len(p.Blocks)) && p.Blocks[b.ID] == b }
	if b.ID != id || id > 0 && (!isListed(b.Parent) || b.Parent.ID >= id) {
		return check.Site{Proc: p, Block: b}.Violates("well-scoped", "no earlier block defines %v", b)
	}
	c, first := &s.blocks[id], len(s.lets)-1
	c.ID, c.Name, c.Remainder, c.Parent = id, b.Name, b.Remainder, nil
	s.Blocks[id], s.blockWas[id] = c, b.Mark
	b.Mark, c.Mark = il.Mark(id+1), il.Mark(id+1)
	if id > 0 {
		c.Parent = &s.blocks[b.Parent.ID]
	}
	c.Params, c.Lets = keep(&s.valuePool, b.Params), s.letPool[first:][:len(b.Lets):len(b.Lets)]
	rebound := s.bind(c.Params, c, nil)
	for i, l := range b.Lets {
		c.Lets[i] = s.copyLet(l, id)
		rebound = max(rebound, s.bind(l.Outs, c, c.Lets[i]))
	}
	if rebound != il.None {
		return check.Site{Proc: p, Block: b}.Violates("renamed apart", "%v is bound more than once, or is no variable", rebound)
	}
	c.Term, c.Succs = s.copyLet(b.Term, id), keep(&s.edgePool, b.Succs)
	for i := range c.Succs {
		e := &c.Succs[i]
		if !isListed(e.To) || e.To.ID == 0 || len(e.Args) != len(e.To.Params) {
			return check.Site{Proc: p, Block: b}.Violates("well-formed", "%v cannot be applied so", e.To)
		}
		s.entries[e.To.ID]++
		e.To, e.Args = &s.blocks[e.To.ID], keep(&s.valuePool, e.Args)
	}
	return nil
}

func (s *Proc) copyLet(l *il.Let, block int) *il.Let {
	mark := il.Mark(len(s.lets))
	s.lets, s.places[mark] = s.lets[:mark+1], place{int32(block), l.Mark}
	c := &s.lets[mark]
	l.Mark, c.Mark = mark, mark
	c.Op, c.Type, c.From, c.Cond, c.NoWrap, c.Mem, c.Pos = l.Op, l.Type, l.From, l.Cond, l.NoWrap, l.Mem, l.Pos
	c.Outs, c.Args = keep(&s.valuePool, l.Outs), keep(&s.valuePool, l.Args)
	if c.Sig != l.Sig || c.Regs != l.Regs || c.Cases != nil || l.Cases != nil {
		c.Sig, c.Regs, c.Cases = l.Sig, l.Regs, append([]il.Case(nil), l.Cases...)
	}
	return c
}

// bind records the binder of vars, and returns one that may not be bound, or None.
func (s *Proc) bind(vars []il.Value, b *il.Block, l *il.Let) (rebound il.Value) {
	for _, v := range vars {
		if s.home[v] != 0 || !s.IsVar(v) {
			rebound = v
		}
		s.home[v], s.Values[v].Def = int32(b.Mark), l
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

func (s *Proc) verifyScopes() error {
	for _, b := range s.Blocks {
		for _, l := range b.Lets {
			if v := s.unscoped(l.Args, b, l); v != il.None {
				return s.At(l).Violates("well-scoped", "%v is read outside the scope of its binding", v)
			}
		}
		v := s.unscoped(b.Term.Args, b, b.Term)
		for i := range b.Succs {
			e := &b.Succs[i]
			if v = max(v, s.unscoped(e.Args, b, b.Term)); !e.To.Parent.Dominates(b) {
				return s.At(b.Term).Violates("well-scoped", "%v is applied outside its scope", e.To)
			}
		}
		if v != il.None {
			return s.At(b.Term).Violates("well-scoped", "%v is read outside the scope of its binding", v)
		}
	}
	return nil
}

// unscoped returns an operand that is not in scope at the let l of b, or None.
func (s *Proc) unscoped(operands []il.Value, b *il.Block, l *il.Let) il.Value {
	for _, v := range operands {
		switch home := s.home[v]; {
		case home == int32(b.Mark):
			if def := s.Def(v); def != nil && def.Mark >= l.Mark {
				return v
			}
		case home == 0 && !s.IsConst(v), home != 0 && !s.blocks[home-1].Dominates(b):
			return v
		}
	}
	return il.None
}

// At returns the site of l, for a verdict.
func (s *Proc) At(l *il.Let) check.Site {
	return check.Site{Proc: &s.Proc, Block: s.BlockOf(l), Let: l}
}
