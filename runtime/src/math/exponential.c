/*
 * C11 7.12.6, 7.12.7.4: exponentials, logarithms and powers.
 *
 * Both directions follow Tang: a table brings the argument so close to 0 or 1 that a few terms of
 * the Taylor series suffice, and only the last addition makes a rounding error that matters.
 */
#define _GNU_SOURCE
#include <elementary.h>

/* exp x = 2^(steps / EXP_STEPS) * exp(rest.high + rest.low). */
struct reduced {
    long steps;
    struct pair rest;
};

ALWAYS_INLINE struct reduced reduce(double x) {
    double shifted = x * EXP_STEPS_PER_UNIT + INTEGER_SHIFTER, steps = shifted - INTEGER_SHIFTER;
    return (struct reduced){(int)bits_of(shifted), {x - steps * EXP_STEP_HIGH, steps * -EXP_STEP_LOW}};
}

static inline const struct power_of_two *power_for(long steps) { return &__powers_of_two[steps & (EXP_STEPS - 1)]; }
static inline long doublings_in(long steps) { return steps >> __builtin_ctz(EXP_STEPS); }

/* The table's value times its power of two, which must be normal. */
static inline double whole_power(long steps) {
    return double_from(bits_of(power_for(steps)->value) + ((uint64)doublings_in(steps) << FRACTION_BITS));
}

/* How much exp x exceeds the table's value, relatively. */
ALWAYS_INLINE double excess(long steps, double r) {
    double r2 = r * r;
    return power_for(steps)->error + r + r2 * (1.0 / 2 + r * (1.0 / 6)) + r2 * r2 * (1.0 / 24 + r * (1.0 / 120));
}

/* Below this, neither exp x nor the correction to the table's value leaves the normal numbers. */
#define MODERATE 660

ALWAYS_INLINE double exp_moderate(struct reduced x) {
    double power = whole_power(x.steps);
    return power + power * excess(x.steps, rounded(x.rest));
}

ALWAYS_INLINE struct reduced reduce_pair(struct pair x) {
    struct reduced reduced = reduce(x.high);
    reduced.rest.low += x.low;
    return reduced;
}

NOINLINE double __exp_signed(struct pair x, double sign) {
    if (!(fabs(x.high) < 750))
        return isnan(x.high) ? x.high + x.high : x.high > 0 ? __overflow(sign) : __underflow(sign);
    int exponent;
    struct pair result = __exp_pair(x, &exponent);
    return __round_scaled(scaled(result, sign), exponent);
}

static NOINLINE double exp_extreme(struct pair x) {
    return isinf(x.high) ? (x.high > 0 ? x.high : 0) : __exp_signed(x, 1);
}

double exp(double x) { return LIKELY(fabs(x) < MODERATE) ? exp_moderate(reduce(x)) : exp_extreme(single(x)); }

static double exp_of_product(double x, struct pair factor) {
    if (UNLIKELY(!(fabs(x) < 2000)))
        return exp_extreme(single(x));
    struct pair product = __pair_multiply(single(x), factor);
    return LIKELY(fabs(product.high) < MODERATE) ? exp_moderate(reduce_pair(product)) : exp_extreme(product);
}

double exp10(double x) { return exp_of_product(x, PAIR_CONSTANT(LN10)); }

double exp2(double x) {
    if (UNLIKELY(!(fabs(x) < MODERATE)))
        return exp_of_product(x, normalised(PAIR_CONSTANT(LN2)));
    double shifted = x * EXP_STEPS + INTEGER_SHIFTER, rest = x - (shifted - INTEGER_SHIFTER) / EXP_STEPS;
    return exp_moderate((struct reduced){(int)bits_of(shifted), {rest * M_LN2, -0.0}});
}

/* What must be added to power, the table's value at any scale, to make exp x, to 70 bits of that. */
static NOINLINE struct pair precise_excess(struct reduced x, double power) {
    struct pair r = exact_sum(x.rest.high, x.rest.low), linear = __exact_product(power, r.high);
    double t = r.high, t2 = t * t, error = power_for(x.steps)->error;
    double higher = t2 * (1.0 / 2 + t * (1.0 / 6)) + t2 * t2 * (1.0 / 24 + t * (1.0 / 120) + t2 * (1.0 / 720));
    return ordered_sum(linear.high, linear.low + power * (error + t * error + r.low + higher));
}

