/* The wrappers of <stdlib.h>. */
#include <bits/fortify/base.h>

size_t __mbstowcs_chk(wchar_t *, const char *, size_t, size_t);
__WRAPPER size_t mbstowcs(wchar_t *__to, const char *__from, size_t __n) {
    return __mbstowcs_chk(__to, __from, __n, __STRING_ROOM(__to) / sizeof(wchar_t));
}

size_t __wcstombs_chk(char *, const wchar_t *, size_t, size_t);
__WRAPPER size_t wcstombs(char *__to, const wchar_t *__from, size_t __n) {
    return __wcstombs_chk(__to, __from, __n, __STRING_ROOM(__to));
}

#ifdef __WANT_POSIX
char *__realpath_chk(const char *, char *, size_t);
__WRAPPER char *realpath(const char *__path, char *__to) {
    return __realpath_chk(__path, __to, __STRING_ROOM(__to));
}
#endif
