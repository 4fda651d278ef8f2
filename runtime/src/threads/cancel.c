/*
 * POSIX: cancellation, and the handlers that run when a thread ends early.
 *
 * pthread_cancel sets a flag, and sends a signal in case the thread is asleep. A system call that is a
 * cancellation point either has its effect and returns, or has none and ends the thread: the signal's
 * handler tells which from the instruction that it interrupted.
 */
#include <kernel.h>
#include <signal.h>
#include <thread.h>
#include <thread_machine.h>

void __pthread_push_cleanup(struct __cleanup *cleanup, void (*handler)(void *), void *argument) {
    *cleanup = (struct __cleanup){handler, argument, __self.cleanups};
    __atomic_store_n(&__self.cleanups, cleanup, __ATOMIC_RELEASE);
}

void __pthread_pop_cleanup(int runs) {
    struct __cleanup *cleanup = __self.cleanups;
    __self.cleanups = cleanup->__outer;
    if (runs)
        cleanup->__handler(cleanup->__argument);
}

static bool must_end(void) { return LOAD(&__self.is_cancelled) && __self.cancel_state == PTHREAD_CANCEL_ENABLE; }

/* A pointer keeps pthread_exit out of programs that only make system calls. */
static void (*end_thread)(void *);

void pthread_testcancel(void) {
    if (must_end())
        end_thread(PTHREAD_CANCELED);
}

NOINLINE long __cancellable_call(long number, const long *arguments) {
    static const int never;
    const int *stop = __self.cancel_state == PTHREAD_CANCEL_ENABLE ? &__self.is_cancelled : &never;
    long result = interruptible_call(stop, __self.window, number, arguments);
    if (result == -EINTR)
        pthread_testcancel();
    return result;
}

static void signal_thread(int tid) { __builtin_syscall(SYS_tgkill, __builtin_syscall(SYS_getpid), tid, CANCEL_SIGNAL); }

static void on_signal(int number, siginfo_t *information, void *interrupted) {
    uint64 *context = interrupted, pc = context[CONTEXT_PC];
    if (!must_end())
        return;
    if (__self.cancel_type == PTHREAD_CANCEL_ASYNCHRONOUS || (pc >= __self.window[0] && pc < __self.window[1]))
        pthread_exit(PTHREAD_CANCELED);
    /* This may be another handler, which interrupted such a call. Then the signal must come again when that returns. */
    context[CONTEXT_MASK] |= 1UL << (CANCEL_SIGNAL - 1);
    signal_thread(__self.tid);
}

static void prepare(void) {
    end_thread = pthread_exit;
    sigaction(CANCEL_SIGNAL, &(struct sigaction){.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_RESTART}, NULL);
}

/* A thread that has disabled cancellation gets no signal, which would cut its sleep short. */
int pthread_cancel(pthread_t handle) {
    static pthread_once_t once;
    pthread_once(&once, prepare);
    struct thread *thread = (struct thread *)handle;
    int tid = LOAD(&thread->tid);
    if (!EXCHANGE(&thread->is_cancelled, true) && tid && LOAD(&thread->cancel_state) == PTHREAD_CANCEL_ENABLE)
        signal_thread(tid);
    return 0;
}

static int choose(int *setting, int value, int *previous) {
    if (value != 0 && value != 1)
        return EINVAL;
    int old = EXCHANGE(setting, value);
    if (previous)
        *previous = old;
    if (__self.cancel_type == PTHREAD_CANCEL_ASYNCHRONOUS)
        pthread_testcancel();
    return 0;
}

int pthread_setcancelstate(int state, int *previous) { return choose(&__self.cancel_state, state, previous); }
int pthread_setcanceltype(int type, int *previous) { return choose(&__self.cancel_type, type, previous); }
