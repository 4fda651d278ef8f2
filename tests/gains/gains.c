/*
 * For each optimisation, a few lines of the kind that it is for: `make gains` times gain_NAME with
 * and without -fno-NAME. These show that a pass pays where it applies. How often it applies is for
 * the benchmarks to say.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../bench/random.h"

#define APART __attribute__((noinline))
#ifndef REPEAT
#define REPEAT(times) for (int round = 0; round < (times); round++)
#endif
#define EACH(i) for (int i = 0; i < count; i++)

enum { N = 2000 };

/* The optimiser cannot know these, since main sets them from volatile objects. */
static int count, one;
static int ints[N + 16], others[N + 16];
static double reals[N + 16];
static unsigned char bytes[N + 16];
static char prose[N + 16];
static long total;

#include "calls.h"
#include "control.h"
#include "loops.h"
#include "memory.h"
#include "values.h"

int main(void) {
    static volatile int unknown_count = N, unknown_one = 1;
    count = unknown_count, one = unknown_one;
    EACH(i) {
        ints[i] = random_below(1000), others[i] = random_below(1000);
        reals[i] = random_fraction(), bytes[i] = random_bits();
        prose[i] = "it is 42, or so.\n"[i % 17];
    }
    KERNEL();
    printf("%ld %d %d %g %d\n", total, ints[7], others[7], reals[7], bytes[7]);
    return 0;
}
