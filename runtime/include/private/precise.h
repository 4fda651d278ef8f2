/*
 * Numbers of 256 bits, in software. That is more than twice what a long double has on either
 * target, and the exponent cannot overflow, so functions can be computed straight from their
 * definitions: whatever cancels, enough is left. There are no infinities, NaNs or signed zeros.
 */
#ifndef _PRIVATE_PRECISE_H
#define _PRIVATE_PRECISE_H

#include <floating.h>

enum { PRECISE_LIMBS = 4, PRECISE_BITS = 64 * PRECISE_LIMBS };

/* 0.limbs * 2^exponent, the least significant limb first. The top bit is set unless all are clear. */
struct precise {
    uint64 limbs[PRECISE_LIMBS];
    int exponent;
    bool is_negative;
};

static inline bool is_zero(struct precise x) { return x.limbs[PRECISE_LIMBS - 1] == 0; }

/* The arguments must be finite. */
struct precise __precise_from(long double), __precise_from_double(double);

/* Shifts a number whose top bit may be clear. */
struct precise __precise_normalised(struct precise);

/* The leading bits of x, ready for __pack. */
struct unpacked __precise_unpacked(struct precise x);

/* These round the result of a function, and set errno if it is out of range. */
long double __precise_to_long_double(struct precise);
double __precise_to_double(struct precise);

/* About x, for |x| < 2^1000. */
double __precise_estimate(struct precise x);

struct precise __precise_add(struct precise, struct precise), __precise_subtract(struct precise, struct precise);
struct precise __precise_multiply(struct precise, struct precise), __precise_divide(struct precise, struct precise);
struct precise __precise_plus(struct precise, double), __precise_times(struct precise, double);
struct precise __precise_sqrt(struct precise);

/* The sum of coefficients[stride * i] * x^i, for i below count. */
struct precise __precise_polynomial(struct precise x, const struct precise *coefficients, int stride, int count);

/* exp saturates, far outside the range of a long double. */
struct precise __precise_exp(struct precise), __precise_log(struct precise);

/* The sine of an angle in turns, plus a number of quarter turns. */
struct precise __precise_sine(struct precise turns, int quarters);

/* The angle x, which has at most 128 bits, as a fraction of a turn. */
struct precise __precise_turns(struct precise x);

struct precise __precise_atan2(struct precise y, struct precise x);
struct precise __precise_erfc(struct precise);

/* The argument must not be a pole. */
struct precise __precise_log_gamma(struct precise, int *sign), __precise_gamma(struct precise);

extern const struct precise __precise_pi, __precise_ln2, __precise_ln10;
extern const struct precise __inverse_factorials[58];

/* B(2n) / (2n (2n - 1)), from n = 1 on, where B gives the Bernoulli numbers. */
extern const struct precise __stirling_coefficients[24];

/* Short names, for the files that consist of formulas. */
#ifdef PRECISE_FORMULAS
#define add __precise_add
#define subtract __precise_subtract
#define multiply __precise_multiply
#define divide __precise_divide
#define plus __precise_plus
#define times __precise_times
#define ONE __inverse_factorials[0]
#endif

#endif
