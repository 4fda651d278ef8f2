/* C11 7.12.4: the inverse trigonometric functions of doubles, each as the angle of a point. */
#include <elementary.h>

/*
 * atan(y / x) for 0 <= y <= x. With c the table's nearest tangent, that is atan c + atan u,
 * where u = (y - c x) / (x + c y). The products with c are exact, as it has only a few bits.
 */
ALWAYS_INLINE struct pair first_octant(struct pair y, struct pair x) {
    int step = y.high / x.high * ATAN_STEPS + 0.5;
    double c = step * (1.0 / ATAN_STEPS), x_upper = upper_half(x.high), y_upper = upper_half(y.high);
    struct pair top = {y.high - c * x_upper, y.low - c * (x.high - x_upper + x.low)};
    double bottom_upper = upper_half(x.high + c * y.high);
    double bottom_lower = x.high - bottom_upper + c * y_upper + (x.low + c * (y.high - y_upper + y.low));

    double inverse = 1 / (x.high + c * y.high), u = rounded(top) * inverse, u_upper = upper_half(u), u2 = u * u;
    double u_lower = (top.high - u_upper * bottom_upper + top.low - u_upper * bottom_lower) * inverse;
    double higher = u * u2 * (-1.0 / 3 + u2 * (1.0 / 5) + u2 * u2 * (-1.0 / 7 + u2 * (1.0 / 9)));
    struct pair sum = ordered_sum(__arctangents[step].high, u_upper);
    return (struct pair){sum.high, sum.low + __arctangents[step].low + u_lower + higher};
}

/* The angle of the point (x, y), or of (-x, y). Neither is negative, and the larger is near 1. */
static NOINLINE double angle_of(struct pair y, struct pair x, bool is_mirrored) {
    bool is_steep = y.high > x.high;
    struct pair angle = first_octant(is_steep ? x : y, is_steep ? y : x);
    double quarters = is_steep ? 1 : 2 * is_mirrored, sign = 1 - 2 * (is_steep != is_mirrored);
    struct pair sum = ordered_sum(quarters * HALF_PI_HIGH, sign * angle.high);
    return sum.high + (sum.low + quarters * HALF_PI_LOW + sign * angle.low);
}

double atan(double x) {
    if (UNLIKELY(!(fabs(x) >= 0x1p-27)))
        return isnan(x) ? x + x : x;
    return copysign(fabs(x) > 0x1p60 ? HALF_PI_HIGH : angle_of(single(fabs(x)), single(1), false), x);
}

static inline bool is_moderate(double x) { return (unsigned)(exponent_of(x) + 300) <= 600; }

static NOINLINE double extreme_angle(double y, double x, bool is_mirrored) {
    if (isinf(x) || isinf(y) || y == 0)
        return angle_of(single(isinf(y)), single(isinf(x) || y == 0), is_mirrored);
    if (y < x * 0x1p-100 && !is_mirrored)
        return __check_range(y / x);
    double scale = fmax(x, y) > 0x1p300 ? 0x1p-600 : fmax(x, y) < 0x1p-300 ? 0x1p600 : 1;
    return angle_of(single(y * scale), single(x * scale), is_mirrored);
}

double atan2(double y, double x) {
    if (LIKELY(is_moderate(x) && is_moderate(y)))
        return copysign(angle_of(single(fabs(y)), single(fabs(x)), x < 0), y);
    return isnan(x) || isnan(y) ? x + y : copysign(extreme_angle(fabs(y), fabs(x), signbit(x)), y);
}

/* sqrt(1 - x^2). */
static struct pair other_leg(double x) { return __pair_sqrt(__pair_add(single(1), __exact_product(x, -x))); }

static double beyond_one(double x) { return isnan(x) ? x + x : __domain_error(); }

double asin(double x) {
    if (UNLIKELY(!(fabs(x) <= 1)))
        return beyond_one(x);
    return fabs(x) < 0x1p-27 ? x : copysign(angle_of(single(fabs(x)), other_leg(x), false), x);
}

double acos(double x) {
    if (UNLIKELY(!(fabs(x) <= 1)))
        return beyond_one(x);
    return fabs(x) < 0x1p-60 ? HALF_PI_HIGH : angle_of(other_leg(x), single(fabs(x)), x < 0);
}
