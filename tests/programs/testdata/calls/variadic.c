/* va_list: every kind of argument, copies, and handing one to the library. */
#include "../show.h"
#include <stdarg.h>

static void next(char kind, va_list *list)
{
	switch (kind) {
	case 'i': printf(" %d", va_arg(*list, int)); break;
	case 'l': printf(" %ld", va_arg(*list, long)); break;
	case 'd': printf(" %g", va_arg(*list, double)); break;
	case 'L': printf(" %Lg", va_arg(*list, long double)); break;
	case 's': printf(" %s", va_arg(*list, char *)); break;
	case 'q': printf(" %ld", (long)(va_arg(*list, __int128) >> 60)); break;
	case 'z': printf(" %g", __imag__ va_arg(*list, _Complex double)); break;
	}
}

static void print(const char *kinds, ...)
{
	va_list list;
	va_start(list, kinds);
	while (*kinds)
		next(*kinds++, &list);
	va_end(list);
	putchar('\n');
}

static void twice(const char *format, ...)
{
	va_list list, copy;
	char buffer[100];
	va_start(list, format);
	SHOW(va_arg(list, int));
	va_copy(copy, list);
	vprintf(format, list);
	va_end(list);
	vsnprintf(buffer, sizeof buffer, format, copy);
	va_end(copy);
	fputs(buffer, stdout);
	va_start(list, format);
	SHOW(va_arg(list, int));
	va_end(list);
}

struct three { long a, b, c; };

static struct three after_the_registers(long a, long b, long c, long d, long e, long f, long g, long h, long i,
	double x, struct three named, ...)
{
	va_list list;
	va_start(list, named);
	named.a += a + b + c + d + e + f + g + h + i + va_arg(list, long);
	named.b += x + va_arg(list, double);
	va_end(list);
	return named;
}

int main(void)
{
	print("");
	print("iidsl", (char)'a', (short)-2, 1.5f, "text", 1L << 40);
	print("idididididididididid", 1, 1., 2, 2., 3, 3., 4, 4., 5, 5., 6, 6., 7, 7., 8, 8., 9, 9., 10, 10.);
	print("LiLdiiiiiiiL", 1.5L, 2, 3.5L, 4., 5, 6, 7, 8, 9, 10, 11, 12.5L);
	print("qiqiqiq", (__int128)3 << 64, 1, (__int128)4 << 64, 2, (__int128)5 << 64, 3, (__int128)-6 << 64);
	print("zdzzzz", 1.0i, 2., 3.0i, 4.0i, 5.0i, 6.0i);
	twice("%s %.2f %ld\n", 7, "copied", 0.25, -9L);
	struct three t = after_the_registers(1, 2, 3, 4, 5, 6, 7, 8, 9, 0.5, (struct three){100, 200, 300}, 10L, 1.5);
	SHOW(t.a), SHOW(t.b), SHOW(t.c);
}
