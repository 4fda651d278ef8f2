// flags: -ftrapv
// The reference is gcc -O0 alone.
/* Signed overflow calls abort, and nothing else does. */
#include <limits.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>

#include "../show.h"

static sigjmp_buf escape;
static void aborted(int number) { siglongjmp(escape, 1); }

#define TRY(x)                                   \
	do {                                     \
		signal(SIGABRT, aborted);        \
		if (sigsetjmp(escape, 1))        \
			printf("%s traps\n", #x); \
		else                             \
			SHOW(x);                 \
	} while (0)

#define OPERATORS(name, T)                                      \
	static NOINLINE T name##_add(T x, T y) { return x + y; } \
	static NOINLINE T name##_sub(T x, T y) { return x - y; } \
	static NOINLINE T name##_mul(T x, T y) { return x * y; } \
	static NOINLINE T name##_neg(T x) { return -x; }         \
	static void name(T most)                                \
	{                                                       \
		T least = -most - 1;                            \
		TRY(name##_add(most, 0));                       \
		TRY(name##_add(most, 1));                       \
		TRY(name##_add(least, most));                   \
		TRY(name##_add(least, -1));                     \
		TRY(name##_sub(-1, most));                      \
		TRY(name##_sub(0, least));                      \
		TRY(name##_mul(least / 2, 2));                  \
		TRY(name##_mul(least / 2, -2));                 \
		TRY(name##_mul(most, most));                    \
		TRY(name##_neg(most));                          \
		TRY(name##_neg(least));                         \
	}

OPERATORS(ints, int)
OPERATORS(longs, long)
OPERATORS(wide, __int128)

static NOINLINE __attribute__((optimize("wrapv"))) int wrapping(int x) { return x + 1; }

static int count(int from)
{
	int steps = 0;
	for (int i = from; i > 0; i += 1000)
		steps++;
	return steps;
}

int main(void)
{
	static int most = INT_MAX, least = INT_MIN, list[2] = {INT_MAX - 1}, index;
	static short narrow = SHRT_MAX;
	static _Atomic int shared = INT_MAX;
	ints(INT_MAX);
	longs(LONG_MAX);
	wide(~(unsigned __int128)0 >> 1);
	TRY(list[index++] += 1);
	TRY(index);
	TRY(++list[0]);
	TRY(list[0]);
	TRY(least--);
	TRY(abs(least));
	TRY(++narrow);
	TRY(most + 1u);
	TRY(most << 1);
	TRY(shared++);
	TRY(__atomic_add_fetch(&most, 1, __ATOMIC_SEQ_CST));
	TRY(__builtin_add_overflow(least, least, &index));
	TRY(wrapping(0x7fffffff));
	TRY(count(INT_MAX - 5000));

	/* The check reads the old value, and so does the result. */
	static long stored = 40;
	int local = 7;
	__int128 wider = 90;
	SHOW(local++);
	SHOW(local-- * 2);
	SHOW(stored++);
	SHOW(stored--);
	SHOW(wider++);
	SHOW(stored *= local + 1);
}
