/* Declarations whose meaning depends on the scope, or on the place of an attribute. */
#include "../show.h"

typedef char T;

int(__attribute__((noinline)) twice)(int x) { return 2 * x; }

static unsigned long element_size(long T[3]) { return sizeof(T[0]); }

int main(void)
{
	SHOW(twice(4));
	SHOW(element_size(0));
	{
		long T(void);
		SHOW(sizeof(T()));
	}
	SHOW(sizeof(T));
}
