/*
 * C11 7.12: the inexact functions of long doubles. Each is its definition, in 256 bits. Zeros,
 * infinities, NaNs and errors are left to the function of doubles, which has the same rules.
 */
#define _GNU_SOURCE
#define PRECISE_FORMULAS
#include <elementary.h>
#include <precise.h>

#define widened __precise_from
#define narrowed __precise_to_long_double

static NOINLINE bool is_ordinary(long double x) { return x != 0 && isfinite(x); }

/* Says whether x^2 vanishes beside 1. */
static NOINLINE bool is_tiny(long double x) { return fabsl(x) < 0x1p-60L; }

/* A double with the same sign and class as x, and on the same side of 1 and -1. */
static NOINLINE double proxy(long double x) {
    long double size = fabsl(x);
    return !is_ordinary(x) || size == 1 ? (double)x : copysign(size < 1 ? 0.5 : 2, signbit(x) ? -1 : 1);
}

static NOINLINE struct precise log_of(long double x) { return __precise_log(widened(x)); }
static NOINLINE struct precise exp_of(long double x) { return __precise_exp(widened(x)); }
static NOINLINE struct precise square_of(long double x) { return multiply(widened(x), widened(x)); }
static NOINLINE bool has_logarithm(long double x) { return x > 0 && isfinite(x); }

long double expl(long double x) { return is_ordinary(x) ? narrowed(exp_of(x)) : exp(x); }

long double exp2l(long double x) {
    return is_ordinary(x) ? narrowed(__precise_exp(multiply(widened(x), __precise_ln2))) : exp2(x);
}

long double logl(long double x) { return has_logarithm(x) ? narrowed(log_of(x)) : log(proxy(x)); }

long double log2l(long double x) {
    return has_logarithm(x) ? narrowed(divide(log_of(x), __precise_ln2)) : log2(proxy(x));
}

long double log10l(long double x) {
    return has_logarithm(x) ? narrowed(divide(log_of(x), __precise_ln10)) : log10(proxy(x));
}

long double expm1l(long double x) {
    return fabsl(x) < 0x1p-120L ? x : isfinite(x) ? narrowed(plus(exp_of(x), -1)) : expm1(x);
}

long double log1pl(long double x) {
    return fabsl(x) < 0x1p-120L ? x : x > -1 && isfinite(x) ? narrowed(__precise_log(plus(widened(x), 1)))
           : log1p(proxy(x));
}

#if LONG_DOUBLE_IS_BINARY128
long double sqrtl(long double x) { return has_logarithm(x) ? narrowed(__precise_sqrt(widened(x))) : sqrt(proxy(x)); }
#else
long double sqrtl(long double x) { return x < 0 ? __domain_error() : __builtin_sqrtl(x); }
#endif

long double cbrtl(long double x) {
    return is_ordinary(x) ? copysignl(narrowed(__precise_exp(divide(log_of(fabsl(x)), __precise_from_double(3)))), x)
           : x + x;
}

long double hypotl(long double x, long double y) {
    return isfinite(x) && isfinite(y) ? narrowed(__precise_sqrt(add(square_of(x), square_of(y))))
           : hypot(proxy(x), proxy(y));
}

long double powl(long double x, long double y) {
    bool is_integer = truncl(y) == y, is_odd = is_integer && isfinite(y) && fmodl(y, 2) != 0;
    if (!is_ordinary(x) || !is_ordinary(y) || (x < 0 && !is_integer))
        return pow(proxy(x), is_ordinary(y) ? copysign(is_odd ? 1 : is_integer ? 2 : 0.5, proxy(y)) : (double)y);
    struct precise power = __precise_exp(multiply(log_of(fabsl(x)), widened(y)));
    power.is_negative = x < 0 && is_odd;
    return narrowed(power);
}

static NOINLINE struct precise sine_of(long double x, int quarters) {
    return __precise_sine(__precise_turns(widened(x)), quarters);
}

