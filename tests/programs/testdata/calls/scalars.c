/* Many arguments, narrow ones with dirty upper bits, and values that live across calls. */
#include "../show.h"

static NOINLINE double many(signed char a, double b, unsigned short c, float d, long e, int f, _Bool g, int h,
	int i, long j, signed char k, short l, double m, double n, double o, double p, double q, double r,
	float s, double t, unsigned char u)
{
	printf("%d %g %d %g %ld %d %d %d %d %ld %d %d\n", a, b, c, d, e, f, g, h, i, j, k, l);
	printf("%g %g %g %g %g %g %g %g %d\n", m, n, o, p, q, r, s, t, u);
	return s + t;
}

/* Both calling conventions leave the bits above an argument or a result unspecified. */
static long widen(int a, unsigned b) { return (long)a + b; }
static long dirty_result(void) { return 0x1234567887654381; }

static NOINLINE long permute(int depth, long a, long b, long c, long d, long e)
{
	if (depth == 0)
		return (((a * 10 + b) * 10 + c) * 10 + d) * 10 + e;
	return permute(depth - 1, b, a, d, e, c);
}

static NOINLINE double pressure(long x, double y)
{
#define EACH(X) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14) X(15) X(16) X(17)
#define DECLARE(n) long i##n = HIDE(x + n); double d##n = HIDE(y * n);
#define STIR(n) i##n += permute(n % 2, i1 & 7, 2, 3, 4, n), d##n += i##n;
#define SUM(n) +i##n * d##n
	EACH(DECLARE)
	for (int round = 0; round < HIDE(3); round++) {
		EACH(STIR)
		puts("round");
	}
	return EACH(SUM);
}

static int is_odd(unsigned n);
static int is_even(unsigned n) { return n == 0 || is_odd(n - 1); }
static int is_odd(unsigned n) { return n != 0 && is_even(n - 1); }
static long ackermann(long m, long n) { return m == 0 ? n + 1 : ackermann(m - 1, n ? ackermann(m, n - 1) : 1); }

int main(void)
{
	SHOW_REAL(HIDE(&many)(-1, 2, 65535, 4.5, -5, 6, 7, 8, 9, 10, -11, -12, 13, 14, 15, 16, 17, 18, 19.25, 20, 250));
	SHOW(((long (*)(long, long))HIDE((void *)widen))(0x55555555ffffffff, 0x7777777700000003));
	SHOW(((signed char (*)(void))HIDE((void *)dirty_result))());
	SHOW(((unsigned short (*)(void))HIDE((void *)dirty_result))());
	SHOW(((int (*)(void))HIDE((void *)dirty_result))());
	for (int depth = 0; depth < 4; depth++)
		SHOW(permute(depth, 1, 2, 3, 4, 5));
	SHOW_REAL(pressure(3, 0.5));
	SHOW(is_even(HIDE(1001))), SHOW(ackermann(2, HIDE(3)));
}
