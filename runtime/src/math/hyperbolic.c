/* C11 7.12.5: the hyperbolic functions of doubles and their inverses, from their definitions. */
#include <elementary.h>

#define TINY 0x1p-27 /* below which x^2 vanishes beside 1 */
#define LARGE 40     /* beyond which exp -x vanishes beside exp x */

static double half_exp(double x, double sign) {
    if (!(x < 750))
        return isfinite(x) ? __overflow(sign) : x * sign;
    int exponent;
    struct pair power = __exp_pair(single(x), &exponent);
    return __round_scaled(scaled(power, sign), exponent - 1);
}

static struct pair plus(struct pair x, double y) { return __pair_add(x, single(y)); }

double sinh(double x) {
    if (fabs(x) < TINY)
        return x;
    if (!(fabs(x) < LARGE))
        return half_exp(fabs(x), copysign(1, x));
    struct pair e = __expm1_pair(fabs(x));
    return copysign(0.5, x) * __pair_add(e, __pair_divide(e, plus(e, 1))).high;
}

double cosh(double x) {
    if (fabs(x) < TINY)
        return 1;
    if (!(fabs(x) < LARGE))
        return half_exp(fabs(x), 1);
    struct pair e = plus(__expm1_pair(fabs(x)), 1);
    return 0.5 * __pair_add(e, __pair_divide(single(1), e)).high;
}

double tanh(double x) {
    if (!(fabs(x) >= TINY))
        return isnan(x) ? x + x : x;
    if (fabs(x) > LARGE / 2)
        return copysign(1, x);
    struct pair e = __expm1_pair(2 * fabs(x));
    return copysign(rounded(__pair_divide(e, plus(e, 2))), x);
}

/* log(x + sqrt(x^2 + offset)), where offset is 1 or -1. */
static double area(double x, double offset) {
    if (!isfinite(x))
        return x + x;
    if (x > 0x1p40)
        return __pair_add(__log_pair(single(x)), normalised(PAIR_CONSTANT(LN2))).high;
    return __log_pair(plus(__pair_sqrt(plus(__exact_product(x, x), offset)), x)).high;
}

double asinh(double x) { return fabs(x) < TINY ? x : copysign(area(fabs(x), 1), x); }
double acosh(double x) { return x < 1 ? __domain_error() : area(x, -1); }

double atanh(double x) {
    if (fabs(x) < TINY)
        return x;
    if (!(fabs(x) < 1))
        return isnan(x) ? x + x : fabs(x) == 1 ? __pole_error(x) : __domain_error();
    return 0.5 * __log_pair(__pair_divide(exact_sum(1, x), exact_sum(1, -x))).high;
}
