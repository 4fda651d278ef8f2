/* C11 7.21.4, 7.21.5, 7.21.9 and 7.21.10: opening, closing and positioning streams. */
#include <fcntl.h>
#include <kernel.h>
#include <process.h>
#include <stdlib.h>
#include <stream.h>
#include <string.h>
#include <wchar.h>

enum { ALLOCATION_SIZE = 1 << 14 };

int __flags_for_mode(const char *mode) {
    int flags;
    if (*mode == 'r')
        flags = O_RDONLY;
    else if (*mode == 'w')
        flags = O_WRONLY | O_CREAT | O_TRUNC;
    else if (*mode == 'a')
        flags = O_WRONLY | O_CREAT | O_APPEND;
    else
        return fail_with(EINVAL);
    while (*++mode && *mode != ',') {
        if (*mode == '+')
            flags = (flags & ~O_ACCMODE) | O_RDWR;
        else if (*mode == 'x')
            flags |= O_EXCL;
        else if (*mode == 'e')
            flags |= O_CLOEXEC;
    }
    return flags;
}

static void close_fd(int fd) { __builtin_syscall(SYS_close, fd); }

static void attach(FILE *stream, int fd, int flags) {
    stream->fd = fd;
    stream->can_read = (flags & O_ACCMODE) != O_WRONLY;
    stream->can_write = (flags & O_ACCMODE) != O_RDONLY;
    stream->appends = flags & O_APPEND;
    stream->is_at_end = stream->has_failed = false;
    stream->read_next = stream->read_end = NULL;
    stream->orientation = 0;
    stream->buffering = BUFFERING_UNDECIDED;
    if (stream->appends && !stream->can_read)
        __builtin_syscall(SYS_lseek, fd, 0, SEEK_END);
}

FILE *__new_stream(int fd, int flags) {
    FILE *stream = malloc(ALLOCATION_SIZE);
    if (!stream)
        return NULL;
    *stream = (FILE){
        .buffer = (byte *)(stream + 1) + PUSHBACK_SIZE,
        .capacity = ALLOCATION_SIZE - sizeof *stream - PUSHBACK_SIZE,
        .is_allocated = true,
    };
    attach(stream, fd, flags);
    return stream;
}

/* Makes a stream of an fd that was just opened, or failed to be. */
static FILE *adopt(int fd, int flags) {
    if (fd < 0)
        return NULL;
    FILE *stream = __new_stream(fd, flags);
    if (!stream)
        close_fd(fd);
    return stream;
}

static int open_file(const char *path, int flags) {
    return flags < 0 ? -1 : SYSTEM_CALL(SYS_openat, AT_FDCWD, path, flags, 0666);
}

FILE *fopen(const char *path, const char *mode) {
    int flags = __flags_for_mode(mode);
    return adopt(open_file(path, flags), flags);
}

FILE *fdopen(int fd, const char *mode) {
    int flags = __flags_for_mode(mode), actual = SYSTEM_CALL(SYS_fcntl, fd, F_GETFL);
    if (flags < 0 || actual < 0)
        return NULL;
    if ((actual & O_ACCMODE) != O_RDWR && (actual & O_ACCMODE) != (flags & O_ACCMODE)) {
        errno = EINVAL;
        return NULL;
    }
    if (flags & O_APPEND)
        __builtin_syscall(SYS_fcntl, fd, F_SETFL, actual | O_APPEND);
    return __new_stream(fd, flags);
}

static int close_device(FILE *stream) {
    struct device *device = stream->device;
    stream->device = NULL;
    return device->close(device);
}

/* Leaves a stream on which every operation fails. */
static int detach(FILE *stream) {
    LOCK_STREAM(stream);
    int result = fflush(stream);
    if ((stream->device ? close_device(stream) : SYSTEM_CALL(SYS_close, stream->fd)) < 0)
        result = EOF;
    attach(stream, -1, 0);
    stream->can_read = false;
    return result;
}

/* The stream keeps its descriptor, so that child processes see a redirected standard stream too. */
FILE *freopen(const char *path, const char *mode, FILE *stream) {
    LOCK_STREAM(stream);
    char same_file[32];
    if (!path) {
        snprintf(same_file, sizeof same_file, "/proc/self/fd/%d", stream->fd);
        path = same_file;
    }
    fflush(stream);
    if (stream->device)
        close_device(stream);
    int flags = __flags_for_mode(mode), fd = open_file(path, flags);
    if (fd < 0) {
        int error = errno;
        detach(stream);
        errno = error;
        return NULL;
    }
    if (__builtin_syscall(SYS_dup3, fd, stream->fd, flags & O_CLOEXEC) >= 0) {
        close_fd(fd);
        fd = stream->fd;
    }
    attach(stream, fd, flags);
    return stream;
}

