/* POSIX: opening, reading, writing and waiting for file descriptors. */
#include <base.h>
#include <fcntl.h>
#include <kernel.h>
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/uio.h>
#include <unistd.h>

/* Declares name as the argument after last. If there is none it is rubbish, which the kernel ignores. */
#define OPTIONAL_ARGUMENT(name, last) \
    va_list rest;                     \
    va_start(rest, last);             \
    long name = va_arg(rest, long);   \
    va_end(rest)

int open(const char *path, int flags, ...) {
    OPTIONAL_ARGUMENT(mode, flags);
    return BLOCKING_CALL(SYS_openat, AT_FDCWD, path, flags, mode);
}

int openat(int folder, const char *path, int flags, ...) {
    OPTIONAL_ARGUMENT(mode, flags);
    return BLOCKING_CALL(SYS_openat, folder, path, flags, mode);
}

int fcntl(int fd, int command, ...) {
    OPTIONAL_ARGUMENT(argument, command);
    return command == F_SETLKW ? BLOCKING_CALL(SYS_fcntl, fd, command, argument) : SYSTEM_CALL(SYS_fcntl, fd, command, argument);
}

int ioctl(int fd, unsigned long request, ...) {
    OPTIONAL_ARGUMENT(argument, request);
    return SYSTEM_CALL(SYS_ioctl, fd, request, argument);
}

int creat(const char *path, mode_t mode) {
    return BLOCKING_CALL(SYS_openat, AT_FDCWD, path, O_WRONLY | O_CREAT | O_TRUNC, mode);
}

int close(int fd) { return BLOCKING_CALL(SYS_close, fd); }
int pipe(int *ends) { return SYSTEM_CALL(SYS_pipe2, ends, 0); }
int dup(int fd) { return SYSTEM_CALL(SYS_dup, fd); }

int dup2(int fd, int target) {
    if (fd == target)
        return SYSTEM_CALL(SYS_fcntl, fd, F_GETFD) < 0 ? -1 : fd;
    return SYSTEM_CALL(SYS_dup3, fd, target, 0);
}

ssize_t read(int fd, void *to, size_t size) { return BLOCKING_CALL(SYS_read, fd, to, size); }
ssize_t write(int fd, const void *from, size_t size) { return BLOCKING_CALL(SYS_write, fd, from, size); }
ssize_t pread(int fd, void *to, size_t size, off_t offset) { return BLOCKING_CALL(SYS_pread64, fd, to, size, offset); }

ssize_t pwrite(int fd, const void *from, size_t size, off_t offset) {
    return BLOCKING_CALL(SYS_pwrite64, fd, from, size, offset);
}

ssize_t readv(int fd, const struct iovec *parts, int count) { return BLOCKING_CALL(SYS_readv, fd, parts, count); }
ssize_t writev(int fd, const struct iovec *parts, int count) { return BLOCKING_CALL(SYS_writev, fd, parts, count); }
off_t lseek(int fd, off_t offset, int origin) { return SYSTEM_CALL(SYS_lseek, fd, offset, origin); }
int ftruncate(int fd, off_t size) { return SYSTEM_CALL(SYS_ftruncate, fd, size); }
int fsync(int fd) { return BLOCKING_CALL(SYS_fsync, fd); }
int fdatasync(int fd) { return BLOCKING_CALL(SYS_fdatasync, fd); }
int flock(int fd, int operation) { return SYSTEM_CALL(SYS_flock, fd, operation); }

int poll(struct pollfd *fds, nfds_t count, int milliseconds) {
    struct timespec limit = {milliseconds / 1000, milliseconds % 1000 * 1000000L};
    return BLOCKING_CALL(SYS_ppoll, fds, count, milliseconds < 0 ? NULL : &limit, 0, 0);
}

int select(int count, fd_set *readable, fd_set *writable, fd_set *exceptional, struct timeval *limit) {
    struct timespec left;
    if (limit) {
        if (limit->tv_sec < 0 || limit->tv_usec < 0)
            return fail_with(EINVAL);
        uint64 seconds = (uint64)limit->tv_sec + limit->tv_usec / 1000000;
        left = (struct timespec){smaller(seconds, LONG_MAX), limit->tv_usec % 1000000 * 1000};
    }
    int ready = BLOCKING_CALL(SYS_pselect6, count, readable, writable, exceptional, limit ? &left : NULL, 0);
    if (limit)
        *limit = (struct timeval){left.tv_sec, left.tv_nsec / 1000};
    return ready;
}
