/* POSIX: reading directories. */
#include <base.h>
#include <dirent.h>
#include <fcntl.h>
#include <kernel.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { ENTRIES_SIZE = 1 << 14 };

struct __directory {
    int fd;
    size_t next, end;
    char entries[ENTRIES_SIZE + sizeof(struct dirent)]; /* a program may copy the last as a whole struct */
};

DIR *fdopendir(int fd) {
    struct stat status;
    if (SYSTEM_CALL(SYS_fstat, fd, &status) < 0)
        return NULL;
    if (!S_ISDIR(status.st_mode)) {
        errno = ENOTDIR;
        return NULL;
    }
    DIR *directory = malloc(sizeof *directory);
    if (directory) {
        directory->fd = fd;
        directory->next = directory->end = 0;
    }
    return directory;
}

DIR *opendir(const char *path) {
    int fd = SYSTEM_CALL(SYS_openat, AT_FDCWD, path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    DIR *directory = fd < 0 ? NULL : fdopendir(fd);
    if (fd >= 0 && !directory)
        __builtin_syscall(SYS_close, fd);
    return directory;
}

struct dirent *readdir(DIR *directory) {
    if (directory->next == directory->end) {
        long size = __builtin_syscall(SYS_getdents64, directory->fd, directory->entries, ENTRIES_SIZE);
        if (size < 0 && size != -ENOENT) /* a directory that was removed is just empty */
            errno = -size;
        if (size <= 0)
            return NULL;
        directory->next = 0;
        directory->end = size;
    }
    struct dirent *entry = (struct dirent *)(directory->entries + directory->next);
    directory->next += entry->d_reclen;
    return entry;
}

void rewinddir(DIR *directory) {
    __builtin_syscall(SYS_lseek, directory->fd, 0, SEEK_SET);
    directory->next = directory->end = 0;
}

int closedir(DIR *directory) {
    int fd = directory->fd;
    free(directory);
    return SYSTEM_CALL(SYS_close, fd);
}

int dirfd(DIR *directory) { return directory->fd; }
