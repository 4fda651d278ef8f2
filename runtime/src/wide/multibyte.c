/* C11 7.22.7, 7.22.8, 7.28 and 7.29.6: multibyte characters, which in the "C" locale are those of ASCII. */
#include <base.h>
#include <kernel.h>
#include <stdio.h>
#include <stdlib.h>
#include <uchar.h>
#include <wchar.h>

#define INCOMPLETE ((size_t)-2)

static inline bool is_ascii(unsigned c) { return c < 128; }

wint_t btowc(int c) { return is_ascii(c) ? (wint_t)c : WEOF; }
int wctob(wint_t c) { return is_ascii(c) ? (int)c : EOF; }
int mbsinit(const mbstate_t *state) { return 1; }

NOINLINE size_t mbrtoc32(char32_t *result, const char *text, size_t size, mbstate_t *state) {
    if (!text || size == 0)
        return text ? INCOMPLETE : 0;
    if (!is_ascii(*text))
        return fail_with(EILSEQ);
    if (result)
        *result = *text;
    return *text != 0;
}

size_t mbrtoc16(char16_t *result, const char *text, size_t size, mbstate_t *state) {
    size_t length = mbrtoc32(NULL, text, size, state);
    if (result && text && length <= 1)
        *result = *text;
    return length;
}

size_t mbrtoc8(unsigned char *result, const char *text, size_t size, mbstate_t *state) {
    size_t length = mbrtoc32(NULL, text, size, state);
    if (result && text && length <= 1)
        *result = *text;
    return length;
}

size_t mbrtowc(wchar_t *result, const char *text, size_t size, mbstate_t *state) {
    return mbrtoc32((char32_t *)result, text, size, state);
}

size_t mbrlen(const char *text, size_t size, mbstate_t *state) { return mbrtoc32(NULL, text, size, state); }

int mbtowc(wchar_t *result, const char *text, size_t size) {
    return text && size == 0 ? -1 : (int)mbrtowc(result, text, size, NULL);
}

int mblen(const char *text, size_t size) { return mbtowc(NULL, text, size); }

NOINLINE size_t c32rtomb(char *text, char32_t c, mbstate_t *state) {
    if (text && !is_ascii(c))
        return fail_with(EILSEQ);
    if (text)
        *text = c;
    return 1;
}

size_t c8rtomb(char *text, unsigned char c, mbstate_t *state) { return c32rtomb(text, c, state); }
size_t c16rtomb(char *text, char16_t c, mbstate_t *state) { return c32rtomb(text, c, state); }
size_t wcrtomb(char *text, wchar_t c, mbstate_t *state) { return c32rtomb(text, c, state); }
int wctomb(char *text, wchar_t c) { return text ? (int)c32rtomb(text, c, NULL) : 0; }

NOINLINE size_t mbsrtowcs(wchar_t *to, const char **from, size_t size, mbstate_t *state) {
    const char *text = *from;
    size_t count = 0;
    for (; !to || count < size; count++) {
        size_t length = mbrtowc(to ? to + count : NULL, text + count, 1, state);
        if (to && length <= 1)
            *from = length ? *from + 1 : NULL;
        if (length != 1)
            return length ? length : count;
    }
    return count;
}

NOINLINE size_t wcsrtombs(char *to, const wchar_t **from, size_t size, mbstate_t *state) {
    const wchar_t *text = *from;
    size_t count = 0;
    for (; !to || count < size; count++) {
        if (!is_ascii(text[count]))
            return fail_with(EILSEQ);
        if (to)
            *from = (to[count] = text[count]) ? *from + 1 : NULL;
        if (!text[count])
            break;
    }
    return count;
}

size_t mbstowcs(wchar_t *to, const char *from, size_t size) { return mbsrtowcs(to, &from, size, NULL); }
size_t wcstombs(char *to, const wchar_t *from, size_t size) { return wcsrtombs(to, &from, size, NULL); }
