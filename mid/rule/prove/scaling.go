package main

import "minicc/mid/rule/prove/internal/smt"

// scalingClaims are the theorems of Granlund and Montgomery. They lead from the inequalities that the checker decides
// for the words scales and scalesSigned to what those imply. P is the power of two, and q the quotient.
// What holds of all reals holds of the integers, and there z3 has a decision procedure.
func scalingClaims() []claim {
	theorem := func(name, conclusion string, given ...string) claim {
		return claim{name, "scaling.go", func(w *world) {
			for _, condition := range append(given, "(and (>= P 1) (>= M 0))") {
				w.assume(smt.OfReals(condition))
			}
			w.require(smt.OfReals(conclusion), "the product rounds to another number")
		}}
	}
	const (
		roundsTo = "(and (> d 0) (<= (* q P) (* x M)) (< (* x M) (* (+ q 1) P)))"
		isExact  = "(=> (> d 0) (<= 0 (- x (* q d)) (- d 1)))"
		isSigned = "(and (< P (* M d)) (<= (* (- (* M d) P) h) P))" // h is -minimum(U)
	)
	return []claim{
		theorem("scales", roundsTo, "(>= x 0)", isExact, "(<= P (* M d))", "(< (* (- (* M d) P) x) P)"),
		theorem("scalesSigned", roundsTo, "(<= 0 x (- h 1))", isExact, isSigned),
		// Here x/d, rounded towards zero, is q + 1.
		theorem("scalesSigned", roundsTo, "(<= (- h) x (- 1))", "(=> (> d 0) (<= 1 (- x (* q d)) d))", isSigned),
	}
}
