/* What the functions of <math.h> share: reports of errors, and results with bits to spare. */
#ifndef _PRIVATE_ELEMENTARY_H
#define _PRIVATE_ELEMENTARY_H

#include <math.h>
#include <math_constants.h>
#include <math_tables.h>

/* The library is compiled without assumptions about its own functions, but these are instructions. */
#define fabs(x) __builtin_fabs(x)
#define fabsl(x) __builtin_fabsl(x)
#define copysign(x, y) __builtin_copysign(x, y)
#define copysignl(x, y) __builtin_copysignl(x, y)

/* Each sets errno, raises the exception, and returns the result with the sign of its argument (C11 7.12.1). */
double __domain_error(void), __pole_error(double sign), __overflow(double sign), __underflow(double sign);

/* Returns x, the result for an argument that was not infinite, and sets errno if it is infinite or zero. */
double __check_range(double x);

/* Rounds a result that may be beyond the range of a float, and then sets errno. */
float __narrow(double);

/* x * 2^exponent, rounded once even if it is subnormal. */
double __round_scaled(struct pair x, int exponent);

/* exp x = result * 2^*exponent, for |x| < 1400. */
struct pair __exp_pair(struct pair x, int *exponent);

/* exp(x + tail) to about 61 bits, for |x| < 660 and |tail| < 2^-12. The low part is below 2^-8 of the high one. */
struct pair __quick_exp(double x, double tail);

/* log x, for a positive normal x. */
struct pair __log_pair(struct pair x);

/* exp(x.high + x.low) * sign, where sign is 1 or -1 and |x.low| < 2^-12. */
double __exp_signed(struct pair x, double sign);

#define SIGN_BIT (1UL << 63)
enum { FRACTION_BITS = 52, BIAS = 1023 };
#define LEADING_ONE (1UL << FRACTION_BITS)

static inline double power_of_two(long exponent) { return double_from((uint64)(exponent + BIAS) << FRACTION_BITS); }
static inline int exponent_of(double x) { return (int)(bits_of(x) >> FRACTION_BITS & 0x7ff) - BIAS; }
static inline uint64 significand_of(double x) { return (bits_of(x) & (LEADING_ONE - 1)) | LEADING_ONE; }
static inline bool is_positive_normal(double x) { return (bits_of(x) >> FRACTION_BITS) - 1 < 2 * BIAS; }

/* Adding this rounds a number below 2^31 to an integer, which the low bits of the sum then hold. */
#define INTEGER_SHIFTER 0x1.8p52

#endif
