/*
 * POSIX: condition variables. A waiter reads the number of signals while it still holds the mutex,
 * and sleeps only if that is unchanged. So no signal between the two is lost.
 */
#include <thread.h>

int pthread_cond_init(pthread_cond_t *condition, const pthread_condattr_t *attributes) {
    *condition = (pthread_cond_t){0};
    if (attributes) {
        condition->__clock = attributes->__is.__clock;
        condition->__is_shared = attributes->__is.__is_shared;
    }
    return 0;
}

int pthread_cond_destroy(pthread_cond_t *condition) {
    __await_visitors(&condition->__visitors, condition->__is_shared);
    return 0;
}

static int release_waiters(pthread_cond_t *condition, int count) {
    if (LOAD(&condition->__visitors)) {
        bool is_shared = condition->__is_shared; /* in a moment, the condition may be gone */
        FETCH_ADD(&condition->__signals, 1);
        __wake(&condition->__signals, count, is_shared);
    }
    return 0;
}

int pthread_cond_signal(pthread_cond_t *condition) { return release_waiters(condition, 1); }
int pthread_cond_broadcast(pthread_cond_t *condition) { return release_waiters(condition, EVERYONE); }

struct wait {
    pthread_cond_t *condition;
    pthread_mutex_t *mutex; /* null unless it was unlocked */
};

static void end_wait(void *argument) {
    struct wait *wait = argument;
    __end_visit(&wait->condition->__visitors, wait->condition->__is_shared);
    if (wait->mutex)
        pthread_mutex_lock(wait->mutex);
}

int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
                           const struct timespec *deadline) {
    if (!is_waiting_clock(clock))
        return EINVAL;
    struct patience patience = {deadline, clock, condition->__is_shared, .is_cancellation_point = true};
    FETCH_ADD(&condition->__visitors, 1);
    int signals = LOAD(&condition->__signals), outcome = pthread_mutex_unlock(mutex);
    struct wait wait = {condition, outcome ? NULL : mutex};
    pthread_cleanup_push(end_wait, &wait);
    while (!has_given_up(outcome)) {
        outcome = __wait_while(&condition->__signals, signals, &patience);
        if (outcome == 0)
            break;
    }
    pthread_cleanup_pop(true);
    return outcome;
}

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *deadline) {
    return pthread_cond_clockwait(condition, mutex, condition->__clock, deadline);
}

int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex) {
    return pthread_cond_timedwait(condition, mutex, NULL);
}
