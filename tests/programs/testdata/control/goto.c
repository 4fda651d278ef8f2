/* Irreducible loops, jumps into blocks, and values that change places around a loop. */
#include "../show.h"

static NOINLINE int two_entries(int n, int start_odd)
{
	int evens = 0, odds = 0;
	if (start_odd)
		goto odd;
even:
	evens += n;
	if (--n <= 0)
		goto done;
odd:
	odds += n * 3;
	if (--n > 0)
		goto even;
done:
	return evens * 1000 + odds;
}

static NOINLINE int into_loop(int n)
{
	int total = 0, i = 2;
	if (n & 1)
		goto inside;
	for (i = 0; i < n; i++) {
		total += 100;
		if (0) {
inside:
			total += 7;
		}
		total += i;
	}
	return total;
}

static NOINLINE long rotate(int n)
{
	long a = 1, b = 2, c = 3, last = 0;
	double x = 0.5, y = 4;
	while (n--) {
		long t = a;
		double u = x;
		last = c;
		a = b, b = c, c = t;
		x = y, y = u;
	}
	return ((a * 10 + b) * 10 + c) * 10 + last + 10000 * (long)(x * 2);
}

int main(void)
{
	for (int n = 0; n < 6; n++)
		printf("%d %d %d %ld\n", two_entries(n, 0), two_entries(n, 1), into_loop(n), rotate(n));
}
