/* C11 7.21.3: the standard streams, and the movement of bytes between buffers and files. */
#include <kernel.h>
#include <process.h>
#include <stdlib.h>
#include <stream.h>
#include <string.h>
#include <sys/ioctl.h>

enum { STANDARD_CAPACITY = 1 << 16 };

static byte input_buffer[PUSHBACK_SIZE + STANDARD_CAPACITY];
static byte output_buffer[PUSHBACK_SIZE + STANDARD_CAPACITY];
static byte error_buffer[PUSHBACK_SIZE + BUFSIZ];

#define STANDARD_STREAM(number, storage) \
    .fd = number, .buffer = storage + PUSHBACK_SIZE, .capacity = sizeof storage - PUSHBACK_SIZE

static FILE standard_input = {STANDARD_STREAM(0, input_buffer), .can_read = true, .buffering = BUFFERING_UNDECIDED};
static FILE standard_output = {STANDARD_STREAM(1, output_buffer), .can_write = true, .buffering = BUFFERING_UNDECIDED};
static FILE standard_error = {STANDARD_STREAM(2, error_buffer), .can_write = true, .buffering = _IONBF};

REPLACEABLE_VARIABLE FILE *stdin = &standard_input, *stdout = &standard_output, *stderr = &standard_error;
FILE *__listed_streams;
#if THREADED
FILE *const __standard_streams[3] = {&standard_input, &standard_output, &standard_error};
#endif

static void flush_all(void);

static bool is_listed(const FILE *stream) { return stream->previous || stream == __listed_streams; }

static void list_stream(FILE *stream) {
    if (stream->device && stream->device->is_flushed_by_name_only)
        return;
    HOLD(STREAM_LIST_LOCK);
    if (is_listed(stream))
        return;
    stream->next = __listed_streams;
    if (stream->next)
        stream->next->previous = stream;
    __listed_streams = stream;
    __flush_at_exit = flush_all;
}

void __unlist_stream(FILE *stream) {
#if THREADED
    ACQUIRED = __await_unpinned(stream);
#endif
    if (!is_listed(stream))
        return;
    if (stream->next)
        stream->next->previous = stream->previous;
    *(stream->previous ? &stream->previous->next : &__listed_streams) = stream->next;
    stream->next = stream->previous = NULL;
}

static void decide_buffering(FILE *stream) {
    if (stream->buffering != BUFFERING_UNDECIDED)
        return;
    char terminal_settings[64];
    bool is_terminal = __builtin_syscall(SYS_ioctl, stream->fd, TCGETS, terminal_settings) == 0;
    stream->buffering = is_terminal ? _IOLBF : _IOFBF;
}

size_t __write_all(FILE *stream, const void *data, size_t size) {
    size_t done = 0;
    while (done < size) {
        const byte *from = (const byte *)data + done;
        long written = stream->device ? stream->device->write(stream->device, from, size - done)
                                      : SYSTEM_CALL(SYS_write, stream->fd, from, size - done);
        if (written < 0) {
            stream->has_failed = true;
            break;
        }
        done += written;
    }
    __test_cancel_in(stream);
    return done;
}

bool __write_out(FILE *stream) {
    size_t size = stream->write_next - stream->buffer;
    stream->write_next = stream->buffer;
    stream->checked = 0;
    return __write_all(stream, stream->buffer, size) == size;
}

bool __flush_as_buffering_demands(FILE *stream) {
    if (!stream->write_next)
        return false;
    if (stream->buffering == _IONBF)
        return __write_out(stream);
    byte *end = stream->write_next, *line_end = end, *unchecked = stream->buffer + stream->checked;
    while (line_end > unchecked && line_end[-1] != '\n')
        line_end--;
    stream->checked = end - stream->buffer;
    if (line_end == unchecked)
        return true;
    stream->write_next = line_end;
    bool succeeded = __write_out(stream);
    while (line_end < end)
        *stream->write_next++ = *line_end++;
    return succeeded;
}

long __seek_file(FILE *stream, long offset, int origin) {
    if (stream->device)
        return stream->device->seek(stream->device, offset, origin);
    return SYSTEM_CALL(SYS_lseek, stream->fd, offset, origin);
}

/* Gives back what was read ahead, if the file can seek. */
static void stop_reading(FILE *stream) {
    long unread = stream->read_end - stream->read_next;
    int saved = errno;
    if (unread == 0 || __seek_file(stream, -unread, SEEK_CUR) >= 0)
        stream->read_next = stream->read_end = NULL;
    errno = saved;
}

static bool stop_writing(FILE *stream) {
    bool succeeded = !stream->write_next || __write_out(stream);
    stream->write_next = stream->write_end = stream->put_end = NULL;
    return succeeded;
}

/* A thread that waits for input holds its stream meanwhile, so this locks only one that is being written. */
static int flush_output(FILE *stream) {
    if (!__atomic_load_n(&stream->write_next, __ATOMIC_RELAXED))
        return 0;
    LOCK_STREAM(stream);
    return stop_writing(stream) ? 0 : EOF;
}

static bool refuse(FILE *stream) {
    errno = EBADF;
    stream->has_failed = true;
    return false;
}

bool __start_writing(FILE *stream) {
    if (!stream->can_write)
        return refuse(stream);
    stop_reading(stream);
    stream->read_next = stream->read_end = NULL;
    decide_buffering(stream);
    list_stream(stream);
    if (!stream->orientation)
        stream->orientation = -1;
    stream->write_next = stream->buffer;
    stream->write_end = stream->buffer + stream->capacity;
    stream->put_end = stream->buffering == _IOFBF ? stream->write_end : NULL;
    return true;
}

