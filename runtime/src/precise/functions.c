/* The transcendental functions of 256-bit numbers, from their series. */
#define PRECISE_FORMULAS
#include <math.h>
#include <math_tables.h>
#include <precise.h>

static struct precise negated(struct precise x) {
    x.is_negative = !x.is_negative;
    return x;
}

NOINLINE struct precise __precise_exp(struct precise x) {
    enum { TERMS = 45, SATURATION = 16 };
    if (x.exponent > SATURATION)
        return (struct precise){{1, 0, 0, 1UL << 63}, x.is_negative ? -(1 << SATURATION) : 1 << SATURATION};
    double doublings = round(__precise_estimate(x) * M_LOG2E);
    struct precise power =
        __precise_polynomial(subtract(x, times(__precise_ln2, doublings)), __inverse_factorials, 1, TERMS);
    power.exponent += (int)doublings;
    return power;
}

/* x + x * ratio / (1 + step) + x * ratio^2 / (1 + 2 step) + ..., as far as matters for |ratio| < 2^-48. */
static NOINLINE struct precise short_series(struct precise x, struct precise ratio, int step) {
    struct precise sum = {{0}};
    for (int n = 1; n <= 5; n += step, x = multiply(x, ratio))
        sum = add(sum, times(x, 120 / n));
    return multiply(sum, __inverse_factorials[5]);
}

/* Corrects the double's logarithm g: log x = g + log(1 + e), where e = x exp(-g) - 1. */
NOINLINE struct precise __precise_log(struct precise x) {
    int doublings = x.exponent - 1;
    x.exponent = 1;
    struct precise guess = __precise_from_double(log(__precise_estimate(x)));
    struct precise error = subtract(multiply(x, __precise_exp(negated(guess))), ONE);
    return add(add(guess, times(__precise_ln2, doublings)), short_series(error, negated(error), 1));
}

/* The number without its integer part. */
static struct precise fraction_of(struct precise x) {
    for (int i = PRECISE_LIMBS - 1, whole_bits = x.exponent; i >= 0 && whole_bits > 0; i--, whole_bits -= 64)
        x.limbs[i] &= whole_bits < 64 ? ~0UL >> whole_bits : 0;
    return __precise_normalised(x);
}

NOINLINE struct precise __precise_sine(struct precise turns, int quarters) {
    turns = fraction_of(turns);
    double nearest = round(4 * __precise_estimate(turns));
    quarters += (int)nearest;
    struct precise r = multiply(plus(turns, -nearest / 4), times(__precise_pi, 2));
    bool is_sine = quarters % 2 == 0;
    struct precise result = __precise_polynomial(negated(multiply(r, r)), __inverse_factorials + is_sine, 2,
                                                 COUNT(__inverse_factorials) / 2);
    if (is_sine)
        result = multiply(result, r);
    return quarters & 2 ? negated(result) : result;
}

/* Payne and Hanek's reduction: the bits of 1 / (2 pi) before a window would only add whole turns. */
NOINLINE struct precise __precise_turns(struct precise x) {
    enum { WINDOW = PRECISE_LIMBS + 2 };
    if (x.exponent <= 2)
        return divide(x, times(__precise_pi, 2));
    uint64 product[WINDOW + 1] = {0};
    for (int i = 0; i < 2; i++) {
        uint64 carry = 0;
        for (int j = 0; i + j < WINDOW; j++) {
            uint64 bits = turn_bits(x.exponent - 128 + 64 * (WINDOW - 1 - j));
            uint128 sum = (uint128)x.limbs[2 + i] * bits + product[i + j] + carry;
            product[i + j] = sum;
            carry = sum >> 64;
        }
    }
    return __precise_normalised((struct precise){{product[2], product[3], product[4], product[5]}, 0, x.is_negative});
}

/* Turns the point back by the double's angle, which leaves a very small one. */
NOINLINE struct precise __precise_atan2(struct precise y, struct precise x) {
    int scale = is_zero(x) || (!is_zero(y) && y.exponent > x.exponent) ? y.exponent : x.exponent;
    x.exponent = is_zero(x) ? 0 : x.exponent - scale;
    y.exponent = is_zero(y) ? 0 : y.exponent - scale;
    struct precise guess =
        __precise_from_double(atan2(copysign(__precise_estimate(y), y.is_negative ? -1 : 1), __precise_estimate(x)));
    struct precise turns = __precise_turns(guess), s = __precise_sine(turns, 0), c = __precise_sine(turns, 1);
    struct precise t = divide(subtract(multiply(y, c), multiply(x, s)), add(multiply(x, c), multiply(y, s)));
    return add(guess, short_series(t, negated(multiply(t, t)), 2));
}

/* For x >= 0. The asymptotic series takes over where it reaches 120 bits, and 1 - erf x no longer would. */
NOINLINE struct precise __precise_erfc(struct precise x) {
    struct precise square = multiply(x, x), twice_square = times(square, 2), term = ONE, sum = ONE;
    struct precise factor = divide(__precise_exp(negated(square)), __precise_sqrt(__precise_pi));
    if (x.exponent > 4 || __precise_estimate(x) > 9.125) {
        struct precise ratio = divide(ONE, twice_square);
        for (int n = 1; n < 2 * 83; n += 2)
            sum = add(sum, term = multiply(term, times(ratio, -n)));
        return divide(multiply(factor, sum), x);
    }
    /* The terms are (2 x^2)^k / (2k + 1)!!. Their sum is kept as a fraction, to divide only once. */
    struct precise denominator = ONE;
    for (int n = 3; !is_zero(term) && term.exponent > sum.exponent - PRECISE_BITS; n += 2) {
        denominator = times(denominator, n);
        sum = add(times(sum, n), term = multiply(term, twice_square));
    }
    return subtract(ONE, divide(multiply(multiply(factor, times(x, 2)), sum), denominator));
}

/* Stirling's series, after the recurrence has brought x to 128 or more. */
static NOINLINE struct precise log_gamma_of_positive(struct precise x) {
    struct precise product = ONE;
    for (; x.exponent < 8; x = add(x, ONE))
        product = multiply(product, x);
    struct precise inverse = divide(ONE, x);
    struct precise series =
        __precise_polynomial(multiply(inverse, inverse), __stirling_coefficients, 1, COUNT(__stirling_coefficients));
    struct precise sum = add(subtract(multiply(plus(x, -0.5), __precise_log(x)), x), multiply(series, inverse));
    return add(sum, __precise_log(divide(__precise_sqrt(times(__precise_pi, 2)), product)));
}

/* For negative x, gamma(x) gamma(1 - x) = pi / sin(pi x). */
NOINLINE struct precise __precise_log_gamma(struct precise x, int *sign) {
    *sign = 1;
    if (!x.is_negative)
        return log_gamma_of_positive(x);
    struct precise ratio = divide(__precise_pi, __precise_sine(times(x, 0.5), 0));
    *sign = ratio.is_negative ? -1 : 1;
    ratio.is_negative = false;
    return subtract(__precise_log(ratio), log_gamma_of_positive(subtract(ONE, x)));
}

NOINLINE struct precise __precise_gamma(struct precise x) {
    int sign;
    struct precise size = __precise_exp(__precise_log_gamma(x, &sign));
    size.is_negative = sign < 0;
    return size;
}
