/* Each loop ends only because one of its stores changes the bound, which it would otherwise step over. */
#include <stdio.h>

#define APART __attribute__((noinline))

APART static void until_equal(long *a, const long *n, long x) {
    for (long i = 0; i != *n; i += 2)
        a[i] = x;
}

APART static void narrow(unsigned *a, const unsigned *n, unsigned x) {
    for (unsigned i = 0; i != *n; i += 4)
        *a++ = x;
}

APART static void while_at_most(unsigned long *a, const unsigned long *n, unsigned long from) {
    for (unsigned long i = from; i <= *n; i++)
        *a++ = 3;
}

long longs[64];
unsigned words[64];
unsigned long sizes[64];
volatile int twenty = 20;

int main(void) {
    int at = twenty;
    longs[at] = 5;
    until_equal(longs + (at - 20), &longs[at], at + 2);
    printf("%ld %ld %ld\n", longs[0], longs[18], longs[20]);

    words[at] = 9;
    narrow(words + (at - 20), &words[at], 4 * at + 4);
    printf("%u %u %u\n", words[0], words[20], words[21]);

    sizes[at] = -1;
    while_at_most(sizes + (at - 20), &sizes[at], 15UL - at);
    printf("%lu %lu %lu\n", sizes[0], sizes[20], sizes[21]);
    return 0;
}
