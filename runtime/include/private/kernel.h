/* The Linux system calls that the library makes, and their convention for errors. */
#ifndef _PRIVATE_KERNEL_H
#define _PRIVATE_KERNEL_H

#include <bits/system_calls.h>
#include <errno.h>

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

/* These are __builtin_syscall and SYSTEM_CALL for a call that is a cancellation point of threads. */
#if THREADED
long __cancellable_call(long number, const long *arguments);
#define AS_WORDS(a, b, c, d, e, f, ...) (long[]){(long)(a), (long)(b), (long)(c), (long)(d), (long)(e), (long)(f)}
#define CANCELLABLE(number, ...) __cancellable_call(number, AS_WORDS(__VA_ARGS__, 0, 0, 0, 0, 0, 0))
#else
#define CANCELLABLE __builtin_syscall
#endif
#define BLOCKING_CALL(...) posix_result(CANCELLABLE(__VA_ARGS__))

#endif
