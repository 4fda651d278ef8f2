/* C11 7.25: type-generic mathematics. */
#ifndef _TGMATH_H
#define _TGMATH_H

#include <complex.h>
#include <math.h>

/* A zero of the type that x counts as: its own, or double for an integer. */
#define __tg(x)                                                                             \
    _Generic((x), float: 0.0F, long double: 0.0L, float _Complex: (float _Complex)0,        \
        double _Complex: (double _Complex)0, long double _Complex: (long double _Complex)0, \
        default: 0.0)

/* The member of a family of functions that serves the type of zero. */
#define __tg_real(zero, name) _Generic(zero, float: name##f, double: name, long double: name##l)
#define __tg_either(zero, real, cplx)                                                           \
    _Generic(zero, float: real##f, double: real, long double: real##l, float _Complex: cplx##f, \
        double _Complex: cplx, long double _Complex: cplx##l)

#define acos(x) __tg_either(__tg(x), acos, cacos)(x)
#define asin(x) __tg_either(__tg(x), asin, casin)(x)
#define atan(x) __tg_either(__tg(x), atan, catan)(x)
#define cos(x) __tg_either(__tg(x), cos, ccos)(x)
#define sin(x) __tg_either(__tg(x), sin, csin)(x)
#define tan(x) __tg_either(__tg(x), tan, ctan)(x)
#define acosh(x) __tg_either(__tg(x), acosh, cacosh)(x)
#define asinh(x) __tg_either(__tg(x), asinh, casinh)(x)
#define atanh(x) __tg_either(__tg(x), atanh, catanh)(x)
#define cosh(x) __tg_either(__tg(x), cosh, ccosh)(x)
#define sinh(x) __tg_either(__tg(x), sinh, csinh)(x)
#define tanh(x) __tg_either(__tg(x), tanh, ctanh)(x)
#define exp(x) __tg_either(__tg(x), exp, cexp)(x)
#define log(x) __tg_either(__tg(x), log, clog)(x)
#define sqrt(x) __tg_either(__tg(x), sqrt, csqrt)(x)
#define fabs(x) __tg_either(__tg(x), fabs, cabs)(x)
#define pow(x, y) __tg_either(__tg(x) + __tg(y), pow, cpow)(x, y)

#define carg(x) __tg_either(__tg(x), carg, carg)(x)
#define cimag(x) __tg_either(__tg(x), cimag, cimag)(x)
#define conj(x) __tg_either(__tg(x), conj, conj)(x)
#define cproj(x) __tg_either(__tg(x), cproj, cproj)(x)
#define creal(x) __tg_either(__tg(x), creal, creal)(x)

#define cbrt(x) __tg_real(__tg(x), cbrt)(x)
#define ceil(x) __tg_real(__tg(x), ceil)(x)
#define erf(x) __tg_real(__tg(x), erf)(x)
#define erfc(x) __tg_real(__tg(x), erfc)(x)
#define exp2(x) __tg_real(__tg(x), exp2)(x)
#define expm1(x) __tg_real(__tg(x), expm1)(x)
#define floor(x) __tg_real(__tg(x), floor)(x)
#define ilogb(x) __tg_real(__tg(x), ilogb)(x)
#define lgamma(x) __tg_real(__tg(x), lgamma)(x)
#define llrint(x) __tg_real(__tg(x), llrint)(x)
#define llround(x) __tg_real(__tg(x), llround)(x)
#define log10(x) __tg_real(__tg(x), log10)(x)
#define log1p(x) __tg_real(__tg(x), log1p)(x)
#define log2(x) __tg_real(__tg(x), log2)(x)
#define logb(x) __tg_real(__tg(x), logb)(x)
#define lrint(x) __tg_real(__tg(x), lrint)(x)
#define lround(x) __tg_real(__tg(x), lround)(x)
#define nearbyint(x) __tg_real(__tg(x), nearbyint)(x)
#define rint(x) __tg_real(__tg(x), rint)(x)
#define round(x) __tg_real(__tg(x), round)(x)
#define tgamma(x) __tg_real(__tg(x), tgamma)(x)
#define trunc(x) __tg_real(__tg(x), trunc)(x)
#define frexp(x, y) __tg_real(__tg(x), frexp)(x, y)
#define ldexp(x, y) __tg_real(__tg(x), ldexp)(x, y)
#define nexttoward(x, y) __tg_real(__tg(x), nexttoward)(x, y)
#define scalbln(x, y) __tg_real(__tg(x), scalbln)(x, y)
#define scalbn(x, y) __tg_real(__tg(x), scalbn)(x, y)
#define atan2(x, y) __tg_real(__tg(x) + __tg(y), atan2)(x, y)
#define hypot(x, y) __tg_real(__tg(x) + __tg(y), hypot)(x, y)
#define fmod(x, y) __tg_real(__tg(x) + __tg(y), fmod)(x, y)
#define remainder(x, y) __tg_real(__tg(x) + __tg(y), remainder)(x, y)
#define copysign(x, y) __tg_real(__tg(x) + __tg(y), copysign)(x, y)
#define nextafter(x, y) __tg_real(__tg(x) + __tg(y), nextafter)(x, y)
#define fdim(x, y) __tg_real(__tg(x) + __tg(y), fdim)(x, y)
#define fmax(x, y) __tg_real(__tg(x) + __tg(y), fmax)(x, y)
#define fmin(x, y) __tg_real(__tg(x) + __tg(y), fmin)(x, y)
#define remquo(x, y, quotient) __tg_real(__tg(x) + __tg(y), remquo)(x, y, quotient)
#define fma(x, y, z) __tg_real(__tg(x) + __tg(y) + __tg(z), fma)(x, y, z)

#if __STDC_VERSION__ > 201710L
#define roundeven(x) __tg_real(__tg(x), roundeven)(x)
#define nextup(x) __tg_real(__tg(x), nextup)(x)
#define nextdown(x) __tg_real(__tg(x), nextdown)(x)
#define fmaximum(x, y) __tg_real(__tg(x) + __tg(y), fmaximum)(x, y)
#define fminimum(x, y) __tg_real(__tg(x) + __tg(y), fminimum)(x, y)
#define fmaximum_num(x, y) __tg_real(__tg(x) + __tg(y), fmaximum_num)(x, y)
#define fminimum_num(x, y) __tg_real(__tg(x) + __tg(y), fminimum_num)(x, y)
#define fmaximum_mag(x, y) __tg_real(__tg(x) + __tg(y), fmaximum_mag)(x, y)
#define fminimum_mag(x, y) __tg_real(__tg(x) + __tg(y), fminimum_mag)(x, y)
#define fmaximum_mag_num(x, y) __tg_real(__tg(x) + __tg(y), fmaximum_mag_num)(x, y)
#define fminimum_mag_num(x, y) __tg_real(__tg(x) + __tg(y), fminimum_mag_num)(x, y)
#endif

#endif
