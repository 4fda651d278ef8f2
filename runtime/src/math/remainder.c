/* C11 7.12.10: remainders, which are always exact. */
#include <elementary.h>

/*
 * Replaces x by its remainder on division by y, both finite, and returns the low bits of the
 * quotient. That is truncated, or with to_nearest rounded to the nearest even number.
 */
static NOINLINE unsigned divide(struct unpacked *x, struct unpacked y, bool to_nearest) {
    if (x->exponent < y.exponent - 1)
        return 0;
    if (x->exponent < y.exponent) {
        y.significand <<= 1;
        y.exponent--;
    }
    int room = 128 - bit_length(y.significand);
    uint128 rest = x->significand;
    unsigned quotient = 0;
    do {
        int shift = smaller(x->exponent - y.exponent, smaller(room, 31));
        x->exponent -= shift;
        rest <<= shift;
        uint64 digit = rest / y.significand;
        rest -= digit * y.significand;
        quotient = (quotient << shift) + digit;
    } while (x->exponent > y.exponent);

    bool rounds_up = to_nearest && 2 * rest + (quotient & 1) > y.significand;
    x->significand = rounds_up ? y.significand - rest : rest;
    x->is_negative ^= rounds_up;
    return quotient + rounds_up;
}

/* Truncates if quotient is null. */
static NOINLINE uint128 remainder_of(enum format format, uint128 x_bits, uint128 y_bits, int *quotient) {
    struct unpacked x = __unpack(format, x_bits), y = __unpack(format, y_bits);
    int sign = x.is_negative == y.is_negative ? 1 : -1, count = 0;
    if (x.kind == NOT_A_NUMBER || y.kind == NOT_A_NUMBER)
        x = x.kind == NOT_A_NUMBER ? x : y;
    else if (x.kind == INFINITE || y.kind == ZERO)
        x = __unpack(BINARY64, bits_of(__domain_error()));
    else if (x.kind == FINITE && y.kind == FINITE)
        count = divide(&x, y, quotient) % 8;
    if (quotient)
        *quotient = sign * count;
    return __pack(format, &x, NULL);
}

double fmod(double x, double y) {
    if (fabs(x) < fabs(y))
        return x;
    int gap = exponent_of(x) - exponent_of(y);
    if (UNLIKELY(!isfinite(x) || !isfinite(y) || fabs(y) < 0x1p-900))
        return double_from(remainder_of(BINARY64, bits_of(x), bits_of(y), NULL));

    /* The divisor's trailing zeros make room to take more of the gap in each division. */
    int zeros = smaller(__builtin_ctzl(significand_of(y)), gap);
    uint64 divisor = significand_of(y) >> zeros, rest = significand_of(x);
    int shift = smaller(gap -= zeros, 11);
    for (;;) {
        rest = (rest << shift) % divisor;
        if ((gap -= shift) == 0)
            return copysign((long)rest * power_of_two(exponent_of(y) - FRACTION_BITS + zeros), x);
        shift = smaller(gap, 11 + zeros);
    }
}

double remquo(double x, double y, int *quotient) {
    return double_from(remainder_of(BINARY64, bits_of(x), bits_of(y), quotient));
}

double remainder(double x, double y) { return remquo(x, y, &(int){0}); }

long double remquol(long double x, long double y, int *quotient) {
    return long_double_from(remainder_of(LONG_DOUBLE_FORMAT, bits_of_long_double(x), bits_of_long_double(y), quotient));
}

long double remainderl(long double x, long double y) { return remquol(x, y, &(int){0}); }
long double fmodl(long double x, long double y) { return remquol(x, y, NULL); }
