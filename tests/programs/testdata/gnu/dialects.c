/* Single functions may ask for wrapping arithmetic, or for accesses of any two types to overlap. */
#include "../show.h"
#include <limits.h>

__attribute__((optimize("O1,wrapv"))) static NOINLINE int grows(int x) { return x + 1 > x; }

#pragma GCC push_options
#pragma GCC optimize("-fno-strict-aliasing")
static NOINLINE int overwritten(int *i, float *f)
{
	*i = 1;
	*f = 0;
	return *i;
}
#pragma GCC pop_options

int main(void)
{
	SHOW(grows(HIDE(INT_MAX)));
	union { int i; float f; } both;
	SHOW(overwritten(HIDE(&both.i), HIDE(&both.f)));
}
