// flags: -frounding-math
/* Where a program may look at the flags, no loop raises one for an operation that does not run, or loses one. */
#include <fenv.h>
#include <math.h>
#include <stdio.h>

#define APART __attribute__((noinline))

APART static void vectorised(double *restrict to, const double *restrict a, int n) {
    for (int i = 0; i < n; i++)
        to[i] = a[i] != 0 ? 1 / a[i] : 0;
}

APART static double hoisted(double d, const int *flags, int n) {
    double sum = 0;
    for (int i = 0; i < n; i++)
        if (flags[i])
            sum += 1 / d;
    return sum;
}

APART static void unswitched(double x, const int *flags, int *to, int n) {
    for (int i = 0; i < n; i++)
        if (flags[i]) {
            if (x < 1)
                to[i] = 1;
            else
                puts("large");
        }
}

double a[64], inverses[64];
int flags[64], ints[64];
volatile int count = 64, zero;
volatile double sink, not_a_number = NAN;

static void report(void) {
    printf("%d\n", fetestexcept(FE_DIVBYZERO | FE_INVALID) != 0);
    feclearexcept(FE_ALL_EXCEPT);
}

int main(void) {
    for (int i = 0; i < count; i++)
        a[i] = i & 1, flags[i] = zero;
    feclearexcept(FE_ALL_EXCEPT);
    vectorised(inverses, a, count);
    sink = inverses[1];
    report();
    sink = hoisted(zero, flags, count);
    report();
    unswitched(not_a_number, flags, ints, count);
    report();
    flags[count - 1] = 1;
    sink = hoisted(zero, flags, count);
    report();
    return 0;
}
