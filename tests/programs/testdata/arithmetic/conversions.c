/* Conversions among the arithmetic types, at run time and folded. */
#include "../show.h"

#define BOTH(show, T, x) show((T)(x)), show((T)HIDE(x))

int main(void)
{
	BOTH(SHOW_REAL, double, 18446744073709551615u);
	BOTH(SHOW_REAL, double, 9223372036854776833u); /* just above a tie */
	BOTH(SHOW_REAL, double, 9223372036854776832u);
	BOTH(SHOW_REAL, float, 0x8000008000000001); /* wrong if rounded twice */
	BOTH(SHOW_REAL, float, 0x4000004000000001);
	BOTH(SHOW_REAL, float, 4294967295u);
	BOTH(SHOW_REAL, double, 4294967295u);
	BOTH(SHOW_REAL, float, 16777217);
	BOTH(SHOW_REAL, double, (signed char)-3);
	BOTH(SHOW_REAL, float, (unsigned short)65535);
	BOTH(SHOW_REAL, float, 0.1);
	BOTH(SHOW_REAL, float, 1e-45);
	BOTH(SHOW_REAL, double, 0.1f);

	BOTH(SHOW_HEX, unsigned long, 1.8e19);
	BOTH(SHOW_HEX, unsigned long, 9223372036854775808.0);
	BOTH(SHOW_HEX, unsigned long, 9223372036854774784.0);
	BOTH(SHOW_HEX, unsigned long, 1e19f);
	BOTH(SHOW_HEX, unsigned long, -0.9);
	BOTH(SHOW_HEX, unsigned, 4294967295.5);
	BOTH(SHOW_HEX, unsigned, 3e9f);
	BOTH(SHOW, int, -2147483648.9);
	BOTH(SHOW, long, -9223372036854775808.0);
	BOTH(SHOW, unsigned char, 255.9);
	BOTH(SHOW, short, -1.9f);

	BOTH(SHOW, _Bool, 256);
	BOTH(SHOW, _Bool, 0x100000000);
	BOTH(SHOW, _Bool, 0.1);
	BOTH(SHOW, _Bool, -0.0);
	BOTH(SHOW, _Bool, 1e-300);
	BOTH(SHOW, _Bool, __builtin_nan(""));
	BOTH(SHOW, _Bool, (void *)0);
	BOTH(SHOW, signed char, 0x1234567880);
	BOTH(SHOW, char, 200);
	BOTH(SHOW, unsigned short, -1);
	BOTH(SHOW, long, -1u);
	BOTH(SHOW_HEX, unsigned long, (short)-2);
	BOTH(SHOW_HEX, void *, -1);
	SHOW((unsigned char)HIDE(256) ? 1 : 2);
	SHOW((int)HIDE(1L << 32) || 0);
}
