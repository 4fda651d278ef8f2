// A pointer that becomes an integer without a cast may lead to another object, and the reverse.
// The reference is gcc -O0 alone.
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef union {
	intptr_t bits;
	int *pointer;
} Word;

int first = 1, second = 2;
volatile intptr_t zero;

static intptr_t distance(void) { return (intptr_t)&second - (intptr_t)&first + zero; }

static int through_union(void)
{
	Word w = {.pointer = &first};
	w.bits += distance();
	second = 3;
	*w.pointer = 4;
	return second;
}

static int through_memcpy(void)
{
	int *pointer = &first;
	intptr_t bits;
	memcpy(&bits, &pointer, sizeof bits);
	bits += distance();
	memcpy(&pointer, &bits, sizeof bits);
	second = 5;
	*pointer = 6;
	return second;
}

// The address is a parameter plus a product, and yet that of a local.
__attribute__((noinline)) int from_parameter(intptr_t base)
{
	int local;
	zero = (intptr_t)&local / 2;
	Word w;
	w.bits = base + zero * 2;
	local = 7;
	*w.pointer = 8;
	zero = 0;
	return local;
}

// One arm of each choice is a number, of one kind after another.
__attribute__((noinline)) int from_numbers(int which)
{
	int scratch = 0, *p = &scratch;
	intptr_t address = (intptr_t)&second + zero;
	Word w = {.pointer = p};
	switch (which) {
	case 0: w.bits = (address * 4 + zero) / 4; break;
	case 1: w.bits = -(-address + zero); break;
	case 2: w.bits = (address / 2 + zero) << 1; break;
	}
	second = 0;
	*w.pointer = 9 + which;
	return second + 100 * scratch;
}

int main(void)
{
	printf("%d\n", through_union());
	printf("%d\n", through_memcpy());
	printf("%d\n", from_parameter(zero));
	for (int i = zero; i < 4; i++)
		printf("%d\n", from_numbers(i));
	return 0;
}
