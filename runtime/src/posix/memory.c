/* POSIX: mapping memory. */
#include <base.h>
#include <kernel.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <unistd.h>

void *mmap(void *address, size_t size, int protection, int flags, int fd, off_t offset) {
    return (void *)SYSTEM_CALL(SYS_mmap, address, size, protection, flags, fd, offset);
}

void *mremap(void *address, size_t size, size_t new_size, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    void *new_address = flags & ~MREMAP_MAYMOVE ? va_arg(rest, void *) : NULL;
    va_end(rest);
    return (void *)SYSTEM_CALL(SYS_mremap, address, size, new_size, flags, new_address);
}

int munmap(void *address, size_t size) { return SYSTEM_CALL(SYS_munmap, address, size); }

int mprotect(void *address, size_t size, int protection) {
    return SYSTEM_CALL(SYS_mprotect, address, size, protection);
}

int msync(void *address, size_t size, int flags) { return SYSTEM_CALL(SYS_msync, address, size, flags); }
int madvise(void *address, size_t size, int advice) { return SYSTEM_CALL(SYS_madvise, address, size, advice); }

/* malloc does not use the break, so the program has it to itself. */
void *sbrk(intptr_t increment) {
    long end = __builtin_syscall(SYS_brk, 0);
    return (void *)(__builtin_syscall(SYS_brk, end + increment) == end + increment ? end : fail_with(ENOMEM));
}
