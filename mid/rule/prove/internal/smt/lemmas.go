package smt

import (
	"fmt"
	"math/big"
	"slices"
)

// The facts that this file adds to a formula are true of all integers. z3 would take long to find them.

func (a *arithmetic) state(format string, args ...any) { fmt.Fprintf(&a.facts, " "+format, args...) }

// powerOfTwo returns what a shift by that count multiplies or divides by.
func (a *arithmetic) powerOfTwo(count *Term) integer {
	n, most := a.unsigned(count), count.Bits
	if n.hi.Cmp(big.NewInt(int64(most))) < 0 {
		most = int(n.hi.Int64())
	}
	key := fmt.Sprint(n.text, " ", most)
	if p, ok := a.known[key]; ok {
		return p
	}
	p := between(fmt.Sprint("p", len(a.powers)), big.NewInt(1), power(most))
	fmt.Fprintf(&a.declarations, "(declare-const %s Int)\n(assert (<= 1 %[1]s %v))\n", p.text, p.hi)
	for i := range most {
		a.state("(ite (<= %s %d) (<= %s %v) (>= %[3]s %[5]v))", n.text, i, p.text, power(i), power(i+1))
	}
	for _, other := range a.powers {
		for _, pair := range [][2][2]integer{{{n, p}, other}, {other, {n, p}}} {
			a.state("(=> (<= %s %s) (or (<= %s %s) (= %[4]s %v)))", pair[0][0].text, pair[1][0].text, pair[0][1].text, pair[1][1].text, pair[1][1].hi)
		}
	}
	a.powers, a.known[key] = append(a.powers, [2]integer{n, p}), p
	return p
}

// noteProduct says that products grow with each factor, or shrink if the other is negative.
func (a *arithmetic) noteProduct(m, n integer) {
	for side, factor := range []integer{m, n} {
		if m.isLiteral() || n.isLiteral() || m.forms != nil || n.forms != nil || slices.Contains(a.factors[side], factor.text) {
			continue
		}
		grows := func(x, y, by string) {
			a.state("(=> (>= %[3]s 0) (and (=> (<= %[1]s %[2]s) (<= (* %[1]s %[3]s) (* %[2]s %[3]s))) (=> (>= %[1]s %[2]s) (>= (* %[1]s %[3]s) (* %[2]s %[3]s)))))", x, y, by)
			a.state("(=> (<= %[3]s 0) (and (=> (<= %[1]s %[2]s) (>= (* %[1]s %[3]s) (* %[2]s %[3]s))) (=> (>= %[1]s %[2]s) (<= (* %[1]s %[3]s) (* %[2]s %[3]s)))))", x, y, by)
		}
		for i, other := range a.factors[1-side] {
			for _, own := range append([]string{"0"}, a.factors[side]...) {
				grows(own, factor.text, other)
			}
			for _, earlier := range append([]string{"0"}, a.factors[1-side][:i]...) {
				grows(earlier, other, factor.text)
			}
		}
		a.factors[side] = append(a.factors[side], factor.text)
	}
}

// noteQuotient says the like of q, which is m/n rounded down, where n is positive.
func (a *arithmetic) noteQuotient(m, n, q integer) {
	a.state("(=> (> %s 0) (ite (>= %s 0) (<= 0 %s %[2]s) (<= %[2]s %[3]s 0)))", n.text, m.text, q.text)
	this := quotient{m.text, n.text, q.text}
	for _, other := range a.quotients {
		for _, pair := range [][2]quotient{{this, other}, {other, this}} {
			x, y := pair[0], pair[1]
			a.state("(=> (or (and (<= 0 %[1]s %[2]s) (>= %[3]s %[4]s 1)) (and (<= %[1]s %[2]s 0) (<= 1 %[3]s %[4]s))) (<= %[5]s %[6]s))",
				x.dividend, y.dividend, x.divisor, y.divisor, x.result, y.result)
			for _, p := range a.shiftedBy { // to divide by p and then by n is to divide by their product
				a.state("(=> (and (> %[4]s 0) (= %[3]s (* %[7]v %[4]s)) (<= 0 (- %[1]s (* %[7]v %[2]s)) (- %[7]v 1))) (= %[5]s %[6]s))",
					x.dividend, y.dividend, x.divisor, y.divisor, x.result, y.result, p)
			}
		}
	}
	a.quotients = append(a.quotients, this)
}

type quotient struct {
	dividend, divisor, result string
}

// noteRemainder says that r, which has the sign of m, is nearer zero than n, and no further than m.
func (a *arithmetic) noteRemainder(m, n, r integer) {
	a.state("(ite (>= %s 0) (<= 0 %s %[1]s) (<= %[1]s %[2]s 0))", m.text, r.text)
	a.state("(or (= %s 0) (< (- %[1]s) %s %[1]s) (< %[1]s %[2]s (- %[1]s)))", n.text, r.text)
}
