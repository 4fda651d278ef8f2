/* A store that never runs must not be made: the second half of the table is write-protected. */
#include <stdio.h>
#include <sys/mman.h>

#define APART __attribute__((noinline))

enum { PAGE = 65536, HALF = PAGE / sizeof(int) };

_Alignas(PAGE) int table[2 * HALF];
int flags[64];
volatile int half = HALF;

APART static void clamp(int from, int to) {
    for (int i = from; i < to; i++)
        if (table[i] < 0)
            table[i] = 0;
}

APART static void clamp_backwards(int from, int to) {
    for (int i = to - 1; i >= from; i--)
        if (table[i] < 0)
            table[i] = 7;
}

APART static void count_flags(int n) {
    for (int i = 0; i < n; i++)
        if (flags[i])
            table[HALF + 5]++;
}

static long sum(void) {
    long total = 0;
    for (int i = 0; i < 2 * HALF; i++)
        total += table[i];
    return total;
}

/* Some of the last writable elements are negative, so one vector has lanes of both kinds. */
static void spoil(void) {
    for (int i = 0; i < half; i++)
        table[i] = i % 5 == 1 || i > half - 3 ? -i : i;
}

int main(void) {
    for (int i = half; i < 2 * half; i++)
        table[i] = i;
    if (mprotect(table + HALF, PAGE, PROT_READ) != 0)
        return 1;
    spoil();
    clamp(half - 1001, 2 * half);
    printf("%ld\n", sum());
    spoil();
    clamp_backwards(3, half + 1001);
    printf("%ld\n", sum());
    flags[half % 64] = 0;
    count_flags(half / 256);
    puts("ok");
    return 0;
}
