/* POSIX: who the process is, what it may use, and what it runs on. */
#define _GNU_SOURCE
#include <base.h>
#include <kernel.h>
#include <limits.h>
#include <process.h>
#include <stdarg.h>
#include <string.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <unistd.h>

pid_t getpid(void) { return __builtin_syscall(SYS_getpid); }
pid_t gettid(void) { return __builtin_syscall(SYS_gettid); }
pid_t getppid(void) { return __builtin_syscall(SYS_getppid); }
pid_t getpgrp(void) { return __builtin_syscall(SYS_getpgid, 0); }
pid_t setsid(void) { return SYSTEM_CALL(SYS_setsid); }
int setpgid(pid_t pid, pid_t group) { return SYSTEM_CALL(SYS_setpgid, pid, group); }
uid_t getuid(void) { return __builtin_syscall(SYS_getuid); }
uid_t geteuid(void) { return __builtin_syscall(SYS_geteuid); }
gid_t getgid(void) { return __builtin_syscall(SYS_getgid); }
gid_t getegid(void) { return __builtin_syscall(SYS_getegid); }

int getrusage(int who, struct rusage *usage) { return SYSTEM_CALL(SYS_getrusage, who, usage); }
int getrlimit(int resource, struct rlimit *limit) { return SYSTEM_CALL(SYS_prlimit64, 0, resource, NULL, limit); }
int setrlimit(int resource, const struct rlimit *limit) { return SYSTEM_CALL(SYS_prlimit64, 0, resource, limit, NULL); }
int getpagesize(void) { return __page_size; }
ssize_t getrandom(void *block, size_t size, unsigned flags) { return SYSTEM_CALL(SYS_getrandom, block, size, flags); }
int uname(struct utsname *names) { return SYSTEM_CALL(SYS_uname, names); }

int gethostname(char *name, size_t size) {
    struct utsname names;
    __builtin_syscall(SYS_uname, &names);
    strncpy(name, names.nodename, size);
    return strlen(names.nodename) < size ? 0 : fail_with(ENAMETOOLONG);
}

static int usable_processors(void) {
    uint64 mask[128];
    long size = __builtin_syscall(SYS_sched_getaffinity, 0, sizeof mask, mask);
    int count = 0;
    for (long i = 0; i < size / 8; i++)
        count += __builtin_popcountl(mask[i]);
    return count ? count : 1;
}

long sysconf(int name) {
    struct rlimit limit;
    switch (name) {
    case _SC_CLK_TCK:
        return 100; /* fixed by the kernel's interface */
    case _SC_OPEN_MAX:
        return getrlimit(RLIMIT_NOFILE, &limit) < 0 ? -1 : (long)limit.rlim_cur;
    case _SC_PAGESIZE:
        return __page_size;
    case _SC_THREAD_STACK_MIN:
        return PTHREAD_STACK_MIN;
    case _SC_NPROCESSORS_CONF:
    case _SC_NPROCESSORS_ONLN:
        return usable_processors();
    default:
        return fail_with(EINVAL);
    }
}

long syscall(long number, ...) {
    long a[6];
    va_list rest;
    va_start(rest, number);
    for (size_t i = 0; i < COUNT(a); i++)
        a[i] = va_arg(rest, long);
    va_end(rest);
    return SYSTEM_CALL(number, a[0], a[1], a[2], a[3], a[4], a[5]);
}
