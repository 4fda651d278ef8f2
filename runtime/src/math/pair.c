/* Arithmetic on pairs of doubles, good to about 100 bits. */
#include <pair.h>

/* Veltkamp's split into two parts of 26 bits and a sign each. */
static inline struct pair halves(double x) {
    double spread = x * (0x1p27 + 1), high = spread - (spread - x);
    return (struct pair){high, x - high};
}

struct pair __exact_product(double a, double b) {
    struct pair x = halves(a), y = halves(b);
    double product = a * b;
    return (struct pair){product, x.high * y.high - product + x.high * y.low + x.low * y.high + x.low * y.low};
}

struct pair __pair_add(struct pair x, struct pair y) {
    struct pair sum = exact_sum(x.high, y.high);
    return ordered_sum(sum.high, sum.low + (x.low + y.low));
}

struct pair __pair_multiply(struct pair x, struct pair y) {
    struct pair product = __exact_product(x.high, y.high);
    return ordered_sum(product.high, product.low + (x.high * y.low + x.low * y.high));
}

struct pair __pair_divide(struct pair x, struct pair y) {
    double quotient = x.high / y.high, inverse = 1 / y.high;
    struct pair back = __exact_product(quotient, y.high);
    return (struct pair){quotient, (x.high - back.high - back.low + (x.low - quotient * y.low)) * inverse};
}

struct pair __pair_sqrt(struct pair x) {
    if (x.high == 0)
        return x;
    double root = __builtin_sqrt(x.high), slope = 0.5 / root;
    struct pair square = __exact_product(root, root);
    return (struct pair){root, (x.high - square.high - square.low + x.low) * slope};
}
