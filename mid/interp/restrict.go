package interp

// A promise is a restrict parameter, during one call. It keeps track of the
// bytes of the object that the parameter points into.
type promise struct {
	object *object
	// outer is the promise that the argument derived from.
	outer *promise
	// call orders the promises that are in force: it is the serial number of the frame.
	call uint64
	name string
	uses map[int64]uses // by offset / 64
}

// uses has a bit for each of 64 bytes.
type uses struct{ derived, other, written uint64 }

// A derivation says which restrict parameters a value derives from.
type derivation struct {
	// basis is the innermost of them.
	basis *promise
	// isVague marks a value that is made from one by more than copies and sums. It may count either way.
	isVague bool
}

func derivationOfSum(x, y *datum) derivation {
	if y.derivation == (derivation{}) && (y.object == nil || x.basis == nil) {
		return x.derivation
	}
	if x.derivation == (derivation{}) && (x.object == nil || y.basis == nil) {
		return y.derivation
	}
	return derivation{isVague: true}
}

// restrict makes a promise of an argument of the current frame.
func (m *machine) restrict(arg *datum, name string) {
	o := arg.object
	if o == nil {
		o = m.objectAt(arg.Bits())
	}
	if o == nil || m.Tolerant {
		return
	}
	p := &promise{object: o, outer: arg.basis, call: m.serial, name: name, uses: make(map[int64]uses)}
	arg.basis, o.promises, m.promises = p, append(o.promises, p), append(m.promises, p)
}

func (f *frame) endPromises() {
	for _, p := range f.promises {
		p.object.promises, p.uses = p.object.promises[:len(p.object.promises)-1], nil
	}
	f.promises = f.promises[:0]
}

// holdToPromises is stuck once a byte is written, and accessed both through a restrict parameter and otherwise.
func (m *machine) holdToPromises(address *datum, at place, size int64, intent intent) {
	if address.isVague || address.object == nil && address.basis == nil {
		return
	}
	basis := address.basis
	for i := len(at.object.promises) - 1; i >= 0; i-- {
		p := at.object.promises[i]
		for basis != nil && basis.call > p.call {
			basis = basis.outer
		}
		for word, bytes := range bitRange(at.offset, size) {
			u := p.uses[word]
			if basis == p {
				u.derived |= bytes
			} else {
				u.other |= bytes
			}
			if intent == writing {
				u.written |= bytes
			}
			if p.uses[word] = u; u.derived&u.other&u.written != 0 {
				m.stuck("a byte of %v is written, and is accessed both through %s and otherwise", m.name(at.object), p.name)
			}
		}
	}
}
