package smt

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// integer is an expression of SMT-LIB's integers, and bounds on its value.
type integer struct {
	text   string
	lo, hi *big.Int
	// If it has two forms, it is the first where the condition holds, and otherwise the second. A product is taken of each.
	condition string
	forms     []integer
}

func literal(n *big.Int) integer {
	if n.Sign() < 0 {
		return between(fmt.Sprintf("(- %v)", new(big.Int).Neg(n)), n)
	}
	return between(n.String(), n)
}

func (n integer) isLiteral() bool { return n.lo.Cmp(n.hi) == 0 }

func small(n int64) integer { return literal(big.NewInt(n)) }

// between returns an expression that lies between the least and the greatest of the numbers.
func between(text string, numbers ...*big.Int) integer {
	return integer{text: text, lo: slices.MinFunc(numbers, (*big.Int).Cmp), hi: slices.MaxFunc(numbers, (*big.Int).Cmp)}
}

// arithmetic translates a formula to the integers, where products and quotients have their algebra.
// A bit vector becomes some integer that has its bits, and is brought into range only where that matters.
type arithmetic struct {
	script
	truths  map[Key]string
	numbers map[Key]integer
	// known has what need not be translated twice.
	known map[string]integer
	// The facts are about these: counts with their powers of two, left and right factors, quotients, and constant powers that divide.
	facts     strings.Builder
	powers    [][2]integer
	factors   [2][]string
	quotients []quotient
	shiftedBy []*big.Int
	// isLoose is set once a part has been replaced by a variable. Then only impossibility carries over.
	isLoose bool
}

func toIntegers(formula *Term) *arithmetic {
	a := &arithmetic{truths: map[Key]string{}, numbers: map[Key]integer{}, known: map[string]integer{}}
	for _, t := range formula.parts() {
		if t.Bits == 0 {
			a.truths[t.Key] = a.truth(t)
		} else {
			a.numbers[t.Key] = a.number(t)
		}
	}
	return a
}

// ByIntegers decides a formula that has no floats.
func (s *Solver) ByIntegers(formula *Term, effort int) (Verdict, Model) {
	a := toIntegers(formula)
	if slices.ContainsFunc(a.powers, func(p [2]integer) bool { return p[1].hi.BitLen() > 129 }) { // it is quicker to split on such a count
		return Unknown, nil
	}
	// It is quickest, and often enough, to take each product for some unknown number.
	goal, prepare := a.bind("and %s%s", a.truths[formula.Key], &a.facts), "(then (using-params simplify :som true) propagate-values solve-eqs "
	verdict, model := s.check(&a.script, goal, prepare+"(using-params smt :arith.nl false))", effort)
	if verdict == Unknown {
		verdict, model = s.check(&a.script, goal, prepare+"smt)", effort)
	}
	if verdict == Possible && a.isLoose && !model.Value(formula).Is(true) {
		return Unknown, nil
	}
	return verdict, model
}

func (a *arithmetic) truth(t *Term) string {
	switch {
	case t.op == "var":
		return a.declare(t, "Bool")
	case t.value != nil:
		return fmt.Sprint(t.Is(true))
	case t.op == "bvult":
		return a.bind("< %s %s", a.unsigned(t.args[0]).text, a.unsigned(t.args[1]).text)
	case t.op == "bvslt":
		return a.bind("< %s %s", a.signed(t.args[0]).text, a.signed(t.args[1]).text)
	case t.args[0].Bits != 0:
		return a.bind("= %s %s", a.signed(t.args[0]).text, a.signed(t.args[1]).text)
	}
	operands := ""
	for _, arg := range t.args {
		operands += " " + a.truths[arg.Key]
	}
	return a.bind("%s%s", t.op, operands)
}

func (a *arithmetic) variable(t *Term) integer {
	half := power(t.Bits - 1)
	v := between(a.declare(t, "Int"), new(big.Int).Neg(half), half.Sub(half, big.NewInt(1)))
	fmt.Fprintf(&a.declarations, "(assert (<= %s %s %s))\n", literal(v.lo).text, v.text, v.hi)
	return v
}

