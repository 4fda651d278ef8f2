/* A floating-point sum of an invariant, in a loop whose other work can be vectorised. */
#include "../show.h"

static double values[64];

NOINLINE static float narrow_sum(float sum, float step, int n)
{
	for (int i = 0; i < n; i++) {
		values[i] += 1.5;
		sum += step;
	}
	return sum;
}

NOINLINE static double wide_sum(double sum, double step, int *counts, int n)
{
	for (int i = 0; i < n; i++) {
		counts[i] += i;
		sum += step;
	}
	return sum;
}

int main(void)
{
	int counts[64] = {0};
	for (int n = 0; n <= 64; n += 9) {
		SHOW_REAL(narrow_sum(HIDE(1.0f), HIDE(0.1f), n));
		SHOW_REAL(wide_sum(HIDE(1.0), HIDE(0.1), counts, n));
	}
	SHOW_REAL(values[20]);
	SHOW(counts[20]);
}
