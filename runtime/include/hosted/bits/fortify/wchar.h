/* The wrappers of <wchar.h>. */
#include <bits/fortify/base.h>

wchar_t *__wmemcpy_chk(wchar_t *, const wchar_t *, size_t, size_t);
__WRAPPER wchar_t *wmemcpy(wchar_t *__to, const wchar_t *__from, size_t __n) {
    return __wmemcpy_chk(__to, __from, __n, __ROOM(__to) / sizeof(wchar_t));
}

wchar_t *__wmemmove_chk(wchar_t *, const wchar_t *, size_t, size_t);
__WRAPPER wchar_t *wmemmove(wchar_t *__to, const wchar_t *__from, size_t __n) {
    return __wmemmove_chk(__to, __from, __n, __ROOM(__to) / sizeof(wchar_t));
}

wchar_t *__wmemset_chk(wchar_t *, wchar_t, size_t, size_t);
__WRAPPER wchar_t *wmemset(wchar_t *__to, wchar_t __value, size_t __n) {
    return __wmemset_chk(__to, __value, __n, __ROOM(__to) / sizeof(wchar_t));
}

wchar_t *__wcscpy_chk(wchar_t *, const wchar_t *, size_t);
__WRAPPER wchar_t *wcscpy(wchar_t *__to, const wchar_t *__from) {
    return __wcscpy_chk(__to, __from, __STRING_ROOM(__to) / sizeof(wchar_t));
}

wchar_t *__wcscat_chk(wchar_t *, const wchar_t *, size_t);
__WRAPPER wchar_t *wcscat(wchar_t *__to, const wchar_t *__from) {
    return __wcscat_chk(__to, __from, __STRING_ROOM(__to) / sizeof(wchar_t));
}

wchar_t *__wcsncpy_chk(wchar_t *, const wchar_t *, size_t, size_t);
__WRAPPER wchar_t *wcsncpy(wchar_t *__to, const wchar_t *__from, size_t __n) {
    return __wcsncpy_chk(__to, __from, __n, __STRING_ROOM(__to) / sizeof(wchar_t));
}

wchar_t *__wcsncat_chk(wchar_t *, const wchar_t *, size_t, size_t);
__WRAPPER wchar_t *wcsncat(wchar_t *__to, const wchar_t *__from, size_t __n) {
    return __wcsncat_chk(__to, __from, __n, __STRING_ROOM(__to) / sizeof(wchar_t));
}

int __swprintf_chk(wchar_t *, size_t, int, size_t, const wchar_t *, ...);
__WRAPPER int swprintf(wchar_t *__to, size_t __n, const wchar_t *__format, ...) {
    return __swprintf_chk(__to, __n, 0, __STRING_ROOM(__to) / sizeof(wchar_t), __format, __builtin_va_arg_pack());
}

int __vswprintf_chk(wchar_t *, size_t, int, size_t, const wchar_t *, __builtin_va_list);
__WRAPPER int vswprintf(wchar_t *__to, size_t __n, const wchar_t *__format, __builtin_va_list __arguments) {
    return __vswprintf_chk(__to, __n, 0, __STRING_ROOM(__to) / sizeof(wchar_t), __format, __arguments);
}
