/* Sleeping on a word of memory with the kernel's futexes, and the lock that is made of that. */
#include <kernel.h>
#include <locks.h>
#include <thread_machine.h>

enum { FUTEX_WAKE = 1, FUTEX_WAIT_BITSET = 9, FUTEX_PRIVATE = 128, FUTEX_CLOCK_REALTIME = 256, ANY_BIT = -1 };

struct lone_lock __locks[LOCK_COUNT];
bool __has_threads;

int __wait_while(int *word, int value, const struct patience *patience) {
    const struct timespec *deadline = patience->deadline;
    if (deadline && (uint64)deadline->tv_nsec >= 1000000000)
        return EINVAL;
    if (deadline && deadline->tv_sec < 0) /* which the kernel calls invalid */
        return ETIMEDOUT;
    int operation = FUTEX_WAIT_BITSET | (patience->is_shared ? 0 : FUTEX_PRIVATE) |
                    (patience->clock == CLOCK_REALTIME ? FUTEX_CLOCK_REALTIME : 0);
    long result = patience->is_cancellation_point
                      ? CANCELLABLE(SYS_futex, word, operation, value, deadline, 0, ANY_BIT)
                      : __builtin_syscall(SYS_futex, word, operation, value, deadline, 0, ANY_BIT);
    return result == -EAGAIN ? 0 : -result;
}

void __wake(int *word, int count, bool is_shared) {
    __builtin_syscall(SYS_futex, word, FUTEX_WAKE | (is_shared ? 0 : FUTEX_PRIVATE), count);
}

/* Most locks are held for less time than it takes to fall asleep, so this first spins for about that long. */
NOINLINE int __wait_for_lock(int *lock, int name, const struct patience *patience) {
    enum { SPINS = 40 };
    for (int i = 0, seen; i < SPINS && !((seen = LOAD(lock)) & CONTENDED); i++, relax())
        if (seen == 0 && try_lock(lock, name))
            return 0;
    for (;;) {
        int seen = LOAD(lock);
        if (seen == 0 && try_lock(lock, name | CONTENDED)) /* others may be asleep still */
            return 0;
        if (seen != 0 && (seen & CONTENDED || REPLACE(lock, seen, seen | CONTENDED))) {
            int outcome = __wait_while(lock, seen | CONTENDED, patience);
            if (has_given_up(outcome))
                return outcome;
        }
    }
}

NOINLINE int *__acquire(int *lock) {
    static const struct patience for_ever;
    if (holder(lock) == __self.id)
        return NULL;
    if (!try_lock(lock, __self.id))
        __wait_for_lock(lock, __self.id, &for_ever);
    __self.locks_held++;
    return lock;
}

NOINLINE void __release(int *lock) {
    __self.locks_held--;
    unlock(lock, false);
}

void __end_visit(int *visitors, bool is_shared) {
    if (FETCH_ADD(visitors, -1) == (CONTENDED | 1))
        __wake(visitors, EVERYONE, is_shared);
}

void __await_visitors(int *visitors, bool is_shared) {
    for (int seen; (seen = __atomic_or_fetch(visitors, CONTENDED, __ATOMIC_SEQ_CST)) != CONTENDED;)
        __wait_while(visitors, seen, &(struct patience){.is_shared = is_shared});
    *visitors = 0;
}