int fclose(FILE *stream) {
    int result = detach(stream);
    __unlist_stream(stream);
    __restore_buffer(stream);
    if (stream->is_allocated)
        free(stream);
    return result;
}

FILE *popen(const char *command, const char *mode) {
    if ((*mode != 'r' && *mode != 'w') || (mode[1] && mode[1] != 'e')) {
        errno = EINVAL;
        return NULL;
    }
    int ends[2], ours = *mode == 'w', theirs = !ours; /* ends[i] suits the standard stream i */
    if (SYSTEM_CALL(SYS_pipe2, ends, O_CLOEXEC) < 0)
        return NULL;
    FILE *stream = adopt(ends[ours], ours ? O_WRONLY : O_RDONLY);
    if (stream && (stream->child = __start_shell(command, ends[theirs], theirs)) < 0) {
        fclose(stream);
        stream = NULL;
    }
    close_fd(ends[theirs]);
    return stream;
}

int pclose(FILE *stream) {
    int child = stream->child;
    bool has_failed = fclose(stream) == EOF;
    int status = __wait_for_child(child);
    return status == 0 && has_failed ? -1 : status;
}

FILE *tmpfile(void) {
    char path[] = P_tmpdir "/tmpfXXXXXX";
    int fd = mkstemp(path);
    if (fd >= 0)
        remove(path);
    return adopt(fd, O_RDWR);
}

int remove(const char *path) {
    long result = __builtin_syscall(SYS_unlinkat, AT_FDCWD, path, 0);
    if (result == -EISDIR)
        result = __builtin_syscall(SYS_unlinkat, AT_FDCWD, path, AT_REMOVEDIR);
    return posix_result(result);
}

int rename(const char *from, const char *to) { return SYSTEM_CALL(SYS_renameat, AT_FDCWD, from, AT_FDCWD, to); }

int fseek(FILE *stream, long offset, int origin) {
    LOCK_STREAM(stream);
    if (origin < SEEK_SET || origin > SEEK_END)
        return fail_with(EINVAL);
    if (stream->write_next && fflush(stream) == EOF)
        return -1;
    if (origin == SEEK_CUR && __builtin_sub_overflow(offset, stream->read_end - stream->read_next, &offset))
        return fail_with(EINVAL);
    if (__seek_file(stream, offset, origin) < 0)
        return -1;
    stream->read_next = stream->read_end = NULL;
    stream->is_at_end = false;
    return 0;
}

long ftell(FILE *stream) {
    LOCK_STREAM(stream);
    long unwritten = stream->write_next ? stream->write_next - stream->buffer : 0;
    long offset = __seek_file(stream, 0, stream->appends && unwritten ? SEEK_END : SEEK_CUR);
    return offset < 0 ? -1 : offset + unwritten - (stream->read_end - stream->read_next);
}

int fseeko(FILE *stream, off_t offset, int origin) { return fseek(stream, offset, origin); }
off_t ftello(FILE *stream) { return ftell(stream); }
int fgetpos(FILE *stream, fpos_t *position) { return (position->__offset = ftell(stream)) < 0 ? -1 : 0; }
int fsetpos(FILE *stream, const fpos_t *position) { return fseek(stream, position->__offset, SEEK_SET); }

void rewind(FILE *stream) {
    LOCK_STREAM(stream);
    fseek(stream, 0, SEEK_SET);
    clearerr(stream);
}

void clearerr_unlocked(FILE *stream) { stream->is_at_end = stream->has_failed = false; }
int feof_unlocked(FILE *stream) { return stream->is_at_end; }
int ferror_unlocked(FILE *stream) { return stream->has_failed; }
int fileno_unlocked(FILE *stream) { return fileno(stream); }
int fflush_unlocked(FILE *stream) { return fflush(stream); }

void clearerr(FILE *stream) {
    LOCK_STREAM(stream);
    clearerr_unlocked(stream);
}

int feof(FILE *stream) {
    LOCK_STREAM(stream);
    return feof_unlocked(stream);
}

int ferror(FILE *stream) {
    LOCK_STREAM(stream);
    return ferror_unlocked(stream);
}

int fileno(FILE *stream) { return stream->fd < 0 ? fail_with(EBADF) : stream->fd; }

NOINLINE int fwide(FILE *stream, int orientation) {
    LOCK_STREAM(stream);
    if (!stream->orientation)
        stream->orientation = (orientation > 0) - (orientation < 0);
    return stream->orientation;
}

void perror(const char *prefix) {
    bool has_prefix = prefix && *prefix;
    fprintf(stderr, "%s%s%s\n", has_prefix ? prefix : "", has_prefix ? ": " : "", strerror(errno));
}
