/* Members of variable length. */
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include "../show.h"

static int next(int *counter) { return (*counter)++; }

static void layouts(int n)
{
	int count = n;
	struct plain {
		char first;
		short a[next(&count)];
		long after;
		char b[next(&count)][3];
		struct {
			int inner;
		};
		char last;
	};
	struct __attribute__((packed)) tight {
		char a[n];
		long after;
		int b[n] __attribute__((aligned(8)));
	};
	struct bits {
		unsigned before : 3;
		char a[n];
		unsigned low : 5, middle : 30;
		int : 0;
		int high : 4;
		char last;
	} bits;
	union either {
		char a[n * 3];
		int b[2];
		struct plain c[n / 5];
	};
	struct outer {
		char c;
		struct tight members[2];
		union either u;
		_Alignas(64) char end;
		int flexible[];
	};
	printf("%d: %zu %zu %zu %zu %zu, %d\n", n, sizeof(struct plain), offsetof(struct plain, after), offsetof(struct plain, b[1][2]),
	       offsetof(struct plain, inner), offsetof(struct plain, last), count);
	printf("%zu %zu %zu; ", sizeof(struct tight), offsetof(struct tight, after), offsetof(struct tight, b));
	printf("%zu %zu; ", sizeof(union either), _Alignof(union either));
	printf("%zu %zu %zu %zu\n", sizeof(struct outer), offsetof(struct outer, members[1].after), offsetof(struct outer, end),
	       offsetof(struct outer, flexible));
	memset(&bits, 0, sizeof bits);
	bits.before = 5, bits.low = 31, bits.middle = 0x2aaaaaab, bits.high = -3, bits.last = 9;
	bits.low -= 2;
	SHOW_BYTES(bits);
	SHOW(bits.high + bits.low);
	struct outer aligned;
	SHOW((unsigned long)HIDE(&aligned) % 64);
}

static NOINLINE int receive(int n, int *original, ...)
{
	struct { int a[n], b; } first, second;
	va_list list;
	va_start(list, original);
	*original = -1;
	first = va_arg(list, __typeof__(first));
	double between = va_arg(list, double);
	second = va_arg(list, __typeof__(first));
	va_end(list);
	return first.a[0] * 1000 + first.b * 100 + between * 10 + second.b;
}

static void values(int n)
{
	typedef struct { int a[n], b; } item;
	item x, y, z, list[3], *p = list;
	for (int i = 0; i < n; i++)
		x.a[i] = i + 1;
	x.b = 7;
	z = y = x;
	x = x;
	y.b++;
	*p++ = x;
	*p++ = y;
	SHOW(p - list);
	SHOW((char *)p - (char *)list);
	*p = HIDE(0) ? x : (z.b = 9, z);
	printf("%d %d %d %d\n", list[0].b, list[1].b, list[2].b, list[2].a[n - 1]);
	SHOW((z = x).b);
	SHOW(({ item local; local = y; local.b *= 2; local; }).b);
	SHOW(sizeof(*p--) == sizeof(item));
	SHOW(p - list);
	SHOW(receive(n, &x.a[0], x, 3.0, y));

	int changes(item copy) { return copy.b += copy.a[n - 1]; }
	SHOW(changes(y));
	SHOW(y.b);
}

/* The copies that a call needs do not pile up. */
static void repeated(int n)
{
	struct { int a[n], b; } large;
	int sum = 0, unused;
	large.a[0] = large.b = 1;
	for (int i = 0; i < 300; i++)
		sum += receive(n, &unused, large, 0.0, large);
	SHOW(sum);
}

int main(void)
{
	for (int n = 1; n < 12; n += 3)
		layouts(HIDE(n));
	values(HIDE(3));
	repeated(HIDE(10000));
}
