/* C11 7.12.9 and 7.12.6.12: rounding to integers. */
#include <elementary.h>

/* From 2^52 on every double is an integer. */
static inline bool may_have_fraction(double x) { return LIKELY(fabs(x) < 0x1p52); }

double trunc(double x) { return may_have_fraction(x) ? copysign((long)x, x) : x + 0; }

double floor(double x) {
    if (!may_have_fraction(x))
        return x + 0;
    long whole = x;
    return copysign(whole - (whole > x), x);
}

double ceil(double x) {
    if (!may_have_fraction(x))
        return x + 0;
    long whole = x;
    return copysign(whole + (whole < x), x);
}

double round(double x) {
    if (!may_have_fraction(x))
        return x + 0;
    long whole = fabs(x);
    return copysign(whole + (fabs(x) - whole >= 0.5), x);
}

double rint(double x) {
    double shifter = copysign(0x1p52, x);
    return may_have_fraction(x) ? copysign(x + shifter - shifter, x) : x + 0;
}

enum rule { TRUNCATE, FLOOR, CEILING, HALF_AWAY, HALF_EVEN, CURRENT };

/* Rounds in integer arithmetic, which raises no exception. */
static NOINLINE uint128 to_integer(enum format format, uint128 bits, enum rule rule) {
    struct unpacked x = __unpack(format, bits);
    if (x.kind == FINITE && x.exponent < 0) {
        int shift = smaller(-x.exponent, 127);
        uint128 rest = x.significand << (128 - shift);
        enum dropped dropped = 2 * (int)(rest >> 127) + (rest << 1 != 0);
        x.significand >>= shift;
        x.exponent = 0;
        x.significand += rule == CURRENT     ? rounds_away_from_zero(dropped, x.significand & 1, x.is_negative)
                         : rule == HALF_AWAY ? dropped >= HALF
                         : rule == HALF_EVEN ? dropped + (int)(x.significand & 1) > HALF
                                             : dropped != NOTHING && rule == (x.is_negative ? FLOOR : CEILING);
    }
    return __pack(format, &x, NULL);
}

static NOINLINE long double by_rule(long double x, enum rule rule) {
    return long_double_from(to_integer(LONG_DOUBLE_FORMAT, bits_of_long_double(x), rule));
}

double nearbyint(double x) { return double_from(to_integer(BINARY64, bits_of(x), CURRENT)); }

double roundeven(double x) { return double_from(to_integer(BINARY64, bits_of(x), HALF_EVEN)); }
float roundevenf(float x) { return roundeven(x); }

long double roundevenl(long double x) { return by_rule(x, HALF_EVEN); }
long double truncl(long double x) { return by_rule(x, TRUNCATE); }
long double floorl(long double x) { return by_rule(x, FLOOR); }
long double ceill(long double x) { return by_rule(x, CEILING); }
long double roundl(long double x) { return by_rule(x, HALF_AWAY); }
long double nearbyintl(long double x) { return by_rule(x, CURRENT); }

long double rintl(long double x) {
    long double whole = by_rule(x, CURRENT);
    if (whole < x || whole > x)
        raise_by_quotient(1, 3);
    return whole;
}

double modf(double x, double *whole) {
    *whole = trunc(x);
    return copysign(isinf(x) ? 0 : x - *whole, x);
}

long double modfl(long double x, long double *whole) {
    *whole = truncl(x);
    return copysignl(isinf(x) ? 0 : x - *whole, x);
}

long lrint(double x) { return rint(x); }
long lround(double x) { return round(x); }
long lrintl(long double x) { return rintl(x); }
long lroundl(long double x) { return roundl(x); }
long long llrint(double x) { return rint(x); }
long long llround(double x) { return round(x); }
long long llrintl(long double x) { return rintl(x); }
long long llroundl(long double x) { return roundl(x); }
