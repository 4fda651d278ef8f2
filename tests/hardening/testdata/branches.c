/* Every kind of indirect branch. */
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#define APART __attribute__((noinline))

static volatile int sink, one = 1;
static jmp_buf place;

APART static int called_directly(int x) { return x + one; }
static int twice(int x) { return 2 * x; }
static int (*volatile pointer)(int) = twice;
APART static int by_last_call(int x) { return pointer(x); }

APART static int by_table(int x) {
    switch (x) {
    case 0: sink = 3;
    case 1: sink += 5;
    case 2: sink ^= 9; break;
    case 3: sink = called_directly(x); break;
    case 4: return sink;
    case 5: sink *= 7;
    }
    return x;
}

APART static int by_goto(const char *program) {
    static void *const steps[] = {&&stop, &&add, &&shift, &&negate, &&add, &&shift};
    int x = 0;
    goto *steps[(int)*program++];
add: x += one; goto *steps[(int)*program++];
shift: x <<= one; goto *steps[(int)*program++];
negate: x = -x; goto *steps[(int)*program++];
stop: return x;
}

APART static void jump(int depth) {
    if (depth == 0)
        longjmp(place, 1);
    if (one)
        jump(depth - 1), sink++;
}

APART static int by_longjmp(void) {
    if (setjmp(place))
        return 1;
    jump(3);
    return 0;
}

static int compare(const void *x, const void *y) { return *(const int *)x - *(const int *)y; }
static void handle(int signal) { sink = signal; }
static void at_end(void) { _Exit(0); }
__attribute__((constructor)) static void at_start(void) { atexit(at_end); }
static void *resolve(void) { return twice; }
int resolved(int) __attribute__((ifunc("resolve")));
APART static void *caller(void) { return __builtin_return_address(0); }

#define CHECK(condition) ((condition) || (puts(#condition), fflush(stdout)))

int main(void) {
    int numbers[] = {3, 1, 2}, (*volatile indirect)(int) = resolved;
    for (int i = 0; i < 7 * one; i++)
        by_table(i);
    qsort(numbers, 3, sizeof *numbers, compare);
    signal(SIGUSR1, handle);
    raise(SIGUSR1);
    CHECK(sink == SIGUSR1 && numbers[0] == 1 && by_last_call(4) == 8 && indirect(5) == 10);
    CHECK(by_goto(one ? "\1\2\3" : "") == -2 && by_longjmp());
    CHECK((unsigned long)caller() - (unsigned long)main < 4096);
    return 1;
}
