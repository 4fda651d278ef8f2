/* C11 7.12.13: x * y + z with one rounding. */
#include <elementary.h>
#include <precise.h>

/* A struct precise holds any product exactly, and its sums keep a trace of what they drop. */
static NOINLINE uint128 fuse(enum format format, long double x, long double y, long double z) {
    struct unpacked result;
    if (x == 0 || y == 0 || !isfinite(x) || !isfinite(y) || !isfinite(z)) {
        long double sum = isfinite(x) && isfinite(y) && !isfinite(z) ? z + z : x * y + z;
        result = __unpack(LONG_DOUBLE_FORMAT, bits_of_long_double(sum));
    } else {
        result = __precise_unpacked(__precise_add(__precise_multiply(__precise_from(x), __precise_from(y)),
                                                  __precise_from(z)));
        if (result.significand == 0)
            result.is_negative = __rounding_direction == DOWNWARD;
    }
    return __pack(format, &result, NULL);
}

/* a + b, with its last bit set if it is inexact. Rounding that again to fewer bits is harmless. */
static inline double sum_rounded_to_odd(double a, double b) {
    struct pair sum = exact_sum(a, b);
    uint64 bits = bits_of(sum.high), is_inexact = sum.low != 0;
    return double_from((bits - (is_inexact & (bits ^ bits_of(sum.low)) >> 63)) | is_inexact);
}

static inline bool is_moderate(double x) { return (unsigned)(exponent_of(x) + 400) <= 800; }

/* The usual case is Boldo and Melquiond's emulation. */
double fma(double x, double y, double z) {
    if (UNLIKELY(!is_moderate(x) || !is_moderate(y) || !(fabs(z) < 0x1p900) || __rounding_direction != TO_NEAREST))
        return double_from(fuse(BINARY64, x, y, z));
    struct pair product = __exact_product(x, y), sum = exact_sum(z, product.high);
    return sum.high + sum_rounded_to_odd(sum.low, product.low);
}

float fmaf(float x, float y, float z) {
    double product = (double)x * y;
    return isfinite(product + z) && __rounding_direction == TO_NEAREST ? sum_rounded_to_odd(product, z) : product + z;
}

long double fmal(long double x, long double y, long double z) {
    return long_double_from(fuse(LONG_DOUBLE_FORMAT, x, y, z));
}
