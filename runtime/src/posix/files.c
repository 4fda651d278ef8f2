/* POSIX: the names, status and attributes of files. */
#include <base.h>
#include <fcntl.h>
#include <kernel.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>
#include <utime.h>

int stat(const char *path, struct stat *status) { return SYSTEM_CALL(SYS_newfstatat, AT_FDCWD, path, status, 0); }

int lstat(const char *path, struct stat *status) {
    return SYSTEM_CALL(SYS_newfstatat, AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
}

int fstatat(int folder, const char *path, struct stat *status, int flags) {
    return SYSTEM_CALL(SYS_newfstatat, folder, path, status, flags);
}

int fstat(int fd, struct stat *status) { return SYSTEM_CALL(SYS_fstat, fd, status); }
int access(const char *path, int wanted) { return SYSTEM_CALL(SYS_faccessat, AT_FDCWD, path, wanted); }

int chmod(const char *path, mode_t mode) { return SYSTEM_CALL(SYS_fchmodat, AT_FDCWD, path, mode); }
int fchmod(int fd, mode_t mode) { return SYSTEM_CALL(SYS_fchmod, fd, mode); }

int chown(const char *path, uid_t user, gid_t group) {
    return SYSTEM_CALL(SYS_fchownat, AT_FDCWD, path, user, group, 0);
}

int fchown(int fd, uid_t user, gid_t group) { return SYSTEM_CALL(SYS_fchown, fd, user, group); }
int truncate(const char *path, off_t size) { return SYSTEM_CALL(SYS_truncate, path, size); }
mode_t umask(mode_t mask) { return __builtin_syscall(SYS_umask, mask); }

int mkdir(const char *path, mode_t mode) { return SYSTEM_CALL(SYS_mkdirat, AT_FDCWD, path, mode); }
int mkdirat(int folder, const char *path, mode_t mode) { return SYSTEM_CALL(SYS_mkdirat, folder, path, mode); }
int mkfifo(const char *path, mode_t mode) { return SYSTEM_CALL(SYS_mknodat, AT_FDCWD, path, mode | S_IFIFO, 0); }
int link(const char *target, const char *path) { return SYSTEM_CALL(SYS_linkat, AT_FDCWD, target, AT_FDCWD, path, 0); }
int symlink(const char *target, const char *path) { return SYSTEM_CALL(SYS_symlinkat, target, AT_FDCWD, path); }

ssize_t readlink(const char *path, char *target, size_t size) {
    return SYSTEM_CALL(SYS_readlinkat, AT_FDCWD, path, target, size);
}

int unlink(const char *path) { return SYSTEM_CALL(SYS_unlinkat, AT_FDCWD, path, 0); }
int unlinkat(int folder, const char *path, int flags) { return SYSTEM_CALL(SYS_unlinkat, folder, path, flags); }
int rmdir(const char *path) { return SYSTEM_CALL(SYS_unlinkat, AT_FDCWD, path, AT_REMOVEDIR); }

int utimensat(int folder, const char *path, const struct timespec *times, int flags) {
    return SYSTEM_CALL(SYS_utimensat, folder, path, times, flags);
}

int futimens(int fd, const struct timespec *times) { return SYSTEM_CALL(SYS_utimensat, fd, NULL, times, 0); }

int utimes(const char *path, const struct timeval *times) {
    struct timespec precise[2];
    for (int i = 0; times && i < 2; i++) {
        if (times[i].tv_usec < 0 || times[i].tv_usec >= 1000000)
            return fail_with(EINVAL);
        precise[i] = (struct timespec){times[i].tv_sec, times[i].tv_usec * 1000};
    }
    return SYSTEM_CALL(SYS_utimensat, AT_FDCWD, path, times ? precise : NULL, 0);
}

int utime(const char *path, const struct utimbuf *times) {
    return utimes(path, times ? (struct timeval[]){{times->actime}, {times->modtime}} : NULL);
}
