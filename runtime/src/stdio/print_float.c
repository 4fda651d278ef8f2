/*
 * C11 7.21.6.1: the conversions %f, %e, %g and %a, exact for any precision.
 *
 * The number is laid out in binary fixed point. Dividing the whole part by a power of ten gives
 * its digits from the right, and multiplying the fraction gives its digits from the left, until
 * there are enough. For everyday numbers each part is a single limb.
 */
#include <digits.h>
#include <limits.h>
#include <print.h>
#include <string.h>

enum {
    MOST_LIMBS = 16640 / 64 + 3, /* a long double's bits lie between 2^-16606 and 2^16384 */
    MOST_WHOLE_DIGITS = 4950,
    MOST_DIGITS = 11600, /* no long double has more significant digits */
    GROUP_DIGITS = 9,
    GROUP = 1000000000,
};

/* The number 0.digits * 10^point. Neither the first digit nor, once rounded, the last is a zero. */
struct decimal {
    char *digits;
    long count, point;
    bool has_more; /* nonzero digits follow those that were made */
};

/* The limbs from low up to but not including high, the least significant first. */
struct limbs {
    uint64 *low, *high;
};

/* Writes a group of digits, with its leading zeros, so that it ends at end. */
static NOINLINE void write_group(char *end, uint64 group) {
    __builtin_memset(end - GROUP_DIGITS, '0', GROUP_DIGITS);
    __decimal_digits(end, group);
}

/* Writes the digits of a whole number so that they end at end, and returns their start. */
static char *write_whole(char *end, struct limbs whole) {
    for (;; end -= GROUP_DIGITS) {
        while (whole.high > whole.low && whole.high[-1] == 0)
            whole.high--;
        if (whole.high - whole.low <= 1)
            return whole.high > whole.low ? __decimal_digits(end, *whole.low) : end;
        uint64 remainder = 0;
        for (uint32 *half = (uint32 *)whole.high; half-- > (uint32 *)whole.low;) {
            uint64 dividend = remainder << 32 | *half;
            *half = dividend / GROUP;
            remainder = dividend % GROUP;
        }
        write_group(end, remainder);
    }
}

/* Appends digits of the fraction until there are more than significant in all, or places after the point. */
static void write_fraction(struct decimal *decimal, struct limbs fraction, long significant, long places) {
    for (;;) {
        while (fraction.low < fraction.high && *fraction.low == 0)
            fraction.low++;
        decimal->has_more = fraction.low < fraction.high;
        if (!decimal->has_more || decimal->count > significant || decimal->count - decimal->point > places)
            return;
        uint64 carry = 0;
        for (uint64 *limb = fraction.low; limb < fraction.high; limb++) {
            uint128 product = (uint128)*limb * GROUP + carry;
            *limb = product;
            carry = product >> 64;
        }
        if (decimal->count > 0) {
            decimal->count += GROUP_DIGITS;
            write_group(decimal->digits + decimal->count, carry);
        } else {
            char *end = decimal->digits;
            decimal->digits = __decimal_digits(end, carry);
            decimal->count = end - decimal->digits;
            decimal->point -= GROUP_DIGITS - decimal->count;
        }
    }
}

/* Keeps the first count digits; count may be negative. */
static void round_decimal(struct decimal *decimal, long count, bool is_negative) {
    char *digits = decimal->digits;
    if (count < decimal->count) {
        int first_dropped = count >= 0 ? digits[count] - '0' : 0;
        bool has_more = decimal->has_more;
        for (long i = count >= 0 ? count + 1 : 0; i < decimal->count && !has_more; i++)
            has_more = digits[i] != '0';
        enum dropped dropped = first_dropped >= 5 ? HALF + (first_dropped > 5 || has_more)
                               : first_dropped > 0 || has_more;
        bool goes_up = rounds_away_from_zero(dropped, count > 0 && digits[count - 1] & 1, is_negative);

        while (goes_up && count > 0 && digits[count - 1] == '9')
            count--;
        decimal->count = count > 0 ? count : goes_up;
        if (goes_up && count > 0) {
            digits[count - 1]++;
        } else if (goes_up) {
            digits[0] = '1';
            decimal->point += 1 - count;
        }
    }
    while (decimal->count > 0 && digits[decimal->count - 1] == '0')
        decimal->count--;
}

/* Rounds a number to significant digits or to places after the point, whichever is fewer. */
static void to_decimal(struct decimal *decimal, char *whole_end, const struct unpacked *number, long significant,
                       long places) {
    *decimal = (struct decimal){whole_end, 0, 1, false};
    if (number->kind == ZERO)
        return;
    uint64 limbs[MOST_LIMBS];
    int fraction_limbs = number->exponent < 0 ? (63 - number->exponent) / 64 : 0;
    int shift = number->exponent + 64 * fraction_limbs, used = 0;
    while (used < shift / 64)
        limbs[used++] = 0;
    uint128 low = (uint128)(uint64)number->significand << shift % 64;
    uint128 high = number->significand >> 64 << shift % 64;
    limbs[used++] = low;
    limbs[used++] = (uint64)(low >> 64) | (uint64)high;
    limbs[used++] = high >> 64;
    while (used < fraction_limbs)
        limbs[used++] = 0;

    decimal->digits = write_whole(whole_end, (struct limbs){limbs + fraction_limbs, limbs + used});
    decimal->count = decimal->point = whole_end - decimal->digits;
    write_fraction(decimal, (struct limbs){limbs, limbs + fraction_limbs}, significant, places);
    long fixed_count = decimal->point + places;
    round_decimal(decimal, significant < fixed_count ? significant : fixed_count, number->is_negative);
}

