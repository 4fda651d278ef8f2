/* What each kind of lock answers, in POSIX and in C11. */
#include "threading.h"
#include <fcntl.h>
#include <limits.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <threads.h>

static const struct timespec malformed = {0, 1000000000}, long_ago = {-5, 0};

static void *contend(void *mutex) {
    SHOW(pthread_mutex_trylock(mutex));
    SHOW(pthread_mutex_timedlock(mutex, soon(CLOCK_REALTIME)));
    SHOW(pthread_mutex_clocklock(mutex, CLOCK_MONOTONIC, soon(CLOCK_MONOTONIC)));
    SHOW(pthread_mutex_timedlock(mutex, &malformed));
    SHOW(pthread_mutex_timedlock(mutex, &long_ago));
    return NULL;
}

static void *unlock_for_another(void *mutex) { return (void *)(long)pthread_mutex_unlock(mutex); }

static void mutexes(int type) {
    pthread_mutexattr_t attributes;
    pthread_mutex_t mutex;
    pthread_mutexattr_init(&attributes);
    SHOW(pthread_mutexattr_settype(&attributes, 9));
    SHOW(pthread_mutexattr_settype(&attributes, type) || pthread_mutex_init(&mutex, &attributes));
    SHOW(pthread_mutex_lock(&mutex));
    SHOW(pthread_mutex_trylock(&mutex));
    SHOW(pthread_mutex_timedlock(&mutex, soon(CLOCK_REALTIME)));
    in_thread(contend, &mutex);
    SHOW(pthread_mutex_destroy(&mutex));
    if (type != PTHREAD_MUTEX_NORMAL) {
        SHOW(in_thread(unlock_for_another, &mutex));
        for (int i = 0; i < 3; i++)
            SHOW(pthread_mutex_unlock(&mutex));
    }
    SHOW(pthread_mutex_unlock(&mutex));
    SHOW(pthread_mutex_destroy(&mutex));
}

static void conditions(clockid_t clock) {
    pthread_mutex_t mutex = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
    pthread_condattr_t attributes;
    pthread_cond_t condition;
    pthread_condattr_init(&attributes);
    SHOW(pthread_condattr_setclock(&attributes, CLOCK_PROCESS_CPUTIME_ID));
    SHOW(pthread_condattr_setclock(&attributes, clock) || pthread_cond_init(&condition, &attributes));
    SHOW(pthread_cond_wait(&condition, &mutex));
    pthread_mutex_lock(&mutex);
    pthread_cond_signal(&condition); /* to nobody */
    const struct timespec *deadline = soon(clock);
    struct timespec now;
    SHOW(pthread_cond_timedwait(&condition, &mutex, deadline));
    clock_gettime(clock, &now);
    SHOW(now.tv_sec > deadline->tv_sec || now.tv_nsec >= deadline->tv_nsec);
    SHOW(pthread_cond_timedwait(&condition, &mutex, &malformed));
    SHOW(pthread_cond_clockwait(&condition, &mutex, CLOCK_THREAD_CPUTIME_ID, deadline));
    SHOW(pthread_mutex_unlock(&mutex));
    SHOW(pthread_cond_destroy(&condition));
    SHOW(clock_nanosleep(clock, TIMER_ABSTIME, soon(clock), NULL));
}

static void *try_both_ways(void *lock) {
    SHOW(pthread_rwlock_trywrlock(lock));
    SHOW(pthread_rwlock_timedwrlock(lock, soon(CLOCK_REALTIME)));
    SHOW(pthread_rwlock_clockrdlock(lock, CLOCK_MONOTONIC, soon(CLOCK_MONOTONIC)) ?: pthread_rwlock_unlock(lock));
    return NULL;
}

static void others(void) {
    pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
    SHOW(pthread_rwlock_rdlock(&lock) || pthread_rwlock_tryrdlock(&lock) || pthread_rwlock_unlock(&lock));
    in_thread(try_both_ways, &lock);
    SHOW(pthread_rwlock_unlock(&lock) || pthread_rwlock_wrlock(&lock));
    SHOW(pthread_rwlock_wrlock(&lock));
    SHOW(pthread_rwlock_rdlock(&lock));
    in_thread(try_both_ways, &lock);

    pthread_spinlock_t spin;
    SHOW(pthread_spin_init(&spin, PTHREAD_PROCESS_PRIVATE) || pthread_spin_trylock(&spin));
    SHOW(pthread_spin_trylock(&spin));
    pthread_barrier_t barrier;
    SHOW(pthread_barrier_init(&barrier, NULL, 0));
    SHOW(pthread_barrier_init(&barrier, NULL, 1) ?: pthread_barrier_wait(&barrier));

    sem_t semaphore;
    int value;
    SHOW(sem_init(&semaphore, 0, SEM_VALUE_MAX + 1U) ? errno : 0);
    SHOW(sem_init(&semaphore, 0, SEM_VALUE_MAX) || sem_post(&semaphore) ? errno : 0);
    SHOW(sem_init(&semaphore, 0, 2) || sem_trywait(&semaphore) || sem_getvalue(&semaphore, &value) ? -1 : value);
    SHOW(sem_wait(&semaphore) || sem_trywait(&semaphore) ? errno : 0);
    SHOW(sem_timedwait(&semaphore, soon(CLOCK_REALTIME)) ? errno : 0);
}

