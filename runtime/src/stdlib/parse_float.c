/*
 * C11 7.22.1.3: from text to floating point, correctly rounded.
 *
 * The digits are read as an integer n, so that the number is n * 5^e * 2^e. Multiplying or
 * dividing by 5^e, in an integer as long as it takes, gives the leading bits exactly.
 */
#include <digits.h>
#include <errno.h>
#include <floating.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_DIGITS = 11600,    /* no number halfway between two long doubles has more */
    MOST_DOUBLE_DIGITS = 800,
    OUT_OF_RANGE = 5000,    /* a decimal exponent that overflows or underflows every format */
    HUGE_EXPONENT = 1 << 24,
    FIVES_PER_LIMB = 13,
    FIVE_TO_THE_13 = 1220703125,
    MOST_LIMBS = (MOST_DIGITS + OUT_OF_RANGE) * 7 / 3 / 32 + 16,
};

struct natural {
    int count;
    uint32 limbs[MOST_LIMBS]; /* the least significant first */
};

static void multiply_and_add(struct natural *n, uint32 factor, uint32 addend) {
    uint64 carry = addend;
    for (int i = 0; i < n->count; i++) {
        carry += (uint64)n->limbs[i] * factor;
        n->limbs[i] = carry;
        carry >>= 32;
    }
    if (carry)
        n->limbs[n->count++] = carry;
}

/* Divides by 5^13 and says whether anything remained. */
static bool divide_by_fives(struct natural *n) {
    uint64 remainder = 0;
    for (int i = n->count - 1; i >= 0; i--) {
        uint64 dividend = remainder << 32 | n->limbs[i];
        n->limbs[i] = dividend / FIVE_TO_THE_13;
        remainder = dividend % FIVE_TO_THE_13;
    }
    n->count -= n->limbs[n->count - 1] == 0;
    return remainder != 0;
}

/* Makes number n * 2^exponent, with as many of the leading bits of n as fit. */
static void take_leading_bits(struct unpacked *number, const struct natural *n, int exponent, bool is_inexact) {
    int unread = n->count;
    uint128 bits = 0;
    while (unread > 0 && !(bits >> 96))
        bits = bits << 32 | n->limbs[--unread];
    int room = unread > 0 ? 128 - bit_length(bits) : 0;
    exponent += 32 * unread - room;
    if (unread > 0) {
        uint64 split = (uint64)n->limbs[--unread] << room;
        bits = bits << room | split >> 32;
        is_inexact |= (uint32)split != 0;
    }
    while (unread > 0)
        is_inexact |= n->limbs[--unread] != 0;
    number->significand = bits | is_inexact;
    number->exponent = exponent;
}

/* The significant digits of a number. Its value is their integer times a power of the base. */
struct digits {
    const char *first; /* a point may be among them */
    long count;
    long exponent;  /* of ten, or for hexadecimal digits of two */
    uint64 leading; /* their value, if it fits */
};

/* Reads "e-12" or "p+3", if it is there, into *exponent. */
static const char *scan_exponent(const char *text, int letter, long *exponent) {
    if (folded(*text) != letter)
        return text;
    const char *next = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_decimal_digit(*next))
        return text;
    long value = 0;
    for (; is_decimal_digit(*next); next++)
        if (value < 1L << 48)
            value = value * 10 + (*next - '0');
    *exponent += text[1] == '-' ? -value : value;
    return next;
}

/* Returns the end of the number, or null if there is no digit. */
ALWAYS_INLINE const char *scan_digits(struct digits *digits, const char *text, unsigned base) {
    const char *next = text, *point = NULL;
    for (; *next == '0' || (*next == '.' && !point); next++)
        if (*next == '.')
            point = next;
    *digits = (struct digits){next};
    for (;; next++) {
        unsigned digit = base == 10 ? (unsigned)*next - '0' : digit_value(*next);
        if (digit < base) {
            digits->leading = digits->leading * base + digit;
            digits->count++;
        } else if (*next == '.' && !point) {
            point = next;
        } else {
            break;
        }
    }
    if (next - text == (point != NULL))
        return NULL;
    if (point)
        digits->exponent = (point + 1 - next) * (base == 10 ? 1 : 4);
    return scan_exponent(next, base == 10 ? 'e' : 'p', &digits->exponent);
}

/* Reads the first count digits into n, and says whether any of the others is not zero. */
ALWAYS_INLINE bool read_natural(struct natural *n, const struct digits *digits, long count, unsigned base) {
    const char *next = digits->first;
    uint32 group = 0, scale = 1;
    bool is_inexact = false;
    n->count = 0;
    for (long i = 0; i < digits->count; i++, next++) {
        next += *next == '.';
        if (i >= count) {
            is_inexact |= *next != '0';
            continue;
        }
        group = group * base + digit_value(*next);
        scale *= base;
        if (scale > -1U / base || i == count - 1) {
            multiply_and_add(n, scale, group);
            group = 0;
            scale = 1;
        }
    }
    return is_inexact;
}

static int clamped(long exponent) {
    return exponent > HUGE_EXPONENT ? HUGE_EXPONENT : exponent < -HUGE_EXPONENT ? -HUGE_EXPONENT : exponent;
}

