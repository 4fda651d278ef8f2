/* POSIX and GNU: the rarer functions of strings. */
#define _GNU_SOURCE
#include <base.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The optimiser cannot know what a volatile pointer calls, so it cannot drop the stores. */
void explicit_bzero(void *block, size_t size) {
    void *(*volatile fill)(void *, int, size_t) = memset;
    fill(block, 0, size);
}

void swab(const void *from, void *to, ssize_t size) {
    for (ssize_t i = 0; i + 1 < size; i += 2) {
        byte first = ((const byte *)from)[i];
        ((byte *)to)[i] = ((const byte *)from)[i + 1];
        ((byte *)to)[i + 1] = first;
    }
}

int __xpg_strerror_r(int, char *, size_t);

/* GNU's form, which needs the buffer only for a number that it does not know. */
char *strerror_r(int number, char *text, size_t size) {
    bool is_known = __xpg_strerror_r(number, (char[64]){0}, 64) == 0;
    if (!is_known)
        __xpg_strerror_r(number, text, size);
    return is_known ? strerror(number) : text;
}

/* Digits compare as a number, or as a fraction if they start with 0: 000, 00, 01, 010, 09, 0, 1, 9, 10. */
int strverscmp(const char *a, const char *b) {
    size_t at = 0, run = 0; /* the first difference, and where the digits before it start */
    for (; a[at] && a[at] == b[at]; at++)
        run = isdigit((byte)a[at]) ? run : at + 1;
    size_t a_digits = strspn(a + run, "0123456789"), b_digits = strspn(b + run, "0123456789");
    if (a_digits && b_digits && a[run] != '0' && b[run] != '0' && a_digits != b_digits)
        return a_digits < b_digits ? -1 : 1;
    bool has_only_zeros = at > run && strspn(a + run, "0") >= at - run;
    if (has_only_zeros && !isdigit((byte)a[at]) != !isdigit((byte)b[at]))
        return isdigit((byte)a[at]) ? -1 : 1;
    return (byte)a[at] - (byte)b[at];
}

int getsubopt(char **options, char *const *names, char **value) {
    char *option = *options, *end = strchrnul(option, ',');
    if (!*option)
        return -1;
    *options = *end ? end + 1 : end;
    *end = 0;
    size_t length = strcspn(option, "=");
    for (int i = 0; names[i]; i++) {
        if (strlen(names[i]) == length && memcmp(names[i], option, length) == 0) {
            *value = option[length] ? option + length + 1 : NULL;
            return i;
        }
    }
    *value = option;
    return -1;
}