/* Writes count digits from index first on. Those beyond either end of the digits are zeros. */
static NOINLINE void put_digits(struct sink *sink, const struct decimal *decimal, long first, long count) {
    const char *digits = decimal->digits;
    uint64 known = decimal->count;
    for (long i = first, end = first + count; i < end; i++)
        put_char(sink, (uint64)i < known ? digits[i] : '0');
}

/* What surrounds the digits: "-0x" in front and "e+05" behind. */
struct affixes {
    char prefix[3], suffix[8];
    size_t prefix_length, suffix_length;
};

static NOINLINE void set_exponent(struct affixes *affixes, char letter, int exponent, int least_digits) {
    char *end = affixes->suffix + sizeof affixes->suffix;
    char *start = __decimal_digits(end, exponent < 0 ? -exponent : exponent);
    while (end - start < least_digits)
        *--start = '0';
    *--start = exponent < 0 ? '-' : '+';
    *--start = letter;
    affixes->suffix_length = end - start;
}

/* Writes a whole field, with the point after digit number point and places digits behind it. */
static NOINLINE void put_number(struct sink *sink, const struct conversion *conversion, const struct affixes *affixes,
                       const struct decimal *decimal, long point, long places) {
    long whole_digits = point > 0 ? point : 1;
    bool has_point = places > 0 || conversion->is_alternative;
    long padding = __begin_field(sink, conversion, affixes->prefix, affixes->prefix_length,
                                 whole_digits + has_point + places + affixes->suffix_length);
    put_digits(sink, decimal, point - whole_digits, whole_digits);
    if (has_point)
        put_char(sink, '.');
    put_digits(sink, decimal, point, places);
    if (affixes->suffix_length > 0)
        __put_text(sink, affixes->suffix + sizeof affixes->suffix - affixes->suffix_length, affixes->suffix_length);
    if (padding > 0)
        __put_repeated(sink, ' ', padding);
}

static bool is_upper_case(const struct conversion *conversion) { return conversion->letter < 'a'; }

static void print_decimal(struct sink *sink, const struct conversion *conversion, struct affixes *affixes,
                          const struct unpacked *number) {
    const long unlimited = LONG_MAX / 2;
    char storage[MOST_WHOLE_DIGITS + MOST_DIGITS], style = folded(conversion->letter);
    long places = conversion->precision < 0 ? 6 : conversion->precision;
    long significant = style == 'f' ? unlimited : style == 'e' || places == 0 ? places + 1 : places;
    struct decimal decimal;
    to_decimal(&decimal, storage + MOST_WHOLE_DIGITS, number, significant, style == 'f' ? places : unlimited);

    long exponent = decimal.point - 1;
    bool has_exponent = style == 'e' || (style == 'g' && (exponent < -4 || exponent >= significant));
    long point = has_exponent ? 1 : decimal.point;
    if (style == 'g') {
        long shown = conversion->is_alternative ? significant : decimal.count;
        places = shown > point ? shown - point : 0;
    }
    if (has_exponent)
        set_exponent(affixes, is_upper_case(conversion) ? 'E' : 'e', exponent, 2);
    put_number(sink, conversion, affixes, &decimal, point, places);
}

/* As in glibc, the digits are those of the stored significand: an x87 number starts with 8 to f. */
static NOINLINE void print_hexadecimal(struct sink *sink, const struct conversion *conversion, struct affixes *affixes,
                              const struct unpacked *number, enum format format) {
    int places = (precision_of(format) - 1) / 4, exponent = 0;
    uint128 significand = number->significand;
    if (number->kind != ZERO) {
        int denormalisation = 2 - max_exponent_of(format) - precision_of(format) - number->exponent;
        if (denormalisation < 0)
            denormalisation = 0;
        significand >>= denormalisation;
        exponent = number->exponent + denormalisation + 4 * places;
    }
    if (conversion->precision >= 0 && conversion->precision < places) {
        significand = __shift_and_round(significand, 4 * (places - conversion->precision), number->is_negative);
        places = conversion->precision;
        if (significand >> 4 * places > 15) {
            significand >>= 4;
            exponent += 4;
        }
    }

    char digits[32];
    for (int i = places; i >= 0; i--, significand >>= 4)
        digits[i] = hexadecimal_alphabet(is_upper_case(conversion))[significand & 15];
    while (places > 0 && digits[places] == '0')
        places--;
    affixes->prefix[affixes->prefix_length++] = '0';
    affixes->prefix[affixes->prefix_length++] = is_upper_case(conversion) ? 'X' : 'x';
    set_exponent(affixes, is_upper_case(conversion) ? 'P' : 'p', exponent, 1);
    put_number(sink, conversion, affixes, &(struct decimal){digits, places + 1}, 1,
               conversion->precision < 0 ? places : conversion->precision);
}

static void print_name(struct sink *sink, struct conversion conversion, const struct affixes *affixes,
                       bool is_infinite) {
    const char *names = is_upper_case(&conversion) ? "NANINF" : "naninf";
    conversion.is_zero_padded = false;
    long padding = __begin_field(sink, &conversion, affixes->prefix, affixes->prefix_length, 3);
    __put_text(sink, names + 3 * is_infinite, 3);
    __put_repeated(sink, ' ', padding);
}

NOINLINE void __print_float(struct sink *sink, const struct conversion *conversion, enum format format, uint128 bits) {
    struct unpacked number = __unpack(format, bits);
    char sign = number.is_negative ? '-' : conversion->positive_sign;
    struct affixes affixes = {.prefix = {sign}, .prefix_length = sign != 0};
    if (number.kind == INFINITE || number.kind == NOT_A_NUMBER)
        print_name(sink, *conversion, &affixes, number.kind == INFINITE);
    else if (folded(conversion->letter) == 'a')
        print_hexadecimal(sink, conversion, &affixes, &number, format);
    else
        print_decimal(sink, conversion, &affixes, &number);
}
