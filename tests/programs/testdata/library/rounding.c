/* floor, ceil and trunc are done in line: at zeros, halves, the last fractions, and beyond. */
#include <math.h>
#include <stdio.h>

static volatile double doubles[] = {0.0, 0x1p-1074, 0.3, 0.5, 1.0, 1.5, 2.5, 0x1.fffffffffffffp51, 0x1p52,
                                    0x1.0000000000001p52, 0x1p63, 1e300, INFINITY};
static volatile float floats[] = {0.0f, 0x1p-149f, 0.75f, 1.0f, 0x1.fffffep22f, 0x1p23f, 0x1p40f, 0x1p70f, INFINITY};

int main(void) {
    for (int sign = 1; sign >= -1; sign -= 2) {
        for (unsigned i = 0; i < sizeof doubles / sizeof *doubles; i++) {
            double x = sign * doubles[i];
            printf("%a: %a %a %a\n", x, floor(x), ceil(x), trunc(x));
        }
        for (unsigned i = 0; i < sizeof floats / sizeof *floats; i++) {
            float x = sign * floats[i];
            printf("%a: %a %a %a\n", x, floorf(x), ceilf(x), truncf(x));
        }
    }
    volatile double nan = NAN;
    printf("%d %d %d\n", !!isnan(floor(nan)), !!isnan(ceil(nan)), !!isnan(truncf(nan)));
    return 0;
}
