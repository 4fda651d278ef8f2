/* C11 7.22.1.4 and 7.8.2.3: from text to integers. */
#include <base.h>
#include <digits.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>

struct integer {
    uint64 magnitude;
    bool is_negative, overflows;
};

ALWAYS_INLINE struct integer parse(const char *text, char **end, int base, bool knows_0b) {
    struct integer result = {0};
    if (base < 0 || base == 1 || base > 36) {
        errno = EINVAL;
        return result;
    }
    const char *next = text;
    while (is_white_space(*next))
        next++;
    result.is_negative = *next == '-';
    if (*next == '-' || *next == '+')
        next++;
    if ((base == 0 || base == 16) && next[0] == '0' && folded(next[1]) == 'x' && digit_value(next[2]) < 16) {
        base = 16;
        next += 2;
    } else if (knows_0b && (base == 0 || base == 2) && next[0] == '0' && folded(next[1]) == 'b' && digit_value(next[2]) < 2) {
        base = 2;
        next += 2;
    } else if (base == 0) {
        base = *next == '0' ? 8 : 10;
    }

    const char *first_digit = next;
    for (unsigned digit; (digit = digit_value(*next)) < (unsigned)base; next++) {
        if (UNLIKELY(result.magnitude >> 58) && result.magnitude > (ULONG_MAX - digit) / base)
            result.overflows = true;
        result.magnitude = result.magnitude * base + digit;
    }
    if (end)
        *end = (char *)(next > first_digit ? next : text);
    return result;
}

ALWAYS_INLINE long as_signed(struct integer n) {
    if (n.overflows || n.magnitude > (uint64)LONG_MAX + n.is_negative) {
        errno = ERANGE;
        return n.is_negative ? LONG_MIN : LONG_MAX;
    }
    return n.is_negative ? -n.magnitude : n.magnitude;
}

ALWAYS_INLINE unsigned long as_unsigned(struct integer n) {
    if (n.overflows) {
        errno = ERANGE;
        return ULONG_MAX;
    }
    return n.is_negative ? -n.magnitude : n.magnitude;
}

long strtol(const char *text, char **end, int base) { return as_signed(parse(text, end, base, false)); }
unsigned long strtoul(const char *text, char **end, int base) { return as_unsigned(parse(text, end, base, false)); }
long __isoc23_strtol(const char *text, char **end, int base) { return as_signed(parse(text, end, base, true)); }
unsigned long __isoc23_strtoul(const char *text, char **end, int base) { return as_unsigned(parse(text, end, base, true)); }

long long strtoll(const char *text, char **end, int base) { return strtol(text, end, base); }
unsigned long long strtoull(const char *text, char **end, int base) { return strtoul(text, end, base); }
long strtoimax(const char *text, char **end, int base) { return strtol(text, end, base); }
unsigned long strtoumax(const char *text, char **end, int base) { return strtoul(text, end, base); }

int atoi(const char *text) { return strtol(text, NULL, 10); }
long atol(const char *text) { return strtol(text, NULL, 10); }
long long atoll(const char *text) { return strtol(text, NULL, 10); }
