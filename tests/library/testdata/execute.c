/* The exec family: the search of PATH, files without "#!", and errors. */
#include "random.h"
#include "isolated.h"
#include <sys/stat.h>

static char *const arguments[] = {"ignored", "one", "two words", NULL};
static char *const variables[] = {"WORD=given", NULL};

static void create(const char *path, int mode) {
    FILE *file = fopen(path, "w");
    fputs("printf ' %s' \"$0\" \"$@\" \"$WORD\"\n", file);
    fclose(file);
    chmod(path, mode);
}

static void search(const char *path, const char *name) {
    path ? setenv("PATH", path, 1) : unsetenv("PATH");
    execvp(name, arguments);
    printf(" %s", strerror(errno));
}

static void with_slash(void) { execlp("./commands", "name", "first", (char *)NULL); }
static void without_arguments(void) { execvp("./commands", (char *[]){NULL}); }
static void with_variables(void) { execvpe("./commands", arguments, variables); }
static void listed_with_variables(void) { execle("/bin/sh", "sh", "commands", (char *)NULL, variables); }

static void no_shell_without_p(void) {
    execv("./commands", arguments);
    printf(" %s", strerror(errno));
}

static void past_failures(void) { search("missing:commands:denied:allowed", "tool"); }
static void denied_is_remembered(void) { search("denied:missing", "tool"); }
static void empty_entry(void) { search("missing::allowed", "commands"); }
static void last_entry_empty(void) { search("missing:", "commands"); }
static void empty_path(void) { search("", "commands"); }
static void no_path(void) { search(NULL, "commands"); }
static void empty_name(void) { search("allowed", ""); }
static void loop_of_links(void) { search("loop:allowed", "tool"); }

static void long_name(void) {
    static char name[5000];
    search("allowed", memset(name, 'n', sizeof name - 1));
}

static void long_entry(void) {
    static char path[6000];
    search(strcat(memset(path, 'p', 5000), ":allowed"), "tool");
}

int main(void) {
    setenv("WORD", "inherited", 1);
    mkdir("denied", 0777);
    mkdir("allowed", 0777);
    symlink("loop", "loop");
    create("commands", 0755);
    create("denied/tool", 0644);
    create("allowed/tool", 0755);
    ISOLATED(with_slash);
    ISOLATED(without_arguments);
    ISOLATED(with_variables);
    ISOLATED(listed_with_variables);
    ISOLATED(no_shell_without_p);
    ISOLATED(past_failures);
    ISOLATED(denied_is_remembered);
    ISOLATED(empty_entry);
    ISOLATED(last_entry_empty);
    ISOLATED(empty_path);
    ISOLATED(no_path);
    ISOLATED(empty_name);
    ISOLATED(loop_of_links);
    ISOLATED(long_name);
    ISOLATED(long_entry);
}
