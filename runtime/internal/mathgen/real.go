package main

import "math/big"

// precision is the number of bits to which everything is computed before it is rounded.
const precision = 640

// A number is an immutable real number, so that formulas can be written as expressions.
type number struct{ *big.Float }

func blank() *big.Float { return new(big.Float).SetPrec(precision) }

func exactly[T int | float64](x T) number { return number{blank().SetFloat64(float64(x))} }

func ratio(a, b int) number { return exactly(a).over(exactly(b)) }

func (x number) plus(y number) number  { return number{blank().Add(x.Float, y.Float)} }
func (x number) minus(y number) number { return number{blank().Sub(x.Float, y.Float)} }
func (x number) times(y number) number { return number{blank().Mul(x.Float, y.Float)} }
func (x number) over(y number) number  { return number{blank().Quo(x.Float, y.Float)} }
func (x number) negated() number       { return number{blank().Neg(x.Float)} }
func (x number) sqrt() number          { return number{blank().Sqrt(x.Float)} }
func (x number) inverse() number       { return exactly(1).over(x) }

// scaled returns x * 2^n.
func (x number) scaled(n int) number { return number{blank().SetMantExp(x.Float, n)} }

// exponent returns the e for which 2^(e-1) <= |x| < 2^e.
func (x number) exponent() int { return x.MantExp(nil) }

// rounded returns x rounded to a number of significant bits.
func (x number) rounded(bits int) number {
	return number{blank().Set(new(big.Float).SetPrec(uint(bits)).Set(x.Float))}
}

// roundedToPlaces returns x rounded to a multiple of 2^-places.
func (x number) roundedToPlaces(places int) number { return x.rounded(x.exponent() + places) }

func (x number) double() float64 {
	f, _ := x.Float64()
	return f
}

// series sums the terms first, first*step(1), first*step(1)*step(2), ... until they no longer matter.
func series(first number, step func(n int) number) number {
	sum, term := first, first
	for n := 1; term.Sign() != 0 && term.exponent() > sum.exponent()-precision; n++ {
		term = term.times(step(n))
		sum = sum.plus(term)
	}
	return sum
}

func exp(x number) number {
	return series(exactly(1), func(n int) number { return x.over(exactly(n)) })
}

// oddSeries returns the sum of x * square^n / (2n+1).
func oddSeries(x, square number) number {
	return series(x, func(n int) number { return square.times(ratio(2*n-1, 2*n+1)) })
}

func log(x number) number {
	t := x.minus(exactly(1)).over(x.plus(exactly(1)))
	return oddSeries(t, t.times(t)).scaled(1)
}

func atan(x number) number {
	half := x.over(exactly(1).plus(exactly(1).plus(x.times(x)).sqrt())) // the tangent of half the angle
	return oddSeries(half, half.times(half).negated()).scaled(1)
}

func asin(x number) number { return atan(x.over(exactly(1).minus(x.times(x)).sqrt())) }

func sin(x number) number {
	return series(x, func(n int) number { return x.times(x).over(exactly(-2 * n * (2*n + 1))) })
}

// scaledPi returns pi * 2^bits, to within a few thousand, by Machin's formula.
func scaledPi(bits uint) *big.Int {
	arccot := func(n, factor int64) *big.Int {
		sum, power := new(big.Int), new(big.Int).Lsh(big.NewInt(factor*n), bits)
		for k := int64(1); power.Sign() != 0; k += 2 {
			power.Quo(power, big.NewInt(-n*n))
			sum.Sub(sum, new(big.Int).Quo(power, big.NewInt(k)))
		}
		return sum
	}
	return new(big.Int).Sub(arccot(5, 16), arccot(239, 4))
}

func pi() number { return number{blank().SetInt(scaledPi(precision + 32))}.scaled(-precision - 32) }

// scaledErfc returns exp(x^2) * erfc(x) for x >= 0, to at least 140 bits.
func scaledErfc(x, rootPi number) number {
	square := x.times(x)
	if x.double() < 10 {
		erf := series(x, func(n int) number { return square.times(ratio(2, 2*n+1)) })
		return exp(square).minus(erf.scaled(1).over(rootPi))
	}
	denominator := x // of Laplace's continued fraction
	for n := 100; n > 0; n-- {
		denominator = x.plus(ratio(n, 2).over(denominator))
	}
	return denominator.times(rootPi).inverse()
}

// bernoulli returns the first count Bernoulli numbers.
func bernoulli(count int) []number {
	numbers := []number{exactly(1)}
	for n := 1; n < count; n++ {
		sum, binomial := exactly(0), exactly(1)
		for k, b := range numbers {
			sum = sum.plus(binomial.times(b))
			binomial = binomial.times(ratio(n+1-k, k+1))
		}
		numbers = append(numbers, sum.over(exactly(-n-1)))
	}
	return numbers
}

// fit returns the coefficients, in powers of t, of the polynomial that meets f(t) at the
// Chebyshev nodes of [-radius, radius]. Its largest error is close to the least possible.
func fit(f func(t number) number, radius number, count int) []number {
	nodes, c := make([]number, count), make([]number, count)
	halfTurn := pi()
	for i := range nodes {
		nodes[i] = radius.times(sin(halfTurn.times(ratio(2*i+1-count, 2*count))))
		c[i] = f(nodes[i])
	}
	for order := 1; order < count; order++ { // Newton's divided differences
		for i := count - 1; i >= order; i-- {
			c[i] = c[i].minus(c[i-1]).over(nodes[i].minus(nodes[i-order]))
		}
	}
	for i := count - 2; i >= 0; i-- { // multiplied out
		for j := i; j < count-1; j++ {
			c[j] = c[j].minus(nodes[i].times(c[j+1]))
		}
	}
	return c
}
