/* The overflow builtins, bswap and switch, where 128 bits are the widest there are. */
#include "../show.h"

typedef __int128 wide;
typedef unsigned __int128 uwide;
#define BIT(n) ((uwide)1 << (n))

static const uwide samples[] = {0, 1, 2, -1, -2, BIT(31), BIT(63), -BIT(63), BIT(64) - 1, BIT(64), -BIT(64), BIT(126), BIT(127) - 1, BIT(127), BIT(127) + 1};

#define TRY(op, X, Y, R) \
	{ R r; digest(__builtin_##op##_overflow((X)x, (Y)y, &r)), digest(r), digest((uwide)r >> 64); }
#define ALL(X, Y, R) TRY(add, X, Y, R) TRY(sub, X, Y, R) TRY(mul, X, Y, R)

static NOINLINE void combine(uwide x, uwide y)
{
	ALL(wide, wide, wide) ALL(uwide, uwide, uwide) ALL(wide, uwide, wide) ALL(uwide, wide, uwide)
	ALL(wide, long, int) ALL(unsigned, uwide, unsigned long)
}

static NOINLINE int classify(wide x)
{
	switch (x) {
	case 0: return 1;
	case BIT(64): return 2;
	case -(wide)BIT(64) ... -2: return 3;
	case BIT(127): return 4;
	default: return 0;
	case BIT(126) ... BIT(127) - 1: return 5;
	}
}

int main(void)
{
	for (int i = 0; i < COUNT(samples); i++) {
		for (int j = 0; j < COUNT(samples); j++)
			combine(samples[i], samples[j]);
		printf("class %d, ", classify(samples[i]));
		show_digest("overflow");
	}
	uwide swapped = __builtin_bswap128(HIDE(BIT(120) + BIT(65) + 0x0304));
	SHOW_BYTES(swapped);
}
