/* Wide characters, strings and streams, in the "C" locale. */
#include "random.h"
#include <inttypes.h>
#include <locale.h>
#include <uchar.h>
#include <wchar.h>
#include <wctype.h>

static void fill(wchar_t *string, int length) {
    for (string[length] = 0; length-- > 0;)
        string[length] = L"ab \x20ac"[below(4)];
}

static int sign(int n) { return (n > 0) - (n < 0); }
static long offset(const wchar_t *found, const wchar_t *start) { return found ? found - start : -1; }

static void strings(void) {
    wchar_t a[16] = L"", b[16] = L"", joined[64] = L"", *rest, c = L"ab\x20ac"[below(4)];
    fill(a, below(12));
    fill(b, below(4));
    size_t limit = below(8);
    printf("%zu %d %d %d %ld %ld %ld %ld %ld %zu %zu", wcslen(a), sign(wcscmp(a, b)), sign(wcsncmp(a, b, limit)),
           sign(wmemcmp(a, b, limit)),
           offset(wcschr(a, c), a), offset(wcsrchr(a, c), a), offset(wmemchr(a, c, limit), a), offset(wcsstr(a, b), a),
           offset(wcspbrk(a, b), a), wcsspn(a, b), wcscspn(a, b));
    wcsncat(wcscat(wcscpy(joined, a), b), a, limit);
    wmemmove(joined + 1, joined, limit);
    wcsncpy(wmemset(joined + 40, c, 10), b, limit);
    for (wchar_t *token = wcstok(joined, b, &rest); token; token = wcstok(NULL, b, &rest))
        printf(" %td", token - joined);
    printf(" %x\n", checksum(joined, sizeof joined));
}

static void characters(void) {
    for (wint_t c = 0; c < 300; c++)
        printf("%d%d%d%d%d %x %x\n", !iswalpha(c), !iswspace(c), !iswpunct(c), !iswprint(c),
               !iswctype(c, wctype("xdigit")),
               towlower(c), towctrans(c, wctrans("toupper")));
    printf("%d %d %s %s", !wctype("none"), !setlocale(LC_ALL, "xx_YY"), setlocale(LC_ALL, NULL),
           localeconv()->decimal_point);

    wchar_t wide[8];
    char narrow[8] = "";
    char16_t c16;
    mbstate_t state = {0};
    const char *from = "abcdef";
    printf(" %zu", mbstowcs(NULL, from, 0));
    printf(" %zu", mbsrtowcs(wide, &from, 4, &state));
    printf(" %s", from);
    printf(" %zu", mbsrtowcs(wide + 4, &from, 4, &state));
    printf(" %d %zu", !from, wcstombs(narrow, wide, sizeof narrow));
    printf(" %s %zd %d %d", narrow, wcstombs(NULL, L"\x20ac", 0), mblen("", 1), wctob(0x20ac));
    printf(" %zd %zd %zd\n", mbrlen("a", 0, &state), mbrtoc16(&c16, "z", 1, &state), c32rtomb(narrow, 0x20ac, &state));
}

static void formats(void) {
    wchar_t text[64] = L"", word[16] = L"", *end;
    int n, count =
        swprintf(text, COUNT(text), L"\x20ac%5d|%-4ls|%.2s|%lc|%.3f%n", 42, L"\x3b1\x3b2", "narrow", 0x1f600, 2.5, &n);
    printf("%d %d %x %d\n", count, n, checksum(text, sizeof text), swprintf(word, 4, L"%d", 1234));
    double x;
    count = swscanf(L"12 \x3b1\x3b2 0.25", L"%d %ls %lf", &n, word, &x);
    printf("%d %d %x %g\n", count, n, word[1], x);
    printf("%ld", wcstol(L" -0x1fz\x20ac", &end, 0));
    printf(" %x", *end);
    printf(" %g", wcstod(L"1.5e3\x20ac", &end));
    printf(" %x %ju %Lg\n", *end, wcstoumax(L"777", NULL, 8), wcstold(L"-inf", NULL));
}

static void streams(void) {
    FILE *file = tmpfile();
    wchar_t line[32];
    int n;
    printf("%d", fwide(file, 0));
    printf(" %d", fwprintf(file, L"%ls %d\n", L"first", 17));
    fputws(L"second\n", file);
    fputwc(L'!', file);
    rewind(file);
    printf(" %d", fwide(file, -1));
    printf(" %d", fwscanf(file, L"%*ls %d ", &n));
    printf(" %d %c", n, ungetwc(fgetwc(file), file));
    while (fgetws(line, 5, file))
        printf("[%ls]", line);
    printf(" %d %d\n", fgetwc(file) == WEOF, wprintf(L"not on a narrow stream"));
}

int main(int argc, char **argv) {
    start(argc, argv);
    REPEAT(2000) strings();
    characters();
    formats();
    streams();
}
