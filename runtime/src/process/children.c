/* POSIX and C11 7.22.4.8: starting other processes and waiting for them. */
#include <base.h>
#include <fcntl.h>
#include <kernel.h>
#include <locks.h>
#include <process.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t clone_process(void) { return SYSTEM_CALL(SYS_clone, SIGCHLD, 0, 0, 0, 0); }

#if THREADED
pid_t fork(void) { return __fork_among_threads(clone_process); }
#else
pid_t fork(void) { return clone_process(); }
#endif

/* vfork is a stub, which ends by jumping here. */
pid_t __minicc_finish_vfork(long result) { return posix_result(result); }

pid_t wait(int *status) { return BLOCKING_CALL(SYS_wait4, -1, status, 0, 0); }
pid_t waitpid(pid_t pid, int *status, int options) { return BLOCKING_CALL(SYS_wait4, pid, status, options, 0); }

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

/* POSIX has system ignore two signals while it waits. The first caller saves their actions, and the last restores them. */
static struct sigaction on_interrupt, on_quit;
static int waiting_callers;

static void restore_actions(void) {
    sigaction(SIGINT, &on_interrupt, NULL);
    sigaction(SIGQUIT, &on_quit, NULL);
}

static void begin_waiting(void) {
    HOLD(SHELL_LOCK);
    struct sigaction ignore = {.sa_handler = SIG_IGN};
    if (waiting_callers++ == 0) {
        sigaction(SIGINT, &ignore, &on_interrupt);
        sigaction(SIGQUIT, &ignore, &on_quit);
    }
}

static void end_waiting(void) {
    HOLD(SHELL_LOCK);
    if (--waiting_callers == 0)
        restore_actions();
}

int system(const char *command) {
    if (!command)
        return __builtin_syscall(SYS_faccessat, AT_FDCWD, "/bin/sh", X_OK) == 0;
    sigset_t only_child = {1UL << (SIGCHLD - 1)}, mask;
    begin_waiting();
    sigprocmask(SIG_BLOCK, &only_child, &mask);

    pid_t pid = clone_process();
    if (pid == 0) {
        restore_actions();
        sigprocmask(SIG_SETMASK, &mask, NULL);
        become_shell(command);
    }
    int status = pid < 0 ? -1 : __wait_for_child(pid);
    end_waiting();
    sigprocmask(SIG_SETMASK, &mask, NULL);
    return status;
}
