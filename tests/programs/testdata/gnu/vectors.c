/* GNU C's vectors as types and objects. tests/vectors has their operators. */
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

typedef int v4si __attribute__((vector_size(16)));
typedef unsigned v4su __attribute__((vector_size(16)));
typedef float v4sf __attribute__((vector_size(16)));
typedef short v4hi __attribute__((vector_size(8)));
typedef long v1di __attribute__((vector_size(8)));
typedef long v2di __attribute__((vector_size(16)));
typedef double v4df __attribute__((vector_size(32)));
typedef unsigned char v16qi __attribute__((vector_size(16)));
typedef int v64si __attribute__((vector_size(256)));
typedef short v1024hi __attribute__((vector_size(2048)));
typedef long double v2xf __attribute__((vector_size(32)));
typedef _Float16 v4hf __attribute__((vector_size(8)));
typedef int by_mode __attribute__((mode(V4SI)));
typedef int loose __attribute__((vector_size(16), aligned(1), may_alias));
typedef enum { OFF, ON } states __attribute__((vector_size(8)));

#define SHOW(...) do { \
	__auto_type shown = (__VA_ARGS__); \
	printf("%s:", #__VA_ARGS__); \
	for (size_t i = 0; i < sizeof shown / sizeof shown[0] && i < 8; i++) \
		printf(" %g", (double)shown[i]); \
	printf("\n"); \
} while (0)

static v4si zeros, some = { 1, 2 }, literal = (v4si){ 1, 2, 3, 4 };
static const v4sf halves = { 0.5, 1.5, 2.5, 3.5 };
static v4hi from_integer = (v4hi)0x0004000300020001;
static v4si elided[] = { 1, 2, 3, 4, 5, [3] = { 7, 8 } };
static struct { char tag; v4hi small; v4si large[2]; } record = { 'r', { 1, 2, 3, 4 }, { { 5 }, (v4si){ 6, 7 } } };
static v64si many = { 9, 8, 7 };
static v2di addresses = { (long)&zeros, (long)&some };

static void types(void)
{
	int __attribute__((vector_size(8))) *pointer, array[3];
	struct { char c; loose l; } packed;
	printf("%zu %zu %zu %zu\n", sizeof *pointer, sizeof array, sizeof packed, sizeof(by_mode));
	printf("%zu %zu %zu\n", _Alignof(v4hi), _Alignof(loose), offsetof(__typeof__(record), large));
	printf("%d %d %d\n", __builtin_types_compatible_p(v4si, by_mode), __builtin_types_compatible_p(v4si, v4su),
		_Generic(halves + 1, v4sf: 1, default: 0));
	printf("%d %d\n", _Generic((halves < halves)[0], int: 1, default: 0), _Generic(some + (v4su)some, v4si: 1, default: 0));
	SHOW(((states){ ON, OFF }));
}

static void statics(void)
{
	SHOW(zeros); SHOW(some); SHOW(literal); SHOW(halves); SHOW(from_integer);
	SHOW(elided[1]); SHOW(elided[3]); SHOW(record.small); SHOW(record.large[1]); SHOW(many);
	printf("%zu %d\n", sizeof elided, addresses[1] == (long)&some);
}

static int calls;
static int counted(int x) { return calls++, x; }

static void automatics(int n)
{
	v4si v = { n, counted(2) }, none = {}, copy = v, list[2] = { n, 2, 3, 4, v[0], 6 };
	struct { v4hi a; v64si b; } both = { { n }, { 1, n } };
	register v4si held = v;
	SHOW(copy); SHOW(none); SHOW(list[1]); SHOW(both.a); SHOW(both.b);
	v[counted(3)] = 9, v[counted(0)] += 5, ++v[1], held[n & 3] = -1;
	list[counted(1)] *= counted(2);
	SHOW(v); SHOW(held); SHOW(list[1]);
	SHOW((v + copy)[1] + counted(1) * (v4si){ 1, 2, 3, 4 });
	SHOW(n > 1 ? v : v < copy);
	v4si *literal = &(v4si){ 4, 3, 2, 1 };
	int *lane = &v[2];
	*lane = (*literal)[0]++;
	SHOW(v); SHOW(*literal);
	v = (v4si){ v[3], v[2], v[1], v[0] };
	SHOW(v);
	printf("%d calls\n", calls);
}

static void unusual(int n)
{
	v1024hi wide = { n, 2 };
	v2xf precise = { n, 0.25 };
	v4hf half = { n, 0.5 };
	v1di one = { n };
	wide = (wide + 3) * wide[0];
	wide--;
	SHOW(__builtin_shuffle(wide, wide - 5));
	SHOW(many * n > 30);
	SHOW(precise / 2 - precise);
	SHOW(half * half + half);
	SHOW((v4hi)(one << 16 | one));
	SHOW(__builtin_shufflevector(some, (v64si){ 5, n }, 5, 1));
}

__attribute__((noinline)) static int through_lanes(v4si *v, int *lane) { *v = (v4si){ 1, 2, 3, 4 }; *lane = 7; return (*v)[1] + (*v + *v)[1]; }
__attribute__((noinline)) static float through_loose(loose *v, float *f) { *f = 1; *v = (loose){ 0 }; return *f; }

static void memory(int n)
{
	union { v4si i; v16qi b; v4sf f; long words[2]; struct { char c; short s __attribute__((packed)); } odd; } u = { { n, 2, 3, 4 } };
	char bytes[40] = "0123456789abcdefghijklmnopqrstuvwxyz";
	volatile v4si shared = { n };
	_Atomic v4hi counter = { 1, 2 };
	v4si v, pair[2];
	v4df whole;
	_Alignas(16) float floats[4];
	u.b[5] = 1, u.odd.s = -1, u.words[1] += 1L << 32;
	SHOW(u.i);
	memcpy(&v, bytes + n, sizeof v);
	*(loose *)(bytes + 1) = v + 1;
	puts(bytes);
	pair[0] = v & 15, pair[1] = u.i;
	memcpy(&whole, pair, sizeof whole);
	memcpy(&v, (char *)&whole + 12, sizeof v);
	SHOW(v);
	shared[1] = shared[0]++;
	shared += shared;
	counter += from_integer;
	SHOW(+shared); SHOW((v4hi)counter);
	printf("%d %g\n", through_lanes(&v, &v[1]), through_loose((loose *)floats, floats));
}

static v4df variadic(int count, ...)
{
	va_list list;
	v4df total = { 0 };
	va_start(list, count);
	while (count-- > 0) {
		total += __builtin_convertvector(va_arg(list, v4hi), v4df);
		total += __builtin_convertvector(va_arg(list, v4sf), v4df);
		total *= va_arg(list, v4df);
	}
	va_end(list);
	return total;
}

/* Each arm passes a constant vector to the same place. */
static v4si chosen(int n)
{
	switch (n) {
	case 0: return (v4si){ 1, 1, 1, 1 };
	case 1: return (v4si){ 2, 2, 2, 2 };
	case 2: return (v4si){ 5, 5, 5, 5 };
	case 3: return (v4si){ 300, 300, 300, 300 };
	case 4: return (v4si){ 7, 7, 7, 7 };
	}
	return (v4si){ 1, 2, 3, 4 };
}

int main(int argc, char **argv)
{
	int n = argc + 2;
	v4df d = { 1, 2, 3, n };
	types();
	statics();
	automatics(n);
	unusual(n);
	memory(n);
	SHOW(variadic(2, from_integer, halves, d, from_integer, halves, d + 1));
	SHOW(chosen(n) + chosen(n + 2));
}
