package affine

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// A polynomial says what an address is, but not what object it belongs to:
// p + (q - p) equals q, and belongs to p's. So an address is computed from a
// polynomial only if the pointer that it was added to is still a term of that.

// keepsPointer reports whether start, the value of v on the first trip round l,
// has a term for each addend of v that may belong to an object.
func (a *Analysis) keepsPointer(l *analysis.Canonical, v il.Value, start Poly) bool {
	const maxAddends = 64
	addends := append(make([]il.Value, 0, 16), v)
	for i := 0; i < len(addends) && i < maxAddends; i++ {
		v := addends[i]
		if a.p.TypeOf(v) != il.I64 || a.p.Values[v].Kind == il.Number {
			continue
		}
		name := v
		if a.p.IsConst(v) {
			name, _ = a.p.SplitOffset(v)
		}
		if start.has(product{atomOf(name, Wrapping)}) {
			continue
		}
		let := a.p.Def(v)
		if param := slices.Index(l.Header.Params, v); param >= 0 {
			addends = append(addends, l.Entry().Args[param])
			continue
		} else if let == nil {
			return false
		}
		switch let.Op {
		case il.Add, il.Copy:
			addends = append(addends, let.Args...)
		case il.Sub, il.Neg, il.Mul, il.Shl, il.SExt, il.ZExt, il.Opaque: // these belong to no object
		default:
			return false
		}
	}
	return len(addends) <= maxAddends
}

func (x Poly) has(factors product) bool {
	return slices.ContainsFunc(x.terms, func(t term) bool { return t.factors == factors })
}

// mayBePointer reports whether t may belong to an object.
func (t term) mayBePointer() bool {
	return t.coefficient == 1 && t.factors[1] == 0 && t.factors[0].view() == Wrapping
}

// MayBePointer reports whether the value of x may belong to an object.
func (x Poly) MayBePointer() bool { return slices.ContainsFunc(x.terms, term.mayBePointer) }

// Subtracts reports whether x is computed as a difference, which belongs to no object.
func (x Poly) Subtracts() bool {
	return slices.ContainsFunc(x.terms, func(t term) bool { return t.coefficient < 0 })
}

// KeepsPointersOf reports whether x still has each term of y that may belong to an object.
func (x Poly) KeepsPointersOf(y Poly) bool {
	return !slices.ContainsFunc(y.terms, func(t term) bool { return t.mayBePointer() && !x.has(t.factors) })
}
