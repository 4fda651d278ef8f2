// `first` is set before setjmp and never changed afterwards, so it must keep its value after longjmp (C11 7.13.2.1).
// The reference is gcc -O0 alone.
#include <setjmp.h>
#include <stdio.h>
static jmp_buf env;
volatile double data[4] = {1.5, 2.5, 3.5, -1};
static void check(double x) { if (x < 0) longjmp(env, 1); }
int main(void) {
    static int i;
    long double first = 0;
    for (i = 0; i < 4; i++) {
        long double x = data[i];
        if (i == 0) {
            first = x;
            if (setjmp(env)) {
                printf("batch starting with %Lg failed\n", first);
                return 0;
            }
        }
        printf("%Lg\n", x);
        check(x);
    }
    return 1;
}
