/*
 * POSIX: read-write locks. The state is the number of readers, or WRITTEN, with CONTENDED if a thread
 * may be asleep on it. Readers come first, so that one may lock again whoever waits.
 */
#include <thread.h>

enum { WRITTEN = CONTENDED - 1, MOST_READERS = WRITTEN - 1 };
enum purpose { READING, WRITING };

int pthread_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes) {
    *lock = (pthread_rwlock_t){.__is_shared = attributes && attributes->__is_shared};
    return 0;
}

int pthread_rwlock_destroy(pthread_rwlock_t *lock) { return 0; }

static bool admits(int state, enum purpose purpose) {
    return purpose == WRITING ? state == 0 : (state & ~CONTENDED) != WRITTEN;
}

static int try(pthread_rwlock_t *lock, enum purpose purpose) {
    for (int state; admits(state = LOAD(&lock->__state), purpose);) {
        if ((state & ~CONTENDED) == MOST_READERS)
            return EAGAIN;
        if (REPLACE(&lock->__state, state, purpose == WRITING ? WRITTEN : state + 1)) {
            if (purpose == WRITING)
                __atomic_store_n(&lock->__writer, own_name(lock->__is_shared), __ATOMIC_RELAXED);
            return 0;
        }
    }
    return EBUSY;
}

static NOINLINE int take(pthread_rwlock_t *lock, enum purpose purpose, clockid_t clock, const struct timespec *deadline) {
    if (!is_waiting_clock(clock))
        return EINVAL;
    int outcome;
    while ((outcome = try(lock, purpose)) == EBUSY) {
        if (holder(&lock->__writer) == own_name(lock->__is_shared))
            return EDEADLK;
        int state = LOAD(&lock->__state);
        if (admits(state, purpose) || !REPLACE(&lock->__state, state, state | CONTENDED))
            continue;
        outcome = __wait_while(&lock->__state, state | CONTENDED, &(struct patience){deadline, clock, lock->__is_shared});
        if (has_given_up(outcome))
            break;
    }
    return outcome;
}

int pthread_rwlock_unlock(pthread_rwlock_t *lock) {
    bool is_shared = lock->__is_shared;
    int state, rest;
    do {
        state = LOAD(&lock->__state);
        int holders = state & ~CONTENDED;
        if (holders == 0)
            return EPERM;
        if (holders == WRITTEN)
            __atomic_store_n(&lock->__writer, 0, __ATOMIC_RELAXED);
        rest = holders == WRITTEN || holders == 1 ? 0 : state - 1;
    } while (!REPLACE(&lock->__state, state, rest));
    if (rest == 0 && state & CONTENDED)
        __wake(&lock->__state, EVERYONE, is_shared);
    return 0;
}

int pthread_rwlock_tryrdlock(pthread_rwlock_t *lock) { return try(lock, READING); }
int pthread_rwlock_trywrlock(pthread_rwlock_t *lock) { return try(lock, WRITING); }
int pthread_rwlock_rdlock(pthread_rwlock_t *lock) { return take(lock, READING, CLOCK_REALTIME, NULL); }
int pthread_rwlock_wrlock(pthread_rwlock_t *lock) { return take(lock, WRITING, CLOCK_REALTIME, NULL); }

int pthread_rwlock_timedrdlock(pthread_rwlock_t *lock, const struct timespec *deadline) {
    return take(lock, READING, CLOCK_REALTIME, deadline);
}

int pthread_rwlock_timedwrlock(pthread_rwlock_t *lock, const struct timespec *deadline) {
    return take(lock, WRITING, CLOCK_REALTIME, deadline);
}

int pthread_rwlock_clockrdlock(pthread_rwlock_t *lock, clockid_t clock, const struct timespec *deadline) {
    return take(lock, READING, clock, deadline);
}

int pthread_rwlock_clockwrlock(pthread_rwlock_t *lock, clockid_t clock, const struct timespec *deadline) {
    return take(lock, WRITING, clock, deadline);
}
