/* A kernel of tests/gains, run three times over, with all that it may have stored shown. */
#define REPEAT(times) for (int round = 0; round < 3; round++)
#define main run_kernel
#include "../../gains/gains.c"
#undef main

static APART void show(const volatile void *start, size_t size) {
    const volatile unsigned char *byte = start;
    unsigned long sum = 0;
    while (size--)
        sum = sum * 31 + *byte++;
    printf("%lx\n", sum);
}

int main(void) {
    run_kernel();
    show(ints, sizeof ints), show(others, sizeof others), show(bytes, sizeof bytes), show(prose, sizeof prose);
    double sum = 0;
    EACH(i) sum += reals[i] * i;
    printf("%.10g\n", sum);
    return 0;
}
