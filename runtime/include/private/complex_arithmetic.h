/*
 * C11 G.5.1: products and quotients of complex numbers in which an infinity wins over a NaN.
 * Each inclusion defines MULTIPLY and DIVIDE for the type REAL, whose largest number is
 * LARGEST. LOCAL makes the names of its static functions.
 */

static NOINLINE bool LOCAL(is_infinite)(REAL x, REAL y) { return isinf(x) || isinf(y); }

/* The part of an infinite number as its direction has it, or that of another without its NaN. */
static NOINLINE REAL LOCAL(tamed)(REAL part, bool of_infinite) {
    if (!of_infinite && !isnan(part))
        return part;
    double size = isinf(part) != 0;
    return signbit(part) ? -size : size;
}

/* The product of the directions of two numbers, times a size. */
static NOINLINE _Complex REAL LOCAL(directed)(REAL a, REAL b, REAL c, REAL d, REAL size) {
    bool first = LOCAL(is_infinite)(a, b), second = LOCAL(is_infinite)(c, d);
    a = LOCAL(tamed)(a, first), b = LOCAL(tamed)(b, first);
    c = LOCAL(tamed)(c, second), d = LOCAL(tamed)(d, second);
    return __builtin_complex(size * (a * c - b * d), size * (a * d + b * c));
}

_Complex REAL MULTIPLY(REAL a, REAL b, REAL c, REAL d) {
    REAL ac = a * c, bd = b * d, ad = a * d, bc = b * c, x = ac - bd, y = ad + bc;
    if (isnan(x) && isnan(y) &&
        (LOCAL(is_infinite)(a, b) || LOCAL(is_infinite)(c, d) || LOCAL(is_infinite)(ac, bd) ||
         LOCAL(is_infinite)(ad, bc)))
        return LOCAL(directed)(a, b, c, d, INFINITY);
    return __builtin_complex(x, y);
}

static inline REAL LOCAL(size)(REAL x) { return x < 0 ? -x : x; }

/* Smith's method for |c| >= |d|, scaled away from the ends of the range as Baudin and Smith advise. */
static NOINLINE _Complex REAL LOCAL(quotient)(REAL a, REAL b, REAL c, REAL d) {
    REAL divisor = LOCAL(size)(c), dividend = LOCAL(size)(a) + LOCAL(size)(b), scale = 1;
    if (divisor > LARGEST / 4 || (dividend > LARGEST / 4 && divisor > 1))
        scale = 0.25;
    else if (divisor < LARGEST * 0x1p-128 && dividend < LARGEST * 0x1p-128 &&
             (divisor < 0x1p-128 || dividend < 0x1p-128))
        scale = 0x1p120;
    a *= scale, b *= scale, c *= scale, d *= scale;
    REAL ratio = d / c, denominator = c + d * ratio;
    if (!isnormal(ratio) && d != 0)
        return __builtin_complex((a + d * (b / c)) / denominator, (b - d * (a / c)) / denominator);
    return __builtin_complex((a + b * ratio) / denominator, (b - a * ratio) / denominator);
}

_Complex REAL DIVIDE(REAL a, REAL b, REAL c, REAL d) {
    _Complex REAL z = LOCAL(size)(c) < LOCAL(size)(d) ? LOCAL(quotient)(b, -a, d, -c) : LOCAL(quotient)(a, b, c, d);
    if (!isnan(__real__ z) || !isnan(__imag__ z))
        return z;
    if (c == 0 && d == 0)
        return __builtin_complex(a / c, b / c);
    if (LOCAL(is_infinite)(a, b) && isfinite(c) && isfinite(d))
        return LOCAL(directed)(a, b, c, -d, INFINITY);
    if (LOCAL(is_infinite)(c, d) && isfinite(a) && isfinite(b))
        return LOCAL(directed)(a, b, c, -d, 0);
    return z;
}

#undef REAL
#undef LARGEST
#undef LOCAL
#undef MULTIPLY
#undef DIVIDE
