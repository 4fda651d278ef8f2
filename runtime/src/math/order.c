/* C23 7.12.12: the larger and the smaller of two numbers, as IEEE 754 has defined them since 2019. */
#include <math.h>

/* -0 is below +0, and a NaN wins, except in the functions whose names end in _num. */
#define DEFINE(REAL, f)                                                                                              \
    REAL fmaximum##f(REAL x, REAL y) { return isunordered(x, y) ? x + y : x > y || (x == y && signbit(y)) ? x : y; } \
    REAL fminimum##f(REAL x, REAL y) { return isunordered(x, y) ? x + y : x < y || (x == y && signbit(x)) ? x : y; } \
    REAL fmaximum_mag##f(REAL x, REAL y) {                                                                           \
        return isgreater(fabs##f(x), fabs##f(y)) ? x : isless(fabs##f(x), fabs##f(y)) ? y : fmaximum##f(x, y);       \
    }                                                                                                                \
    REAL fminimum_mag##f(REAL x, REAL y) {                                                                           \
        return isless(fabs##f(x), fabs##f(y)) ? x : isgreater(fabs##f(x), fabs##f(y)) ? y : fminimum##f(x, y);       \
    }                                                                                                                \
    REAL fmaximum_num##f(REAL x, REAL y) { return isnan(x) ? y : isnan(y) ? x : fmaximum##f(x, y); }                 \
    REAL fminimum_num##f(REAL x, REAL y) { return isnan(x) ? y : isnan(y) ? x : fminimum##f(x, y); }                 \
    REAL fmaximum_mag_num##f(REAL x, REAL y) { return isnan(x) ? y : isnan(y) ? x : fmaximum_mag##f(x, y); }         \
    REAL fminimum_mag_num##f(REAL x, REAL y) { return isnan(x) ? y : isnan(y) ? x : fminimum_mag##f(x, y); }

DEFINE(float, f)
DEFINE(double, )
DEFINE(long double, l)
