/* The conversions that no instruction makes: those of 128-bit integers and of binary128. */
#include <floating.h>

static NOINLINE uint128 from_unsigned(enum format format, uint128 n) {
    return __pack(format, &(struct unpacked){n, 0, FINITE, false}, NULL);
}

static NOINLINE uint128 from_signed(enum format format, __int128 n) {
    return __pack(format, &(struct unpacked){n < 0 ? -(uint128)n : (uint128)n, 0, FINITE, n < 0}, NULL);
}

/* Truncates to an integer of a width. A number that it cannot hold gives the nearest that it can. */
static NOINLINE uint128 to_integer(enum format format, uint128 bits, int width, bool is_signed) {
    struct unpacked x = __unpack(format, bits);
    int length = x.exponent + precision_of(format);
    if (x.kind == ZERO || (x.kind == FINITE && length <= 0))
        return 0;
    uint128 largest = ~(uint128)0 >> (128 - width + is_signed);
    uint128 limit = !x.is_negative ? largest : is_signed ? largest + 1 : 0, size = limit;
    bool fits = x.kind == FINITE && length <= width;
    if (fits)
        size = x.exponent < 0 ? x.significand >> -x.exponent : x.significand << x.exponent;
    if (!fits || size > limit) {
        raise_by_quotient(0, 0);
        size = limit;
    }
    return x.is_negative ? -size : size;
}

float __floattisf(__int128 n) { return float_from(from_signed(BINARY32, n)); }
float __floatuntisf(uint128 n) { return float_from(from_unsigned(BINARY32, n)); }
__int128 __fixsfti(float x) { return to_integer(BINARY32, bits_of_float(x), 128, true); }
uint128 __fixunssfti(float x) { return to_integer(BINARY32, bits_of_float(x), 128, false); }

double __floattidf(__int128 n) { return n == (long)n ? (long)n : double_from(from_signed(BINARY64, n)); }
double __floatuntidf(uint128 n) { return double_from(from_unsigned(BINARY64, n)); }
__int128 __fixdfti(double x) { return to_integer(BINARY64, bits_of(x), 128, true); }
uint128 __fixunsdfti(double x) { return to_integer(BINARY64, bits_of(x), 128, false); }

static NOINLINE uint128 convert(enum format to, enum format from, uint128 bits) {
    struct unpacked x = __unpack(from, bits);
    return __pack(to, &x, NULL);
}

_Float128 __floatsitf(int n) { return binary128_from(from_signed(BINARY128, n)); }
_Float128 __floatditf(long n) { return binary128_from(from_signed(BINARY128, n)); }
_Float128 __floattitf(__int128 n) { return binary128_from(from_signed(BINARY128, n)); }
_Float128 __floatunsitf(uint32 n) { return binary128_from(from_unsigned(BINARY128, n)); }
_Float128 __floatunditf(uint64 n) { return binary128_from(from_unsigned(BINARY128, n)); }
_Float128 __floatuntitf(uint128 n) { return binary128_from(from_unsigned(BINARY128, n)); }
int __fixtfsi(_Float128 x) { return to_integer(BINARY128, bits_of_binary128(x), 32, true); }
long __fixtfdi(_Float128 x) { return to_integer(BINARY128, bits_of_binary128(x), 64, true); }
__int128 __fixtfti(_Float128 x) { return to_integer(BINARY128, bits_of_binary128(x), 128, true); }
uint32 __fixunstfsi(_Float128 x) { return to_integer(BINARY128, bits_of_binary128(x), 32, false); }
uint64 __fixunstfdi(_Float128 x) { return to_integer(BINARY128, bits_of_binary128(x), 64, false); }
uint128 __fixunstfti(_Float128 x) { return to_integer(BINARY128, bits_of_binary128(x), 128, false); }
_Float128 __extendsftf2(float x) { return binary128_from(convert(BINARY128, BINARY32, bits_of_float(x))); }
_Float128 __extenddftf2(double x) { return binary128_from(convert(BINARY128, BINARY64, bits_of(x))); }
float __trunctfsf2(_Float128 x) { return float_from(convert(BINARY32, BINARY128, bits_of_binary128(x))); }
double __trunctfdf2(_Float128 x) { return double_from(convert(BINARY64, BINARY128, bits_of_binary128(x))); }

#if !LONG_DOUBLE_IS_BINARY128
_Float128 __extendxftf2(long double x) { return binary128_from(convert(BINARY128, X87_EXTENDED, bits_of_long_double(x))); }
long double __trunctfxf2(_Float128 x) { return long_double_from(convert(X87_EXTENDED, BINARY128, bits_of_binary128(x))); }
long double __floattixf(__int128 n) { return long_double_from(from_signed(X87_EXTENDED, n)); }
long double __floatuntixf(uint128 n) { return long_double_from(from_unsigned(X87_EXTENDED, n)); }
__int128 __fixxfti(long double x) { return to_integer(X87_EXTENDED, bits_of_long_double(x), 128, true); }
uint128 __fixunsxfti(long double x) { return to_integer(X87_EXTENDED, bits_of_long_double(x), 128, false); }
#endif
