/* C11 7.21.7 and 7.21.8: unformatted input and output. */
#define _GNU_SOURCE
#include <kernel.h>
#include <stdlib.h>
#include <stream.h>
#include <string.h>

static NOINLINE int put_slowly(byte c, FILE *stream) {
    return __append(stream, &c, 1) == 1 && finish_writing(stream) ? c : EOF;
}

ALWAYS_INLINE int put(byte c, FILE *stream) {
    byte *next = stream->write_next;
    if (UNLIKELY(next >= stream->put_end))
        return put_slowly(c, stream);
    stream->write_next = next + 1;
    return *next = c;
}

ALWAYS_INLINE int put_locked(byte c, FILE *stream) {
    LOCK_STREAM(stream);
    return put(c, stream);
}

int fputc(int c, FILE *stream) { return put_locked(c, stream); }
int putc(int c, FILE *stream) { return put_locked(c, stream); }
int putchar(int c) { return put_locked(c, stdout); }
int fputc_unlocked(int c, FILE *stream) { return put(c, stream); }
int putc_unlocked(int c, FILE *stream) { return put(c, stream); }
int putchar_unlocked(int c) { return put(c, stdout); }

/* Ends a call that appended size bytes to a stream that is not fully buffered. Returns how many were written. */
static NOINLINE size_t finish_block(FILE *stream, size_t size) {
    if (stream->buffering != _IONBF || stream->write_next != stream->buffer + size)
        return finish_writing(stream) ? size : 0;
    stream->write_next = stream->buffer;
    return __write_all(stream, stream->buffer, size);
}

size_t fwrite(const void *block, size_t size, size_t count, FILE *stream) {
    LOCK_STREAM(stream);
    size_t wanted = size * count;
    if (wanted == 0)
        return 0;
    size_t done = __append(stream, block, wanted);
    if (UNLIKELY(!stream->put_end))
        done = finish_block(stream, done);
    return done == wanted ? count : done / size;
}

int fputs(const char *string, FILE *stream) {
    LOCK_STREAM(stream);
    size_t length = strlen(string);
    return __append(stream, string, length) == length && finish_writing(stream) ? 1 : EOF;
}

int puts(const char *string) {
    LOCK_STREAM(stdout);
    size_t length = strlen(string);
    if (__append(stdout, string, length) != length || put('\n', stdout) == EOF)
        return EOF;
    return smaller(length + 1, 0x7fffffff);
}

static NOINLINE int get_slowly(FILE *stream) { return __refill(stream) ? *stream->read_next++ : EOF; }

ALWAYS_INLINE int get(FILE *stream) {
    return LIKELY(stream->read_next < stream->read_end) ? *stream->read_next++ : get_slowly(stream);
}

ALWAYS_INLINE int get_locked(FILE *stream) {
    LOCK_STREAM(stream);
    return get(stream);
}

int fgetc(FILE *stream) { return get_locked(stream); }
int getc(FILE *stream) { return get_locked(stream); }
int getchar(void) { return get_locked(stdin); }
int fgetc_unlocked(FILE *stream) { return get(stream); }
int getc_unlocked(FILE *stream) { return get(stream); }
int getchar_unlocked(void) { return get(stdin); }

int ungetc(int c, FILE *stream) {
    LOCK_STREAM(stream);
    if (c == EOF || (stream->write_next && fflush(stream) == EOF))
        return EOF;
    if (stream->read_next == stream->read_end)
        stream->read_next = stream->read_end = stream->buffer + stream->capacity;
    if (stream->read_next == stream->buffer - PUSHBACK_SIZE && !__make_room_for_pushback(stream))
        return EOF;
    stream->is_at_end = false;
    return *--stream->read_next = c;
}

/* Takes buffered bytes up to and including a delimiter, but at most limit. Returns how many. */
static size_t take_until(FILE *stream, int delimiter, char *to, size_t limit) {
    size_t count = smaller(limit, stream->read_end - stream->read_next);
    const byte *found = memchr(stream->read_next, delimiter, count);
    if (found)
        count = found + 1 - stream->read_next;
    memcpy(to, stream->read_next, count);
    stream->read_next += count;
    return count;
}

char *fgets(char *line, int size, FILE *stream) {
    LOCK_STREAM(stream);
    if (size <= 0)
        return NULL;
    size_t length = 0, limit = size - 1;
    while (length < limit && (length == 0 || line[length - 1] != '\n')) {
        if (peek_byte(stream) == EOF) {
            if (length == 0 || !keeps_partial_line(stream))
                return NULL;
            break;
        }
        length += take_until(stream, '\n', line + length, limit - length);
    }
    line[length] = 0;
    return line;
}

ssize_t getdelim(char **line, size_t *capacity, int delimiter, FILE *stream) {
    LOCK_STREAM(stream);
    if (!line || !capacity)
        return fail_with(EINVAL);
    if (!*line)
        *capacity = 0;
    size_t length = 0;
    do {
        if (*capacity < length + 2) {
            size_t room = length < 60 ? 120 : 2 * (length + 1);
            char *grown = realloc(*line, room);
            if (!grown) {
                stream->has_failed = true;
                return -1;
            }
            *line = grown;
            *capacity = room;
        }
        if (peek_byte(stream) == EOF)
            break;
        length += take_until(stream, delimiter, *line + length, *capacity - 1 - length);
        (*line)[length] = 0;
    } while ((*line)[length - 1] != (char)delimiter);
    return length ? (ssize_t)length : -1;
}

ssize_t getline(char **line, size_t *capacity, FILE *stream) { return getdelim(line, capacity, '\n', stream); }

#if !THREADED
void flockfile(FILE *stream) {}
void funlockfile(FILE *stream) {}
int ftrylockfile(FILE *stream) { return 0; }
#endif

int fputs_unlocked(const char *string, FILE *stream) { return fputs(string, stream); }
char *fgets_unlocked(char *line, int size, FILE *stream) { return fgets(line, size, stream); }

size_t fread_unlocked(void *block, size_t size, size_t count, FILE *stream) {
    return fread(block, size, count, stream);
}

size_t fwrite_unlocked(const void *block, size_t size, size_t count, FILE *stream) {
    return fwrite(block, size, count, stream);
}
