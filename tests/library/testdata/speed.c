/* Prints the processor time that one call of each function takes, in nanoseconds: the best of several runs. */
#include "random.h"
#include <time.h>

enum { INPUTS = 1024, RUNS = 7 };

static const char *only;
static double xs[INPUTS], ys[INPUTS];
static char first[1 << 16], second[1 << 16], words[INPUTS][32], numbers[INPUTS][32];
static int keys[10000];
static void *blocks[INPUTS];
static unsigned short sizes[INPUTS];
static volatile long word_result;
static volatile double real_result;
static double sine, cosine;
static float short_sine, short_cosine;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

/* The expression may use i, which runs through the inputs. */
#define MEASURE(name, count, statement)                 \
    if (!only || strstr(name, only)) {                  \
        double best = INFINITY;                         \
        for (int run = 0; run < RUNS; run++) {          \
            double start = now();                       \
            for (word n = 0; n < count; n++) {          \
                word i = n % INPUTS;                    \
                statement;                              \
            }                                           \
            best = fmin(best, (now() - start) / count); \
        }                                               \
        printf("%s %.1f\n", name, best);                \
    }
#define WORD(name, count, expression) MEASURE(name, count, word_result = (long)(expression))
#define REAL(name, expression) MEASURE(name, 200000, real_result = expression)

static int by_value(const void *a, const void *b) {
    return (*(const int *)a > *(const int *)b) - (*(const int *)a < *(const int *)b);
}

static int shuffle_and_sort(void) {
    for (int i = 0; i < COUNT(keys); i++)
        keys[i] = random_word();
    qsort(keys, COUNT(keys), sizeof *keys, by_value);
    return keys[0];
}

static void memory(void) {
    WORD("malloc+free", 500000, (free(blocks[i]), blocks[i] = malloc(sizes[(i + n / INPUTS) % INPUTS])))
    WORD("memcpy/0-256", 500000, memcpy(first + i, second, sizes[i]))
    WORD("memcpy/4096", 20000, memcpy(first + i, second, 4096))
    WORD("memmove/0-256", 500000, memmove(first + i + 8, first + i, sizes[i]))
    WORD("memmove/4096", 20000, memmove(first + i + 8, first + i, 4096))
    WORD("memset/0-256", 500000, memset(first + i, 1, sizes[i]))
    WORD("memset/4096", 20000, memset(first + i, 1, 4096))
}

static void strings(void) {
    memset(first, 'a', 5000), memset(second, 'a', 5000);
    first[4096] = second[4096] = 0;
    WORD("memcmp/0-256", 500000, memcmp(first + i, second, sizes[i]))
    WORD("memcmp/4096", 20000, memcmp(first + i % 8, second, 4080))
    WORD("memchr/4096", 20000, memchr(first + i % 8, 'b', 4096))
    WORD("strlen/word", 500000, strlen(words[i]))
    WORD("strlen/4096", 20000, strlen(first + i % 8))
    WORD("strcmp/word", 500000, strcmp(words[i], words[i ^ 1]))
    WORD("strcmp/4096", 20000, strcmp(first + i % 8, second))
    WORD("strchr/word", 500000, strchr(words[i], 'e'))
    WORD("strchr/4096", 20000, strchr(first + i % 8, 'b'))
    WORD("strstr/4096", 20000, strstr(first + i % 8, "needle"))
    WORD("strcpy/word", 500000, strcpy(second, words[i]))
}

static void conversions(void) {
    FILE *sink = fopen("/dev/null", "w");
    WORD("qsort/10000", 5, shuffle_and_sort())
    WORD("rand", 500000, rand())
    WORD("putc", 500000, putc(i, sink))
    WORD("fprintf/%d", 100000, fprintf(sink, "%d\n", (int)n))
    WORD("fprintf/%s", 100000, fprintf(sink, "the word is %s\n", words[i]))
    WORD("fprintf/%.2f", 50000, fprintf(sink, "%.2f ", xs[i]))
    WORD("snprintf/%.17g", 30000, snprintf(first, 32, "%.17g", xs[i]))
    WORD("strtod", 30000, strtod(numbers[i], NULL))
    WORD("sscanf/%d", 30000, sscanf(numbers[i], "%d", keys))
    WORD("clock_gettime", 20000, clock_gettime(CLOCK_MONOTONIC, &(struct timespec){0}))
}

static void mathematics(void) {
    REAL("sin", sin(xs[i]))
    REAL("cos", cos(xs[i]))
    MEASURE("sincos", 200000, sincos(xs[i], &sine, &cosine))
    REAL("tan", tan(xs[i]))
    REAL("exp", exp(ys[i]))
    REAL("log", log(xs[i]))
    REAL("log2", log2(xs[i]))
    REAL("pow", pow(xs[i], ys[i]))
    REAL("atan", atan(ys[i]))
    REAL("atan2", atan2(ys[i], xs[i]))
    REAL("acos", acos(ys[i] / 5))
    REAL("sinh", sinh(ys[i]))
    REAL("tanh", tanh(ys[i]))
    REAL("erf", erf(ys[i]))
    REAL("hypot", hypot(xs[i], ys[i]))
    REAL("cbrt", cbrt(xs[i]))
    REAL("floor", floor(ys[i]))
    REAL("fmod", fmod(xs[i], ys[i]))
    REAL("sinf", sinf(xs[i]))
    MEASURE("sincosf", 200000, sincosf(xs[i], &short_sine, &short_cosine))
    REAL("expf", expf(ys[i]))
    REAL("logf", logf(xs[i]))
    REAL("powf", powf(xs[i], ys[i]))
    MEASURE("expl", 2000, real_result = expl(ys[i]))
}

int main(int argc, char **argv) {
    only = argv[1];
    for (int i = 0; i < INPUTS; i++) {
        xs[i] = below(1L << 50) * 0x1p-50 * 100;
        ys[i] = below(1L << 50) * 0x1p-50 * 10 - 5;
        sizes[i] = 1 + below(256);
        sprintf(numbers[i], "%.17g", xs[i]);
        for (int length = between(2, 20); length-- > 0;)
            words[i][length] = between('a', 'f');
    }
    memory();
    strings();
    conversions();
    mathematics();
}
