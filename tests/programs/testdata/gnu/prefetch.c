// A prefetch evaluates its address, which need not be valid, and changes nothing.
#include <stdio.h>

static int table[1000], calls;

static int *counted(int *p)
{
    calls++;
    return p;
}

int main(void)
{
    volatile int flag = 1;
    int local[4] = {1, 2, 3, 4};
    long sum = 0;
    for (int i = 0; i < 1000; i++) {
        __builtin_prefetch(&table[i + 64], 1, 0);
        table[i] = i;
    }
    for (int i = 0; i < 1000; i++) {
        __builtin_prefetch(counted(table + i) + 200);
        sum += table[i];
    }
    __builtin_prefetch(0);
    __builtin_prefetch((const void *)&flag);
    __builtin_prefetch(local, 0, 2);
    __builtin_prefetch((void *)0xdeadbeef00000);
    printf("%ld %d %d\n", sum, calls, local[2]);
    return 0;
}
