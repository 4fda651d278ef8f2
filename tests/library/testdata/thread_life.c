/* How threads begin and end: attributes, stacks, their own variables, keys, signals, fork and exit. */
#include "threading.h"
#include "isolated.h"
#include <limits.h>
#include <sys/resource.h>

static sem_t ready, go;

static void *identity(void *argument) { return argument; }
static void *join_self(void *unused) { return (void *)(long)pthread_join(pthread_self(), NULL); }

static void *pause_between(void *argument) {
    sem_post(&ready);
    sem_wait(&go);
    return argument;
}

static void joining(void) {
    SHOW(in_thread(identity, (void *)42));
    SHOW(in_thread(join_self, NULL));
    pthread_t thread = spawn(pause_between, (void *)7);
    sem_wait(&ready);
    SHOW(pthread_equal(thread, pthread_self()));
    SHOW(pthread_tryjoin_np(thread, NULL));
    SHOW(pthread_timedjoin_np(thread, NULL, soon(CLOCK_REALTIME)));
    char name[16];
    SHOW(pthread_setname_np(thread, "a name that is too long"));
    SHOW(pthread_setname_np(thread, "worker") || pthread_getname_np(thread, name, sizeof name) || strcmp(name, "worker"));
    cpu_set_t ours, theirs;
    SHOW(sched_getaffinity(0, sizeof ours, &ours) || pthread_getaffinity_np(thread, sizeof theirs, &theirs));
    SHOW(CPU_EQUAL(&ours, &theirs) && CPU_COUNT(&ours) > 0 && CPU_ISSET(sched_getcpu(), &ours));
    clockid_t clock;
    SHOW(pthread_getcpuclockid(thread, &clock) || clock_gettime(clock, &(struct timespec){0}));
    SHOW(pthread_detach(thread));
    SHOW(pthread_join(thread, NULL));
    sem_post(&go);
}

static void *is_on_own_stack(void *unused) {
    pthread_attr_t attributes;
    void *stack;
    size_t size;
    pthread_getattr_np(pthread_self(), &attributes);
    pthread_attr_getstack(&attributes, &stack, &size);
    return (word)&size - (word)stack < size ? stack : NULL;
}

static void *descend(void *kilobytes) {
    volatile char frame[1024];
    frame[0] = 1;
    return (void *)((kilobytes ? (long)descend((char *)kilobytes - 1) : 0) + frame[0]);
}

static long with_attributes(const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    pthread_t thread;
    int error = pthread_create(&thread, attributes, start, argument);
    return error ? -error : join(thread);
}

static void *count_processors(void *unused) {
    cpu_set_t set;
    sched_getaffinity(0, sizeof set, &set);
    return (void *)(long)CPU_COUNT(&set);
}

static void affinity(void) {
    pthread_attr_t a;
    cpu_set_t set;
    CPU_ZERO(&set);
    pthread_attr_init(&a);
    SHOW(pthread_attr_setaffinity_np(&a, sizeof set, &set) ?: with_attributes(&a, count_processors, NULL));
    CPU_SET(sched_getcpu(), &set);
    SHOW(pthread_attr_setaffinity_np(&a, sizeof set, &set) ?: with_attributes(&a, count_processors, NULL));
    SHOW(pthread_attr_destroy(&a));
    SHOW(pthread_setconcurrency(3) ?: pthread_getconcurrency());
}

static void attributes(void) {
    static _Alignas(4096) char stack[1 << 18];
    pthread_attr_t a;
    size_t size;
    int value;
    pthread_attr_init(&a);
    SHOW((pthread_attr_getstacksize(&a, &size), size));
    SHOW((pthread_attr_getguardsize(&a, &size), size));
    SHOW((pthread_attr_getdetachstate(&a, &value), value));
    SHOW(pthread_attr_setdetachstate(&a, 5));
    SHOW(pthread_attr_setscope(&a, PTHREAD_SCOPE_PROCESS));
    SHOW(pthread_attr_setstacksize(&a, PTHREAD_STACK_MIN - 1));
    SHOW(pthread_attr_setstacksize(&a, 24 << 20) || with_attributes(&a, descend, (void *)16000) != 16001);
    SHOW((pthread_attr_setstacksize(&a, 1UL << 56), with_attributes(&a, identity, NULL)));
    SHOW(pthread_attr_setstack(&a, stack, sizeof stack) || with_attributes(&a, is_on_own_stack, NULL) != (long)stack);
    SHOW(pthread_attr_setinheritsched(&a, PTHREAD_EXPLICIT_SCHED) || with_attributes(&a, identity, NULL));
    SHOW(pthread_attr_setschedparam(&a, &(struct sched_param){5}));
    SHOW(in_thread(is_on_own_stack, NULL) && is_on_own_stack(NULL));
    SHOW(sched_get_priority_max(SCHED_FIFO));
}

