/* The Linux system calls that the library makes, and their convention for errors. */
#ifndef _PRIVATE_KERNEL_H
#define _PRIVATE_KERNEL_H

#include <errno.h>
#include <system_calls.h>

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
