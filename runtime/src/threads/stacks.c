/*
 * A thread's memory is one mapping: a guard that faults, the stack, and the _Thread_local variables.
 * A thread cannot unmap the stack that it stands on, so finished ones wait in a list, where they also
 * spare new threads the system calls.
 */
#define _GNU_SOURCE
#include <kernel.h>
#include <locks.h>
#include <paging.h>
#include <process.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <thread_storage.h>

enum {
    USUAL_STACK = 8 << 20,
    LEAST_GUARD = 64 << 10, /* what -fstack-clash-protection may count on */
    MOST_KEPT_BYTES = 40 << 20,
    FOR_STACK = 0x20000, /* MAP_STACK */
};
#define LARGEST_STACK (1UL << 48)

static struct storage_image image;
static struct thread *retired; /* the newest first */

/* Out of line, since the address of __self may be computed early, and the caller has only just set the thread pointer. */
NOINLINE void __adopt_main_thread(const struct storage_image *given) {
    image = *given;
    __forget_other_threads();
    __self.id = __self.tid;
    __self.stack = (char *)align_up((uint64)environ, __page_size); /* its top */
}

/* As large as that of the main thread. */
static size_t default_stack_size(void) {
    struct rlimit limit = {RLIM_INFINITY};
    __builtin_syscall(SYS_prlimit64, 0, RLIMIT_STACK, NULL, &limit);
    return limit.rlim_cur > LARGEST_STACK ? USUAL_STACK : align_up(larger(limit.rlim_cur, PTHREAD_STACK_MIN), __page_size);
}

int pthread_attr_getstacksize(const pthread_attr_t *attributes, size_t *size) {
    *size = attributes->__stack_size ? attributes->__stack_size : default_stack_size();
    return 0;
}

int pthread_getattr_np(pthread_t handle, pthread_attr_t *attributes) {
    const struct thread *thread = (struct thread *)handle;
    *attributes = (pthread_attr_t){thread->stack, thread->stack_size, thread->guard_size};
    attributes->__detach_state = LOAD(&thread->disposal) == DETACHED;
    if (!thread->mapping) {
        enum { MOST_ABOVE = 4 }; /* the kernel gives the arguments at most a quarter of the limit */
        size_t limit = default_stack_size();
        attributes->__stack_size = (limit - limit / MOST_ABOVE) & -__page_size;
        attributes->__stack -= attributes->__stack_size;
    }
    return 0;
}

/* Unmaps what the kernel is done with, but for the newest bytes. */
static void keep_within(size_t bytes) {
    HOLD(STACKS_LOCK);
    size_t kept = 0;
    for (struct thread **link = &retired, *thread; (thread = *link);) {
        if (kept + thread->mapping_size > bytes && !LOAD(&thread->tid)) {
            *link = thread->next_retired;
            __builtin_syscall(SYS_munmap, thread->mapping, thread->mapping_size);
        } else {
            kept += thread->mapping_size;
            link = &thread->next_retired;
        }
    }
}

void __retire_thread(struct thread *thread) {
    if (!thread->mapping)
        return;
    HOLD(STACKS_LOCK);
    thread->next_retired = retired;
    retired = thread;
    keep_within(MOST_KEPT_BYTES);
}

static char *reuse(size_t size, size_t guard_size) {
    HOLD(STACKS_LOCK);
    for (struct thread **link = &retired, *thread; (thread = *link); link = &thread->next_retired) {
        if (thread->mapping_size == size && thread->guard_size == guard_size && !LOAD(&thread->tid)) {
            *link = thread->next_retired;
            return thread->mapping;
        }
    }
    return NULL;
}

static char *map(size_t size, size_t guard_size) {
    long start = __builtin_syscall(SYS_mmap, 0, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | FOR_STACK, -1, 0);
    if (is_kernel_error(start))
        return NULL;
    if (__builtin_syscall(SYS_mprotect, start + guard_size, size - guard_size, PROT_READ | PROT_WRITE) < 0) {
        __builtin_syscall(SYS_munmap, start, size);
        return NULL;
    }
    if (size > HUGE_PAGE_SIZE)
        __builtin_syscall(SYS_madvise, start, size, MADV_NOHUGEPAGE);
    return (char *)start;
}

static char *find_mapping(size_t size, size_t guard_size, size_t storage_size) {
    char *mapping = reuse(size, guard_size);
    if (mapping) {
        memset(mapping + size - storage_size, 0, storage_size);
    } else if (!(mapping = map(size, guard_size))) {
        keep_within(0);
        if (__shrink_heap)
            __shrink_heap();
        mapping = map(size, guard_size);
    }
    return mapping;
}

struct thread *__allocate_thread(const pthread_attr_t *attributes) {
    size_t stack_size = 0, guard_size = 0;
    if (!attributes->__stack) {
        pthread_attr_getstacksize(attributes, &stack_size);
        guard_size = attributes->__guard_size ? larger(attributes->__guard_size, LEAST_GUARD) : 0;
    }
    if (stack_size > LARGEST_STACK || guard_size > LARGEST_STACK)
        return NULL;
    guard_size = align_up(guard_size, __page_size);
    size_t storage_size = align_up(storage_area_size(&image), 64);
    size_t size = align_up(guard_size + stack_size + storage_size, __page_size);
    char *mapping = find_mapping(size, guard_size, storage_size);
    if (!mapping)
        return NULL;

    char *storage = mapping + size - storage_size, *own_pointer = __builtin_thread_pointer();
    char *thread_pointer = lay_out_storage(&image, (uint64)storage);
    if (THREAD_STORAGE_IS_BELOW)
        memcpy(thread_pointer + sizeof(void *), own_pointer + sizeof(void *), CONTROL_BLOCK_SIZE - sizeof(void *));
    struct thread *thread = (struct thread *)(thread_pointer + ((uint64)&__self - (uint64)own_pointer));
    thread->mapping = mapping;
    thread->mapping_size = size;
    thread->guard_size = guard_size;
    thread->stack = attributes->__stack ? attributes->__stack : mapping + guard_size;
    thread->stack_size = attributes->__stack ? attributes->__stack_size : (size_t)(storage - thread->stack);
    return thread;
}
