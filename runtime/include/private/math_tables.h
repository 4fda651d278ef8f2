/* The tables of the functions on doubles. runtime/internal/mathgen computes them. */
#ifndef _PRIVATE_MATH_TABLES_H
#define _PRIVATE_MATH_TABLES_H

#include <pair.h>

enum { EXP_STEPS = 256, LOG_STEPS = 256, SINE_STEPS = 256, ARC_STEPS = 64, ERFC_PIECES = 39, ERFC_TERMS = 12 };

/* 2^(i / EXP_STEPS) = value * (1 + error). */
extern const struct power_of_two {
    double value, error;
} __powers_of_two[EXP_STEPS];

/*
 * For z in step i of [1, 2), z * inverse / 512 is within 2^-8 of 1, and log(512 / inverse) is
 * high + low. The first row stands for 1 and the last for 2, so that nothing cancels near log 1.
 */
extern const struct logarithm {
    long inverse;
    double high, low;
} __logarithms[LOG_STEPS];

/* The sine of i / SINE_STEPS of a turn. Each high part has only 26 bits. */
extern const struct pair __sines[SINE_STEPS];

/* f(i / ARC_STEPS + t) = value + t + t * terms[0] + t^2 * terms[1] + ..., within half a step. */
extern const struct arc_piece {
    struct pair value;
    double terms[8];
} __atan_pieces[ARC_STEPS + 1], __asin_pieces[ARC_STEPS / 2 + 1];

/* exp(x^2) erfc(x) = value + t * terms[0] + t^2 * terms[1] + ..., where t = x - middle. */
extern const struct erfc_piece {
    double middle;
    struct pair value;
    double terms[ERFC_TERMS];
} __erfc_pieces[ERFC_PIECES];

/* The bits of 1 / (2 pi), the most significant first, after 256 zeros that stand before the point. */
extern const uint64 __turns_per_radian[266];

/* The 64 bits of 1 / (2 pi) that follow its first skipped binary places, for skipped >= -256. */
static inline uint64 turn_bits(int skipped) {
    const uint64 *limb = &__turns_per_radian[(skipped + 256) >> 6];
    return limb[0] << (skipped & 63) | limb[1] >> 1 >> (~skipped & 63);
}

#endif
