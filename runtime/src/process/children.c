/* POSIX and C11 7.22.4.8: starting other processes and waiting for them. */
#include <base.h>
#include <fcntl.h>
#include <kernel.h>
#include <process.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t clone_process(void) { return SYSTEM_CALL(SYS_clone, SIGCHLD, 0, 0, 0, 0); }

pid_t fork(void) { return clone_process(); }
pid_t wait(int *status) { return SYSTEM_CALL(SYS_wait4, -1, status, 0, 0); }
pid_t waitpid(pid_t pid, int *status, int options) { return SYSTEM_CALL(SYS_wait4, pid, status, options, 0); }

_Noreturn static void become_shell(const char *command) {
    const char *argv[] = {"sh", "-c", command, NULL};
    __builtin_syscall(SYS_execve, "/bin/sh", argv, environ);
    _Exit(127);
}

int __start_shell(const char *command, int fd, int target_fd) {
    pid_t pid = clone_process();
    if (pid != 0)
        return pid;
    if (fd == target_fd)
        __builtin_syscall(SYS_fcntl, fd, F_SETFD, 0);
    else
        __builtin_syscall(SYS_dup3, fd, target_fd, 0);
    become_shell(command);
}

int __wait_for_child(int pid) {
    int status;
    while (SYSTEM_CALL(SYS_wait4, pid, &status, 0, 0) < 0)
        if (errno != EINTR)
            return -1;
    return status;
}

/* The signal settings that POSIX has system change while it waits. */
struct waiting_signals {
    struct sigaction interrupt, quit;
    sigset_t mask;
};

static void restore_signals(const struct waiting_signals *saved) {
    sigaction(SIGINT, &saved->interrupt, NULL);
    sigaction(SIGQUIT, &saved->quit, NULL);
    sigprocmask(SIG_SETMASK, &saved->mask, NULL);
}

int system(const char *command) {
    if (!command)
        return __builtin_syscall(SYS_faccessat, AT_FDCWD, "/bin/sh", X_OK) == 0;
    struct waiting_signals saved;
    struct sigaction ignore = {.sa_handler = SIG_IGN};
    sigset_t only_child = {1UL << (SIGCHLD - 1)};
    sigaction(SIGINT, &ignore, &saved.interrupt);
    sigaction(SIGQUIT, &ignore, &saved.quit);
    sigprocmask(SIG_BLOCK, &only_child, &saved.mask);

    pid_t pid = clone_process();
    if (pid == 0) {
        restore_signals(&saved);
        become_shell(command);
    }
    int status = pid < 0 ? -1 : __wait_for_child(pid);
    restore_signals(&saved);
    return status;
}
