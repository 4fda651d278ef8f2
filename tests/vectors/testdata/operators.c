/* Every operator, on vectors of every type of element and of every size up to 64 bytes. */
#include "harness.h"

#define COUNT(T, e) ((e) & (T)(8 * sizeof(T) - 1))
#define DIVISOR(T) ((y & ~(T)1) | 2)

#define COMMON(X, T, N, K) \
	X(add, T, N, K, K, x + y) \
	X(sub, T, N, K, K, x - y) \
	X(mul, T, N, K, K, x * y) \
	X(neg, T, N, K, K, -x) \
	X(eq, T, N, K, BITS, x == y) \
	X(ne, T, N, K, BITS, x != y) \
	X(lt, T, N, K, BITS, x < y) \
	X(le, T, N, K, BITS, x <= y) \
	X(gt, T, N, K, BITS, x > y) \
	X(ge, T, N, K, BITS, x >= 3) \
	X(scalar, T, N, K, K, y[0] - x * 4) \
	X(step, T, N, K, K, (y = x++, --y, y -= x * 2)) \
	X(blend, T, N, K, K, (V)(((x < y) & (__typeof__(m))x) | (~(x < y) & (__typeof__(m))y))) \
	X(lanes, T, N, K, K, (x[N / 2] = y[N - 1], x[0]++, x)) \
	X(index, T, N, K, K, (x[m[0] & (N - 1)] = y[m[N - 1] & (N - 1)], x)) \
	X(literal, T, N, K, K, x + (V){ y[N - 1] }) \
	X(permute, T, N, K, K, __builtin_shuffle(x, m)) \
	X(permute2, T, N, K, K, __builtin_shuffle(x, y, m)) \
	X(loop, T, N, K, K, ({ for (int i = m[0] & 7; i > 0; i--) { V t = x - y; y = x; x = t; } x; }))

#define INTEGER(X, T, N) COMMON(X, T, N, BITS) \
	X(div, T, N, BITS, BITS, x / DIVISOR(T)) \
	X(rem, T, N, BITS, BITS, x % DIVISOR(T)) \
	X(by_constants, T, N, BITS, BITS, (x / 8 ^ x % 16) + (y / 7 ^ y % 10)) \
	X(logic, T, N, BITS, BITS, (x & ~y) ^ (~x | 9)) \
	X(shl, T, N, BITS, BITS, x << COUNT(T, y)) \
	X(shr, T, N, BITS, BITS, x >> COUNT(T, y)) \
	X(shl_scalar, T, N, BITS, BITS, x << COUNT(T, y[0])) \
	X(shr_scalar, T, N, BITS, BITS, x >> COUNT(T, y[0])) \
	X(shift_constant, T, N, BITS, BITS, (x << 3) + (y >> 5) + (x >> (8 * sizeof(T) - 1))) \
	X(shift_lanes, T, N, BITS, BITS, (x << (V){ 3 }) + (y >> (V){ 5 }) + (1 << COUNT(T, x)))

#define FLOATING(X, T, N, K) COMMON(X, T, N, K) X(div, T, N, K, K, x / y)

#define SIZES16(G, ...) G(__VA_ARGS__, 1) G(__VA_ARGS__, 2) G(__VA_ARGS__, 4)
#define SIZES8(G, ...) SIZES16(G, __VA_ARGS__) G(__VA_ARGS__, 8)
#define SIZES4(G, ...) SIZES8(G, __VA_ARGS__) G(__VA_ARGS__, 16)
#define SIZES2(G, ...) SIZES4(G, __VA_ARGS__) G(__VA_ARGS__, 32)
#define SIZES1(G, ...) SIZES2(G, __VA_ARGS__) G(__VA_ARGS__, 64)

#define ALL(G, X) \
	SIZES1(G, X, INTEGER, i8) SIZES1(G, X, INTEGER, u8) SIZES2(G, X, INTEGER, i16) SIZES2(G, X, INTEGER, u16) \
	SIZES4(G, X, INTEGER, i32) SIZES4(G, X, INTEGER, u32) SIZES8(G, X, INTEGER, i64) SIZES8(G, X, INTEGER, u64) \
	SIZES4(G, X, SINGLE, f32) SIZES8(G, X, DOUBLE, f64) G(X, INTEGER, i128, 1) G(X, INTEGER, u128, 2)
#define SINGLE(X, T, N) FLOATING(X, T, N, FLOATS)
#define DOUBLE(X, T, N) FLOATING(X, T, N, DOUBLES)

#define GROUP(X, KIND, T, N) KIND(X, T, N)
#define REPORTED(X, KIND, T, N) KIND(X, T, N) report(#T "x" #N);

ALL(GROUP, DEFINE)

int main(void)
{
	ALL(REPORTED, RUN)
}
