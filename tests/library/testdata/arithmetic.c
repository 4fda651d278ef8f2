/* The compiler's helpers: 128-bit integers, long doubles and complex numbers, against libgcc's. */
#include "random.h"
#include <complex.h>
#include <fenv.h>

typedef unsigned __int128 wide;

static wide any_wide(void) {
    wide high = below(4) ? awkward_word() : 0;
    return high << 64 | awkward_word();
}

static void show_wide(wide n) { printf(" %016lx%016lx", (word)(n >> 64), (word)n); }

/* Numbers close to the ends of the ranges of double and long double, and to each other. */
static long double any_operand(void) {
    static const int exponents[] = {-16490, -16440, -16382, -8191, -1074, 0, 0, 0, 20, 100, 1023, 16382};
    int exponent = PICK(exponents);
    exponent += between(-3, 3);
    return below(4) ? ldexpl(frexpl(any_long_double(), &(int){0}), exponent) : any_long_double();
}

static void integers(void) {
    volatile wide a = any_wide(), b = any_wide();
    show_wide(a), show_wide(b);
    if (b != 0 && b != (wide)-1) {
        show_wide(a / b), show_wide(a % b);
        show_wide((__int128)a / (__int128)b), show_wide((__int128)a % (__int128)b);
    }
    show((double)a), show((long double)a), show((float)(a >> 1));
    show((float)(__int128)a), show((double)(__int128)a), show((long double)(__int128)a);
    show((int)a), show((unsigned)a), show((long)a), show((word)a);
    volatile long double x = (long double)(__int128)a / 3;
    show_wide((__int128)x), show_wide((__int128)(double)x), show_wide((__int128)(float)x),
    show_wide((wide)fabsl(3 * x));
    puts("");
}

static void long_doubles(void) {
    volatile long double x = any_operand(), y = any_operand();
    show(x), show(y);
    show(x + y), show(x - y), show(x * y), show(x / y), show(-x);
    printf(" %d%d%d%d%d%d", x < y, x <= y, x == y, x != y, x >= y, x > y);
    show((float)x), show((double)x), show(sqrtl(x));
    if (x > -1e9 && x < 1e9)
        printf(" %d %ld", (int)x, (long)(x * 1e9));
    if (x >= 0 && x < 1e19)
        printf(" %lu", (word)x);
    if (x > -1e38 && x < 1e38)
        show_wide((__int128)x);
    puts("");
}

/* The signs and sizes of the parts of an infinite number are not specified. */
static void show_complex(long double complex z) {
    if (isinf(creall(z)) || isinf(cimagl(z)))
        printf(" infinite");
    else
        printf(" %.5Lg %.5Lg", isnan(creall(z)) ? NAN : creall(z) + 0, isnan(cimagl(z)) ? NAN : cimagl(z) + 0);
}

static void complex_numbers(void) {
    static const double parts[] = {0, -0.0, 1.1, -2.3, 3.7, 17.9, INFINITY, -INFINITY, NAN};
    double a = PICK(parts), b = PICK(parts), c = PICK(parts), d = PICK(parts);
    volatile double complex x = CMPLX(a, b), y = CMPLX(c, d);
    if (a * c == b * d || a * c == -b * d || a * d == b * c || a * d == -b * c)
        if (isnormal(a * b * c * d))
            return; /* libgcc may fuse what cancels */
    printf("%g %g %g %g:", a, b, c, d);
    show_complex(x * y), show_complex((float complex)x * (float complex)y), show_complex((long double complex)x * y);
    show_complex(x / y), show_complex((float complex)x / (float complex)y), show_complex((long double complex)x / y);
    for (double scale = 0x1p-1030; isfinite(a + b + c + d) && scale < INFINITY; scale *= 0x1p683)
        show_complex((x * scale) / (y * scale));
    puts("");
}

int main(int argc, char **argv) {
    static const int directions[] = {FE_TONEAREST, FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    start(argc, argv);
    REPEAT(3000) {
        fesetround(PICK(directions));
        integers();
        long_doubles();
    }
    fesetround(FE_TONEAREST);
    REPEAT(2000) complex_numbers();
}
