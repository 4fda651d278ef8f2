/* C11 7.21.6.1: the formats of printf, and its conversions other than of floating point. */
#include <digits.h>
#include <errno.h>
#include <limits.h>
#include <print.h>
#include <string.h>

NOINLINE void __put_text(struct sink *sink, const char *text, size_t length) {
    for (size_t room; length > (room = sink->end - sink->next); text += room, length -= room) {
        memcpy(sink->next, text, room);
        sink->next += room;
        sink->drain(sink);
    }
    char *to = sink->next;
    sink->next = to + length;
    memcpy(to, text, length);
}

NOINLINE void __put_repeated(struct sink *sink, char c, long count) {
    for (; count > 0; count--)
        put_char(sink, c);
}

NOINLINE long __begin_field(struct sink *sink, const struct conversion *conversion, const char *prefix,
                   size_t prefix_length, size_t body_length) {
    long padding = conversion->width - (long)(prefix_length + body_length);
    bool pads_in_front = padding > 0 && !conversion->is_left_justified;
    if (pads_in_front && !conversion->is_zero_padded)
        __put_repeated(sink, ' ', padding);
    for (size_t i = 0; i < prefix_length; i++)
        put_char(sink, prefix[i]);
    if (pads_in_front && conversion->is_zero_padded)
        __put_repeated(sink, '0', padding);
    return pads_in_front ? 0 : padding;
}

char *__decimal_digits(char *end, uint64 n) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    for (; n >= 10; n /= 100) {
        end -= 2;
        __builtin_memcpy(end, pairs + n % 100 * 2, 2);
    }
    if (n > 0)
        *--end = '0' + n;
    return end;
}

static char *digits_in_base(char *end, uint64 n, char letter) {
    if (letter == 'd' || letter == 'i' || letter == 'u')
        return __decimal_digits(end, n);
    int bits = letter == 'o' ? 3 : folded(letter) == 'b' ? 1 : 4;
    const char *alphabet = hexadecimal_alphabet(letter == 'X');
    for (; n > 0; n >>= bits)
        *--end = alphabet[n & ((1 << bits) - 1)];
    return end;
}

static NOINLINE void print_integer(struct sink *sink, struct conversion *conversion, uint64 n, char sign) {
    char buffer[64], *end = buffer + sizeof buffer, letter = conversion->letter;
    char *digits = digits_in_base(end, n, letter);
    long count = end - digits;
    long zeros = (conversion->precision < 0 ? 1 : conversion->precision) - count;
    if (zeros <= 0)
        zeros = conversion->is_alternative && letter == 'o';
    if (conversion->precision >= 0)
        conversion->is_zero_padded = false;

    char prefix[3] = {sign};
    size_t prefix_length = sign != 0;
    if (conversion->is_alternative && n != 0 && (folded(letter) == 'x' || folded(letter) == 'b')) {
        prefix[prefix_length++] = '0';
        prefix[prefix_length++] = letter;
    }
    long padding = 0;
    if (conversion->width > 0 || prefix_length > 0)
        padding = __begin_field(sink, conversion, prefix, prefix_length, zeros + count);
    if (zeros > 0)
        __put_repeated(sink, '0', zeros);
    __put_text(sink, digits, count);
    if (padding > 0)
        __put_repeated(sink, ' ', padding);
}

static NOINLINE void print_text(struct sink *sink, struct conversion *conversion, const char *text, size_t length) {
    conversion->is_zero_padded = false;
    long padding = conversion->width > 0 ? __begin_field(sink, conversion, "", 0, length) : 0;
    __put_text(sink, text, length);
    if (padding > 0)
        __put_repeated(sink, ' ', padding);
}

static void print_string(struct sink *sink, struct conversion *conversion, const char *string) {
    int limit = conversion->precision;
    if (!string)
        string = limit < 0 || limit >= 6 ? "(null)" : "";
    size_t length = 0;
    if (limit < 0)
        length = strlen(string);
    else
        while (length < (size_t)limit && string[length])
            length++;
    print_text(sink, conversion, string, length);
}

static void fail(struct sink *sink, int error) {
    errno = error;
    sink->has_failed = true;
}

static NOINLINE void print_wide_text(struct sink *sink, struct conversion *conversion, const wchar_t *text,
                                     size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (!sink->put_wide && (unsigned)text[i] > 127) {
            fail(sink, EILSEQ);
            return;
        }
    }
    conversion->is_zero_padded = false;
    long padding = __begin_field(sink, conversion, "", 0, length);
    for (size_t i = 0; i < length; i++) {
        if (sink->put_wide)
            sink->put_wide(sink, text[i]);
        else
            __put_repeated(sink, text[i], 1);
    }
    __put_repeated(sink, ' ', padding);
}

