/* C11 7.6: the floating-point environment. */
#ifndef _FENV_H
#define _FENV_H

#ifdef __x86_64__
typedef unsigned short fexcept_t;
typedef struct {
    unsigned __state[2], __reserved[6];
} fenv_t;
#else
typedef unsigned fexcept_t;
typedef struct {
    unsigned __state[2];
} fenv_t;
#endif

#define FE_INVALID 0x1
#define FE_TONEAREST 0
#ifdef __x86_64__
#define FE_DIVBYZERO 0x4
#define FE_OVERFLOW 0x8
#define FE_UNDERFLOW 0x10
#define FE_INEXACT 0x20
#define FE_DOWNWARD 0x400
#define FE_UPWARD 0x800
#define FE_TOWARDZERO 0xc00
#else
#define FE_DIVBYZERO 0x2
#define FE_OVERFLOW 0x4
#define FE_UNDERFLOW 0x8
#define FE_INEXACT 0x10
#define FE_UPWARD 0x400000
#define FE_DOWNWARD 0x800000
#define FE_TOWARDZERO 0xc00000
#endif
#define FE_ALL_EXCEPT (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW | FE_INEXACT)

#define FE_DFL_ENV ((const fenv_t *)-1)

int feclearexcept(int), feraiseexcept(int), fetestexcept(int);
int fegetexceptflag(fexcept_t *, int), fesetexceptflag(const fexcept_t *, int);
int fegetround(void), fesetround(int);
int fegetenv(fenv_t *), fesetenv(const fenv_t *);
int feholdexcept(fenv_t *), feupdateenv(const fenv_t *);

#endif
