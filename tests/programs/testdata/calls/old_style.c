/* Old-style definitions, calls without a prototype, and implicit int. */
#include "../show.h"

double later();

static narrow(c, s, f, n)
	char c;
	unsigned short s;
	float f;
{
	return c + s + (int)(f * 4) + n;
}

static long reordered(a, b, text)
	char *text;
	long b, a;
{
	return a - b + text[1];
}

static no_result(x) { if (x) return 5; }

int main()
{
	SHOW(narrow(0x141, -1, 1.25f, 1000000));
	SHOW(reordered(10L, 3L, "ab"));
	SHOW_REAL(later(2, 0.5f));
	double (*unknown)() = HIDE(&later);
	SHOW_REAL(unknown((char)3, 1.5));
	no_result(0);
	SHOW(no_result(1));
}

double later(int n, double x) { return n * x; }
