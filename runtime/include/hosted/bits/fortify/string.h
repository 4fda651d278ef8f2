/* The wrappers of <string.h>. */
#include <bits/fortify/base.h>

__WRAPPER void *memcpy(void *__to, const void *__from, size_t __n) {
    return __builtin___memcpy_chk(__to, __from, __n, __ROOM(__to));
}

__WRAPPER void *memmove(void *__to, const void *__from, size_t __n) {
    return __builtin___memmove_chk(__to, __from, __n, __ROOM(__to));
}

__WRAPPER void *memset(void *__to, int __value, size_t __n) {
    return __builtin___memset_chk(__to, __value, __n, __ROOM(__to));
}

__WRAPPER char *strcpy(char *__to, const char *__from) {
    return __builtin___strcpy_chk(__to, __from, __STRING_ROOM(__to));
}

__WRAPPER char *strcat(char *__to, const char *__from) {
    return __builtin___strcat_chk(__to, __from, __STRING_ROOM(__to));
}

__WRAPPER char *strncpy(char *__to, const char *__from, size_t __n) {
    return __builtin___strncpy_chk(__to, __from, __n, __STRING_ROOM(__to));
}

__WRAPPER char *strncat(char *__to, const char *__from, size_t __n) {
    return __builtin___strncat_chk(__to, __from, __n, __STRING_ROOM(__to));
}

#ifdef __WANT_POSIX
__WRAPPER char *stpcpy(char *__to, const char *__from) {
    return __builtin___stpcpy_chk(__to, __from, __STRING_ROOM(__to));
}

__WRAPPER char *stpncpy(char *__to, const char *__from, size_t __n) {
    return __builtin___stpncpy_chk(__to, __from, __n, __STRING_ROOM(__to));
}
#endif

#ifdef _GNU_SOURCE
__WRAPPER void *mempcpy(void *__to, const void *__from, size_t __n) {
    return __builtin___mempcpy_chk(__to, __from, __n, __ROOM(__to));
}
#endif
