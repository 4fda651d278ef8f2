// flags: -fno-inline
/* What headers conclude from the version of gcc is true. */
#define _GNU_SOURCE
#include <ctype.h>
#include <stdlib.h>
#include <tgmath.h>

#include "../show.h"

#define TYPE(x) _Generic(x, float: 1, double: 2, long double: 3, _Complex float: 4, _Complex double: 5, default: 0)

int main(void)
{
	int count = 0;
	SHOW(__GNUC__ * 100 + __GNUC_MINOR__ >= 1200);
	SHOW(__SIZE_WIDTH__ + __INT_FAST16_WIDTH__ + __WCHAR_WIDTH__ + __GCC_IEC_559 + __NO_INLINE__);
	SHOW(TYPE(sqrt(1.0f)) * 1000 + TYPE(sqrt(1)) * 100 + TYPE(pow(1.0f, 2.0L)) * 10 + TYPE(exp(1.0fi)));
	SHOW(TYPE(fabs(1.0fi)) * 10 + TYPE(ldexp(1.0f, 2L)));
	SHOW_REAL(fabs(sqrt(sqrt(sqrt(sqrt(65536 + count++))))));
	SHOW(toupper('a' + count++) + atoi("100"));
#pragma GCC unroll 4
#pragma GCC ivdep
	for (int i = 0; i < 3; i++)
		switch (i) {
		case 0:
			count += 10;
			__attribute__((fallthrough));
		default:
			count++;
		}
	SHOW(count);
}
