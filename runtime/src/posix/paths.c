/* POSIX: the working directory, and taking paths apart and resolving them. */
#include <base.h>
#include <fcntl.h>
#include <kernel.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int chdir(const char *path) { return SYSTEM_CALL(SYS_chdir, path); }
int fchdir(int fd) { return SYSTEM_CALL(SYS_fchdir, fd); }

static char *null_with(int error) {
    errno = error;
    return NULL;
}

/* Returns the size of the path, or -1. The kernel calls a folder outside the process's root "(unreachable)". */
static long working_directory(char *path, size_t size) {
    long length = SYSTEM_CALL(SYS_getcwd, path, size);
    return length < 0 || *path == '/' ? length : fail_with(ENOENT);
}

char *getcwd(char *path, size_t size) {
    if (path)
        return size == 0 ? null_with(EINVAL) : working_directory(path, size) < 0 ? NULL : path;
    char found[PATH_MAX];
    long length = working_directory(found, size ? smaller(size, sizeof found) : sizeof found);
    return length >= 0 && (path = malloc(size ? size : (size_t)length)) ? strcpy(path, found) : NULL;
}

/* These return the length that is left of a path. A slash at its start always stays. */
static size_t without_slashes(const char *path, size_t length) {
    while (length > 1 && path[length - 1] == '/')
        length--;
    return length;
}

static size_t without_name(const char *path, size_t length) {
    while (length > 0 && path[length - 1] != '/')
        length--;
    return length;
}

char *basename(char *path) {
    if (!path || !*path)
        return ".";
    size_t end = without_slashes(path, strlen(path));
    if (path[end])
        path[end] = 0;
    return end == 1 ? path : path + without_name(path, end);
}

char *dirname(char *path) {
    size_t end = path ? without_slashes(path, without_name(path, without_slashes(path, strlen(path)))) : 0;
    if (end == 0)
        return ".";
    if (path[end])
        path[end] = 0;
    return path;
}

/* A path being resolved: the part that is done, which is empty for the root, and what follows it. */
struct walk {
    char done[PATH_MAX], storage[PATH_MAX];
    size_t length;
    char *rest; /* ends where storage ends */
};

/* Puts text in front of the rest of the path. Returns 0 or an error number, as do the next two. */
static int prepend(struct walk *walk, const char *text, size_t length) {
    if (length > (size_t)(walk->rest - walk->storage))
        return ENAMETOOLONG;
    walk->rest = memcpy(walk->rest - length, text, length);
    if (*text == '/')
        walk->length = 0;
    return 0;
}

static int enter(struct walk *walk, const char *name, size_t length, int *links) {
    enum { MOST_LINKS = 40 };
    size_t end = walk->length + 1 + length;
    if (end + 2 > PATH_MAX)
        return ENAMETOOLONG;
    walk->done[walk->length] = '/';
    memcpy(walk->done + walk->length + 1, name, length);
    walk->done[end] = 0;

    char target[PATH_MAX];
    long result = __builtin_syscall(SYS_readlinkat, AT_FDCWD, walk->done, target, sizeof target);
    if (result >= 0)
        return ++*links > MOST_LINKS ? ELOOP : prepend(walk, target, result);
    if (result != -EINVAL)
        return -result;
    walk->length = end;
    strcpy(walk->done + end, "/");
    return *walk->rest ? -__builtin_syscall(SYS_faccessat, AT_FDCWD, walk->done, F_OK) : 0; /* it must be a folder */
}

static int resolve(struct walk *walk) {
    int error = 0, links = 0;
    while (!error && *(walk->rest += strspn(walk->rest, "/"))) {
        const char *name = walk->rest;
        size_t length = strcspn(name, "/");
        walk->rest += length;
        if (length == 2 && name[0] == '.' && name[1] == '.')
            walk->length = walk->length ? without_name(walk->done, walk->length) - 1 : 0;
        else if (length != 1 || name[0] != '.')
            error = enter(walk, name, length, &links);
    }
    return error;
}

char *realpath(const char *path, char *resolved) {
    if (!path || !*path)
        return null_with(path ? ENOENT : EINVAL);
    struct walk walk;
    walk.rest = walk.storage + sizeof walk.storage;
    if (*path != '/') {
        if (working_directory(walk.done, sizeof walk.done) < 0)
            return NULL;
        walk.length = walk.done[1] ? strlen(walk.done) : 0;
    }
    int error = prepend(&walk, path, strlen(path) + 1);
    if (error || (error = resolve(&walk)))
        return null_with(error);
    strcpy(walk.done + walk.length, walk.length ? "" : "/");
    return resolved ? strcpy(resolved, walk.done) : strdup(walk.done);
}
