// flags: -frounding-math -fno-builtin-rint -fno-builtin-lrint
// Equal operations under different rounding modes stay apart, and on their side of each call.
#include <fenv.h>
#include <math.h>
#include <stdio.h>
#pragma STDC FENV_ACCESS ON

volatile double half = 2.5, three = 3;
volatile long odd = (1L << 53) + 1;
volatile unsigned long huge = (1UL << 63) + 1;
volatile double result[6];

static void compute(int mode)
{
	fesetround(mode);
	result[0] = rint(half);
	result[1] = 1 / three;
	result[2] = odd;
	result[3] = huge;
	result[4] = (float)(three / 10);
	result[5] = floor(-half) + lrint(half);
	fesetround(FE_TONEAREST);
	for (int i = 0; i < 6; i++)
		printf("%a%c", result[i], i < 5 ? ' ' : '\n');
}

int main(void)
{
	compute(FE_DOWNWARD);
	compute(FE_UPWARD);
	compute(FE_TOWARDZERO);
	compute(FE_TONEAREST);
	return 0;
}
