/* C11 7.12.1: domain, pole and range errors, and results at the ends of the range. */
#include <elementary.h>
#include <errno.h>

/* The operands are volatile so that the operation happens, and raises its exception, at run time. */
static NOINLINE double report(int error, double dividend, double divisor) {
    volatile double operand = dividend;
    errno = error;
    return operand / divisor;
}

double __domain_error(void) { return report(EDOM, 0, 0); }
double __pole_error(double sign) { return report(ERANGE, copysign(1, sign), 0); }
double __overflow(double sign) { return report(ERANGE, copysign(0x1p1000, sign), 0x1.8p-1000); }
double __underflow(double sign) { return report(ERANGE, copysign(0x1p-1000, sign), 0x1.8p1000); }

double __check_range(double x) {
    if (x == 0 || fabs(x) == INFINITY)
        errno = ERANGE;
    return x;
}

NOINLINE double __round_scaled(struct pair x, int exponent) {
    x = normalised(x);
    int magnitude = exponent_of(x.high) + exponent;
    if (magnitude >= 1 - BIAS)
        return __check_range(x.high * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2));
    if (magnitude < -BIAS - FRACTION_BITS - 1)
        return __underflow(x.high);

    /* In units of the least normal number, adding one rounds at the same place as being subnormal. */
    x = scaled(x, power_of_two(exponent + BIAS - 1));
    double one = copysign(1, x.high);
    struct pair sum = ordered_sum(one, x.high);
    raise_by_product(0x1p-1000, 0x1p-1000);
    return __check_range(copysign(sum.high + (sum.low + x.low) - one, one) * 0x1p-1022);
}
