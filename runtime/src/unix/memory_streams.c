/* POSIX and GNU: streams on memory, and on functions of the program. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <kernel.h>
#include <limits.h>
#include <stdlib.h>
#include <stream.h>
#include <string.h>

/* Opens a stream on a copy of a struct that starts with a device. */
static FILE *open_copy(const void *original, size_t size, int flags) {
    struct device *device = flags < 0 ? NULL : malloc(size);
    FILE *stream = device ? __new_stream(-1, flags) : NULL;
    if (!stream) {
        free(device);
        return NULL;
    }
    stream->device = memcpy(device, original, size);
    stream->buffering = _IOFBF;
    return stream;
}

struct custom_device {
    struct device device;
    cookie_io_functions_t functions;
    void *cookie;
};

static long read_custom(struct device *device, void *to, size_t size) {
    struct custom_device *d = (struct custom_device *)device;
    return d->functions.read ? d->functions.read(d->cookie, to, size) : -1;
}

static long write_custom(struct device *device, const void *from, size_t size) {
    struct custom_device *d = (struct custom_device *)device;
    long written = d->functions.write ? d->functions.write(d->cookie, from, size) : 0;
    return written > 0 ? written : -1;
}

static long seek_custom(struct device *device, long offset, int origin) {
    struct custom_device *d = (struct custom_device *)device;
    return !d->functions.seek ? fail_with(ESPIPE) : d->functions.seek(d->cookie, &offset, origin) < 0 ? -1 : offset;
}

static int close_custom(struct device *device) {
    struct custom_device d = *(struct custom_device *)device;
    free(device);
    return d.functions.close ? d.functions.close(d.cookie) : 0;
}

FILE *fopencookie(void *cookie, const char *mode, cookie_io_functions_t functions) {
    struct custom_device d = {{read_custom, write_custom, seek_custom, close_custom}, functions, cookie};
    return open_copy(&d, sizeof d, __flags_for_mode(mode));
}

struct memory_device {
    struct device device;
    char *bytes;
    size_t position, length, capacity;
    bool appends, owns_bytes;
    char **reported_bytes; /* these two are the arguments of open_memstream */
    size_t *reported_size;
};

/* Returns the position that a seek asks for, or -1 if that is not between 0 and limit. */
static long sought(const struct memory_device *d, long offset, int origin, size_t limit) {
    long base = origin == SEEK_SET ? 0 : origin == SEEK_CUR ? d->position : d->length;
    bool is_valid = !__builtin_add_overflow(base, offset, &offset) && (size_t)offset <= limit;
    return is_valid && offset >= 0 ? offset : fail_with(EINVAL);
}

static long read_fixed(struct device *device, void *to, size_t size) {
    struct memory_device *d = (struct memory_device *)device;
    size = d->position < d->length ? smaller(size, d->length - d->position) : 0;
    memcpy(to, d->bytes + d->position, size);
    d->position += size;
    return size;
}

/* As in glibc, text that grows is ended by a null, even at the cost of its last byte unless the stream appends. */
static long write_fixed(struct device *device, const void *from, size_t size) {
    struct memory_device *d = (struct memory_device *)device;
    size_t start = d->appends ? d->length : d->position, room = d->capacity - start;
    bool needs_null = ((const char *)from)[size - 1] != 0;
    if (size > room && room <= (needs_null && !d->appends))
        return fail_with(ENOSPC);
    size = smaller(size, room);
    memmove(d->bytes + start, from, size);
    d->position = start + size;
    if (d->position > d->length) {
        d->length = d->position;
        if (needs_null && (d->length < d->capacity || !d->appends))
            d->bytes[smaller(d->length, d->capacity - 1)] = 0;
    }
    return size;
}

static long seek_fixed(struct device *device, long offset, int origin) {
    struct memory_device *d = (struct memory_device *)device;
    if ((offset = sought(d, offset, origin, d->capacity)) >= 0)
        d->position = offset;
    return offset;
}

static int close_fixed(struct device *device) {
    struct memory_device *d = (struct memory_device *)device;
    if (d->owns_bytes)
        free(d->bytes);
    free(d);
    return 0;
}

FILE *fmemopen(void *bytes, size_t size, const char *mode) {
    struct memory_device d = {{read_fixed, write_fixed, seek_fixed, close_fixed}, bytes ? bytes : calloc(1, size),
                              .capacity = size, .appends = *mode == 'a', .owns_bytes = !bytes};
    if (!d.bytes)
        return NULL;
    if (*mode == 'w' && strchr(mode, '+') && size > 0)
        *d.bytes = 0;
    d.length = *mode == 'r' ? size : d.appends ? strnlen(d.bytes, size) : 0;
    d.position = d.appends ? d.length : 0;
    FILE *stream = open_copy(&d, sizeof d, __flags_for_mode(mode));
    if (!stream && d.owns_bytes)
        free(d.bytes);
    return stream;
}

/* Moves to a position, and tells the program. Zeros fill any gap, and one follows the contents. */
static bool move_growing(struct memory_device *d, size_t position) {
    if (position >= d->capacity) {
        size_t capacity = larger(position + 1, 2 * d->capacity);
        char *bytes = realloc(d->bytes, capacity);
        if (!bytes)
            return false;
        d->bytes = bytes;
        d->capacity = capacity;
    }
    if (position > d->length) {
        memset(d->bytes + d->length, 0, position + 1 - d->length);
        d->length = position;
    }
    *d->reported_bytes = d->bytes;
    *d->reported_size = d->position = position;
    return true;
}

static long write_growing(struct device *device, const void *from, size_t size) {
    struct memory_device *d = (struct memory_device *)device;
    if (!move_growing(d, d->position + size))
        return -1;
    memcpy(d->bytes + d->position - size, from, size);
    return size;
}

static long seek_growing(struct device *device, long offset, int origin) {
    struct memory_device *d = (struct memory_device *)device;
    offset = sought(d, offset, origin, LONG_MAX);
    return offset >= 0 && move_growing(d, offset) ? offset : -1;
}

static int close_growing(struct device *device) {
    struct memory_device *d = (struct memory_device *)device;
    move_growing(d, d->position);
    d->bytes[d->position] = 0;
    free(d);
    return 0;
}

FILE *open_memstream(char **bytes, size_t *size) {
    struct memory_device d = {{NULL, write_growing, seek_growing, close_growing, .is_flushed_by_name_only = true},
                              calloc(1, 1), .capacity = 1, .reported_bytes = bytes, .reported_size = size};
    FILE *stream = d.bytes ? open_copy(&d, sizeof d, O_WRONLY) : NULL;
    if (stream)
        move_growing(&d, 0);
    else
        free(d.bytes);
    return stream;
}
