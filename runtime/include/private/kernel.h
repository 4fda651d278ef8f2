/* The Linux system calls that the library makes, and their convention for errors. */
#ifndef _PRIVATE_KERNEL_H
#define _PRIVATE_KERNEL_H

#include <errno.h>

#ifdef __x86_64__
#define BY_TARGET(amd64, arm64) amd64
#else
#define BY_TARGET(amd64, arm64) arm64
#endif

enum {
    SYS_read = BY_TARGET(0, 63),
    SYS_write = BY_TARGET(1, 64),
    SYS_readv = BY_TARGET(19, 65),
    SYS_writev = BY_TARGET(20, 66),
    SYS_pread64 = BY_TARGET(17, 67),
    SYS_pwrite64 = BY_TARGET(18, 68),
    SYS_openat = BY_TARGET(257, 56),
    SYS_close = BY_TARGET(3, 57),
    SYS_lseek = BY_TARGET(8, 62),
    SYS_fcntl = BY_TARGET(72, 25),
    SYS_ioctl = BY_TARGET(16, 29),
    SYS_flock = BY_TARGET(73, 32),
    SYS_dup = BY_TARGET(32, 23),
    SYS_dup3 = BY_TARGET(292, 24),
    SYS_pipe2 = BY_TARGET(293, 59),
    SYS_fsync = BY_TARGET(74, 82),
    SYS_fdatasync = BY_TARGET(75, 83),
    SYS_truncate = BY_TARGET(76, 45),
    SYS_ftruncate = BY_TARGET(77, 46),
    SYS_fstat = BY_TARGET(5, 80),
    SYS_newfstatat = BY_TARGET(262, 79),
    SYS_faccessat = BY_TARGET(269, 48),
    SYS_fchmod = BY_TARGET(91, 52),
    SYS_fchmodat = BY_TARGET(268, 53),
    SYS_fchown = BY_TARGET(93, 55),
    SYS_fchownat = BY_TARGET(260, 54),
    SYS_utimensat = BY_TARGET(280, 88),
    SYS_umask = BY_TARGET(95, 166),
    SYS_mkdirat = BY_TARGET(258, 34),
    SYS_mknodat = BY_TARGET(259, 33),
    SYS_unlinkat = BY_TARGET(263, 35),
    SYS_linkat = BY_TARGET(265, 37),
    SYS_symlinkat = BY_TARGET(266, 36),
    SYS_readlinkat = BY_TARGET(267, 78),
    SYS_renameat = BY_TARGET(264, 38),
    SYS_getdents64 = BY_TARGET(217, 61),
    SYS_getcwd = BY_TARGET(79, 17),
    SYS_chdir = BY_TARGET(80, 49),
    SYS_fchdir = BY_TARGET(81, 50),
    SYS_ppoll = BY_TARGET(271, 73),
    SYS_pselect6 = BY_TARGET(270, 72),
    SYS_brk = BY_TARGET(12, 214),
    SYS_mmap = BY_TARGET(9, 222),
    SYS_munmap = BY_TARGET(11, 215),
    SYS_mremap = BY_TARGET(25, 216),
    SYS_mprotect = BY_TARGET(10, 226),
    SYS_msync = BY_TARGET(26, 227),
    SYS_madvise = BY_TARGET(28, 233),
    SYS_clone = BY_TARGET(56, 220),
    SYS_execve = BY_TARGET(59, 221),
    SYS_wait4 = BY_TARGET(61, 260),
    SYS_exit_group = BY_TARGET(231, 94),
    SYS_getpid = BY_TARGET(39, 172),
    SYS_getppid = BY_TARGET(110, 173),
    SYS_getpgid = BY_TARGET(121, 155),
    SYS_setpgid = BY_TARGET(109, 154),
    SYS_setsid = BY_TARGET(112, 157),
    SYS_getuid = BY_TARGET(102, 174),
    SYS_geteuid = BY_TARGET(107, 175),
    SYS_getgid = BY_TARGET(104, 176),
    SYS_getegid = BY_TARGET(108, 177),
    SYS_kill = BY_TARGET(62, 129),
    SYS_rt_sigaction = BY_TARGET(13, 134),
    SYS_rt_sigprocmask = BY_TARGET(14, 135),
    SYS_rt_sigpending = BY_TARGET(127, 136),
    SYS_rt_sigsuspend = BY_TARGET(130, 133),
    SYS_sigaltstack = BY_TARGET(131, 132),
    SYS_clock_gettime = BY_TARGET(228, 113),
    SYS_clock_getres = BY_TARGET(229, 114),
    SYS_nanosleep = BY_TARGET(35, 101),
    SYS_getitimer = BY_TARGET(36, 102),
    SYS_setitimer = BY_TARGET(38, 103),
    SYS_times = BY_TARGET(100, 153),
    SYS_getrusage = BY_TARGET(98, 165),
    SYS_prlimit64 = BY_TARGET(302, 261),
    SYS_sched_yield = BY_TARGET(24, 124),
    SYS_sched_getaffinity = BY_TARGET(204, 123),
    SYS_uname = BY_TARGET(63, 160),
    SYS_getrandom = BY_TARGET(318, 278),
};

/* The kernel reports failure by returning an error number, negated. */
static inline int is_kernel_error(long result) { return (unsigned long)result > -4096UL; }

/* Sets errno and returns -1. */
static inline int fail_with(int error) {
    errno = error;
    return -1;
}

static inline long posix_result(long result) {
    return is_kernel_error(result) ? fail_with(-result) : result;
}

/* Makes a system call that fails as POSIX functions do. */
#define SYSTEM_CALL(...) posix_result(__builtin_syscall(__VA_ARGS__))

#endif
