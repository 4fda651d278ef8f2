/* The functions of <math.h> that have one right answer, and <fenv.h>. */
#include "random.h"
#include <fenv.h>

static const int directions[] = {FE_TONEAREST, FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};

/* Adding zero hides the sign of a zero, which fmax leaves open and glibc's remainder can get wrong. */
#define DEFINE_CASES(name, type, any, F)                                                            \
    static void name(void) {                                                                        \
        volatile type x = any(), y = any(), z = below(2) ? any() : -(x * y);                        \
        type whole;                                                                                 \
        int n = below(2) ? between(-70, 70) : between(-17000, 17000), direction = PICK(directions); \
        printf(#type " %d %d", direction, n), show(x), show(y), show(z), printf(":");               \
        show(remainder##F(x, y) + 0), show(fmod##F(x, y)), show(fdim##F(x, y));                     \
        fesetround(direction);                                                                      \
        show(floor##F(x)), show(ceil##F(x)), show(trunc##F(x)), show(round##F(x));                  \
        show(rint##F(x)), show(nearbyint##F(x)), show(sqrt##F(x)), show(fma##F(x, y, z));           \
        show(ldexp##F(x, n)), show(scalbln##F(x, n * 1000000000L));                                 \
        if (fabs##F(x) < 9e18)                                                                      \
            printf(" %ld %lld", lrint##F(x), llround##F(x));                                        \
        fesetround(FE_TONEAREST);                                                                   \
        show(modf##F(x, &whole)), show(whole), show(logb##F(x)), printf(" %d", ilogb##F(x));        \
        show(frexp##F(x, &n)), printf(" %d", isfinite(x) ? n : 0);                                  \
        show(whole = remquo##F(x, y, &n)), printf(" %d", isnan(whole) ? 0 : n % 8);                 \
        show(nextafter##F(x, y)), show(nexttoward##F(x, x * (1 + 0x1p-60L)));                       \
        show(fmax##F(x, y) + 0), show(fmin##F(x, y) + 0), show(copysign##F(x, isnan(y) ? 1 : y));   \
        printf(" %d %d %d\n", fpclassify(x), isless(x, y), isunordered(x, y));                      \
    }

DEFINE_CASES(floats, float, any_float, f)
DEFINE_CASES(doubles, double, any_double, )
DEFINE_CASES(long_doubles, long double, any_long_double, l)

static void show_flags(const char *cause) {
    printf("%s: %#x %#x\n", cause, fetestexcept(FE_ALL_EXCEPT), fegetround());
    feclearexcept(FE_ALL_EXCEPT);
}

static void environment(void) {
    volatile double zero = 0, large = DBL_MAX, result;
    volatile long double long_zero = 0, long_large = LDBL_MAX, long_result;
    show_flags("start");
    result = 1 / zero, show_flags("division");
    result = large * 2, show_flags("overflow");
    result = 1 / large / large, show_flags("underflow");
    long_result = long_zero / long_zero, show_flags("long invalid");
    long_result = long_large * 2, show_flags("long overflow");
    result = nearbyint(zero + 0.5), show_flags("nearbyint");
    result = rint(zero + 0.5), show_flags("rint");

    fenv_t saved;
    fexcept_t flags;
    fesetround(FE_UPWARD);
    feraiseexcept(FE_DIVBYZERO);
    fegetexceptflag(&flags, FE_ALL_EXCEPT);
    feholdexcept(&saved), show_flags("held");
    fesetround(FE_DOWNWARD);
    feraiseexcept(FE_INVALID);
    feupdateenv(&saved), show_flags("updated");
    fesetexceptflag(&flags, FE_ALL_EXCEPT), show_flags("restored");
    show(1 / (zero + 3)), show(1 / (long_zero + 3));
    fesetenv(FE_DFL_ENV), show_flags("default");
    printf("%d\n", fesetround(12345) != 0);
}

int main(int argc, char **argv) {
    start(argc, argv);
    environment();
    REPEAT(1500) {
        floats();
        doubles();
        long_doubles();
    }
}
