// An address that has become an integer wraps like any other, even when the optimiser knows it for an address.
#include <limits.h>
#include <stdio.h>

char object[8];
struct triple { long v[3]; } from, to;

int main(void)
{
	to = from; // the code that this becomes is simplified late
	unsigned long address = (unsigned long)object;
	printf("%d\n", (long)(address + LONG_MAX) < (long)address);
	return to.v[1];
}
