/* Each kind of leaf that a switch is lowered to, tried on both sides of every case. */
#include <limits.h>
#include <stdio.h>

#define NOINLINE __attribute__((noinline))

static unsigned trail;
static NOINLINE void visit(int n) { trail = trail * 31 + n; }

static NOINLINE void bits(int x) {
    switch (x) {
    case 2: case 5: case 9: case 33: case 40 ... 45: case 63: visit(1); break;
    case 3: case 17: case 64: case 65: visit(2); break;
    default: visit(3);
    }
}

static NOINLINE void unguarded(unsigned char x) {
    switch (x) {
    case 1: visit(4); break;
    case 2: visit(5);
    case 4: visit(6); break;
    case 7 ... 9: visit(7); break;
    case 30: visit(8); break;
    }
}

static NOINLINE void clusters(long x) {
    switch (x) {
    case LONG_MIN: visit(9); break;
    case LONG_MIN + 1: visit(10); break;
    case LONG_MIN + 2: visit(11); break;
    case LONG_MIN + 4: visit(12); break;
    case -2: visit(13); break;
    case -1: visit(14); break;
    case 0: visit(15); break;
    case 2: visit(16); break;
    case 1000 ... 5000: visit(17); break;
    case INT_MAX: visit(18); break;
    case 1L << 32: visit(19); break;
    case LONG_MAX - 4: visit(20); break;
    case LONG_MAX - 2: visit(21); break;
    case LONG_MAX - 1: visit(22); break;
    case LONG_MAX: visit(23); break;
    }
}

static NOINLINE void around_the_sign(unsigned x) {
    switch (x) {
    case 0x7ffffffd: visit(24); break;
    case 0x7ffffffe: visit(25); break;
    case 0x7fffffff: visit(26); break;
    case 0x80000000: visit(27); break;
    case 0x80000001: visit(28); break;
    case 0x80000003: visit(29); break;
    case 0x80000004: visit(30); break;
    case 0xffffffff: visit(31); break;
    }
}

/* The array names some labels twice, and not in the order in which they stand. */
static NOINLINE void threaded(const unsigned char *code) {
    static void *const labels[] = {&&stop, &&c, &&a, &&d, &&a, &&b, &&c};
    goto *labels[*code++];
a:  visit(32); goto *labels[*code++];
b:  visit(33); goto *labels[*code++];
c:  visit(34); goto *labels[*code++];
d:  visit(35); goto *labels[*code++];
stop:;
}

int main(void) {
    static const long centres[] = {LONG_MIN, INT_MIN, 0, 256, 1000, 5000, INT_MAX, 1L << 32, LONG_MAX};
    for (unsigned i = 0; i < sizeof centres / sizeof *centres; i++) {
        for (long step = -70; step <= 70; step++) {
            unsigned long x = (unsigned long)centres[i] + step;
            bits(x), unguarded(x), clusters(x), around_the_sign(x);
        }
        printf("%ld: %u\n", centres[i], trail);
    }
    unsigned char code[] = {6, 5, 4, 3, 2, 1, 5, 0};
    threaded(code);
    printf("%u\n", trail);
    return 0;
}
