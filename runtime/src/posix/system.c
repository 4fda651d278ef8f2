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
#include <sys/sysinfo.h>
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
    struct sysinfo machine;
    switch (name) {
    case _SC_CLK_TCK:
        return 100; /* fixed by the kernel's interface */
    case _SC_OPEN_MAX:
        return getrlimit(RLIMIT_NOFILE, &limit) < 0 ? -1 : (long)limit.rlim_cur;
    case _SC_ARG_MAX: /* the kernel allows a quarter of the stack, within bounds */
        return getrlimit(RLIMIT_STACK, &limit) < 0 ? -1 : (long)larger(smaller(limit.rlim_cur / 4, 6 << 20), 128 << 10);
    case _SC_PHYS_PAGES:
    case _SC_AVPHYS_PAGES:
        if (SYSTEM_CALL(SYS_sysinfo, &machine) < 0)
            return -1;
        return (name == _SC_PHYS_PAGES ? machine.totalram : machine.freeram) * machine.mem_unit / __page_size;
    case _SC_NGROUPS_MAX:
        return NGROUPS_MAX;
    case _SC_LINE_MAX:
        return LINE_MAX;
    case _SC_HOST_NAME_MAX:
        return HOST_NAME_MAX;
    case _SC_IOV_MAX:
        return IOV_MAX;
    case _SC_GETGR_R_SIZE_MAX:
    case _SC_GETPW_R_SIZE_MAX:
        return 1024; /* a size to try first */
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
