/* POSIX: the exec family, which replaces the program that a process runs. */
#define _GNU_SOURCE
#include <base.h>
#include <kernel.h>
#include <limits.h>
#include <process.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int execve(const char *path, char *const *argv, char *const *variables) {
    return SYSTEM_CALL(SYS_execve, path, argv, variables);
}

/* A file that the kernel cannot run is taken for a script of the shell. */
static void execute_or_interpret(const char *path, char *const *argv, char *const *variables) {
    execve(path, argv, variables);
    if (errno != ENOEXEC)
        return;
    size_t count = 0; /* of the arguments after the program's name */
    while (argv && argv[0] && argv[count + 1])
        count++;
    const char *shell_argv[count + 3];
    shell_argv[0] = "/bin/sh";
    shell_argv[1] = path;
    for (size_t i = 0; i < count; i++)
        shell_argv[i + 2] = argv[i + 1];
    shell_argv[count + 2] = NULL;
    execve(shell_argv[0], (char *const *)shell_argv, variables);
}

/* Says whether an error is about the folder, so that the program may yet be in another. */
static bool is_elsewhere(int error) {
    return error == ENOENT || error == ENOTDIR || error == EACCES || error == ESTALE || error == ENODEV ||
           error == ETIMEDOUT;
}

int __search_path(executor *execute, const char *name, char *const *argv, char *const *variables) {
    if (!*name || strchr(name, '/')) {
        execute(name, argv, variables);
        return -1;
    }
    size_t name_length = strlen(name);
    if (name_length > NAME_MAX)
        return fail_with(ENAMETOOLONG);
    const char *folder = getenv("PATH");
    if (!folder)
        folder = "/bin:/usr/bin";
    int error = ENOENT;
    do {
        char path[PATH_MAX];
        size_t length = strcspn(folder, ":");
        if (length + name_length + 2 <= sizeof path) {
            memcpy(path, folder, length);
            path[length] = '/';
            strcpy(length ? path + length + 1 : path, name); /* an empty entry is the current folder */
            execute(path, argv, variables);
            if (!is_elsewhere(errno))
                return -1;
            error = error == EACCES ? EACCES : errno;
        }
        folder += length;
    } while (*folder++);
    return fail_with(error);
}

int execvpe(const char *name, char *const *argv, char *const *variables) {
    return __search_path(execute_or_interpret, name, argv, variables);
}

int execv(const char *path, char *const *argv) { return execve(path, argv, environ); }
int execvp(const char *name, char *const *argv) { return execvpe(name, argv, environ); }

/* What the letter after "execl" asks for. */
enum variant { PLAIN, SEARCHES_PATH, TAKES_ENVIRONMENT };

static int execute_list(enum variant variant, const char *name, const char *first, va_list rest) {
    va_list counting;
    va_copy(counting, rest);
    size_t count = 1;
    for (const char *argument = first; argument; argument = va_arg(counting, char *))
        count++;
    va_end(counting);

    char *argv[count];
    argv[0] = (char *)first;
    for (size_t i = 1; i < count; i++)
        argv[i] = va_arg(rest, char *);
    char *const *variables = variant == TAKES_ENVIRONMENT ? va_arg(rest, char *const *) : environ;
    return variant == SEARCHES_PATH ? execvpe(name, argv, variables) : execve(name, argv, variables);
}

#define EXECUTE_LIST(variant)                              \
    va_list rest;                                          \
    va_start(rest, first);                                 \
    int result = execute_list(variant, name, first, rest); \
    va_end(rest);                                          \
    return result

int execl(const char *name, const char *first, ...) { EXECUTE_LIST(PLAIN); }
int execlp(const char *name, const char *first, ...) { EXECUTE_LIST(SEARCHES_PATH); }
int execle(const char *name, const char *first, ...) { EXECUTE_LIST(TAKES_ENVIRONMENT); }
