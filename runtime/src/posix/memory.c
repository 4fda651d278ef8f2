/* POSIX: mapping memory. */
#include <base.h>
#include <kernel.h>
#include <paging.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <unistd.h>

/* Says whether a call that failed for want of memory may now succeed. */
static bool has_made_room(long result) { return result == -ENOMEM && __shrink_heap && __shrink_heap(); }

void *mmap(void *address, size_t size, int protection, int flags, int fd, off_t offset) {
    long result;
    do
        result = __builtin_syscall(SYS_mmap, address, size, protection, flags, fd, offset);
    while (has_made_room(result));
    return (void *)posix_result(result);
}

void *mremap(void *address, size_t size, size_t new_size, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    void *new_address = flags & ~MREMAP_MAYMOVE ? va_arg(rest, void *) : NULL;
    va_end(rest);
    long result;
    do
        result = __builtin_syscall(SYS_mremap, address, size, new_size, flags, new_address);
    while (has_made_room(result));
    return (void *)posix_result(result);
}

int munmap(void *address, size_t size) { return SYSTEM_CALL(SYS_munmap, address, size); }

int mprotect(void *address, size_t size, int protection) {
    return SYSTEM_CALL(SYS_mprotect, address, size, protection);
}

int msync(void *address, size_t size, int flags) { return BLOCKING_CALL(SYS_msync, address, size, flags); }
int madvise(void *address, size_t size, int advice) { return SYSTEM_CALL(SYS_madvise, address, size, advice); }

/* malloc does not use the break, so the program has it to itself. */
void *sbrk(intptr_t increment) {
    uint64 end = __builtin_syscall(SYS_brk, 0), new_end = end + increment;
    while ((uint64)__builtin_syscall(SYS_brk, new_end) != new_end)
        if (!has_made_room(-ENOMEM))
            return (void *)(long)fail_with(ENOMEM);
    return (void *)end;
}
