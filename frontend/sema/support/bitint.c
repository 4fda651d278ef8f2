/*
 * The arithmetic of a _BitInt of more than 128 bits. A number is n limbs, the lowest first, in two's
 * complement. Results are modulo 2^(64 n), and may take the place of an operand unless that is ruled out.
 */
typedef unsigned long __attribute__((may_alias)) limb;
typedef unsigned __int128 two_limbs;

/* Extends or cuts the number in the first width bits of x. */
static void __minicc_wide_resize(limb *r, long n, const limb *x, long width, int is_signed) {
    long last = (width - 1) >> 6, spare = -width & 63;
    limb top = is_signed ? (limb)((long)(x[last] << spare) >> spare) : x[last] << spare >> spare;
    for (long i = 0; i < n && i < last; i++)
        r[i] = x[i];
    if (last < n)
        r[last] = top;
    for (long i = last + 1; i < n; i++)
        r[i] = is_signed ? (long)top >> 63 : 0;
}

static void __minicc_wide_and(limb *r, const limb *x, const limb *y, long n) {
    for (long i = 0; i < n; i++)
        r[i] = x[i] & y[i];
}

static void __minicc_wide_or(limb *r, const limb *x, const limb *y, long n) {
    for (long i = 0; i < n; i++)
        r[i] = x[i] | y[i];
}

static void __minicc_wide_xor(limb *r, const limb *x, const limb *y, long n) {
    for (long i = 0; i < n; i++)
        r[i] = x[i] ^ y[i];
}

/* Returns the carry. */
static limb __minicc_wide_add(limb *r, const limb *x, const limb *y, long n) {
    limb carry = 0;
    for (long i = 0; i < n; i++) {
        two_limbs sum = (two_limbs)x[i] + y[i] + carry;
        r[i] = sum;
        carry = sum >> 64;
    }
    return carry;
}

static void __minicc_wide_subtract(limb *r, const limb *x, const limb *y, long n) {
    limb carry = 1;
    for (long i = 0; i < n; i++) {
        two_limbs sum = (two_limbs)x[i] + ~y[i] + carry;
        r[i] = sum;
        carry = sum >> 64;
    }
}

static void __minicc_wide_negate_if(limb *r, const limb *x, long n, int negates) {
    limb flip = negates ? -1 : 0, carry = flip & 1;
    for (long i = 0; i < n; i++) {
        r[i] = (x[i] ^ flip) + carry;
        carry &= r[i] == 0;
    }
}

/* r is neither x nor y. */
static void __minicc_wide_multiply(limb *r, const limb *x, const limb *y, long n) {
    for (long i = 0; i < n; i++)
        r[i] = 0;
    for (long i = 0; i < n; i++) {
        limb factor = x[i], carry = 0;
        for (long j = 0; factor != 0 && i + j < n; j++) {
            two_limbs sum = (two_limbs)factor * y[j] + r[i + j] + carry;
            r[i + j] = sum;
            carry = sum >> 64;
        }
    }
}

/* The bits that cross between limbs move in two steps, since C has no shift by 64. */
static void __minicc_wide_shift_left(limb *r, const limb *x, long n, unsigned long count) {
    long whole = count >> 6, part = count & 63;
    for (long i = n - 1; i >= 0; i--) {
        limb high = i >= whole ? x[i - whole] : 0, low = i > whole ? x[i - whole - 1] : 0;
        r[i] = high << part | low >> 1 >> (63 - part);
    }
}

static void __minicc_wide_shift_right(limb *r, const limb *x, long n, unsigned long count, int is_signed) {
    long whole = count >> 6, part = count & 63;
    limb fill = is_signed ? (long)x[n - 1] >> 63 : 0;
    for (long i = 0; i < n; i++) {
        limb low = i + whole < n ? x[i + whole] : fill, high = i + whole + 1 < n ? x[i + whole + 1] : fill;
        r[i] = low >> part | high << 1 << (63 - part);
    }
}

/* Returns -1, 0 or 1. */
static int __minicc_wide_compare(const limb *x, const limb *y, long n, int is_signed) {
    limb flip = is_signed ? 1UL << 63 : 0;
    for (long i = n - 1; i >= 0; i--, flip = 0)
        if (x[i] != y[i])
            return (x[i] ^ flip) < (y[i] ^ flip) ? -1 : 1;
    return 0;
}

