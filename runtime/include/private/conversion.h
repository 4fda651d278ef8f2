/* The length modifiers that the formats of printf and scanf share (C11 7.21.6). */
#ifndef _PRIVATE_CONVERSION_H
#define _PRIVATE_CONVERSION_H

/* j, z and t name types that are as wide as long. L and q mean the same as ll, as in glibc. */
enum length { PLAIN, CHAR, SHORT, LONG, LONG_LONG };

/* Returns the modifier that a letter makes after the one so far, or -1 if it is none. */
static inline int next_length(enum length so_far, int letter) {
    switch (letter) {
    case 'h':
        return so_far == SHORT ? CHAR : SHORT;
    case 'l':
        return so_far == LONG ? LONG_LONG : LONG;
    case 'j':
    case 'z':
    case 't':
        return LONG;
    case 'L':
    case 'q':
        return LONG_LONG;
    default:
        return -1;
    }
}

/* Returns the modifier that wN or wfN stands for. */
static inline enum length length_of_width(int bits, int is_fast) {
    return bits == 8 ? CHAR : is_fast || bits == 64 ? LONG : bits == 16 ? SHORT : PLAIN;
}

static inline void store_integer(void *target, enum length length, unsigned long value) {
    if (length == CHAR)
        *(char *)target = value;
    else if (length == SHORT)
        *(short *)target = value;
    else if (length == PLAIN)
        *(int *)target = value;
    else
        *(long *)target = value;
}

/* The body of a function with the parameter format and then "...": returns call, which uses arguments. */
#define RETURN_WITH_ARGUMENTS(call) \
    va_list arguments;              \
    va_start(arguments, format);    \
    int returned = call;            \
    va_end(arguments);              \
    return returned

#endif
