/* C11 7.29.4.2 to 7.29.4.6: wide strings. */
#include <base.h>
#include <string.h>
#include <wchar.h>

NOINLINE wchar_t *wmemchr(const wchar_t *block, wchar_t c, size_t count) {
    for (; count > 0; count--, block++)
        if (*block == c)
            return (wchar_t *)block;
    return NULL;
}

NOINLINE wchar_t *wmemset(wchar_t *block, wchar_t c, size_t count) {
    for (size_t i = 0; i < count; i++)
        block[i] = c;
    return block;
}

NOINLINE int wmemcmp(const wchar_t *a, const wchar_t *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    return 0;
}

wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count) { return memcpy(to, from, count * sizeof *to); }
wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count) { return memmove(to, from, count * sizeof *to); }

static NOINLINE size_t bounded_length(const wchar_t *string, size_t limit) {
    const wchar_t *end = wmemchr(string, 0, limit);
    return end ? (size_t)(end - string) : limit;
}

size_t wcslen(const wchar_t *string) { return bounded_length(string, ~0UL); }
wchar_t *wcscpy(wchar_t *to, const wchar_t *from) { return wmemcpy(to, from, wcslen(from) + 1); }

wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t size) {
    size_t length = bounded_length(from, size);
    wmemset(to + length, 0, size - length);
    return wmemcpy(to, from, length);
}

wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t limit) {
    size_t length = bounded_length(from, limit);
    wmemcpy(to + wcslen(to), from, length)[length] = 0;
    return to;
}

wchar_t *wcscat(wchar_t *to, const wchar_t *from) { return wcsncat(to, from, ~0UL); }

int wcsncmp(const wchar_t *a, const wchar_t *b, size_t limit) {
    return wmemcmp(a, b, smaller(bounded_length(a, limit) + 1, limit));
}

int wcscmp(const wchar_t *a, const wchar_t *b) { return wcsncmp(a, b, ~0UL); }
int wcscoll(const wchar_t *a, const wchar_t *b) { return wcscmp(a, b); }

size_t wcsxfrm(wchar_t *to, const wchar_t *from, size_t size) {
    size_t length = wcslen(from);
    wmemcpy(to, from, smaller(length + 1, size));
    return length;
}

NOINLINE wchar_t *wcschr(const wchar_t *string, wchar_t c) {
    while (*string && *string != c)
        string++;
    return *string == c ? (wchar_t *)string : NULL;
}

wchar_t *wcsrchr(const wchar_t *string, wchar_t c) {
    const wchar_t *last = NULL;
    do
        last = *string == c ? string : last;
    while (*string++);
    return (wchar_t *)last;
}

static NOINLINE size_t span(const wchar_t *string, const wchar_t *set, bool of_members) {
    size_t length = 0;
    while (string[length] && (wcschr(set, string[length]) != NULL) == of_members)
        length++;
    return length;
}

size_t wcsspn(const wchar_t *string, const wchar_t *accepted) { return span(string, accepted, true); }
size_t wcscspn(const wchar_t *string, const wchar_t *rejected) { return span(string, rejected, false); }

wchar_t *wcspbrk(const wchar_t *string, const wchar_t *wanted) {
    string += wcscspn(string, wanted);
    return *string ? (wchar_t *)string : NULL;
}

wchar_t *wcsstr(const wchar_t *text, const wchar_t *needle) {
    size_t length = wcslen(needle);
    while (wmemcmp(text, needle, length) != 0)
        if (!*text++)
            return NULL;
    return (wchar_t *)text;
}

wchar_t *wcstok(wchar_t *string, const wchar_t *separators, wchar_t **rest) {
    if (!string && !(string = *rest))
        return NULL;
    string += wcsspn(string, separators);
    if ((*rest = wcspbrk(string, separators)))
        *(*rest)++ = 0;
    return *string ? string : NULL;
}