func (a *arithmetic) number(t *Term) integer {
	if t.op == "var" {
		return a.variable(t)
	} else if t.value != nil {
		return literal(t.signedValue())
	}
	x, y := t.args[0], t.args[len(t.args)-1]
	m, n := a.numbers[x.Key], a.numbers[y.Key]
	switch op := Op(t.op); {
	case op == "ite":
		return a.choice(a.truths[x.Key], a.numbers[t.args[1].Key], n)
	case op == "sign_extend":
		return a.signed(x)
	case op == "zero_extend":
		return a.unsigned(x)
	case op == "extract":
		return a.floor(m, t.low)
	case op == "concat":
		return a.apply("+", a.apply("*", m, literal(power(y.Bits))), a.unsigned(y))
	case op == Add || op == Sub:
		return a.apply(map[Op]string{Add: "+", Sub: "-"}[op], m, n)
	case op == Mul:
		if x.op == "zero_extend" && y.op == "var" { // the other factor is best read without a sign too
			n = a.unsigned(y)
		}
		product := a.apply("*", m, n)
		if a.noteProduct(m, n); m.lo.Sign() >= 0 && n.lo.Sign() >= 0 {
			a.state("(<= 0 %s (* %v %s))", product.text, n.hi, m.text)
		}
		return product
	case op.divides():
		return a.divide(op, x, y)
	case op == Shl && y.value != nil:
		return a.apply("*", m, literal(power(y.count())))
	case op == ShrS && y.value != nil:
		return a.floor(a.signed(x), y.count())
	case op == ShrU && y.value != nil:
		a.shiftedBy = append(a.shiftedBy, power(y.count()))
		return a.floor(a.unsigned(x), y.count())
	case op == Shl:
		a.noteProduct(m, a.powerOfTwo(y))
		return a.apply("*", m, a.powerOfTwo(y))
	case op == ShrS || op == ShrU:
		if m = a.signed(x); op == ShrU {
			m = a.unsigned(x)
		}
		q := between(a.bind("div %s %s", m.text, a.powerOfTwo(y).text), m.lo, m.hi, new(big.Int))
		a.noteQuotient(m, a.powerOfTwo(y), q)
		return q
	case op == Xor && y.value != nil && n.lo.Cmp(big.NewInt(-1)) == 0:
		return a.apply("-", n, m)
	case op == And && y.value != nil && isRun(y.value):
		low := int(y.value.TrailingZeroBits())
		return a.apply("*", a.wrap(a.floor(m, low), new(big.Int), y.value.BitLen()-low), literal(power(low)))
	case op == And && m.lo.Cmp(big.NewInt(-1)) >= 0 && m.hi.Sign() <= 0:
		return a.choice(a.bind("= %s 0", m.text), small(0), n)
	}
	a.isLoose = true
	return a.variable(Var(fmt.Sprintf("%x", t.Key), t.Bits))
}

// isRun reports whether the ones of n stand together.
func isRun(n *big.Int) bool {
	return new(big.Int).Add(n, power(int(n.TrailingZeroBits()))).Cmp(power(n.BitLen())) == 0
}

// apply is for +, - and *, whose extremes lie at the corners.
func (a *arithmetic) apply(op string, m, n integer) integer {
	f := map[string]func(z, x, y *big.Int) *big.Int{"+": (*big.Int).Add, "-": (*big.Int).Sub, "*": (*big.Int).Mul}[op]
	at := func(x, y *big.Int) *big.Int { return f(new(big.Int), x, y) }
	var text string
	switch neutral := big.NewInt(map[string]int64{"*": 1}[op]); {
	case m.isLiteral() && n.isLiteral():
		return literal(at(m.lo, n.lo))
	case n.isLiteral() && n.lo.Cmp(neutral) == 0:
		return m
	case op == "*" && m.isLiteral() && m.lo.Cmp(neutral) == 0:
		return n
	case op == "+" && n.isLiteral() && m.forms != nil:
		sum := a.twoForms(m.condition, a.apply(op, m.forms[0], n), a.apply(op, m.forms[1], n))
		sum.lo, sum.hi = at(m.lo, n.lo), at(m.hi, n.hi)
		return sum
	case op == "*" && m.forms != nil:
		text = a.choice(m.condition, a.apply(op, n, m.forms[0]), a.apply(op, n, m.forms[1])).text
	case op == "*" && n.forms != nil:
		return a.apply(op, n, m)
	default:
		text = a.bind("%s %s %s", op, m.text, n.text)
	}
	return between(text, at(m.lo, n.lo), at(m.lo, n.hi), at(m.hi, n.lo), at(m.hi, n.hi))
}