NOINLINE struct pair __exp_pair(struct pair x, int *exponent) {
    struct reduced reduced = reduce_pair(x);
    double power = power_for(reduced.steps)->value;
    *exponent = doublings_in(reduced.steps);
    return __pair_add(single(power), precise_excess(reduced, power));
}

NOINLINE struct pair __quick_exp(double x, double tail) {
    struct reduced reduced = reduce_pair((struct pair){x, tail});
    double power = whole_power(reduced.steps);
    return (struct pair){power, power * excess(reduced.steps, rounded(reduced.rest))};
}

double expm1(double x) {
    if (fabs(x) < 0x1p-54)
        return x;
    if (!(x > -40 && x < 80))
        return x < 0 ? -1 : exp(x);
    /* Rounding up or down would take a whole step for a tiny x, only for it to cancel. */
    struct reduced reduced = fabs(x) < EXP_STEP_HIGH / 2 ? (struct reduced){0, {x, 0}} : reduce(x);
    double power = whole_power(reduced.steps);
    return __pair_add(exact_sum(power, -1), precise_excess(reduced, power)).high;
}

/* log x = whole.high + whole.low + log(1 + r), where whole.high and r are exact. */
struct logarithm_parts {
    struct pair whole;
    double r;
};

/* Takes the bits of a positive number. Its exponent field may have been made negative. */
ALWAYS_INLINE struct logarithm_parts split_logarithm(long bits) {
    const struct logarithm *row = &__logarithms[bits >> (FRACTION_BITS - __builtin_ctz(LOG_STEPS)) & (LOG_STEPS - 1)];
    double exponent = (bits >> FRACTION_BITS) - BIAS;
    long near_one = (long)significand_of(double_from(bits)) * row->inverse; /* in units of 2^-61 */
    return (struct logarithm_parts){{exponent * LN2_HIGH + row->high, exponent * LN2_LOW + row->low},
                                    (near_one - (1L << 61)) * 0x1p-61};
}

/* To about 61 bits. The pair is not normalised. */
ALWAYS_INLINE struct pair quick_log(long bits) {
    struct logarithm_parts x = split_logarithm(bits);
    struct pair sum = ordered_sum(x.whole.high, x.r);
    double r = x.r, r2 = r * r, r4 = r2 * r2;
    double higher = (-1.0 / 4 + r * (1.0 / 5)) + r2 * (-1.0 / 6 + r * (1.0 / 7) + r2 * (-1.0 / 8));
    return (struct pair){sum.high, sum.low + x.whole.low + r2 * (-1.0 / 2 + r * (1.0 / 3)) + r4 * higher};
}

/* To about 68 bits, for which the term in r^2 must be exact as well. The pair is not normalised. */
ALWAYS_INLINE struct pair careful_log(long bits) {
    struct logarithm_parts x = split_logarithm(bits);
    double r = x.r, r2 = r * r, upper = upper_half(r);
    struct pair linear = ordered_sum(x.whole.high, r), sum = ordered_sum(linear.high, -0.5 * upper * upper);
    double higher = (1.0 / 3 + r * (-1.0 / 4)) + r2 * (1.0 / 5 + r * (-1.0 / 6)) +
                    r2 * r2 * (1.0 / 7 + r * (-1.0 / 8) + r2 * (1.0 / 9));
    return (struct pair){sum.high,
                         x.whole.low + linear.low + 0.5 * (upper - r) * (upper + r) + sum.low + r * r2 * higher};
}

NOINLINE struct pair __log_pair(struct pair x) {
    struct pair logarithm = careful_log(bits_of(x.high));
    return ordered_sum(logarithm.high, logarithm.low + x.low / x.high);
}

/* The bits that a positive number would have if none were subnormal. */
static inline long normal_bits(double x) {
    return x < 0x1p-1022 ? bits_of(x * 0x1p52) - (52UL << FRACTION_BITS) : bits_of(x);
}

