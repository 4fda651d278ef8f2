/* POSIX: semaphores with names. Each is a small file in shared memory, which every user maps. */
#include <fcntl.h>
#include <kernel.h>
#include <limits.h>
#include <locks.h>
#include <semaphore.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

#define FOLDER "/dev/shm/"

enum { PATH_SIZE = sizeof FOLDER + NAME_MAX };

/* Opening a semaphore again must give the same address. */
static struct opened {
    sem_t *semaphore;
    ino_t file;
    size_t count;
    struct opened *next;
} *opened;

static int path_for(const char *name, char *path) {
    name += strspn(name, "/");
    if (!*name || strchr(name, '/'))
        return fail_with(EINVAL);
    return snprintf(path, PATH_SIZE, FOLDER "sem.%s", name) < PATH_SIZE ? 0 : fail_with(ENAMETOOLONG);
}

/* The file gets its name only once it is filled in. Returns its descriptor, or -1. */
static int create(const char *path, mode_t mode, unsigned value) {
    sem_t semaphore;
    char draft[40];
    snprintf(draft, sizeof draft, FOLDER "new.%d.%lx", __self.tid, (uint64)clock());
    if (sem_init(&semaphore, true, value) < 0)
        return -1;
    int fd = SYSTEM_CALL(SYS_openat, AT_FDCWD, draft, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (fd < 0)
        return -1;
    bool is_made = SYSTEM_CALL(SYS_write, fd, &semaphore, sizeof semaphore) == sizeof semaphore &&
                   SYSTEM_CALL(SYS_linkat, AT_FDCWD, draft, AT_FDCWD, path, 0) == 0;
    __builtin_syscall(SYS_unlinkat, AT_FDCWD, draft, 0);
    if (!is_made)
        __builtin_syscall(SYS_close, fd);
    return is_made ? fd : -1;
}

static int open_or_create(const char *path, int flags, mode_t mode, unsigned value) {
    if (flags & O_CREAT && flags & O_EXCL)
        return create(path, mode, value);
    for (;;) { /* another process may create or remove it in between */
        int fd = SYSTEM_CALL(SYS_openat, AT_FDCWD, path, O_RDWR | O_NOFOLLOW | O_CLOEXEC);
        if (fd >= 0 || errno != ENOENT || !(flags & O_CREAT))
            return fd;
        if ((fd = create(path, mode, value)) >= 0 || errno != EEXIST)
            return fd;
    }
}

static sem_t *map(int fd) {
    struct stat status;
    if (fstat(fd, &status) < 0)
        return SEM_FAILED;
    HOLD(SEMAPHORES_LOCK);
    struct opened *entry = opened;
    while (entry && entry->file != status.st_ino)
        entry = entry->next;
    if (!entry) {
        if (!(entry = malloc(sizeof *entry)))
            return SEM_FAILED;
        *entry = (struct opened){mmap(NULL, sizeof(sem_t), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0), status.st_ino, 0, opened};
        if (entry->semaphore == MAP_FAILED) {
            free(entry);
            return SEM_FAILED;
        }
        opened = entry;
    }
    entry->count++;
    return entry->semaphore;
}

sem_t *sem_open(const char *name, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    mode_t mode = flags & O_CREAT ? va_arg(rest, mode_t) : 0;
    unsigned value = flags & O_CREAT ? va_arg(rest, unsigned) : 0;
    va_end(rest);
    char path[PATH_SIZE];
    int fd = path_for(name, path) < 0 ? -1 : open_or_create(path, flags, mode, value);
    if (fd < 0)
        return SEM_FAILED;
    sem_t *semaphore = map(fd);
    __builtin_syscall(SYS_close, fd);
    return semaphore;
}

int sem_close(sem_t *semaphore) {
    HOLD(SEMAPHORES_LOCK);
    for (struct opened **link = &opened, *entry; (entry = *link); link = &entry->next) {
        if (entry->semaphore != semaphore)
            continue;
        if (--entry->count == 0) {
            munmap(semaphore, sizeof *semaphore);
            *link = entry->next;
            free(entry);
        }
        return 0;
    }
    return fail_with(EINVAL);
}

int sem_unlink(const char *name) {
    char path[PATH_SIZE];
    return path_for(name, path) < 0 ? fail_with(ENOENT) : SYSTEM_CALL(SYS_unlinkat, AT_FDCWD, path, 0);
}
