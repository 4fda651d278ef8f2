// The instructions that concern control, frames and addresses. This is assembled, and never run.
#include <stdarg.h>

extern int elsewhere, callee(int, ...);
extern _Thread_local int theirs;
_Thread_local int ours[4];
static long counter;
static double table[100];

int addresses(int i) { return counter++ + elsewhere + theirs + ours[i] + ours[2] + table[i]++ * 0.123; }

int last(int (*f)(int), int x) { return x < 0 ? callee(x) : f(x); }

int chosen(unsigned x)
{
    switch (x) {
    case 0: return callee(1) + 1;
    case 1: return callee(2, 2.0) * 3;
    case 2: return elsewhere;
    case 3: counter = 0;
    case 5: return counter;
    }
    __builtin_trap();
}

int variadic(int n, ...)
{
    va_list list;
    va_start(list, n);
    return callee(n, &list) + va_arg(list, double);
}

#define FRAME(name, size)                                   \
    double name(long n, double x)                           \
    {                                                       \
        char array[size];                                   \
        callee(0, array, n, n, n, n, n, n, n, n, array[n]); \
        return x + n;                                       \
    }

FRAME(small, 16)
FRAME(page, 3000)
FRAME(pages, 70001)
FRAME(huge, 1 << 25)
FRAME(variable, n)

void *caller(void) { return __builtin_return_address(0); }
