/* <complex.h>, at the special values of C11 Annex G, on the branch cuts, and at random points. */
#include "random.h"
#include <complex.h>

#define FUNCTIONS(X)                                                            \
    X(csqrt) X(cexp) X(clog) X(csin) X(ccos) X(ctan) X(csinh) X(ccosh) X(ctanh) \
    X(casin) X(cacos) X(catan) X(casinh) X(cacosh) X(catanh) X(cproj) X(conj)

/* Annex G leaves many signs open where an argument is not finite. */
static void show_parts(long double complex z, int digits, int has_signs) {
    long double parts[] = {creall(z), cimagl(z)};
    for (int i = 0; i < 2; i++)
        printf(" %.*Lg", digits, isnan(parts[i]) || (!has_signs && !isnormal(parts[i])) ? fabsl(parts[i]) : parts[i]);
}

static void at(double x, double y) {
    volatile double complex z = CMPLX(x, y);
    int has_signs = isfinite(x) && isfinite(y);
#define CALL(name)                                                            \
    printf(#name " %a %a:", x, y);                                            \
    show_parts(name(z), 9, has_signs), show_parts(name##l(z), 12, has_signs); \
    if ((float)x == x && (float)y == y)                                       \
        show_parts(name##f(z), 2, has_signs);                                 \
    puts("");
    FUNCTIONS(CALL)
    printf("%.9g %.9g\n", fabs(cabs(z)), fabs(carg(z)));
}

int main(int argc, char **argv) {
    static const double edges[] =
        {0, -0.0, 0.5, -0.5, 1, -1, 2, -2, 1e-200, 710, -1e300, DBL_MAX, INFINITY, -INFINITY, NAN};
    start(argc, argv);
    for (int i = 0; i < COUNT(edges); i++)
        for (int j = 0; j < COUNT(edges); j++)
            at(edges[i], edges[j]);
    REPEAT(40) {
        double x = between(-4000000, 4000000) / 1000003.0, y = between(-4000000, 4000000) / 1000003.0;
        at(x, y);
        at((1 - x * x) / (1 + x * x), 2.0001 * x / (1 + x * x)); /* near the unit circle */
        show_parts(cpow(CMPLX(x, y), CMPLX(y, x)), 8, 1);
        puts("");
    }
}