long double sinl(long double x) { return is_ordinary(x) ? narrowed(sine_of(x, 0)) : sin(x); }
long double cosl(long double x) { return is_ordinary(x) ? narrowed(sine_of(x, 1)) : cos(x); }
long double tanl(long double x) { return is_ordinary(x) ? narrowed(divide(sine_of(x, 0), sine_of(x, 1))) : tan(x); }

void sincosl(long double x, long double *s, long double *c) {
    *s = sinl(x);
    *c = cosl(x);
}

long double atan2l(long double y, long double x) {
    if (is_ordinary(x) && is_ordinary(y))
        return narrowed(__precise_atan2(widened(y), widened(x)));
    double eighths = round(atan2(proxy(y), proxy(x)) / M_PI_4); /* of a turn */
    return is_ordinary(eighths) ? narrowed(times(__precise_pi, eighths / 4)) : eighths;
}

long double atanl(long double x) { return atan2l(x, 1); }

static NOINLINE struct precise other_leg(long double x) { return __precise_sqrt(subtract(ONE, square_of(x))); }

long double asinl(long double x) {
    return is_tiny(x) ? x : fabsl(x) <= 1 ? narrowed(__precise_atan2(widened(x), other_leg(x))) : asin(proxy(x));
}

long double acosl(long double x) {
    return fabsl(x) <= 1 ? narrowed(__precise_atan2(other_leg(x), widened(x))) : acos(proxy(x));
}

/* (exp x + sign * exp -x) / 2. */
static NOINLINE struct precise hyperbolic(long double x, double sign) {
    struct precise power = exp_of(x);
    return times(add(power, divide(__precise_from_double(sign), power)), 0.5);
}

long double sinhl(long double x) { return is_tiny(x) ? x : isfinite(x) ? narrowed(hyperbolic(x, -1)) : x + x; }
long double coshl(long double x) { return isfinite(x) ? narrowed(hyperbolic(x, 1)) : x * x; }

long double tanhl(long double x) {
    return is_tiny(x) ? x : isfinite(x) ? narrowed(divide(hyperbolic(x, -1), hyperbolic(x, 1))) : tanh(x);
}

/* log(x + sqrt(x^2 + offset)). */
static NOINLINE long double area(long double x, double offset) {
    return narrowed(__precise_log(add(widened(x), __precise_sqrt(plus(square_of(x), offset)))));
}

long double asinhl(long double x) { return is_tiny(x) ? x : isfinite(x) ? copysignl(area(fabsl(x), 1), x) : x + x; }
long double acoshl(long double x) { return x > 1 && isfinite(x) ? area(x, -1) : acosh(proxy(x)); }

long double atanhl(long double x) {
    if (is_tiny(x) || !(fabsl(x) < 1))
        return is_tiny(x) ? x : atanh(proxy(x));
    return narrowed(times(__precise_log(divide(plus(widened(x), 1), plus(widened(-x), 1))), 0.5));
}

long double erfl(long double x) {
    if (!is_ordinary(x))
        return erf(x);
    if (is_tiny(x))
        return narrowed(divide(times(widened(x), 2), __precise_sqrt(__precise_pi)));
    return copysignl(narrowed(subtract(ONE, __precise_erfc(widened(fabsl(x))))), x);
}

long double erfcl(long double x) {
    if (!is_ordinary(x))
        return erfc(x);
    struct precise tail = __precise_erfc(widened(fabsl(x)));
    return narrowed(x > 0 ? tail : subtract(__precise_from_double(2), tail));
}

static NOINLINE bool is_negative_integer(long double x) { return x < 0 && isfinite(x) && truncl(x) == x; }

long double lgammal(long double x) {
    if (!is_ordinary(x) || is_negative_integer(x) || x == 1 || x == 2)
        return lgamma(proxy(x));
    return narrowed(__precise_log_gamma(widened(x), &signgam));
}

long double tgammal(long double x) {
    return is_ordinary(x) && !is_negative_integer(x) ? narrowed(__precise_gamma(widened(x))) : tgamma(proxy(x));
}
