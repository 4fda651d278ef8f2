/* POSIX: mutexes and spin locks. */
#include <kernel.h>
#include <thread.h>
#include <thread_machine.h>

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes) {
    *mutex = (pthread_mutex_t){0};
    if (attributes) {
        mutex->__type = attributes->__is.__type;
        mutex->__is_shared = attributes->__is.__is_shared;
    }
    return 0;
}

int pthread_mutex_destroy(pthread_mutex_t *mutex) { return holder(&mutex->__lock) ? EBUSY : 0; }

static inline bool minds_holder(const pthread_mutex_t *mutex) {
    return mutex->__type == PTHREAD_MUTEX_RECURSIVE || mutex->__type == PTHREAD_MUTEX_ERRORCHECK;
}

static inline bool is_mine(const pthread_mutex_t *mutex) { return holder(&mutex->__lock) == own_name(mutex->__is_shared); }

/* If no other thread can see a mutex, it needs no atomic instruction. */
static inline bool is_private(const pthread_mutex_t *mutex) { return !__has_threads && !mutex->__is_shared; }

int pthread_mutex_trylock(pthread_mutex_t *mutex) {
    if (is_private(mutex) && mutex->__lock == 0) {
        mutex->__lock = __self.id;
        return 0;
    }
    if (LIKELY(try_lock(&mutex->__lock, own_name(mutex->__is_shared))))
        return 0;
    if (mutex->__type != PTHREAD_MUTEX_RECURSIVE || !is_mine(mutex))
        return EBUSY;
    mutex->__depth++;
    return 0;
}

static NOINLINE int wait_for(pthread_mutex_t *mutex, clockid_t clock, const struct timespec *deadline) {
    if (mutex->__type == PTHREAD_MUTEX_ERRORCHECK && is_mine(mutex))
        return EDEADLK;
    struct patience patience = {deadline, clock, mutex->__is_shared};
    return __wait_for_lock(&mutex->__lock, own_name(mutex->__is_shared), &patience);
}

int pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock, const struct timespec *deadline) {
    if (!is_waiting_clock(clock))
        return EINVAL;
    return LIKELY(pthread_mutex_trylock(mutex) == 0) ? 0 : wait_for(mutex, clock, deadline);
}

int pthread_mutex_lock(pthread_mutex_t *mutex) {
    return LIKELY(pthread_mutex_trylock(mutex) == 0) ? 0 : wait_for(mutex, CLOCK_REALTIME, NULL);
}

int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline) {
    return pthread_mutex_clocklock(mutex, CLOCK_REALTIME, deadline);
}

int pthread_mutex_unlock(pthread_mutex_t *mutex) {
    if (UNLIKELY(minds_holder(mutex))) {
        if (!is_mine(mutex))
            return EPERM;
        if (mutex->__depth > 0) {
            mutex->__depth--;
            return 0;
        }
    }
    if (is_private(mutex))
        mutex->__lock = 0;
    else
        unlock(&mutex->__lock, mutex->__is_shared);
    return 0;
}

int pthread_spin_init(pthread_spinlock_t *lock, int is_shared) { return pthread_spin_unlock(lock); }
int pthread_spin_destroy(pthread_spinlock_t *lock) { return 0; }
int pthread_spin_trylock(pthread_spinlock_t *lock) { return EXCHANGE(lock, 1) ? EBUSY : 0; }

/* A holder that keeps it for long has probably lost its processor, perhaps to this thread. */
int pthread_spin_lock(pthread_spinlock_t *lock) {
    enum { SPINS = 200 };
    while (EXCHANGE(lock, 1)) {
        for (uint32 i = 1; LOAD(lock); i++) {
            relax();
            if (i % SPINS == 0)
                __builtin_syscall(SYS_sched_yield);
        }
    }
    return 0;
}

int pthread_spin_unlock(pthread_spinlock_t *lock) {
    __atomic_store_n(lock, 0, __ATOMIC_RELEASE);
    return 0;
}
