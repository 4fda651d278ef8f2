/* POSIX and Linux: when a thread runs, and on which processors. */
#define _GNU_SOURCE
#include <kernel.h>
#include <sched.h>
#include <string.h>

int sched_yield(void) { return SYSTEM_CALL(SYS_sched_yield); }
int sched_get_priority_min(int policy) { return SYSTEM_CALL(SYS_sched_get_priority_min, policy); }
int sched_get_priority_max(int policy) { return SYSTEM_CALL(SYS_sched_get_priority_max, policy); }
int sched_getscheduler(pid_t pid) { return SYSTEM_CALL(SYS_sched_getscheduler, pid); }
int sched_getparam(pid_t pid, struct sched_param *given) { return SYSTEM_CALL(SYS_sched_getparam, pid, given); }
int sched_setparam(pid_t pid, const struct sched_param *given) { return SYSTEM_CALL(SYS_sched_setparam, pid, given); }

int sched_setscheduler(pid_t pid, int policy, const struct sched_param *given) {
    return SYSTEM_CALL(SYS_sched_setscheduler, pid, policy, given);
}

int sched_getaffinity(pid_t pid, size_t size, cpu_set_t *set) {
    long filled = SYSTEM_CALL(SYS_sched_getaffinity, pid, size, set);
    if (filled < 0)
        return -1;
    memset((char *)set + filled, 0, size - filled);
    return 0;
}

int sched_setaffinity(pid_t pid, size_t size, const cpu_set_t *set) {
    return SYSTEM_CALL(SYS_sched_setaffinity, pid, size, set);
}

int sched_getcpu(void) {
    int cpu;
    return SYSTEM_CALL(SYS_getcpu, &cpu, 0, 0) < 0 ? -1 : cpu;
}

int __sched_cpucount(size_t size, const cpu_set_t *set) {
    int count = 0;
    for (const unsigned long *word = set->__bits; size >= sizeof *word; size -= sizeof *word)
        count += __builtin_popcountl(*word++);
    return count;
}
