package cgen

import (
	"fmt"
	"slices"
	"strings"
)

// A place is something that can be assigned to.
type place struct {
	// expr reads the place, and target writes it.
	expr
	target string
	// bounded is set if the span is a promise that each assignment must keep, not just the type's.
	bounded bool
	// addressable is set if a pointer to typ may point here and store anything.
	addressable bool
}

func newPlace(name string, t scalar) place {
	if t == longDouble {
		return place{expr: newExpr(f64, span{}, "(f64)%s", name), target: name}
	}
	return place{expr: expr{name, t, t.span()}, target: name, addressable: true}
}

func boundedPlace(name string, t scalar, s span) place {
	return place{expr: expr{name, t, s}, target: name, bounded: true}
}

// A body is the text of a function being written. All variables are declared and initialised at its
// top, so that a jump can go anywhere.
type body struct {
	expressions
	declarations, code strings.Builder
	indent             int
}

func (b *body) local(format string, args ...any) {
	fmt.Fprintf(&b.declarations, "\t"+format+"\n", args...)
}

func (b *body) line(format string, args ...any) {
	fmt.Fprintf(&b.code, strings.Repeat("\t", b.indent+1)+format+"\n", args...)
}

func (b *body) lines(list []string) {
	for _, text := range list {
		b.line("%s", text)
	}
}

// block writes head { ... } tail.
func (b *body) block(head string, inside func(), tail string) {
	b.line("%s {", head)
	b.indent++
	inside()
	b.indent--
	b.line("}%s", tail)
}

// apart returns the lines that write adds, one level in, and takes them out of the body again.
func (b *body) apart(write func()) string {
	before := b.code.String()
	b.code.Reset()
	b.indent++
	write()
	b.indent--
	lines := b.code.String()
	b.code.Reset()
	b.code.WriteString(before)
	return lines
}

// finish adds the function to the program.
func (b *body) finish(head string) { b.declare("%s {\n%s%s}\n", head, &b.declarations, &b.code) }

// fit makes a value safe to store in p.
func (g *generator) fit(p place, e expr) expr {
	switch {
	case p.bounded:
		return g.squeeze(e, p.span)
	case p.typ.real:
		return g.cast(p.typ, e)
	case e.typ.real && !e.span.within(p.span):
		return g.toInteger(e)
	}
	return e
}

func (b *body) store(p place, e expr) { b.line("%s = %v;", p.target, b.fit(p, e)) }

// update writes p = p op e, as a compound assignment if that is safe.
func (b *body) update(p place, op string, e expr) {
	if !p.typ.real {
		e = b.toInteger(e)
	}
	left, right := b.safeOperands(op, p.expr, e)
	if left.text == p.target && !p.bounded {
		b.line("%s %s= %v;", p.target, op, right)
	} else {
		b.store(p, b.binary(op, left, right))
	}
}

// assign gives p a new value. It mostly depends on the old one, so that no earlier error is lost.
func (b *body) assign(p place, depth int) {
	switch {
	case b.chance(40):
		b.store(p, b.of(p.typ, depth))
	case p.typ.real:
		b.update(p, pick(b.generator, "+", "+", "-", "*"), b.real(p.typ, depth-1))
	case b.chance(60):
		b.update(p, pick(b.generator, "+", "-", "^"), b.integer(depth))
	default:
		op := b.integerOperator()
		b.update(p, op, b.rightOperand(op, p.expr, func() expr { return b.integer(depth - 1) }))
	}
}

// observe adds a value to the checksum.
func (b *body) observe(e expr) {
	switch {
	case e.typ.real:
		b.line("mix_real(%v);", e)
	case e.typ.bits == 128:
		b.line("mix_wide(%v);", e)
	default:
		b.line("mix(%v);", e)
	}
}

// initial returns a constant that p may hold.
func (g *generator) initial(p place) expr {
	if p.typ.real {
		return g.constant(p.typ)
	}
	return literal(p.typ, g.value(p.span))
}

// opaque hides a constant from the optimiser.
func opaque(e expr) expr { return newExpr(e.typ, e.span, "(%v + zero)", e) }

// variable returns a new scalar, which may be bounded so that signed arithmetic on it is safe.
func (g *generator) variable(prefix string, t scalar) place {
	if t.signed && t.bits >= 32 && g.chance(50) {
		return boundedPlace(g.fresh(prefix), t, bitSpan(g.between(4, min(t.bits, 64)-2), g.chance(70)))
	}
	return newPlace(g.fresh(prefix), t)
}

// pickPlace returns one of the places that are wanted, or any if none is.
func pickPlace(g *generator, places []place, wanted func(place) bool) place {
	if suited := filter(places, wanted); len(suited) > 0 {
		return pick(g, suited...)
	}
	return pick(g, places...)
}

func filter[T any](list []T, wanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(list), func(x T) bool { return !wanted(x) })
}

// linkage returns what may stand before a function's type.
func (g *generator) linkage() string {
	return pick(g, "static ", "static ", "static inline ", "", noinline+" static ", noinline+" static ", noinline+" ")
}
