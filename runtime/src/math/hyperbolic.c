/* C11 7.12.5: the hyperbolic functions of doubles and their inverses. */
#include <elementary.h>

#define TINY 0x1p-27 /* below which x^2 vanishes beside 1 */
#define SMALL 0.125  /* below which exp x - exp -x cancels too much, and a series serves */
#define LARGE 40     /* beyond which exp -x vanishes beside exp x */

static double half_exp(double x, double sign) {
    if (!(x < 750))
        return isfinite(x) ? __overflow(sign) : x * sign;
    int exponent;
    struct pair power = __exp_pair(single(x), &exponent);
    return __round_scaled(scaled(power, sign), exponent - 1);
}

static struct pair plus(struct pair x, double y) { return __pair_add(x, single(y)); }

/* (exp x + sign * exp -x) / 2, for 0 <= x < LARGE. */
static inline double half_sum(double x, double sign) {
    struct pair growing = __quick_exp(x, 0), shrinking = scaled(__quick_exp(-x, 0), sign);
    struct pair sum = ordered_sum(growing.high, shrinking.high);
    return 0.5 * (sum.high + (sum.low + (growing.low + shrinking.low)));
}

double sinh(double x) {
    if (fabs(x) < TINY)
        return x;
    if (!(fabs(x) < SMALL))
        return fabs(x) < LARGE ? copysign(half_sum(fabs(x), -1), x) : half_exp(fabs(x), copysign(1, x));
    double x2 = x * x, x4 = x2 * x2;
    return x + x * x2 * (1.0 / 6 + x2 * (1.0 / 120) + x4 * (1.0 / 5040 + x2 * (1.0 / 362880) + x4 * (1.0 / 39916800)));
}

double cosh(double x) { return fabs(x) < TINY ? 1 : fabs(x) < LARGE ? half_sum(fabs(x), 1) : half_exp(fabs(x), 1); }

double tanh(double x) {
    if (!(fabs(x) >= TINY))
        return isnan(x) ? x + x : x;
    if (fabs(x) < SMALL / 2) {
        double x2 = x * x, x4 = x2 * x2;
        double higher = 62.0 / 2835 + x2 * (-1382.0 / 155925) + x4 * (21844.0 / 6081075);
        return x + x * x2 * (-1.0 / 3 + x2 * (2.0 / 15) + x4 * (-17.0 / 315 + x2 * higher));
    }
    if (fabs(x) > LARGE / 2)
        return copysign(1, x);
    struct pair e = __quick_exp(2 * fabs(x), 0), top = ordered_sum(e.high, -1), bottom = ordered_sum(e.high, 1);
    top.low += e.low;
    bottom.low += e.low;
    return copysign(rounded(quick_quotient(top, bottom)), x);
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
