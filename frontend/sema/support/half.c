/* The conversions of _Float16, whose values travel as their 16 bits. */

static float __minicc_float_from_half(unsigned short half) {
    unsigned sign = (half & 0x8000u) << 16, size = half & 0x7fff;
    union {
        unsigned bits;
        float number;
    } x = {sign | (size + ((127 - 15) << 10)) << 13};
    if (__builtin_expect(size - 0x400 < 0x7c00 - 0x400, 1))
        return x.number;
    if (size >= 0x7c00) {
        x.bits |= 0x7f800000;
        return x.number + x.number; /* which makes a NaN quiet */
    }
    x.number = (int)size * 0x1p-24f;
    x.bits |= sign;
    return x.number;
}

/* The hardware does the rounding, so that it follows the current direction and raises the exceptions. */
static unsigned short __minicc_half_from_double(double number) {
    union {
        double number;
        unsigned long bits;
    } x = {number}, y;
    unsigned long sign = x.bits >> 63;
    int exponent = (int)(x.bits >> 52 & 0x7ff) - 1023;
    if (__builtin_expect(exponent <= 15, 1)) {
        /* The last place of this sum is that of the result. */
        exponent = exponent < -14 ? -14 : exponent;
        y.bits = sign << 63 | (unsigned long)(1023 + exponent + 52 - 10) << 52;
        double addend = y.number;
        y.number = addend + number;
        unsigned size = ((exponent + 14) << 10) + (unsigned short)y.bits;
        if (size < 0x400 && y.number - addend != number)
            x.number = number * 0x1p-1000 * 0x1p-1000; /* to raise underflow */
        if (__builtin_expect(size < 0x7c00, 1))
            return sign << 15 | size;
    }
    y.number = number * 0x1p1023;
    if (y.number != y.number)
        return sign << 15 | 0x7e00 | (y.bits >> 42 & 0x3ff);
    /* It has overflowed, to the largest double or to infinity. */
    return sign << 15 | (y.bits & 1 ? 0x7bff : 0x7c00);
}

/* A last bit that is set if any after it were makes the first of two roundings harmless. */
static unsigned short __minicc_half_from_binary128(_Float128 number) {
    union {
        _Float128 number;
        unsigned long words[2];
    } x = {number};
    x.words[0] = (x.words[0] >> 60 | (x.words[0] << 4 != 0)) << 60;
    return __minicc_half_from_double(x.number);
}
