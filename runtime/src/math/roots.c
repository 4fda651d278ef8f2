/* C11 7.12.7: roots of doubles. */
#include <elementary.h>

double sqrt(double x) { return UNLIKELY(x < 0) ? __domain_error() : __builtin_sqrt(x); }

double cbrt(double x) {
    if (x == 0 || !isfinite(x))
        return x + x;
    double size = fabs(x), scale = 1;
    if (size < 0x1p-600 || size > 0x1p600) {
        scale = size < 1 ? 0x1p-200 : 0x1p200;
        size /= scale * scale * scale;
    }
    /* One step of Newton's method, with an exact residual. */
    double root = exp(log(size) * (1.0 / 3));
    struct pair square = __exact_product(root, root), cube = __exact_product(square.high, root);
    double residual = size - cube.high - cube.low - square.low * root;
    return copysign((root + residual / (3 * square.high)) * scale, x);
}

static inline struct pair length(double x, double y) {
    return __pair_sqrt(__pair_add(__exact_product(x, x), __exact_product(y, y)));
}

double hypot(double x, double y) {
    if (UNLIKELY(!isfinite(x) || !isfinite(y)))
        return isinf(x) || isinf(y) ? INFINITY : x + y;
    double a = fabs(x), b = fabs(y), longer = a > b ? a : b, shorter = a < b ? a : b;
    if (shorter == 0 || exponent_of(longer) - exponent_of(shorter) > 60)
        return longer + shorter;
    if (LIKELY(longer > 0x1p-300 && longer < 0x1p300))
        return rounded(length(longer, shorter));
    int exponent = longer > 1 ? 650 : -650;
    return __round_scaled(length(longer * power_of_two(-exponent), shorter * power_of_two(-exponent)), exponent);
}
