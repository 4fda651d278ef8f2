/* POSIX: the paths that match a pattern of the shell, with GNU's braces and tildes. */
#include <base.h>
#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <glob.h>
#include <limits.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct search {
    int flags;
    int (*report)(const char *, int);
    glob_t *result;
    size_t capacity; /* of gl_pathv, if this call has allocated it */
    char path[PATH_MAX + 1];
};

static bool is_escape(const struct search *s, const char *at) {
    return at[0] == '\\' && at[1] && !(s->flags & GLOB_NOESCAPE);
}

/* Returns the first of some bytes in a pattern that is not escaped, or its end. */
static const char *find_any(const struct search *s, const char *pattern, const char *bytes) {
    while (!strchr(bytes, *pattern))
        pattern += is_escape(s, pattern) ? 2 : 1;
    return pattern;
}

/* This and the functions below return 0, GLOB_NOSPACE or GLOB_ABORTED. */
static int add_result(struct search *s, const char *path) {
    glob_t *result = s->result;
    size_t used = result->gl_offs + result->gl_pathc;
    if (used + 2 > s->capacity) {
        char **paths = reallocarray(result->gl_pathv, 2 * used + 2, sizeof *paths);
        if (!paths)
            return GLOB_NOSPACE;
        result->gl_pathv = paths;
        s->capacity = 2 * used + 2;
    }
    if (!(result->gl_pathv[used] = strdup(path)))
        return GLOB_NOSPACE;
    result->gl_pathv[used + 1] = NULL;
    result->gl_pathc++;
    return 0;
}

/* Adds the path, which has the given length, if there is such a file. */
static int add_file(struct search *s, size_t length, bool is_known_to_exist) {
    struct stat status;
    bool is_folder = s->flags & (GLOB_MARK | GLOB_ONLYDIR) && stat(s->path, &status) == 0 && S_ISDIR(status.st_mode);
    if (!is_folder && (s->flags & GLOB_ONLYDIR || (!is_known_to_exist && lstat(s->path, &status) < 0)))
        return 0;
    if (is_folder && s->flags & GLOB_MARK && s->path[length - 1] != '/')
        strcpy(s->path + length, "/");
    return add_result(s, s->path);
}

static int report_folder(struct search *s, size_t length, bool is_guessed) {
    int error = errno;
    if (error == ENOTDIR || (is_guessed && (error == ENOENT || error == ELOOP)))
        return 0;
    char *folder = length ? strndup(s->path, length - (length > 1)) : strdup(".");
    if (!folder)
        return GLOB_NOSPACE;
    bool stops = (s->report && s->report(folder, error)) || s->flags & GLOB_ERR;
    free(folder);
    return stops ? GLOB_ABORTED : 0;
}

static int walk(struct search *, size_t length, const char *pattern, bool is_guessed);

/* Goes on with the rest of a pattern from each entry of the path's folder that matches a component. */
static int walk_entries(struct search *s, size_t length, const char *component, const char *rest, bool is_guessed) {
    DIR *folder = opendir(length ? s->path : ".");
    if (!folder)
        return report_folder(s, length, is_guessed);
    int flags = (s->flags & GLOB_PERIOD && !*rest ? 0 : FNM_PERIOD) | (s->flags & GLOB_NOESCAPE ? FNM_NOESCAPE : 0);
    int error = 0;
    for (struct dirent *entry; !error && (entry = readdir(folder));) {
        size_t end = length + strlen(entry->d_name);
        if (end >= PATH_MAX || fnmatch(component, entry->d_name, flags) != 0)
            continue;
        strcpy(s->path + length, entry->d_name);
        error = *rest ? walk(s, end, rest, true) : add_file(s, end, true);
    }
    closedir(folder);
    return error;
}

/* Extends the first length bytes of the path by a pattern. is_guessed says that a wildcard has led to them. */
static int walk(struct search *s, size_t length, const char *pattern, bool is_guessed) {
    const char *wildcard = find_any(s, pattern, "*?["), *component = wildcard;
    while (*wildcard && component > pattern && component[-1] != '/')
        component--;
    for (; pattern < component; pattern++) {
        if (length == PATH_MAX - 1)
            return 0;
        pattern += is_escape(s, pattern);
        s->path[length++] = *pattern;
    }
    s->path[length] = 0;
    if (!*wildcard)
        return add_file(s, length, false);

    const char *rest = component;
    while (*rest && *rest != '/' && !(is_escape(s, rest) && rest[1] == '/'))
        rest += is_escape(s, rest) ? 2 : 1;
    char *alone = strndup(component, rest - component);
    int error = alone ? walk_entries(s, length, alone, rest, is_guessed) : GLOB_NOSPACE;
    free(alone);
    return error;
}

