/* POSIX: barriers, and things that are done once. */
#include <thread.h>

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes, unsigned count) {
    if (count == 0 || count >= CONTENDED)
        return EINVAL;
    *barrier = (pthread_barrier_t){.__count = count, .__is_shared = attributes && attributes->__is_shared};
    return 0;
}

int pthread_barrier_destroy(pthread_barrier_t *barrier) {
    __await_visitors(&barrier->__visitors, barrier->__is_shared);
    return 0;
}

/* The order of arrival gives each thread its round, and the last of a round ends it. */
int pthread_barrier_wait(pthread_barrier_t *barrier) {
    struct patience patience = {.is_shared = barrier->__is_shared};
    FETCH_ADD(&barrier->__visitors, 1);
    uint64 ticket = FETCH_ADD(&barrier->__arrivals, 1);
    uint32 round = ticket / barrier->__count;
    bool is_last = (ticket + 1) % barrier->__count == 0;
    if (is_last) {
        FETCH_ADD(&barrier->__rounds, 1);
        __wake(&barrier->__rounds, EVERYONE, patience.is_shared);
    }
    for (int ended; !is_last && (int)((ended = LOAD(&barrier->__rounds)) - round) <= 0;)
        __wait_while(&barrier->__rounds, ended, &patience);
    __end_visit(&barrier->__visitors, patience.is_shared);
    return is_last ? PTHREAD_BARRIER_SERIAL_THREAD : 0;
}

enum { NOT_BEGUN = PTHREAD_ONCE_INIT, RUNNING, AWAITED, DONE };

static void settle(pthread_once_t *once, int state) {
    if (EXCHANGE(once, state) == AWAITED)
        __wake(once, EVERYONE, false);
}

static void abandon(void *once) { settle(once, NOT_BEGUN); }

int pthread_once(pthread_once_t *once, void (*action)(void)) {
    while (UNLIKELY(LOAD(once) != DONE)) {
        if (REPLACE(once, NOT_BEGUN, RUNNING)) {
            pthread_cleanup_push(abandon, once);
            action();
            pthread_cleanup_pop(false);
            settle(once, DONE);
        } else {
            REPLACE(once, RUNNING, AWAITED);
            __wait_while(once, AWAITED, &(struct patience){0});
        }
    }
    return 0;
}
