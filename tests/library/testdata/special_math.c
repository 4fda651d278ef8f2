/* C11 Annex F: the results, errno and exceptions of the functions that round, at the edges of their domains. */
#include "inexact.h"
#include "random.h"
#include <fenv.h>

static const double edges[] = {0, 0.5, 1, 2, 3, 1e30, INFINITY, NAN};

#define REPORT(call)                                                                                 \
    do {                                                                                             \
        errno = 0;                                                                                   \
        feclearexcept(FE_ALL_EXCEPT);                                                                \
        volatile long double result = call;                                                          \
        int error = errno, flags = fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);            \
        if (isnan(x) || isnan(y))                                                                    \
            flags = 0;                                                                               \
        printf("%s %g %g: %.4Lg %d %#x\n", #call, x, y, isnan(result) ? NAN : result, error, flags); \
    } while (0)

#define UNARY(name, low, high) REPORT(name##f(x)); REPORT(name(x)); REPORT(name##l(x));
#define BINARY(name, low, high) REPORT(name##f(x, y)); REPORT(name(x, y)); REPORT(name##l(x, y));

static void unary(volatile double x, double y) {
    UNARY_FUNCTIONS(UNARY)
    UNARY(sqrt, 0, 0)
    REPORT(exp10(x));
    double sine, cosine;
    float short_sine, short_cosine;
    sincos(x, &sine, &cosine);
    sincosf(x, &short_sine, &short_cosine);
    printf("%d %d %d %d\n", sine == sin(x), cosine == cos(x), short_sine == sinf(x), short_cosine == cosf(x));
    lgamma(x);
    printf("signgam %d\n", isfinite(x) && x > -1 ? signgam : 0);
}

static void binary(volatile double x, volatile double y) {
    BINARY_FUNCTIONS(BINARY)
    BINARY(fmod, 0, 0)
}

static double edge(int i) { return i % 2 ? -edges[i / 2] : edges[i / 2]; }

/* Results that a type can hold must come out exactly. */
static void exact_results(void) {
    for (volatile int n = 0; n <= 22; n++)
        printf("%a %a %a %a %a %a %La %La\n", pow(10, n), log10(pow(10, n)), exp2(-n), log2(1 << n), pow(-3, n),
               hypot(3 * n, 4 * n), powl(3, n), log2l(1 << n));
}

int main(void) {
    exact_results();
    for (int i = 0; i < 2 * COUNT(edges); i++) {
        unary(edge(i), 0);
        for (int j = 0; j < 2 * COUNT(edges); j++)
            binary(edge(i), edge(j));
    }
}
