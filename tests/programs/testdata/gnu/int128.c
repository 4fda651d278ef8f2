/* __int128: every operator at the edges of both halves, and conversions. */
#include "../show.h"

typedef __int128 s128;
typedef unsigned __int128 u128;

#define SHOW_128(x) show_128(#x, x)
static void show_128(const char *name, u128 x) { printf("%s = %016lx %016lx\n", name, (long)(x >> 64), (long)x); }
static void digest_128(u128 x) { digest(x), digest(x >> 64); }

#define WIDE(high, low) ((u128)(high) << 64 | (low))
static volatile u128 edges[] = {
	0, 1, -1, 10, -10, 0x8000000000000000, 0xffffffffffffffff, WIDE(1, 0), WIDE(1, 1), WIDE(-2, 5),
	WIDE(0x123456789abcdef, 0xfedcba9876543210), WIDE(0x7fffffffffffffff, -1ul), WIDE(0x8000000000000000, 1),
};

#define TEST(T) \
	for (int i = 0; i < COUNT(edges); i++) { \
		T x = edges[i]; \
		for (int j = 0; j < COUNT(edges); j++) { \
			T y = edges[j]; \
			digest_128((u128)x + y), digest_128((u128)x - y), digest_128((u128)x * y); \
			digest_128(x & y), digest_128(x | ~y), digest_128(x ^ -y); \
			digest((x < y) | (x <= y) << 1 | (x > y) << 2 | (x >= y) << 3 | (x == y) << 4 | (x != y) << 5); \
			digest_128((s128)(long)x * (long)y), digest_128((u128)(unsigned long)x * (unsigned long)y); \
			if (y) \
				digest_128(x / y), digest_128(x % y); \
		} \
		for (int count = 0; count < 128; count++) \
			digest_128((u128)x << count), digest_128(x >> count); \
		digest_128(x >> 0), digest_128(x >> 1), digest_128(x >> 63), digest_128(x >> 64), digest_128(x >> 127); \
		digest_128((u128)x << 1), digest_128((u128)x << 64), digest_128((u128)x << 100); \
		printf("%.9g %.17g %.18Lg\n", (float)x, (double)x, (long double)x); \
	} \
	show_digest(#T)

static NOINLINE s128 late(int a, s128 b, int c, int d, s128 e, int f, s128 g) { return a + b + c + d + e + f + g; }

int main(void)
{
	TEST(s128);
	TEST(u128);
	SHOW_128(HIDE(-5)), SHOW_128(HIDE(-5u)), SHOW_128(HIDE((signed char)-5));
	SHOW_128((s128)HIDE(-1e30)), SHOW_128((u128)HIDE(3e38f)), SHOW_128((s128)HIDE(0x1.8p100L));
	SHOW((_Bool)edges[7]), SHOW(edges[7] ? 1 : 2), SHOW((short)edges[10]);
	u128 carry = HIDE(-1ul);
	SHOW_128(carry++);
	SHOW_128(carry);
	SHOW_128(late(1, WIDE(2, 0), 3, 4, WIDE(5, 0), 6, -7));
}