static NOINLINE double log_times(double x, struct pair factor) {
    if (UNLIKELY(!(x > 0 && x < INFINITY)))
        return x == 0 ? __pole_error(-1) : x < 0 ? __domain_error() : x + x;
    struct pair logarithm = quick_log(normal_bits(x));
    double upper = upper_half(logarithm.high), factor_upper = upper_half(factor.high);
    double lower = logarithm.high - upper + logarithm.low;
    return upper * factor_upper + (upper * (factor.high - factor_upper + factor.low) + lower * factor.high);
}

double log(double x) {
    return LIKELY(is_positive_normal(x)) ? rounded(quick_log(bits_of(x))) : log_times(x, single(1));
}

double log2(double x) { return log_times(x, PAIR_CONSTANT(LOG2_E)); }
double log10(double x) { return log_times(x, PAIR_CONSTANT(LOG10_E)); }

double log1p(double x) {
    if (fabs(x) < 0x1p-24)
        return fabs(x) < 0x1p-54 ? x : x + x * x * (-1.0 / 2 + x * (1.0 / 3));
    return x > -1 && x < 0x1p100 ? __log_pair(exact_sum(1, x)).high : log(1 + x);
}

/* y * logarithm. The high part is exact, and the low one about 2^-24 of it at most. */
ALWAYS_INLINE struct pair times_logarithm(double y, struct pair logarithm) {
    double y_upper = upper_half(y), upper = upper_half(rounded(logarithm));
    return (struct pair){y_upper * upper, (y - y_upper) * upper + y * (logarithm.high - upper + logarithm.low)};
}

static bool is_odd_integer(double y) { return fabs(y) < 0x1p53 && (long)y == y && (long)y & 1; }

/* C11 F.10.4.4, and arguments or results that are negative or extreme. */
static NOINLINE double pow_unusual(double x, double y) {
    if (x == 1 || y == 0)
        return 1;
    if (isnan(x) || isnan(y))
        return x + y;
    double size = fabs(x), sign = signbit(x) && is_odd_integer(y) ? -1 : 1;
    if (isinf(y))
        return size == 1 ? 1 : (size > 1) == (y > 0) ? INFINITY : 0;
    if (size == 0)
        return y < 0 ? __pole_error(sign) : sign * 0;
    if (size == INFINITY)
        return sign * (y < 0 ? 0 : size);
    if (x < 0 && trunc(y) != y)
        return __domain_error();
    struct pair product = times_logarithm(fmin(fmax(y, -0x1p100), 0x1p100), careful_log(normal_bits(size)));
    return fabs(product.high) < MODERATE ? sign * exp_moderate(reduce_pair(product)) : __exp_signed(product, sign);
}

double pow(double x, double y) {
    if (LIKELY(is_positive_normal(x) && fabs(y) < 0x1p100)) {
        struct pair product = times_logarithm(y, careful_log(bits_of(x)));
        if (LIKELY(fabs(product.high) < MODERATE))
            return exp_moderate(reduce_pair(product));
    }
    return pow_unusual(x, y);
}

/* For floats, the same steps in plain doubles and with fewer terms give 34 bits or more. */

#define MODERATE_FOR_FLOATS 87

ALWAYS_INLINE double short_exp(double x) {
    struct reduced reduced = reduce(x);
    double r = rounded(reduced.rest);
    return whole_power(reduced.steps) * (1 + r + r * r * (1.0 / 2 + r * (1.0 / 6)));
}

ALWAYS_INLINE double short_log(double positive) {
    struct logarithm_parts x = split_logarithm(bits_of(positive));
    double r = x.r, r2 = r * r;
    return rounded(x.whole) + r + r2 * ((-1.0 / 2 + r * (1.0 / 3)) + r2 * (-1.0 / 4 + r * (1.0 / 5)));
}

float expf(float x) {
    return LIKELY(__builtin_fabsf(x) < MODERATE_FOR_FLOATS) ? (float)short_exp(x) : __narrow(exp_extreme(single(x)));
}

float logf(float x) { return LIKELY(is_positive_normal(x)) ? short_log(x) : log_times(x, single(1)); }

float powf(float x, float y) {
    if (LIKELY(is_positive_normal(x) && fabs(y) < INFINITY)) {
        double product = y * short_log(x);
        if (LIKELY(fabs(product) < MODERATE_FOR_FLOATS))
            return short_exp(product);
    }
    return __narrow(pow_unusual(x, y));
}
