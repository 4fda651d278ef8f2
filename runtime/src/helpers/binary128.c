/*
 * The arithmetic of binary128. Each operation finds its result to
 * at least 115 bits and whether anything follows them, and __pack rounds that.
 */
#include <floating.h>

#define SIGN ((uint128)1 << 127)
#define INFINITY_BITS ((uint128)0x7fff << 112)

static NOINLINE _Float128 packed(const struct unpacked *x) { return binary128_from(__pack(BINARY128, x, NULL)); }

/* A double of the same class and sign, which the hardware treats by the same rules. */
static double proxy(const struct unpacked *x) {
    double size = x->kind == ZERO ? 0 : x->kind == FINITE ? 1 : __builtin_inf();
    return x->is_negative ? -size : size;
}

/* The result of an operation on a zero, an infinity or a NaN. */
static NOINLINE _Float128 special(const struct unpacked *x, const struct unpacked *y, char operator) {
    if (x->kind == NOT_A_NUMBER || y->kind == NOT_A_NUMBER)
        return packed(x->kind == NOT_A_NUMBER ? x : y);
    double a = proxy(x), b = proxy(y);
    struct unpacked result = __unpack(BINARY64, bits_of(operator == '+' ? a + b : operator == '*' ? a * b : a / b));
    return packed(&result);
}

/* Whether the hardware rounds downwards. */
static bool cancels_to_negative_zero(void) {
#pragma STDC FENV_ACCESS ON
    volatile double one = 1;
    return bits_of(one - one) >> 63;
}

static NOINLINE _Float128 sum(uint128 a, uint128 b) {
    enum { GUARD_BITS = 8 };
    bool is_ordered = (a & ~SIGN) >= (b & ~SIGN);
    struct unpacked x = __unpack(BINARY128, is_ordered ? a : b), y = __unpack(BINARY128, is_ordered ? b : a);
    if (x.kind != FINITE)
        return special(&x, &y, '+');
    if (y.kind == ZERO)
        return packed(&x);
    int gap = smaller(x.exponent - y.exponent, 127);
    uint128 large = x.significand << GUARD_BITS, whole = y.significand << GUARD_BITS, small = whole >> gap;
    small |= small << gap != whole;
    x.significand = x.is_negative == y.is_negative ? large + small : large - small;
    x.exponent -= GUARD_BITS;
    if (x.significand == 0)
        x.is_negative = cancels_to_negative_zero();
    return packed(&x);
}

_Float128 __addtf3(_Float128 a, _Float128 b) { return sum(bits_of_binary128(a), bits_of_binary128(b)); }

_Float128 __subtf3(_Float128 a, _Float128 b) {
    uint128 bits = bits_of_binary128(b);
    return sum(bits_of_binary128(a), (bits & ~SIGN) > INFINITY_BITS ? bits : bits ^ SIGN);
}

_Float128 __multf3(_Float128 a, _Float128 b) {
    struct unpacked x = __unpack(BINARY128, bits_of_binary128(a)), y = __unpack(BINARY128, bits_of_binary128(b));
    if (x.kind != FINITE || y.kind != FINITE)
        return special(&x, &y, '*');
    enum { RAISED = 12 }; /* so that the upper half of the product has enough bits */
    uint128 p = x.significand << RAISED, q = y.significand << RAISED;
    uint64 p_high = p >> 64, p_low = p, q_high = q >> 64, q_low = q;
    uint128 low = (uint128)p_low * q_low, middle = (uint128)p_high * q_low + (uint128)p_low * q_high + (low >> 64);
    x.significand = ((uint128)p_high * q_high + (middle >> 64)) | (((uint64)middle | (uint64)low) != 0);
    x.exponent += y.exponent + 128 - 2 * RAISED;
    x.is_negative ^= y.is_negative;
    return packed(&x);
}

_Float128 __divtf3(_Float128 a, _Float128 b) {
    struct unpacked x = __unpack(BINARY128, bits_of_binary128(a)), y = __unpack(BINARY128, bits_of_binary128(b));
    if (x.kind != FINITE || y.kind != FINITE)
        return special(&x, &y, '/');
    /* Long division. The leading bits give each digit or one less; the rest fits, though its terms wrap. */
    enum { DIGIT_BITS = 29, DIGITS = 4, IGNORED = 113 - 33 };
    uint128 rest = x.significand, quotient = 0;
    for (int i = 0; i < DIGITS; i++) {
        uint64 digit = (uint64)(rest >> (IGNORED - DIGIT_BITS)) / ((uint64)(y.significand >> IGNORED) + 1);
        rest = (rest << DIGIT_BITS) - digit * y.significand;
        for (; rest >= y.significand; digit++)
            rest -= y.significand;
        quotient = (quotient << DIGIT_BITS) + digit;
    }
    x.significand = quotient | (rest != 0);
    x.exponent -= y.exponent + DIGITS * DIGIT_BITS;
    x.is_negative ^= y.is_negative;
    return packed(&x);
}

/* Returns -1, 0 or 1, or if_unordered. The results are long, as callers may read them as either. */
static NOINLINE long compare(_Float128 a, _Float128 b, long if_unordered) {
    uint128 a_bits = bits_of_binary128(a), b_bits = bits_of_binary128(b);
    __int128 x = a_bits & ~SIGN, y = b_bits & ~SIGN;
    if ((uint128)x > INFINITY_BITS || (uint128)y > INFINITY_BITS)
        return if_unordered;
    x = a_bits & SIGN ? -x : x;
    y = b_bits & SIGN ? -y : y;
    return (x > y) - (x < y);
}

long __eqtf2(_Float128 a, _Float128 b) { return compare(a, b, 1); }
long __netf2(_Float128 a, _Float128 b) { return compare(a, b, 1); }
long __lttf2(_Float128 a, _Float128 b) { return compare(a, b, 1); }
long __letf2(_Float128 a, _Float128 b) { return compare(a, b, 1); }
long __gttf2(_Float128 a, _Float128 b) { return compare(a, b, -1); }
long __getf2(_Float128 a, _Float128 b) { return compare(a, b, -1); }
long __unordtf2(_Float128 a, _Float128 b) { return compare(a, b, 2) == 2; }