size_t __append(FILE *stream, const void *data, size_t size) {
    if (!stream->write_next && !__start_writing(stream))
        return 0;
    if (size > (size_t)(stream->write_end - stream->write_next)) {
        if (!__write_out(stream))
            return 0;
        if (size >= (size_t)(stream->write_end - stream->buffer))
            return __write_all(stream, data, size);
    }
    byte *to = stream->write_next;
    stream->write_next = to + size;
    memcpy(to, data, size);
    return size;
}

/* Reads once from the file. Returns 0 at its end and on an error. */
static size_t read_some(FILE *stream, byte *to, size_t size) {
    if (!stream->can_read)
        return refuse(stream);
    if (stream->is_at_end || !stop_writing(stream))
        return 0;
    decide_buffering(stream);
    list_stream(stream);
    if (!stream->orientation)
        stream->orientation = -1;
    if (stream->buffering != _IOFBF && standard_output.buffering == _IOLBF)
        flush_output(&standard_output); /* show a prompt before waiting for its answer */

    long count = stream->device ? stream->device->read(stream->device, to, size) : __read_or_cancel(stream, to, size);
    if (count < 0)
        stream->has_failed = true;
    if (count == 0)
        stream->is_at_end = true;
    return count < 0 ? 0 : count;
}

bool __refill(FILE *stream) {
    size_t count = read_some(stream, stream->buffer, stream->buffering == _IONBF ? 1 : stream->capacity);
    if (count == 0)
        return false;
    stream->read_next = stream->buffer;
    stream->read_end = stream->buffer + count;
    return true;
}

size_t fread(void *block, size_t size, size_t count, FILE *stream) {
    LOCK_STREAM(stream);
    byte *to = block;
    size_t wanted = size * count, done = 0;
    while (done < wanted) {
        size_t part = smaller(wanted - done, stream->read_end - stream->read_next);
        if (part > 0) {
            memcpy(to + done, stream->read_next, part);
            stream->read_next += part;
        } else if (wanted - done >= stream->capacity || stream->buffering == _IONBF) {
            if (!(part = read_some(stream, to + done, wanted - done)))
                return done / size;
        } else if (!__refill(stream)) {
            return done / size;
        }
        done += part;
    }
    return size ? count : 0;
}

static int flush(FILE *stream) {
    stop_reading(stream);
    return stop_writing(stream) ? 0 : EOF;
}

int fflush(FILE *stream) {
    if (!stream)
        return __visit_streams(flush_output); /* input streams keep what ungetc gave them */
    LOCK_STREAM(stream);
    return flush(stream);
}

static int flush_at_exit(FILE *stream) { return __seize_stream(stream) ? flush(stream) : 0; }
static void flush_all(void) { __visit_streams(flush_at_exit); }

void __restore_buffer(FILE *stream) {
    if (!stream->own_buffer)
        return;
    if (stream->buffer != stream->own_buffer)
        free(stream->buffer - PUSHBACK_SIZE);
    stream->buffer = stream->own_buffer;
    stream->capacity = stream->own_capacity;
    stream->own_buffer = NULL;
}

static byte *new_buffer(size_t capacity) {
    byte *storage = malloc(larger(capacity, capacity + PUSHBACK_SIZE));
    return storage ? storage + PUSHBACK_SIZE : NULL;
}

static void change_buffer(FILE *stream, byte *buffer, size_t capacity) {
    __restore_buffer(stream);
    stream->own_buffer = stream->buffer;
    stream->own_capacity = stream->capacity;
    stream->buffer = buffer;
    stream->capacity = capacity;
}

bool __make_room_for_pushback(FILE *stream) {
    size_t unread = stream->read_end - stream->read_next, capacity = larger(2 * unread, stream->capacity);
    byte *buffer = new_buffer(capacity);
    if (!buffer)
        return false;
    stream->read_next = memcpy(buffer + capacity - unread, stream->read_next, unread);
    stream->read_end = buffer + capacity;
    change_buffer(stream, buffer, capacity);
    return true;
}

/*
 * The program's array is never used, which C11 7.21.5.6 allows, but its size is. Without an array,
 * a size is taken as the least that is wanted.
 */
int setvbuf(FILE *stream, char *buffer, int buffering, size_t size) {
    LOCK_STREAM(stream);
    if (buffering != _IOFBF && buffering != _IOLBF && buffering != _IONBF)
        return EOF;
    stream->buffering = buffering;
    if (flush(stream) == EOF)
        return EOF;
    if (stream->read_next) /* input is waiting in the buffer */
        return 0;
    __restore_buffer(stream);
    if (buffering == _IONBF)
        return 0;
    byte *larger_buffer = size > stream->capacity ? new_buffer(size) : NULL; /* without it, the stream's own serves */
    if (larger_buffer)
        change_buffer(stream, larger_buffer, size);
    else if (buffer && size > 0 && size < stream->capacity)
        change_buffer(stream, stream->buffer, size);
    return 0;
}

void setbuf(FILE *stream, char *buffer) { setvbuf(stream, buffer, buffer ? _IOFBF : _IONBF, BUFSIZ); }
void setlinebuf(FILE *stream) { setvbuf(stream, NULL, _IOLBF, 0); }
