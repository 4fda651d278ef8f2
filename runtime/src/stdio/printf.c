/* C11 7.21.6: the printf family, which differ only in where their text goes. */
#define _GNU_SOURCE
#include <print.h>
#include <stdlib.h>
#include <stream.h>
#include <string.h>

/* Formats straight into the buffer of a stream. */
struct stream_sink {
    struct sink sink;
    FILE *stream;
};

static void drain_to_stream(struct sink *sink) {
    FILE *stream = ((struct stream_sink *)sink)->stream;
    sink->drained += sink->next - sink->start;
    stream->write_next = (byte *)sink->next;
    if (!__write_out(stream))
        sink->has_failed = true;
    sink->start = sink->next = (char *)stream->write_next;
}

int vfprintf(FILE *stream, const char *format, va_list arguments) {
    LOCK_STREAM(stream);
    if (!stream->write_next && !__start_writing(stream))
        return -1;
    char *next = (char *)stream->write_next;
    struct stream_sink out = {{next, next, (char *)stream->write_end, .drain = drain_to_stream}, stream};
    int count = __print(&out.sink, format, arguments);
    stream->write_next = (byte *)out.sink.next;
    return finish_writing(stream) ? count : -1;
}

/* Fills a string, and then only counts. */
struct string_sink {
    struct sink sink;
    char *discarded;
};

enum { DISCARDED_SIZE = 256 };

static void drain_to_nowhere(struct sink *sink) {
    sink->drained += sink->next - sink->start;
    sink->start = sink->next = ((struct string_sink *)sink)->discarded;
    sink->end = sink->start + DISCARDED_SIZE;
}

int vsnprintf(char *string, size_t size, const char *format, va_list arguments) {
    char discarded[DISCARDED_SIZE];
    char *end = string + (size ? smaller(size - 1, 0x7fffffff) : 0);
    struct string_sink out = {{string, string, end, .drain = drain_to_nowhere}, discarded};
    int count = __print(&out.sink, format, arguments);
    if (size > 0)
        *(out.sink.start == string ? out.sink.next : end) = 0;
    return count;
}

int vasprintf(char **result, const char *format, va_list arguments) {
    va_list measuring;
    va_copy(measuring, arguments);
    int length = vsnprintf(NULL, 0, format, measuring);
    va_end(measuring);
    if (length < 0 || !(*result = malloc(length + 1L)))
        return -1;
    return vsnprintf(*result, length + 1L, format, arguments);
}

int vdprintf(int fd, const char *format, va_list arguments) {
    byte buffer[BUFSIZ];
    FILE stream = {.fd = fd, .buffer = buffer, .write_next = buffer, .write_end = buffer + sizeof buffer,
                   .buffering = _IONBF};
    return vfprintf(&stream, format, arguments);
}

int vprintf(const char *format, va_list arguments) { return vfprintf(stdout, format, arguments); }
int vsprintf(char *string, const char *format, va_list arguments) { return vsnprintf(string, ~0UL, format, arguments); }

int printf(const char *format, ...) { RETURN_WITH_ARGUMENTS(vfprintf(stdout, format, arguments)); }
int fprintf(FILE *stream, const char *format, ...) { RETURN_WITH_ARGUMENTS(vfprintf(stream, format, arguments)); }
int dprintf(int fd, const char *format, ...) { RETURN_WITH_ARGUMENTS(vdprintf(fd, format, arguments)); }

int sprintf(char *string, const char *format, ...) {
    RETURN_WITH_ARGUMENTS(vsnprintf(string, ~0UL, format, arguments));
}

int snprintf(char *string, size_t size, const char *format, ...) {
    RETURN_WITH_ARGUMENTS(vsnprintf(string, size, format, arguments));
}

int asprintf(char **result, const char *format, ...) { RETURN_WITH_ARGUMENTS(vasprintf(result, format, arguments)); }

/* C23 7.24.1.3. The format is one conversion without a length. */
int strfromd(char *text, size_t size, const char *format, double x) { return snprintf(text, size, format, x); }
int strfromf(char *text, size_t size, const char *format, float x) { return strfromd(text, size, format, x); }

int strfroml(char *text, size_t size, const char *format, long double x) {
    size_t letter = strlen(format) - 1;
    char longer[letter + 3];
    memcpy(longer, format, letter);
    memcpy(longer + letter, (char[]){'L', format[letter], 0}, 3);
    return snprintf(text, size, longer, x);
}
