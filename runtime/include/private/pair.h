/*
 * Numbers held as the sum of two doubles, with which the functions of <math.h> carry about twenty
 * more bits than they return. Nothing here guards against overflow or underflow.
 */
#ifndef _PRIVATE_PAIR_H
#define _PRIVATE_PAIR_H

#include <floating.h>

struct pair {
    double high, low;
};

#define PAIR_CONSTANT(name) ((struct pair){name##_HIGH, name##_LOW})

static inline struct pair single(double x) { return (struct pair){x, 0}; }
static inline double rounded(struct pair x) { return x.high + x.low; }

static inline struct pair scaled(struct pair x, double power_of_two) {
    return (struct pair){x.high * power_of_two, x.low * power_of_two};
}

/* The first 26 bits of x. The product of two such numbers is exact. */
static inline double upper_half(double x) { return double_from(bits_of(x) & -(1UL << 27)); }

/* Exactly a + b, if a is zero or its exponent is at least that of b (Dekker). */
static inline struct pair ordered_sum(double a, double b) {
    double sum = a + b;
    return (struct pair){sum, (a - sum) + b};
}

/* Exactly a + b (Knuth). */
static inline struct pair exact_sum(double a, double b) {
    double sum = a + b, from_b = sum - a;
    return (struct pair){sum, (a - (sum - from_b)) + (b - from_b)};
}

/* Makes low no more than half a unit in the last place of high, as the functions below need. */
static inline struct pair normalised(struct pair x) { return ordered_sum(x.high, x.low); }

/* x / y to about 60 bits, if each low part is below 2^-8 of its high part. */
static inline struct pair quick_quotient(struct pair x, struct pair y) {
    double inverse = 1 / rounded(y), upper = upper_half(rounded(x) * inverse), y_upper = upper_half(rounded(y));
    return (struct pair){upper, (x.high - upper * y_upper + x.low - upper * (y.high - y_upper + y.low)) * inverse};
}

struct pair __exact_product(double, double);
struct pair __pair_add(struct pair, struct pair);
struct pair __pair_multiply(struct pair, struct pair);
struct pair __pair_divide(struct pair, struct pair);
struct pair __pair_sqrt(struct pair);

#endif
