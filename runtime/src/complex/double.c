/* C11 7.3: the functions of complex doubles, and those of complex floats, which round them. */
#define _GNU_SOURCE
#include <float.h>

#define REAL double
#define F(name) name
#define LARGEST DBL_MAX
#define LEAST DBL_MIN
#define LARGEST_EXP 709
#include <complex_functions.h>

float crealf(_Complex float z) { return creal(z); }
float cimagf(_Complex float z) { return cimag(z); }
float cabsf(_Complex float z) { return cabs(z); }
float cargf(_Complex float z) { return carg(z); }
_Complex float conjf(_Complex float z) { return conj(z); }
_Complex float cprojf(_Complex float z) { return cproj(z); }
_Complex float csqrtf(_Complex float z) { return csqrt(z); }
_Complex float clogf(_Complex float z) { return clog(z); }
_Complex float cexpf(_Complex float z) { return cexp(z); }
_Complex float ccoshf(_Complex float z) { return ccosh(z); }
_Complex float csinhf(_Complex float z) { return csinh(z); }
_Complex float ctanhf(_Complex float z) { return ctanh(z); }
_Complex float ccosf(_Complex float z) { return ccos(z); }
_Complex float csinf(_Complex float z) { return csin(z); }
_Complex float ctanf(_Complex float z) { return ctan(z); }
_Complex float cacoshf(_Complex float z) { return cacosh(z); }
_Complex float casinhf(_Complex float z) { return casinh(z); }
_Complex float catanhf(_Complex float z) { return catanh(z); }
_Complex float cacosf(_Complex float z) { return cacos(z); }
_Complex float casinf(_Complex float z) { return casin(z); }
_Complex float catanf(_Complex float z) { return catan(z); }
_Complex float cpowf(_Complex float z, _Complex float power) { return cpow(z, power); }