static void print_wide_string(struct sink *sink, struct conversion *conversion, const wchar_t *string) {
    size_t length = 0, limit = conversion->precision; /* none becomes a huge one */
    while (length < limit && string[length])
        length++;
    print_wide_text(sink, conversion, string, length);
}

/* The arguments of a call. POSIX lets a format name them by position, as in "%2$d". */
struct arguments {
    va_list next, first;
    const char *format;
};

static inline int read_number(const char **text) {
    long n = 0;
    for (; is_decimal_digit(**text); ++*text)
        n = n > INT_MAX / 10 ? INT_MAX : n * 10 + (**text - '0');
    return n < INT_MAX ? n : INT_MAX;
}

/* Reads "2$" and returns 2, or returns 0 if there is no such position. */
static NOINLINE int read_position(const char **text) {
    const char *next = *text;
    int position = read_number(&next);
    if (*next != '$' || position == 0)
        return 0;
    *text = next + 1;
    return position;
}

static bool is_floating(char letter) {
    return folded(letter) == 'a' || (folded(letter) >= 'e' && folded(letter) <= 'g');
}

/* Steps over the argument at a position, whose type only its conversion tells. */
static void skip_argument(struct arguments *arguments, int position) {
    for (const char *next = arguments->format; *next;) {
        if (*next++ != '%')
            continue;
        bool is_wanted = read_position(&next) == position, is_long_double = false;
        for (; *next && *next != '%' &&
             (digit_value(*next) < 10 || digit_value(*next) == 36 || next_length(PLAIN, *next) >= 0); next++)
            is_long_double |= *next == 'L';
        if (is_wanted && is_floating(*next)) {
            if (is_long_double)
                va_arg(arguments->next, long double);
            else
                va_arg(arguments->next, double);
            return;
        }
        next += *next != 0;
    }
    va_arg(arguments->next, long); /* every integer and pointer takes one such slot */
}

static NOINLINE void seek_argument(struct arguments *arguments, int position) {
    va_end(arguments->next);
    va_copy(arguments->next, arguments->first);
    for (int skipped = 1; skipped < position; skipped++)
        skip_argument(arguments, skipped);
}

/* Reads what follows the "*" of a width or a precision, and returns the argument. */
static NOINLINE int read_star(const char **text, struct arguments *arguments) {
    ++*text;
    int position = read_position(text);
    if (position)
        seek_argument(arguments, position);
    return va_arg(arguments->next, int);
}

static inline const char *read_flags(const char *next, struct conversion *conversion) {
    for (;; next++) {
        if (*next == '-')
            conversion->is_left_justified = true;
        else if (*next == '0')
            conversion->is_zero_padded = true;
        else if (*next == '#')
            conversion->is_alternative = true;
        else if (*next == '+' || *next == ' ')
            conversion->positive_sign = conversion->positive_sign == '+' ? '+' : *next;
        else if (*next != '\'') /* the "C" locale does not group digits */
            return next;
    }
}

/* Reads all that may stand between the "%" and the length modifier. */
static NOINLINE const char *read_options(const char *next, struct conversion *conversion, struct arguments *arguments) {
    int position = is_decimal_digit(*next) ? read_position(&next) : 0;
    next = read_flags(next, conversion);
    conversion->width = *next == '*' ? read_star(&next, arguments) : read_number(&next);
    if (conversion->width < 0) {
        conversion->is_left_justified = true;
        conversion->width = conversion->width == INT_MIN ? INT_MAX : -conversion->width;
    }
    if (*next == '.') {
        next++;
        conversion->precision = *next == '*' ? read_star(&next, arguments) : read_number(&next);
    }
    if (position)
        seek_argument(arguments, position);
    return next;
}

static inline long signed_value(uint64 slot, enum length length) {
    return length == PLAIN ? (int)slot : length >= LONG ? (long)slot
           : length == SHORT ? (short)slot : (signed char)slot;
}

static inline uint64 unsigned_value(uint64 slot, enum length length) {
    return length == PLAIN ? (uint32)slot : length >= LONG ? slot : length == SHORT ? (unsigned short)slot : (byte)slot;
}

static size_t characters_so_far(struct sink *sink) {
    if (sink->put_wide)
        sink->drain(sink); /* only it knows how many characters the bytes make */
    return sink->drained + (sink->next - sink->start);
}

