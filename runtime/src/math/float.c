/* C11 7.12: most functions of floats are those of doubles, rounded once more. */
#define _GNU_SOURCE
#include <elementary.h>
#include <errno.h>

NOINLINE float __narrow(double x) {
    float result = x;
    if (UNLIKELY((result == 0 && x != 0) || (isinf(result) && !isinf(x))))
        errno = ERANGE;
    return result;
}

float acosf(float x) { return acos(x); }
float asinf(float x) { return asin(x); }
float atanf(float x) { return atan(x); }
float tanf(float x) { return tan(x); }
float acoshf(float x) { return acosh(x); }
float asinhf(float x) { return asinh(x); }
float atanhf(float x) { return atanh(x); }
float tanhf(float x) { return tanh(x); }
float log10f(float x) { return log10(x); }
float log1pf(float x) { return log1p(x); }
float log2f(float x) { return log2(x); }
float logbf(float x) { return logb(x); }
float cbrtf(float x) { return cbrt(x); }
float erff(float x) { return erf(x); }
float ceilf(float x) { return ceil(x); }
float floorf(float x) { return floor(x); }
float nearbyintf(float x) { return nearbyint(x); }
float rintf(float x) { return rint(x); }
float roundf(float x) { return round(x); }
float truncf(float x) { return trunc(x); }

float coshf(float x) { return __narrow(cosh(x)); }
float sinhf(float x) { return __narrow(sinh(x)); }
float exp2f(float x) { return __narrow(exp2(x)); }
float exp10f(float x) { return __narrow(exp10(x)); }
float expm1f(float x) { return __narrow(expm1(x)); }
float erfcf(float x) { return __narrow(erfc(x)); }
float lgammaf(float x) { return __narrow(lgamma(x)); }
float tgammaf(float x) { return __narrow(tgamma(x)); }
float atan2f(float x, float y) { return __narrow(atan2(x, y)); }
float hypotf(float x, float y) { return __narrow(hypot(x, y)); }
float fdimf(float x, float y) { return __narrow(fdim(x, y)); }

float sqrtf(float x) { return UNLIKELY(x < 0) ? (float)sqrt(x) : __builtin_sqrtf(x); }
float fmodf(float x, float y) { return fmod(x, y); }
float remainderf(float x, float y) { return remainder(x, y); }
float remquof(float x, float y, int *quotient) { return remquo(x, y, quotient); }
float frexpf(float x, int *exponent) { return frexp(x, exponent); }
int ilogbf(float x) { return ilogb(x); }
long lrintf(float x) { return lrint(x); }
long lroundf(float x) { return lround(x); }
long long llrintf(float x) { return lrint(x); }
long long llroundf(float x) { return lround(x); }

float modff(float x, float *whole) {
    double wide, fraction = modf(x, &wide);
    *whole = wide;
    return fraction;
}
