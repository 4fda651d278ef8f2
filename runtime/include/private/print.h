/* What the parts of printf share. */
#ifndef _PRIVATE_PRINT_H
#define _PRIVATE_PRINT_H

#include <conversion.h>
#include <floating.h>
#include <stdarg.h>

/* Where formatted text goes: into the space from next to end, which drain provides and renews. */
struct sink {
    char *start, *next, *end;
    size_t drained; /* the characters that came before start */
    void (*drain)(struct sink *);
    bool has_failed;

    /* For wprintf, the function that writes a wide character as bytes; otherwise null. */
    void (*put_wide)(struct sink *, unsigned);
};

/* One conversion specification (C11 7.21.6.1). */
struct conversion {
    int width;
    int precision; /* negative if there is none */
    enum length length;
    bool is_left_justified, is_zero_padded, is_alternative;
    char positive_sign; /* '+', ' ' or 0 */
    char letter;
};

/* Formats into a sink. Returns the number of characters, or -1. */
int __print(struct sink *, const char *format, va_list);

void __print_float(struct sink *, const struct conversion *, enum format, uint128 bits);

void __put_text(struct sink *, const char *text, size_t length);
void __put_repeated(struct sink *, char c, long count);

/*
 * Writes what comes before a body of the given length: padding, and a prefix such as "-0x".
 * Returns the number of spaces that must follow the body.
 */
long __begin_field(struct sink *, const struct conversion *, const char *prefix, size_t prefix_length,
                   size_t body_length);

/* Writes n in decimal so that it ends at end, and returns its start. Zero has no digits. */
char *__decimal_digits(char *end, uint64 n);

static inline void put_char(struct sink *sink, char c) {
    if (UNLIKELY(sink->next == sink->end))
        sink->drain(sink);
    *sink->next++ = c;
}

static inline const char *hexadecimal_alphabet(bool is_upper_case) {
    return is_upper_case ? "0123456789ABCDEF" : "0123456789abcdef";
}

#endif
