/* Runs functions on random vectors, and prints a hash of the results of each group of them. */
#include <stdio.h>
#include <string.h>

typedef signed char i8;
typedef unsigned char u8;
typedef short i16;
typedef unsigned short u16;
typedef int i32;
typedef unsigned u32;
typedef long i64;
typedef unsigned long u64;
typedef __int128 i128;
typedef unsigned __int128 u128;
typedef float f32;
typedef double f64;

#define VECTOR(T, N) T __attribute__((vector_size(sizeof(T) * (N))))

/* What the lanes of the operands may be. */
enum input { BITS, FLOATS, DOUBLES, SMALL_FLOATS, SMALL_DOUBLES };

enum { LARGEST = 1024, ROUNDS = 24 };
static union { u8 bytes[LARGEST]; f32 floats[LARGEST / 4]; f64 doubles[LARGEST / 8]; } a, b, c, result;
static u64 state = 1, hash;

static u32 next(void)
{
	state = state * 6364136223846793005 + 1442695040888963407;
	return state >> 33;
}

static double number(enum input kind)
{
	static const double odd[] = { 0.0, -0.0, 1, -1, __builtin_inf(), -__builtin_inf(), __builtin_nan(""), 1e-40 };
	if (kind >= SMALL_FLOATS)
		return next() % 1000 / 8.0;
	return next() % 4 ? ((int)(next() % 2001) - 1000) / 7.0 : odd[next() % 8];
}

static void fill(__typeof__(a) *to, int size, enum input kind)
{
	static const u8 edges[] = { 0, 0xff, 0x80, 0x7f };
	for (int i = 0; i < size; i++)
		if (kind == BITS)
			to->bytes[i] = next() % 3 ? next() : edges[next() % 4];
		else if (kind == FLOATS || kind == SMALL_FLOATS)
			to->floats[i / 4] = number(kind);
		else
			to->doubles[i / 8] = number(kind);
}

static void run(const char *name, void function(void), int size, int result_size, enum input kind, enum input result_kind)
{
	u64 sum = 0;
	for (int round = 0; round < ROUNDS; round++) {
		fill(&a, size, kind), fill(&b, size, kind), fill(&c, size, BITS);
		if (round % 4 == 0)
			memcpy(b.bytes + size / 16 * 8, a.bytes + size / 16 * 8, size - size / 16 * 8);
		memset(&result, 0, result_size + 8);
		function();
		for (int i = 0; i < result_size + 8; i++) {
			if (result_kind == FLOATS && result.floats[i / 4] != result.floats[i / 4])
				result.floats[i / 4] = 12345;
			if (result_kind == DOUBLES && result.doubles[i / 8] != result.doubles[i / 8])
				result.doubles[i / 8] = 12345;
			sum = (sum ^ result.bytes[i]) * 1099511628211;
		}
	}
	hash = hash * 31 + sum;
#ifdef VERBOSE
	printf("\t%s %lx\n", name, sum);
#endif
}

static void report(const char *group)
{
	printf("%s %lx\n", group, hash);
	hash = 0, state = 1;
}

/* Defines a function of x and y, which are N lanes of T, and of m, which has integers of that shape. */
#define DEFINE(name, T, N, IN, OUT, ...) \
	static void name##_##T##_##N(void) \
	{ \
		typedef VECTOR(T, N) V; \
		V x, y; \
		VECTOR(__typeof__((x < y)[0]), N) m; \
		memcpy(&x, &a, sizeof x), memcpy(&y, &b, sizeof y), memcpy(&m, &c, sizeof m); \
		__auto_type z = (__VA_ARGS__); \
		memcpy(&result, &z, sizeof z); \
	}

/* Runs it. No result is more than eight times as long as the operands. */
#define RUN(name, T, N, IN, OUT, ...) run(#name " " #T "x" #N, name##_##T##_##N, sizeof(T) * N, 8 * sizeof(T) * N, IN, OUT);
