/* Cancellation at each kind of point, both before the thread gets there and while it waits. */
#include "threading.h"
#include <poll.h>

static sem_t ready, never;
static pthread_mutex_t mutex = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static int ends[2];
static FILE *input, *output;
static pthread_t first_thread;

static void say(void *text) { printf(" %s", (char *)text); }
static void unlock(void *unused) { printf(" unlock=%d", pthread_mutex_unlock(&mutex)); }

static void in_read(void) { read(ends[0], (char[1]){0}, 1); }
static void in_poll(void) { poll(NULL, 0, -1); }
static void in_sleep(void) { sleep(1000); }
static void in_semaphore(void) { sem_wait(&never); }
static void in_join(void) { pthread_join(first_thread, NULL); }
static void in_fgets(void) { fgets((char[9]){0}, 9, input); }
static void in_fputs(void) { fputs("line\n", output), fflush(output); }

static void in_condition(void) {
    pthread_mutex_lock(&mutex);
    pthread_cleanup_push(unlock, NULL);
    pthread_cond_wait(&condition, &mutex);
    pthread_cleanup_pop(0);
}

static void with_all_signals_blocked(void) {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    sigwait(&all, &(int){0});
}

static void anywhere(void) {
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    for (volatile word spins = 0;; spins++)
        ;
}

static pthread_once_t once = PTHREAD_ONCE_INIT;
static void in_once(void) { pthread_once(&once, in_sleep); }

static int is_early;

static void *victim(void *wait) {
    pthread_cleanup_push(say, "outer");
    pthread_cleanup_push(say, "popped");
    pthread_cleanup_pop(0);
    pthread_cleanup_push(say, "inner");
    if (is_early) {
        pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
        pthread_cancel(pthread_self());
        printf(" slept=%d", usleep(100));
        pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, NULL);
    }
    sem_post(&ready);
    for (;;)
        ((void (*)(void))wait)();
    pthread_cleanup_pop(0);
    pthread_cleanup_pop(0);
}

static void cancel(const char *name, void (*wait)(void)) {
    for (is_early = 0; is_early < 2; is_early++) {
        printf("%s:", name);
        pthread_t thread = spawn(victim, wait);
        sem_wait(&ready);
        if (!is_early) {
            usleep(3000);
            pthread_cancel(thread);
        }
        printf(" %d\n", join(thread) == (long)PTHREAD_CANCELED);
    }
}

#define CANCEL(wait) cancel(#wait, wait)

int main(void) {
    first_thread = pthread_self();
    sem_init(&ready, 0, 0);
    sem_init(&never, 0, 0);
    pipe(ends);
    input = fdopen(ends[0], "r");
    output = fopen("/dev/null", "w");
    CANCEL(pthread_testcancel);
    CANCEL(in_read);
    CANCEL(in_poll);
    CANCEL(in_sleep);
    CANCEL(in_semaphore);
    CANCEL(in_join);
    CANCEL(in_fgets);
    CANCEL(in_fputs);
    CANCEL(in_condition);
    CANCEL(with_all_signals_blocked);
    CANCEL(anywhere);
    CANCEL(in_once);

    /* Nothing was left locked or half done. */
    write(ends[1], "x", 1);
    SHOW(getc(input));
    SHOW(fclose(output));
    SHOW(pthread_cond_destroy(&condition));
    SHOW(pthread_once(&once, pthread_testcancel));
    SHOW(pthread_setcancelstate(7, NULL));
}
