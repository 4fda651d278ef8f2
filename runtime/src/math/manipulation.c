/* C11 7.12.6, 7.12.11 and 7.12.12: the signs, exponents and neighbours of numbers, and their order. */
#include <elementary.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>

double (fabs)(double x) { return __builtin_fabs(x); }
float fabsf(float x) { return __builtin_fabsf(x); }
long double (fabsl)(long double x) { return __builtin_fabsl(x); }
double (copysign)(double x, double y) { return __builtin_copysign(x, y); }
float copysignf(float x, float y) { return __builtin_copysignf(x, y); }
long double (copysignl)(long double x, long double y) { return __builtin_copysignl(x, y); }

double fmax(double x, double y) { return UNLIKELY(isnan(y)) ? x : x > y ? x : y; }
double fmin(double x, double y) { return UNLIKELY(isnan(y)) ? x : x < y ? x : y; }
float fmaxf(float x, float y) { return UNLIKELY(isnan(y)) ? x : x > y ? x : y; }
float fminf(float x, float y) { return UNLIKELY(isnan(y)) ? x : x < y ? x : y; }
long double fmaxl(long double x, long double y) { return isnan(y) || x > y ? x : y; }
long double fminl(long double x, long double y) { return isnan(y) || x < y ? x : y; }

double fdim(double x, double y) { return x <= y ? 0 : isinf(x) || isinf(y) ? x - y : __check_range(x - y); }

long double fdiml(long double x, long double y) {
    long double difference = x <= y ? 0 : x - y;
    if (isinf(difference) && isfinite(x) && isfinite(y))
        errno = ERANGE;
    return difference;
}

static NOINLINE uint128 scale(enum format format, uint128 bits, long count) {
    const int plenty = 1 << 16;
    struct unpacked x = __unpack(format, bits);
    x.exponent += count > plenty ? plenty : count < -plenty ? -plenty : count;
    bool is_out_of_range = false;
    bits = __pack(format, &x, &is_out_of_range);
    if (is_out_of_range && (x.exponent > 0 || __unpack(format, bits).kind == ZERO))
        errno = ERANGE;
    return bits;
}

double scalbln(double x, long count) {
    if (LIKELY(count > -500 && count < 500 && (unsigned)(exponent_of(x) + 500) < 1000))
        return x * power_of_two(count);
    return double_from(scale(BINARY64, bits_of(x), count));
}

float scalblnf(float x, long count) { return float_from(scale(BINARY32, bits_of_float(x), count)); }

long double scalblnl(long double x, long count) {
    return long_double_from(scale(LONG_DOUBLE_FORMAT, bits_of_long_double(x), count));
}

double scalbn(double x, int count) { return scalbln(x, count); }
float scalbnf(float x, int count) { return scalblnf(x, count); }
long double scalbnl(long double x, int count) { return scalblnl(x, count); }
double ldexp(double x, int count) { return scalbln(x, count); }
float ldexpf(float x, int count) { return scalblnf(x, count); }
long double ldexpl(long double x, int count) { return scalblnl(x, count); }

double frexp(double x, int *exponent) {
    *exponent = 0;
    if (UNLIKELY(!is_positive_normal(fabs(x)))) {
        if (x == 0 || !isfinite(x))
            return x + x;
        x *= 0x1p52;
        *exponent = -52;
    }
    *exponent += exponent_of(x) + 1;
    return double_from(bits_of(x) - ((uint64)(exponent_of(x) + 1) << FRACTION_BITS));
}

NOINLINE long double frexpl(long double x, int *exponent) {
    struct unpacked number = __unpack(LONG_DOUBLE_FORMAT, bits_of_long_double(x));
    *exponent = number.kind == FINITE ? number.exponent + precision_of(LONG_DOUBLE_FORMAT) : 0;
    return scalblnl(x, -*exponent);
}

static NOINLINE int integer_exponent(enum format format, uint128 bits) {
    struct unpacked x = __unpack(format, bits);
    if (x.kind == FINITE)
        return x.exponent + precision_of(format) - 1;
    __domain_error();
    return x.kind == ZERO ? FP_ILOGB0 : x.kind == INFINITE ? INT_MAX : FP_ILOGBNAN;
}

