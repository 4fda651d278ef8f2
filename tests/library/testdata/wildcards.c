/* fnmatch and glob, with random patterns. */
#include "random.h"
#include <fcntl.h>
#include <fnmatch.h>
#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

static char pattern[200];

static void any_pattern(const char *const *tokens, int count, int longest) {
    for (int length = between(1, longest); length > 0; length--)
        strcat(pattern, tokens[below(count)]);
}

static void random_fnmatch(void) {
    static const char *const tokens[] = {"a", "b", "A", "/", ".", "*", "*", "?", "\\a", "\\*", "[ab]", "[!a]", "[^.]", "[a-c]",
                                         "[]a]", "[a-]", "[\\]]", "[[:upper:]]", "[[:no:]]", "[[=a=]]", "[[.a.]-b]", "[./]", "]"};
    pattern[0] = 0;
    any_pattern(tokens, COUNT(tokens), 4);
    if (below(10) == 0)
        strcat(pattern, below(2) ? "[a" : "\\");
    int flags = below(32);
    if (strstr(pattern, "[."))
        flags &= ~FNM_CASEFOLD; /* glibc does not fold a collating symbol */
    if (strstr(pattern, "*?"))
        flags &= ~FNM_PERIOD; /* after which glibc still takes a period for a leading one */
    printf("%s %d", pattern, flags);
    for (int i = 0; i < 30; i++) {
        char name[8] = "";
        for (int length = between(0, 5); length > 0; length--)
            name[length - 1] = "aaaabbA//..*][\\"[below(15)];
        if (fnmatch(pattern, name, flags) == 0)
            printf(" '%s'", name);
    }
    printf("\n");
}

static int report(const char *path, int error) {
    printf(" (%s: %s)", path, strerror(error));
    return 0;
}

static void show_glob(const char *wanted, int flags, int (*on_error)(const char *, int)) {
    glob_t found = {.gl_offs = 2};
    printf("%s %#x:", wanted, flags);
    if (flags & GLOB_APPEND)
        glob("b*", flags & GLOB_DOOFFS, NULL, &found);
    int result = glob(wanted, flags, on_error, &found);
    printf(" %d", result);
    for (size_t i = 0; result == 0 && i <= found.gl_offs + found.gl_pathc; i++)
        printf(" %s", found.gl_pathv[i] ? found.gl_pathv[i] : "-");
    printf("\n");
    if (result == 0)
        globfree(&found);
}

static void random_glob(void) {
    static const char *const tokens[] = {"a", "b", "*", "*", "?", "[ab]", "[!a]", ".c", ".h*", "\\*", "{a,b}", "{,a{b,.c}}", "link"};
    strcpy(pattern, below(4) ? "" : "./");
    for (int depth = between(1, 3); depth > 0; depth--) {
        strcat(pattern, below(2) ? "*" : below(2) ? "a" : "[ab]");
        if (below(2))
            any_pattern(tokens, COUNT(tokens), 2);
        strcat(pattern, depth > 1 ? "/" : "");
    }
    show_glob(pattern, random_word() & (GLOB_MARK | GLOB_DOOFFS | GLOB_NOCHECK | GLOB_APPEND | GLOB_NOESCAPE | GLOB_BRACE), NULL);
}

int main(int argc, char **argv) {
    static const char *const folders[] = {"a", "a/a", "a/b", "ab", "ab/.hidden", "b"};
    static const char *const files[] = {"a.c", "b.c", ".h", "a*", "a/a.c", "a/a/b", "a/b/ab", "a/.h", "ab/a", "ab/.hidden/a", "b/b.c"};
    start(argc, argv);
    REPEAT(3000) random_fnmatch();
    printf("%d\n", fnmatch("*a*a*a*a*a*a*a*a*a*a*a*a*b", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", 0));

    for (int i = 0; i < COUNT(folders); i++)
        mkdir(folders[i], 0700);
    for (int i = 0; i < COUNT(files); i++)
        close(creat(files[i], 0600));
    symlink("a", "alink");
    symlink("nowhere", "blink");
    REPEAT(600) random_glob();

    setenv("HOME", "a", 1);
    show_glob("*/", 0, report);
    show_glob("a//?", 0, report);
    show_glob(".*", GLOB_MARK, report);
    show_glob("a/*", GLOB_PERIOD, report);
    show_glob("*", GLOB_ONLYDIR, report);
    show_glob("missing/*", 0, report);
    show_glob("missing/*", GLOB_ERR, report);
    show_glob("a.c/*", GLOB_ERR, report);
    show_glob("missing", GLOB_NOMAGIC, report);
    show_glob("missing*", GLOB_NOMAGIC, report);
    show_glob("~/*.c", GLOB_TILDE, report);
    show_glob("~", GLOB_TILDE, report);
    show_glob("~/*.c", 0, report);
    show_glob("{b,a", GLOB_BRACE, report);
    show_glob("", 0, report);
}
