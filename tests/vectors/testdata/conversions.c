/* __builtin_convertvector between all types of element, and casts between vectors and integers. */
#include "harness.h"

#define TO(X, T, N, K, U) X(to_##U, T, N, K, BITS, __builtin_convertvector(x, VECTOR(U, N)))

#define FROM(X, T, N, K) \
	TO(X, T, N, K, i8) TO(X, T, N, K, u16) TO(X, T, N, K, i32) TO(X, T, N, K, u32) \
	TO(X, T, N, K, i64) TO(X, T, N, K, u64) TO(X, T, N, K, f32) TO(X, T, N, K, f64) \
	X(cast, T, N, K, BITS, (V)((VECTOR(u8, N * sizeof(T)))x + 1))

#define TYPES(G, X, N) \
	G(X, i8, N, BITS) G(X, u8, N, BITS) G(X, i16, N, BITS) G(X, u16, N, BITS) G(X, i32, N, BITS) G(X, u32, N, BITS) \
	G(X, i64, N, BITS) G(X, u64, N, BITS) G(X, f32, N, SMALL_FLOATS) G(X, f64, N, SMALL_DOUBLES)
#define ALL(G, X) TYPES(G, X, 1) TYPES(G, X, 2) TYPES(G, X, 4) TYPES(G, X, 8) TYPES(G, X, 16)
#define REPORTED(X, T, N, K) FROM(X, T, N, K) report(#T "x" #N);

#define THROUGH(X, T, N, U) X(through, T, N, BITS, BITS, (V)(U)((U)x * 3 + (U)y))
#define INTEGERS(X) THROUGH(X, u8, 2, u16) THROUGH(X, u8, 4, u32) THROUGH(X, i16, 4, u64) THROUGH(X, f32, 2, u64) THROUGH(X, i32, 4, u128) \
	X(wide, i16, 2, BITS, BITS, __builtin_convertvector(__builtin_convertvector(x, VECTOR(long double, 2)) * 3, VECTOR(i128, 2)))

ALL(FROM, DEFINE)
INTEGERS(DEFINE)

int main(void)
{
	ALL(REPORTED, RUN)
	INTEGERS(RUN)
	report("integers");
}
