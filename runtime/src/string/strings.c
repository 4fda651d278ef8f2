/* C11 7.24: measuring, copying and comparing strings. */
#include <chunks.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

NOINLINE size_t strlen(const char *string) { return find_byte(string, 0, false, UNLIMITED); }

static size_t bounded_length(const char *string, size_t limit) {
    const char *end = memchr(string, 0, limit);
    return end ? (size_t)(end - string) : limit;
}

size_t strnlen(const char *string, size_t limit) { return bounded_length(string, limit); }

/* Marks the bytes at which two strings differ or end. */
static inline uint32 ends(const byte *a, const byte *b) { return (agreements(a, b) ^ WHOLE_CHUNK) | occurrences(a, 0); }

/* Goes by chunks as far as the nearer end of a page, and crosses that by bytes. */
static NOINLINE int compare_long(const byte *a, const byte *b, size_t limit) {
    size_t i = 0;
    while (i < limit) {
        size_t safe = i + smaller(rest_of_page(a + i), rest_of_page(b + i)), end = smaller(safe, limit);
        for (; i < end && i + 2 * CHUNK <= safe; i += 2 * CHUNK) {
            uint32 first = ends(a + i, b + i), second = ends(a + i + CHUNK, b + i + CHUNK);
            if (first | second) {
                i += first_marked(first | second << CHUNK);
                return i < limit ? a[i] - b[i] : 0;
            }
        }
        for (; i < end; i++)
            if (a[i] != b[i] || !a[i])
                return a[i] - b[i];
    }
    return 0;
}

ALWAYS_INLINE int compare(const byte *a, const byte *b, size_t limit) {
    if (LIKELY(is_within_page(a, CHUNK) && is_within_page(b, CHUNK))) {
        size_t i = first_marked(ends(a, b) | 1 << CHUNK);
        if (i >= limit)
            return 0;
        if (LIKELY(i < CHUNK))
            return a[i] - b[i];
    }
    return compare_long(a, b, limit);
}

NOINLINE int strcmp(const char *a, const char *b) { return compare((const byte *)a, (const byte *)b, UNLIMITED); }

NOINLINE int strncmp(const char *a, const char *b, size_t limit) {
    return limit ? compare((const byte *)a, (const byte *)b, limit) : 0;
}

int strncasecmp(const char *a, const char *b, size_t limit) {
    for (size_t i = 0; i < limit; i++) {
        int difference = tolower((byte)a[i]) - tolower((byte)b[i]);
        if (difference || !a[i])
            return difference;
    }
    return 0;
}

int strcasecmp(const char *a, const char *b) { return strncasecmp(a, b, UNLIMITED); }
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
