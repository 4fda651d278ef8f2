/* The checked forms of wchar.h. They count the room at wide characters in those. */
#include <checked.h>
#include <conversion.h>
#include <stdarg.h>
#include <stdlib.h>
#include <wchar.h>

wchar_t *__wmemcpy_chk(wchar_t *to, const wchar_t *from, size_t n, size_t room) { return wmemcpy(to, from, fitting(n, room)); }
wchar_t *__wmemmove_chk(wchar_t *to, const wchar_t *from, size_t n, size_t room) { return wmemmove(to, from, fitting(n, room)); }
wchar_t *__wmemset_chk(wchar_t *to, wchar_t value, size_t n, size_t room) { return wmemset(to, value, fitting(n, room)); }
wchar_t *__wcsncpy_chk(wchar_t *to, const wchar_t *from, size_t n, size_t room) { return wcsncpy(to, from, fitting(n, room)); }
wchar_t *__wcscpy_chk(wchar_t *to, const wchar_t *from, size_t room) { return __wmemcpy_chk(to, from, wcslen(from) + 1, room); }
size_t __mbstowcs_chk(wchar_t *to, const char *from, size_t n, size_t room) { return mbstowcs(to, from, fitting(n, room)); }
size_t __wcstombs_chk(char *to, const wchar_t *from, size_t n, size_t room) { return wcstombs(to, from, fitting(n, room)); }

wchar_t *__wcsncat_chk(wchar_t *to, const wchar_t *from, size_t n, size_t room) {
    size_t added = 0;
    while (added < n && from[added])
        added++;
    fitting(wcslen(to) + added + 1, room);
    return wcsncat(to, from, n);
}

wchar_t *__wcscat_chk(wchar_t *to, const wchar_t *from, size_t room) { return __wcsncat_chk(to, from, wcslen(from), room); }

int __vswprintf_chk(wchar_t *to, size_t n, int level, size_t room, const wchar_t *format, va_list arguments) {
    return vswprintf(to, fitting(n, room), format, arguments);
}

int __swprintf_chk(wchar_t *to, size_t n, int level, size_t room, const wchar_t *format, ...) {
    RETURN_WITH_ARGUMENTS(__vswprintf_chk(to, n, level, room, format, arguments));
}
