/* POSIX and Linux: the rarer calls on processes, their sessions, and the machine. */
#define _GNU_SOURCE
#include <base.h>
#include <fcntl.h>
#include <kernel.h>
#include <paths.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <sys/timeb.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

pid_t wait4(pid_t pid, int *status, int options, struct rusage *usage) {
    return BLOCKING_CALL(SYS_wait4, pid, status, options, usage);
}

pid_t wait3(int *status, int options, struct rusage *usage) { return wait4(-1, status, options, usage); }

int waitid(idtype_t kind, id_t id, siginfo_t *result, int options) {
    return BLOCKING_CALL(SYS_waitid, kind, id, result, options, NULL);
}

pid_t getpgid(pid_t pid) { return SYSTEM_CALL(SYS_getpgid, pid); }
pid_t getsid(pid_t pid) { return SYSTEM_CALL(SYS_getsid, pid); }
int killpg(pid_t group, int number) { return group < 0 ? fail_with(EINVAL) : kill(-group, number); }
int setpriority(int kind, id_t id, int niceness) { return SYSTEM_CALL(SYS_setpriority, kind, id, niceness); }

/* The kernel counts down from 20, so that no result is negative. */
int getpriority(int kind, id_t id) {
    long result = SYSTEM_CALL(SYS_getpriority, kind, id);
    return result < 0 ? -1 : 20 - result;
}

int nice(int increment) {
    int bounded = increment < -40 ? -40 : increment > 40 ? 40 : increment;
    if (setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + bounded) < 0)
        return fail_with(EPERM);
    return getpriority(PRIO_PROCESS, 0);
}

int prctl(int option, ...) {
    long a[4];
    va_list rest;
    va_start(rest, option);
    for (size_t i = 0; i < COUNT(a); i++)
        a[i] = va_arg(rest, long);
    va_end(rest);
    return SYSTEM_CALL(SYS_prctl, option, a[0], a[1], a[2], a[3]);
}

int daemon(int keeps_folder, int keeps_streams) {
    pid_t pid = fork();
    if (pid > 0)
        _Exit(0);
    if (pid < 0 || setsid() < 0 || (!keeps_folder && chdir("/") < 0))
        return -1;
    if (keeps_streams)
        return 0;
    int nowhere = open(_PATH_DEVNULL, O_RDWR);
    for (int fd = STDIN_FILENO; nowhere >= 0 && fd <= STDERR_FILENO; fd++)
        dup2(nowhere, fd);
    return nowhere < 0 ? -1 : nowhere > STDERR_FILENO ? close(nowhere) : 0;
}

int sysinfo(struct sysinfo *machine) { return SYSTEM_CALL(SYS_sysinfo, machine); }
int get_nprocs(void) { return sysconf(_SC_NPROCESSORS_ONLN); }
int get_nprocs_conf(void) { return sysconf(_SC_NPROCESSORS_CONF); }

/* The kernel fills a block of at most 256 bytes in one call. */
int getentropy(void *block, size_t size) {
    if (size > 256)
        return fail_with(EIO);
    while (getrandom(block, size, 0) < 0)
        if (errno != EINTR)
            return -1;
    return 0;
}

int ftime(struct timeb *result) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    *result = (struct timeb){now.tv_sec, now.tv_nsec / 1000000};
    return 0;
}
