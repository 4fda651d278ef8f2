/* The builtins for bits, overflow, classification and compile-time questions. */
#include "../show.h"
#include <limits.h>
#include <math.h>

#define OVERFLOWS(T, x, y) \
	do { \
		T result; \
		digest(__builtin_add_overflow(x, y, &result)), digest(result); \
		digest(__builtin_sub_overflow(x, y, &result)), digest(result); \
		digest(__builtin_mul_overflow(x, y, &result)), digest(result); \
	} while (0)

#define CLASSIFY(x) \
	printf(" %d%d%d%d%d%+d", __builtin_fpclassify(0, 1, 2, 3, 4, x), !!__builtin_isnan(x), \
		!!__builtin_isfinite(x), !!__builtin_isnormal(x), !!__builtin_signbit(x), __builtin_isinf_sign(x))

static volatile long edges[] = {1, -1, 2, 0x80, 0xf0f0, INT_MAX, INT_MIN, 3037000500, LONG_MAX, LONG_MIN + 8};
static volatile double reals[] = {0, -0.0, 1, -1e-40, 1e-310, 1e300, -INFINITY, NAN};

struct nested { char c; struct { int items[4]; } inner; };

int main(void)
{
	for (int i = 0; i < COUNT(edges); i++) {
		long x = edges[i];
		printf("%d %d %d %d %d %d %d %d %d %x %x %lx\n", __builtin_clz(x), __builtin_clzl(x), __builtin_ctz(x),
			__builtin_ctzll(x), __builtin_popcount(x), __builtin_popcountl(x), __builtin_ffs(x),
			__builtin_parityl(x), __builtin_clrsb(x), __builtin_bswap16(x), __builtin_bswap32(x),
			__builtin_bswap64(x));
		for (int j = 0; j < COUNT(edges); j++) {
			long y = edges[j];
			OVERFLOWS(long, x, y);
			OVERFLOWS(int, (int)x, (int)y);
			OVERFLOWS(unsigned long, (unsigned long)x, (unsigned long)y);
			OVERFLOWS(unsigned char, (int)x, (unsigned long)y);
			OVERFLOWS(long, (unsigned long)x, y);
		}
	}
	show_digest("overflow");
	for (int i = 0; i < COUNT(reals); i++) {
		CLASSIFY((float)reals[i]), CLASSIFY(reals[i]), CLASSIFY((long double)reals[i]);
		printf(" %g %g\n", __builtin_copysign(2, reals[i]), __builtin_fabsf(reals[i]));
	}

	int x = HIDE(5);
	SHOW(__builtin_constant_p(3 * 4)), SHOW(__builtin_constant_p(x));
	SHOW(__builtin_types_compatible_p(const int, int)), SHOW(__builtin_types_compatible_p(long, long long));
	SHOW(sizeof __builtin_choose_expr(1, (char)0, 0.0)), SHOW(__builtin_offsetof(struct nested, inner.items[x - 3]));
	SHOW(__builtin_expect(x, 0));
	if (__builtin_expect(x > 3 && x < 9, 0))
		puts("unlikely, but so");
	if (x != 5)
		__builtin_unreachable();
	__builtin_prefetch(&x);
	SHOW(__builtin_frame_address(0) != 0 && __builtin_return_address(0) != 0);
	__builtin_printf("%d\n", (int)__builtin_strlen("seven") + __builtin_abs(-x));
}