int ilogb(double x) { return integer_exponent(BINARY64, bits_of(x)); }
int ilogbl(long double x) { return integer_exponent(LONG_DOUBLE_FORMAT, bits_of_long_double(x)); }
double logb(double x) { return x == 0 ? -1 / fabs(x) : isfinite(x) ? ilogb(x) : x * x; }
long double logbl(long double x) { return x != 0 && isfinite(x) ? ilogbl(x) : logb(x); }

/* The number next to x in a format that holds x, in the direction of y. It may be out of range, which it reports if asked. */
static NOINLINE uint128 neighbour(enum format format, long double x, long double y, bool reports) {
    int precision = precision_of(format), bias = max_exponent_of(format), least = 2 - bias - precision;
    if (isnan(x) || isnan(y) || x == y) {
        struct unpacked same = __unpack(LONG_DOUBLE_FORMAT, bits_of_long_double(x == y ? y : x + y));
        return __pack(format, &same, NULL);
    }
    struct unpacked next = __unpack(LONG_DOUBLE_FORMAT, bits_of_long_double(x));
    if (next.kind == ZERO) {
        next = (struct unpacked){1, least, FINITE, y < 0};
    } else if (next.kind == INFINITE) {
        next = (struct unpacked){((uint128)1 << precision) - 1, bias + 1 - precision, FINITE, x < 0};
    } else {
        /* Truncating to the format's last place either x, or a number just below it. */
        bool grows = (y > x) == (x > 0);
        next.significand = 2 * next.significand - !grows;
        int last_place = next.exponent - 1 + bit_length(next.significand) - precision;
        if (last_place < least)
            last_place = least;
        next.significand = (next.significand >> (last_place - next.exponent + 1)) + grows;
        next.exponent = last_place;
    }
    int magnitude = next.significand ? next.exponent + bit_length(next.significand) - 1 : least;
    if (magnitude > bias) {
        next = (struct unpacked){.kind = INFINITE, .is_negative = next.is_negative};
        if (reports)
            __overflow(1);
    } else if (magnitude < 1 - bias && x != 0 && reports) {
        __underflow(1);
    }
    return __pack(format, &next, NULL);
}

float nexttowardf(float x, long double y) { return float_from(neighbour(BINARY32, x, y, true)); }
double nexttoward(double x, long double y) { return double_from(neighbour(BINARY64, x, y, true)); }
long double nexttowardl(long double x, long double y) { return long_double_from(neighbour(LONG_DOUBLE_FORMAT, x, y, true)); }
float nextafterf(float x, float y) { return nexttowardf(x, y); }
double nextafter(double x, double y) { return nexttoward(x, y); }
long double nextafterl(long double x, long double y) { return nexttowardl(x, y); }

float nextupf(float x) { return float_from(neighbour(BINARY32, x, INFINITY, false)); }
double nextup(double x) { return double_from(neighbour(BINARY64, x, INFINITY, false)); }
long double nextupl(long double x) { return long_double_from(neighbour(LONG_DOUBLE_FORMAT, x, INFINITY, false)); }
float nextdownf(float x) { return -nextupf(-x); }
double nextdown(double x) { return -nextup(-x); }
long double nextdownl(long double x) { return -nextupl(-x); }

static NOINLINE uint128 quiet_nan(enum format format, const char *tag) {
    char *end;
    uint128 payload = strtoul(tag, &end, 0);
    return __pack(format, &(struct unpacked){*end ? 0 : payload << (129 - precision_of(format)), 0, NOT_A_NUMBER},
                  NULL);
}

float nanf(const char *tag) { return float_from(quiet_nan(BINARY32, tag)); }
double nan(const char *tag) { return double_from(quiet_nan(BINARY64, tag)); }
long double nanl(const char *tag) { return long_double_from(quiet_nan(LONG_DOUBLE_FORMAT, tag)); }

int (isinf)(double x) { return isinf(x); }
int isinff(float x) { return isinf(x); }
int isinfl(long double x) { return isinf(x); }
int (isnan)(double x) { return isnan(x); }
int isnanf(float x) { return isnan(x); }
int isnanl(long double x) { return isnan(x); }
int finite(double x) { return isfinite(x); }
int finitef(float x) { return isfinite(x); }
