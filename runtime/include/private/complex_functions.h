/*
 * C11 7.3 and G.6: the functions of complex numbers of the type REAL. F makes the name of a
 * function for that type; LARGEST and LEAST are its largest and least normal numbers, and
 * LARGEST_EXP is an integer whose exponential is not far below LARGEST.
 *
 * The inverse functions use Kahan's formulas, which keep the sign of zero on every branch cut.
 */
#include <complex.h>
#include <elementary.h>

#define COMPLEX _Complex REAL
#define HUGE_PART 0x1p60 /* beside whose square 1 vanishes */
#define LN_2 ((REAL)0.693147180559945309417232121458176568L)
#define QUARTER_TURN ((REAL)1.570796326794896619231321691639751442L)

static inline COMPLEX point(REAL x, REAL y) { return __builtin_complex(x, y); }
static inline COMPLEX times_i(COMPLEX z) { return point(-__imag__ z, __real__ z); }
static inline COMPLEX over_i(COMPLEX z) { return point(__imag__ z, -__real__ z); }
static NOINLINE bool exceeds(COMPLEX z, REAL size) { return F(fabs)(__real__ z) > size || F(fabs)(__imag__ z) > size; }

REAL F(creal)(COMPLEX z) { return __real__ z; }
REAL F(cimag)(COMPLEX z) { return __imag__ z; }
REAL F(cabs)(COMPLEX z) { return F(hypot)(__real__ z, __imag__ z); }
REAL F(carg)(COMPLEX z) { return F(atan2)(__imag__ z, __real__ z); }
COMPLEX F(conj)(COMPLEX z) { return point(__real__ z, -__imag__ z); }
COMPLEX F(cproj)(COMPLEX z) { return exceeds(z, LARGEST) ? point(INFINITY, F(copysign)(0, __imag__ z)) : z; }

NOINLINE COMPLEX F(csqrt)(COMPLEX z) {
    REAL x = __real__ z, y = __imag__ z;
    if (isinf(y) || (x == 0 && y == 0))
        return point(F(fabs)(y), y);
    if (isinf(x))
        return x > 0 ? point(x, y * 0) : point(F(fabs)(y * 0), F(copysign)(x, y));
    REAL scale = exceeds(z, LARGEST / 4) ? 2 : exceeds(z, 4 * LEAST) ? 1 : 0x1p-60,
                 inverse_square = 1 / (scale * scale);
    REAL larger = scale * F(sqrt)((F(fabs)(x) * inverse_square + F(hypot)(x * inverse_square, y * inverse_square)) / 2);
    REAL other = F(fabs)(y) / (2 * larger);
    return x >= 0 ? point(larger, F(copysign)(other, y)) : point(other, F(copysign)(larger, y));
}

/* x^2 + y^2 - 1 for x >= y >= 0, with little error however much cancels. */
static NOINLINE REAL norm_minus_one(REAL x, REAL y) {
    REAL xx = x * x, yy = y * y, difference = xx - 1, lost = xx - (difference + 1);
    return difference + yy + (lost + F(fma)(x, x, -xx) + F(fma)(y, y, -yy));
}

static NOINLINE REAL log_abs(COMPLEX z) {
    REAL x = F(fabs)(__real__ z), y = F(fabs)(__imag__ z);
    if (exceeds(z, LARGEST / 2))
        return F(log)(F(hypot)(x / 2, y / 2)) + LN_2;
    if (!exceeds(z, LEAST))
        return F(log)(F(hypot)(x * 0x1p120, y * 0x1p120)) - 120 * LN_2;
    REAL size = F(hypot)(x, y);
    return size > 0.75 && size < 1.5 ? F(log1p)(norm_minus_one(x > y ? x : y, x > y ? y : x)) / 2 : F(log)(size);
}

COMPLEX F(clog)(COMPLEX z) { return point(log_abs(z), F(carg)(z)); }

/* exp(x) * z, which may be finite though exp x is not. */
static NOINLINE COMPLEX times_exp(REAL x, COMPLEX z) {
    for (int i = 0; i < 2 && x > LARGEST_EXP; i++, x -= LARGEST_EXP)
        z *= F(exp)(LARGEST_EXP);
    return z * F(exp)(x);
}

NOINLINE COMPLEX F(cexp)(COMPLEX z) {
    REAL x = __real__ z, y = __imag__ z;
    if (y == 0)
        return point(F(exp)(x), y);
    if (isinf(x) && !isfinite(y))
        return x > 0 ? point(x, y - y) : point(0, 0);
    REAL s, c;
    F(sincos)(y, &s, &c);
    return x == 0 ? point(c, s) : times_exp(x, point(c, s));
}

COMPLEX F(cpow)(COMPLEX z, COMPLEX power) { return F(cexp)(power * F(clog)(z)); }