static void print_pointer(struct sink *sink, struct conversion *conversion, uint64 address) {
    conversion->is_alternative = true;
    conversion->letter = 'x';
    if (address)
        print_integer(sink, conversion, address, conversion->positive_sign);
    else
        print_text(sink, conversion, "(nil)", 5);
}

/* Converts an argument that was passed as an integer or a pointer. */
static inline void print_slot(struct sink *sink, struct conversion *conversion, uint64 slot) {
    char letter = conversion->letter;
    bool is_wide = conversion->length == LONG || letter == 'C' || letter == 'S';
    if (letter == 'd' || letter == 'i') {
        long n = signed_value(slot, conversion->length);
        print_integer(sink, conversion, n < 0 ? -(uint64)n : (uint64)n, n < 0 ? '-' : conversion->positive_sign);
    } else if (folded(letter) == 's') {
        if (is_wide && slot)
            print_wide_string(sink, conversion, (const wchar_t *)slot);
        else
            print_string(sink, conversion, (const char *)slot);
    } else if (folded(letter) == 'c') {
        if (is_wide)
            print_wide_text(sink, conversion, &(wchar_t){slot}, 1);
        else
            print_text(sink, conversion, &(char){slot}, 1);
    } else if (letter == 'p') {
        print_pointer(sink, conversion, slot);
    } else if (letter == 'n') {
        store_integer((void *)slot, conversion->length, characters_so_far(sink));
    } else {
        print_integer(sink, conversion, unsigned_value(slot, conversion->length), 0);
    }
}

static inline bool takes_slot(char letter) {
#define BIT(letter) (1UL << (letter - 'A'))
    const uint64 letters = BIT('d') | BIT('i') | BIT('u') | BIT('o') | BIT('x') | BIT('X') | BIT('b') | BIT('B') |
                           BIT('c') | BIT('C') | BIT('s') | BIT('S') | BIT('p') | BIT('n');
    return (unsigned)letter - 'A' < 64 && letters & BIT(letter);
}

/* Reads wN or wfN, and returns its end. */
static NOINLINE const char *read_exact_length(const char *next, struct conversion *conversion) {
    bool is_fast = next[1] == 'f';
    unsigned bits = 0;
    for (next += 1 + is_fast; is_decimal_digit(*next); next++)
        bits = 10 * bits + (*next - '0');
    conversion->length = length_of_width(bits, is_fast);
    return next;
}

/* Carries out the conversion that starts at a "%", and returns its end. */
static inline const char *convert(struct sink *sink, const char *percent, struct arguments *arguments) {
    struct conversion conversion = {.precision = -1};
    const char *next = percent + 1;
    if (*next < 'A')
        next = read_options(next, &conversion, arguments);
    for (int length; !takes_slot(*next) && (length = next_length(conversion.length, *next)) >= 0; next++)
        conversion.length = length;
    if (UNLIKELY(*next == 'w'))
        next = read_exact_length(next, &conversion);
    conversion.letter = *next++;

    if (conversion.width == INT_MAX)
        fail(sink, EOVERFLOW);
    else if (takes_slot(conversion.letter))
        print_slot(sink, &conversion, va_arg(arguments->next, uint64));
    else if (is_floating(conversion.letter) && conversion.length == LONG_LONG)
        __print_float(sink, &conversion, LONG_DOUBLE_FORMAT, bits_of_long_double(va_arg(arguments->next, long double)));
    else if (is_floating(conversion.letter))
        __print_float(sink, &conversion, BINARY64, bits_of(va_arg(arguments->next, double)));
    else if (conversion.letter == '%')
        __put_text(sink, "%", 1);
    else if (conversion.letter == 'm')
        print_string(sink, &conversion, strerror(errno));
    else if (conversion.letter)
        __put_text(sink, percent, next - percent);
    else
        fail(sink, EINVAL);
    return next;
}

int __print(struct sink *sink, const char *format, va_list list) {
    struct arguments arguments;
    arguments.format = format;
    va_copy(arguments.next, list);
    va_copy(arguments.first, list);
    while (!sink->has_failed && *format) {
        if (*format == '%')
            format = convert(sink, format, &arguments);
        else
            put_char(sink, *format++);
    }
    va_end(arguments.next);
    va_end(arguments.first);

    size_t count = characters_so_far(sink);
    if (count > INT_MAX)
        fail(sink, EOVERFLOW);
    return sink->has_failed ? -1 : (int)count;
}
