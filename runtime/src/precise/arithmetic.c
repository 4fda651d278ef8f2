/* The arithmetic of 256-bit numbers. Results are truncated. */
#define PRECISE_FORMULAS
#include <errno.h>
#include <precise.h>

enum { TOP = PRECISE_LIMBS - 1 };

NOINLINE struct precise __precise_normalised(struct precise x) {
    uint64 a = x.limbs[3], b = x.limbs[2], c = x.limbs[1], d = x.limbs[0];
    if (!(a | b | c | d))
        return (struct precise){{0}};
    for (; !a; x.exponent -= 64)
        a = b, b = c, c = d, d = 0;
    int shift = __builtin_clzl(a), back = 63 - shift;
    return (struct precise){{d << shift, c << shift | d >> 1 >> back, b << shift | c >> 1 >> back,
                             a << shift | b >> 1 >> back},
                            x.exponent - shift, x.is_negative};
}

static struct precise from_bits(enum format format, uint128 bits) {
    struct unpacked x = __unpack(format, bits);
    return __precise_normalised((struct precise){{0, 0, x.significand, x.significand >> 64}, x.exponent + 128,
                                                 x.is_negative});
}

NOINLINE struct precise __precise_from(long double x) { return from_bits(LONG_DOUBLE_FORMAT, bits_of_long_double(x)); }
NOINLINE struct precise __precise_from_double(double x) { return from_bits(BINARY64, bits_of(x)); }

NOINLINE struct unpacked __precise_unpacked(struct precise x) {
    uint128 leading = (uint128)x.limbs[3] << 64 | x.limbs[2] | ((x.limbs[1] | x.limbs[0]) != 0);
    return (struct unpacked){leading, x.exponent - 128, FINITE, x.is_negative};
}

NOINLINE double __precise_estimate(struct precise x) {
    if (x.exponent < -900)
        return 0;
    double size = (long)(x.limbs[TOP] >> 11) * double_from((uint64)(x.exponent - 53 + 1023) << 52);
    return x.is_negative ? -size : size;
}

/* The last 16 bits are noise. Rounding them away first makes an exact result come out exact. */
static NOINLINE uint128 round_result(enum format format, struct precise x) {
    if (!is_zero(x))
        x = add(x, (struct precise){{[TOP] = 1UL << 63}, x.exponent - PRECISE_BITS + 16, x.is_negative});
    x.limbs[0] &= ~0xffffUL;
    struct unpacked number = __precise_unpacked(x);
    bool is_out_of_range = false;
    uint128 bits = __pack(format, &number, &is_out_of_range);
    if (is_out_of_range && (x.exponent > 0 || __unpack(format, bits).kind == ZERO))
        errno = ERANGE;
    return bits;
}

NOINLINE long double __precise_to_long_double(struct precise x) {
    return long_double_from(round_result(LONG_DOUBLE_FORMAT, x));
}

double __precise_to_double(struct precise x) { return double_from(round_result(BINARY64, x)); }

/* Shifts the limbs right. The last bit records whether any that were dropped was set. */
static inline void shift_right(uint64 *limbs, unsigned count) {
    uint64 a = limbs[3], b = limbs[2], c = limbs[1], d = limbs[0], dropped = 0;
    for (count = smaller(count, PRECISE_BITS); count >= 64; count -= 64)
        dropped |= d, d = c, c = b, b = a, a = 0;
    unsigned back = 63 - count;
    limbs[0] = d >> count | c << 1 << back | ((dropped | d << 1 << back) != 0);
    limbs[1] = c >> count | b << 1 << back;
    limbs[2] = b >> count | a << 1 << back;
    limbs[3] = a >> count;
}

static inline bool is_smaller(const struct precise *x, const struct precise *y) {
    if (x->exponent != y->exponent)
        return x->exponent < y->exponent;
    int i = TOP;
    while (i > 0 && x->limbs[i] == y->limbs[i])
        i--;
    return x->limbs[i] < y->limbs[i];
}

NOINLINE struct precise __precise_add(struct precise x, struct precise y) {
    if (is_zero(x) || is_zero(y))
        return is_zero(x) ? y : x;
    struct precise *large = is_smaller(&x, &y) ? &y : &x, *small = large == &x ? &y : &x;
    shift_right(small->limbs, large->exponent - small->exponent);
    uint64 subtracts = x.is_negative != y.is_negative, carry = subtracts;
    for (int i = 0; i < PRECISE_LIMBS; i++) {
        uint128 sum = (uint128)large->limbs[i] + (small->limbs[i] ^ -subtracts) + carry;
        large->limbs[i] = sum;
        carry = sum >> 64;
    }
    if (carry && !subtracts) {
        shift_right(large->limbs, 1);
        large->limbs[TOP] |= 1UL << 63;
        large->exponent++;
    }
    return large->limbs[TOP] >> 63 ? *large : __precise_normalised(*large);
}

NOINLINE struct precise __precise_subtract(struct precise x, struct precise y) {
    y.is_negative = !y.is_negative;
    return add(x, y);
}

NOINLINE struct precise __precise_multiply(struct precise x, struct precise y) {
    uint64 product[2 * PRECISE_LIMBS] = {0};
    for (int i = 0; i < PRECISE_LIMBS; i++) {
        uint64 carry = 0;
        for (int j = 0; j < PRECISE_LIMBS; j++) {
            uint128 sum = (uint128)x.limbs[i] * y.limbs[j] + product[i + j] + carry;
            product[i + j] = sum;
            carry = sum >> 64;
        }
        product[i + PRECISE_LIMBS] = carry;
    }
    return __precise_normalised((struct precise){{product[4], product[5], product[6], product[7]},
                                                 x.exponent + y.exponent, x.is_negative != y.is_negative});
}

NOINLINE struct precise __precise_plus(struct precise x, double y) { return add(x, __precise_from_double(y)); }
NOINLINE struct precise __precise_times(struct precise x, double y) { return multiply(x, __precise_from_double(y)); }

/* Newton's method doubles the correct bits of a double's estimate this many times. */
enum { NEWTON_STEPS = 3 };

NOINLINE struct precise __precise_divide(struct precise x, struct precise y) {
    x.exponent -= y.exponent;
    y.exponent = 0;
    struct precise inverse = __precise_from_double(1 / __precise_estimate(y));
    for (int i = 0; i < NEWTON_STEPS; i++)
        inverse = add(inverse, multiply(inverse, subtract(ONE, multiply(y, inverse))));
    return multiply(x, inverse);
}

NOINLINE struct precise __precise_sqrt(struct precise x) {
    if (is_zero(x))
        return x;
    int half = x.exponent >> 1;
    x.exponent &= 1;
    struct precise inverse = __precise_from_double(1 / __builtin_sqrt(__precise_estimate(x)));
    for (int i = 0; i < NEWTON_STEPS; i++) {
        struct precise correction = multiply(inverse, subtract(ONE, multiply(x, multiply(inverse, inverse))));
        correction.exponent--;
        inverse = add(inverse, correction);
    }
    x.exponent += half;
    return multiply(x, inverse);
}

NOINLINE struct precise __precise_polynomial(struct precise x, const struct precise *coefficients, int stride,
                                             int count) {
    struct precise sum = {{0}};
    while (count-- > 0)
        sum = add(multiply(sum, x), coefficients[stride * count]);
    return sum;
}
