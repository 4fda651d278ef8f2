// What one file does to the floating-point environment and to errno holds for another that knows of neither.
#include <errno.h>
#include <fenv.h>
#include <stdio.h>

double quotient(double, double), root(double);
void logarithm(double);

int main(void)
{
	fesetround(FE_UPWARD);
	volatile double up = quotient(1, 3);
	fesetround(FE_DOWNWARD);
	volatile double down = quotient(1, 3);
	fesetround(FE_TONEAREST);
	printf("%a %a\n", up, down);

	errno = 0;
	logarithm(0);
	printf("%d\n", errno == ERANGE);
	root(-1);
	printf("%d\n", errno == EDOM);
	return 0;
}
