package amd64

import (
	"minicc/mid/il"
)

// address is base + index*scale + symbol + displacement. Any part may be missing.
type address struct {
	base, index  il.Value
	scale        int64
	symbol       il.Value // a SymAddr without an offset
	displacement int64
}

// addressOperands is the number of operands that stand for an address.
const addressOperands = 4

// maxDisplacement leaves room in 32 bits for the address of a symbol or a slot.
const maxDisplacement = 1 << 28

// addressMatcher gathers the terms of a sum.
type addressMatcher struct {
	*selector
	address
	// inMemory is set for the address of an access, which absorbs lets for free.
	inMemory bool
}

// absorb returns the let that bound v, if its operation is op and it may as well be part of the address.
func (m *addressMatcher) absorb(v il.Value, op il.Op) *il.Let {
	if m.inMemory {
		return m.Nearby(v, op)
	}
	return m.Single(v, op)
}

// peel moves the constants that are added to v into the displacement, scale times each.
func (m *addressMatcher) peel(v il.Value, scale int64) il.Value {
	for {
		l := m.DefBy(v, il.Add)
		if l == nil || m.IsCarried(v) || !m.inMemory && m.Single(v, il.Add) == nil {
			return v
		}
		if n, ok := m.IntValue(l.Args[1]); !ok || !m.displace(n, scale) {
			return v
		}
		v = l.Args[0]
	}
}

func (m *addressMatcher) displace(n, scale int64) bool {
	sum := m.displacement + n*scale
	if !fits32(n) || sum <= -maxDisplacement || sum >= maxDisplacement {
		return false
	}
	m.displacement = sum
	return true
}

// term adds one of at most two terms.
func (m *addressMatcher) term(v il.Value) {
	v = m.peel(v, 1)
	info := m.Values[v]
	switch {
	case info.Kind == il.Number && m.displace(info.Bits, 1):
		return
	case info.Kind == il.SymAddr && m.symbol == il.None && !m.Options.PIC && m.displace(info.Bits, 1):
		m.symbol = m.Addr(info.Sym, 0)
		return
	case info.Kind == il.SymAddr && m.displace(info.Bits, 1):
		v = m.Addr(info.Sym, 0)
	}
	if l := m.absorb(v, il.Shl); l != nil && m.index == il.None {
		if n, ok := m.IntValue(l.Args[1]); ok && 1 <= n && n <= 3 {
			m.index, m.scale = m.peel(l.Args[0], 1<<n), 1<<n
			return
		}
	}
	switch {
	case m.base == il.None:
		m.base = v
	case info.Kind == il.SlotAddr:
		m.base, m.index = v, m.base
	default:
		m.index = v
	}
}

// addressOf returns the operands for an access at v.
func (s *selector) addressOf(v il.Value) []il.Value {
	m := addressMatcher{selector: s, address: address{scale: 1}, inMemory: true}
	v = m.peel(v, 1)
	if l := m.absorb(v, il.Add); l != nil && s.OnlyAddresses(v) {
		m.term(l.Args[0])
		m.term(l.Args[1])
	} else {
		m.term(v)
	}
	return s.operandsOf(m.address)
}

// sumOf returns x + y as an address.
func (s *selector) sumOf(x, y il.Value) address {
	m := addressMatcher{selector: s, address: address{scale: 1}}
	if n, ok := s.IntValue(y); ok && m.displace(n, 1) {
		if l := s.Single(x, il.Add); l != nil {
			m.term(l.Args[0])
			x = l.Args[1]
		}
		m.term(x)
	} else {
		m.term(x)
		m.term(y)
	}
	return m.address
}

// savesWork reports whether lea does more for a sum than one addition.
func (s *selector) savesWork(sum il.Value) bool {
	a := s.sumOf(s.Def(sum).Args[0], s.Def(sum).Args[1])
	return a.scale != 1 || a.symbol != il.None || s.Values[a.base].Kind == il.SlotAddr || a.index != il.None && a.displacement != 0
}

// operandsOf returns base, index, scale and displacement. The base may be the
// address of a slot, and the displacement that of a symbol.
func (s *selector) operandsOf(a address) []il.Value {
	if info := &s.Values[a.base]; info.Kind == il.SymAddr && a.index == il.None && a.symbol == il.None && !s.Options.NeedsGOT(info.Sym) {
		a.base, a.symbol = il.None, a.base
	}
	if a.base == il.None && a.scale == 2 {
		a.base, a.scale = a.index, 1
	}
	if s.Values[a.base].Kind != il.SlotAddr {
		a.base = s.Reg(a.base)
	}
	displacement := s.Int(il.I64, a.displacement)
	if a.symbol != il.None {
		displacement = s.Displaced(a.symbol, a.displacement)
	}
	return []il.Value{a.base, s.Reg(a.index), s.Int(il.I64, a.scale), displacement}
}
