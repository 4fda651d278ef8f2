/* The functions of <math.h> that round, each with the interval in which it is most interesting. */
#define UNARY_FUNCTIONS(X)                                                                              \
    X(exp, -750, 710) X(exp2, -1080, 1025) X(expm1, -40, 40) X(log, 0, 4) X(log2, 0, 4) X(log10, 0, 4)  \
    X(log1p, -1, 2) X(sin, -100, 100) X(cos, -100, 100) X(tan, -100, 100) X(asin, -1, 1) X(acos, -1, 1) \
    X(atan, -4, 4) X(sinh, -45, 45) X(cosh, -45, 45) X(tanh, -21, 21) X(asinh, -4, 4) X(acosh, 1, 4)    \
    X(atanh, -1, 1) X(cbrt, -9, 9) X(erf, -7, 7) X(erfc, -7, 28) X(lgamma, -20, 40) X(tgamma, -30, 175)
#define BINARY_FUNCTIONS(X) X(pow, 0, 30) X(atan2, -4, 4) X(hypot, -4, 4)

/* One call of a function, on numbers of the given precision and range. */
struct sample {
    long double x, y, result;
    char name[16];
    int precision, max_exponent;
    int is_directed; /* the rounding direction was not to nearest */
};
