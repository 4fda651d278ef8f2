/* A call in a loop may leave it by longjmp, and the stores before it are then visible. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#define APART __attribute__((noinline))

static jmp_buf env;
volatile int five = 5;

APART static void check(int i) {
    if (i == five)
        longjmp(env, 1);
}

APART static void through_restrict(int *restrict total, int n) {
    for (int i = 0; i < n; i++) {
        *total += i;
        check(i);
    }
}

/* The count is so large that a pointer which takes as many steps comes round. */
APART static void far_limit(long *a, long n) {
    for (long i = 0; i < n; i++) {
        a[3] += 1;
        a[4 * i + 4] = 1;
        check(a[3]);
    }
}

APART static int in_own_memory(int n) {
    int *const total = calloc(1, sizeof *total);
    if (!setjmp(env))
        for (int i = 0; i < n; i++) {
            *total += i;
            check(i);
        }
    int result = *total;
    free(total);
    return result;
}

/* The loop after setjmp runs twice, from the same values. */
APART static long run_twice(const int *a, int n, int scale) {
    static int runs;
    static long total;
    setjmp(env);
    for (int i = 0; i < n; i++)
        total += a[i] * (scale + 1);
    check(runs++ + 5);
    return total;
}

int total, ints[40];
long longs[64];

int main(void) {
    if (!setjmp(env))
        through_restrict(&total, 20 * five);
    printf("%d\n", total);
    if (!setjmp(env))
        far_limit(longs, (1L << 59) + five - 3);
    printf("%ld\n", longs[3]);
    printf("%d\n", in_own_memory(20 * five));
    for (int i = 0; i < 40; i++)
        ints[i] = i;
    printf("%ld\n", run_twice(ints, 8 * five - 1, five));
    return 0;
}
