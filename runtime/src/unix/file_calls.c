/* POSIX and Linux: the rarer calls on files and their descriptors. */
#define _GNU_SOURCE
#include <base.h>
#include <fcntl.h>
#include <kernel.h>
#include <limits.h>
#include <stdio.h>
#include <sys/inotify.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/statvfs.h>
#include <sys/uio.h>
#include <unistd.h>

int pipe2(int *ends, int flags) { return SYSTEM_CALL(SYS_pipe2, ends, flags); }
int dup3(int fd, int target, int flags) { return SYSTEM_CALL(SYS_dup3, fd, target, flags); }
int memfd_create(const char *name, unsigned flags) { return SYSTEM_CALL(SYS_memfd_create, name, flags); }
int mlock(const void *address, size_t size) { return SYSTEM_CALL(SYS_mlock, address, size); }
int munlock(const void *address, size_t size) { return SYSTEM_CALL(SYS_munlock, address, size); }
void sync(void) { __builtin_syscall(SYS_sync); }

ssize_t preadv(int fd, const struct iovec *parts, int count, off_t offset) {
    return BLOCKING_CALL(SYS_preadv, fd, parts, count, offset, 0);
}

ssize_t pwritev(int fd, const struct iovec *parts, int count, off_t offset) {
    return BLOCKING_CALL(SYS_pwritev, fd, parts, count, offset, 0);
}

ssize_t sendfile(int to, int from, off_t *offset, size_t size) { return SYSTEM_CALL(SYS_sendfile, to, from, offset, size); }
int posix_fallocate(int fd, off_t offset, off_t size) { return -__builtin_syscall(SYS_fallocate, fd, 0, offset, size); }

int posix_fadvise(int fd, off_t offset, off_t size, int advice) {
    return -__builtin_syscall(SYS_fadvise64, fd, offset, size, advice);
}

int lockf(int fd, int command, off_t size) {
    struct flock lock = {command == F_ULOCK ? F_UNLCK : F_WRLCK, SEEK_CUR, .l_len = size};
    if (command < F_ULOCK || command > F_TEST)
        return fail_with(EINVAL);
    if (fcntl(fd, command == F_TEST ? F_GETLK : command == F_LOCK ? F_SETLKW : F_SETLK, &lock) < 0)
        return -1;
    return command == F_TEST && lock.l_type != F_UNLCK ? fail_with(EACCES) : 0;
}

int faccessat(int folder, const char *path, int wanted, int flags) {
    if (flags == AT_EACCESS && getuid() == geteuid() && getgid() == getegid())
        flags = 0; /* which older kernels need */
    return SYSTEM_CALL(flags ? SYS_faccessat2 : SYS_faccessat, folder, path, wanted, flags);
}

/* A symbolic link has no mode to change. Any other file is held open, so that no link can take its place. */
int fchmodat(int folder, const char *path, mode_t mode, int flags) {
    if (flags != AT_SYMLINK_NOFOLLOW)
        return flags ? fail_with(EINVAL) : SYSTEM_CALL(SYS_fchmodat, folder, path, mode);
    int fd = openat(folder, path, O_PATH | O_NOFOLLOW | O_CLOEXEC);
    if (fd < 0)
        return -1;
    struct stat status;
    char held[32];
    snprintf(held, sizeof held, "/proc/self/fd/%d", fd);
    int result = fstat(fd, &status) < 0 ? -1 : S_ISLNK(status.st_mode) ? fail_with(EOPNOTSUPP) : chmod(held, mode);
    close(fd);
    return result;
}

int fchownat(int folder, const char *path, uid_t user, gid_t group, int flags) {
    return SYSTEM_CALL(SYS_fchownat, folder, path, user, group, flags);
}

int lchown(const char *path, uid_t user, gid_t group) { return fchownat(AT_FDCWD, path, user, group, AT_SYMLINK_NOFOLLOW); }

int linkat(int target_folder, const char *target, int folder, const char *path, int flags) {
    return SYSTEM_CALL(SYS_linkat, target_folder, target, folder, path, flags);
}

int symlinkat(const char *target, int folder, const char *path) { return SYSTEM_CALL(SYS_symlinkat, target, folder, path); }

ssize_t readlinkat(int folder, const char *path, char *target, size_t size) {
    return SYSTEM_CALL(SYS_readlinkat, folder, path, target, size);
}

int renameat(int from_folder, const char *from, int to_folder, const char *to) {
    return SYSTEM_CALL(SYS_renameat, from_folder, from, to_folder, to);
}

int mknodat(int folder, const char *path, mode_t mode, dev_t device) {
    return device != (uint32)device ? fail_with(EINVAL) : SYSTEM_CALL(SYS_mknodat, folder, path, mode, device);
}

int mknod(const char *path, mode_t mode, dev_t device) { return mknodat(AT_FDCWD, path, mode, device); }
int mkfifoat(int folder, const char *path, mode_t mode) { return mknodat(folder, path, mode | S_IFIFO, 0); }

int statfs(const char *path, struct statfs *system) { return SYSTEM_CALL(SYS_statfs, path, system); }
int fstatfs(int fd, struct statfs *system) { return SYSTEM_CALL(SYS_fstatfs, fd, system); }

static int make_portable(const struct statfs *s, struct statvfs *result) {
    enum { FLAGS_ARE_VALID = 0x20 };
    *result = (struct statvfs){s->f_bsize, s->f_frsize, s->f_blocks, s->f_bfree, s->f_bavail, s->f_files, s->f_ffree,
                               s->f_ffree, load64(&s->f_fsid), s->f_flags & ~FLAGS_ARE_VALID, s->f_namelen};
    return 0;
}

int statvfs(const char *path, struct statvfs *result) {
    struct statfs system;
    return statfs(path, &system) < 0 ? -1 : make_portable(&system, result);
}

int fstatvfs(int fd, struct statvfs *result) {
    struct statfs system;
    return fstatfs(fd, &system) < 0 ? -1 : make_portable(&system, result);
}

static long limit_in(const struct statfs *system, int name) {
    if (name == _PC_NAME_MAX)
        return system->f_namelen;
    return name == _PC_PATH_MAX ? PATH_MAX : name == _PC_PIPE_BUF ? PIPE_BUF : fail_with(EINVAL);
}

long pathconf(const char *path, int name) {
    struct statfs system;
    return statfs(path, &system) < 0 ? -1 : limit_in(&system, name);
}

long fpathconf(int fd, int name) {
    struct statfs system;
    return fstatfs(fd, &system) < 0 ? -1 : limit_in(&system, name);
}

int inotify_init(void) { return inotify_init1(0); }
int inotify_init1(int flags) { return SYSTEM_CALL(SYS_inotify_init1, flags); }
int inotify_add_watch(int fd, const char *path, uint32_t mask) { return SYSTEM_CALL(SYS_inotify_add_watch, fd, path, mask); }
int inotify_rm_watch(int fd, int watch) { return SYSTEM_CALL(SYS_inotify_rm_watch, fd, watch); }
