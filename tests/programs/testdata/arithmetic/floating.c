/* IEEE arithmetic as written: NaNs, signed zeros, rounding, and no reordering. */
#include "../show.h"
#include <float.h>
#include <math.h>

#define RELATIONS(name, T) \
	static void name(T x, T y) \
	{ \
		printf(" %d%d%d%d%d%d", x < y, x <= y, x > y, x >= y, x == y, x != y); \
		printf("%d%d%d%d%d", !(x < y), !(x <= y), !(x > y), !(x >= y), !x); \
		if (x < y) putchar('a'); \
		if (!(x <= y)) putchar('b'); \
		if (x > y || x == y) putchar('c'); \
		if (x != y && !(x >= y)) putchar('d'); \
		if (x) putchar('e'); \
		printf("%d%d%g", isunordered(x, y), islessgreater(x, y), (double)(x < y ? x : y)); \
	}

RELATIONS(floats, float)
RELATIONS(doubles, double)
RELATIONS(long_doubles, long double)

int main(void)
{
	static volatile double samples[] = {-0.0, 0.0, 1.5, -INFINITY, NAN};
	for (int i = 0; i < COUNT(samples); i++)
		for (int j = 0; j < COUNT(samples); j++) {
			floats(samples[i], samples[j]);
			doubles(samples[i], samples[j]);
			long_doubles(samples[i], samples[j]);
			putchar('\n');
		}

	double zero = HIDE(0.0), big = HIDE(1e16);
	SHOW_REAL(-zero);
	SHOW_REAL(0.0 - zero);
	SHOW_REAL(-zero + 0.0);
	SHOW_REAL(-zero - 0.0);
	SHOW_REAL(-big * 0.0);
	SHOW_REAL(1 / -zero);
	SHOW_REAL(-0.0 + 0.0);
	SHOW_REAL(big + 1 + 1 - big);
	SHOW_REAL(HIDE(0.1) * HIDE(10.0) - 1);
	SHOW_REAL(HIDE(5.0) / 3);
	SHOW_REAL(0.1f + 0.2f);
	SHOW_REAL(HIDE(0.1f) + 0.2f);
	SHOW_REAL(HIDE(0.1f) + 0.2);
	SHOW_REAL(16777216.0f + 1.0f - 16777216.0f);
	SHOW_REAL(DBL_MIN / 3);
	SHOW_REAL(HIDE(DBL_MAX) * 2);
	SHOW_REAL(0x1.8p-1074);
	SHOW_REAL(1.00000005960464477539062501f);
	SHOW(HIDE(INFINITY) - HIDE(INFINITY) == 0);
}
