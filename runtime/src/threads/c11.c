/* C11 7.26: threads, in terms of those of POSIX. */
#include <kernel.h>
#include <stdlib.h>
#include <thread.h>
#include <threads.h>

_Static_assert(sizeof(mtx_t) == sizeof(pthread_mutex_t) && sizeof(cnd_t) == sizeof(pthread_cond_t), "one holds the other");

static int verdict(int error) {
    switch (error) {
    case 0: return thrd_success;
    case EBUSY: return thrd_busy;
    case ENOMEM: return thrd_nomem;
    case ETIMEDOUT: return thrd_timedout;
    default: return thrd_error;
    }
}

struct task {
    thrd_start_t start;
    void *argument;
};

static void *run(void *allocated) {
    struct task task = *(struct task *)allocated;
    free(allocated);
    return (void *)(long)task.start(task.argument);
}

int thrd_create(thrd_t *thread, thrd_start_t start, void *argument) {
    struct task *task = malloc(sizeof *task);
    if (!task)
        return thrd_nomem;
    *task = (struct task){start, argument};
    int error = pthread_create(thread, NULL, run, task);
    if (error)
        free(task);
    return verdict(error);
}

int thrd_join(thrd_t thread, int *status) {
    void *result;
    int error = pthread_join(thread, &result);
    if (!error && status)
        *status = (long)result;
    return verdict(error);
}

int thrd_sleep(const struct timespec *duration, struct timespec *left) {
    int error = clock_nanosleep(CLOCK_REALTIME, 0, duration, left);
    return !error ? 0 : error == EINTR ? -1 : -2;
}

int thrd_detach(thrd_t thread) { return verdict(pthread_detach(thread)); }
thrd_t thrd_current(void) { return pthread_self(); }
int thrd_equal(thrd_t a, thrd_t b) { return a == b; }
void thrd_exit(int status) { pthread_exit((void *)(long)status); }
void thrd_yield(void) { sched_yield(); }
void call_once(once_flag *flag, void (*action)(void)) { pthread_once(&flag->__state, action); }

static pthread_mutex_t *as_mutex(mtx_t *mutex) { return (pthread_mutex_t *)mutex; }
static pthread_cond_t *as_condition(cnd_t *condition) { return (pthread_cond_t *)condition; }

int mtx_init(mtx_t *mutex, int type) {
    *as_mutex(mutex) = (pthread_mutex_t){.__type = type & mtx_recursive ? PTHREAD_MUTEX_RECURSIVE : PTHREAD_MUTEX_NORMAL};
    return thrd_success;
}

int mtx_lock(mtx_t *mutex) { return verdict(pthread_mutex_lock(as_mutex(mutex))); }
int mtx_trylock(mtx_t *mutex) { return verdict(pthread_mutex_trylock(as_mutex(mutex))); }
int mtx_unlock(mtx_t *mutex) { return verdict(pthread_mutex_unlock(as_mutex(mutex))); }
void mtx_destroy(mtx_t *mutex) { pthread_mutex_destroy(as_mutex(mutex)); }

int mtx_timedlock(mtx_t *mutex, const struct timespec *deadline) {
    return verdict(pthread_mutex_timedlock(as_mutex(mutex), deadline));
}

int cnd_init(cnd_t *condition) { return verdict(pthread_cond_init(as_condition(condition), NULL)); }
int cnd_signal(cnd_t *condition) { return verdict(pthread_cond_signal(as_condition(condition))); }
int cnd_broadcast(cnd_t *condition) { return verdict(pthread_cond_broadcast(as_condition(condition))); }
int cnd_wait(cnd_t *condition, mtx_t *mutex) { return cnd_timedwait(condition, mutex, NULL); }
void cnd_destroy(cnd_t *condition) { pthread_cond_destroy(as_condition(condition)); }

int cnd_timedwait(cnd_t *condition, mtx_t *mutex, const struct timespec *deadline) {
    return verdict(pthread_cond_timedwait(as_condition(condition), as_mutex(mutex), deadline));
}

int tss_create(tss_t *key, tss_dtor_t destructor) { return verdict(pthread_key_create(key, destructor)); }
int tss_set(tss_t key, void *value) { return verdict(pthread_setspecific(key, value)); }
void *tss_get(tss_t key) { return pthread_getspecific(key); }
void tss_delete(tss_t key) { pthread_key_delete(key); }
