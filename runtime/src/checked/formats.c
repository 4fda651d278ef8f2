/* The checked forms of stdio.h. The level of _FORTIFY_SOURCE, by which glibc also restricts formats, is ignored. */
#define _GNU_SOURCE
#include <checked.h>
#include <conversion.h>
#include <stdarg.h>
#include <stdio.h>

int __vsnprintf_chk(char *to, size_t size, int level, size_t room, const char *format, va_list arguments) {
    return vsnprintf(to, fitting(size, room), format, arguments);
}

int __vsprintf_chk(char *to, int level, size_t room, const char *format, va_list arguments) {
    int length = vsnprintf(to, room, format, arguments);
    fitting(length + 1L, room);
    return length;
}

int __snprintf_chk(char *to, size_t size, int level, size_t room, const char *format, ...) {
    RETURN_WITH_ARGUMENTS(__vsnprintf_chk(to, size, level, room, format, arguments));
}

int __sprintf_chk(char *to, int level, size_t room, const char *format, ...) {
    RETURN_WITH_ARGUMENTS(__vsprintf_chk(to, level, room, format, arguments));
}

int __vfprintf_chk(FILE *stream, int level, const char *format, va_list arguments) { return vfprintf(stream, format, arguments); }
int __vprintf_chk(int level, const char *format, va_list arguments) { return vprintf(format, arguments); }
int __vdprintf_chk(int fd, int level, const char *format, va_list arguments) { return vdprintf(fd, format, arguments); }
int __vasprintf_chk(char **to, int level, const char *format, va_list arguments) { return vasprintf(to, format, arguments); }
int __fprintf_chk(FILE *stream, int level, const char *format, ...) { RETURN_WITH_ARGUMENTS(vfprintf(stream, format, arguments)); }
int __printf_chk(int level, const char *format, ...) { RETURN_WITH_ARGUMENTS(vprintf(format, arguments)); }
int __dprintf_chk(int fd, int level, const char *format, ...) { RETURN_WITH_ARGUMENTS(vdprintf(fd, format, arguments)); }
int __asprintf_chk(char **to, int level, const char *format, ...) { RETURN_WITH_ARGUMENTS(vasprintf(to, format, arguments)); }

/* A size that is too large does no harm until a line is too. */
char *__fgets_chk(char *line, size_t room, int size, FILE *stream) {
    if (size <= 0 || (size_t)size <= room)
        return fgets(line, size, stream);
    fitting(1, room);
    char *last = line + room - 1, before = *last;
    *last = 1;
    char *result = fgets(line, room, stream);
    if (*last != 0)
        *last = before;
    else if ((last == line || last[-1] != '\n') && getc(stream) != EOF)
        __chk_fail();
    return result;
}

size_t __fread_chk(void *to, size_t room, size_t size, size_t count, FILE *stream) {
    return fread(to, size, size ? fitting(count, room / size) : count, stream);
}
