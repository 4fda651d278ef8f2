/* POSIX and Linux: further ways to wait for file descriptors. */
#define _GNU_SOURCE
#include <base.h>
#include <kernel.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/select.h>
#include <unistd.h>

/* In these two the kernel counts the limit down, so it gets a copy. */
int ppoll(struct pollfd *fds, nfds_t count, const struct timespec *limit, const sigset_t *mask) {
    struct timespec left = limit ? *limit : (struct timespec){0};
    return BLOCKING_CALL(SYS_ppoll, fds, count, limit ? &left : NULL, mask, sizeof mask->__bits);
}

int pselect(int count, fd_set *readable, fd_set *writable, fd_set *exceptional, const struct timespec *limit,
            const sigset_t *mask) {
    struct timespec left = limit ? *limit : (struct timespec){0};
    uint64 mask_and_size[] = {(uint64)mask, sizeof mask->__bits};
    return BLOCKING_CALL(SYS_pselect6, count, readable, writable, exceptional, limit ? &left : NULL, mask_and_size);
}

int epoll_create1(int flags) { return SYSTEM_CALL(SYS_epoll_create1, flags); }
int epoll_create(int size) { return size > 0 ? epoll_create1(0) : fail_with(EINVAL); }

int epoll_ctl(int set, int operation, int fd, struct epoll_event *event) {
    return SYSTEM_CALL(SYS_epoll_ctl, set, operation, fd, event);
}

int epoll_pwait(int set, struct epoll_event *events, int count, int milliseconds, const sigset_t *mask) {
    return BLOCKING_CALL(SYS_epoll_pwait, set, events, count, milliseconds, mask, sizeof mask->__bits);
}

int epoll_wait(int set, struct epoll_event *events, int count, int milliseconds) {
    return epoll_pwait(set, events, count, milliseconds, NULL);
}

int eventfd(unsigned count, int flags) { return SYSTEM_CALL(SYS_eventfd2, count, flags); }
int eventfd_read(int fd, eventfd_t *count) { return read(fd, count, sizeof *count) == sizeof *count ? 0 : -1; }
int eventfd_write(int fd, eventfd_t count) { return write(fd, &count, sizeof count) == sizeof count ? 0 : -1; }
