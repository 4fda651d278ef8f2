/* C11 7.3: complex arithmetic. */
#ifndef _COMPLEX_H
#define _COMPLEX_H

#define complex _Complex
#define _Complex_I (__extension__ 1.0iF)
#define I _Complex_I
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#define CMPLXF(x, y) __builtin_complex((float)(x), (float)(y))
#define CMPLXL(x, y) __builtin_complex((long double)(x), (long double)(y))

typedef double _Complex __complex_unary(double _Complex);
typedef double __complex_part(double _Complex);
extern __complex_unary cacos, casin, catan, ccos, csin, ctan, cacosh, casinh, catanh, ccosh, csinh, ctanh,
    cexp, clog, csqrt, conj, cproj;
extern __complex_part cabs, carg, cimag, creal;
double _Complex cpow(double _Complex, double _Complex);

typedef float _Complex __complex_unaryf(float _Complex);
typedef float __complex_partf(float _Complex);
extern __complex_unaryf cacosf, casinf, catanf, ccosf, csinf, ctanf, cacoshf, casinhf, catanhf, ccoshf,
    csinhf, ctanhf, cexpf, clogf, csqrtf, conjf, cprojf;
extern __complex_partf cabsf, cargf, cimagf, crealf;
float _Complex cpowf(float _Complex, float _Complex);

typedef long double _Complex __complex_unaryl(long double _Complex);
typedef long double __complex_partl(long double _Complex);
extern __complex_unaryl cacosl, casinl, catanl, ccosl, csinl, ctanl, cacoshl, casinhl, catanhl, ccoshl,
    csinhl, ctanhl, cexpl, clogl, csqrtl, conjl, cprojl;
extern __complex_partl cabsl, cargl, cimagl, creall;
long double _Complex cpowl(long double _Complex, long double _Complex);

#endif
