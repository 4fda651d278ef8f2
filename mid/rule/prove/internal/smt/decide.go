package smt

import (
	"fmt"
	"slices"
)

// The efforts. A million units take about a third of a second.
const (
	search = 1_000_000
	toil   = 30_000_000
)

// Decide says whether a formula can hold. Bit vectors are quick until they multiply, divide, or shift by several counts.
// So it tries ways that each keep the answer, from the cheapest.
func (s *Solver) Decide(formula *Term) (Verdict, Model) {
	switch {
	case formula.Is(false):
		return Impossible, nil
	case formula.has((*Term).isOfReals):
		return s.byTactic(formula, "qfnra-nlsat", toil)
	case formula.has((*Term).isFloat):
		if loose := formula.rewrite(forgetFloats); !loose.has((*Term).isFloat) {
			if verdict, _ := s.Decide(loose); verdict == Impossible {
				return verdict, nil
			}
		}
		return s.ByBits(formula, toil)
	}
	for _, way := range []func(*Term) (Verdict, Model){s.byAlgebra, s.byArithmetic(false), s.byFactors, s.byArithmetic(true), s.bySearch, s.bySums, s.byCounts} {
		if verdict, model := way(formula); verdict != Unknown {
			return verdict, model
		}
	}
	return s.ByBits(atOneBit(formula), toil)
}

// IsHard reports whether t has a product, a quotient, or shifts by three different counts.
func (t *Term) IsHard() bool { return t.has((*Term).multiplies) || len(t.counts()) >= 3 }

func (t *Term) has(property func(*Term) bool) bool { return slices.ContainsFunc(t.parts(), property) }
func (t *Term) multiplies() bool                   { return Op(t.op).divides() || Op(t.op) == Mul }
func (t *Term) isVariableShift() bool              { return Op(t.op).shifts() && t.args[1].value == nil }
func (t *Term) counts() []*Term                    { return t.rightOperands((*Term).isVariableShift) }

// rightOperands returns those of some operations within t, without their extensions.
func (t *Term) rightOperands(of func(*Term) bool) (list []*Term) {
	for _, part := range t.parts() {
		if !of(part) {
			continue
		}
		operand := part.args[1]
		for operand.op == "zero_extend" || operand.op == "sign_extend" {
			operand = operand.args[0]
		}
		if !slices.ContainsFunc(list, operand.is) {
			list = append(list, operand)
		}
	}
	return list
}

// forgetFloats replaces a test of floats by a variable, for each choice among its operands. What is then impossible was so before.
func forgetFloats(_, t *Term) *Term {
	if t.Bits != 0 || !slices.ContainsFunc(t.args, (*Term).isFloat) {
		return t
	}
	for i, arg := range t.args {
		if arg.op == "ite" {
			return arg.eachArm(func(arm *Term) *Term {
				return forgetFloats(nil, t.with(slices.Replace(slices.Clone(t.args), i, i+1, arm)))
			})
		}
	}
	return Var(fmt.Sprintf("%x", t.Key), 0)
}

// byAlgebra looks for an identity of polynomials, by multiplying out.
func (s *Solver) byAlgebra(formula *Term) (Verdict, Model) {
	if !formula.has((*Term).multiplies) {
		return Unknown, nil
	}
	return s.byTactic(formula.rewrite(shiftAsProduct), "(then simplify propagate-values solve-eqs (using-params simplify :som true))", search)
}

func shiftAsProduct(_, t *Term) *Term {
	if Op(t.op) == Shl && t.isVariableShift() {
		return Mul.Of(t.args[0], Shl.Of(Number(1, t.Bits), t.args[1]))
	}
	return t
}

// byFactors splits on a factor or a divisor that has few values, as a power of two has.
func (s *Solver) byFactors(formula *Term) (Verdict, Model) {
	easy := formula.easyPart()
	return s.split(formula, slices.DeleteFunc(formula.rightOperands((*Term).multiplies), func(t *Term) bool { return t.op != "var" || !easy.has(t.is) }))
}

