// What has not changed since setjmp keeps its value, however the frame is used meanwhile.
// The reference is gcc -O0 alone.
#include <setjmp.h>
#include <stdio.h>

static sigjmp_buf outer;
static jmp_buf levels[3];
volatile long seed = 3;

static void leave(long how) { siglongjmp(outer, (int)how); }
static void (*volatile escape)(long) = leave;

// The values of the first trip are kept, and the later trips make their like under pressure.
static void pressure(void)
{
	static int trip;
	long a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0;
	double x = 0;
	for (trip = 0; trip < 4; trip++) {
		long s = seed + trip, t = s * 3, u = t * 5, v = u * 7, w = v * 11, y = w * 13, z = y * 17, q = z * 19;
		double r = s / 4.0;
		if (trip == 0) {
			a = s, b = t, c = u, d = v, e = w, f = y, g = z, h = q, x = r;
			if (sigsetjmp(outer, 1)) {
				printf("%ld %ld %ld %ld %ld %ld %ld %ld %g\n", a, b, c, d, e, f, g, h, x);
				return;
			}
		}
		printf("%ld %g\n", s + t + u + v + w + y + z + q, r);
		if (trip == 3)
			escape(s ^ t ^ u ^ v ^ w ^ y ^ z ^ q | 1);
	}
}

// Nothing is live across the setjmp, and the last call still needs the frame.
static void last_call(void)
{
	if (sigsetjmp(outer, 0))
		puts("back");
	else
		escape(1);
}

// Each level of a recursion that is last has a setjmp of its own.
static int descend(int depth, int tag)
{
	if (depth == 3)
		longjmp(levels[1], 1);
	if (setjmp(levels[depth]))
		return tag;
	return descend(depth + 1, tag * 10 + depth);
}

// A loop after the setjmp is optimised like any other.
static long total;
static void loop(long n)
{
	long scale = seed * n;
	if (sigsetjmp(outer, 0)) {
		printf("%ld %ld\n", total, scale);
		return;
	}
	for (long i = 0;; i++)
		if ((total += i * scale) > 1000)
			escape(2);
}

int main(void)
{
	pressure();
	last_call();
	printf("%d\n", descend(0, 7));
	loop(seed);
	return 0;
}