func (a *arithmetic) twoForms(condition string, m, n integer) integer {
	either := a.choice(condition, m, n)
	either.condition, either.forms = condition, []integer{m, n}
	return either
}

func (a *arithmetic) choice(condition string, m, n integer) integer {
	return between(a.bind("ite %s %s %s", condition, m.text, n.text), m.lo, m.hi, n.lo, n.hi)
}

// floor shifts right.
func (a *arithmetic) floor(m integer, count int) integer {
	lo, hi := new(big.Int).Rsh(m.lo, uint(count)), new(big.Int).Rsh(m.hi, uint(count))
	switch {
	case count == 0:
		return m
	case lo.Cmp(hi) == 0:
		return literal(lo)
	case new(big.Int).Sub(hi, lo).Cmp(big.NewInt(1)) == 0:
		return a.twoForms(a.bind("< %s %s", m.text, literal(new(big.Int).Lsh(hi, uint(count))).text), literal(lo), literal(hi))
	}
	return between(a.bind("div %s %v", m.text, power(count)), lo, hi)
}

// wrap returns the number that has the low bits of m, and is the least such from least upwards.
func (a *arithmetic) wrap(m integer, least *big.Int, bits int) integer {
	greatest := new(big.Int).Add(least, power(bits))
	if greatest.Sub(greatest, big.NewInt(1)); m.lo.Cmp(least) >= 0 && m.hi.Cmp(greatest) <= 0 {
		return m
	}
	key := fmt.Sprint(m.text, " ", least, " ", bits)
	if _, ok := a.known[key]; !ok {
		turns := a.floor(a.apply("-", m, literal(least)), bits)
		back := func(turns integer) integer { return a.apply("-", m, a.apply("*", literal(power(bits)), turns)) }
		var n integer
		if turns.forms == nil {
			n = back(turns)
		} else {
			n = a.twoForms(turns.condition, back(turns.forms[0]), back(turns.forms[1]))
		}
		n.lo, n.hi = least, greatest
		a.known[key] = n
	}
	return a.known[key]
}

func (a *arithmetic) unsigned(t *Term) integer {
	if t.value != nil {
		return literal(t.value)
	}
	return a.wrap(a.numbers[t.Key], new(big.Int), t.Bits)
}

func (a *arithmetic) signed(t *Term) integer {
	n := a.wrap(a.numbers[t.Key], new(big.Int).Neg(power(t.Bits-1)), t.Bits)
	return between(n.text, n.lo, n.hi)
}

// divide rounds towards zero. A zero divisor gives what it gives for bit vectors.
func (a *arithmetic) divide(op Op, x, y *Term) integer {
	m, n := a.unsigned(x), a.unsigned(y)
	if op == DivS || op == RemS {
		m, n = a.signed(x), a.signed(y)
	}
	byZero, isNegative := a.bind("= %s 0", n.text), a.bind("< %s 0", m.text)
	magnitude := func(n integer) integer {
		if n.lo.Sign() >= 0 {
			return n
		}
		return between(a.bind("ite (< %s 0) (- %[1]s) %[1]s", n.text), new(big.Int), new(big.Int).Neg(n.lo), n.hi)
	}
	dividend, divisor := magnitude(m), magnitude(n)
	q := between(a.bind("div %s %s", dividend.text, divisor.text), new(big.Int), dividend.hi)
	if a.noteQuotient(dividend, divisor, q); m.lo.Sign() < 0 || n.lo.Sign() < 0 {
		q = between(a.bind("ite (= %s (< %s 0)) %s (- %[3]s)", isNegative, n.text, q.text), new(big.Int).Neg(q.hi), q.hi)
	}
	if op == DivS || op == DivU {
		return a.choice(byZero, a.choice(isNegative, small(1), small(-1)), q)
	}
	r := a.choice(byZero, m, between(a.bind("- %s (* %s %s)", m.text, n.text, q.text), m.lo, m.hi, new(big.Int)))
	a.noteRemainder(m, n, r)
	return r
}
