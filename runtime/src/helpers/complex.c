/* What compiled code calls to multiply and divide complex numbers, under libgcc's names. */
#include <float.h>
#include <floating.h>
#include <math.h>

#define REAL double
#define LARGEST DBL_MAX
#define LOCAL(name) name##_double
#define MULTIPLY __muldc3
#define DIVIDE __divdc3
#include <complex_arithmetic.h>

#define REAL _Float128
#define LARGEST __FLT128_MAX__
#define LOCAL(name) name##_binary128
#define MULTIPLY __multc3
#define DIVIDE __divtc3
#include <complex_arithmetic.h>

#if !LONG_DOUBLE_IS_BINARY128
#define REAL long double
#define LARGEST LDBL_MAX
#define LOCAL(name) name##_long_double
#define MULTIPLY __mulxc3
#define DIVIDE __divxc3
#include <complex_arithmetic.h>
#endif

/* Products of floats neither overflow nor lose bits in a double. */
_Complex float __mulsc3(float a, float b, float c, float d) {
    float x = a * c - b * d, y = a * d + b * c;
    return isnan(x) && isnan(y) ? (_Complex float)__muldc3(a, b, c, d) : __builtin_complex(x, y);
}

_Complex float __divsc3(float a, float b, float c, float d) {
    double norm = (double)c * c + (double)d * d;
    float x = ((double)a * c + (double)b * d) / norm, y = ((double)b * c - (double)a * d) / norm;
    return isnan(x) && isnan(y) ? (_Complex float)__divdc3(a, b, c, d) : __builtin_complex(x, y);
}
