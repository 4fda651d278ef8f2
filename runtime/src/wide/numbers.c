/* C11 7.29.4.1 and 7.8.2.4: from wide strings to numbers, by way of a narrow copy. */
#include <base.h>
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

struct copy {
    const wchar_t *original;
    char *text, *end;
    char on_stack[128];
};

static bool may_be_in_number(wchar_t c) { return c > 0 && c < 128 && (isalnum(c) || strchr("+-._()", c)); }

/* Copies the white space and the word that start a string. Without memory, the copy is empty. */
static NOINLINE char *narrow(struct copy *copy, const wchar_t *string) {
    size_t length = wcsspn(string, L" \t\n\v\f\r");
    while (may_be_in_number(string[length]))
        length++;
    copy->original = string;
    copy->text = length < sizeof copy->on_stack ? copy->on_stack : malloc(length + 1);
    if (!copy->text) {
        copy->text = copy->on_stack;
        length = 0;
    }
    for (size_t i = 0; i < length; i++)
        copy->text[i] = string[i];
    copy->text[length] = 0;
    return copy->end = copy->text;
}

static NOINLINE void finish(struct copy *copy, wchar_t **end) {
    if (end)
        *end = (wchar_t *)copy->original + (copy->end - copy->text);
    if (copy->text != copy->on_stack)
        free(copy->text);
}

/* The body of a function with the parameters string and end. */
#define RETURN_PARSED(type, parse, ...)                                  \
    struct copy copy;                                                    \
    type value = parse(narrow(&copy, string), &copy.end, ##__VA_ARGS__); \
    finish(&copy, end);                                                  \
    return value

float wcstof(const wchar_t *string, wchar_t **end) { RETURN_PARSED(float, strtof); }
double wcstod(const wchar_t *string, wchar_t **end) { RETURN_PARSED(double, strtod); }
long double wcstold(const wchar_t *string, wchar_t **end) { RETURN_PARSED(long double, strtold); }
NOINLINE long wcstol(const wchar_t *string, wchar_t **end, int base) { RETURN_PARSED(long, strtol, base); }

NOINLINE unsigned long wcstoul(const wchar_t *string, wchar_t **end, int base) {
    RETURN_PARSED(unsigned long, strtoul, base);
}

long long wcstoll(const wchar_t *string, wchar_t **end, int base) { return wcstol(string, end, base); }
unsigned long long wcstoull(const wchar_t *string, wchar_t **end, int base) { return wcstoul(string, end, base); }
intmax_t wcstoimax(const wchar_t *string, wchar_t **end, int base) { return wcstol(string, end, base); }
uintmax_t wcstoumax(const wchar_t *string, wchar_t **end, int base) { return wcstoul(string, end, base); }
