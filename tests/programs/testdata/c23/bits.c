/* <stdbit.h>, <stdckdint.h> and the generic builtins, against their definitions bit by bit. */
#include <limits.h>
#include <stdbit.h>
#include <stdckdint.h>
#include "../show.h"

typedef unsigned _BitInt(200) widest;

/* The number of bits equal to bit with which x begins, from the top or the bottom. */
NOINLINE static unsigned run(widest x, int width, bool from_top, int bit)
{
	unsigned long words[] = {x, x >> 64, x >> 128};
	int n = 0;
	for (int at = from_top ? width - 1 : 0; n < width && (words[at / 64] >> at % 64 & 1) == bit; at += from_top ? -1 : 1)
		n++;
	return n;
}

static unsigned ones(widest x) { return __builtin_popcountl(x) + __builtin_popcountl(x >> 64) + __builtin_popcountl(x >> 128); }
static unsigned after(unsigned count, int width) { return count == width ? 0 : count + 1; }

#define EXPECT(x, want) ((x) == (want) ? checks++ : printf("wrong: %s, in %d bits\n", #x, width))

#define TEST(T, N)                                                                                          \
	for (int width = N, i = 0; i < 12; i++) {                                                               \
		T bit = (T)1 << (N - 1) * (i / 4) / 2, x = i % 4 == 0 ? bit : i % 4 == 1 ? bit - 1 : i % 4 == 2 ? -bit : bit * 5; \
		unsigned length = width - run(x, width, true, 0);                                                   \
		EXPECT(stdc_leading_ones(x), run(x, width, true, 1));                                               \
		EXPECT(stdc_leading_zeros(x), width - length);                                                      \
		EXPECT(stdc_trailing_zeros(x), run(x, width, false, 0));                                            \
		EXPECT(stdc_first_leading_zero(x), after(run(x, width, true, 1), width));                           \
		EXPECT(stdc_first_trailing_one(x), after(run(x, width, false, 0), width));                          \
		EXPECT(stdc_count_zeros(x), width - ones(x));                                                       \
		EXPECT(stdc_has_single_bit(x), ones(x) == 1);                                                       \
		EXPECT(stdc_bit_width(x), length);                                                                  \
		EXPECT(stdc_bit_floor(x), x ? (T)1 << length - 1 : 0);                                              \
		EXPECT(stdc_bit_ceil(x), ones(x) == 1 ? x : (T)((widest)1 << length));                              \
		EXPECT(__builtin_stdc_rotate_left(__builtin_stdc_rotate_right(x, i), i + N), x);                    \
		EXPECT(__builtin_parityg(x), ones(x) & 1);                                                          \
	}

static_assert(stdc_bit_ceil(100u) == 128 && stdc_trailing_ones((unsigned char)7) == 3 && __builtin_clzg((widest)1) == 199);
static_assert(__builtin_clrsbg((short)-2) == 14 && __builtin_ffsg((_BitInt(150))1 << 140) == 141 && __builtin_ctzg(0u, -1) == -1);
static_assert(BITINT_MAXWIDTH == 65535 && ULLONG_WIDTH == 64 && UINT_FAST16_WIDTH == 64 && INT_LEAST8_WIDTH == 8);

int main(void)
{
	int checks = 0;
	TEST(unsigned char, 8)
	TEST(unsigned _BitInt(13), 13)
	TEST(unsigned long, 64)
	TEST(unsigned __int128, 128)
	TEST(unsigned _BitInt(130), 130)
	SHOW(checks);

	unsigned (*function)(unsigned short) = stdc_leading_zeros_us;
	SHOW(function(1) + stdc_count_ones_ull(-1) + stdc_bit_floor_uc(200));
	int sum;
	unsigned char product;
	SHOW(ckd_add(&sum, HIDE(INT_MAX), 1u));
	SHOW(ckd_sub(&sum, 0u, HIDE(5L)));
	SHOW(ckd_mul(&product, HIDE(-16), -16));
	SHOW(sum + product);
}
