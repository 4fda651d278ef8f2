/* long double has the target's own format, never that of double. */
#include "../show.h"
#include <float.h>
#include <math.h>

struct boxed { long double x; };
static long double table[] = {1.0L / 3, -0.0L, 1e4000L, 0x1p-16400L, 18446744073709551615u};

static NOINLINE long double mix(int a, long double x, double y, long double z) { return a * x + y / z; }
static NOINLINE struct boxed halve(struct boxed b) { return (struct boxed){b.x / 2}; }

int main(void)
{
	SHOW(LDBL_MANT_DIG), SHOW(sizeof(long double)), SHOW(_Alignof(long double));
	for (int i = 0; i < COUNT(table); i++)
		SHOW_LONG_DOUBLE(table[i]), SHOW(!!signbit(table[i]));

	long double sum = 0, term = 1;
	for (int i = 1; i < HIDE(30); i++) {
		sum += term;
		term /= i;
	}
	SHOW_LONG_DOUBLE(sum);
	SHOW_LONG_DOUBLE(-sum);
	SHOW_LONG_DOUBLE(sum++);
	SHOW_LONG_DOUBLE(fabsl(1 - sum));
	SHOW_LONG_DOUBLE(copysignl(sum, HIDE(-0.0L)));
	SHOW_LONG_DOUBLE(mix(3, 0.1L, 2, 7));
	SHOW_LONG_DOUBLE(halve((struct boxed){sum}).x);
	SHOW_LONG_DOUBLE(HIDE(1) ? sum : term);
	SHOW_LONG_DOUBLE(HIDE(18446744073709551615u));
	SHOW_LONG_DOUBLE(HIDE(-9223372036854775807));
	SHOW_LONG_DOUBLE(HIDE(4000000000u));
	SHOW_LONG_DOUBLE(HIDE(0.1f));
	SHOW_HEX((unsigned long)HIDE(18446744073709551615.0L));
	SHOW((long)HIDE(-9007199254740993.9L));
	SHOW((unsigned)HIDE(4000000000.9L));
	SHOW((short)HIDE(-5.9L));
	SHOW_REAL((float)sum);
	SHOW(HIDE(1.0L) + LDBL_EPSILON > 1);
	mix(1, 2, 3, 4); /* An unused result must still leave the x87 stack. */
	for (int i = 0; i < 20; i++)
		mix(HIDE(i), 2, 3, 4), halve((struct boxed){i});
	SHOW_LONG_DOUBLE(mix(1, 2, 3, 4));
}
