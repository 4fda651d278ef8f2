/* C11 7.24: measuring, copying and comparing strings, a word at a time. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <words.h>

size_t strlen(const char *string) {
    const char *next = string;
    if (LIKELY(is_within_page(next, 16))) {
        uint64 marks = zero_marks(load64(next));
        if (marks)
            return first_marked(marks);
        marks = zero_marks(load64(next + 8));
        if (marks)
            return 8 + first_marked(marks);
        next += 16 - (uint64)next % 16;
    } else {
        for (; (uint64)next % 16; next++)
            if (!*next)
                return next - string;
    }
    for (;; next += 16) {
        uint64 first = zero_marks(load64(next)), second = zero_marks(load64(next + 8));
        if (first | second)
            return next - string + (first ? first_marked(first) : 8 + first_marked(second));
    }
}

static size_t bounded_length(const char *string, size_t limit) {
    const char *end = memchr(string, 0, limit);
    return end ? (size_t)(end - string) : limit;
}

size_t strnlen(const char *string, size_t limit) { return bounded_length(string, limit); }

/* Marks the first byte at which two words differ, or at which both strings end. */
static inline uint64 stop_marks(uint64 a, uint64 b) { return (a ^ b) | zero_marks(a); }

int strcmp(const char *a, const char *b) {
    for (;;) {
        if (LIKELY(is_within_page(a, 8) && is_within_page(b, 8))) {
            uint64 left = load64(a), right = load64(b), marks = stop_marks(left, right);
            if (marks)
                return marked_difference(left, right, marks);
            a += 8;
            b += 8;
        } else if (*a != *b || !*a) {
            return (byte)*a - (byte)*b;
        } else {
            a++;
            b++;
        }
    }
}

int strncmp(const char *a, const char *b, size_t limit) {
    for (size_t i = 0; i < limit;) {
        if (LIKELY(is_within_page(a + i, 8) && is_within_page(b + i, 8))) {
            uint64 left = load64(a + i), right = load64(b + i), marks = stop_marks(left, right);
            if (marks)
                return i + first_marked(marks) < limit ? marked_difference(left, right, marks) : 0;
            i += 8;
        } else if (a[i] != b[i] || !a[i]) {
            return (byte)a[i] - (byte)b[i];
        } else {
            i++;
        }
    }
    return 0;
}

int strncasecmp(const char *a, const char *b, size_t limit) {
    for (size_t i = 0; i < limit; i++) {
        int difference = tolower((byte)a[i]) - tolower((byte)b[i]);
        if (difference || !a[i])
            return difference;
    }
    return 0;
}

int strcasecmp(const char *a, const char *b) { return strncasecmp(a, b, ~0UL); }
int strcoll(const char *a, const char *b) { return strcmp(a, b); }

size_t strxfrm(char *to, const char *from, size_t size) {
    size_t length = strlen(from);
    memcpy(to, from, smaller(length + 1, size));
    return length;
}

char *strcpy(char *to, const char *from) { return memcpy(to, from, strlen(from) + 1); }

char *stpcpy(char *to, const char *from) {
    size_t length = strlen(from);
    return (char *)memcpy(to, from, length + 1) + length;
}

static char *copy_padded(char *to, const char *from, size_t size) {
    size_t length = bounded_length(from, size);
    memcpy(to, from, length);
    return memset(to + length, 0, size - length);
}

char *stpncpy(char *to, const char *from, size_t size) { return copy_padded(to, from, size); }

char *strncpy(char *to, const char *from, size_t size) {
    copy_padded(to, from, size);
    return to;
}

char *strcat(char *to, const char *from) {
    memcpy(to + strlen(to), from, strlen(from) + 1);
    return to;
}

static char *copy_terminated(char *to, const char *from, size_t length) {
    to[length] = 0;
    return memcpy(to, from, length);
}

char *strncat(char *to, const char *from, size_t limit) {
    copy_terminated(to + strlen(to), from, bounded_length(from, limit));
    return to;
}

static char *duplicate(const char *string, size_t length) {
    char *copy = malloc(length + 1);
    return copy ? copy_terminated(copy, string, length) : NULL;
}

char *strdup(const char *string) { return duplicate(string, strlen(string)); }
char *strndup(const char *string, size_t limit) { return duplicate(string, bounded_length(string, limit)); }
