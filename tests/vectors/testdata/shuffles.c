/* Shuffles by constants: the patterns for which processors have instructions, and some for which none has. */
#include "harness.h"

/* LIST##N(f, ...) is f(0, ...), f(1, ...) and so on. */
#define FROM2(i, f, ...) f(i, __VA_ARGS__), f(i + 1, __VA_ARGS__)
#define FROM4(i, ...) FROM2(i, __VA_ARGS__), FROM2(i + 2, __VA_ARGS__)
#define FROM8(i, ...) FROM4(i, __VA_ARGS__), FROM4(i + 4, __VA_ARGS__)
#define FROM16(i, ...) FROM8(i, __VA_ARGS__), FROM8(i + 8, __VA_ARGS__)
#define FROM32(i, ...) FROM16(i, __VA_ARGS__), FROM16(i + 16, __VA_ARGS__)
#define FROM64(i, ...) FROM32(i, __VA_ARGS__), FROM32(i + 32, __VA_ARGS__)

/* Each gives the source of lane i, among the 2n of both operands. Instructions on 32 bytes work on groups of g lanes. */
#define SAME(i, n, g, k) (i + k)
#define ONE(i, n, g, k) (k)
#define ZIP(i, n, g, k) ((i) / g * g + (i) % g / 2 + k * g / 2 + (i) % 2 * n)
#define ZIP_ALL(i, n, g, k) ((i) / 2 + k * n / 2 + (i) % 2 * n)
#define UNZIP(i, n, g, k) (2 * (i) + k)
#define TRANSPOSE(i, n, g, k) ((i) / 2 * 2 + k + (i) % 2 * n)
#define FLIP(i, n, g, k) (((i) ^ k) % n)
#define ROTATE(i, n, g, k) ((i + k) % n)
#define ALIGN(i, n, g, k) ((i) / g * g + ((i) % g + k) % g + ((i) % g + k >= g) * n)
#define BLEND(i, n, g, k) (i + (k >> (i) % 8 & 1) * n)
#define SPREAD(i, n, g, k) ((i) % k ? n : (i) / k)
#define RANDOM(i, n, g, k) ((i + k) * (i + 77u) * 2654435761u >> 13)
#define RANDOM_ONE(i, n, g, k) (RANDOM(i, n, g, k) % n)
#define RANDOM_NEAR(i, n, g, k) ((i) / g * g + RANDOM((i) % g, n, g, k) % g + ((i) % g >= g / 2 && k % 2) * n)

#define GROUP(T, N) (N < 16 / sizeof(T) ? N : 16 / sizeof(T))
#define INDEX(i, f, T, N, k) (int)((f(i, N, GROUP(T, N), (k))) % (2 * N))
#define PICK(X, T, N, name, M, second, f, k) X(name, T, N, BITS, BITS, __builtin_shufflevector(x, second, FROM##M(0, INDEX, f, T, N, k)))
#define TWO(X, T, N, f, k) PICK(X, T, N, f##_##k, N, y, f, k)
#define ZERO(X, T, N, f, k) PICK(X, T, N, zero_##f##_##k, N, (V){ 0 }, f, k)

#define PATTERNS(X, T, N, HALF, TWICE) \
	TWO(X, T, N, SAME, 1) TWO(X, T, N, SAME, 6) TWO(X, T, N, ONE, 0) TWO(X, T, N, ONE, 3) TWO(X, T, N, ONE, 21) \
	TWO(X, T, N, ZIP, 0) TWO(X, T, N, ZIP, 1) TWO(X, T, N, ZIP_ALL, 1) TWO(X, T, N, UNZIP, 0) TWO(X, T, N, UNZIP, 1) \
	TWO(X, T, N, TRANSPOSE, 0) TWO(X, T, N, TRANSPOSE, 1) TWO(X, T, N, ROTATE, 1) TWO(X, T, N, ALIGN, 1) \
	TWO(X, T, N, FLIP, 1) TWO(X, T, N, FLIP, 2) TWO(X, T, N, FLIP, 3) TWO(X, T, N, FLIP, 7) TWO(X, T, N, FLIP, 31) \
	TWO(X, T, N, BLEND, 1) TWO(X, T, N, BLEND, 150) TWO(X, T, N, RANDOM, 1) TWO(X, T, N, RANDOM, 2) \
	TWO(X, T, N, RANDOM_ONE, 3) TWO(X, T, N, RANDOM_NEAR, 4) TWO(X, T, N, RANDOM_NEAR, 5) \
	ZERO(X, T, N, SAME, 1) ZERO(X, T, N, ALIGN, 1) ZERO(X, T, N, BLEND, 254) ZERO(X, T, N, SPREAD, 2) ZERO(X, T, N, RANDOM, 6) \
	X(raise, T, N, BITS, BITS, __builtin_shufflevector((V){ 0 }, x, FROM##N(0, INDEX, ALIGN, T, N, 1))) \
	X(constant, T, N, BITS, BITS, __builtin_shuffle(x, (V){ 1, 2 }, (__typeof__(m)){ FROM##N(0, INDEX, RANDOM, T, N, 7) })) \
	X(gather, T, N, BITS, BITS, (V){ FROM##N(0, LANE, y, N) }) \
	PICK(X, T, N, low, HALF, y, SAME, 0) PICK(X, T, N, high, HALF, y, SAME, HALF) PICK(X, T, N, fewer, HALF, y, RANDOM, 8) \
	PICK(X, T, N, join, TWICE, y, SAME, 0) PICK(X, T, N, more, TWICE, y, RANDOM, 9)
#define LANE(i, v, N) ((i) % 4 == 2 ? 5 : v[(i + 1) % N])
#define FROM1(i, f, ...) f(i, __VA_ARGS__)

#define ALL(G, X) \
	G(X, u8, 4, 2, 8) G(X, u8, 8, 4, 16) G(X, u8, 16, 8, 32) G(X, u8, 32, 16, 64) \
	G(X, u16, 4, 2, 8) G(X, u16, 8, 4, 16) G(X, u16, 16, 8, 32) \
	G(X, i32, 2, 1, 4) G(X, i32, 4, 2, 8) G(X, i32, 8, 4, 16) G(X, i64, 2, 1, 4) G(X, i64, 4, 2, 8) G(X, i64, 8, 4, 16) \
	G(X, f32, 4, 2, 8) G(X, f32, 8, 4, 16) G(X, f64, 2, 1, 4) G(X, f64, 4, 2, 8)
#define REPORTED(X, T, N, ...) PATTERNS(X, T, N, __VA_ARGS__) report(#T "x" #N);

ALL(PATTERNS, DEFINE)

int main(void)
{
	ALL(REPORTED, RUN)
}
