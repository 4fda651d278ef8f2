/* C11 7.29.3: wide characters on streams. As in glibc, one that ASCII lacks is written as "?". */
#include <kernel.h>
#include <stream.h>
#include <wchar.h>

NOINLINE bool __append_wide(FILE *stream, wchar_t c) {
    return __append(stream, &(byte){(unsigned)c < 128 ? c : '?'}, 1);
}

NOINLINE wint_t fputwc(wchar_t c, FILE *stream) {
    LOCK_STREAM(stream);
    return fwide(stream, 1) > 0 && __append_wide(stream, c) && finish_writing(stream) ? (wint_t)c : WEOF;
}

NOINLINE wint_t fgetwc(FILE *stream) {
    LOCK_STREAM(stream);
    int c = fwide(stream, 1) < 0 ? EOF : peek_byte(stream);
    if (c >= 128) {
        stream->has_failed = true;
        return fail_with(EILSEQ);
    }
    stream->read_next += c != EOF;
    return c;
}

wint_t putwc(wchar_t c, FILE *stream) { return fputwc(c, stream); }
wint_t putwchar(wchar_t c) { return fputwc(c, stdout); }
wint_t getwc(FILE *stream) { return fgetwc(stream); }
wint_t getwchar(void) { return fgetwc(stdin); }
wint_t ungetwc(wint_t c, FILE *stream) { return fwide(stream, 1) < 0 || c >= 128 ? WEOF : (wint_t)ungetc(c, stream); }

int fputws(const wchar_t *string, FILE *stream) {
    LOCK_STREAM(stream);
    if (fwide(stream, 1) < 0 || (!stream->write_next && !__start_writing(stream)))
        return EOF;
    for (; *string; string++)
        if (!__append_wide(stream, *string))
            return EOF;
    return finish_writing(stream) ? 1 : EOF;
}

wchar_t *fgetws(wchar_t *line, int size, FILE *stream) {
    LOCK_STREAM(stream);
    if (size <= 0)
        return NULL;
    int length = 0;
    for (wint_t c = 0; length < size - 1 && c != '\n'; line[length++] = c) {
        if ((c = fgetwc(stream)) != WEOF)
            continue;
        if (length == 0 || !keeps_partial_line(stream))
            return NULL;
        break;
    }
    line[length] = 0;
    return line;
}
