/* Every operator on every integer type, at the edges of its range. */
#include "../show.h"

static volatile long long edges[] = {
	0, 1, -1, 2, 7, -8, 127, 128, 255, 32767, -32768, 65535, 2147483647, -2147483647,
	4294967295, 0x123456789abcdef, 9223372036854775807, -9223372036854775807,
};

/* Sums and products are formed without a sign, where they cannot overflow. */
#define TEST(name, T, U) \
	static void name(void) \
	{ \
		for (int i = 0; i < COUNT(edges); i++) \
			for (int j = 0; j < COUNT(edges); j++) { \
				T x = edges[i], y = edges[j]; \
				digest((T)((U)x + (U)y)), digest((T)((U)x - (U)y)), digest((T)((U)x * (U)y)); \
				digest(x & y), digest(x | y), digest(x ^ y), digest(~x), digest(!x); \
				digest((x < y) | (x <= y) << 1 | (x > y) << 2 | (x >= y) << 3 | (x == y) << 4); \
				digest((U)x << j), digest(x >> j); \
				if (y != 0 && y != (T)-1) \
					digest(x / y), digest(x % y); \
			} \
		show_digest(#T); \
	}

TEST(booleans, _Bool, unsigned)
TEST(chars, char, unsigned)
TEST(signed_chars, signed char, unsigned)
TEST(unsigned_chars, unsigned char, unsigned)
TEST(shorts, short, unsigned)
TEST(unsigned_shorts, unsigned short, unsigned)
TEST(ints, int, unsigned)
TEST(unsigned_ints, unsigned, unsigned)
TEST(longs, long, unsigned long)
TEST(unsigned_longs, unsigned long long, unsigned long long)

int main(void)
{
	booleans(), chars(), signed_chars(), unsigned_chars(), shorts(), unsigned_shorts();
	ints(), unsigned_ints(), longs(), unsigned_longs();
	SHOW(HIDE(-1) < HIDE(1u));
	SHOW(HIDE(-1L) < HIDE(1u));
	SHOW(HIDE((unsigned char)200) + HIDE((unsigned char)100));
	SHOW(-HIDE((unsigned short)1));
	SHOW(HIDE(-7) / HIDE(2));
	SHOW(HIDE(-7) % HIDE(2));
	SHOW(HIDE(1) << HIDE(31L));
	SHOW(HIDE(-1L) >> HIDE((char)63));
	SHOW(sizeof(2147483648) + sizeof(0x80000000) * 10);
}
