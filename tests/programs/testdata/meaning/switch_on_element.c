// A switch on the element of a constant array is not one on the index, if scaling that loses bits.
#include <stdio.h>

static const long kinds[] = {3, 1, 2};

__attribute__((noinline)) static void describe(unsigned long tagged)
{
	switch (*(const long *)((const char *)kinds + (tagged << 3))) {
	case 1: puts("one"); break;
	case 2: printf("%d\n", 2); break;
	case 3: fputs("three\n", stdout); break;
	default: __builtin_unreachable();
	}
}

int main(void)
{
	static volatile unsigned long tag = 1UL << 61;
	for (int i = 0; i < 3; i++)
		describe(tag | i);
}
