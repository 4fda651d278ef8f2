/* POSIX and Linux: what the kernel knows of a thread, and signals to one. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <kernel.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <thread.h>

enum { NAME_SIZE = 16, PR_SET_NAME = 15, PR_GET_NAME = 16 };

/* To the kernel 0 means the caller, so a thread that has ended gets a number that none has. */
static int tid_of(pthread_t handle) {
    int tid = LOAD(&((struct thread *)handle)->tid);
    return tid ? tid : 0x7fffffff;
}

static int error_of(long result) { return is_kernel_error(result) ? -result : 0; }

int pthread_kill(pthread_t handle, int number) {
    if (number == CANCEL_SIGNAL)
        return EINVAL;
    int error = error_of(__builtin_syscall(SYS_tgkill, __builtin_syscall(SYS_getpid), tid_of(handle), number));
    return error == ESRCH ? 0 : error; /* it has ended, but until it is joined its handle is valid */
}

int pthread_sigmask(int how, const sigset_t *set, sigset_t *previous) {
    int kept = errno, error = sigprocmask(how, set, previous) < 0 ? errno : 0;
    errno = kept;
    return error;
}

int pthread_getcpuclockid(pthread_t handle, clockid_t *clock) {
    enum { OF_THREAD = 4, SCHEDULED_TIME = 2 };
    uint32 tid = LOAD(&((struct thread *)handle)->tid);
    *clock = ~tid << 3 | OF_THREAD | SCHEDULED_TIME;
    return tid ? 0 : ESRCH;
}

int pthread_getschedparam(pthread_t handle, int *policy, struct sched_param *given) {
    long result = __builtin_syscall(SYS_sched_getscheduler, tid_of(handle));
    if (result >= 0) {
        *policy = result;
        result = __builtin_syscall(SYS_sched_getparam, tid_of(handle), given);
    }
    return error_of(result);
}

int pthread_setschedparam(pthread_t handle, int policy, const struct sched_param *given) {
    return error_of(__builtin_syscall(SYS_sched_setscheduler, tid_of(handle), policy, given));
}

int pthread_setschedprio(pthread_t handle, int priority) {
    return error_of(__builtin_syscall(SYS_sched_setparam, tid_of(handle), &(struct sched_param){priority}));
}

/* A hint, of which a system with one kernel thread for each needs none. */
static int concurrency;

int pthread_getconcurrency(void) { return LOAD(&concurrency); }
int pthread_setconcurrency(int level) { return level < 0 ? EINVAL : (STORE(&concurrency, level), 0); }
int pthread_yield(void) { return error_of(__builtin_syscall(SYS_sched_yield)); }

int pthread_getaffinity_np(pthread_t handle, size_t size, cpu_set_t *set) {
    memset(set, 0, size);
    return error_of(__builtin_syscall(SYS_sched_getaffinity, tid_of(handle), size, set));
}

int pthread_setaffinity_np(pthread_t handle, size_t size, const cpu_set_t *set) {
    return error_of(__builtin_syscall(SYS_sched_setaffinity, tid_of(handle), size, set));
}

/* Reads or writes the file that holds another thread's name. */
static long transfer_name(pthread_t handle, int call, const char *name, size_t size) {
    char path[40];
    snprintf(path, sizeof path, "/proc/self/task/%d/comm", tid_of(handle));
    long fd = __builtin_syscall(SYS_openat, AT_FDCWD, path, O_RDWR | O_CLOEXEC);
    if (fd < 0)
        return fd;
    long result = __builtin_syscall(call, fd, name, size);
    __builtin_syscall(SYS_close, fd);
    return result;
}

int pthread_setname_np(pthread_t handle, const char *name) {
    size_t length = strlen(name);
    if (length >= NAME_SIZE)
        return ERANGE;
    return error_of(handle == pthread_self() ? __builtin_syscall(SYS_prctl, PR_SET_NAME, name, 0, 0, 0)
                                             : transfer_name(handle, SYS_write, name, length));
}

int pthread_getname_np(pthread_t handle, char *name, size_t size) {
    if (size < NAME_SIZE)
        return ERANGE;
    if (handle == pthread_self())
        return error_of(__builtin_syscall(SYS_prctl, PR_GET_NAME, name, 0, 0, 0));
    long length = transfer_name(handle, SYS_read, name, NAME_SIZE);
    if (length > 0)
        name[length - 1] = 0; /* in place of a newline */
    return error_of(length);
}
