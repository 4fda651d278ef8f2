/* C11 7.14 and POSIX: signals, and the jumps that restore the signal mask. */
#include <base.h>
#include <kernel.h>
#include <locks.h>
#include <setjmp.h>
#include <signal.h>
#include <unistd.h>

enum { SA_RESTORER = 0x04000000, KERNEL_SET_SIZE = 8 };

struct kernel_action {
    void (*handler)(int);
    uint64 flags;
    void (*restorer)(void);
    uint64 mask;
};

void __minicc_sigreturn(void);

int sigaction(int number, const struct sigaction *action, struct sigaction *previous) {
    struct kernel_action wanted, old;
    if (action)
        wanted = (struct kernel_action){action->sa_handler, (uint32)action->sa_flags | SA_RESTORER,
                                        __minicc_sigreturn, action->sa_mask.__bits};
    if (SYSTEM_CALL(SYS_rt_sigaction, number, action ? &wanted : NULL, &old, KERNEL_SET_SIZE) < 0)
        return -1;
    if (previous) {
        previous->sa_handler = old.handler;
        previous->sa_flags = old.flags & ~SA_RESTORER;
        previous->sa_mask.__bits = old.mask;
    }
    return 0;
}

void (*signal(int number, void (*handler)(int)))(int) {
    if (handler == SIG_ERR) {
        errno = EINVAL;
        return SIG_ERR;
    }
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    return sigaction(number, &action, &action) < 0 ? SIG_ERR : action.sa_handler;
}

#if THREADED
int raise(int number) { return SYSTEM_CALL(SYS_tgkill, __builtin_syscall(SYS_getpid), __builtin_syscall(SYS_gettid), number); }

/* A set for the kernel, without the signal that cancels threads: the program may neither block that nor take it. */
#define OFFERED(set) ((set) ? &(uint64){(set)->__bits & ~(1UL << (CANCEL_SIGNAL - 1))} : NULL)
#else
int raise(int number) { return SYSTEM_CALL(SYS_kill, __builtin_syscall(SYS_getpid), number); }

#define OFFERED(set) (set)
#endif

int kill(pid_t pid, int number) { return SYSTEM_CALL(SYS_kill, pid, number); }
int pause(void) { return BLOCKING_CALL(SYS_ppoll, 0, 0, 0, 0, 0); }
int sigpending(sigset_t *set) { return SYSTEM_CALL(SYS_rt_sigpending, set, KERNEL_SET_SIZE); }
int sigsuspend(const sigset_t *set) { return BLOCKING_CALL(SYS_rt_sigsuspend, OFFERED(set), KERNEL_SET_SIZE); }

int sigaltstack(const stack_t *stack, stack_t *previous) {
    return SYSTEM_CALL(SYS_sigaltstack, stack, previous);
}

int sigprocmask(int how, const sigset_t *set, sigset_t *previous) {
    return SYSTEM_CALL(SYS_rt_sigprocmask, how, OFFERED(set), previous, KERNEL_SET_SIZE);
}

int sigtimedwait(const sigset_t *set, siginfo_t *information, const struct timespec *limit) {
    return BLOCKING_CALL(SYS_rt_sigtimedwait, OFFERED(set), information, limit, KERNEL_SET_SIZE);
}

int sigwaitinfo(const sigset_t *set, siginfo_t *information) { return sigtimedwait(set, information, NULL); }

int sigwait(const sigset_t *set, int *number) {
    long result;
    do
        result = CANCELLABLE(SYS_rt_sigtimedwait, OFFERED(set), NULL, NULL, KERNEL_SET_SIZE);
    while (result == -EINTR);
    if (result < 0)
        return -result;
    *number = result;
    return 0;
}

static bool is_signal(int number) { return number > 0 && number < NSIG; }

int sigemptyset(sigset_t *set) {
    set->__bits = 0;
    return 0;
}

int sigfillset(sigset_t *set) {
    set->__bits = ~0UL;
    return 0;
}

int sigaddset(sigset_t *set, int number) {
    if (!is_signal(number))
        return fail_with(EINVAL);
    set->__bits |= 1UL << (number - 1);
    return 0;
}

int sigdelset(sigset_t *set, int number) {
    if (!is_signal(number))
        return fail_with(EINVAL);
    set->__bits &= ~(1UL << (number - 1));
    return 0;
}

int sigismember(const sigset_t *set, int number) {
    return is_signal(number) ? (int)(set->__bits >> (number - 1) & 1) : fail_with(EINVAL);
}

void *__save_signal_mask(sigjmp_buf buffer, int save) {
    buffer->__restores_mask = save;
    if (save)
        __builtin_syscall(SYS_rt_sigprocmask, SIG_BLOCK, NULL, &buffer->__mask, KERNEL_SET_SIZE);
    return buffer;
}

void siglongjmp(sigjmp_buf buffer, int value) {
    if (buffer->__restores_mask)
        __builtin_syscall(SYS_rt_sigprocmask, SIG_SETMASK, &buffer->__mask, NULL, KERNEL_SET_SIZE);
    longjmp(buffer, value);
}
