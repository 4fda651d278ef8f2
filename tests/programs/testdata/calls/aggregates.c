/* Structs and unions as arguments and results, in registers and when those run out. */
#include "../show.h"
#include <stdarg.h>
#include <stdint.h>

/* Each type has members a and z, at its two ends. */
#define TYPES(X) \
	X(bytes3, struct { char a, m, z; }) \
	X(bytes7, struct { char a, m[5], z; }) \
	X(bytes13, struct { char a, m[11], z; }) \
	X(int_float, struct { int a; float z; }) \
	X(long_double, struct { long a; double z; }) \
	X(double_int, struct { double a; int z; }) \
	X(two_longs, struct { long a, z; }) \
	X(three_floats, struct { float a, m, z; }) \
	X(four_doubles, struct { double a, m[2], z; }) \
	X(five_floats, struct { float a, m[3], z; }) \
	X(extended, struct { long double a, z; }) \
	X(large, struct { long a, m[20], z; }) \
	X(bits, struct { int a : 9; float m; long z : 40; }) \
	X(overlaid, struct { union { float a; int m; }; double z; }) \
	X(packed, struct __attribute__((packed)) { char a; long z; }) \
	X(aligned16, struct { _Alignas(16) long a; long z; }) \
	X(aligned64, struct __attribute__((aligned(64))) { int a, z; })

#define DEFINE(name, ...) \
	typedef __VA_ARGS__ name; \
	static NOINLINE name name##_first(name s, int n) \
	{ \
		s.a += n + (uintptr_t)HIDE(&s) % _Alignof(name); \
		return s; \
	} \
	static NOINLINE double name##_late(long a, long b, long c, long d, long e, double p, double q, double r, \
		double s, double t, double u, double v, name x, long f, name y, long g, double w) \
	{ \
		return a + b + c + d + e + p + q + r + s + t + u + v + x.a * 1e2 + x.z * 1e3 + f * 1e4 + y.a * 1e5 + \
			y.z * 1e6 + g * 1e7 + w * 1e8; \
	} \
	static NOINLINE double name##_listed(int count, ...) \
	{ \
		va_list list; \
		va_start(list, count); \
		double sum = 0; \
		while (count--) { \
			name s = va_arg(list, name); \
			sum = sum * 7 + s.a + s.z * 3 + va_arg(list, int); \
		} \
		va_end(list); \
		return sum; \
	}
TYPES(DEFINE)

#define RUN(name, ...) \
	{ \
		name x = {.a = 1, .z = 2}, y = HIDE(&name##_first)(x, 2); \
		printf("%s: %d %d %d", #name, (int)x.a, (int)y.a, (int)y.z); \
		printf(" %.0f", HIDE(&name##_late)(1, 2, 3, 4, 5, 1, 2, 3, 4, 5, 6, 7, x, 4, y, 5, 6)); \
		printf(" %.0f\n", name##_listed(5, x, 1, y, 2, x, 3, y, 4, name##_first(y, 1), 5)); \
	}

struct empty {};
static NOINLINE struct empty nothing(int a, struct empty e, int b) { return SHOW(a * 10 + b), e; }

int main(void)
{
	TYPES(RUN)
	struct empty e = {};
	e = nothing(1, nothing(2, e, 3), 4);
}