/* a cosh x + i b sinh x, where a zero factor wins over an infinity or a NaN. */
static NOINLINE COMPLEX hyperbolic(REAL x, REAL a, REAL b) {
    if (x == 0)
        return point(a, isnan(b) ? 0 : x * b);
    REAL signed_b = signbit(x) ? -b : b;
    COMPLEX z = F(fabs)(x) > LARGEST_EXP ? times_exp(F(fabs)(x) - 1, point(a, signed_b) * (F(exp)(1) / 2))
                                         : point(a * F(cosh)(x), b * F(sinh)(x));
    return point(a == 0 ? a : __real__ z, b == 0 ? signed_b : __imag__ z);
}

NOINLINE COMPLEX F(ccosh)(COMPLEX z) {
    REAL x = __real__ z, y = __imag__ z;
    return isinf(x) && !isfinite(y) ? point(INFINITY, y - y) : hyperbolic(x, F(cos)(y), F(sin)(y));
}

NOINLINE COMPLEX F(csinh)(COMPLEX z) {
    REAL x = __real__ z, y = __imag__ z;
    if (isinf(x) && !isfinite(y))
        return point(x, y - y);
    COMPLEX swapped = hyperbolic(x, F(sin)(y), F(cos)(y));
    return point(__imag__ swapped, __real__ swapped);
}

NOINLINE COMPLEX F(ctanh)(COMPLEX z) {
    REAL x = __real__ z, y = __imag__ z;
    if (y == 0)
        return point(F(tanh)(x), y);
    if (isinf(x) && !isfinite(y))
        return point(F(copysign)(1, x), 0);
    REAL s = F(sin)(y), c = F(cos)(y);
    if (F(fabs)(x) > 42 && isfinite(y))
        return point(F(copysign)(1, x), 4 * s * c * F(exp)(-2 * F(fabs)(x)));
    REAL h = F(sinh)(x), denominator = h * h + c * c;
    return point(x == 0 ? x : h * F(cosh)(x) / denominator, s * c / denominator);
}

COMPLEX F(ccos)(COMPLEX z) { return F(ccosh)(times_i(z)); }
COMPLEX F(csin)(COMPLEX z) { return over_i(F(csinh)(times_i(z))); }
COMPLEX F(ctan)(COMPLEX z) { return over_i(F(ctanh)(times_i(z))); }

/* The real part of asin z or of acos z, and the size of their imaginary part. */
static NOINLINE COMPLEX arc(COMPLEX z, bool is_cosine) {
    REAL x = __real__ z, y = F(fabs)(__imag__ z);
    if (exceeds(z, HUGE_PART) || (x == 0 && isnan(y))) {
        REAL height = x == 0 ? 1 : y;
        return point(is_cosine ? F(atan2)(height, x) : F(atan2)(x, height), log_abs(z) + LN_2);
    }
    COMPLEX below = F(csqrt)(point(1 - x, y)), above = F(csqrt)(point(1 + x, y));
    REAL a = __real__ below, b = __imag__ below, c = __real__ above, d = __imag__ above;
    return point(is_cosine ? 2 * F(atan2)(a, c) : F(atan2)(x, a * c + b * d), F(asinh)(a * d + b * c));
}

NOINLINE COMPLEX F(casin)(COMPLEX z) {
    COMPLEX w = arc(z, false);
    return point(__real__ w, F(copysign)(__imag__ w, __imag__ z));
}

COMPLEX F(cacos)(COMPLEX z) {
    COMPLEX w = arc(z, true);
    return point(__real__ w, F(copysign)(__imag__ w, -__imag__ z));
}

COMPLEX F(cacosh)(COMPLEX z) {
    COMPLEX w = arc(z, true);
    return point(__imag__ w, F(copysign)(__real__ w, __imag__ z));
}

NOINLINE COMPLEX F(catanh)(COMPLEX z) {
    REAL x = F(fabs)(__real__ z), y = F(fabs)(__imag__ z), real, imaginary;
    if (exceeds(z, HUGE_PART)) {
        REAL half_size = F(hypot)(x / 2, y / 2);
        real = isinf(half_size) ? 0 : x / 4 / half_size / half_size;
        imaginary = isnan(y) || (isnan(x) && !isinf(y)) ? x + y : QUARTER_TURN;
    } else {
        REAL gap = 1 - x;
        real = x == 0                          ? 0
               : gap == 0 && y < 1 / HUGE_PART ? (LN_2 - F(log)(y)) / 2
                                               : F(log1p)(4 * x / (gap * gap + y * y)) / 4;
        imaginary = y == 0 && gap == 0 ? 0 : F(atan2)(2 * y, 0 - norm_minus_one(x > y ? x : y, x > y ? y : x)) / 2;
    }
    return point(F(copysign)(real, __real__ z), F(copysign)(imaginary, __imag__ z));
}

COMPLEX F(casinh)(COMPLEX z) { return over_i(F(casin)(times_i(z))); }
COMPLEX F(catan)(COMPLEX z) { return over_i(F(catanh)(times_i(z))); }
