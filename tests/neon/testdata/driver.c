/* Calls each case on the same random input, and prints a hash of what it gives.
   The test makes cases.h, which defines `cases` with the help of the macros here. */
#include <arm_acle.h>
#include <arm_neon.h>
#include <stdio.h>
#include <string.h>

enum { ROUNDS = 200, ARGUMENTS = 4, RESULTS = 3, ROOM = 64 };

/* An argument is taken from the pool for its lanes, so that it often lies on an edge of their range. */
enum pool { INT8, INT16, INT32, INT64, FLOAT32, FLOAT64, POOLS };

struct input { _Alignas(16) unsigned char pools[POOLS][ARGUMENTS][ROOM]; };
struct output { _Alignas(16) unsigned char results[RESULTS][ROOM], memory[ROOM + 16]; };

#define ARGUMENT(type, pool, i) (*(const type *)in->pools[pool][i])
#define POINTER(type) ((type)(out->memory + 8))
#define RESULT(type, i) (*(type *)out->results[i])
#define CASE(name) static void test_##name(const struct input *in, struct output *out)

struct test_case {
    const char *name;
    void (*run)(const struct input *, struct output *);
};

#include "cases.h"

static uint64_t next(void)
{
    static uint64_t state = 88172645463325252u;
    state ^= state << 13;
    state ^= state >> 7;
    return state ^= state << 17;
}

static uint64_t some_integer(int bits)
{
    switch (next() % 8) {
    case 0: return next() % 3 - 1;
    case 1: return ((uint64_t)1 << (bits - 1)) - next() % 2;
    case 2: return next() % (2 * bits + 5) - bits - 2; /* a count for a shift */
    case 3: return next() % 70;                        /* an index in a table */
    case 4: return (int64_t)next() >> (63 - next() % bits);
    default: return next();
    }
}

/* There is only one NaN, since which of two comes out of a + b depends on the compiler. */
static double some_float(void)
{
    static const double edges[] = {0.0, -0.0, 1, -1, 1e-40, 1e-310, 0x1p31, -0x1p31, 0x1p32, 0x1p63, 3e38, 1e308,
                                   __builtin_inf(), -__builtin_inf(), __builtin_nan("")};
    switch (next() % 4) {
    case 0: return edges[next() % (sizeof edges / sizeof *edges)];
    case 1: return (int)(next() % 21 - 10) / 2.0;
    default: {
        double whole = (double)(int64_t)next();
        return whole / (double)((uint64_t)1 << next() % 64);
    }
    }
}

static void fill(unsigned char *room, enum pool pool)
{
    int size = pool == FLOAT32 ? 4 : pool == FLOAT64 ? 8 : 1 << pool;
    for (int at = 0; at < ROOM; at += size) {
        union { uint64_t n; float f; double d; } lane = {some_integer(8 * size)};
        if (pool == FLOAT32)
            lane.f = some_float();
        if (pool == FLOAT64)
            lane.d = some_float();
        memcpy(room + at, &lane, size);
    }
}

int main(void)
{
    static struct input inputs[ROUNDS];
    for (int round = 0; round < ROUNDS; round++)
        for (enum pool pool = 0; pool < POOLS; pool++)
            for (int i = 0; i < ARGUMENTS; i++)
                fill(inputs[round].pools[pool][i], pool);

    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        static union { struct output out; uint64_t words[sizeof(struct output) / 8]; } u;
        uint64_t hash = 0;
        for (int round = 0; round < ROUNDS; round++) {
            memcpy(u.out.memory, inputs[round].pools[INT64], sizeof u.out.memory);
            memset(u.out.results, 0, sizeof u.out.results);
            cases[i].run(&inputs[round], &u.out);
            for (size_t k = 0; k < sizeof u.words / 8; k++)
                hash = (hash ^ hash >> 29 ^ u.words[k]) * 0x9e3779b97f4a7c15u;
        }
        printf("%s %016llx\n", cases[i].name, (unsigned long long)hash);
    }
}