static void *try_stream(void *stream) { return (void *)(long)(ftrylockfile(stream) ? 1 : (funlockfile(stream), 0)); }

static void streams(void) {
    FILE *stream = tmpfile();
    flockfile(stream);
    SHOW(ftrylockfile(stream));
    fputs("text", stream);
    for (int i = 0; i < 2; i++) {
        SHOW(in_thread(try_stream, stream));
        funlockfile(stream);
    }
    SHOW(in_thread(try_stream, stream));
}

static void between_processes(void) {
    struct {
        pthread_mutex_t mutex;
        sem_t begun;
        long count;
    } *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&shared->mutex, &attributes);
    sem_init(&shared->begun, 1, 0);
    pid_t child = fork();
    child ? sem_wait(&shared->begun) : sem_post(&shared->begun);
    for (int i = 0; i < 20000; i++) {
        pthread_mutex_lock(&shared->mutex);
        long count = shared->count;
        if (i % 4000 == 0)
            usleep(100);
        shared->count = count + 1;
        pthread_mutex_unlock(&shared->mutex);
    }
    if (!child)
        _exit(0);
    wait(NULL);
    SHOW(shared->count);
}

static void named_semaphores(void) {
    char name[40];
    int value;
    sprintf(name, "/minicc-test-%d", getpid());
    SHOW(sem_open(name, 0) ? 0 : errno);
    SHOW(sem_open("/a/b", O_CREAT, 0600, 0) ? 0 : errno);
    sem_t *semaphore = sem_open(name, O_CREAT, 0600, 2);
    if (semaphore == SEM_FAILED) /* this machine has no shared memory */
        return;
    SHOW(sem_open(name, O_CREAT | O_EXCL, 0600, 0) ? 0 : errno);
    SHOW(sem_open(name, O_CREAT, 0600, 7) == semaphore && sem_close(semaphore) == 0);
    if (fork() == 0)
        _exit(sem_close(semaphore) || sem_post(sem_open(name, 0)));
    wait(NULL);
    SHOW(sem_getvalue(semaphore, &value) ?: value);
    SHOW(sem_unlink(name) || sem_close(semaphore));
    SHOW(sem_unlink(name) ? errno : 0);
}

static mtx_t mutex;
static cnd_t changed;
static tss_t key;
static int turn, calls, destroyed;

static void count_call(void) { calls++; }
static void destroy(void *value) { destroyed += (long)value; }

static int take_turn(void *unused) {
    static once_flag flag = ONCE_FLAG_INIT;
    call_once(&flag, count_call);
    call_once(&flag, count_call);
    SHOW(mtx_lock(&mutex));
    turn = 1;
    cnd_signal(&changed);
    mtx_unlock(&mutex);
    tss_set(key, (void *)20);
    thrd_exit(-5);
}

static void c11(void) {
    thrd_t thread;
    int status;
    SHOW(mtx_init(&mutex, mtx_timed) || cnd_init(&changed) || tss_create(&key, destroy) || mtx_lock(&mutex));
    SHOW(mtx_trylock(&mutex));
    SHOW(cnd_timedwait(&changed, &mutex, soon(CLOCK_REALTIME)));
    SHOW(thrd_create(&thread, take_turn, NULL));
    while (!turn)
        cnd_wait(&changed, &mutex);
    SHOW(thrd_join(thread, &status) ?: status);
    SHOW(100 * calls + destroyed);
    SHOW(thrd_sleep(&(struct timespec){0, 1000}, NULL));
    SHOW(thrd_sleep(&malformed, NULL));
}

int main(void) {
    between_processes(); /* before there are threads */
    named_semaphores();
    mutexes(PTHREAD_MUTEX_RECURSIVE);
    mutexes(PTHREAD_MUTEX_NORMAL);
    mutexes(PTHREAD_MUTEX_ERRORCHECK);
    conditions(CLOCK_REALTIME);
    conditions(CLOCK_MONOTONIC);
    others();
    streams();
    c11();
}
