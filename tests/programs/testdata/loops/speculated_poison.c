/* A sum that would overflow is never evaluated, so nothing before the loop may branch on it. */
#include <limits.h>
#include <stdio.h>

#define APART __attribute__((noinline))

unsigned char flag[8], divisor[8] = {2, 2, 2, 2, 2, 2, 2, 2};
int out[8], quotient[8], row[64];
volatile int least = INT_MIN, greatest = INT_MAX, eight = 8;

/* Unswitching on x - 1 > 5 must not teach the compiler that x is positive. */
APART static void unswitched(int x, int n) {
    for (int i = 0; i < n; i++) {
        if (flag[i]) {
            int t = x - 1;
            if (t > 5)
                out[i] = t;
            else
                puts("small");
        }
        quotient[i] = x / divisor[i];
    }
}

/* The first trip leaves before the limit is computed. */
APART static int unrolled(const int *a, int x) {
    int i = 0;
    do {
        if (a[i] == 0)
            break;
    } while (++i < x + 1);
    return i + (x == INT_MAX);
}

/* The inner condition is a mask in lanes that never come to it. */
APART static void masked(int *a, int x, int n) {
    for (int i = 0; i < n; i++) {
        int v = a[i];
        if (v > 1000)
            v = x * 2 > v ? 1 : 2;
        a[i] = v + 1;
    }
}

/* The step is never taken. */
APART static long deleted(long start, long x, int n) {
    for (int i = 1; i < n; i++)
        start += x * 4;
    return start;
}

int main(void) {
    int n = eight;
    flag[n - 1] = 0, divisor[n - 1] = 2;
    unswitched(least, n);
    printf("%d %d\n", quotient[0], out[0]);
    printf("%d\n", unrolled(row + n, greatest));
    masked(row, greatest, 8 * n);
    printf("%d %d\n", row[0], row[63]);
    printf("%ld\n", deleted(n, LONG_MAX - n, n - 7));
    return 0;
}
