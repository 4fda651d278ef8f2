/* What the programs with threads share. */
#include "random.h"
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

#define SHOW(expression) printf("%s: %ld\n", #expression, (long)(expression))

#define REQUIRE(condition)                                        \
    do {                                                          \
        if (!(condition)) {                                       \
            fprintf(stderr, "%d: not %s\n", __LINE__, #condition); \
            _exit(1);                                             \
        }                                                         \
    } while (0)

static pthread_t spawn(void *(*start)(void *), void *argument) {
    pthread_t thread;
    REQUIRE(pthread_create(&thread, NULL, start, argument) == 0);
    return thread;
}

static long join(pthread_t thread) {
    void *result;
    REQUIRE(pthread_join(thread, &result) == 0);
    return (long)result;
}

static long in_thread(void *(*start)(void *), void *argument) { return join(spawn(start, argument)); }

/* Runs start in several threads, each with its number, and adds up their results. */
static long in_threads(int count, void *(*start)(void *)) {
    pthread_t threads[count];
    long sum = 0;
    for (long i = 0; i < count; i++)
        threads[i] = spawn(start, (void *)i);
    for (int i = 0; i < count; i++)
        sum += join(threads[i]);
    return sum;
}

static const struct timespec *soon(clockid_t clock) {
    static _Thread_local struct timespec deadline;
    clock_gettime(clock, &deadline);
    deadline.tv_nsec += 5000000;
    deadline.tv_sec += deadline.tv_nsec / 1000000000;
    deadline.tv_nsec %= 1000000000;
    return &deadline;
}
