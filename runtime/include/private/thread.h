/* What a thread is, and how threads wait for each other. Only the THREADED library has these. */
#ifndef _PRIVATE_THREAD_H
#define _PRIVATE_THREAD_H

#include <base.h>
#include <errno.h>
#include <pthread.h>

enum {
    CANCEL_SIGNAL = 32, /* the first real-time signal, which programs are not offered */
    NEAR_KEYS = 32,
};

/* Who gives a thread's stack back: whichever comes second of its end, and its join or detach. */
enum disposal { JOINABLE, DETACHED, ENDED };

/* A thread's value for a key. It is stale if the key has been deleted since. */
struct specific {
    void *value;
    uint64 generation;
};

/* A pthread_t is the address of one of these, which lies among the thread's _Thread_local variables. */
struct thread {
    int tid; /* the kernel's name for it; the kernel clears this, and wakes it, when the thread is gone */
    int id;  /* its name in locks: the tid that it began with, so that it still holds them after fork */
    int disposal;
    void *(*start)(void *), *argument, *result;
    uint64 first_mask; /* of signals */

    char *mapping, *stack; /* the main thread has no mapping */
    size_t mapping_size, stack_size, guard_size;
    struct thread *next_retired;

    int is_cancelled, cancel_state, cancel_type;
    uint64 window[2]; /* see interruptible_call */
    struct __cleanup *cleanups;
    int locks_held; /* by calls of the library that are under way */

    struct specific near_values[NEAR_KEYS], *far_values;
};

extern _Thread_local struct thread __self;

/* Whether a second thread was ever made. Until then the library takes no locks. */
extern bool __has_threads;

/* All are sequentially consistent. */
#define LOAD(object) __atomic_load_n(object, __ATOMIC_SEQ_CST)
#define STORE(object, value) __atomic_store_n(object, value, __ATOMIC_SEQ_CST)
#define EXCHANGE(object, value) __atomic_exchange_n(object, value, __ATOMIC_SEQ_CST)
#define FETCH_ADD(object, value) __atomic_fetch_add(object, value, __ATOMIC_SEQ_CST)
#define REPLACE(object, old, new) __sync_bool_compare_and_swap(object, old, new)

/* How to wait. Without a deadline it is for ever. */
struct patience {
    const struct timespec *deadline;
    clockid_t clock;
    bool is_shared; /* with other processes */
    bool is_cancellation_point;
};

static inline bool is_waiting_clock(clockid_t clock) { return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC; }

enum { EVERYONE = 0x7fffffff };

/* Sleeps if *word is value. Returns 0, which may be for no reason, or EINTR, ETIMEDOUT or EINVAL. */
int __wait_while(int *word, int value, const struct patience *);
void __wake(int *word, int count, bool is_shared);

static inline bool has_given_up(int outcome) { return outcome != 0 && outcome != EINTR; }

/* A lock is a word: 0, or its holder's name, with CONTENDED if a thread may be asleep on it. */
enum { CONTENDED = 1 << 30 };

/* Between processes the name must be the kernel's, for parent and child have the same id. */
static inline int own_name(bool is_shared) { return is_shared ? __self.tid : __self.id; }
static inline int holder(const int *lock) { return __atomic_load_n(lock, __ATOMIC_RELAXED) & ~CONTENDED; }
static inline bool try_lock(int *lock, int name) { return REPLACE(lock, 0, name); }

/* Takes a lock that try_lock could not. Returns 0, ETIMEDOUT or EINVAL. */
int __wait_for_lock(int *lock, int name, const struct patience *);

static inline void unlock(int *lock, bool is_shared) {
    if (EXCHANGE(lock, 0) & CONTENDED)
        __wake(lock, 1, is_shared);
}

/*
 * A program may destroy a condition or a barrier while the threads that it released are still on
 * their way out. So these count themselves as visitors, and destruction waits until they are gone.
 */
void __end_visit(int *visitors, bool is_shared);
void __await_visitors(int *visitors, bool is_shared);

/* What each part of the library does when a thread ends, and in the child of fork. */
void __destroy_specific_values(void), __return_cached_blocks(void);
void __forget_other_threads(void), __unlock_streams_of_others(void);

/* The processors that a pthread_attr_t allows. */
struct __affinity {
    size_t size;
    cpu_set_t set[];
};

/* Returns a thread, zeroed but for its stack and its variables, or null. */
struct thread *__allocate_thread(const pthread_attr_t *);
/* Gives its memory back, as soon as the kernel is done with it. */
void __retire_thread(struct thread *);

/* Calls clone_process between the handlers of pthread_atfork, with no lock of the library held by another thread. */
pid_t __fork_among_threads(pid_t (*clone_process)(void));

#endif
