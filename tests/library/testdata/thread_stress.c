/* More threads than processors, all at the same lock, heap or stream. A lost update fails, and a lost wake-up hangs. */
#include "threading.h"
#include <sched.h>
#include <sys/wait.h>

enum { THREADS = 6 };

static long count;

/* Now and then another thread runs in the middle. On a busy machine that takes long, so the factor does not add to it. */
static void increment(void) {
    long old = count;
    if (old % (257 * factor) == 0)
        sched_yield();
    count = old + 1;
}

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER, recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_spinlock_t spin;
static sem_t semaphore;

#define EXCLUSION(name, lock, unlock) \
    static void *name(void *unused) { \
        REPEAT(3000) {                \
            lock;                     \
            increment();              \
            unlock;                   \
        }                             \
        return NULL;                  \
    }

static void read_twice(void) {
    pthread_rwlock_rdlock(&rwlock);
    long seen = count;
    if (seen % (101 * factor) == 0)
        sched_yield();
    REQUIRE(seen == *(volatile long *)&count);
    pthread_rwlock_unlock(&rwlock);
}

EXCLUSION(by_mutex, pthread_mutex_lock(&mutex), pthread_mutex_unlock(&mutex))
EXCLUSION(by_recursion, (pthread_mutex_lock(&recursive), pthread_mutex_lock(&recursive), pthread_mutex_unlock(&recursive)),
          pthread_mutex_unlock(&recursive))
EXCLUSION(by_rwlock, (read_twice(), pthread_rwlock_wrlock(&rwlock)), pthread_rwlock_unlock(&rwlock))
EXCLUSION(by_spinning, pthread_spin_lock(&spin), pthread_spin_unlock(&spin))
EXCLUSION(by_semaphore, sem_wait(&semaphore), sem_post(&semaphore))
EXCLUSION(by_stream, flockfile(stdin), funlockfile(stdin))

/* Half the threads fill a box for one value, and half empty it. Each wakes only one other. */
static void *by_conditions(void *number) {
    static pthread_cond_t is_turn_of[2] = {PTHREAD_COND_INITIALIZER, PTHREAD_COND_INITIALIZER};
    int side = (long)number % 2;
    REPEAT(300) {
        pthread_mutex_lock(&mutex);
        while (count % 2 != side)
            pthread_cond_wait(&is_turn_of[side], &mutex);
        count++;
        pthread_mutex_unlock(&mutex);
        pthread_cond_signal(&is_turn_of[!side]);
    }
    return NULL;
}

static pthread_barrier_t barrier;

static void *by_barrier(void *unused) {
    long rounds = 0;
    REPEAT(100) {
        if (pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD)
            count++;
        pthread_barrier_wait(&barrier);
        REQUIRE(count == ++rounds);
    }
    return NULL;
}

/* Blocks of all sizes pass from thread to thread. Each starts with its size, and its last byte repeats that. */
static void *trade_blocks(void *number) {
    static word *_Atomic shelf[64];
    unsigned seed = state + (long)number;
    REPEAT(8000) {
        int r = rand_r(&seed), bits = r % 512 == 0 ? 23 : r % 16 == 0 ? 16 : 9;
        word size = 16 + rand_r(&seed) % (1 << bits), *block = r % 3 ? malloc(size) : aligned_alloc(256, size);
        ((char *)block)[size - 1] = block[0] = size;
        if ((block = __atomic_exchange_n(&shelf[r / 512 % COUNT(shelf)], block, __ATOMIC_ACQ_REL))) {
            block = r % 5 ? block : realloc(block, 2 * block[0]);
            REQUIRE(((char *)block)[block[0] - 1] == (char)block[0]);
            free(block);
        }
    }
    return NULL;
}

static FILE *journal;

static void *write_lines(void *number) {
    for (long i = 0; i < 1000 * factor; i++) {
        fprintf(journal, "%ld %ld %*s\n", (long)number, i, (int)(i % 50), "end");
        if (i % 50 == 0) {
            FILE *other = fopen("/dev/null", "w");
            fputc('x', other);
            fflush(NULL);
            fclose(other);
        }
    }
    return NULL;
}

static void *read_lines(void *unused) {
    char line[100], end[4];
    long sum = 0, writer, i;
    while (fgets(line, sizeof line, journal)) {
        REQUIRE(sscanf(line, "%ld %ld %3s", &writer, &i, end) == 3 && strcmp(end, "end") == 0);
        sum += writer + i;
    }
    return (void *)sum;
}

static void at_end(void) { count++; }

static void *use_other_state(void *number) {
    static _Atomic struct { long a, b, c; } wide;
    long sum = 0;
    char name[] = {'A' + (long)number, 0};
    REPEAT(200) {
        sum += random() % 1000;
        setenv(name, name, 1);
        REQUIRE(localtime_r(&(time_t){86400 * 45}, &(struct tm){0})->tm_mon == 1);
        unsetenv(name);
        typeof((void)0, wide) seen = wide;
        REQUIRE(seen.a == seen.c);
        wide = (typeof(seen)){left, 0, left};
    }
    for (int i = 0; i < 40; i++)
        atexit(at_end);
    return (void *)sum;
}

static void *allocate_and_post(void *unused) {
    free(malloc(100));
    sem_post(&semaphore);
    return NULL;
}

/* Their stacks must be given back, whether they are joined or detached. */
static void *make_threads(void *unused) {
    for (int i = 0; i < 20 + factor; i++) { /* an emulator is slow at this */
        in_thread(allocate_and_post, NULL);
        pthread_detach(spawn(allocate_and_post, NULL));
        sem_wait(&semaphore);
        sem_wait(&semaphore);
    }
    return NULL;
}

static int count_mappings(void) {
    FILE *maps = fopen("/proc/self/maps", "r");
    int lines = 0;
    for (int c; (c = getc(maps)) != EOF;)
        lines += c == '\n';
    fclose(maps);
    return lines;
}

/* The child must find no lock of the library held. */
static void *fork_meanwhile(void *number) {
    if (number)
        return (long)number % 2 ? trade_blocks(number) : write_lines(number);
    REPEAT(4) {
        int status;
        if (fork() == 0) {
            free(malloc(100000));
            _exit(ferror(journal) || !fopen("/dev/null", "r"));
        }
        REQUIRE(wait(&status) > 0 && status == 0);
    }
    return NULL;
}

static void run(const char *name, void *(*start)(void *)) {
    count = 0;
    long sum = in_threads(THREADS, start);
    printf("%s: %ld %ld\n", name, count, sum);
}

static void report_ends(void) { SHOW(count); }

#define RUN(start) run(#start, start)

int main(int argc, char **argv) {
    start(argc, argv);
    atexit(report_ends);
    pthread_spin_init(&spin, PTHREAD_PROCESS_PRIVATE);
    sem_init(&semaphore, 0, 1);
    pthread_barrier_init(&barrier, NULL, THREADS);
    journal = tmpfile();
    RUN(by_mutex);
    RUN(by_recursion);
    RUN(by_rwlock);
    RUN(by_spinning);
    RUN(by_semaphore);
    RUN(by_stream);
    RUN(by_conditions);
    RUN(by_barrier);
    RUN(trade_blocks);
    RUN(write_lines);
    rewind(journal);
    RUN(read_lines);
    RUN(fork_meanwhile);
    RUN(use_other_state);
    int mappings = count_mappings();
    RUN(make_threads);
    SHOW(count_mappings() - mappings < 100);
}
