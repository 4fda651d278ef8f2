/* POSIX: scheduling; and Linux's choice of processors. */
#ifndef _SCHED_H
#define _SCHED_H

#include <time.h>

typedef int pid_t;

struct sched_param {
    int sched_priority;
};

#define SCHED_OTHER 0
#define SCHED_FIFO 1
#define SCHED_RR 2

int sched_yield(void), sched_get_priority_min(int), sched_get_priority_max(int);
int sched_getscheduler(pid_t), sched_setscheduler(pid_t, int, const struct sched_param *);
int sched_getparam(pid_t, struct sched_param *), sched_setparam(pid_t, const struct sched_param *);

typedef struct {
    unsigned long __bits[16];
} cpu_set_t;

#ifdef _GNU_SOURCE
#define SCHED_BATCH 3
#define SCHED_IDLE 5
#define CPU_SETSIZE 1024
#define CPU_ZERO(set) ((void)__builtin_memset(set, 0, sizeof(cpu_set_t)))
#define CPU_SET(cpu, set) __mark_cpu(cpu, set, 1)
#define CPU_CLR(cpu, set) __mark_cpu(cpu, set, 0)
#define CPU_ISSET(cpu, set) __has_cpu(cpu, set)
#define CPU_COUNT(set) __sched_cpucount(sizeof(cpu_set_t), set)
#define CPU_EQUAL(a, b) (__builtin_memcmp(a, b, sizeof(cpu_set_t)) == 0)

static __inline__ int __has_cpu(size_t __cpu, const cpu_set_t *__set) {
    return __cpu < CPU_SETSIZE && (__set->__bits[__cpu / 64] >> __cpu % 64 & 1);
}

static __inline__ void __mark_cpu(size_t __cpu, cpu_set_t *__set, int __is_in) {
    if (__cpu < CPU_SETSIZE && __has_cpu(__cpu, __set) != __is_in)
        __set->__bits[__cpu / 64] ^= 1UL << __cpu % 64;
}

int sched_getaffinity(pid_t, size_t, cpu_set_t *), sched_setaffinity(pid_t, size_t, const cpu_set_t *);
int sched_getcpu(void), __sched_cpucount(size_t, const cpu_set_t *);
#endif

#endif