static void convert_hexadecimal(struct unpacked *number, const struct digits *digits) {
    struct natural n;
    long count = smaller(digits->count, 32);
    bool is_inexact = read_natural(&n, digits, count, 16);
    take_leading_bits(number, &n, clamped(digits->exponent + 4 * (digits->count - count)), is_inexact);
}

static void convert_decimal(struct unpacked *number, const struct digits *digits, enum format format) {
    long magnitude = digits->exponent + digits->count;
    if (digits->count == 0 || labs(magnitude) > OUT_OF_RANGE) {
        number->significand = digits->count != 0;
        number->exponent = magnitude > 0 ? HUGE_EXPONENT : -HUGE_EXPONENT;
        return;
    }
    struct natural n;
    long count = smaller(digits->count, format <= BINARY64 ? MOST_DOUBLE_DIGITS : MOST_DIGITS);
    bool is_inexact = read_natural(&n, digits, count, 10);
    int exponent = magnitude - count;

    /* 5^exponent = 5^spare * (5^13)^groups, where only groups may be negative. */
    int spare = (exponent % FIVES_PER_LIMB + FIVES_PER_LIMB) % FIVES_PER_LIMB;
    int groups = (exponent - spare) / FIVES_PER_LIMB;
    uint32 factor = 1;
    while (spare-- > 0)
        factor *= 5;
    multiply_and_add(&n, factor, 0);
    for (; groups > 0; groups--)
        multiply_and_add(&n, FIVE_TO_THE_13, 0);

    /* A division takes under 31 bits; enough must be left to round by. */
    int added = (precision_of(format) + 2 - 31 * groups) / 32 + 2 - n.count;
    if (groups < 0 && added > 0) {
        memmove(n.limbs + added, n.limbs, n.count * sizeof *n.limbs);
        memset(n.limbs, 0, added * sizeof *n.limbs);
        n.count += added;
        exponent -= 32 * added;
    }
    for (; groups < 0; groups++)
        is_inexact |= divide_by_fives(&n);
    take_leading_bits(number, &n, exponent, is_inexact);
}

/* Returns the length of word if text starts with it, in either case, or else 0. */
static size_t match(const char *text, const char *word) {
    size_t length = 0;
    for (; word[length]; length++)
        if (folded(text[length]) != word[length])
            return 0;
    return length;
}

/* Reads an infinity or a NaN and returns its end, or null. */
static const char *scan_name(struct unpacked *number, const char *text, enum format format) {
    if (match(text, "inf")) {
        number->kind = INFINITE;
        return text + 3 + match(text + 3, "inity");
    }
    if (!match(text, "nan"))
        return NULL;
    number->kind = NOT_A_NUMBER;
    text += 3;
    if (*text != '(')
        return text;
    const char *close = text + 1;
    while (digit_value(*close) < 36 || *close == '_')
        close++;
    if (*close != ')')
        return text;
    char *payload_end;
    uint128 payload = strtoul(text + 1, &payload_end, 0);
    if (payload_end == close)
        number->significand = payload << (129 - precision_of(format));
    return close + 1;
}

/* If the digits and the power of ten are both exact doubles, one operation rounds correctly. */
static bool is_simple(const struct digits *digits) {
    return digits->count <= 19 && digits->leading <= 1UL << 53 && labs(digits->exponent) <= 22;
}

static double convert_simple(const struct digits *digits, bool is_negative) {
    static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                           1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                           1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    double n = is_negative ? -(double)(long)digits->leading : (long)digits->leading;
    return digits->exponent < 0 ? n / powers_of_ten[-digits->exponent] : n * powers_of_ten[digits->exponent];
}

static uint128 parse(const char *text, char **end, enum format format) {
    const char *start = text, *after;
    while (is_white_space(*start))
        start++;
    struct unpacked number = {.kind = FINITE, .is_negative = *start == '-'};
    start += *start == '-' || *start == '+';

    struct digits digits;
    bool is_done_simply = false;
    if (start[0] == '0' && folded(start[1]) == 'x' && (after = scan_digits(&digits, start + 2, 16))) {
        convert_hexadecimal(&number, &digits);
    } else if ((after = scan_digits(&digits, start, 10))) {
        is_done_simply = format == BINARY64 && is_simple(&digits);
        if (!is_done_simply)
            convert_decimal(&number, &digits, format);
    } else if (!(after = scan_name(&number, start, format))) {
        number.is_negative = false;
        after = text;
    }
    if (end)
        *end = (char *)after;
    if (is_done_simply)
        return bits_of(convert_simple(&digits, number.is_negative));

    bool is_out_of_range = false;
    uint128 bits = __pack(format, &number, &is_out_of_range);
    if (is_out_of_range)
        errno = ERANGE;
    return bits;
}

float strtof(const char *text, char **end) { return float_from(parse(text, end, BINARY32)); }
double strtod(const char *text, char **end) { return double_from(parse(text, end, BINARY64)); }
long double strtold(const char *text, char **end) { return long_double_from(parse(text, end, LONG_DOUBLE_FORMAT)); }
double atof(const char *text) { return strtod(text, NULL); }
