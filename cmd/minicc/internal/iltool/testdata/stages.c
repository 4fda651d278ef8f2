/* A little of all that IL has to express. stages.out is what gcc's build prints. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define KEEP __attribute__((noinline))

struct pair { long key; double weight; };
struct big { int items[9]; };
struct bits { unsigned low : 3; int middle : 11; unsigned long high : 40; };

static const char *const words[] = {"pear", "fig", "quince", "apple"};
static _Thread_local int depth = 2;
static _Atomic int ticket;
static jmp_buf escape;
static int ready;
volatile int size = 37;

__attribute__((constructor)) static void prepare(void) { ready = 1; }
static void farewell(void) { puts("done"); }

KEEP struct pair heavier(struct pair a, struct pair b) { return a.weight > b.weight ? a : b; }

KEEP struct big reversed(struct big in)
{
	struct big out;
	for (int i = 0; i < 9; i++)
		out.items[8 - i] = in.items[i]++;
	return out;
}

KEEP double total(const char *kinds, ...)
{
	va_list list;
	double sum = 0;
	va_start(list, kinds);
	for (; *kinds; kinds++)
		sum += *kinds == 'i' ? va_arg(list, int) : *kinds == 'l' ? va_arg(list, long double) : va_arg(list, struct pair).weight;
	va_end(list);
	return sum;
}

KEEP void say(const char *format, ...)
{
	va_list list;
	va_start(list, format);
	vprintf(format, list);
	va_end(list);
}

KEEP int vectors(int n)
{
	float x[n], y[n];
	short narrow[n];
	int sum = 0;
	for (int i = 0; i < n; i++)
		x[i] = i, narrow[i] = i * i;
	for (int i = 0; i < n; i++)
		y[i] = 2 * x[i] + 0.5f;
	for (int i = 0; i < n; i++)
		sum += narrow[i] + (int)y[i];
	return sum;
}

KEEP unsigned dispatch(const unsigned char *code)
{
	static void *const labels[] = {&&stop, &&twice, &&choose};
	unsigned value = 1;
	goto *labels[*code++];
twice:
	value *= 2;
choose:
	switch (value % 7) {
	case 0: value += 100; break;
	case 1: value = value << 3 | value >> 29; /* fall through */
	case 2: value ^= 5; break;
	case 3 ... 4: value /= 3; break;
	case 5: value = __builtin_popcount(value) + __builtin_bswap32(value); break;
	default: value--;
	}
	goto *labels[*code++];
stop:
	return value;
}

KEEP void sink(int n) { n ? sink(n - 1) : longjmp(escape, depth += 5); }
static int order(const void *a, const void *b) { return strcmp(*(char *const *)a, *(char *const *)b); }

int main(void)
{
	int n = size;
	atexit(farewell);
	struct pair p = heavier((struct pair){1, 0.5}, (struct pair){n, 1.5});
	struct big b = reversed((struct big){{1, 2, n}});
	struct bits bits = {n, -n, 1ul << n};
	say("%d %ld %d %d %d %lu\n", ready, p.key, b.items[6], bits.low, bits.middle, (unsigned long)bits.high);
	printf("%.3f %.4Lf %.6f\n", total("ipl", n, p, 0.25L), n / 7.0L, sqrt(n) + sin(n));
	printf("%d %u\n", vectors(n), dispatch((unsigned char[]){1, 2, 1, 1, 2, 1, 2, 2, 1, 0}));

	ldiv_t parts = ldiv(n, 5);
	unsigned __int128 wide = ((unsigned __int128)n << 90) / (n + 4);
	double _Complex z = __builtin_complex(1.0, (double)n);
	z *= z;
	printf("%ld %ld %lx %.1f\n", parts.quot, parts.rem, (unsigned long)(wide >> 40), __imag__ z);

	const char **sorted = memcpy(malloc(sizeof words), words, sizeof words);
	qsort(sorted, 4, sizeof *sorted, order);
	printf("%s %s %d\n", sorted[0], sorted[3], (ticket += n, ticket++));
	free(sorted);

	if (!setjmp(escape))
		sink(3);
	return depth;
}