static _Thread_local int initialised = 11;
static _Thread_local _Alignas(256) char zeroed[5000];

static void *spoil_variables(void *unused) {
    long is_fresh = initialised == 11 && errno == 0 && zeroed[0] + zeroed[4999] == 0 && (word)zeroed % 256 == 0;
    initialised = zeroed[0] = zeroed[4999] = 3;
    close(-1);
    return (void *)(long)(is_fresh && errno == EBADF);
}

static void variables(void) {
    initialised = 5;
    for (int i = 0; i < 3; i++) /* on stacks that were used before */
        SHOW(in_threads(3, spoil_variables));
    errno = ERANGE;
    in_thread(spoil_variables, NULL);
    SHOW(errno + initialised);
}

static pthread_key_t many_keys[100], stubborn;
static long destroyed, rounds;

static void destroy(void *value) { destroyed += (long)value; }

static void set_again(void *value) {
    rounds += !pthread_getspecific(stubborn);
    pthread_setspecific(stubborn, value);
}

static void *set_keys(void *unused) {
    for (long i = 0; i < COUNT(many_keys); i++)
        REQUIRE(!pthread_getspecific(many_keys[i]) && pthread_setspecific(many_keys[i], (void *)i) == 0);
    pthread_setspecific(stubborn, &stubborn);
    pthread_key_delete(many_keys[90]);
    pthread_key_create(&many_keys[90], destroy);
    pthread_exit((void *)((long)pthread_getspecific(many_keys[90]) + (long)pthread_getspecific(many_keys[91])));
}

static void keys(void) {
    for (int i = 0; i < COUNT(many_keys); i++)
        pthread_key_create(&many_keys[i], destroy);
    pthread_key_create(&stubborn, set_again);
    SHOW(in_thread(set_keys, NULL));
    SHOW(destroyed);
    SHOW(rounds);
    int more = 0;
    while (pthread_key_create(&(pthread_key_t){0}, NULL) == 0)
        more++;
    SHOW(more);
}

static _Thread_local volatile sig_atomic_t caught;

static void note(int number) { caught = number; }

static void *take_signals(void *set) {
    int number;
    raise(SIGUSR1);
    SHOW(caught);
    SHOW((sigwait(set, &number), number));
    SHOW(sigtimedwait(set, NULL, &(struct timespec){0, 1000}) < 0 ? errno : 0);
    return NULL;
}

static void signals(void) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGUSR2);
    signal(SIGUSR1, note);
    int bad_way = pthread_sigmask(99, &set, NULL), good_way = pthread_sigmask(SIG_BLOCK, &set, NULL);
    pthread_t thread = spawn(take_signals, &set);
    int bad_signal = pthread_kill(thread, 999), good_signal = pthread_kill(thread, SIGUSR2);
    join(thread);
    printf("%d %d %d %d %d\n", bad_way, good_way, bad_signal, good_signal, caught);
}

static void before_1(void) { printf(" before 1"); }
static void before_2(void) { printf(" before 2"); }
static void in_parent(void) { printf(" parent"); }
static void in_child_1(void) { printf(" child 1"); }
static void in_child_2(void) { printf(" child 2"); }

static void fork_handlers(void) {
    pthread_atfork(before_1, in_parent, in_child_1);
    pthread_atfork(before_2, NULL, in_child_2);
    if (fork() == 0)
        exit(0);
    wait(NULL);
}

static void overflow(void) {
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    close(2); /* where an emulator would complain */
    pthread_attr_t small;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, 1 << 18);
    with_attributes(&small, descend, (void *)300);
}

static void farewell(void) { printf(" farewell"); }
static void *outlive(void *first) { return printf(" joined %ld", join((pthread_t)first)), NULL; }

static void main_ends_first(void) {
    atexit(farewell);
    spawn(outlive, (void *)pthread_self());
    pthread_exit((void *)9);
}

static void *call_exit(void *unused) { exit(3); }
static void thread_exits(void) { atexit(farewell), in_thread(call_exit, NULL); }
static void *read_line(void *stream) { return fgets((char[9]){0}, 9, stream); }

static void exit_while_reading(void) {
    int ends[2];
    pipe(ends);
    spawn(read_line, fdopen(ends[0], "r"));
    usleep(10000);
    printf(" flushed");
}

int main(void) {
    ISOLATED(fork_handlers);
    ISOLATED(overflow);
    ISOLATED(main_ends_first);
    ISOLATED(thread_exits);
    ISOLATED(exit_while_reading);
    sem_init(&ready, 0, 0);
    sem_init(&go, 0, 0);
    joining();
    attributes();
    affinity();
    variables();
    keys();
    signals();
}
