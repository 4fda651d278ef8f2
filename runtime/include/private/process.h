/* The state of the process that start-up and exit share with the rest of the library. */
#ifndef _PRIVATE_PROCESS_H
#define _PRIVATE_PROCESS_H

extern char **environ;
extern const char *__program_name;
extern unsigned long __page_size;
extern const char *__vdso; /* the library that the kernel maps into each process, or null */

/* What exit must do. Each is null until needed, so that exit links in nothing by itself. */
extern void (*__run_exit_handlers)(void);
extern void (*__flush_at_exit)(void);

/* Returns a function of the vDSO, or null. */
void *__find_in_vdso(const char *name);

/* Starts `sh -c command` with fd as its target_fd. Returns its process ID, or -1. */
int __start_shell(const char *command, int fd, int target_fd);

/* Tries to execute a program in each folder of PATH, as execvp does. It returns only with -1. */
typedef void executor(const char *path, char *const *argv, char *const *variables);
int __search_path(executor *, const char *name, char *const *argv, char *const *variables);

/* Waits for a child to end and returns its status, or -1. */
int __wait_for_child(int pid);

#endif
