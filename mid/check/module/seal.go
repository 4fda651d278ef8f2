package module

import (
	"math/bits"
	"slices"

	"minicc/mid/il"
)

// A seal stands for a procedure in far less room than a copy: it has the symbols
// and signatures in the order of their use, and a 64-bit hash of all else that has a meaning.
type seal struct {
	hash       uint64
	symbols    []*il.Symbol
	signatures []*il.Signature
}

func (s *seal) fits(p *il.Proc) bool {
	now := seal{symbols: make([]*il.Symbol, 0, len(s.symbols)), signatures: make([]*il.Signature, 0, len(s.signatures))}
	now.take(p, nil)
	return now.hash == s.hash && slices.Equal(now.symbols, s.symbols) && slices.Equal(now.signatures, s.signatures)
}

// take makes s the seal of p. If there is a view, it is of p as that shows it.
func (s *seal) take(p *il.Proc, view *trimmed) {
	sig := p.Sig
	if view != nil {
		sig = view.sig
	}
	*s = seal{symbols: s.symbols[:0], signatures: append(s.signatures[:0], sig)}
	for _, slot := range p.Slots {
		s.word(uint64(slot.Size))
		s.word(uint64(slot.Align))
	}
	for id, b := range p.Blocks {
		s.word(uint64(len(b.Lets))<<32 | uint64(len(b.Succs)))
		if id == 0 && view != nil {
			s.values(p, view.params, view)
		} else {
			s.values(p, b.Params, view)
		}
		for _, l := range b.Lets {
			s.let(p, l, view)
		}
		s.let(p, b.Term, view)
		for i := range b.Succs {
			s.word(uint64(b.Succs[i].To.ID))
			s.values(p, b.Succs[i].Args, view)
		}
	}
}

// mix is one to one, both in the hash so far and in w. So no change of a single word goes unseen.
func mix(hash, w uint64) uint64 { return bits.RotateLeft64((hash^w)*0x9e3779b97f4a7c15, 29) }

func (s *seal) word(w uint64) { s.hash = mix(s.hash, w) }

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

func (s *seal) let(p *il.Proc, l *il.Let, view *trimmed) {
	if view != nil {
		l = view.let(l)
	}
	s.word(uint64(l.Op) | uint64(l.Type)<<16 | uint64(l.Cond)<<24 | bit(l.NoWrap)<<32 | uint64(len(l.Outs))<<40)
	if l.Mem != (il.Access{}) {
		s.word(uint64(l.Mem.Record) | uint64(l.Mem.Field)<<16 | uint64(l.Mem.Class)<<32 | bit(l.Mem.Volatile)<<40)
	}
	if l.Sig != nil {
		s.signatures = append(s.signatures, l.Sig)
	}
	for _, c := range l.Cases {
		s.word(uint64(c.Lo))
		s.word(uint64(c.Hi))
		s.word(uint64(c.Succ))
	}
	for _, v := range l.Outs {
		s.word(uint64(v))
	}
	s.values(p, l.Args, view)
}

func (s *seal) values(p *il.Proc, list []il.Value, view *trimmed) {
	hash, values := mix(s.hash, uint64(len(list))), p.Values
	for _, v := range list {
		info := &values[v]
		if view != nil {
			info = view.value(v)
		}
		if info.Kind == il.Variable {
			hash = mix(hash, uint64(v)<<16|uint64(info.Type)<<8)
			continue
		}
		hash = mix(mix(hash, uint64(info.Slot)<<16|uint64(info.Type)<<8|uint64(info.Kind)), uint64(info.Bits))
		if info.Sym != nil {
			s.symbols = append(s.symbols, info.Sym)
		}
	}
	s.hash = hash
}
