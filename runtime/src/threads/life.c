/* POSIX: the beginning and the end of a thread. */
#define _GNU_SOURCE
#include <kernel.h>
#include <locks.h>
#include <signal.h>
#include <stdlib.h>
#include <thread_machine.h>

enum {
    SHARES_ALL = 0x100 | 0x200 | 0x400 | 0x800 | 0x10000 | 0x40000, /* CLONE_VM, FS, FILES, SIGHAND, THREAD, SYSVSEM */
    CLONE_SETTLS = 0x80000,
    CLONE_PARENT_SETTID = 0x100000,
    CLONE_CHILD_CLEARTID = 0x200000,
};

_Thread_local struct thread __self;
static int living = 1;
static int first_id; /* after fork it is no tid of this process, so the kernel may give it to a new thread */
static int exit_lock;

static uint64 set_mask(uint64 signals) {
    uint64 previous;
    __builtin_syscall(SYS_rt_sigprocmask, SIG_SETMASK, &signals, &previous, sizeof signals);
    return previous;
}

/* Every signal is blocked until the thread has its name, since a handler may take a lock. */
_Noreturn static void begin(void) {
    enum { BEYOND_TIDS = 1 << 29 };
    __self.id = __self.tid == first_id ? __self.tid | BEYOND_TIDS : __self.tid;
    set_mask(__self.first_mask & ~(1UL << (CANCEL_SIGNAL - 1)));
    pthread_exit(__self.start(__self.argument));
}

static int create(pthread_t *handle, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    struct thread *thread = __allocate_thread(attributes);
    if (!thread)
        return EAGAIN;
    thread->start = start;
    thread->argument = argument;
    thread->disposal = attributes->__detach_state == PTHREAD_CREATE_DETACHED ? DETACHED : JOINABLE;
    *handle = (pthread_t)thread;
    if (!__has_threads)
        __has_threads = true;
    FETCH_ADD(&living, 1);

    char *thread_pointer = (char *)((uint64)thread - (uint64)&__self + (uint64)__builtin_thread_pointer());
    void *top = (void *)((uint64)(thread->stack + thread->stack_size) & -16UL);
    uint64 mask = thread->first_mask = set_mask(~0UL);
    long tid = clone_thread(SHARES_ALL | CLONE_SETTLS | CLONE_PARENT_SETTID | CLONE_CHILD_CLEARTID, top, &thread->tid,
                            thread_pointer, begin);
    set_mask(mask);
    if (!is_kernel_error(tid))
        return 0;
    FETCH_ADD(&living, -1);
    __retire_thread(thread);
    return EAGAIN;
}

/* A thread with a scheduling of its own sets that first, and tells its creator whether it may. */
struct trial {
    const pthread_attr_t *attributes;
    void *(*start)(void *), *argument;
    int error, is_over;
};

static int schedule(const pthread_attr_t *attributes) {
    const struct __affinity *affinity = attributes->__affinity;
    int error = affinity ? pthread_setaffinity_np(pthread_self(), affinity->size, affinity->set) : 0;
    if (error || attributes->__inheritance == PTHREAD_INHERIT_SCHED)
        return error;
    return pthread_setschedparam(pthread_self(), attributes->__policy, &(struct sched_param){attributes->__priority});
}

static void *schedule_and_start(void *argument) {
    struct trial *shared = argument, trial = *shared;
    int error = shared->error = schedule(trial.attributes);
    if (error)
        pthread_detach(pthread_self());
    STORE(&shared->is_over, true);
    __wake(&shared->is_over, 1, false);
    return error ? NULL : trial.start(trial.argument);
}

int pthread_create(pthread_t *handle, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    static const pthread_attr_t defaults = {.__guard_size = 1};
    if (!attributes || (attributes->__inheritance == PTHREAD_INHERIT_SCHED && !attributes->__affinity))
        return create(handle, attributes ? attributes : &defaults, start, argument);
    struct trial trial = {attributes, start, argument};
    int error = create(handle, attributes, schedule_and_start, &trial);
    while (!error && !LOAD(&trial.is_over))
        __wait_while(&trial.is_over, false, &(struct patience){0});
    return error ? error : trial.error;
}

void pthread_exit(void *result) {
    __self.cancel_state = PTHREAD_CANCEL_DISABLE;
    __self.result = result;
    while (__self.cleanups)
        __pthread_pop_cleanup(true);
    __destroy_specific_values();
    if (FETCH_ADD(&living, -1) == 1) {
        living = 1; /* the handlers of exit may make threads */
        exit(0);
    }
    set_mask(~0UL);
    __return_cached_blocks();
    if (EXCHANGE(&__self.disposal, ENDED) == DETACHED)
        __retire_thread(&__self);
    for (;;)
        __builtin_syscall(SYS_exit, 0);
}

void __claim_exit(void) {
    __self.cancel_state = PTHREAD_CANCEL_DISABLE;
    __acquire(&exit_lock);
}

void __forget_other_threads(void) {
    living = 1;
    first_id = __self.id;
    exit_lock = 0;
    __self.tid = __builtin_syscall(SYS_set_tid_address, &__self.tid);
}

int pthread_timedjoin_np(pthread_t handle, void **result, const struct timespec *deadline) {
    struct thread *thread = (struct thread *)handle;
    if (LOAD(&thread->disposal) == DETACHED)
        return EINVAL;
    if (thread == &__self)
        return EDEADLK;
    struct patience patience = {deadline, .is_shared = true, .is_cancellation_point = true}; /* as the kernel wakes it */
    for (int tid; (tid = LOAD(&thread->tid));) {
        int outcome = __wait_while(&thread->tid, tid, &patience);
        if (has_given_up(outcome))
            return outcome;
    }
    if (result)
        *result = thread->result;
    __retire_thread(thread);
    return 0;
}

int pthread_join(pthread_t handle, void **result) { return pthread_timedjoin_np(handle, result, NULL); }

int pthread_tryjoin_np(pthread_t handle, void **result) {
    return LOAD(&((struct thread *)handle)->tid) ? EBUSY : pthread_join(handle, result);
}

int pthread_detach(pthread_t handle) {
    struct thread *thread = (struct thread *)handle;
    int before = EXCHANGE(&thread->disposal, DETACHED);
    if (before == ENDED)
        __retire_thread(thread);
    return before == DETACHED ? EINVAL : 0;
}

pthread_t pthread_self(void) { return (pthread_t)&__self; }
int pthread_equal(pthread_t a, pthread_t b) { return a == b; }
