/*
 * C11 7.29.2: the wprintf family. printf's engine does the work, on bytes: a wide character beyond
 * ASCII passes through it, in the format and in the output, as a marker and five bytes of seven bits.
 */
#include <errno.h>
#include <print.h>
#include <stdlib.h>
#include <stream.h>
#include <wchar.h>

enum { MARKER = 0xff, ESCAPED_BYTES = 5 };

static NOINLINE void put_escaped(struct sink *sink, unsigned c) {
    put_char(sink, c < 128 ? c : MARKER);
    for (int i = ESCAPED_BYTES - 1; c >= 128 && i >= 0; i--)
        put_char(sink, 0x80 | c >> 7 * i);
}

/* Writes to a stream or, if that is null, to a string. */
struct wide_sink {
    struct sink sink;
    FILE *stream;
    wchar_t *string;
    size_t size;
    unsigned partial; /* the escaped character so far */
    int bytes_due;
};

static void deliver(struct wide_sink *out, wchar_t c) {
    if (out->stream)
        out->sink.has_failed |= !__append_wide(out->stream, c);
    else if (out->sink.drained + 1 < out->size)
        out->string[out->sink.drained] = c;
    out->sink.drained++;
}

static void decode(struct sink *sink) {
    struct wide_sink *out = (struct wide_sink *)sink;
    for (const byte *next = (byte *)sink->start; next < (byte *)sink->next && !sink->has_failed; next++) {
        if (out->bytes_due > 0 && *next >= 128) {
            out->partial = out->partial << 7 | (*next & 0x7f);
            if (--out->bytes_due == 0)
                deliver(out, out->partial);
        } else if (*next == MARKER) {
            out->bytes_due = ESCAPED_BYTES;
        } else if (*next < 128 && out->bytes_due == 0) {
            deliver(out, *next);
        } else { /* from a narrow string */
            errno = EILSEQ;
            sink->has_failed = true;
        }
    }
    sink->next = sink->start;
}

static NOINLINE int print_wide(struct wide_sink *out, const wchar_t *format, va_list arguments) {
    size_t size = (1 + ESCAPED_BYTES) * wcslen(format) + 1;
    char buffer[256], *narrow = malloc(size);
    if (!narrow)
        return -1;
    struct sink format_sink = {narrow, narrow, narrow + size};
    do
        put_escaped(&format_sink, *format);
    while (*format++);
    out->sink = (struct sink){buffer, buffer, buffer + sizeof buffer, .drain = decode, .put_wide = put_escaped};
    int count = __print(&out->sink, narrow, arguments);
    free(narrow);
    return count;
}

int vfwprintf(FILE *stream, const wchar_t *format, va_list arguments) {
    LOCK_STREAM(stream);
    if (fwide(stream, 1) < 0 || (!stream->write_next && !__start_writing(stream)))
        return -1;
    int count = print_wide(&(struct wide_sink){.stream = stream}, format, arguments);
    return finish_writing(stream) ? count : -1;
}

int vswprintf(wchar_t *string, size_t size, const wchar_t *format, va_list arguments) {
    struct wide_sink out = {.string = string, .size = size};
    int count = print_wide(&out, format, arguments);
    if (size > 0)
        string[smaller(out.sink.drained, size - 1)] = 0;
    return out.sink.drained < size ? count : -1;
}

int vwprintf(const wchar_t *format, va_list arguments) { return vfwprintf(stdout, format, arguments); }
int wprintf(const wchar_t *format, ...) { RETURN_WITH_ARGUMENTS(vfwprintf(stdout, format, arguments)); }
int fwprintf(FILE *stream, const wchar_t *format, ...) { RETURN_WITH_ARGUMENTS(vfwprintf(stream, format, arguments)); }

int swprintf(wchar_t *string, size_t size, const wchar_t *format, ...) {
    RETURN_WITH_ARGUMENTS(vswprintf(string, size, format, arguments));
}
