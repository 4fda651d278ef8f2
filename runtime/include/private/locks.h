/*
 * How the library guards its shared state. Unless it is compiled as THREADED, all of this is nothing.
 *
 *     HOLD(ENVIRONMENT_LOCK);    takes a lock until the end of the block
 *     LOCK_STREAM(stream);       does the same for a FILE
 *     static PER_THREAD int n;   gives each thread its own
 *
 * A thread may take a lock that it already holds.
 */
#ifndef _PRIVATE_LOCKS_H
#define _PRIVATE_LOCKS_H

#include <base.h>

#if THREADED
#include <thread.h>

/* A thread that holds one of these takes only later ones, and no stream's. So fork can take them all. */
enum {
    SHELL_LOCK,
    HANDLERS_LOCK,
    KEYS_LOCK,
    SEMAPHORES_LOCK,
    TIME_ZONE_LOCK,
    ENVIRONMENT_LOCK,
    RANDOM_LOCK,
    STREAM_LIST_LOCK,
    STACKS_LOCK,
    HEAP_LOCK,
    ATOMICS_LOCK,
    LOCK_COUNT,
};

extern struct lone_lock {
    _Alignas(64) int word; /* in a cache line of its own */
} __locks[LOCK_COUNT];

/* Makes the caller the thread that ends the process. Any other that calls this waits for that end. */
void __claim_exit(void);

/* Returns the lock, or null if the thread held it already. */
int *__acquire(int *lock);
void __release(int *lock);

static inline void release_acquired(int *const *lock) {
    if (*lock)
        __release(*lock);
}

/* Declares the variable that takes a result of __acquire, and releases it at the end of the block. */
#define ACQUIRED __attribute__((cleanup(release_acquired))) int *const acquired
#define HOLD_WORD(lock) ACQUIRED = __has_threads ? __acquire(lock) : NULL
#define HOLD(name) HOLD_WORD(&__locks[name].word)
#define LOCK_STREAM(stream) HOLD_WORD(&(stream)->lock)
#define PER_THREAD _Thread_local
#else
#define HOLD(name)
#define LOCK_STREAM(stream)
#define PER_THREAD
#endif

#endif