/* Returns the home folder of the user with a name of the given length, or null. */
static const char *home_of(const char *name, size_t length) {
    const char *home = getenv("HOME");
    if (length == 0 && home && *home)
        return home;
    char *alone = strndup(name, length);
    struct passwd *user = !alone ? NULL : length ? getpwnam(alone) : getpwuid(getuid());
    free(alone);
    return user ? user->pw_dir : NULL;
}

static int compare_paths(const void *a, const void *b) { return strcmp(*(char *const *)a, *(char *const *)b); }

static int expand_without_braces(struct search *s, const char *pattern) {
    size_t before = s->result->gl_pathc, length = 0;
    if (*pattern == '~' && s->flags & (GLOB_TILDE | GLOB_TILDE_CHECK)) {
        size_t name_length = strcspn(pattern + 1, "/");
        const char *home = home_of(pattern + 1, name_length);
        if (home && strlen(home) < PATH_MAX) {
            length = stpcpy(s->path, home) - s->path;
            pattern += 1 + name_length;
        } else if (s->flags & GLOB_TILDE_CHECK) {
            s->flags &= ~(GLOB_NOCHECK | GLOB_NOMAGIC);
            return 0;
        }
    }
    int error = walk(s, length, pattern, false);
    size_t added = s->result->gl_pathc - before;
    if (!(s->flags & GLOB_NOSORT))
        qsort(s->result->gl_pathv + s->result->gl_offs + before, added, sizeof(char *), compare_paths);
    return error;
}

/* Returns the comma or the brace that ends an alternative, or else the end of the pattern. */
static const char *end_of_alternative(const struct search *s, const char *at) {
    for (int depth = 0; *(at = find_any(s, at, "{,}")) && (depth > 0 || *at == '{'); at++)
        depth += (*at == '{') - (*at == '}');
    return at;
}

static int expand(struct search *s, const char *pattern, int depth) {
    enum { MOST_DEPTH = 1000 };
    const char *open = s->flags & GLOB_BRACE ? find_any(s, pattern, "{") : "", *close = open;
    while (*close && *close != '}')
        close = end_of_alternative(s, close + 1);
    if (!*close)
        return expand_without_braces(s, pattern);
    char *chosen = depth < MOST_DEPTH ? strdup(pattern) : NULL;
    int error = chosen ? 0 : GLOB_NOSPACE;
    for (const char *start = open, *end; !error && start < close; start = end) {
        end = end_of_alternative(s, ++start);
        strcpy(stpncpy(chosen + (open - pattern), start, end - start), close + 1);
        error = expand(s, chosen, depth + 1);
    }
    free(chosen);
    return error;
}

int glob(const char *pattern, int flags, int (*report)(const char *, int), glob_t *result) {
    if (!(flags & GLOB_APPEND))
        *result = (glob_t){.gl_offs = flags & GLOB_DOOFFS ? result->gl_offs : 0};
    if (!result->gl_pathv && flags & GLOB_DOOFFS && !(result->gl_pathv = calloc(result->gl_offs + 1, sizeof(char *))))
        return GLOB_NOSPACE;
    struct search s = {flags, report, result};
    size_t before = result->gl_pathc;
    int error = expand(&s, pattern, 0);
    if (error || result->gl_pathc > before)
        return error;
    bool stands_for_itself = s.flags & GLOB_NOCHECK || (s.flags & GLOB_NOMAGIC && !*find_any(&s, pattern, "*?["));
    return stands_for_itself ? add_result(&s, pattern) : GLOB_NOMATCH;
}

void globfree(glob_t *result) {
    for (size_t i = 0; i < result->gl_pathc; i++)
        free(result->gl_pathv[result->gl_offs + i]);
    free(result->gl_pathv);
    result->gl_pathv = NULL;
    result->gl_pathc = 0;
}
