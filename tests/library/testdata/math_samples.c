/* Calls the functions that round, and writes a struct sample of each call for math_judge.c. */
#include "inexact.h"
#include "random.h"
#include <fenv.h>

static long double uniform(double low, double high) {
    long double fraction = random_word() * 0x1p-64L;
    return low + (high - low) * (fraction + random_word() * 0x1p-128L);
}

/* From the function's interval, from anywhere, or close to an integer or a multiple of pi / 2. */
static long double argument(double low, double high, long double anywhere) {
    int kind = below(8);
    if (kind < 6)
        return kind < 4 ? uniform(low, high) : anywhere;
    long double centre = kind == 6 ? between(-3, 3) : (awkward_word() >> 34) * 1.57079632679489661923132169163975144L;
    int closeness = below(120);
    return centre + ldexpl(uniform(-1, 1), -closeness);
}

/* The second argument. For pow, it often makes a result near an end of the range. */
static long double partner(long double x, double high, long double anywhere, int max_exponent) {
    int kind = below(4);
    return kind < 2 ? uniform(-high, high) : kind == 2 ? anywhere
           : truncl(uniform(-1.06, 1) * max_exponent / log2(fabsl(x)));
}

static const int directions[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};

#define SAMPLE(type, LIMIT, any, count, is_directed, function, low, high, ...)                            \
    REPEAT(count) {                                                                                       \
        volatile type x = argument(low, high, any()), y = partner(x, high, any(), LIMIT##_MAX_EXP);       \
        fesetround(is_directed ? PICK(directions) : FE_TONEAREST);                                        \
        volatile type result = function(__VA_ARGS__);                                                     \
        fesetround(FE_TONEAREST);                                                                         \
        struct sample sample = {x, y, result, #function, LIMIT##_MANT_DIG, LIMIT##_MAX_EXP, is_directed}; \
        fwrite(&sample, sizeof sample, 1, stdout);                                                        \
    }

#define ALL_TYPES(name, low, high, ...)                                                 \
    SAMPLE(double, DBL, any_double, 2000, 0, name, low, high, __VA_ARGS__)              \
    SAMPLE(float, FLT, any_float, 300, 0, name##f, low, high, __VA_ARGS__)              \
    SAMPLE(long double, LDBL, any_long_double, 100, 0, name##l, low, high, __VA_ARGS__) \
    SAMPLE(double, DBL, any_double, 200, 1, name, low, high, __VA_ARGS__)
#define UNARY(name, low, high) ALL_TYPES(name, low, high, x)
#define BINARY(name, low, high) ALL_TYPES(name, low, high, x, y)

int main(int argc, char **argv) {
    start(argc, argv);
    UNARY_FUNCTIONS(UNARY)
    BINARY_FUNCTIONS(BINARY)
    SAMPLE(double, DBL, any_double, 2000, 0, exp10, -330, 310, x)
}