// byArithmetic turns to the integers. It takes either the formulas that they say exactly, or those that they say only loosely.
func (s *Solver) byArithmetic(loosely bool) func(*Term) (Verdict, Model) {
	return func(formula *Term) (Verdict, Model) {
		suits := formula.has((*Term).multiplies) || formula.IsHard() && !loosely && !formula.has((*Term).comparesShifts)
		if !suits || toIntegers(formula).isLoose != loosely {
			return Unknown, nil
		}
		return s.ByIntegers(formula, search)
	}
}

func (s *Solver) bySearch(formula *Term) (Verdict, Model) {
	if formula.has(func(t *Term) bool { return t.multiplies() && t.Bits > 64 && t.significant() > 32 }) {
		return Unknown, nil
	}
	if len(formula.counts()) >= 2 {
		formula = s.withSmallCounts(formula)
	}
	if len(formula.withinCounts()) >= 3 { // to split on them all would take longer
		return s.ByBits(atOneBit(formula), toil)
	}
	return s.ByBits(atOneBit(formula), search)
}

// withSmallCounts gives eight bits to each variable within a count that needs no more.
func (s *Solver) withSmallCounts(formula *Term) *Term {
	for _, v := range formula.withinCounts() {
		if v.Bits != 64 {
			continue
		}
		if verdict, _ := s.ByBits(All(formula.easyPart(), Not(isBelow(v, 256))), search); verdict == Impossible {
			small := Var("small "+v.name, 8).Resize(64, false)
			formula = All(formula.Replace(v, small), Equal(v, small))
		}
	}
	return formula
}

// significant adds up the bits of the operands, less those that are zeros by extension.
func (t *Term) significant() (bits int) {
	for _, arg := range t.args {
		if arg.op == "zero_extend" {
			arg = arg.args[0]
		}
		bits += arg.Bits
	}
	return bits
}

// bySums is for long chains of carries.
func (s *Solver) bySums(formula *Term) (Verdict, Model) {
	if formula.IsHard() || len(formula.counts()) > 0 || toIntegers(formula).isLoose {
		return Unknown, nil
	}
	return s.ByIntegers(formula, search)
}

func (s *Solver) byCounts(formula *Term) (Verdict, Model) {
	return s.split(formula, append(formula.withinCounts(), formula.counts()...))
}

// withinCounts returns the variables that counts are computed from.
func (t *Term) withinCounts() []*Term {
	return slices.DeleteFunc(Apply("counts", Sort{}, t.counts()...).parts(), func(v *Term) bool { return v.op != "var" || v.Bits == 0 })
}

// easyPart returns the conjuncts of t that do not multiply.
func (t *Term) easyPart() *Term {
	if t.op != "and" {
		return Truth(true)
	}
	return All(slices.DeleteFunc(slices.Clone(t.args), (*Term).IsHard)...)
}

// split decides a formula for each value of the first term that has few.
func (s *Solver) split(formula *Term, candidates []*Term) (Verdict, Model) {
	for _, t := range candidates {
		values, areAll := s.valuesOf(t, formula.easyPart())
		for _, v := range values {
			if verdict, model := s.Decide(All(formula.Replace(t, v), Equal(t, v))); verdict != Impossible {
				return verdict, model
			}
		}
		if areAll {
			return Impossible, nil
		}
	}
	return Unknown, nil
}

// valuesOf lists the values that t can have where the condition holds, unless they are many.
func (s *Solver) valuesOf(t, condition *Term) (values []*Term, areAll bool) {
	const few = 600
	isImpossible := func(c *Term) bool { verdict, _ := s.ByBits(All(condition, c), search); return verdict == Impossible }
	if t.Bits > 6 && !isImpossible(Any(t.Equals(91), t.Equals(-91))) { // what can have so plain a value has many
		return nil, false
	} else if t.Bits <= 6 || t.Bits > 8 && isImpossible(Less(Number(63, t.Bits), t, false)) {
		for n := range int64(1) << min(t.Bits, 6) {
			values = append(values, Number(n, t.Bits))
		}
		return values, true
	}
	pivot := Var("the pivot", t.Bits)
	for condition = All(condition, Equal(pivot, t)); len(values) <= few; {
		verdict, model := s.ByBits(condition, toil)
		if verdict != Possible {
			return values, verdict == Impossible
		}
		values = append(values, model.Value(pivot))
		condition = All(condition, Not(Equal(pivot, model.Value(pivot))))
	}
	return nil, false
}
