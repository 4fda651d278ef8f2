/* The checked forms of the calls that the kernel fills a buffer for. */
#include <checked.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/select.h>
#include <unistd.h>

ssize_t __read_chk(int fd, void *to, size_t n, size_t room) { return read(fd, to, fitting(n, room)); }
ssize_t __pread_chk(int fd, void *to, size_t n, off_t offset, size_t room) { return pread(fd, to, fitting(n, room), offset); }
ssize_t __readlink_chk(const char *path, char *to, size_t n, size_t room) { return readlink(path, to, fitting(n, room)); }
char *__getcwd_chk(char *to, size_t n, size_t room) { return getcwd(to, fitting(n, room)); }
int __gethostname_chk(char *to, size_t n, size_t room) { return gethostname(to, fitting(n, room)); }
int __poll_chk(struct pollfd *fds, nfds_t n, int timeout, size_t room) { return poll(fds, fitting(n, room / sizeof *fds), timeout); }

char *__realpath_chk(const char *path, char *to, size_t room) {
    fitting(PATH_MAX, room);
    return realpath(path, to);
}

/* Returns the word of an fd_set that holds a descriptor. */
long __fdelt_chk(long fd) { return fitting(fd, FD_SETSIZE - 1) / 64; }
