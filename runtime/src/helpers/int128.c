/* What compiled code calls for 128-bit integers. The names are libgcc's, so either library serves. */
#include <floating.h>

struct division {
    uint64 quotient, remainder;
};

/* Divides high * 2^64 + low, for high < divisor. */
#if HAS_WIDE_DIVISION
uint64 __minicc_divide_wide(uint64 divisor, uint64 low, uint64 high);

static struct division divide_two_words(uint64 high, uint64 low, uint64 divisor) {
    uint64 quotient = __minicc_divide_wide(divisor, low, high);
    return (struct division){quotient, low - quotient * divisor};
}
#else
/* Long division in base 2^32 (Knuth's algorithm D). */
static NOINLINE struct division divide_two_words(uint64 high, uint64 low, uint64 divisor) {
    int shift = __builtin_clzl(divisor);
    divisor <<= shift;
    high = high << shift | low >> 1 >> (63 - shift);
    low <<= shift;
    uint64 quotient = 0;
    for (int i = 0; i < 2; i++, low <<= 32) {
        uint128 dividend = (uint128)high << 32 | low >> 32;
        uint64 digit = smaller(high / (divisor >> 32), 0xffffffff);
        while ((uint128)digit * divisor > dividend) /* at most twice */
            digit--;
        high = (uint64)dividend - digit * divisor;
        quotient = quotient << 32 | digit;
    }
    return (struct division){quotient, high >> shift};
}
#endif

NOINLINE uint128 __udivti3(uint128 a, uint128 b) {
    uint64 high = a >> 64, divisor = b;
    if (LIKELY(b >> 64 == 0)) {
        if (high == 0)
            return (uint64)a / divisor;
        if (high < divisor)
            return divide_two_words(high, a, divisor).quotient;
        return (uint128)(high / divisor) << 64 | divide_two_words(high % divisor, a, divisor).quotient;
    }
    /* Dividing by the divisor's first 64 bits gives the quotient, or one more. */
    int excess = bit_length(b) - 64;
    uint64 quotient = divide_two_words(high >> 1, a >> 1, b >> excess).quotient >> (excess - 1);
    quotient -= quotient != 0;
    return quotient + (a - quotient * b >= b);
}

uint128 __umodti3(uint128 a, uint128 b) {
    uint64 high = a >> 64, divisor = b;
    if (UNLIKELY(b >> 64))
        return a - __udivti3(a, b) * b;
    if (UNLIKELY(high >= divisor))
        high %= divisor;
    return divide_two_words(high, a, divisor).remainder;
}

static inline uint128 size_of(__int128 n) { return n < 0 ? -(uint128)n : (uint128)n; }

__int128 __divti3(__int128 a, __int128 b) {
    uint128 quotient = __udivti3(size_of(a), size_of(b));
    return (a < 0) != (b < 0) ? -quotient : quotient;
}

__int128 __modti3(__int128 a, __int128 b) {
    uint128 remainder = __umodti3(size_of(a), size_of(b));
    return a < 0 ? -remainder : remainder;
}
