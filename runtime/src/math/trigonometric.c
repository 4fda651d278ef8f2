/*
 * C11 7.12.4: the sine, cosine and tangent.
 *
 * An angle is a whole number of the table's steps and a small rest r. The table covers the whole
 * circle, so there are no quadrants to tell apart: sin(a + r) = sin a cos r + cos a sin r.
 */
#define _GNU_SOURCE
#include <elementary.h>

/* r = rest.high + rest.low, and rest.high has only 26 bits. */
struct angle {
    uint64 steps;
    struct pair rest;
};

/* Payne and Hanek's reduction: only a window of the bits of 1 / (2 pi) affects the fraction of a turn. */
static NOINLINE uint64 reduce_exactly(double x, struct pair *rest) {
    uint64 m = significand_of(x);
    int skipped = exponent_of(x) - FRACTION_BITS;
    uint128 turn = ((uint128)(m * turn_bits(skipped)) << 64) + (uint128)m * turn_bits(skipped + 64) +
                   ((uint128)m * turn_bits(skipped + 128) >> 64);
    if (x < 0)
        turn = -turn;
    __int128 fraction = turn * SINE_STEPS; /* of a step, signed, in units of 2^-128 */
    const long mask = (1L << 43) - 1;
    struct pair steps = exact_sum((long)(fraction >> 86) * 0x1p-42, ((long)(fraction >> 43) & mask) * 0x1p-85);
    steps = exact_sum(steps.high, steps.low + ((long)fraction & mask) * 0x1p-128);
    *rest = __pair_multiply(steps, scaled(PAIR_CONSTANT(HALF_PI), 4.0 / SINE_STEPS));
    return (uint64)(turn >> 120) + (fraction < 0);
}

/* Cody and Waite's reduction, which needs rounding to nearest and an x neither large nor next to a zero. */
ALWAYS_INLINE struct angle reduce(double x) {
    double shifted = x * SINE_STEPS_PER_UNIT + INTEGER_SHIFTER, count = shifted - INTEGER_SHIFTER;
    struct pair rest = {x - count * SINE_STEP_HIGH - count * SINE_STEP_MIDDLE, count * -SINE_STEP_LOW};
    uint64 steps = bits_of(shifted);
    if (UNLIKELY(fabs(x) >= 0x1p20 || __rounding_direction != TO_NEAREST) ||
        (UNLIKELY(steps % (SINE_STEPS / 4) == 0) && fabs(rest.high) < fabs(x) * 0x1p-36)) {
        struct pair exact;
        steps = reduce_exactly(x, &exact);
        rest = exact;
    }
    double upper = upper_half(rest.high);
    return (struct angle){steps, {upper, rest.high - upper + rest.low}};
}

/* The pair is not normalised. */
ALWAYS_INLINE struct pair sine(struct angle x, int added_steps) {
    struct pair s = __sines[(x.steps + added_steps) % SINE_STEPS];
    struct pair c = __sines[(x.steps + added_steps + SINE_STEPS / 4) % SINE_STEPS];
    double r = rounded(x.rest), r2 = r * r, r4 = r2 * r2;
    double cos_minus_1 = r2 * (-1.0 / 2) + r4 * (1.0 / 24 + r2 * (-1.0 / 720));
    double sin_over_r_minus_1 = r2 * (-1.0 / 6) + r4 * (1.0 / 120 + r2 * (-1.0 / 5040));
    struct pair sum = ordered_sum(s.high, c.high * x.rest.high);
    double small = s.low + c.high * x.rest.low + c.low * r + sum.low;
    return (struct pair){sum.high, small + rounded(s) * cos_minus_1 + rounded(c) * r * sin_over_r_minus_1};
}

/* Neither so small that sin x rounds to x and cos x to 1, nor infinite, nor a NaN. */
static inline bool is_ordinary(double x) { return (unsigned)(exponent_of(x) + 27) <= BIAS + 27; }

static NOINLINE double unless_infinite(double x, double result) {
    return isinf(x) ? __domain_error() : isnan(x) ? x + x : result;
}

NOINLINE double sin(double x) { return LIKELY(is_ordinary(x)) ? rounded(sine(reduce(x), 0)) : unless_infinite(x, x); }

NOINLINE double cos(double x) {
    return LIKELY(is_ordinary(x)) ? rounded(sine(reduce(x), SINE_STEPS / 4)) : unless_infinite(x, 1);
}

NOINLINE void sincos(double x, double *s, double *c) {
    if (UNLIKELY(!is_ordinary(x))) {
        *s = unless_infinite(x, x);
        *c = unless_infinite(x, 1);
        return;
    }
    struct angle angle = reduce(x);
    double sine_of_x = rounded(sine(angle, 0));
    *c = rounded(sine(angle, SINE_STEPS / 4));
    *s = sine_of_x;
}

double tan(double x) {
    if (UNLIKELY(!is_ordinary(x)))
        return unless_infinite(x, x);
    struct angle angle = reduce(x);
    return rounded(quick_quotient(sine(angle, 0), sine(angle, SINE_STEPS / 4)));
}

/* For a float below 2^20, the same steps in plain doubles and with fewer terms give 32 bits or more. */
ALWAYS_INLINE void short_sincos(double x, double *sine_of_x, double *cosine_of_x) {
    double shifted = x * SINE_STEPS_PER_UNIT + INTEGER_SHIFTER, count = shifted - INTEGER_SHIFTER;
    double r = x - count * SINE_STEP_HIGH - count * (SINE_STEP_MIDDLE + SINE_STEP_LOW), r2 = r * r;
    uint64 steps = bits_of(shifted);
    double s = rounded(__sines[steps % SINE_STEPS]), c = rounded(__sines[(steps + SINE_STEPS / 4) % SINE_STEPS]);
    double sin_r = r + r * (-1.0 / 6) * r2, cos_r = 1 + r2 * (-1.0 / 2 + r2 * (1.0 / 24));
    *sine_of_x = s * cos_r + c * sin_r;
    *cosine_of_x = c * cos_r - s * sin_r;
}

static inline bool is_short(double x) {
    return (unsigned)(exponent_of(x) + 27) < 27 + 20 && __rounding_direction == TO_NEAREST;
}

float sinf(float x) {
    double s, c;
    return LIKELY(is_short(x)) ? short_sincos(x, &s, &c), s : sin(x);
}

float cosf(float x) {
    double s, c;
    return LIKELY(is_short(x)) ? short_sincos(x, &s, &c), c : cos(x);
}

static NOINLINE void sincosf_by_doubles(float x, float *s, float *c) {
    *s = sin(x);
    *c = cos(x);
}

void sincosf(float x, float *s, float *c) {
    if (UNLIKELY(!is_short(x))) {
        sincosf_by_doubles(x, s, c);
        return;
    }
    double sine_of_x, cosine_of_x;
    short_sincos(x, &sine_of_x, &cosine_of_x);
    *s = sine_of_x;
    *c = cosine_of_x;
}
