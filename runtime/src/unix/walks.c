/* POSIX: listing a directory, and walking a tree of them. */
#define _GNU_SOURCE
#include <base.h>
#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <kernel.h>
#include <limits.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int alphasort(const struct dirent **a, const struct dirent **b) { return strcmp((*a)->d_name, (*b)->d_name); }

static void free_entries(struct dirent **entries, size_t count) {
    while (count > 0)
        free(entries[--count]);
    free(entries);
}

static bool append_entry(struct dirent ***entries, size_t count, const struct dirent *entry) {
    if ((count & (count + 1)) == 0) { /* the capacity is one less than a power of two */
        struct dirent **grown = reallocarray(*entries, 2 * count + 1, sizeof *grown);
        if (!grown)
            return false;
        *entries = grown;
    }
    struct dirent *copy = (*entries)[count] = malloc(entry->d_reclen);
    return copy && memcpy(copy, entry, entry->d_reclen);
}

int scandir(const char *path, struct dirent ***result, int (*wants)(const struct dirent *),
            int (*compare)(const struct dirent **, const struct dirent **)) {
    DIR *directory = opendir(path);
    if (!directory)
        return -1;
    struct dirent **entries = NULL, *entry;
    int count = 0, saved = errno;
    while (errno = 0, (entry = readdir(directory))) {
        if (wants && !wants(entry))
            continue;
        if (!append_entry(&entries, count, entry))
            break;
        count++;
    }
    int error = errno;
    closedir(directory);
    if (error) {
        free_entries(entries, count);
        return fail_with(error);
    }
    if (compare)
        qsort(entries, count, sizeof *entries, (int (*)(const void *, const void *))compare);
    errno = saved;
    *result = entries;
    return count;
}

/* Each directory is listed whole before it is entered, so a walk holds no descriptors but those for FTW_CHDIR. */
struct walk {
    int (*visit)(const char *, const struct stat *, int, struct FTW *);
    int (*visit_simply)(const char *, const struct stat *, int);
    int flags;
    int origin; /* the directory that path starts from */
    dev_t device;
    void *seen; /* a tree of the directories so far, to which a link may lead again */
    char path[PATH_MAX];
};

struct identity {
    dev_t device;
    ino_t number;
};

static int compare_identities(const void *a, const void *b) { return memcmp(a, b, sizeof(struct identity)); }

/* Returns 1 for a directory that is new, 0 for one that is not, or -1. */
static int note_directory(struct walk *w, const struct stat *status) {
    struct identity *identity = malloc(sizeof *identity), **found = NULL;
    if (identity) {
        *identity = (struct identity){status->st_dev, status->st_ino};
        found = tsearch(identity, &w->seen, compare_identities);
    }
    if (found && *found == identity)
        return 1;
    free(identity);
    return found ? 0 : -1;
}

/* Under FTW_CHDIR, changes to the directory that the first length bytes of the path name. */
static int change_to(struct walk *w, size_t length) {
    if (!(w->flags & FTW_CHDIR))
        return 0;
    char next = w->path[length];
    w->path[length] = 0;
    int result = fchdir(w->origin) < 0 ? -1 : length ? chdir(w->path) : 0;
    w->path[length] = next;
    return result;
}

static int report(struct walk *w, const struct stat *status, int kind, struct FTW place) {
    if (change_to(w, kind == FTW_DP ? strlen(w->path) : (size_t)place.base) < 0)
        return -1;
    if (w->visit)
        return w->visit(w->path, status, kind, &place);
    return w->visit_simply(w->path, status, kind == FTW_SLN ? FTW_NS : kind);
}

static int is_child(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static int walk_file(struct walk *, struct FTW place);

static int walk_directory(struct walk *w, const struct stat *status, struct FTW place) {
    struct dirent **entries;
    int count = change_to(w, 0) < 0 ? -1 : scandir(w->path, &entries, is_child, NULL);
    if (count < 0)
        return errno == EACCES ? report(w, status, FTW_DNR, place) : -1;
    int result = w->flags & FTW_DEPTH ? 0 : report(w, status, FTW_D, place);
    size_t length = strlen(w->path), base = length + (w->path[length - 1] != '/');
    for (int i = 0; i < count && result == 0; i++) {
        if (base + strlen(entries[i]->d_name) >= sizeof w->path) {
            result = fail_with(ENAMETOOLONG);
            break;
        }
        w->path[base - 1] = '/';
        strcpy(w->path + base, entries[i]->d_name);
        result = walk_file(w, (struct FTW){base, place.level + 1});
    }
    w->path[length] = 0;
    free_entries(entries, count);
    return result == 0 && w->flags & FTW_DEPTH ? report(w, status, FTW_DP, place) : result;
}

static int walk_file(struct walk *w, struct FTW place) {
    struct stat status = {0};
    if (fstatat(w->origin, w->path, &status, w->flags & FTW_PHYS ? AT_SYMLINK_NOFOLLOW : 0) < 0) {
        if (errno != EACCES && errno != ENOENT)
            return -1;
        if (fstatat(w->origin, w->path, &status, AT_SYMLINK_NOFOLLOW) == 0 && S_ISLNK(status.st_mode))
            return report(w, &status, FTW_SLN, place);
        return place.level == 0 ? -1 : report(w, &status, FTW_NS, place);
    }
    if (place.level == 0)
        w->device = status.st_dev;
    if (w->flags & FTW_MOUNT && status.st_dev != w->device)
        return 0;
    if (!S_ISDIR(status.st_mode))
        return report(w, &status, S_ISLNK(status.st_mode) ? FTW_SL : FTW_F, place);
    int is_new = w->flags & FTW_PHYS ? 1 : note_directory(w, &status);
    return is_new > 0 ? walk_directory(w, &status, place) : is_new;
}

static int walk_tree(struct walk *w, const char *path) {
    size_t length = strlen(path);
    if (length >= sizeof w->path)
        return fail_with(ENAMETOOLONG);
    while (length > 1 && path[length - 1] == '/')
        length--;
    memcpy(w->path, path, length);
    const char *slash = strrchr(w->path, '/');
    w->origin = w->flags & FTW_CHDIR ? open(".", O_PATH | O_CLOEXEC) : AT_FDCWD;
    if (w->origin == -1)
        return -1;
    int result = walk_file(w, (struct FTW){slash ? slash + 1 - w->path : 0});
    tdestroy(w->seen, free);
    if (change_to(w, 0) < 0)
        result = -1;
    if (w->origin != AT_FDCWD)
        close(w->origin);
    return result;
}

int nftw(const char *path, int (*visit)(const char *, const struct stat *, int, struct FTW *), int most_fds, int flags) {
    if (flags & ~(FTW_PHYS | FTW_MOUNT | FTW_CHDIR | FTW_DEPTH))
        return fail_with(EINVAL);
    return walk_tree(&(struct walk){visit, .flags = flags}, path);
}

int ftw(const char *path, int (*visit)(const char *, const struct stat *, int), int most_fds) {
    return walk_tree(&(struct walk){.visit_simply = visit}, path);
}
