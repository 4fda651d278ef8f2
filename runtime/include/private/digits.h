/* The values of digits, for the functions that read numbers. */
#ifndef _PRIVATE_DIGITS_H
#define _PRIVATE_DIGITS_H

static inline int is_decimal_digit(int c) { return (unsigned)c - '0' < 10; }
static inline int is_white_space(int c) { return c == ' ' || (unsigned)c - '\t' <= '\r' - '\t'; }

/* Turns an ASCII letter into lower case. Other characters never become letters. */
static inline int folded(int c) { return c | 0x20; }

/* Returns what c stands for in bases up to 36, or 36 if it is no digit. */
static inline unsigned digit_value(int c) {
    if (is_decimal_digit(c))
        return c - '0';
    return (unsigned)folded(c) - 'a' < 26 ? folded(c) - 'a' + 10 : 36;
}

#endif