static int __minicc_wide_length(const limb *x, long n) {
    while (n > 0 && x[n - 1] == 0)
        n--;
    return n > 0 ? 64 * n - __builtin_clzl(x[n - 1]) : 0;
}

static int __minicc_wide_trailing_zeros(const limb *x, long n) {
    for (long i = 0; i < n; i++)
        if (x[i] != 0)
            return 64 * i + __builtin_ctzl(x[i]);
    return 64 * n;
}

static int __minicc_wide_ones(const limb *x, long n) {
    int count = 0;
    for (long i = 0; i < n; i++)
        count += __builtin_popcountl(x[i]);
    return count;
}

/*
 * Knuth's algorithm D (The Art of Computer Programming, 4.3.1), on the magnitudes. Once the divisor
 * has its top bit set, the leading limbs give a digit that is too large by at most two.
 */
static void __minicc_wide_divide(limb *quotient, limb *remainder, const limb *x, const limb *y, long n, int is_signed) {
    int x_is_negative = is_signed && (long)x[n - 1] < 0, y_is_negative = is_signed && (long)y[n - 1] < 0;
    limb rest[n + 1], divisor[n];
    __minicc_wide_negate_if(rest, x, n, x_is_negative);
    __minicc_wide_negate_if(divisor, y, n, y_is_negative);
    rest[n] = 0;
    long length = __minicc_wide_length(divisor, n), m = (length + 63) >> 6, shift = -length & 63;
    if (length == 0)
        __builtin_trap();
    __minicc_wide_shift_left(rest, rest, n + 1, shift);
    __minicc_wide_shift_left(divisor, divisor, m, shift);
    for (long j = n - 1; j > n - m; j--)
        quotient[j] = 0;
    for (long j = n - m; j >= 0; j--) {
        limb *part = rest + j, borrow = 0;
        limb digit = part[m] == divisor[m - 1] ? -1 : (limb)(((two_limbs)part[m] << 64 | part[m - 1]) / divisor[m - 1]);
        for (long i = 0; i < m; i++) {
            two_limbs product = (two_limbs)digit * divisor[i] + borrow;
            borrow = (limb)(product >> 64) + (part[i] < (limb)product);
            part[i] -= product;
        }
        for (part[m] -= borrow; part[m] != 0; digit--)
            part[m] += __minicc_wide_add(part, part, divisor, m);
        quotient[j] = digit;
    }
    __minicc_wide_shift_right(remainder, rest, n, shift, 0);
    __minicc_wide_negate_if(remainder, remainder, n, x_is_negative);
    __minicc_wide_negate_if(quotient, quotient, n, x_is_negative != y_is_negative);
}

/* Keeps some leading bits, the last of which is set if any after it were. With two to spare, the next rounding is right. */
static _Float128 __minicc_wide_to_float(const limb *x, long n, int is_signed, int kept) {
    int is_negative = is_signed && (long)x[n - 1] < 0;
    limb size[n];
    __minicc_wide_negate_if(size, x, n, is_negative);
    int dropped = __minicc_wide_length(size, n) - kept;
    dropped = dropped < 0 ? 0 : dropped;
    int is_inexact = __minicc_wide_trailing_zeros(size, n) < dropped;
    __minicc_wide_shift_right(size, size, n, dropped, 0);
    __int128 top = (two_limbs)size[1] << 64 | size[0] | is_inexact;
    _Float128 number = is_negative ? -top : top;
    for (; dropped >= 64; dropped -= 64)
        number *= 0x1p64;
    return number * (1UL << dropped);
}

static void __minicc_wide_from_float(limb *r, long n, _Float128 number) {
    union {
        _Float128 number;
        two_limbs bits;
    } x = {number};
    int exponent = (int)(x.bits >> 112 & 0x7fff) - 16383 - 112;
    two_limbs significand = x.bits << 16 >> 16 | (two_limbs)1 << 112;
    if (exponent < 0)
        significand >>= exponent < -127 ? 127 : -exponent;
    limb start[2] = {significand, significand >> 64};
    __minicc_wide_resize(r, n, start, 128, 0);
    __minicc_wide_shift_left(r, r, n, exponent < 0 ? 0 : exponent);
    __minicc_wide_negate_if(r, r, n, x.bits >> 127);
}
