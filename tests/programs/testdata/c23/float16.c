/* _Float16: conversions round once, operators have the precision of float, and values travel in vector registers. */
#include <stdarg.h>
#include "../show.h"

static unsigned short bits(_Float16 x)
{
	union { _Float16 x; unsigned short bits; } u = {x};
	return u.bits;
}

static _Float16 half(unsigned short bits)
{
	union { unsigned short bits; _Float16 x; } u = {bits};
	return u.x;
}

#define SHOW_HALF(x) printf("%s = %04x\n", #x, bits(x))

/* Numbers at the ends of the binades, the point halfway to the next, and the numbers closest to that on either side. */
static void conversions(void)
{
	for (unsigned n = 0; n < 0x10000; n += (n + 2) % 0x2000 < 4 || (n + 0x402) % 0x8000 < 5 ? 1 : 0x400 - (n + 2) % 0x400) {
		union { float x; unsigned bits; } widened = {half(n)};
		if (widened.x != widened.x) {
			digest(__builtin_isnan((_Float16)widened.x) + (n & 0x7fff));
			continue;
		}
		digest(widened.bits);
		digest(bits(widened.x));
		if ((n & 0x7fff) >= 0x7c00)
			continue;
		digest((int)half(n));
		double next = (n & 0x7fff) == 0x7bff ? (n >> 15 ? -65536 : 65536) : (double)half(n + 1);
		double middle = (half(n) + next) / 2;
		for (int side = -1; side <= 1; side++) {
			digest(bits((float)middle * (1 + side * 0x1p-23f)));
			digest(bits(middle * (1 + side * 0x1p-52)));
			digest(bits(middle * (1 + side * 0x1p-63L)));
			digest(bits(middle * (1 + side * 0x1p-112f128)));
		}
	}
	show_digest("conversions");
}

static void arithmetic(void)
{
	unsigned state = 1;
	for (int i = 0; i < 60; i++) {
		_Float16 v[3];
		for (int j = 0; j < 3; j++)
			v[j] = half((state = state * 1664525 + 1013904223) >> 16 & 0xbfff | 0x1000);
		_Float16 a = v[0], b = v[1], c = v[2];
		digest(bits(a * b + c));
		digest(bits((_Float16)(a * b) + c));
		digest(bits(-a / b - i));
		digest(bits(i & 1 ? a * b : c));
		digest((a * b < c) + 2 * (a + b == (_Float16)(a + b)) + 4 * !(a * a * a * a));
		digest((long)((a * b) * 1e9));
		digest(bits(c += a * b));
		digest(bits(c++));
		digest(bits(--c));
	}
	show_digest("arithmetic");
}

struct one { _Float16 a; };
struct three { _Float16 a[3]; };
struct five { _Float16 a[5]; };
struct mixed { _Float16 a; float b; short c; };

NOINLINE struct three rotate(struct one x, struct three y) { return (struct three){y.a[1], y.a[2], x.a}; }
NOINLINE struct five spread(struct mixed m, _Complex _Float16 z) { return (struct five){m.a, m.b, m.c, __real__ z, __imag__ z}; }

NOINLINE _Float16 sum(int count, ...)
{
	va_list list;
	va_start(list, count);
	_Float16 total = va_arg(list, struct three).a[2];
	while (count--)
		total += va_arg(list, _Float16);
	total += va_arg(list, struct three).a[1];
	va_end(list);
	return total;
}

static const _Float16 table[] = {1, 0.1f16, -0.0, 65504, 1e-7, 1.0f16 / 3, 2049, __FLT16_EPSILON__};

int main(void)
{
	conversions();
	arithmetic();
	SHOW_BYTES(table);
	SHOW_REAL(0.1f16);
	SHOW_REAL((_Float16)0.1f16);
	SHOW(sizeof(table[0] * 2));
	SHOW_HALF(HIDE(65520));
	SHOW_HALF(HIDE(-1UL));
	SHOW_HALF(HIDE(1e300));
	SHOW(__builtin_isnormal(HIDE(table[4])));
	SHOW(__builtin_isinf(HIDE(table[3]) * 2));
	SHOW(__builtin_signbit(HIDE(table[2])) != 0);

	struct three t = rotate((struct one){1}, (struct three){2, 3, 4});
	SHOW_BYTES(t);
	_Complex _Float16 z = __builtin_complex(HIDE(1.5f16), 2.0f16);
	struct five f = spread((struct mixed){1, 2, 3}, z * z - 1);
	SHOW_BYTES(f);
	_Float16 h = 0.5;
	SHOW_HALF(sum(9, t, h, h, h, h, h, h, h, h, h + 1, t));
}
