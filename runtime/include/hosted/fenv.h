/* C11 7.6: the floating-point environment. */
#ifndef _FENV_H
#define _FENV_H

#include <bits/float_environment.h>

#define FE_TONEAREST 0
#define FE_ALL_EXCEPT (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW | FE_INEXACT)

#define FE_DFL_ENV ((const fenv_t *)-1)

int feclearexcept(int), feraiseexcept(int), fetestexcept(int);
int fegetexceptflag(fexcept_t *, int), fesetexceptflag(const fexcept_t *, int);
int fegetround(void), fesetround(int);
int fegetenv(fenv_t *), fesetenv(const fenv_t *);
int feholdexcept(fenv_t *), feupdateenv(const fenv_t *);

#endif
