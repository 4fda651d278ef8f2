/* Every operator and conversion of _BitInt, on random values, at widths on both sides of each boundary. */
#include <stdarg.h>
#include "../show.h"

static unsigned long state = 1;

/* A limb, often one at which carries and the guessed digits of a division go wrong. */
static unsigned long next(void)
{
	state = state * 6364136223846793005 + 1442695040888963407;
	unsigned long special[] = {0, 1, -1, 1UL << 63, -1UL >> 1, -2};
	return state >> 63 ? special[(state >> 40) % 6] : state ^ state >> 29 ^ state << 7;
}

static void digest_real(double x)
{
	union { double x; unsigned long bits; } u = {x};
	digest(u.bits);
}

#define WIDTH(name, sign, N)                                                                                \
	typedef sign _BitInt(N) name;                                                                           \
	NOINLINE static name name##_random(void)                                                                \
	{                                                                                                       \
		name x = 0;                                                                                         \
		for (int at = 0; at < N; at += 64)                                                                  \
			x |= (name)next() << at;                                                                        \
		return next() & 1 ? x : x >> next() % N;                                                            \
	}                                                                                                       \
	NOINLINE static void name##_digest(name x)                                                              \
	{                                                                                                       \
		for (int at = 0; at < N; at += 64)                                                                  \
			digest(x >> at);                                                                                \
	}                                                                                                       \
	NOINLINE static name name##_second(int count, ...)                                                      \
	{                                                                                                       \
		va_list list;                                                                                       \
		va_start(list, count);                                                                              \
		while (count--)                                                                                     \
			va_arg(list, name);                                                                             \
		name x = va_arg(list, name);                                                                        \
		va_end(list);                                                                                       \
		return x;                                                                                           \
	}                                                                                                       \
	static void name##_test(void)                                                                           \
	{                                                                                                       \
		typedef unsigned _BitInt(N) U;                                                                      \
		for (int i = 0; i < ROUNDS; i++) {                                                                  \
			name x = name##_random(), y = name##_random(), z;                                               \
			name##_digest((U)x * (U)y + (U)x - ~(U)y);                                                      \
			name##_digest((x & y ^ x >> i * 37 % N | -(U)y) ^ (U)x << i * 37 % N);                          \
			if (y != 0 && (y != (name)-1 || y > 0))                                                         \
				name##_digest(x / y), name##_digest(x % y);                                                 \
			digest((x < y) + 2 * (x == y) + 4 * !x + 8 * (x >= 3) + 16 * (_Bool)y);                         \
			digest((short)x + (unsigned long)((__int128)y >> 64) + (unsigned _BitInt(11))y);                \
			digest((_BitInt(200))x >> 150);                                                                 \
			digest_real((float)x), digest_real(y), digest_real((_Float128)x - (double)x);                   \
			name##_digest((name)((double)x / 3));                                                           \
			digest(__builtin_mul_overflow(x, y, &z)), name##_digest(z);                                     \
			digest(__builtin_sub_overflow(x, (int)y, &z) + 2 * __builtin_add_overflow_p(x, y, 0L));         \
			digest(__builtin_clzg((U)x, -1) + 999 * __builtin_ctzg((U)y, -1) + __builtin_popcountg((U)x));  \
			struct { char a : 3; name f : (N + 1) / 2; U g : N; } s = {1, x, y};                            \
			name##_digest(s.g++), name##_digest(s.g += x), name##_digest(s.f), name##_digest(s.f = y);      \
			name##_digest(name##_second(i % 9, x, y, x, y, x, y, x, y, z));                                 \
			switch (x) {                                                                                    \
			case 0: digest(1); break;                                                                       \
			case (name)-1: digest(2);                                                                       \
			}                                                                                               \
		}                                                                                                   \
		show_digest(#name);                                                                                 \
	}

#ifndef WIDTHS /* which a longer sweep may give */
#define ROUNDS 30
#define WIDTHS(X) X(u1, unsigned, 1) X(s7, signed, 7) X(u33, unsigned, 33) X(s65, signed, 65) X(u256, unsigned, 256) X(s321, signed, 321)
#endif
WIDTHS(WIDTH)

#define HAS_TYPE(x, T) _Generic(x, T: 1, default: 0)
_Static_assert(HAS_TYPE(3wb, _BitInt(3)) && HAS_TYPE(3uwb, unsigned _BitInt(2)) && HAS_TYPE(-0WB, _BitInt(2)));
_Static_assert(HAS_TYPE(3wb + 1, int) && HAS_TYPE(3wb + 3uwb, _BitInt(3)) && HAS_TYPE(3wb + 7uwb, unsigned _BitInt(3)));
_Static_assert(HAS_TYPE((_BitInt(33))0 + 1u, _BitInt(33)) && HAS_TYPE((unsigned _BitInt(32))0 + 1, unsigned));
_Static_assert(sizeof(_BitInt(9)) == 2 && sizeof(_BitInt(33)) == 8 && sizeof(_BitInt(65)) == 16 && sizeof(_BitInt(256)) == 32);
_Static_assert(100000000000000000000000000000000000000000000000001wb % 1000 == 1 && (_BitInt(300))-7 / 2 == -3);

static const struct { s321 whole; s321 part : 200; } table = {-((s321)1 << 300), (s321)1e59};
static _Atomic s7 small;
static _Atomic u256 large;

#define RUN(name, sign, N) name##_test();

int main(void)
{
	WIDTHS(RUN)
	SHOW(table.whole >> 290);
	SHOW_REAL(table.part);
	small += 60, small += 10, large--, large >>= 250;
	SHOW(small);
	SHOW(large++);
	SHOW(__atomic_add_fetch(&large, 2, __ATOMIC_SEQ_CST));

	/* The bits beyond the width mean nothing. */
	union { unsigned char bytes[48]; s7 a; u33 b; s65 c; s321 d; } u;
	__builtin_memset(&u, 0x52, sizeof u);
	SHOW(u.a);
	SHOW(u.b);
	SHOW(u.c >> 60);
	SHOW(u.d >> 316);
}
