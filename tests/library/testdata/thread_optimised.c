/*
 * What the optimiser must not do to memory that threads share. Nothing here is left to timing: at each
 * meeting another thread looks at the variables and changes them, and a forbidden store meets a read-only page.
 */
#include "threading.h"
#include <stdatomic.h>
#include <sys/mman.h>

/* No address of these is taken, so only their names tell that the other thread uses them. */
static int counter, only_theirs, only_ours, seen;
static struct { short low, high; } pair;
static long row[4];
static int *block;

static void meddle(void) {
    seen = seen * 3 % 1000 + counter + only_ours + pair.low + 2 * pair.high + row[0] + *block;
    counter += 100;
    only_theirs++;
    row[1] += 7;
    *block += 5;
}

static sem_t asked, answered;
static atomic_int turn;
static void *meddle_once(void *unused) { return meddle(), NULL; }

static void *serve_by_semaphore(void *unused) {
    for (;;)
        sem_wait(&asked), meddle(), sem_post(&answered);
}

static void *serve_by_spinning(void *unused) {
    for (int whose; (whose = atomic_load_explicit(&turn, memory_order_acquire)) >= 0; sched_yield())
        if (whose == 1)
            meddle(), atomic_store_explicit(&turn, 0, memory_order_release);
    return NULL;
}

static pthread_t helper;

#define BY_JOIN pthread_create(&helper, NULL, meddle_once, NULL), pthread_join(helper, NULL)
#define BY_SEMAPHORE sem_post(&asked), sem_wait(&answered)
#define BY_ATOMICS for (atomic_store(&turn, 1); atomic_load(&turn);)
#define BY_FENCES                                          \
    atomic_thread_fence(memory_order_release);             \
    atomic_store_explicit(&turn, 1, memory_order_relaxed); \
    while (atomic_load_explicit(&turn, memory_order_relaxed)) \
        ;                                                  \
    atomic_thread_fence(memory_order_acquire)

static __attribute__((noinline)) void meet_in_callee(void) { BY_ATOMICS; }

/* Each paragraph tempts one pass to move an access across a meeting, or to drop it. */
#define TEMPT(name, meet)                                                            \
    static __attribute__((noinline)) void name(int trips) {                          \
        int *fresh = block = malloc(sizeof *fresh), early = counter, sum = 0;        \
        long first = row[0];                                                         \
        only_ours = 1, pair.low = 2, *fresh = 3;                                     \
        meet;                                                                        \
        only_ours = 4, pair.high = 5;                                                \
        printf(#name " %d %d %d %ld", early + trips, counter, *fresh, first + row[1]); \
                                                                                     \
        for (int i = 0; i < trips; i++) {                                            \
            counter++, row[0] = i;                                                   \
            sum += only_theirs;                                                      \
            meet;                                                                    \
        }                                                                            \
        printf(" %d %d %d\n", counter, sum, seen);                                   \
        free(fresh);                                                                 \
    }

TEMPT(across_join, BY_JOIN)
TEMPT(across_semaphore, BY_SEMAPHORE)
TEMPT(across_atomics, BY_ATOMICS)
TEMPT(across_fences, BY_FENCES)
TEMPT(across_callee, meet_in_callee())

/* The second page belongs, as it were, to another thread. */
enum { PAGE = 4096, LENGTH = 64 };
static _Alignas(PAGE) union {
    char bytes[2 * PAGE];
    struct { int ours[PAGE / sizeof(int)], theirs[LENGTH], total; };
} pages;

#define NOT_STORING static __attribute__((noinline)) void

NOT_STORING count_none(const int *values, int n) {
    for (int i = 0; i < n; i++)
        if (values[i] < 0)
            pages.total++;
}

NOT_STORING clamp_none(int limit) {
    for (int i = 0; i < LENGTH; i++)
        if (pages.theirs[i] > limit)
            pages.theirs[i] = limit;
}

NOT_STORING clamp_some(int *restrict values, int n) {
    for (int i = 0; i < n; i++)
        if (values[i] > 0)
            values[i] = 0;
}

NOT_STORING raise_to(int least) {
    if (pages.total < least)
        pages.total = least;
}

struct __attribute__((packed)) flags { unsigned low : 3, high : 13; char neighbour; };
struct three { char bytes[3]; };

static __attribute__((noinline)) struct three make_three(int n) { return (struct three){{n, n, n}}; }
NOT_STORING set_bits(struct flags *flags, int n) { flags->high = n; }
NOT_STORING set_three(struct three *three, int n) { *three = make_three(n); }

static void stores(int zero) {
    int *last = &pages.ours[COUNT(pages.ours) - 5];
    last[0] = last[4] = 9;
    REQUIRE(mprotect(pages.theirs, PAGE, PROT_READ) == 0);
    count_none(pages.ours, COUNT(pages.ours) + zero);
    clamp_none(zero);
    clamp_some(last, LENGTH + zero);
    raise_to(zero);
    set_bits((struct flags *)&pages.bytes[PAGE - 2], zero + 1);
    set_three((struct three *)&pages.bytes[PAGE - 3], zero + 2);
    SHOW(last[0] + last[4]);
}

static _Thread_local int own;

static void *compare_addresses(void *theirs) {
    errno = 0;
    own += 2;
    return (void *)(long)(theirs != &own && theirs != &errno && log(own - 2.0) < 0 && errno == ERANGE);
}

static void *add_through(void *place) { return *(int *)place += 10, NULL; }

static void own_variables(void) {
    int local = 1;
    own = errno = 1;
    SHOW(in_thread(compare_addresses, &own) + in_thread(compare_addresses, &errno));
    in_thread(add_through, &own);
    in_thread(add_through, &local);
    SHOW(own + local);
}

static int progress;
static void report(void *unused) { SHOW(progress); }

/* The handler runs within sleep, so the store before that is not dead. */
static void *be_cancelled(void *unused) {
    pthread_cleanup_push(report, NULL);
    pthread_cancel(pthread_self());
    progress = 1;
    sleep(1);
    progress = 2;
    pthread_cleanup_pop(0);
    return NULL;
}

int main(void) {
    volatile int zero = 0;
    sem_init(&asked, 0, 0);
    sem_init(&answered, 0, 0);
    spawn(serve_by_semaphore, NULL);
    across_join(3 + zero);
    across_semaphore(3 + zero);
    pthread_t spinner = spawn(serve_by_spinning, NULL);
    across_atomics(3 + zero);
    across_fences(3 + zero);
    across_callee(3 + zero);
    turn = -1;
    join(spinner);
    stores(zero);
    own_variables();
    in_thread(be_cancelled, NULL);
}
