/* C11 7.12.8: the error and gamma functions of doubles. */
#include <elementary.h>
#include <precise.h>

int signgam;

/* The count is even: the even and the odd terms are summed side by side. */
static inline double polynomial(double x, const double *coefficients, int count) {
    double even = coefficients[count - 2], odd = coefficients[count - 1];
    for (int i = count - 4; i >= 0; i -= 2) {
        even = even * (x * x) + coefficients[i];
        odd = odd * (x * x) + coefficients[i + 1];
    }
    return even + x * odd;
}

/* The Taylor series, for |x| < 1/2. */
static struct pair small_erf(double x) {
    static const double terms[] = {
        -1 / 3.0,          1 / (5 * 2.0),      -1 / (7 * 6.0),        1 / (9 * 24.0),       -1 / (11 * 120.0),
        1 / (13 * 720.0),  -1 / (15 * 5040.0), 1 / (17 * 40320.0),    -1 / (19 * 362880.0), 1 / (21 * 3628800.0),
        -1 / (23 * 39916800.0), 1 / (25 * 479001600.0),
    };
    double square = x * x;
    return __pair_multiply(ordered_sum(x, x * square * polynomial(square, terms, COUNT(terms))),
                           PAIR_CONSTANT(ERF_SLOPE));
}

/* exp(x^2) erfc x, for 0 <= x < 28. Each piece is an eighth of a binade of 1 + x. */
static NOINLINE struct pair scaled_erfc(double x) {
    const struct erfc_piece *piece = &__erfc_pieces[(bits_of(1 + x) - bits_of(1)) >> (FRACTION_BITS - 3)];
    double t = x - piece->middle;
    return ordered_sum(piece->value.high, piece->value.low + t * polynomial(t, piece->terms, ERFC_TERMS));
}

/* whole + sign * erfc x, for 1/2 <= x < 25. */
static NOINLINE double plus_erfc(double whole, double sign, double x) {
    double upper = upper_half(x);
    struct pair factor = scaled(scaled_erfc(x), sign), e = __quick_exp(-upper * upper, (upper - x) * (upper + x));
    double factor_upper = upper_half(factor.high), e_upper = upper_half(e.high);
    struct pair sum = ordered_sum(whole, factor_upper * e_upper);
    double lower = factor_upper * (e.high - e_upper + e.low) + (factor.high - factor_upper + factor.low) * rounded(e);
    return sum.high + (sum.low + lower);
}

#define SATURATED 6.5 /* beyond which erfc x vanishes beside 1 */

double erf(double x) {
    if (x == 0 || isnan(x))
        return x + x;
    if (fabs(x) < 0x1p-300)
        return __round_scaled(__pair_multiply(single(x * 0x1p300), PAIR_CONSTANT(ERF_SLOPE)), -300);
    return fabs(x) < 0.5 ? small_erf(x).high : copysign(fabs(x) > SATURATED ? 1 : plus_erfc(1, -1, fabs(x)), x);
}

double erfc(double x) {
    if (!(x < 28))
        return isnan(x) ? x + x : isinf(x) ? 0 : __underflow(1);
    if (fabs(x) < 0.5)
        return __pair_add(single(1), small_erf(-x)).high;
    if (x < 25)
        return x > 0 ? plus_erfc(0, 1, x) : x < -SATURATED ? 2 : plus_erfc(2, -1, -x);
    int exponent;
    struct pair result = __pair_multiply(scaled_erfc(x), __exp_pair(__exact_product(x, -x), &exponent));
    return __round_scaled(result, exponent);
}

/* Stirling's series, after the recurrence has brought x to 16 or more. The error is about 2^-66. */
static struct pair log_gamma(double x) {
    static const double terms[] = {-1.0 / 360,      1.0 / 1260, -1.0 / 1680,     1.0 / 1188,
                                   -691.0 / 360360, 1.0 / 156,  -3617.0 / 122400, 43867.0 / 244188};
    struct pair z = single(x), product = single(1);
    for (int i = 1; z.high < 16; z = exact_sum(x, i++))
        product = __pair_multiply(product, z);
    double inverse = 1 / z.high, square = inverse * inverse;
    struct pair series = ordered_sum(1.0 / 12, 0x1p-54 / 12 + square * polynomial(square, terms, COUNT(terms)));
    struct pair sum = __pair_multiply(__pair_add(z, single(-0.5)), __log_pair(z));
    sum = __pair_add(__pair_add(sum, scaled(z, -1)), __pair_add(PAIR_CONSTANT(LN_ROOT_2PI), __pair_divide(series, z)));
    return __pair_add(sum, scaled(__log_pair(product), -1));
}

static bool suits_pairs(double x) { return x > 0x1p-300 && x < 0x1p300; }

NOINLINE double lgamma_r(double x, int *sign) {
    *sign = x == 0 && signbit(x) ? -1 : 1;
    if (!isfinite(x))
        return x * x;
    if (x <= 0 && trunc(x) == x)
        return __pole_error(1);
    if (x == 1 || x == 2)
        return 0;
    double result = suits_pairs(x) ? log_gamma(x).high : 0;
    if (fabs(result) > 0x1p-8) /* so that little has cancelled */
        return result;
    return __precise_to_double(__precise_log_gamma(__precise_from_double(x), sign));
}

double lgamma(double x) { return lgamma_r(x, &signgam); }

double tgamma(double x) {
    if (x == 0)
        return __pole_error(x);
    if (x < 0 && trunc(x) == x)
        return __domain_error();
    if (!isfinite(x))
        return x + x;
    return suits_pairs(x) ? __exp_signed(log_gamma(x), 1)
           : __precise_to_double(__precise_gamma(__precise_from_double(x)));
}
