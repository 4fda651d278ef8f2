/* Linux: the numbers that syscall takes. */
#ifndef _SYS_SYSCALL_H
#define _SYS_SYSCALL_H

#include <bits/system_calls.h>

/* The kernel's own names for those that programs often make by number. */
#define __NR_read SYS_read
#define __NR_write SYS_write
#define __NR_close SYS_close
#define __NR_exit SYS_exit
#define __NR_exit_group SYS_exit_group
#define __NR_getpid SYS_getpid
#define __NR_gettid SYS_gettid
#define __NR_tgkill SYS_tgkill
#define __NR_futex SYS_futex
#define __NR_clone SYS_clone
#define __NR_clock_gettime SYS_clock_gettime
#define __NR_getcpu SYS_getcpu
#define __NR_getrandom SYS_getrandom
#define __NR_getdents64 SYS_getdents64
#define __NR_membarrier SYS_membarrier
#define __NR_memfd_create SYS_memfd_create
#define __NR_perf_event_open SYS_perf_event_open
#define __NR_sched_getaffinity SYS_sched_getaffinity
#define __NR_sched_setaffinity SYS_sched_setaffinity

#endif
