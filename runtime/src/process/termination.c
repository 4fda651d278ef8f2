/* C11 7.22.4 and 7.2: handlers for the end of the program, and abnormal ends. */
#include <base.h>
#include <locks.h>
#include <process.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A stack of handlers, in blocks. The first block needs no allocation: C11 7.22.4.2 promises room for 32. */
struct handlers {
    void (*functions[32])(void);
    size_t count;
    struct handlers *older;
};

static struct handlers exit_handlers, quick_exit_handlers;

static int push(struct handlers *handlers, void (*handler)(void)) {
    HOLD(HANDLERS_LOCK);
    if (handlers->count == COUNT(handlers->functions)) {
        struct handlers *older = malloc(sizeof *older);
        if (!older)
            return -1;
        *older = *handlers;
        handlers->older = older;
        handlers->count = 0;
    }
    handlers->functions[handlers->count++] = handler;
    return 0;
}

static void (*pop(struct handlers *handlers))(void) {
    HOLD(HANDLERS_LOCK);
    if (handlers->count == 0 && handlers->older)
        *handlers = *handlers->older;
    return handlers->count > 0 ? handlers->functions[--handlers->count] : NULL;
}

static void run(struct handlers *handlers) {
    for (void (*handler)(void); (handler = pop(handlers));)
        handler();
}

static void run_exit_handlers(void) { run(&exit_handlers); }

int atexit(void (*handler)(void)) {
    __run_exit_handlers = run_exit_handlers;
    return push(&exit_handlers, handler);
}

int at_quick_exit(void (*handler)(void)) { return push(&quick_exit_handlers, handler); }

void quick_exit(int status) {
    run(&quick_exit_handlers);
    _Exit(status);
}

void abort(void) {
    sigset_t only_abort = {1UL << (SIGABRT - 1)};
    sigprocmask(SIG_UNBLOCK, &only_abort, NULL);
    raise(SIGABRT);
    signal(SIGABRT, SIG_DFL); /* the signal was ignored, or its handler returned */
    raise(SIGABRT);
    _Exit(127);
}

void __assert_fail(const char *condition, const char *file, unsigned line, const char *function) {
    const char *slash = strrchr(__program_name, '/');
    fprintf(stderr, "%s: %s:%u: %s: Assertion `%s' failed.\n", slash ? slash + 1 : __program_name,
            file, line, function, condition);
    abort();
}
