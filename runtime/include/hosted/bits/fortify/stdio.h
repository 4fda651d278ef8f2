/* The wrappers of <stdio.h>. */
#include <bits/fortify/base.h>

__WRAPPER int sprintf(char *__to, const char *__format, ...) {
    return __builtin___sprintf_chk(__to, 0, __STRING_ROOM(__to), __format, __builtin_va_arg_pack());
}

__WRAPPER int snprintf(char *__to, size_t __n, const char *__format, ...) {
    return __builtin___snprintf_chk(__to, __n, 0, __STRING_ROOM(__to), __format, __builtin_va_arg_pack());
}

__WRAPPER int vsprintf(char *__to, const char *__format, __builtin_va_list __arguments) {
    return __builtin___vsprintf_chk(__to, 0, __STRING_ROOM(__to), __format, __arguments);
}

__WRAPPER int vsnprintf(char *__to, size_t __n, const char *__format, __builtin_va_list __arguments) {
    return __builtin___vsnprintf_chk(__to, __n, 0, __STRING_ROOM(__to), __format, __arguments);
}

char *__fgets_chk(char *, size_t, int, FILE *);
__WRAPPER char *fgets(char *__to, int __n, FILE *__stream) {
    return __fgets_chk(__to, __STRING_ROOM(__to), __n, __stream);
}

size_t __fread_chk(void *, size_t, size_t, size_t, FILE *);
__WRAPPER size_t fread(void *__to, size_t __size, size_t __n, FILE *__stream) {
    return __fread_chk(__to, __ROOM(__to), __size, __n, __stream);
}
