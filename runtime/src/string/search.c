/* C11 7.24.5: searching strings for characters, sets of characters and other strings. */
#define _GNU_SOURCE
#include <chunks.h>
#include <string.h>

NOINLINE char *strchrnul(const char *string, int c) { return (char *)string + find_byte(string, c, true, UNLIMITED); }

NOINLINE char *strchr(const char *string, int c) {
    string += find_byte(string, c, true, UNLIMITED);
    return *string == (char)c ? (char *)string : NULL;
}

char *strrchr(const char *string, int c) { return memrchr(string, c, strlen(string) + 1); }
char *index(const char *string, int c) { return strchr(string, c); }
char *rindex(const char *string, int c) { return strrchr(string, c); }

static inline void mark_members(bool is_member[256], const char *set) {
    __builtin_memset(is_member, 0, 128);
    __builtin_memset(is_member + 128, 0, 128);
    for (; *set; set++)
        is_member[(byte)*set] = true;
}

size_t strspn(const char *string, const char *accepted) {
    size_t length = 0;
    if (accepted[0] && !accepted[1]) {
        while (string[length] == accepted[0])
            length++;
        return length;
    }
    bool is_accepted[256];
    mark_members(is_accepted, accepted);
    while (is_accepted[(byte)string[length]])
        length++;
    return length;
}

size_t strcspn(const char *string, const char *rejected) {
    if (!rejected[0] || !rejected[1])
        return strchrnul(string, rejected[0]) - string;
    bool is_rejected[256];
    mark_members(is_rejected, rejected);
    is_rejected[0] = true;
    size_t length = 0;
    while (!is_rejected[(byte)string[length]])
        length++;
    return length;
}

char *strpbrk(const char *string, const char *wanted) {
    string += strcspn(string, wanted);
    return *string ? (char *)string : NULL;
}

static char *next_token(char *string, const char *separators, char **rest) {
    if (!string)
        string = *rest;
    if (!string)
        return NULL;
    string += strspn(string, separators);
    char *end = string + strcspn(string, separators);
    *rest = *end ? end + 1 : end;
    if (*end)
        *end = 0;
    return end > string ? string : NULL;
}

char *strtok_r(char *string, const char *separators, char **rest) { return next_token(string, separators, rest); }

char *strtok(char *string, const char *separators) {
    static char *rest;
    return next_token(string, separators, &rest);
}

char *strsep(char **rest, const char *separators) {
    char *field = *rest;
    if (field && (*rest = strpbrk(field, separators)))
        *(*rest)++ = 0;
    return field;
}

/* Rabin and Karp's search: linear in practice even where nearly every position almost matches. */
static const byte *find_by_hash(const byte *text, size_t size, const byte *needle, size_t length) {
    const uint64 base = 0x9e3779b97f4a7c15; /* any odd number with mixed bits */
    uint64 wanted = 0, window = 0, oldest_weight = 1;
    for (size_t i = 0; i < length; i++) {
        wanted = wanted * base + needle[i];
        window = window * base + text[i];
        oldest_weight *= base;
    }
    for (size_t i = 0;; i++) {
        if (window == wanted && memcmp(text + i, needle, length) == 0)
            return text + i;
        if (i + length == size)
            return NULL;
        window = window * base + text[i + length] - text[i] * oldest_weight;
    }
}

/* Tests a chunk of positions at once for the needle's first, middle and last bytes. */
static NOINLINE const byte *find_block(const byte *text, size_t size, const byte *needle, size_t length) {
    if (length == 0 || length > size)
        return length ? NULL : text;
    size_t middle = length / 2, last = length - 1, positions = size - last, wasted = 0, i = 0;
    byte first_byte = needle[0], middle_byte = needle[middle], last_byte = needle[last];
    for (; i + CHUNK <= positions; i += CHUNK) {
        uint32 marks = occurrences(text + i, first_byte) & occurrences(text + i + middle, middle_byte) &
                       occurrences(text + i + last, last_byte);
        for (; UNLIKELY(marks); marks &= marks - 1) {
            const byte *candidate = text + i + first_marked(marks);
            if (memcmp(candidate, needle, length) == 0)
                return candidate;
            wasted += length;
            if (wasted > 32 * (i + length))
                return find_by_hash(text + i, size - i, needle, length);
        }
    }
    for (; i < positions; i++)
        if (text[i] == needle[0] && memcmp(text + i, needle, length) == 0)
            return text + i;
    return NULL;
}

void *memmem(const void *text, size_t size, const void *needle, size_t length) {
    return (void *)find_block(text, size, needle, length);
}

/* Measures the text in growing pieces, so that an early match does not pay for all of it. */
char *strstr(const char *text, const char *needle) {
    size_t length = strlen(needle);
    for (size_t piece = length + 63;; piece = 2 * piece - length + 1) {
        const char *end = memchr(text, 0, piece);
        size_t size = end ? (size_t)(end - text) : piece;
        const byte *found = find_block((const byte *)text, size, (const byte *)needle, length);
        if (found || end)
            return (char *)found;
        text += size - length + 1;
    }
}

char *strcasestr(const char *text, const char *needle) {
    size_t length = strlen(needle);
    do {
        if (strncasecmp(text, needle, length) == 0)
            return (char *)text;
    } while (*text++);
    return NULL;
}

int ffs(int bits) { return ffsl(bits); }
int ffsl(long bits) { return bits ? __builtin_ctzl(bits) + 1 : 0; }
int ffsll(long long bits) { return ffsl(bits); }
