package interp

import "minicc/mid/il"

// provenance says what a value may reach if it is used as an address.
type provenance struct {
	// object is the one that the value belongs to, or nil.
	object *object
	derivation
	// limit, unless it is zero, keeps a value that belongs to no object from those that were born then or later.
	limit    birth
	isOffset bool
}

// escape makes the object that a value belongs to escape.
func (p *provenance) escape() {
	if p.object != nil {
		p.object.escape()
	}
}

// plus returns an address with a constant added.
func (d datum) plus(offset int64) datum {
	d.Value = Int(d.Bits() + offset)
	return flawed(d.Value, d.flawsOrNone()).with(d.provenance)
}

func (d datum) with(p provenance) datum {
	d.provenance = p
	return d
}

// provenanceOf is for the result of a let that is no copy.
func (m *machine) provenanceOf(l *il.Let, args []datum) (p provenance) {
	switch {
	case l.Op == il.Cmp:
		return p
	case l.Op == il.Add && l.Type == il.I64 && (args[0].object == nil || args[1].object == nil):
		return m.provenanceOfSum(l, args)
	}
	for i := range args {
		if args[i].escape(); args[i].object != nil && args[i].object.isOnStack() && !m.isLibrary {
			m.outcome.usedLayout = true
		}
		p.isVague = p.isVague || args[i].derivation != derivation{}
	}
	switch l.Op {
	case il.Mul, il.Shl, il.ShrS, il.ShrU, il.DivS, il.DivU, il.SExt, il.ZExt:
		p.isOffset = true
	}
	return p
}

func (m *machine) provenanceOfSum(l *il.Let, args []datum) (p provenance) {
	if p.object = args[0].object; p.object == nil {
		p.object = args[1].object
	}
	p.derivation = derivationOfSum(&args[0], &args[1])
	if p.object != nil {
		return p
	}
	// Adding an offset does not widen what a variable may reach.
	isOffset := func(i int) bool { return args[i].isOffset || m.proc.IsConst(l.Args[i]) }
	for i := range args {
		switch {
		case isOffset(i) || !isOffset(1-i):
		case il.IsNull(args[i].Bits()):
			p.limit = beginning
		default:
			p.limit = args[i].limit
		}
	}
	return p
}

// An intent is what an access is for.
type intent uint8

const (
	reading intent = iota
	writing
)

// access returns the place of the size bytes at an address, if the program may use them so.
func (m *machine) access(address *datum, size int64, intent intent) place {
	if size == 0 {
		return place{}
	}
	var o *object
	if m.AsC {
		o = m.reachInC(address, size, intent)
	} else {
		o = m.reach(address, size)
	}
	at := place{o, address.Bits() - o.address}
	switch {
	case o.sym != nil && !o.sym.IsDefined():
		m.unsupported("an access to %v, which is not defined", o)
	case !o.holds(address.Bits(), size):
		m.stuck("an access to %d bytes at offset %d of %v, which has %d", size, at.offset, o, o.size)
	case intent == writing && o.isReadOnly():
		m.stuck("a store to %v, which is read-only", o)
	case len(m.protections) > 0 && m.isProtected(address.Bits(), size, intent):
		m.stuck("an access to %v that the protection of its page forbids", m.name(o))
	case intent == writing && o.stores != nil:
		o.stores.add(at.offset, size)
	}
	if len(o.promises) > 0 {
		m.holdToPromises(address, at, size, intent)
	}
	return at
}

// reach returns the live object that an access must lie within.
func (m *machine) reach(address *datum, size int64) *object {
	at, o := m.decide(address, "an address"), address.object
	if o == nil {
		switch o = m.objectAt(at); {
		case o == nil:
			m.stuck("an access to %d bytes at %#x, where there is no object", size, uint64(at))
		case m.Tolerant:
		case !o.hasEscaped:
			m.stuck("an access to %v, which has not escaped, by an address that does not belong to it", o)
		case address.limit != 0 && o.born >= address.limit:
			m.stuck("an access to %v by an offset from null, or from a parameter that is older", o)
		}
	}
	if o.isDead {
		m.stuck("an access to %v after the end of its life", o)
	}
	if m.Tolerant && !o.holds(at, size) {
		if other := m.objectAt(at); other != nil && other.hasEscaped {
			return other
		}
	}
	return o
}
