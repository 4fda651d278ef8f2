/* C11 7.12.4: the inverse trigonometric functions of doubles. */
#include <elementary.h>

/* Evaluates the polynomial for the step in which x lies. */
ALWAYS_INLINE struct pair from_pieces(const struct arc_piece *pieces, struct pair x) {
    int step = x.high * ARC_STEPS + 0.5;
    const double *c = pieces[step].terms, t = x.high - step * (1.0 / ARC_STEPS), t2 = t * t;
    double terms = c[0] + t * c[1] + t2 * (c[2] + t * c[3]) + t2 * t2 * (c[4] + t * c[5] + t2 * (c[6] + t * c[7]));
    struct pair sum = ordered_sum(pieces[step].value.high, t);
    return (struct pair){sum.high, sum.low + pieces[step].value.low + x.low * (1 + c[0] + 2 * c[1] * t) + t * terms};
}

/* atan(y / x) for 0 <= y <= x. */
ALWAYS_INLINE struct pair first_octant(double y, double x) {
    double ratio = y / x, inverse = 1 / x, upper = upper_half(ratio), x_upper = upper_half(x);
    double lower = (y - upper * x_upper - upper * (x - x_upper)) * inverse;
    return from_pieces(__atan_pieces, (struct pair){ratio, upper - ratio + lower});
}

/* For 0 <= x <= 1/2. */
static NOINLINE struct pair small_asin(struct pair x) { return from_pieces(__asin_pieces, x); }

/* A number of quarter turns plus an angle, which is smaller unless there are none. */
static inline double turned(double quarters, struct pair angle) {
    struct pair sum = ordered_sum(quarters * HALF_PI_HIGH, angle.high);
    return sum.high + (sum.low + quarters * HALF_PI_LOW + angle.low);
}

/* The angle of the point (x, y), or of (-x, y). Neither is negative, and the larger is near 1. */
static NOINLINE double angle_of(double y, double x, bool is_mirrored) {
    bool is_steep = y > x;
    struct pair angle = first_octant(y < x ? y : x, y > x ? y : x);
    return turned(is_steep ? 1 : 2 * is_mirrored, scaled(angle, 1 - 2 * (is_steep != is_mirrored)));
}

double atan(double x) {
    if (UNLIKELY(!(fabs(x) >= 0x1p-27)))
        return isnan(x) ? x + x : x;
    if (fabs(x) <= 1)
        return copysign(rounded(from_pieces(__atan_pieces, single(fabs(x)))), x);
    return copysign(fabs(x) > 0x1p60 ? HALF_PI_HIGH : angle_of(fabs(x), 1, false), x);
}

static inline bool is_moderate(double x) { return (unsigned)(exponent_of(x) + 300) <= 600; }

static NOINLINE double extreme_angle(double y, double x, bool is_mirrored) {
    if (isinf(x) || isinf(y) || y == 0)
        return angle_of(isinf(y), isinf(x) || y == 0, is_mirrored);
    if (y < x * 0x1p-100 && !is_mirrored)
        return __check_range(y / x);
    double scale = fmax(x, y) > 0x1p300 ? 0x1p-600 : fmax(x, y) < 0x1p-300 ? 0x1p600 : 1;
    return angle_of(y * scale, x * scale, is_mirrored);
}

double atan2(double y, double x) {
    if (LIKELY(is_moderate(x) && is_moderate(y)))
        return copysign(angle_of(fabs(y), fabs(x), x < 0), y);
    return isnan(x) || isnan(y) ? x + y : copysign(extreme_angle(fabs(y), fabs(x), signbit(x)), y);
}

/* acos x = 2 asin sqrt((1 - x) / 2), for 1/2 <= x <= 1. */
static NOINLINE struct pair small_acos(double x) {
    if (x == 1)
        return single(0);
    double square = (1 - x) / 2, root = __builtin_sqrt(square), upper = upper_half(root);
    double residual = square - upper * upper - (root - upper) * (root + upper);
    return scaled(small_asin((struct pair){root, residual * (root / (2 * square))}), 2);
}

static double beyond_one(double x) { return isnan(x) ? x + x : __domain_error(); }

double asin(double x) {
    if (fabs(x) <= 0.5)
        return fabs(x) < 0x1p-27 ? x : copysign(rounded(small_asin(single(fabs(x)))), x);
    return fabs(x) <= 1 ? copysign(turned(1, scaled(small_acos(fabs(x)), -1)), x) : beyond_one(x);
}

double acos(double x) {
    double sign = copysign(1, x);
    if (fabs(x) <= 0.5)
        return turned(1, scaled(small_asin(single(fabs(x))), -sign));
    return fabs(x) <= 1 ? turned(1 - sign, scaled(small_acos(fabs(x)), sign)) : beyond_one(x);
}
