/*
 * Floating-point numbers as bits. One description of the four formats and one rounding routine
 * serve printf, strtod, the compiler's helpers and the exact functions of <math.h>.
 */
#ifndef _PRIVATE_FLOATING_H
#define _PRIVATE_FLOATING_H

#include <base.h>
#include <machine.h>

enum format { BINARY32, BINARY64, X87_EXTENDED, BINARY128 };

#define LONG_DOUBLE_FORMAT (LONG_DOUBLE_IS_BINARY128 ? BINARY128 : X87_EXTENDED)

/* The bits of a significand, the leading one included. */
static inline int precision_of(enum format format) {
    return format == BINARY32 ? 24 : format == BINARY64 ? 53 : format == X87_EXTENDED ? 64 : 113;
}

/* The exponent of the largest power of two, which is also the bias. */
static inline int max_exponent_of(enum format format) {
    return format == BINARY32 ? 127 : format == BINARY64 ? 1023 : 16383;
}

enum number_kind { ZERO, FINITE, INFINITE, NOT_A_NUMBER };

/*
 * A FINITE number is significand * 2^exponent. A NaN has its payload at the top of significand.
 * A significand that stands for a longer one has its last bit set if any that were dropped was:
 * with two bits to spare, that is enough to round correctly.
 */
struct unpacked {
    uint128 significand;
    int exponent;
    enum number_kind kind;
    bool is_negative;
};

/* A FINITE result has a significand of exactly precision_of(format) bits, even if subnormal. */
struct unpacked __unpack(enum format format, uint128 bits);

/*
 * Rounds a number to a format in the current direction, raises the exceptions that are due, and
 * returns its bits. Sets *is_out_of_range, if that is not null, on overflow and inexact underflow.
 */
uint128 __pack(enum format format, const struct unpacked *number, bool *is_out_of_range);

/* A copy of the hardware's rounding direction, which <fenv.h> keeps up to date. */
enum direction { TO_NEAREST, DOWNWARD, UPWARD, TOWARD_ZERO };
extern enum direction __rounding_direction;

/* How the part that rounding drops compares with half a unit of the part that it keeps. */
enum dropped { NOTHING, BELOW_HALF, HALF, ABOVE_HALF };

static inline bool rounds_away_from_zero(enum dropped dropped, bool is_odd, bool is_negative) {
    if (LIKELY(__rounding_direction == TO_NEAREST))
        return dropped + is_odd > HALF;
    return dropped != NOTHING && __rounding_direction == (is_negative ? DOWNWARD : UPWARD);
}

/* Returns n / 2^shift for shift > 0, rounded in the current direction as a number of that sign. */
uint128 __shift_and_round(uint128 n, int shift, bool is_negative);

/* The number of bits in n, which is not zero. */
static inline int bit_length(uint128 n) {
    return n >> 64 ? 128 - __builtin_clzl(n >> 64) : 64 - __builtin_clzl(n);
}

static inline uint64 bits_of(double x) {
    union {
        double number;
        uint64 bits;
    } both = {.number = x};
    return both.bits;
}

static inline double double_from(uint64 bits) {
    union {
        double number;
        uint64 bits;
    } both = {.bits = bits};
    return both.number;
}

static inline uint32 bits_of_float(float x) { return load32(&x); }

static inline float float_from(uint32 bits) {
    float x;
    store32(&x, bits);
    return x;
}

static inline uint128 bits_of_binary128(_Float128 x) { return (uint128)load64((char *)&x + 8) << 64 | load64(&x); }

static inline _Float128 binary128_from(uint128 bits) {
    _Float128 x;
    store64(&x, bits);
    store64((char *)&x + 8, bits >> 64);
    return x;
}

static inline uint128 bits_of_long_double(long double x) {
    uint64 high = load64((char *)&x + 8);
    return (uint128)(LONG_DOUBLE_FORMAT == X87_EXTENDED ? high & 0xffff : high) << 64 | load64(&x);
}

static inline long double long_double_from(uint128 bits) {
    long double x;
    store64(&x, bits);
    store64((char *)&x + 8, bits >> 64);
    return x;
}

/* Raises the exceptions of a product or a quotient whose value is not wanted. */
static inline void raise_by_product(double a, double b) {
    volatile double value = a;
    value = value * b;
}

static inline void raise_by_quotient(double a, double b) {
    volatile double value = a;
    value = value / b;
}

#endif
