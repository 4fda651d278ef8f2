/*
 * POSIX: semaphores. One word has the value in its low half, on which threads sleep, and their number
 * in its high half. So sem_post learns of them as it posts, after which the semaphore may be gone.
 */
#include <kernel.h>
#include <limits.h>
#include <semaphore.h>
#include <thread.h>

#define ONE_WAITER (1UL << 32)

static int *value_of(sem_t *semaphore) { return (int *)&semaphore->__state; }

int sem_init(sem_t *semaphore, int is_shared, unsigned value) {
    if (value > SEM_VALUE_MAX)
        return fail_with(EINVAL);
    *semaphore = (sem_t){value, is_shared != 0};
    return 0;
}

int sem_destroy(sem_t *semaphore) { return 0; }

int sem_getvalue(sem_t *semaphore, int *value) {
    *value = LOAD(&semaphore->__state);
    return 0;
}

int sem_post(sem_t *semaphore) {
    bool is_shared = semaphore->__is_shared;
    uint64 state;
    do {
        state = LOAD(&semaphore->__state);
        if ((int)state == SEM_VALUE_MAX)
            return fail_with(EOVERFLOW);
    } while (!REPLACE(&semaphore->__state, state, state + 1));
    if (state >= ONE_WAITER)
        __wake(value_of(semaphore), 1, is_shared);
    return 0;
}

static bool decrement(sem_t *semaphore) {
    for (uint64 state; (int)(state = LOAD(&semaphore->__state)) > 0;)
        if (REPLACE(&semaphore->__state, state, state - 1))
            return true;
    return false;
}

int sem_trywait(sem_t *semaphore) { return decrement(semaphore) ? 0 : fail_with(EAGAIN); }

static void end_wait(void *semaphore) { FETCH_ADD(&((sem_t *)semaphore)->__state, -ONE_WAITER); }

int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *deadline) {
    if (!is_waiting_clock(clock))
        return fail_with(EINVAL);
    pthread_testcancel();
    if (decrement(semaphore))
        return 0;
    struct patience patience = {deadline, clock, semaphore->__is_shared, .is_cancellation_point = true};
    int outcome = 0;
    FETCH_ADD(&semaphore->__state, ONE_WAITER);
    pthread_cleanup_push(end_wait, semaphore);
    while (!outcome && !decrement(semaphore))
        outcome = __wait_while(value_of(semaphore), 0, &patience);
    pthread_cleanup_pop(true);
    return outcome ? fail_with(outcome) : 0;
}

int sem_wait(sem_t *semaphore) { return sem_clockwait(semaphore, CLOCK_REALTIME, NULL); }
int sem_timedwait(sem_t *semaphore, const struct timespec *deadline) { return sem_clockwait(semaphore, CLOCK_REALTIME, deadline); }
