/* The checked forms of string.h. */
#define _GNU_SOURCE
#include <checked.h>
#include <string.h>

void *__memcpy_chk(void *to, const void *from, size_t n, size_t room) { return memcpy(to, from, fitting(n, room)); }
void *__memmove_chk(void *to, const void *from, size_t n, size_t room) { return memmove(to, from, fitting(n, room)); }
void *__mempcpy_chk(void *to, const void *from, size_t n, size_t room) { return mempcpy(to, from, fitting(n, room)); }
void *__memset_chk(void *to, int value, size_t n, size_t room) { return memset(to, value, fitting(n, room)); }
void __explicit_bzero_chk(void *to, size_t n, size_t room) { memset(to, 0, fitting(n, room)); }
char *__strncpy_chk(char *to, const char *from, size_t n, size_t room) { return strncpy(to, from, fitting(n, room)); }
char *__stpncpy_chk(char *to, const char *from, size_t n, size_t room) { return stpncpy(to, from, fitting(n, room)); }
char *__strcpy_chk(char *to, const char *from, size_t room) { return __memcpy_chk(to, from, strlen(from) + 1, room); }
char *__stpcpy_chk(char *to, const char *from, size_t room) { return (char *)__mempcpy_chk(to, from, strlen(from) + 1, room) - 1; }

char *__strncat_chk(char *to, const char *from, size_t n, size_t room) {
    fitting(strnlen(to, room) + strnlen(from, n) + 1, room);
    return strncat(to, from, n);
}

char *__strcat_chk(char *to, const char *from, size_t room) { return __strncat_chk(to, from, strlen(from), room); }
