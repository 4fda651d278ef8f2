/* C11 7.12: mathematics. */
#ifndef _MATH_H
#define _MATH_H

#include <bits/ilogb.h>
#include <features.h>

typedef float float_t;
typedef double double_t;

#define HUGE_VAL (__builtin_huge_val())
#define HUGE_VALF (__builtin_huge_valf())
#define HUGE_VALL (__builtin_huge_vall())
#define INFINITY (__builtin_inff())
#define NAN (__builtin_nanf(""))

#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
#define MATH_ERRNO 1
#define MATH_ERREXCEPT 2
#define math_errhandling (MATH_ERRNO | MATH_ERREXCEPT)

typedef double __unary(double), __binary(double, double);
extern __unary acos, asin, atan, cos, sin, tan, acosh, asinh, atanh, cosh, sinh, tanh, exp, exp2, expm1,
    log, log10, log1p, log2, logb, cbrt, fabs, sqrt, erf, erfc, lgamma, tgamma, ceil, floor,
    nearbyint, rint, round, trunc;
extern __binary atan2, hypot, pow, fmod, remainder, copysign, nextafter, fdim, fmax, fmin;
double frexp(double, int *), ldexp(double, int), scalbn(double, int), scalbln(double, long),
    modf(double, double *), remquo(double, double, int *), nan(const char *),
    nexttoward(double, long double), fma(double, double, double);
int ilogb(double);
long lrint(double), lround(double);
long long llrint(double), llround(double);

typedef float __unaryf(float), __binaryf(float, float);
extern __unaryf acosf, asinf, atanf, cosf, sinf, tanf, acoshf, asinhf, atanhf, coshf, sinhf, tanhf, expf,
    exp2f, expm1f, logf, log10f, log1pf, log2f, logbf, cbrtf, fabsf, sqrtf, erff, erfcf, lgammaf,
    tgammaf, ceilf, floorf, nearbyintf, rintf, roundf, truncf;
extern __binaryf atan2f, hypotf, powf, fmodf, remainderf, copysignf, nextafterf, fdimf, fmaxf, fminf;
float frexpf(float, int *), ldexpf(float, int), scalbnf(float, int), scalblnf(float, long),
    modff(float, float *), remquof(float, float, int *), nanf(const char *),
    nexttowardf(float, long double), fmaf(float, float, float);
int ilogbf(float);
long lrintf(float), lroundf(float);
long long llrintf(float), llroundf(float);

typedef long double __unaryl(long double), __binaryl(long double, long double);
extern __unaryl acosl, asinl, atanl, cosl, sinl, tanl, acoshl, asinhl, atanhl, coshl, sinhl, tanhl, expl,
    exp2l, expm1l, logl, log10l, log1pl, log2l, logbl, cbrtl, fabsl, sqrtl, erfl, erfcl, lgammal,
    tgammal, ceill, floorl, nearbyintl, rintl, roundl, truncl;
extern __binaryl atan2l, hypotl, powl, fmodl, remainderl, copysignl, nextafterl, fdiml, fmaxl, fminl;
long double frexpl(long double, int *), ldexpl(long double, int), scalbnl(long double, int),
    scalblnl(long double, long), modfl(long double, long double *),
    remquol(long double, long double, int *), nanl(const char *),
    nexttowardl(long double, long double), fmal(long double, long double, long double);
int ilogbl(long double);
long lrintl(long double), lroundl(long double);
long long llrintl(long double), llroundl(long double);

#ifdef __WANT_POSIX
#define M_E 2.71828182845904523536
#define M_LOG2E 1.44269504088896340736
#define M_LOG10E 0.434294481903251827651
#define M_LN2 0.693147180559945309417
#define M_LN10 2.30258509299404568402
#define M_PI 3.14159265358979323846
#define M_PI_2 1.57079632679489661923
#define M_PI_4 0.785398163397448309616
#define M_1_PI 0.318309886183790671538
#define M_2_PI 0.636619772367581343076
#define M_2_SQRTPI 1.12837916709551257390
#define M_SQRT2 1.41421356237309504880
#define M_SQRT1_2 0.707106781186547524401
extern int signgam;
double lgamma_r(double, int *);
/* The tests of BSD, which came before the macros. */
int isinf(double), isinff(float), isinfl(long double), finite(double), finitef(float);
int isnan(double), isnanf(float), isnanl(long double);
#endif
#if __STDC_VERSION__ > 201710L
extern __unary roundeven, nextup, nextdown;
extern __binary fmaximum, fminimum, fmaximum_num, fminimum_num,
    fmaximum_mag, fminimum_mag, fmaximum_mag_num, fminimum_mag_num;
extern __unaryf roundevenf, nextupf, nextdownf;
extern __binaryf fmaximumf, fminimumf, fmaximum_numf, fminimum_numf,
    fmaximum_magf, fminimum_magf, fmaximum_mag_numf, fminimum_mag_numf;
extern __unaryl roundevenl, nextupl, nextdownl;
extern __binaryl fmaximuml, fminimuml, fmaximum_numl, fminimum_numl,
    fmaximum_magl, fminimum_magl, fmaximum_mag_numl, fminimum_mag_numl;
#define iszero(x) (fpclassify(x) == FP_ZERO)
#define issubnormal(x) (fpclassify(x) == FP_SUBNORMAL)
#endif
#if __STDC_VERSION__ > 201710L || defined _GNU_SOURCE
double exp10(double);
float exp10f(float);
#endif
#ifdef _GNU_SOURCE
void sincos(double, double *, double *), sincosf(float, float *, float *);
void sincosl(long double, long double *, long double *);
#endif

#define fpclassify(x) __builtin_fpclassify(FP_NAN, FP_INFINITE, FP_NORMAL, FP_SUBNORMAL, FP_ZERO, x)
#define isfinite(x) __builtin_isfinite(x)
#define isinf(x) __builtin_isinf_sign(x)
#define isnan(x) __builtin_isnan(x)
#define isnormal(x) __builtin_isnormal(x)
#define signbit(x) __builtin_signbit(x)
#define isgreater(x, y) __builtin_isgreater(x, y)
#define isgreaterequal(x, y) __builtin_isgreaterequal(x, y)
#define isless(x, y) __builtin_isless(x, y)
#define islessequal(x, y) __builtin_islessequal(x, y)
#define islessgreater(x, y) __builtin_islessgreater(x, y)
#define isunordered(x, y) __builtin_isunordered(x, y)

#endif
