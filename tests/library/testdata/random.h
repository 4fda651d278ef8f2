/* Seeded random input. Every program takes a seed, and a factor for the number of its cases. */
#define _GNU_SOURCE
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (int)(sizeof(array) / sizeof *(array))
#define PICK(array) (array)[below(COUNT(array))]
#define REPEAT(count) for (long left = (count) * factor; left > 0; left--)

typedef unsigned long word;

static word state, factor;

static void start(int argc, char **argv) {
    state = argc > 1 ? strtoul(argv[1], NULL, 10) : 1;
    factor = argc > 2 ? strtoul(argv[2], NULL, 10) : 1;
}

/* The order in which operands are evaluated is unspecified, so no expression may call these twice. */
static word random_word(void) {
    unsigned __int128 mixed = (unsigned __int128)(state += 0x9e3779b97f4a7c15) * 0xd1342543de82ef95;
    mixed = (unsigned __int128)((word)mixed ^ (word)(mixed >> 64)) * 0xaf251af3b0f025b5;
    return (word)mixed ^ (word)(mixed >> 64);
}

static word below(word limit) { return random_word() % limit; }
static long between(long low, long high) { return low + below(high - low + 1); }

/* A word of any length, often with long runs of equal bits. */
static word awkward_word(void) {
    word bits = random_word();
    if (below(3) == 0) {
        bits = -(word)below(2);
        for (int edges = below(4); edges > 0; edges--)
            bits ^= ~0UL << below(64);
    }
    return below(2) ? bits >> below(64) : bits;
}

/* Defines a function that gives numbers of all classes, with as many ordinary as extreme exponents. */
#define DEFINE_ANY(name, type, precision, max_exponent, scale)                        \
    static type name(void) {                                                          \
        static const type special[] = {0, 1, 2, 0.5, 3, 1.5, 2.5, 10, INFINITY, NAN}; \
        type x = awkward_word() | 1UL << 63;                                          \
        x += awkward_word() * (type)0x1p-64;                                          \
        int kind = below(8), least = -max_exponent - precision;                       \
        int exponent = kind < 4    ? between(-8, 8)                                   \
                       : kind == 4 ? between(-2 * precision, 2 * precision)           \
                       : kind == 5 ? between(least, max_exponent)                     \
                       : below(2)  ? between(least, least + precision + 4)            \
                                   : between(max_exponent - 3, max_exponent);         \
        x = kind == 7 ? PICK(special) : scale(x, exponent - 64);                      \
        return below(2) ? -x : x;                                                     \
    }

DEFINE_ANY(any_float, float, FLT_MANT_DIG, FLT_MAX_EXP, ldexpf)
DEFINE_ANY(any_double, double, DBL_MANT_DIG, DBL_MAX_EXP, ldexp)
DEFINE_ANY(any_long_double, long double, LDBL_MANT_DIG, LDBL_MAX_EXP, ldexpl)

/* Prints a number exactly. The sign of a NaN is not specified. */
static void show(long double x) { printf(isnan(x) ? " nan" : " %La", x); }

static unsigned checksum(const void *block, size_t size) {
    unsigned sum = 0;
    for (size_t i = 0; i < size; i++)
        sum = sum * 31 + ((const unsigned char *)block)[i];
    return sum;
}
