/* BSD and GNU: messages that start with the program's name. */
#include <err.h>
#include <error.h>
#include <process.h>
#include <stdlib.h>
#include <stream.h>
#include <string.h>

/* Writes the rest of a line: the message and the reason, either of which may be null. */
static void complain(const char *format, va_list arguments, const char *reason) {
    if (format)
        vfprintf(stderr, format, arguments);
    fprintf(stderr, "%s%s\n", format && reason ? ": " : "", reason ? reason : "");
}

static void warn_with(const char *format, va_list arguments, const char *reason) {
    LOCK_STREAM(stderr);
    const char *slash = strrchr(__program_name, '/');
    fprintf(stderr, "%s: ", slash ? slash + 1 : __program_name);
    complain(format, arguments, reason);
}

void vwarn(const char *format, va_list arguments) { warn_with(format, arguments, strerror(errno)); }
void vwarnx(const char *format, va_list arguments) { warn_with(format, arguments, NULL); }

void verr(int status, const char *format, va_list arguments) {
    vwarn(format, arguments);
    exit(status);
}

void verrx(int status, const char *format, va_list arguments) {
    vwarnx(format, arguments);
    exit(status);
}

#define WITH_ARGUMENTS(call)     \
    va_list arguments;           \
    va_start(arguments, format); \
    call;                        \
    va_end(arguments)

void warn(const char *format, ...) { WITH_ARGUMENTS(vwarn(format, arguments)); }
void warnx(const char *format, ...) { WITH_ARGUMENTS(vwarnx(format, arguments)); }
void err(int status, const char *format, ...) { WITH_ARGUMENTS(verr(status, format, arguments)); }
void errx(int status, const char *format, ...) { WITH_ARGUMENTS(verrx(status, format, arguments)); }

unsigned error_message_count;

static void report(int status, int number, const char *file, unsigned line, const char *format, va_list arguments) {
    fflush(stdout);
    flockfile(stderr);
    fprintf(stderr, file ? "%s:%s:%u: " : "%s: ", __program_name, file, line);
    complain(format, arguments, number ? strerror(number) : NULL);
    error_message_count++;
    funlockfile(stderr);
    if (status)
        exit(status);
}

void error(int status, int number, const char *format, ...) {
    WITH_ARGUMENTS(report(status, number, NULL, 0, format, arguments));
}

void error_at_line(int status, int number, const char *file, unsigned line, const char *format, ...) {
    WITH_ARGUMENTS(report(status, number, file, line, format, arguments));
}
